"""A plan as wall charts: the week's timetable, and the matrix of people against work."""

from collections import defaultdict
from itertools import zip_longest

from tassign_core.sheets.results import ResultSheet, Shown, Styled, Tone
from tassign_core.staffing.tally import Tally
from tassign_core.times.when import DAYS, Meeting, When

_COURSE_TONES = (Tone.BLUE, Tone.ORANGE, Tone.TEAL, Tone.PINK, Tone.PURPLE, Tone.FAIR, Tone.GOOD)


def _season(when: When, meeting: Meeting) -> str:
    """Which weeks a meeting falls in, if the sheet narrows that down."""
    if meeting.date:
        return meeting.date.isoformat()
    dates = " ".join(f"{word} {date.isoformat()}" for word, date in (("from", when.first), ("to", when.last)) if date)
    weeks = f"weeks {min(when.weeks)} to {max(when.weeks)}" if when.weeks else ""
    return ", ".join(part for part in (when.term, weeks, dates) if part)


def week(tally: Tally) -> ResultSheet:
    """Days across and times down, a colour to a course. Work at one time is stacked, each piece in its own cell."""
    department = tally.department
    staffed = [(work, staff) for work, staff in zip(department.work, tally.staff, strict=True) if staff]
    seasons_differ = len({_season(work.when, m) for work, _ in staffed for m in work.when.meetings}) > 1
    slots: defaultdict[str, defaultdict[int, list[Styled]]] = defaultdict(lambda: defaultdict(list))
    untimed = []
    for work, staff in staffed:
        text = f"{work.id}\n{', '.join(department.people[person].name for person in staff)}"
        tone = _COURSE_TONES[work.course % len(_COURSE_TONES)]
        for meeting in work.when.meetings:
            season = _season(work.when, meeting) if seasons_differ or meeting.date else ""
            slots[meeting.span][meeting.day].append(Styled(f"{text}\n{season}".strip(), tone))
        if not work.when:
            untimed.append(Styled(text, tone))
    days = sorted({day for slot in slots.values() for day in slot}) or [0]
    days = list(range(days[0], days[-1] + 1)) if days[-1] - days[0] < 5 else days
    rows: list[tuple[Shown | Styled, ...]] = [
        (span, *line) for span in sorted(slots) for line in zip_longest(*(slots[span][day] for day in days))
    ]
    for start in range(0, len(untimed), len(days)):
        line = untimed[start : start + len(days)]
        rows.append(("No fixed time", *line, *[None] * (len(days) - len(line))))
    return ResultSheet("Week", ("Time", *(DAYS[day] for day in days)), rows, grid=True)


def matrix(tally: Tally) -> ResultSheet:
    """1 where the person has the work."""
    department = tally.department
    rows = []
    for position, person in enumerate(department.people):
        cells: list[Shown | Styled] = [None] * len(department.work)
        for work in tally.held[position]:
            cells[work] = Styled(1, tally.tone(position, work))
        rows.append((person.name, *cells))
    return ResultSheet("Matrix", ("Name", *(work.id for work in department.work)), rows, grid=True)

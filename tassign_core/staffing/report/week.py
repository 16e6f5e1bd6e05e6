"""A plan as wall charts: the week's timetable, and the matrix of people against work.

A plan that is too large for either shape gets one row for each person instead.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from tassign_core.sheets.results import ResultSheet, Shown, Styled, Tone
from tassign_core.staffing.problem import Work
from tassign_core.staffing.totals import Totals
from tassign_core.times.dates import weeks_text
from tassign_core.times.when import DAYS, Meeting, When

Line = Sequence[Shown | Styled]

MOST_MEETINGS = 300  # in a week laid out by time
MOST_MATRIX_CELLS, MOST_MATRIX_COLUMNS = 200_000, 1_000
_MOST_LISTED = 20  # columns of IDs beside one person
_COURSE_TONES = (Tone.BLUE, Tone.ORANGE, Tone.TEAL, Tone.PINK, Tone.PURPLE, Tone.FAIR, Tone.GOOD)
_UNTIMED = "No fixed time"


class _Sitting(NamedTuple):
    meeting: Meeting
    work: int
    season: str


def _seasons(times: Collection[When]) -> Iterator[tuple[When, str]]:
    """What sets each apart in the year. Weeks and dates that merely span the whole of their term go unsaid."""
    terms = defaultdict(list)
    for when in times:
        terms[when.term].append(when)
    for term, own in terms.items():
        earliest = min(when.first or dt.date.min for when in own)
        latest = max(when.last or dt.date.max for when in own)
        all_alike = len({when.weeks for when in own}) == 1
        for when in own:
            parts = (
                term if len(terms) > 1 else None,
                weeks_text(when.weeks) if when.weeks and not all_alike else None,
                f"from {when.first}" if when.first and when.first > earliest else None,
                f"until {when.last}" if when.last and when.last < latest else None,
            )
            yield when, ", ".join(part for part in parts if part)


def _sittings(totals: Totals) -> list[_Sitting]:
    timed = {w: work.when for w, work in enumerate(totals.department.work) if work.when and totals.staff[w]}
    seasons = dict(_seasons(set(timed.values())))
    return [
        _Sitting(meeting, work, str(meeting.date or seasons[when]))
        for work, when in timed.items()
        for meeting in when.meetings
    ]


def _tone(work: Work) -> Tone:
    return _COURSE_TONES[work.course % len(_COURSE_TONES)]


def week(totals: Totals) -> ResultSheet:
    sittings, work = _sittings(totals), totals.department.words.work
    if not sittings:
        note = f"No {work} in the plan has a time. Give the {work}s a When column to see the week laid out here."
        return ResultSheet("Week", ("Time",), [(note,)])
    days = sorted({sitting.meeting.day for sitting in sittings})
    days = list(range(days[0], days[-1] + 1)) if days[-1] - days[0] < 5 else days
    names = [DAYS[day] for day in days]
    if len(sittings) <= MOST_MEETINGS:
        return ResultSheet("Week", ("Time", *names), list(_by_time(totals, sittings, days)), grid=True)
    rows = list(_by_person(totals, sittings, days))
    header = ("Name", *names, _UNTIMED) if any(row[-1] for row in rows) else ("Name", *names)
    return ResultSheet("Week", header, [row[: len(header)] for row in rows], grid=True)


def _by_time(totals: Totals, sittings: Sequence[_Sitting], days: Sequence[int]) -> Iterator[Line]:
    """Days across and times down, a colour to a course. Work at one time is stacked, each piece in its own cell."""
    department = totals.department

    def staffed(work: int) -> str:
        return f"{department.work[work].id}\n{', '.join(department.people[p].name for p in totals.staff[work])}"

    slots: defaultdict[str, defaultdict[int, list[Styled]]] = defaultdict(lambda: defaultdict(list))
    for meeting, work, season in sittings:
        slots[meeting.span][meeting.day].append(
            Styled(f"{staffed(work)}\n{season}".strip(), _tone(department.work[work]))
        )
    for span in sorted(slots):
        yield from ((span, *line) for line in zip_longest(*(slots[span][day] for day in days)))
    untimed = [
        Styled(staffed(w), Tone.MUTED) for w, piece in enumerate(department.work) if totals.staff[w] and not piece.when
    ]
    for start in range(0, len(untimed), len(days)):
        line = untimed[start : start + len(days)]
        yield (_UNTIMED, *line, *[None] * (len(days) - len(line)))


def _by_person(totals: Totals, sittings: Sequence[_Sitting], days: Sequence[int]) -> Iterator[Line]:
    work = totals.department.work
    diary = defaultdict(list)
    for meeting, position, season in sorted(sittings, key=lambda sitting: sitting.meeting.start):
        for person in totals.staff[position]:
            diary[person, meeting.day].append(f"{meeting.span} {work[position].id} {season}".strip())
    for person, held in enumerate(totals.held):
        cells = [*(diary.get((person, day), []) for day in days), [work[w].id for w in held if not work[w].when]]
        if held:
            name = totals.department.people[person].name
            yield (name, *(Styled("\n".join(lines), Tone.BLUE) if lines else None for lines in cells))


def matrix(totals: Totals) -> ResultSheet:
    """1 where the person has the work."""
    people, work = totals.department.people, totals.department.work
    if len(people) * len(work) > MOST_MATRIX_CELLS or len(work) > MOST_MATRIX_COLUMNS:
        return _matrix_without_blanks(totals)
    rows = []
    for position, person in enumerate(people):
        cells: list[Shown | Styled] = [None] * len(work)
        for held in totals.held[position]:
            cells[held] = Styled(1, totals.tone(position, held))
        rows.append((person.name, *cells))
    return ResultSheet("Matrix", ("Name", *(piece.id for piece in work)), rows, grid=True)


def _matrix_without_blanks(totals: Totals) -> ResultSheet:
    """Each person's IDs side by side, running on to a further row if they are many."""
    department = totals.department
    width = max(1, min(_MOST_LISTED, max(map(len, totals.held))))
    rows = []
    for position, (person, held) in enumerate(zip(department.people, totals.held, strict=True)):
        cells = [Styled(department.work[work].id, totals.tone(position, work)) for work in held]
        for start in range(0, len(cells) or 1, width):
            line = cells[start : start + width]
            rows.append((person.name, *line, *[None] * (width - len(line))))
    header = (f"{department.words.work.capitalize()} {number}" for number in range(1, width + 1))
    return ResultSheet("Matrix", ("Name", *header), rows)

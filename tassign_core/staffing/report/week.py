"""The Week sheet: a wall timetable of the plan.

Days stand side by side while they fit a page, and otherwise one under another. A week that is too full for either gets
one row for each person.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from tassign_core.sheets.results import ResultSheet, Shown, Styled, Tone
from tassign_core.sheets.wall import Block, Scale, WallRows, lane_titles
from tassign_core.staffing.totals import Totals
from tassign_core.times.dates import weeks_text
from tassign_core.times.when import DAYS, Meeting, When
from tassign_core.words import listed

Lanes = Mapping[int, Sequence[Sequence[Block]]]  # by day

MOST_LANES_ACROSS = 14  # of all the days side by side
MOST_LANES = 24  # meetings at once
_MOST_NAMES = 4  # in one block
_MOST_DATES = 2  # that a block lists; more are counted
_WORKING_DAYS = 5
_COURSE_TONES = (Tone.BLUE, Tone.FAIR, Tone.TEAL, Tone.PURPLE, Tone.GOOD, Tone.ORANGE, Tone.PINK)
_TONES_UNLIKE_RED = _COURSE_TONES[:-2]
_UNTIMED = "No fixed time"


class _Sitting(NamedTuple):
    meeting: Meeting
    work: int
    season: str


def week(totals: Totals) -> ResultSheet:
    sittings, work = _sittings(totals), totals.department.words.work
    if not sittings:
        note = f"No {work} in the plan has a time. Give the {work}s a When column to see the week laid out here."
        return ResultSheet("Week", ("Time",), [(note,)])
    blocks = _blocks(totals, sittings)
    days = _days(blocks)
    scale = Scale.of([block for own in blocks.values() for block in own])
    lanes = {day: scale.lanes(blocks.get(day, ())) for day in days}
    if sum(map(len, lanes.values())) <= MOST_LANES_ACROSS:
        return _days_across(totals, scale, lanes)
    if max(map(len, lanes.values())) <= MOST_LANES:
        return _days_down(totals, scale, lanes)
    return _by_person(totals, sittings, days)


def _seasons(times: Collection[When]) -> Iterator[tuple[When, str]]:
    """What sets each apart in the year. Weeks and dates that merely span the whole of their term go unsaid."""
    terms = defaultdict(list)
    for when in times:
        terms[when.term].append(when)
    for term, own in terms.items():
        earliest = min(when.first or dt.date.min for when in own)
        latest = max(when.last or dt.date.max for when in own)
        weeks = own[0].weeks or {0}
        is_whole_term = len({when.weeks for when in own}) == 1 and len(weeks) == max(weeks) - min(weeks) + 1
        for when in own:
            parts = (
                term if len(terms) > 1 else None,
                weeks_text(when.weeks) if when.weeks and not is_whole_term else None,
                f"from {when.first}" if when.first and when.first > earliest else None,
                f"until {when.last}" if when.last and when.last < latest else None,
            )
            yield when, ", ".join(part for part in parts if part)


def _days(used: Collection[int]) -> list[int]:
    """With any free days between. Work on Sunday and none on Friday is a week that begins on Sunday."""
    first = DAYS.index("Sun") if DAYS.index("Sun") in used and DAYS.index("Fri") not in used else 0
    steps = sorted((day - first) % len(DAYS) for day in used)
    filled = range(steps[0], steps[-1] + 1) if steps[-1] - steps[0] < _WORKING_DAYS else steps
    return [(first + step) % len(DAYS) for step in filled]


def _is_shown(totals: Totals, work: int) -> bool:
    return bool(totals.staff[work] or (totals.open[work] and totals.department.work[work].priority))


def _sittings(totals: Totals) -> list[_Sitting]:
    """Dated meetings of one piece of work that share a weekday and a time are one sitting."""
    timed = {w: work.when for w, work in enumerate(totals.department.work) if work.when and _is_shown(totals, w)}
    seasons, sittings = dict(_seasons(set(timed.values()))), []
    for work, when in timed.items():
        dates = defaultdict(list)
        for meeting in when.meetings:
            if meeting.date:
                dates[Meeting(*meeting[:3])].append(str(meeting.date))
            else:
                season = when.in_full(meeting).season if meeting.season else seasons[when]
                sittings.append(_Sitting(meeting, work, season))
        for meeting, own in dates.items():
            season = ", ".join(sorted(own)) if len(own) <= _MOST_DATES else f"{len(own)} dates from {min(own)}"
            sittings.append(_Sitting(meeting, work, season))
    return sittings


def _cell(totals: Totals, work: int, *notes: str) -> Styled:
    """A colour to a course, and red where people are missing."""
    department, piece = totals.department, totals.department.work[work]
    names = [department.people[person].name for person in totals.staff[work]]
    staff = ", ".join(names) if len(names) <= _MOST_NAMES else listed(names, most=_MOST_NAMES)
    is_short = bool(totals.open[work] and piece.priority)
    text = "\n".join(filter(None, (piece.id, staff, f"{totals.open[work]} open" * is_short, *notes)))
    tones = _TONES_UNLIKE_RED if totals.shortfall else _COURSE_TONES
    return Styled(text, Tone.BAD if is_short else tones[piece.course % len(tones)], bold=is_short)


def _blocks(totals: Totals, sittings: Sequence[_Sitting]) -> dict[int, list[Block]]:
    """By day. A block gives its own times where they cannot be read off the rows."""
    blocks = defaultdict(list)
    for meeting, work, season in sittings:
        is_plain = len(meeting.by_day) == 1 and Scale.fits(meeting.start, meeting.end)
        room = meeting.room or totals.department.work[work].room
        cell = _cell(totals, work, "" if is_plain else meeting.span, room, season)
        for part in meeting.by_day:
            blocks[part.day].append(Block(part.start, part.end, cell))
    return blocks


def _days_across(totals: Totals, scale: Scale, lanes: Lanes) -> ResultSheet:
    titles = [title for day, own in lanes.items() for title in lane_titles(DAYS[day], len(own))]
    rows = WallRows(len(titles))
    rows.add_hours(scale, [lane for own in lanes.values() for lane in own])
    _add_untimed(totals, rows, len(titles))
    return ResultSheet("Week", ("Time", *titles), rows.rows, grid=True, wall=rows.wall(DAYS))


def _days_down(totals: Totals, scale: Scale, lanes: Lanes) -> ResultSheet:
    """Each day prints on a page of its own."""
    titles = lane_titles(f"{totals.department.words.work.capitalize()}s", max(map(len, lanes.values())))
    rows = WallRows(len(titles))
    for day, own in lanes.items():
        if any(own):
            rows.add_heading(DAYS[day])
            rows.add_hours(scale, own)
    _add_untimed(totals, rows, len(titles))
    wall = rows.wall(titles[:1])
    return ResultSheet("Week", ("Time", *titles), rows.rows, grid=True, page_breaks=rows.headings[1:], wall=wall)


def _add_untimed(totals: Totals, rows: WallRows, width: int) -> None:
    work = totals.department.work
    cells = [_cell(totals, w) for w, piece in enumerate(work) if not piece.when and _is_shown(totals, w)]
    for start in range(0, len(cells), width):
        rows.add(Styled(_UNTIMED, bold=True), cells[start : start + width])


def _by_person(totals: Totals, sittings: Sequence[_Sitting], days: Sequence[int]) -> ResultSheet:
    work = totals.department.work
    diary = defaultdict(list)
    for meeting, position, season in sorted(sittings, key=lambda sitting: sitting.meeting.start):
        for person in totals.staff[position]:
            diary[person, meeting.day].append(f"{meeting.span} {work[position].id} {season}".strip())
    rows: list[Sequence[Shown | Styled]] = []
    for person, held in enumerate(totals.held):
        cells = [*(diary.get((person, day), []) for day in days), [work[w].id for w in held if not work[w].when]]
        if held:
            name = totals.department.people[person].name
            rows.append((name, *(Styled("\n".join(lines), Tone.BLUE) if lines else None for lines in cells)))
    header = ("Name", *(DAYS[day] for day in days), *[_UNTIMED] * any(row[-1] for row in rows))
    return ResultSheet("Week", header, [row[: len(header)] for row in rows], grid=True)

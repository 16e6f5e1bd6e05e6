"""Lays out one person's weekly meetings as a timetable."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tassign_core.exporting.wording import place_of
from tassign_core.job import Duty
from tassign_core.sheets.results import Tone
from tassign_core.times.when import DAYS, Meeting, clock

_TONES = (Tone.BLUE, Tone.GOOD, Tone.ORANGE, Tone.PURPLE, Tone.TEAL, Tone.PINK, Tone.FAIR)
_FRIDAY, _SUNDAY = 4, 6
_WORKING_HOURS = (9, 17)
_LONG_DAY = 13  # hours, above which page.css draws each hour shorter
_LINES_AN_HOUR, _LINES_AN_HOUR_OF_LONG_DAY = 4.1, 2.2  # of a block's text, at page.css's sizes
_OTHER_LINES = 2.5  # a block's time, place and padding


class Block(NamedTuple):
    """One meeting in its day's column. The four measures are fractions of that column."""

    title: str
    span: str
    place: str
    top: float
    height: float
    left: float
    width: float


class Timetable(NamedTuple):
    hours: list[str]  # the label of each row
    days: dict[str, list[Block]]

    @property
    def is_long(self) -> bool:
        return len(self.hours) > _LONG_DAY

    def title_lines(self, block: Block) -> int:
        """How many lines its title may take, and still leave room for the time and the place."""
        lines = block.height * len(self.hours) * (_LINES_AN_HOUR_OF_LONG_DAY if self.is_long else _LINES_AN_HOUR)
        return max(1, int(lines - _OTHER_LINES))


class _Part(NamedTuple):
    """A meeting or, if it runs overnight, as much of it as falls on one day."""

    time: Meeting
    meeting: Meeting
    duty: Duty


def colours(duties: Sequence[Duty]) -> dict[str, str]:
    """By title, in order of appearance."""
    titles = dict.fromkeys(duty.title for duty in duties)
    return {title: f"#{_TONES[n % len(_TONES)].value}" for n, title in enumerate(titles)}


def timetable(duties: Sequence[Duty]) -> Timetable | None:
    """None if nothing is weekly."""
    parts = [_Part(time, m, duty) for duty in duties for m in duty.when.meetings if not m.date for time in m.by_day]
    if not parts:
        return None
    first = min(_WORKING_HOURS[0], *(part.time.start // 60 for part in parts))
    last = max(_WORKING_HOURS[1], *(-(-part.time.end // 60) for part in parts))
    hours, days = range(first, last), _days({part.time.day for part in parts})
    return Timetable(
        [clock(60 * hour) for hour in hours],
        {DAYS[day]: list(_blocks([part for part in parts if part.time.day == day], hours)) for day in days},
    )


def _days(used: set[int]) -> list[int]:
    """Five working days and any others in use. Work on Sunday and none on Friday is a week from Sunday to Thursday."""
    first = _SUNDAY if _SUNDAY in used and _FRIDAY not in used else 0
    return [day for step in range(7) if (day := (first + step) % 7) in used or step < 5]


def _blocks(parts: Sequence[_Part], hours: range) -> Iterator[Block]:
    for group in _overlapping(parts):
        for position, (time, meeting, duty) in enumerate(group):
            top, height = (time.start / 60 - hours.start) / len(hours), time.hours / len(hours)
            span = meeting.span if time.day == meeting.day else f"until {clock(time.end)}"
            yield Block(duty.title, span, place_of(duty, meeting), top, height, position / len(group), 1 / len(group))


def _overlapping(parts: Sequence[_Part]) -> list[list[_Part]]:
    """Duties in different halves of a term may share an hour, and then stand side by side."""
    groups: list[list[_Part]] = []
    for part in sorted(parts, key=lambda part: part.time.start):
        if groups and any(part.time.start < other.time.end for other in groups[-1]):
            groups[-1].append(part)
        else:
            groups.append([part])
    return groups

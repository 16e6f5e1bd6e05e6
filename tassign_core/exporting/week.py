"""One person's weekly meetings, drawn as a timetable."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tassign_core.exporting.markup import Markup, tag
from tassign_core.job import Duty
from tassign_core.sheets.results import Tone
from tassign_core.times.when import DAYS, Meeting, clock

_TONES = (Tone.BLUE, Tone.GOOD, Tone.ORANGE, Tone.PURPLE, Tone.TEAL, Tone.PINK, Tone.FAIR)
_FRIDAY, _SUNDAY = 4, 6
_WORKING_HOURS = (9, 17)


class _Block(NamedTuple):
    meeting: Meeting
    duty: Duty
    colour: str


def colours(duties: Sequence[Duty]) -> dict[str, str]:
    """By title, in order of appearance."""
    titles = dict.fromkeys(duty.title for duty in duties)
    return {title: f"#{_TONES[n % len(_TONES)].value}" for n, title in enumerate(titles)}


def week(duties: Sequence[Duty]) -> Markup:
    colour = colours(duties)
    blocks = [_Block(m, duty, colour[duty.title]) for duty in duties for m in duty.when.meetings if not m.date]
    if not blocks:
        return Markup()
    first = min(_WORKING_HOURS[0], *(block.meeting.start // 60 for block in blocks))
    last = max(_WORKING_HOURS[1], *(-(-block.meeting.end // 60) for block in blocks))
    hours = range(first, last)
    columns = [_column("", [tag("div", clock(60 * hour), class_="hour") for hour in hours], "clock")]
    for day in _days({block.meeting.day for block in blocks}):
        rules = [tag("div", class_="hour") for _ in hours]
        today = [block for block in blocks if block.meeting.day == day]
        columns.append(_column(DAYS[day], [*rules, *_drawn(today, hours)], "day"))
    return tag("div", columns, class_="week")


def _days(used: set[int]) -> list[int]:
    """Five working days and any others in use. Work on Sunday and none on Friday is a week from Sunday to Thursday."""
    first = _SUNDAY if _SUNDAY in used and _FRIDAY not in used else 0
    return [day for step in range(7) if (day := (first + step) % 7) in used or step < 5]


def _column(heading: str, contents: Sequence[Markup], kind: str) -> Markup:
    return tag("div", tag("h3", heading), tag("div", contents, class_="hours"), class_=kind)


def _drawn(blocks: Sequence[_Block], hours: range) -> Iterator[Markup]:
    for group in _overlapping(blocks):
        for lane, (meeting, duty, colour) in enumerate(group):
            top, height = (meeting.start / 60 - hours.start) / len(hours), meeting.hours / len(hours)
            box = f"top:{top:.2%};height:{height:.2%};left:{lane / len(group):.2%};width:{1 / len(group):.2%}"
            details = [tag("span", text) for text in (meeting.span.replace("-", "–"), duty.place) if text]
            yield tag("div", tag("b", duty.title), details, class_="block", style=f"{box};background:{colour}")


def _overlapping(blocks: Sequence[_Block]) -> list[list[_Block]]:
    """Duties in different halves of a term may share an hour, and then stand side by side."""
    groups: list[list[_Block]] = []
    for block in sorted(blocks, key=lambda block: block.meeting.start):
        if groups and any(block.meeting.start < other.meeting.end for other in groups[-1]):
            groups[-1].append(block)
        else:
            groups.append([block])
    return groups

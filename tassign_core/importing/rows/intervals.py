"""Sets of times: joining them, and finding what they leave out."""

import datetime as dt
from collections.abc import Collection, Iterable, Iterator

from tassign_core.times.clocks import MIDNIGHT
from tassign_core.times.when import Meeting


def joined(meetings: Iterable[Meeting]) -> tuple[Meeting, ...]:
    """In the order of the week, with those that touch or overlap made one."""
    firsts: list[Meeting] = []
    ends: list[int] = []
    for meeting in sorted(meetings, key=lambda m: (m.date or dt.date.min, m.day, m.start)):
        if ends and meeting.start <= ends[-1] and (firsts[-1].date, firsts[-1].day) == (meeting.date, meeting.day):
            ends[-1] = max(ends[-1], meeting.end)
        else:
            firsts.append(meeting)
            ends.append(meeting.end)
    return tuple(
        first if first.end == end else first._replace(end=end) for first, end in zip(firsts, ends, strict=True)
    )


def without(meetings: Iterable[Meeting], others: Collection[Meeting]) -> tuple[Meeting, ...]:
    return joined(part for meeting in meetings for part in _gaps(meeting, others))


def whole_days(dates: Collection[dt.date]) -> list[Meeting]:
    """Of these dates or, with none, of every week."""
    days = [(date.weekday(), date) for date in dates] if dates else [(day, None) for day in range(7)]
    return [Meeting(day, 0, MIDNIGHT, date) for day, date in days]


def _gaps(meeting: Meeting, others: Collection[Meeting]) -> Iterator[Meeting]:
    start = meeting.start
    that_day = (other for other in others if other.day == meeting.day and other.date in (None, meeting.date))
    for other in sorted(that_day, key=lambda other: other.start):
        if start < min(other.start, meeting.end):
            yield meeting._replace(start=start, end=min(other.start, meeting.end))
        start = max(start, other.end)
    if start < meeting.end:
        yield meeting._replace(start=start)

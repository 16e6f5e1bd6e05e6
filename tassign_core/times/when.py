"""When something meets: its weekly or dated meetings, and the part of the year in which it does."""

from __future__ import annotations

import datetime as dt
from dataclasses import dataclass
from typing import NamedTuple

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


def clock(minute: int) -> str:
    return f"{minute // 60:02d}:{minute % 60:02d}"


class Meeting(NamedTuple):
    day: int  # Monday is 0
    start: int  # minutes after midnight
    end: int
    date: dt.date | None = None  # None: every week

    @property
    def hours(self) -> float:
        return (self.end - self.start) / 60

    @property
    def span(self) -> str:
        return f"{clock(self.start)}-{clock(self.end)}"


@dataclass(frozen=True)
class When:
    """No meetings means no fixed time, which clashes with nothing and is false."""

    meetings: tuple[Meeting, ...] = ()
    weeks: frozenset[int] | None = None
    first: dt.date | None = None
    last: dt.date | None = None
    term: str | None = None

    def __bool__(self) -> bool:
        return bool(self.meetings)

    @property
    def hours(self) -> float:
        return sum(meeting.hours for meeting in self.meetings)

    @property
    def days(self) -> frozenset[int]:
        return frozenset(meeting.day for meeting in self.meetings)

    def clashes(self, other: When) -> bool:
        """Whether one person could not be at both. Touching intervals do not clash."""
        if self.term and other.term and self.term.casefold() != other.term.casefold():
            return False
        if self.weeks and other.weeks and not self.weeks & other.weeks:
            return False
        return any(
            a.day == b.day and a.start < b.end and b.start < a.end and _share_a_date(self, a, other, b)
            for a in self.meetings
            for b in other.meetings
        )

    def __str__(self) -> str:
        """The tidy spelling: 'Mon Wed 09:00-10:30; 2027-01-14 09:00-11:00'."""
        days: dict[tuple[dt.date | None, str], list[str]] = {}
        for m in self.meetings:
            days.setdefault((m.date, m.span), []).append(m.date.isoformat() if m.date else DAYS[m.day])
        return "; ".join(f"{' '.join(names)} {span}" for (_, span), names in days.items())


def _share_a_date(one: When, a: Meeting, other: When, b: Meeting) -> bool:
    """Whether two meetings on the same weekday ever fall on the same date."""
    first = max(a.date or one.first or dt.date.min, b.date or other.first or dt.date.min)
    last = min(a.date or one.last or dt.date.max, b.date or other.last or dt.date.max)
    return (a.day - first.weekday()) % 7 <= (last - first).days

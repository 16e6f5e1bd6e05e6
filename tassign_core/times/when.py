"""When something meets: its weekly or dated meetings, and the part of the year in which it does."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from tassign_core.times.clocks import MIDNIGHT
from tassign_core.times.dates import weeks_text
from tassign_core.times.term_dates import EVERY_WEEK, TermDates, as_bits, week_of, weeks_between

DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")
_SUNDAY = 6

Session = tuple[str, str]  # a whole term, and one of its halves or "" if it has none


def clock(minute: int) -> str:
    """A time past midnight is given on the next day's clock."""
    return "{:02d}:{:02d}".format(*divmod(minute - MIDNIGHT if minute > MIDNIGHT else minute, 60))


class Meeting(NamedTuple):
    """Weeks, dates and a room are given here only where they are this meeting's own."""

    day: int  # Monday is 0
    start: int  # minutes after midnight
    end: int  # above MIDNIGHT if it runs into the next day
    date: dt.date | None = None  # None: every week
    weeks: frozenset[int] | None = None
    first: dt.date | None = None
    last: dt.date | None = None
    room: str = ""

    @property
    def hours(self) -> float:
        return (self.end - self.start) / 60

    @property
    def span(self) -> str:
        return f"{clock(self.start)}-{clock(self.end)}"

    @property
    def bare(self) -> Meeting:
        """Its day or date and its time, and nothing else."""
        return Meeting(self.day, self.start, self.end, self.date)

    @property
    def by_day(self) -> tuple[Meeting, ...]:
        """Itself or, if it runs overnight, its parts before and after midnight."""
        if self.end <= MIDNIGHT:
            return (self,)
        next_date = self.date and self.date + dt.timedelta(1)
        rest = self._replace(day=(self.day + 1) % 7, start=0, end=self.end - MIDNIGHT, date=next_date)
        return self._replace(end=MIDNIGHT), rest

    @property
    def season(self) -> str:
        """Its own weeks and dates, as they are typed: 'weeks 1-6, from 2027-01-18'."""
        if self.first and self.last:
            dates = f"{self.first} to {self.last}"
        else:
            dates = f"from {self.first}" if self.first else f"until {self.last}" if self.last else ""
        return ", ".join(filter(None, (weeks_text(self.weeks) if self.weeks else "", dates)))


class Held(NamedTuple):
    """The weeks in which a meeting may be held, as two sets of bits that must both allow it."""

    weeks: int  # real weeks, as in term_dates
    numbers: int = EVERY_WEEK  # week numbers, where there is no Term start to turn them into real weeks


@dataclass(frozen=True)
class When:
    """No meetings means no fixed time, which clashes with nothing and is false."""

    meetings: tuple[Meeting, ...] = ()
    weeks: frozenset[int] | None = None  # this and the two dates hold for each weekly meeting that lacks its own
    first: dt.date | None = None
    last: dt.date | None = None
    term: str | None = None
    # The reader fills in these three from the rest of the workbook.
    sessions: frozenset[Session] | None = field(default=None, compare=False, repr=False)  # what `term` covers
    term_dates: TermDates = field(default=TermDates(), compare=False, repr=False)
    absence: bool = field(default=False, compare=False, repr=False)  # holds in holidays and outside the term too

    @classmethod
    def joined(cls, whens: Sequence[When]) -> When:
        """Several rows' meetings as one piece of work. Each keeps its own weeks and dates where they differ."""
        meetings = list(dict.fromkeys(when.in_full(meeting) for when in whens for meeting in when.meetings))
        weekly = [meeting for meeting in meetings if not meeting.date]
        seasons = {(meeting.weeks, meeting.first, meeting.last) for meeting in weekly}
        weeks, first, last = seasons.pop() if len(seasons) == 1 else (None, None, None)
        if not seasons:
            meetings = [meeting._replace(weeks=None, first=None, last=None) for meeting in meetings]
        model = next((when for when in whens if when), cls())
        return replace(model, meetings=tuple(meetings), weeks=weeks, first=first, last=last)

    def __bool__(self) -> bool:
        return bool(self.meetings)

    @property
    def hours(self) -> float:
        return sum(meeting.hours for meeting in self.meetings)

    @property
    def days(self) -> frozenset[int]:
        """The days on which its meetings start."""
        return frozenset(meeting.day for meeting in self.meetings)

    def in_full(self, meeting: Meeting) -> Meeting:
        """One of its meetings, with all the weeks and dates that hold for it. A dated meeting needs none."""
        if meeting.date:
            return meeting._replace(weeks=None, first=None, last=None)
        weeks, first, last = meeting.weeks or self.weeks, meeting.first or self.first, meeting.last or self.last
        return meeting._replace(weeks=weeks, first=first, last=last)

    def states_dates(self, meeting: Meeting) -> bool:
        """Whether this meeting has a date, or both a first and a last one."""
        own = self.in_full(meeting)
        return bool(own.date or (own.first and own.last))

    def held(self, meeting: Meeting) -> Held:
        """The weeks in which this meeting may start."""
        if meeting.date:
            return Held(1 << week_of(meeting.date))
        day, _, _, _, numbers, first, last, _ = self.in_full(meeting)
        weeks = weeks_between(day, first, last) & (EVERY_WEEK if self.absence else self.term_dates.open(day))
        if numbers and self.term_dates.start and self.term_dates.start_is_week_one:
            return Held(weeks & self.term_dates.numbered(day, numbers))
        return Held(weeks, as_bits(numbers) if numbers else EVERY_WEEK)

    @cached_property
    def by_day(self) -> tuple[tuple[Meeting, Held], ...]:
        """Its meetings, cut at midnight, each with the weeks in which it may be held."""
        parts = []
        for meeting in self.meetings:
            held = self.held(meeting)
            for part in meeting.by_day:
                if part.day < meeting.day == _SUNDAY:  # the night runs into the next week
                    held = Held(*(bits << 1 | (bits < 0 and bits & 1) for bits in held))
                parts.append((part, held))
        return tuple(parts)

    @cached_property
    def covered(self) -> frozenset[Session] | None:
        """The terms and half terms in which it meets. None is all of them."""
        return self.sessions or (frozenset({(self.term, "")}) if self.term else None)

    def clashes(self, other: When) -> bool:
        """Whether one person could not be at both. Touching intervals do not clash.

        Terms keep work apart, except that a meeting on one date meets whatever is known to be held on that date.
        """
        apart = self.covered and other.covered and self.covered.isdisjoint(other.covered)
        for a, mine in self.by_day:
            for b, theirs in other.by_day:
                overlap = a.day == b.day and a.start < b.end and b.start < a.end
                if overlap and mine.weeks & theirs.weeks and mine.numbers & theirs.numbers:
                    by_dates = (a.date or b.date) and self.states_dates(a) and other.states_dates(b)
                    if by_dates or not apart:
                        return True
        return False

    def __str__(self) -> str:
        """The tidy spelling: 'Mon Wed 09:00-10:30; Fri 14:00-15:00 (weeks 1-6) [room: Lab 7]'."""
        days: dict[tuple[dt.date | None, str], list[str]] = {}
        for m in self.meetings:
            room = m.room.replace("[", "(").replace("]", ")")
            rest = m.span + (f" ({m.season})" if m.season else "") + (f" [room: {room}]" if room else "")
            days.setdefault((m.date, rest), []).append(m.date.isoformat() if m.date else DAYS[m.day])
        return "; ".join(f"{' '.join(names)} {rest}" for (_, rest), names in days.items())

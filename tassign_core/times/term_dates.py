"""What a workbook says of its term: when it starts and ends, its holidays, and how its weeks are numbered.

A set of weeks is an integer with one bit for each week since 1900. A negative one goes on for ever, as work with no
last date does, and `&` finds the weeks that two meetings share.
"""

from __future__ import annotations

import datetime as dt
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import count, islice
from typing import NamedTuple

from tassign_core.times.dates import LAST_WEEK

EVERY_WEEK = -1
WEEK = dt.timedelta(weeks=1)

_FIRST_MONDAY = dt.date(1899, 12, 18)  # before any date that a cell can hold
_SATURDAY = 5
_WORKING_DAYS = 5


def week_of(date: dt.date) -> int:
    """The bit that stands for the week, from Monday to Sunday, which holds this date."""
    return max(0, (date - _FIRST_MONDAY).days // 7)


def date_in(week: int, day: int) -> dt.date:
    return dt.date.fromordinal(min(_FIRST_MONDAY.toordinal() + 7 * week + day, dt.date.max.toordinal()))


def as_bits(numbers: Iterable[int]) -> int:
    return sum(1 << number for number in set(numbers))


def bits_in(bits: int) -> Iterator[int]:
    """The numbers in a set that has an end, in order."""
    digits = f"{bits:b}"[::-1]
    found = digits.find("1")
    while found >= 0:
        yield found
        found = digits.find("1", found + 1)


def weeks_between(day: int, first: dt.date | None, last: dt.date | None) -> int:
    """The weeks whose `day` lies between the two dates, both included. None is no limit."""
    weeks = EVERY_WEEK << week_of(first) + (day < first.weekday()) if first else EVERY_WEEK
    return weeks & ~(EVERY_WEEK << week_of(last) + (day <= last.weekday())) if last else weeks


class Holiday(NamedTuple):
    first: dt.date
    last: dt.date
    name: str = ""


@dataclass(frozen=True)
class TermDates:
    """Any of these may be unknown. What is not known rules nothing out."""

    start: dt.date | None = None
    end: dt.date | None = None
    holidays: tuple[Holiday, ...] = ()
    teaching_weeks: bool = False  # a week whose weekdays are all holidays has no number
    start_is_week_one: bool = True  # False where the dates span several terms, each with its own week 1

    @property
    def first_day(self) -> int:
        """Weeks begin on Monday, or with the term where that opens at a weekend."""
        return self.start.weekday() if self.start and self.start.weekday() >= _SATURDAY else 0

    def off(self, day: int) -> int:
        """The weeks in which this day is a holiday."""
        return self._off[day]

    def open(self, day: int) -> int:
        """The weeks in which this day is in the term, and is no holiday."""
        return weeks_between(day, self.start, self.end) & ~self.off(day)

    def numbered(self, day: int, numbers: Iterable[int]) -> int:
        """The weeks in which this day has one of these week numbers. Week 1 holds the term's start."""
        openings, later = self._openings, day < self.first_day
        return as_bits(openings[number] + later for number in numbers)

    @property
    def working_days(self) -> list[int]:
        return [(self.first_day + step) % 7 for step in range(_WORKING_DAYS)]

    @cached_property
    def _off(self) -> list[int]:
        off = [0] * 7
        for first, last, _ in self.holidays:
            off = [weeks | weeks_between(day, first, last) for day, weeks in enumerate(off)]
        return off

    @cached_property
    def _openings(self) -> list[int]:
        """By week number, from 0: the week that holds its first day."""
        assert self.start
        opening = week_of(self.start)
        weeks = (week for week in count(opening) if not (self.teaching_weeks and self._is_break(week)))
        return [max(0, opening - 1), *islice(weeks, LAST_WEEK)]

    def _is_break(self, week: int) -> bool:
        return all(self.off(day) >> week + (day < self.first_day) & 1 for day in self.working_days)

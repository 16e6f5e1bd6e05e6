"""The part of the integer program that looks at the time of day: overlaps, travel, changes of campus and spans."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from tassign_core.solving.model import INF, Terms, ones
from tassign_core.solving.rules import Rules
from tassign_core.timetable.problem import Department
from tassign_core.timetable.rules import Kind, Rule


class _Duty(NamedTuple):
    start: int
    end: int
    campus: str
    post: int


def _stretches(duties: Sequence[_Duty]) -> list[tuple[int, list[int]]]:
    """The day cut wherever a duty starts or ends: each piece's minutes, and the posts that cover it."""
    times = sorted({time for duty in duties for time in duty[:2]})
    return [(end - start, [d.post for d in duties if d.start <= start < d.end]) for start, end in pairwise(times)]


class TimeRows:
    """Each method takes one assistant's variables, in the order of `Department.posts`."""

    def __init__(self, department: Department, rules: Rules[Rule], limit: Callable[[Kind, int, Terms], None]) -> None:
        self.department, self.rules, self.model, self.limit = department, rules, rules.model, limit
        days: dict[int, list[_Duty]] = defaultdict(list)
        for index, post in enumerate(department.posts):
            for meeting in post.when.meetings:
                days[meeting.day].append(_Duty(meeting.start, meeting.end, post.campus, index))
        self.days = [(duties, _stretches(duties)) for duties in days.values()]

    def keep_apart(self, takes: Sequence[int]) -> None:
        """No overlaps, time to travel, and no more changes of campus than are allowed."""
        for duties, stretches in self.days:
            for _, posts in stretches:
                if len(posts) > 1:
                    self.model.require(ones(takes[post] for post in posts), high=1)
            if len({duty.campus for duty in duties}) > 1:
                self._travel(takes, duties)
                if self.department.changes.high < INF:
                    self._changes(takes, duties)

    def _travel(self, takes: Sequence[int], duties: Sequence[_Duty]) -> None:
        starts = sorted({duty.start for duty in duties})
        for end, campus in dict.fromkeys((duty.end, duty.campus) for duty in duties):
            leaving = [d.post for d in duties if (d.end, d.campus) == (end, campus)]
            for start in (start for start in starts if end <= start < end + self.department.travel_minutes):
                if arriving := [d.post for d in duties if d.start == start and d.campus != campus]:
                    self.rules.require(Rule(Kind.TRAVEL), ones(takes[post] for post in (*leaving, *arriving)), high=1)

    def _changes(self, takes: Sequence[int], duties: Sequence[_Duty]) -> None:
        """The assistant is on some campus at every start time, with a duty or not, and each move is counted."""
        model, moves = self.model, []
        before: dict[str, int] = {}
        for start in sorted({duty.start for duty in duties}):
            there = {campus: model.real() for campus in self.department.campuses}
            model.require(ones(there.values()), 1, 1)
            moves.append(model.real())
            for campus, present in there.items():
                starting = ones(takes[d.post] for d in duties if (d.start, d.campus) == (start, campus))
                model.require([*starting, (present, -1.0)], high=0)
                if before:
                    model.require([(present, 1.0), (before[campus], -1.0), (moves[-1], -1.0)], high=0)
            before = there
        self.limit(Kind.CHANGES, 0, ones(moves))

    def span(self, takes: Sequence[int]) -> list[tuple[int, float]]:
        """In hours. A stretch counts if work has begun by then and is not yet over, on a day with any work at all."""
        terms = []
        for _, stretches in self.days:
            busy = [[(takes[post], -1.0) for post in posts] for _, posts in stretches]
            begun, remains = self._ever(busy), self._ever(busy[::-1])[::-1]
            for (minutes, _), now, *both in zip(stretches, busy, begun, remains, strict=True):
                at_work = self.model.real()
                self.model.require([*ones(both), (begun[-1], -1.0), (at_work, -1.0)], 0, 0)
                self.model.require([(at_work, 1.0), *now], low=0)
                terms.append((at_work, minutes / 60))
        return terms

    def _ever(self, busy: Sequence[Sequence[tuple[int, float]]]) -> list[int]:
        """For each stretch, whether it or an earlier one is busy. `busy` holds negated sums."""
        flags: list[int] = []
        for now in busy:
            earlier, flag = [(f, -1.0) for f in flags[-1:]], self.model.real(0, 1)
            self.model.require([(flag, 1.0), *now], low=0)
            self.model.require([(flag, 1.0), *earlier], low=0)
            self.model.require([(flag, 1.0), *earlier, *now], high=0)
            flags.append(flag)
        return flags

"""A department as arrays over its posts, and its assistants as profiles, shared by the interchangeable."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tassign_core.timetable.problem import Activity, Assistant, Department, Plan, Post, Range, length
from tassign_core.timetable.solve.search.days import DayTables

Week = tuple[int, ...]  # positions in `Department.posts`, in order
Load = tuple[int, ...]  # sections of each row of Demand
Loads = NDArray[np.int64]  # one to a row
Labs = tuple[int, int]  # the fewest and the most lab minutes that a week may have
Prices = NDArray[np.float64]  # minutes added to the cost of a week for each post in it

_CHANGE = 6000.0  # what --keep charges for a duty that is new to its holder, in minutes: more than any week could save
_UNEVEN = 600.0  # minutes for each squared hour from the mean, with `before score`: enough to outweigh idle time
_ROUNDING = 0.01  # grains by which a solver's bound may overshoot


class Profile(NamedTuple):
    """All that tells one assistant from another in the search. `barred`, `pinned` and `held` are posts."""

    weekly: Range
    barred: frozenset[int]
    taught: frozenset[int]
    pinned: frozenset[int]
    must: int | None = None
    held: frozenset[int] | None = None  # with --keep, the posts that cost no change

    @property
    def plain(self) -> bool:
        """Whether nothing of an old plan is kept for them."""
        return not self.pinned and self.held is None

    @property
    def always_free(self) -> Profile:
        """The same person, always free and with nothing kept. No load costs them more."""
        return self._replace(barred=frozenset(), pinned=frozenset(), held=None)


Allotment = tuple[Profile, Load]  # an assistant whose load is settled, but not yet their times


class Layout:
    """Arrays are by post unless they say otherwise, and times are in minutes."""

    def __init__(self, department: Department) -> None:
        self.department, self.posts = department, department.posts
        posts = self.posts
        self.random, self.day_tables = np.random.default_rng(0), DayTables()
        self.index = {post: index for index, post in enumerate(posts)}
        self.length = np.array([length(post.when) for post in posts], dtype=np.int32)
        rows = {(demand.course, demand.group): row for row, demand in enumerate(department.demands)}
        self.demand = np.array([-1 if p.course is None else rows[p.course, p.group] for p in posts], dtype=np.int32)
        self.sections = tuple(int(demand.sections.high) for demand in department.demands)
        self.hours = np.array([department.courses[demand.course].total_hours for demand in department.demands])
        self.campus = np.array([department.campuses.index(post.campus) for post in posts], dtype=np.int32)
        self.is_lab = np.array([post.activity is Activity.LAB for post in posts], dtype=bool)
        self.recurs = np.array([len(post.when.meetings) > 1 for post in posts], dtype=bool)
        self.staff = self._staff()
        self.open = np.array([staff.high >= 1 for staff in self.staff], dtype=bool)
        self.travel = department.travel_minutes
        self.help_unit = math.gcd(*(length(slot.when) for slot in department.help_slots)) or 1
        meetings = [(index, meeting) for index, post in enumerate(posts) for meeting in post.when.meetings]
        self.grain = department.span_grain
        self.change = self.grain * math.ceil(_CHANGE / self.grain)
        self.meetings = [  # by day: rows of (start, end, post), by start
            np.array(sorted((m.start, m.end, i) for i, m in meetings if m.day == day), dtype=np.int32).reshape(-1, 3)
            for day in department.week
        ]
        shape = (len(posts), len(department.week))  # each post's first start, last end and minutes on each day
        self.first, self.last, self.worked = np.full(shape, np.inf), np.zeros(shape), np.zeros(shape)
        for index, meeting in meetings:
            place = index, department.week.index(meeting.day)
            self.first[place] = min(self.first[place], meeting.start)
            self.last[place] = max(self.last[place], meeting.end)
            self.worked[place] += meeting.end - meeting.start

    def _staff(self) -> list[Range]:
        """How many assistants may hold each post."""
        department = self.department
        demands = {(demand.course, demand.group): demand for demand in department.demands}
        labs = {slot.when: slot.staff for slot in department.help_slots}

        def staff(post: Post) -> Range:
            if post.course is None:
                return labs[post.when] if post.activity is Activity.LAB else Range()
            demand = demands[post.course, post.group]
            return demand.per_slot if demand.sections.high else Range(0, 0)

        return [staff(post) for post in self.posts]

    @cached_property
    def clash(self) -> NDArray[np.bool_]:
        """Whether two posts overlap, or leave no time to travel between them."""
        clash = np.zeros((len(self.posts),) * 2, dtype=bool)
        for day in self.meetings:
            start, end, post = day.T
            gap = self.travel * (self.campus[post][:, None] != self.campus[post])
            one, other = np.nonzero((start[:, None] < end + gap) & (start < end[:, None] + gap))
            clash[post[one], post[other]] = True
        return clash

    def profile(self, assistant: Assistant, held: Iterable[Post] | None = None) -> Profile:
        """`held` is their old week, if changes are counted."""
        department = self.department
        busy, never = assistant.unavailable, assistant.never
        barred = (p for p in self.posts if (busy and busy.clashes(p.when)) or (never is not None and p.course == never))
        return Profile(
            Range(*assistant.weekly[:2]),
            frozenset(self.week(barred)),
            frozenset(c for c in assistant.taught if department.courses[c].tutorial and department.tutorials.low),
            frozenset(self.week(post for post, _ in assistant.pins)),
            assistant.must,
            None if held is None else frozenset(self.week(held)),
        )

    def week(self, posts: Iterable[Post]) -> Week:
        return tuple(sorted({self.index[post] for post in posts if post in self.index}))

    def plan(self, weeks: Iterable[Week]) -> Plan:
        return Plan(tuple(tuple(self.posts[index] for index in week) for week in weeks))

    def load(self, week: Iterable[int]) -> Load:
        rows = self.demand[list(week)]
        return tuple(np.bincount(rows[rows >= 0], minlength=len(self.sections)).tolist())

    def owed(self, loads: Loads) -> Loads:
        """The help minutes that each load owes at each campus."""
        of_class, first, further = self._help
        sections = loads @ of_class
        return np.asarray((sections > 0) @ (first - further) + sections @ further, dtype=np.int64)

    @cached_property
    def _help(self) -> tuple[Prices, Prices, Prices]:
        """The class of each row of Demand, and what a class's first and further sections owe at each campus."""
        department = self.department
        courses = sorted({demand.course for demand in department.demands})
        one, two = (
            np.array([[department.owed({c: n})[campus] for campus in department.campuses] for c in courses], float)
            for n in (1, 2)
        )
        shape = len(courses), len(department.campuses)
        of_class = np.equal.outer([demand.course for demand in department.demands], courses) * 1.0
        return of_class, one.reshape(shape), (two - one).reshape(shape)

    def span(self, week: Week) -> float:
        if not week:
            return 0.0
        rows = list(week)
        return float(np.maximum(self.last[rows].max(axis=0) - self.first[rows].min(axis=0), 0).sum())

    def rounded_up(self, floor: float) -> float:
        """The least span, or sum of spans, that is not below this by more than a solver's rounding."""
        return float(np.ceil(floor / self.grain - _ROUNDING) * self.grain)

    def unevenness(self, weekly_hours: Prices) -> Prices:
        """What `before score` charges for straying from the mean, in minutes."""
        return _UNEVEN * (weekly_hours - self.department.all_hours / max(1, len(self.department.assistants))) ** 2

    def lab_minutes(self, week: Week) -> int:
        return int(self.length[list(week)] @ self.is_lab[list(week)])

    def cost(self, profile: Profile, week: Week) -> float:
        """Its span, and with --keep the charge for each new duty."""
        return self.span(week) + (0 if profile.held is None else self.change * len(set(week) - profile.held))

    def surcharges(self, profile: Profile) -> Prices:
        """What each post costs this profile beyond its length: infinity if they cannot have it."""
        surcharges = np.where(self.open, 0.0, np.inf)
        if profile.held is not None:
            surcharges += self.change
            surcharges[list(profile.held)] -= self.change
        surcharges[list(profile.barred)] = np.inf
        return surcharges

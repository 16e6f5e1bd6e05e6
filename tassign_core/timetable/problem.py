"""A department's week as the solver sees it. Assistants and classes are referred to by their position."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from tassign_core.arithmetic import TOLERANCE, exceeds
from tassign_core.findings import Cell
from tassign_core.times.when import When

MINUTES_A_WEEK = 7 * 24 * 60


class Range(NamedTuple):
    """The least and the most that the user allows, in their own unit, and where they typed each."""

    low: float = 0.0
    high: float = math.inf
    low_cell: Cell | None = None
    high_cell: Cell | None = None

    def holds(self, value: float) -> bool:
        return not (exceeds(self.low, value) or exceeds(value, self.high))

    def side(self, upper: bool) -> tuple[float, Cell | None]:
        """One of the two limits, and its cell."""
        return (self.high, self.high_cell) if upper else (self.low, self.low_cell)

    @property
    def minutes(self) -> tuple[int, int]:
        """A range of hours as the whole minutes that it holds."""
        return math.ceil((self.low - TOLERANCE) * 60), math.floor(min((self.high + TOLERANCE) * 60, MINUTES_A_WEEK))


ANY = Range()


def length(when: When) -> int:
    """Minutes a week."""
    return sum(meeting.end - meeting.start for meeting in when.meetings)


class Activity(StrEnum):
    TEACHING = "Teaching"
    LAB = "Lab"
    OFFICE = "Office"


class Post(NamedTuple):
    """One slot spent on one thing: a row of the Schedule without its person."""

    activity: Activity
    when: When
    campus: str
    course: int | None = None
    group: str = ""


@dataclass(frozen=True)
class Assistant:
    name: str
    weekly: Range = ANY
    unavailable: When = field(default_factory=When)
    taught: frozenset[int] = frozenset()  # last term's classes
    pins: tuple[tuple[Post, Cell | None], ...] = ()  # rows of the Schedule marked Keep
    must: int | None = None  # a class that they have, in the what-if of `why`
    never: int | None = None  # and one that they do not
    email: str = ""
    cell: Cell | None = None
    unavailable_cell: Cell | None = None


@dataclass(frozen=True)
class Course:
    """A row of Classes (`class` is a word that Python keeps for itself)."""

    name: str
    subject: str
    campus: str
    total_hours: float
    help_minutes: int = 0
    repeat_minutes: int = 0
    tutorial: bool = False
    cell: Cell | None = None
    help_cell: Cell | None = None
    repeat_cell: Cell | None = None
    teaching_hours: float | None = None  # as typed; the time that counts is that of the slot


@dataclass(frozen=True)
class Demand:
    """The sections of one class that are held in one group of slots."""

    course: int
    group: str
    sections: Range  # low and high are equal
    per_slot: Range = ANY


class HelpSlot(NamedTuple):
    when: When  # one meeting
    staff: Range = Range(0, 0)


class Day(NamedTuple):
    """The limits on everyone's hours of duties, and of teaching, on one day."""

    hours: Range = ANY
    teaching: Range = ANY


class OfficeLimit(NamedTuple):
    days: tuple[int, ...]
    hours: Range


@dataclass(frozen=True)
class Department:
    """The whole problem. Each Range from `office` to `tutorials` is a setting that binds every assistant."""

    assistants: tuple[Assistant, ...]
    courses: tuple[Course, ...]
    slots: Mapping[str, tuple[When, ...]]  # by group
    demands: tuple[Demand, ...]
    help_slots: tuple[HelpSlot, ...] = ()
    days: Mapping[int, Day] = field(default_factory=dict)  # a day that is not listed has no limits
    office_limits: tuple[OfficeLimit, ...] = ()
    weekly: Range = ANY  # the usual limits; each assistant carries their own
    office: Range = ANY
    lab: Range = ANY
    subjects: Range = ANY
    per_subject: Range = ANY
    changes: Range = ANY
    travel: Range = ANY  # minutes between duties on different campuses
    tutorials: Range = ANY  # different tutorial classes, last term's included
    lab_campus: str = ""
    repeats_at_lab: bool = False
    fairness: str = "off"
    solver: str = "HiGHS"
    solver_cell: Cell | None = None

    @cached_property
    def campuses(self) -> tuple[str, ...]:
        """The lab's campus first."""
        return tuple(dict.fromkeys([self.lab_campus, *(self.courses[demand.course].campus for demand in self.demands)]))

    @cached_property
    def posts(self) -> tuple[Post, ...]:
        """Everything that an assistant could be given."""
        teaching = [
            Post(Activity.TEACHING, when, self.courses[demand.course].campus, demand.course, demand.group)
            for demand in self.demands
            for when in self.slots[demand.group]
        ]
        lab = [Post(Activity.LAB, slot.when, self.lab_campus) for slot in self.help_slots]
        office = [Post(Activity.OFFICE, slot.when, campus) for campus in self.campuses for slot in self.help_slots]
        return (*teaching, *lab, *office)

    @cached_property
    def on_offer(self) -> frozenset[Post]:
        return frozenset(self.posts)

    @cached_property
    def week(self) -> tuple[int, ...]:
        """The days in use: as on the Days sheet if it has them all, and otherwise from after the longest break."""
        days = sorted({*self.days, *(day for post in self.posts for day in post.when.days)})
        if len(days) == len(self.days):
            return tuple(self.days)
        first = max(range(len(days)), key=lambda place: (days[place] - days[place - 1]) % 7)
        return (*days[first:], *days[:first])

    @cached_property
    def span_grain(self) -> int:
        """The minutes of which every span is a whole number, so that a bound may be rounded up to one."""
        meetings = [meeting for post in self.posts for meeting in post.when.meetings]
        one_start = {meeting.day: meeting.start for meeting in meetings}
        return math.gcd(*(time - one_start[m.day] for m in meetings for time in (m.start, m.end))) or 1

    @property
    def travel_minutes(self) -> int:
        """The shortest gap, in whole minutes, that leaves time to change campus."""
        return math.ceil(self.travel.low - TOLERANCE)

    @cached_property
    def all_hours(self) -> float:
        """The weekly hours of all the sections together."""
        return sum(demand.sections.high * self.courses[demand.course].total_hours for demand in self.demands)

    def owed(self, sections: Mapping[int, int]) -> Counter[str]:
        """The minutes of help that teaching so many sections of each class owes at each campus."""
        minutes: Counter[str] = Counter()
        for index, count in sections.items():
            course = self.courses[index]
            if count:
                extra = (count - 1) * (course.repeat_minutes - course.help_minutes)
                minutes[course.campus] += count * course.help_minutes
                minutes[self.lab_campus if self.repeats_at_lab else course.campus] += extra
        return minutes

    def describe(self, post: Post) -> str:
        """'Math101 on Mon 08:00-09:30', as it reads in a sentence."""
        what = f"{post.activity.lower()} hours" if post.course is None else self.courses[post.course].name
        return f"{what} on {post.when}"


def sections_in(posts: Iterable[Post]) -> Counter[int]:
    """The number of sections of each class."""
    return Counter(post.course for post in posts if post.course is not None)


class Line(NamedTuple):
    """A row of the Schedule in words."""

    person: str
    activity: Activity
    course: str
    when: str
    campus: str


@dataclass(frozen=True)
class Plan:
    weeks: tuple[tuple[Post, ...], ...]  # by assistant; a hand-made week may hold posts that are not on offer
    cells: Mapping[tuple[int, Post], Cell] = field(default_factory=dict)  # where each row stands, if the plan was read
    kept: frozenset[tuple[int, Post]] = frozenset()  # rows marked Keep
    strays: tuple[Line, ...] = ()  # rows whose person or class has since been removed


def with_pins(department: Department, plan: Plan | None) -> Department:
    """Each assistant held to their rows that are marked Keep."""
    if plan is None:
        return department
    assistants = (
        replace(assistant, pins=tuple((post, plan.cells.get((p, post))) for post in week if (p, post) in plan.kept))
        for p, (assistant, week) in enumerate(zip(department.assistants, plan.weeks, strict=True))
    )
    return replace(department, assistants=tuple(assistants))

"""A department as the solver sees it. People, work and courses are referred to by their position."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from tassign_core.findings import Cell
from tassign_core.times.when import When
from tassign_core.words import Vocabulary

Pair = tuple[int, int]  # (person, work)


class Limit(NamedTuple):
    """A number that the user typed, and where."""

    value: float
    cell: Cell | None = None


@dataclass(frozen=True)
class Person:
    name: str
    cell: Cell | None = None
    min_hours: Limit | None = None  # personal hours count inside both hour limits
    max_hours: Limit | None = None
    min_count: Limit | None = None
    max_count: Limit | None = None
    max_days: Limit | None = None
    max_courses: Limit | None = None
    personal_hours: float = 0.0
    carried_over: float = 0.0
    repeat_bonus: float = 0.0  # may be negative
    experienced: bool = False
    email: str = ""


@dataclass(frozen=True)
class Work:
    id: str
    course: int
    hours: float
    needed: Limit = Limit(1)  # noqa: RUF009
    experienced_needed: Limit | None = None
    when: When = field(default_factory=When)
    cell: Cell | None = None
    when_cell: Cell | None = None
    title: str = ""
    kind: str = ""
    campus: str = ""
    room: str = ""
    numbered: bool = False  # its ID is a running number, which nobody typed

    @property
    def places(self) -> int:
        return int(self.needed.value)


@dataclass(frozen=True)
class Course:
    name: str
    max_people: Limit | None = None
    max_per_person: Limit | None = None


class Offer(NamedTuple):
    """What it means for a person to take a piece of work."""

    score: float
    hours: float


class Bar(NamedTuple):
    """Why a person may not take a piece of work, and what would lift that."""

    cell: Cell | None
    problem: str
    fix: str
    unsuited: bool = False  # the grid says so, as against a time, a pin or a rank getting in the way


class Link(NamedTuple):
    """Two positions that one row of the workbook ties together."""

    first: int
    second: int
    cell: Cell | None = None


class Suitability:
    """Who may take what. `offers[person]` holds only the work that nothing bars them from.

    A university has millions of barred pairs, so the reasons are worked out on request by the reader's subclass.
    """

    def __init__(self, offers: tuple[Mapping[int, Offer], ...]) -> None:
        self.offers = offers

    def bars(self, person: int, work: int) -> list[Bar]:
        """Every reason that this pair is not on offer."""
        return [] if work in self.offers[person] else [Bar(None, "This pair is not on offer.", "Allow it.")]

    def offer_if_allowed(self, person: int, work: int) -> Offer | None:
        """The score and hours that this pair has or, if barred, would have. None: the work's own hours, no score."""
        return self.offers[person].get(work)

    def choice(self, person: int, work: int) -> int | None:
        """The place of this work's course in the person's ranked list, from 1."""
        return None


@dataclass(frozen=True)
class CourseLimit:
    """The department-wide limit Y on courses, and how it is scaled to each person."""

    limit: Limit | None = None
    equal: bool = False
    rounding: float = 0.5


@dataclass(frozen=True)
class Department:
    people: tuple[Person, ...]
    work: tuple[Work, ...]
    courses: tuple[Course, ...]
    suitability: Suitability
    musts: tuple[Link, ...] = ()  # (person, work): `must` pins, and rows of the last plan marked Keep
    clashes: tuple[Link, ...] = ()  # (work, work), as listed; clashes of time come from `Work.when`
    apart: tuple[Link, ...] = ()  # (person, person)
    course_limit: CourseLimit = CourseLimit()
    minimum_score: Limit | None = None
    trade_offs: bool = False  # find the whole curve of course limit against score
    fairness: Literal["after score", "before score", "off"] = "off"
    solver: str = "HiGHS"
    words: Vocabulary = Vocabulary()  # noqa: RUF009

    @property
    def offers(self) -> tuple[Mapping[int, Offer], ...]:
        return self.suitability.offers


@dataclass(frozen=True)
class Plan:
    pairs: tuple[Pair, ...]  # a hand-made plan may hold a pair twice, or a barred one
    cells: Mapping[Pair, Cell] = field(default_factory=dict)  # where each pair stands, if the plan was read
    kept: frozenset[Pair] = frozenset()  # rows marked Keep
    strays: tuple[tuple[str, str], ...] = ()  # (person, ID) of rows whose person or work has since been removed

"""A department as it was read. People, work and courses are referred to by their position."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from tassign_core.assigning.problem import Offer, Pair, Suitability
from tassign_core.assigning.workforce import Link, Piece, Typed, Workforce
from tassign_core.findings import Cell
from tassign_core.times.when import When


@dataclass(frozen=True, kw_only=True)
class Work(Piece):
    """A legal plan gives it from `fewest` to `most` people. Each one short of `wanted` is an open place."""

    needed: Typed = Typed(1)  # noqa: RUF009
    wanted: int = 1
    fewest: int = 1
    most: int = 1
    priority: float = 1.0
    title: str = ""
    room: str = ""
    shared_by: int = 1  # with Split hours: the people among whom the typed hours were divided
    numbered: bool = False  # its ID is a running number, which nobody typed


@dataclass(frozen=True)
class Course:
    """A course, with its limits from the Courses sheet."""

    name: str
    max_people: Typed | None = None
    max_per_person: Typed | None = None


class StatedSuitability(Suitability):
    """Suitability that also remembers what each person said."""

    has_answers = False  # whether people answered in words or by rank, and not with numbers

    def choice(self, person: int, work: int) -> int | None:
        """The place of this work's course in the person's ranked list, from 1."""
        return None

    def answer(self, person: int, work: int) -> str | None:
        """What the person said of this work, in their own word."""
        return None


@dataclass(frozen=True)
class CourseLimit:
    """The department-wide limit on courses, and how it is scaled to each person."""

    limit: Typed | None = None
    equal: bool = False
    rounding: float = 0.5


@dataclass(frozen=True, kw_only=True, eq=False)
class Department(Workforce):
    """The whole problem of a tutorials, instructors or load workbook."""

    work: tuple[Work, ...]
    courses: tuple[Course, ...]
    suitability: StatedSuitability
    clashes: tuple[Link, ...] = ()  # (work, work), as listed; clashes of time come from `Work.when`
    apart: tuple[Link, ...] = ()  # (person, person)
    nevers: tuple[Link, ...] = ()  # (person, work): `never` pins, which `suitability` already obeys
    keeps: frozenset[Cell | None] = frozenset()  # the cells of those `musts` that are rows marked Keep
    everyone_unavailable: When | None = None  # which `suitability` already obeys
    course_limit: CourseLimit = CourseLimit()
    minimum_score: Typed | None = None
    short_of_staff: Cell | None = None  # the setting's cell, unless it already leaves places open
    trade_offs: bool = False  # find the whole curve of course limit against score
    fairness: Literal["after score", "before score", "off"] = "off"
    solver: str = "HiGHS"

    @property
    def offers(self) -> Sequence[Mapping[int, Offer]]:
        return self.suitability.offers

    @property
    def may_leave_open(self) -> bool:
        return any(piece.fewest < piece.wanted for piece in self.work)


@dataclass(frozen=True)
class Plan:
    """Who has which work. An open place has no pair."""

    pairs: tuple[Pair, ...]  # a hand-made plan may hold a pair twice, or a barred one
    cells: Mapping[Pair, Cell] = field(default_factory=dict)  # where each pair stands, if the plan was read
    kept: frozenset[Pair] = frozenset()  # rows marked Keep
    strays: tuple[tuple[str, str], ...] = ()  # (person, ID) of rows whose person or work has since been removed

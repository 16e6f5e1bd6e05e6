"""An exam period. Rooms, exams and proctors are referred to by their position."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tassign_core.findings import Cell
from tassign_core.times.when import When


@dataclass(frozen=True)
class Room:
    name: str
    capacity: int
    unavailable: When = field(default_factory=When)
    unavailable_cell: Cell | None = None


@dataclass(frozen=True)
class Exam:
    name: str
    students: int
    when: When = field(default_factory=When)
    rooms: frozenset[int] | None = None  # those allowed; None is all
    students_cell: Cell | None = None
    when_cell: Cell | None = None
    rooms_cell: Cell | None = None

    def allows(self, room: int) -> bool:
        return self.rooms is None or room in self.rooms

    def __str__(self) -> str:
        return f"{self.name} ({self.when})" if self.when else self.name


@dataclass(frozen=True)
class Proctor:
    name: str
    unavailable: When = field(default_factory=When)
    carried_over: float = 0.0
    max_duties: int | None = None
    email: str = ""
    unavailable_cell: Cell | None = None
    max_duties_cell: Cell | None = None


@dataclass(frozen=True)
class Period:
    rooms: tuple[Room, ...]
    exams: tuple[Exam, ...]
    proctors: tuple[Proctor, ...] = ()  # none: the plan counts proctors without naming them
    per_proctor: int = 30
    fairness: str = "after score"
    solver: str = "HiGHS"

    def needed(self, students: int) -> int:
        """The fewest proctors for so many students in one room."""
        return -(-students // self.per_proctor)

    @property
    def least(self) -> int:
        """The proctors needed if each exam had one big room."""
        return sum(self.needed(exam.students) for exam in self.exams)

    def only(self, exams: Collection[int]) -> Period:
        """The same period with no students at any other exam."""
        return replace(self, exams=tuple(x if e in exams else replace(x, students=0) for e, x in enumerate(self.exams)))

    def may_use(self, exam: int, room: int) -> bool:
        return self.exams[exam].allows(room) and not self.rooms[room].unavailable.clashes(self.exams[exam].when)

    def is_free(self, person: int, exam: int) -> bool:
        return not self.proctors[person].unavailable.clashes(self.exams[exam].when)


class Sitting(NamedTuple):
    """One row of Seating: the part of an exam that is held in one room."""

    exam: int
    room: int
    students: int
    proctors: int
    keep: bool = False
    cell: Cell | None = None


class Post(NamedTuple):
    """One row of Duties: a person on duty in one room."""

    exam: int
    room: int
    person: int
    keep: bool = False
    cell: Cell | None = None


class Stray(NamedTuple):
    """A row of the last plan whose exam, room or person has since been removed."""

    exam: str
    room: str
    person: str = ""  # blank on a row of Seating
    students: int = 0
    proctors: int = 0


@dataclass(frozen=True)
class Plan:
    sittings: tuple[Sitting, ...]
    posts: tuple[Post, ...] = ()
    strays: tuple[Stray, ...] = ()
    displaced: tuple[tuple[int, int], ...] = ()  # (person, exam) of duties whose room has since been removed

    @property
    def pairs(self) -> list[tuple[int, int]]:
        """Who has which exam, as (person, exam)."""
        return list(dict.fromkeys([*((post.person, post.exam) for post in self.posts), *self.displaced]))

    @property
    def proctors(self) -> int:
        return sum(sitting.proctors for sitting in self.sittings)

    def duties(self, people: int) -> list[int]:
        """How many duties each of the named proctors has."""
        counts = [0] * people
        for post in self.posts:
            counts[post.person] += 1
        return counts


def errors(period: Period, plan: Plan) -> list[float]:
    """How far each proctor's duties, with what they carry over, lie above the mean."""
    duties = plan.duties(len(period.proctors))
    totals = [person.carried_over + own for person, own in zip(period.proctors, duties, strict=True)]
    mean = sum(totals) / max(1, len(totals))
    return [total - mean for total in totals]


def unevenness_of(period: Period, plan: Plan) -> float:
    return sum(error**2 for error in errors(period, plan))

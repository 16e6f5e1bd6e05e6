"""An exam period. Rooms, exams and proctors are referred to by their position."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from tassign_core.findings import Cell
from tassign_core.times.when import When


@dataclass(frozen=True)
class Room:
    name: str
    capacity: int
    unavailable: When = field(default_factory=When)
    unavailable_cell: Cell | None = None
    min_proctors: int = 1
    min_proctors_cell: Cell | None = None
    listed: bool = True  # False: only a seated exam names it, so its capacity is unknown and no other exam may use it


class Allotment(NamedTuple):
    """The room and number of proctors of an exam that the user has already seated."""

    room: int
    proctors: int
    cell: Cell | None = None


@dataclass(frozen=True)
class Exam:
    """One row of Exams. An exam that is already seated has a row for each room, all under one name."""

    name: str
    students: int
    when: When = field(default_factory=When)
    rooms: frozenset[int] | None = None  # those allowed; None is all
    students_cell: Cell | None = None
    when_cell: Cell | None = None
    rooms_cell: Cell | None = None
    allotted: Allotment | None = None

    @property
    def is_held(self) -> bool:
        return bool(self.students or self.allotted)

    @property
    def to_seat(self) -> bool:
        """Whether Solve chooses its rooms."""
        return bool(self.students and not self.allotted)

    @property
    def demand_cell(self) -> Cell | None:
        """The cell that makes it need rooms and proctors."""
        return self.allotted.cell if self.allotted else self.students_cell

    def overlaps(self, other: Exam) -> bool:
        """With no time, an exam overlaps only its own other rows."""
        return self.when.clashes(other.when) if self.when else self.name == other.name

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

    def needed_in(self, room: int, students: int) -> int:
        """The same, with this room's Min proctors."""
        return max(self.needed(students), self.rooms[room].min_proctors)

    def least_for(self, e: int) -> int:
        """The proctors that an exam would need if it had one big room."""
        exam = self.exams[e]
        if exam.allotted:
            return exam.allotted.proctors
        return max(self.needed(exam.students), self._least_min_proctors) if exam.students else 0

    @cached_property
    def _least_min_proctors(self) -> int:
        return min((room.min_proctors for room in self.rooms if room.capacity), default=1)

    @cached_property
    def least(self) -> int:
        """The proctors needed if each exam had one big room."""
        return sum(map(self.least_for, range(len(self.exams))))

    @cached_property
    def allotted(self) -> tuple[Sitting, ...]:
        """The rows of Seating that Exams itself gives."""
        return tuple(
            Sitting(e, exam.allotted.room, exam.students, exam.allotted.proctors)
            for e, exam in enumerate(self.exams)
            if exam.allotted
        )

    def label(self, e: int) -> str:
        """An exam's name, with its room if it is already seated."""
        exam = self.exams[e]
        return f"{exam.name} in {self.rooms[exam.allotted.room].name}" if exam.allotted else exam.name

    def only(self, exams: Collection[int]) -> Period:
        """The same period with no other exam held."""
        held = (x if e in exams else replace(x, students=0, allotted=None) for e, x in enumerate(self.exams))
        return replace(self, exams=tuple(held))

    def occupants(self, exam: int, room: int) -> list[int]:
        """The other exams that are already seated in this room at this exam's time."""
        others = (s.exam for s in self.allotted if s.room == room and s.exam != exam)
        return [other for other in others if self.exams[other].overlaps(self.exams[exam])]

    def may_use(self, exam: int, room: int) -> bool:
        """Whether Solve may seat students of this exam in this room."""
        is_open = self.rooms[room].capacity > 0 and not self.rooms[room].unavailable.clashes(self.exams[exam].when)
        return is_open and self.exams[exam].allows(room) and not self.occupants(exam, room)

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

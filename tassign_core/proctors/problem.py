"""An exam period. Rooms, exams and proctors are referred to by their position."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from tassign_core.assigning.workforce import TeamRow, Typed, Workforce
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
    cell: Cell | None = None
    tags: tuple[str, ...] = ()
    allotted: Allotment | None = None
    priority: float = 1.0  # how much its open places matter

    @property
    def is_held(self) -> bool:
        """Whether it takes a room at all."""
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


def rows_by_name(exams: Sequence[Exam]) -> dict[str, list[int]]:
    """The positions of each exam's rows."""
    rows: dict[str, list[int]] = {}
    for e, exam in enumerate(exams):
        rows.setdefault(exam.name, []).append(e)
    return rows


@dataclass(frozen=True)
class Proctor:
    name: str
    unavailable: When = field(default_factory=When)
    carried_over: float = 0.0
    max_duties: int | None = None
    email: str = ""
    unavailable_cell: Cell | None = None
    max_duties_cell: Cell | None = None

    @property
    def duty_limit(self) -> Typed | None:
        """Max duties, in the form that the shared rules take."""
        return None if self.max_duties is None else Typed(self.max_duties, self.max_duties_cell, "Max duties")


class Pin(NamedTuple):
    """A person must be on duty for an exam, in any of its rooms, or may never be."""

    person: int
    exams: tuple[int, ...]  # its rows on Exams
    must: bool
    cell: Cell | None = None


@dataclass(frozen=True)
class Period:
    """All that the input sheets say."""

    rooms: tuple[Room, ...]
    exams: tuple[Exam, ...]
    workforce: Workforce  # the same people and exams, with the rules that other templates have too
    proctors: tuple[Proctor, ...] = ()  # none: the plan counts proctors without naming them
    per_proctor: int = 30
    fairness: str = "after score"
    solver: str = "HiGHS"
    solver_cell: Cell | None = None
    shares_hours: bool = False  # hours are shared evenly, and not the number of duties
    leaves_places_open: bool = False
    short_of_staff_cell: Cell = Cell("Settings")  # noqa: RUF009 (a cell is immutable)
    everyone_unavailable: When = field(default_factory=When)
    everyone_unavailable_cell: Cell | None = None
    pins: tuple[Pin, ...] = ()

    @property
    def has_own_solver(self) -> bool:
        """Whether the user asked for another solver than the one that comes with tassign."""
        return self.solver.casefold() != "highs"

    @cached_property
    def has_minimums(self) -> bool:
        """Whether some limit asks that people have duties, so that a period with fewer exams may be harder."""
        return any(row.least and row.least.value for row in self.workforce.limit_rows)

    @cached_property
    def most_spare_proctors(self) -> int:
        """How many more proctors than its students need a room may be given. Only some rules can call for any."""
        is_called_for = self.has_minimums or bool(self.teams) or any(pin.must for pin in self.pins)
        return len(self.proctors) if is_called_for else 0

    @property
    def teams(self) -> Sequence[TeamRow]:
        return self.workforce.team_rows

    def teams_of(self, exam: int) -> dict[int, TeamRow]:
        """The teams that apply to an exam, by position."""
        return {t: team for t, team in enumerate(self.teams) if exam in team.work}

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
        """The same period with no other exam held. Pins and minimums that might need one are dropped with them."""
        held = (x if e in exams else replace(x, students=0, allotted=None) for e, x in enumerate(self.exams))
        pins = tuple(pin for pin in self.pins if not pin.must or all(e in exams for e in pin.exams))
        workforce = self.workforce
        if self.has_minimums:
            workforce = replace(workforce, limit_rows=tuple(row._replace(least=None) for row in workforce.limit_rows))
        return replace(self, exams=tuple(held), pins=pins, workforce=workforce)

    def occupants(self, exam: int, room: int) -> list[int]:
        """The other exams that are already seated in this room at this exam's time."""
        return [e for e in self._allotted_in.get(room, ()) if e != exam and self.exams[e].overlaps(self.exams[exam])]

    @cached_property
    def _allotted_in(self) -> dict[int, list[int]]:
        exams: dict[int, list[int]] = {}
        for sitting in self.allotted:
            exams.setdefault(sitting.room, []).append(sitting.exam)
        return exams

    def may_use(self, exam: int, room: int) -> bool:
        """Whether Solve may seat students of this exam in this room."""
        is_open = self.rooms[room].capacity > 0 and not self.rooms[room].unavailable.clashes(self.exams[exam].when)
        return is_open and self.exams[exam].allows(room) and not self.occupants(exam, room)

    def is_free(self, person: int, exam: int) -> bool:
        """Whether neither their own Unavailable nor everyone's covers the exam."""
        when = self.exams[exam].when
        return not self.proctors[person].unavailable.clashes(when) and not self.everyone_unavailable.clashes(when)

    def may_proctor(self, person: int, exam: int) -> bool:
        """Whether they are free then, and no pin bars them."""
        return (person, exam) not in self.never and self.is_free(person, exam)

    @cached_property
    def never(self) -> dict[tuple[int, int], Pin]:
        """The `never` pins, by (person, exam)."""
        return {(pin.person, e): pin for pin in self.pins if not pin.must for e in pin.exams}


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
    """Seating and Duties."""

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

    def as_found(self) -> Plan:
        """The same plan as a search would give it, with no trace of the sheets that it was read from."""
        sittings = tuple(sitting._replace(cell=None) for sitting in self.sittings)
        return Plan(sittings, tuple(post._replace(cell=None) for post in self.posts))

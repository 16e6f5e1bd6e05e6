"""Work to be shared out. People and tasks are referred to by their position."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from tassign_core.arithmetic import TOLERANCE
from tassign_core.findings import Cell

Units = Sequence[Sequence[float]]  # [person][task]; whole numbers in a legal plan


class Method(StrEnum):
    """The exact method, and the paper's three approximate ones."""

    EXACT = "exact"
    ROUND = "solve and round"
    LINEARISED = "linearised"
    SORT = "sort and distribute"


@dataclass(frozen=True)
class Person:
    name: str
    carried_over: float = 0.0
    max_hours: float | None = None  # of new work
    email: str = ""
    max_hours_cell: Cell | None = None

    @property
    def capacity(self) -> float:
        """The most new hours that pass the audit: Max hours and its tolerance, or infinity."""
        return math.inf if self.max_hours is None else self.max_hours + TOLERANCE


@dataclass(frozen=True)
class Task:
    name: str
    hours: float  # of one unit
    count: int
    max_per_person: int | None = None
    count_cell: Cell | None = None
    max_per_person_cell: Cell | None = None

    @property
    def most(self) -> int:
        """The most units that one person can have."""
        return self.count if self.max_per_person is None else min(self.count, self.max_per_person)

    def fits_in(self, hours: float) -> int:
        """How many of the units fit into so many hours."""
        return int(min(self.count, hours / self.hours)) if self.hours else self.count


@dataclass(frozen=True)
class Workload:
    """The whole problem: who shares which tasks, and by what method."""

    people: tuple[Person, ...]
    tasks: tuple[Task, ...]
    set_target: float | None = None
    method: Method = Method.EXACT
    solver: str = "HiGHS"
    method_cell: Cell | None = None

    @property
    def new_hours(self) -> float:
        return sum(task.hours * task.count for task in self.tasks)

    @property
    def target(self) -> float:
        """The Target that was set, or else the mean final total."""
        if self.set_target is not None:
            return self.set_target
        return (sum(person.carried_over for person in self.people) + self.new_hours) / len(self.people)

    def hours(self, row: Sequence[float]) -> float:
        """The hours in one person's units."""
        return sum(task.hours * units for task, units in zip(self.tasks, row, strict=True))

    def errors(self, units: Units) -> list[float]:
        """How far above the target each person ends."""
        target = self.target
        return [p.carried_over + self.hours(row) - target for p, row in zip(self.people, units, strict=True)]

    def sse(self, units: Units) -> float:
        """The sum of squared errors, which is the objective."""
        return sum(error**2 for error in self.errors(units))


class Stray(NamedTuple):
    """Units in the last plan whose person or task has since been removed."""

    person: str
    task: str
    units: float


@dataclass(frozen=True)
class Plan:
    units: Units
    cells: Mapping[tuple[int, int], Cell] = field(default_factory=dict)  # by (person, task), if the plan was read
    kept: Mapping[int, Cell] = field(default_factory=dict)  # the Keep cell of each person whose row is marked
    strays: tuple[Stray, ...] = ()
    shown_totals: Mapping[int, float] = field(default_factory=dict)  # by person; an edit by hand leaves them behind

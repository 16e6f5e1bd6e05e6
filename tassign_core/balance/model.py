"""The integer programme: how many units of each task each person takes."""

from __future__ import annotations

from collections.abc import Iterable
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from tassign_core.balance.problem import Plan, Units, Workload
from tassign_core.solving.model import Model, Values, ones
from tassign_core.solving.rules import Rules


class Kind(IntEnum):
    COUNT = 0
    MAX_PER_PERSON = 1
    MAX_HOURS = 2
    KEEP = 3


class Rule(NamedTuple):
    kind: Kind
    of: int  # a task for the first two kinds, a person for the others


class Sharing:
    """Every rule and no objective. `current` brings the rows that are marked Keep."""

    def __init__(self, workload: Workload, current: Plan | None = None) -> None:
        self.workload, self.current = workload, current
        self.model = Model(solver=workload.solver)
        self.rules: Rules[Rule] = Rules(self.model)
        self.units = [[self.model.integer(0, task.count) for task in workload.tasks] for _ in workload.people]
        self.hours = [[(x, task.hours) for x, task in zip(row, workload.tasks, strict=True)] for row in self.units]
        self._hand_out_every_unit()
        self._respect_max_per_person()
        self._respect_max_hours()
        self._hold_kept_rows()

    def _hand_out_every_unit(self) -> None:
        for t, task in enumerate(self.workload.tasks):
            given = ones(row[t] for row in self.units)
            self.model.require(given, high=task.count)
            self.rules.require(Rule(Kind.COUNT, t), given, low=task.count)

    def _respect_max_per_person(self) -> None:
        for t, task in enumerate(self.workload.tasks):
            if task.most < task.count:
                for row in self.units:
                    self.rules.require(Rule(Kind.MAX_PER_PERSON, t), ones([row[t]]), high=task.most)

    def _respect_max_hours(self) -> None:
        for p, person in enumerate(self.workload.people):
            if person.max_hours is not None:
                self.rules.require(Rule(Kind.MAX_HOURS, p), self.hours[p], high=person.max_hours)

    def _hold_kept_rows(self) -> None:
        if self.current:
            for p in self.current.kept:
                for x, units in zip(self.units[p], self.current.units[p], strict=True):
                    self.rules.require(Rule(Kind.KEEP, p), ones([x]), units, units)

    def losses(self, old: Units) -> list[tuple[int, float]]:
        """The terms that count units taken from those who had them. Counts are fixed, so the gains follow."""
        lost = []
        for row, had in zip(self.units, old, strict=True):
            for x, units in zip(row, had, strict=True):
                if units:
                    lost.append(self.model.real())
                    self.model.require(ones([x, lost[-1]]), low=units)
        return ones(lost)

    def read(self, values: Values) -> Units:
        return [[int(values[x]) for x in row] for row in self.units]

    def with_units(self, units: Units, values: Iterable[float] = ()) -> Values:
        """A solution that holds these units, and is otherwise like `values`."""
        whole = np.fromiter(values, np.float64)
        whole.resize(len(self.model.program.costs), refcheck=False)
        whole[np.array(self.units)] = units
        return whole

"""The integer programme: how many units of each task each person takes."""

from __future__ import annotations

from dataclasses import replace
from enum import IntEnum
from statistics import median
from typing import NamedTuple

import numpy as np

from tassign_core.balance.problem import Plan, Units, Workload
from tassign_core.balance.solve.unit_ranges import Limits
from tassign_core.job import Outcome
from tassign_core.solving.budget import Budget
from tassign_core.solving.fairness import SumOfSquares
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
    """Every rule and no objective.

    `limits` stand for Max per person and Keep. Without them, those are rules that can be blamed or bent, and `current`
    brings the rows that are marked Keep.
    """

    def __init__(self, workload: Workload, current: Plan | None = None, limits: Limits | None = None) -> None:
        self.workload, self.current = workload, current
        self.model = Model(solver=workload.solver)
        self.rules: Rules[Rule] = Rules(self.model)
        self.units = [[self.model.integer(0, task.count) for task in workload.tasks] for _ in workload.people]
        self.hours = [[(x, task.hours) for x, task in zip(row, workload.tasks, strict=True)] for row in self.units]
        self._lost: dict[int, tuple[int, int]] = {}  # by units variable: the variable for its loss, and the old units
        self._hand_out_every_unit()
        self._respect_max_hours()
        if limits:
            for x, (low, high) in enumerate(
                zip(limits.low.ravel().tolist(), limits.high.ravel().tolist(), strict=True)
            ):
                self.model.limit(x, low, high)
        else:
            self._respect_max_per_person()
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
        for row, had in zip(self.units, old, strict=True):
            for x, units in zip(row, had, strict=True):
                if units >= 1:
                    self._lost[x] = lost, _ = self.model.real(), int(units)
                    self.model.require(ones([x, lost]), low=int(units))
        return ones(lost for lost, _ in self._lost.values())

    def hours_lost(self) -> list[tuple[int, float]]:
        """The same losses, weighed by their hours."""
        return [(self._lost[x][0], hours) for row in self.hours for x, hours in row if x in self._lost]

    def read(self, values: Values) -> Units:
        return [[int(values[x]) for x in row] for row in self.units]

    def values_of(self, units: Units) -> Values:
        """The solution that holds these units, with their losses if those are counted."""
        values = np.zeros(len(self.model.program.costs))
        values[np.array(self.units)] = units
        for x, (lost, had) in self._lost.items():
            values[lost] = max(0, had - values[x])
        return values

    def squares(self, near: Units) -> tuple[SumOfSquares, float]:
        """The squared errors as part of the model, and what must be added to their sum to give the SSE.

        The total is fixed, so another target only adds a constant. The first cuts are laid around the target, and do
        most good at the level that those with new work reach in `near`.
        """
        workload = self.workload
        loads = [(person.carried_over, workload.hours(row)) for person, row in zip(workload.people, near, strict=True)]
        level = median([before + new for before, new in loads if new] or [workload.target])
        squares = SumOfSquares(self.model, self.hours, [level - person.carried_over for person in workload.people])
        return squares, workload.sse(near) - replace(workload, set_target=level).sse(near)

    def least_squares(self, start: Units, budget: Budget) -> Outcome[Units]:
        """The fairest plan that the model allows, by cuts under the squares. `start` is a legal plan."""
        squares, constant = self.squares(start)
        found = squares.minimise(budget, self.values_of(start))
        return Outcome(found.status, self.read(found.values), max(0.0, (found.bound or 0.0) + constant))

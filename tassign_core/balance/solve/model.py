"""The integer program: how many units of each task each person takes."""

from __future__ import annotations

from dataclasses import replace
from enum import IntEnum
from statistics import median
from typing import NamedTuple

import numpy as np

from tassign_core.arithmetic import grain_of
from tassign_core.balance.problem import Plan, Units, Workload
from tassign_core.balance.solve.unit_ranges import UnitRanges
from tassign_core.solving.aims import OrderedAims, Squares
from tassign_core.solving.board import Found
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import INF, Model, Values, ones
from tassign_core.solving.rules import Rules
from tassign_core.solving.whole_rows import as_audited

_MOST_CHORDS = 500_000  # in a model that is written out; with more, no solver would be of use on the file


class Kind(IntEnum):
    """The kinds of rule, in the order in which they make a good explanation."""

    COUNT = 0
    MAX_PER_PERSON = 1
    MAX_HOURS = 2
    KEEP = 3


class Rule(NamedTuple):
    kind: Kind
    of: int  # a task for the first two kinds, a person for the others


class BalanceModel:
    """Every rule and no objective.

    `ranges` stand for Max per person and Keep. Without them, those are rules that can be blamed or bent, and `current`
    brings the rows that are marked Keep.
    """

    def __init__(self, workload: Workload, current: Plan | None = None, ranges: UnitRanges | None = None) -> None:
        self.workload, self.current = workload, current
        self.model = Model(solver=workload.solver)
        self.rules: Rules[Rule] = Rules(self.model)
        self.units = [[self.model.integer(0, task.count) for task in workload.tasks] for _ in workload.people]
        self.hours = [[(x, task.hours) for x, task in zip(row, workload.tasks, strict=True)] for row in self.units]
        self._lost: dict[int, tuple[int, int]] = {}  # by units variable: the variable for its loss, and the old units
        self._hand_out_every_unit()
        self._respect_max_hours()
        if ranges:
            for (p, t), low in np.ndenumerate(ranges.low):
                self.model.limit(self.units[p][t], int(low), int(ranges.high[p, t]))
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
                _, most = as_audited(self.model, self.hours[p], high=person.max_hours)
                self.rules.require(Rule(Kind.MAX_HOURS, p), self.hours[p], high=most)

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
        values = np.zeros(self.model.size)
        values[np.array(self.units)] = units
        for x, (lost, had) in self._lost.items():
            values[lost] = max(0, had - values[x])
        return values

    def squares(self, near: Units) -> tuple[Squares, float]:
        """The squared errors as an aim, and what must be added to their sum to give the SSE.

        The total is fixed, so another target only adds a constant. The first cuts are laid around the target, and do
        most good at the level that those with new work reach in `near`.
        """
        workload = self.workload
        loads = [(person.carried_over, workload.hours(row)) for person, row in zip(workload.people, near, strict=True)]
        level = median([before + new for before, new in loads if new] or [workload.target])
        squares = Squares(self.hours, [level - person.carried_over for person in workload.people])
        return squares, workload.sse(near) - replace(workload, set_target=level).sse(near)

    def least_squares(self, start: Units, budget: Budget) -> Found[Units]:
        """The fairest plan that the model allows, by cuts under the squares. `start` is a legal plan."""
        (squares, constant), order = self.squares(start), OrderedAims(self.model, self.values_of(start))
        status, _, bound = order.settle(squares, budget)
        assert order.values is not None
        return Found(status, self.read(order.values), bound=max(0.0, (bound or 0.0) + constant))


def whole_model(workload: Workload) -> Model | str:
    """One linear model whose objective is the SSE, or why there is none.

    Hours move in whole steps, and at each step a square equals the highest of its chords.
    """
    stated, target = BalanceModel(workload, ranges=UnitRanges.of(workload)), workload.target
    model, grain = stated.model, grain_of([task.hours for task in workload.tasks if task.hours] or [1.0])
    most = sum(task.hours * task.most for task in workload.tasks)
    if not grain or sum(min(most, person.capacity) for person in workload.people) / grain > _MOST_CHORDS:
        return "The objective is a sum of squares, and these hours move in too many steps for a linear model."
    for person, terms in zip(workload.people, stated.hours, strict=True):
        error, square, before = model.real(-INF), model.real(cost=1.0), person.carried_over - target
        model.require([*terms, (error, -1.0)], -before, -before)
        for step in range(int(min(most, person.capacity) / grain) + 1):
            left = before + step * grain
            model.require([(square, 1.0), (error, -(2 * left + grain))], low=-left * (left + grain))
    return model

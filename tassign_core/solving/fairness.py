"""Minimises a sum of squares with a linear solver.

A square is convex, so it lies above each of its tangents. The model holds a few; wherever a solution shows that they
fall short, the tangent at that point is added. With finitely many plans this ends at the exact minimum.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from tassign_core.arithmetic import TOLERANCE
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import INF, Model, Run, Solution, Terms, Values, ones
from tassign_core.solving.status import Status

_FIRST_CUTS = (0, 1, 2, 4, 6, 9, 14)  # grains either side of the target: close together where most sums will end
_MOST_SHARED_CUTS = 2000  # a round; more would save rounds, but make each slower


class SumOfSquares:
    """The sum over `sums` of (sum - target) squared, which is the sum of the variables `squares` of `model`.

    The first cuts are laid at `errors` from each target or, by default, over a few grains on either side.
    """

    def __init__(
        self, model: Model, sums: Sequence[Terms], targets: Sequence[float], errors: Sequence[float] | None = None
    ) -> None:
        self._model, self._targets = model, targets
        self._sums = [list(terms) for terms in sums]
        self._grains = [model.grain_of(terms) for terms in self._sums]
        self._levels = [model.real(-INF) for _ in sums]
        self.squares = [model.real() for _ in sums]
        self.is_exact = all(model.program.whole[variable] for terms in self._sums for variable, _ in terms)
        self._cuts: set[tuple[int, float]] = set()
        for index, terms in enumerate(self._sums):
            model.require([*terms, (self._levels[index], -1.0)], 0.0, 0.0)
            step = self._grains[index] or max((abs(c) for _, c in terms), default=1.0) / 2
            for error in errors or sorted(side * k * step for k in _FIRST_CUTS for side in (-1, 1)):
                self._cut(index, targets[index] + error)

    def _cut(self, index: int, level: float) -> bool:
        """Returns whether the cut is new. A sum that moves in steps gets the chord across one, which is tighter."""
        grain, target = self._grains[index], self._targets[index]
        left = math.floor(level / grain + TOLERANCE) * grain if grain else level
        if (key := (index, round(left, 6))) in self._cuts:
            return False
        self._cuts.add(key)
        slope = 2 * (left - target) + grain
        line = [(self.squares[index], 1.0), (self._levels[index], -slope)]
        self._model.require(line, low=(left - target) ** 2 - slope * left)
        return True

    def correct(self, values: Values) -> bool:
        """Set each square in `values` to its true value, and cut where it fell short. Returns whether any was cut."""
        errors, was_cut = set(), False
        for index, (terms, target) in enumerate(zip(self._sums, self._targets, strict=True)):
            level = sum(coefficient * values[variable] for variable, coefficient in terms)
            if (level - target) ** 2 > values[self.squares[index]] + TOLERANCE / 10 and self._cut(index, level):
                errors.add(round(level - target, 9))
                was_cut = True
            values[self._levels[index]], values[self.squares[index]] = level, (level - target) ** 2
        # The solver would next give the same error to each like person in turn, a round for each.
        loose = [index for index, grain in enumerate(self._grains) if not grain]
        if len(loose) * len(errors) <= _MOST_SHARED_CUTS:
            for index, error in product(loose, sorted(errors)):
                self._cut(index, self._targets[index] + error)
        return was_cut

    def minimise(
        self, budget: Budget, start: Values | None = None, *, nodes: int | None = None, rounds: int | None = None
    ) -> Solution:
        """The best plan found, with its true sum of squares. `start` is a legal solution from before this was built."""
        self._model.aim(ones(self.squares), maximise=False)
        best, bound, done = Solution(Status.UNKNOWN), 0.0, 0
        if start is not None:
            best = self._learn(start)[0]
        while not budget.over and done != rounds:
            done += 1
            found = self._model.solve(budget, Run(start=best.values if best.status.has_plan else None, nodes=nodes))
            if found.status is Status.INFEASIBLE and not best.status.has_plan:
                return found
            bound = max(bound, found.bound or 0.0)
            if not found.status.has_plan:
                break
            plan, was_cut = self._learn(found.values)
            best = min(plan, best, key=lambda s: INF if s.objective is None else s.objective)
            if not was_cut and found.status is Status.OPTIMAL:
                return replace(best, status=Status.OPTIMAL, bound=best.objective)
            if not was_cut:
                break
        if best.objective is not None and best.objective <= bound + TOLERANCE:
            return replace(best, status=Status.OPTIMAL, bound=best.objective)
        return replace(best, bound=bound)

    def holding(self, fair: Solution, terms: Terms, budget: Budget, *, maximise: bool) -> Solution:
        """The best plan by another objective, among those at least as even as `fair`, which `minimise` returned."""
        model, most = self._model, float(fair.values[self.squares].sum()) + 10 * TOLERANCE
        model.require(ones(self.squares), high=most)
        model.aim(terms, maximise=maximise)
        best = Solution(Status.FEASIBLE, model.program.objective_at(fair.values), values=fair.values)
        while (found := model.solve(budget, Run(start=fair.values))).status.has_plan:
            plan, was_cut = self._learn(found.values)
            if not was_cut or plan.values[self.squares].sum() <= most:
                return found
            best = replace(best, bound=found.bound)
        return best

    def _learn(self, values: Values) -> tuple[Solution, bool]:
        """Cut wherever `values` understates a square. Returns the plan at its true cost, and whether any was cut."""
        exact = np.pad(values, (0, self._model.size - len(values)))
        was_cut = self.correct(exact)
        return Solution(Status.FEASIBLE, float(exact[self.squares].sum()), values=exact), was_cut

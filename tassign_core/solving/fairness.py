"""Minimises a sum of squares with a linear solver.

A square is convex, so it lies above each of its tangents. The model holds a few; wherever a solution shows that they
fall short, the tangent at that point is added. With finitely many plans this ends at the exact minimum.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from tassign_core.arithmetic import TOLERANCE, grain_of
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import INF, Model, Run, Solution, Terms, Values, ones
from tassign_core.solving.status import Status


class SumOfSquares:
    """The sum over `sums` of (sum - target) squared, as the objective of `model`."""

    def __init__(self, model: Model, sums: Sequence[Terms], targets: Sequence[float], spread: int = 6) -> None:
        self._model, self._targets = model, targets
        self._sums = [list(terms) for terms in sums]
        self._grains = [
            grain_of(c for _, c in terms) if all(model.program.whole[v] for v, _ in terms) else 0.0
            for terms in self._sums
        ]
        self._levels = [model.real(-INF) for _ in sums]
        self.squares = [model.real() for _ in sums]
        for index, terms in enumerate(self._sums):
            model.require([*terms, (self._levels[index], -1.0)], 0.0, 0.0)
            step = self._grains[index] or max((abs(c) for _, c in terms), default=1.0) / 2
            for k in range(-spread, spread + 1):
                self._cut(index, targets[index] + step * (k + math.copysign(2 ** abs(k) // 8, k)))

    def _cut(self, index: int, level: float) -> None:
        """A sum that moves in steps gets the chord across one step, which is tighter than the tangent."""
        grain, target = self._grains[index], self._targets[index]
        left = math.floor(level / grain + TOLERANCE) * grain if grain else level
        slope = 2 * (left - target) + grain
        line = [(self.squares[index], 1.0), (self._levels[index], -slope)]
        self._model.require(line, low=(left - target) ** 2 - slope * left)

    def _exact(self, values: Values) -> Values:
        """The same plan, with each square at its true height."""
        exact = values.copy()
        exact.resize(len(self._model.program.costs), refcheck=False)
        for terms, level, square, target in zip(self._sums, self._levels, self.squares, self._targets, strict=True):
            exact[level] = sum(coefficient * values[variable] for variable, coefficient in terms)
            exact[square] = (exact[level] - target) ** 2
        return exact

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
        exact = self._exact(values)
        short = [
            index
            for index, square in enumerate(self.squares)
            if square >= len(values) or exact[square] > values[square] + 2 * TOLERANCE
        ]
        for index in short:
            self._cut(index, exact[self._levels[index]])
        return Solution(Status.FEASIBLE, float(exact[self.squares].sum()), values=exact), bool(short)

"""A sum of squares, stated for a linear solver.

A square is convex, so it lies above each of its tangents. The model holds a few; wherever a solution shows that they
fall short, the tangent at that point is added. With finitely many plans this ends at the exact minimum.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import product

from tassign_core.arithmetic import TOLERANCE
from tassign_core.solving.model import INF, Model, Terms, Values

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

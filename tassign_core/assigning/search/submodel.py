"""Gives the solver some of the offers to choose from, and keeps it in touch with the board."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.search.arrays import Array
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.cuts import tight_model
from tassign_core.solving.aims import gap_for
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run, Values
from tassign_core.solving.status import Status

_ALWAYS_FITS = 8_000  # offers
_LARGEST = 40_000  # offers: beyond that the solver takes gigabytes, and minutes for its first bound
_OFFERS_A_SECOND = 2_500  # building a model cannot be interrupted, so there must be ample time for it


def fits(offers: Array, budget: Budget) -> bool:
    """Whether a model of these offers is worth building in the time."""
    return not budget.over and len(offers) <= max(_ALWAYS_FITS, min(_LARGEST, budget.left * _OFFERS_A_SECOND))


class Submodel:
    """One run of the solver. Its bound holds for the whole problem only as far as the other offers' ceilings allow."""

    def __init__(self, board: SearchBoard, offers: Array) -> None:
        self._board = board
        self._elsewhere = float(np.delete(board.ceilings, offers).max(initial=-math.inf))
        self._choices = tight_model(board.problem, board.tables, sorted(board.tables.pairs(offers)))
        self._known = -math.inf  # the score of the best plan that the solver has
        self.has_bound = self.improved = False

    def solve(self, budget: Budget, until: Callable[[], bool] = lambda: False) -> None:
        board, budget = self._board, budget.part()

        def feed() -> Values | None:
            if until():
                budget.stop()
            return self._better_plan() if board.is_hard.is_set() else None

        def on_bound(bound: float) -> None:
            self.has_bound = True
            board.prove(max(bound, self._elsewhere))
            if until():
                budget.stop()

        run = Run(start=self._better_plan(), gap=gap_for(board.grain), on_plan=self._post, on_bound=on_bound, feed=feed)
        solution = self._choices.model.solve(budget, run)
        if solution.objective is not None:
            self._post(solution.objective, solution.values)
        if solution.status is Status.INFEASIBLE:
            board.prove(self._elsewhere)
        elif solution.bound is not None:
            board.prove(max(solution.bound, self._elsewhere))

    def _better_plan(self) -> Values | None:
        """The board's, if the solver has none as good and it lies among these offers."""
        score, pairs = self._board.score, self._board.plan
        if not pairs or score <= self._known + TOLERANCE or not pairs <= self._choices.takes.keys():
            return None
        self._known = score
        return self._choices.values_of(pairs)

    def _post(self, score: float, values: Values) -> None:
        self._known = max(self._known, score)
        if score > self._board.score + TOLERANCE:
            self.improved |= self._board.offer(self._choices.pairs_in(values))

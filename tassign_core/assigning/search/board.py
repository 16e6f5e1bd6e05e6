"""The board of one search, with the tables that its threads work on."""

from __future__ import annotations

import math
import threading

import numpy as np

from tassign_core.arithmetic import TOLERANCE, grain_of
from tassign_core.assigning.problem import Pairs
from tassign_core.assigning.search.arrays import Array, tabulate
from tassign_core.assigning.shapes import Shapes
from tassign_core.assigning.sums import Evaluation
from tassign_core.solving.board import Board
from tassign_core.solving.budget import Budget

_CEILING_ERROR = 10 * TOLERANCE


class SearchBoard(Board[Pairs]):
    """A floor under the score is judged here and nowhere else: a plan below it is still a step towards one above."""

    def __init__(self, shapes: Shapes, budget: Budget) -> None:
        self.problem, self.tables = shapes.problem, tabulate(shapes)
        t = self.tables
        self.visits = np.zeros(len(t.offers))  # by offer: how often the annealer had it in its cooler plans
        self.usage = np.zeros(len(t.offers))  # by offer: its part in the solution of the latest bound, from 0 to 1
        self.ceilings = np.full(len(t.offers), math.inf)  # by offer: no plan that has it scores more
        self.gains_by_polishing = 0
        # Until this is set the solver hears nothing of other threads, so the same book gives the same plan.
        self.is_hard = threading.Event()
        scores, bonuses, amounts = t.offers["score"], t.people["bonus"], t.score_amounts()
        grain = grain_of(np.unique(np.concatenate([scores, bonuses, amounts])).tolist())

        # At best and at worst, each piece of work goes to those who score most, or least, for it.
        ranks, pieces = t.ranks(), t.offers["work"]
        places, offered = t.work["places"][pieces], (t.work["end"] - t.work["first"])[pieces]
        repeats = t.seats - t.courses["min_people"][np.unique(t.offers["course"])].clip(min=1).sum()
        worst = scores[ranks >= offered - places].sum() + repeats * bonuses.min(initial=0.0) + amounts.clip(max=0).sum()
        at_best = scores + t.offers["best_case"]
        best = at_best[np.lexsort((-at_best, pieces))][ranks < places].sum() + repeats * bonuses.max(initial=0.0)
        least = max(float(worst), shapes.least_score)
        least = round(math.ceil((least - TOLERANCE) / grain) * grain, 9) if grain else least
        super().__init__(self._judge_plan, budget, maximise=True, grain=grain, worst=least)
        self.prove(float(best))

    @property
    def score(self) -> float:
        """Of the best plan so far."""
        return self.figures[0] if self.figures else -math.inf

    @property
    def is_guided(self) -> bool:
        """Whether a bound has said which offers are promising."""
        return bool(self.usage.any())

    def guide(self, ceilings: Array, usage: Array) -> None:
        """Record what a bound has learnt about each offer."""
        self.ceilings, self.usage = np.minimum(self.ceilings, ceilings), usage

    def alive(self) -> Array:
        """The offers of the best plan, and all that could be in a better one."""
        alive = self.ceilings >= self.wanted - _CEILING_ERROR
        alive[self.tables.find(self.plan or ())] = True
        return np.flatnonzero(alive)

    def _judge_plan(self, pairs: Pairs) -> tuple[float] | None:
        """Nothing is taken on trust from a search: the limits themselves say whether a plan is legal."""
        plan = Evaluation(self.problem, pairs)
        return (plan.score(self.problem.score),) if plan.is_legal else None

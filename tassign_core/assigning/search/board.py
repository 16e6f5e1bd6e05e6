"""The board of one search, with the tables that its threads work on."""

from __future__ import annotations

import math

import numpy as np

from tassign_core.arithmetic import TOLERANCE, grain_of
from tassign_core.assigning.problem import Pairs
from tassign_core.assigning.search.arrays import tabulate
from tassign_core.assigning.shapes import Shapes
from tassign_core.assigning.sums import Evaluation
from tassign_core.solving.board import Board
from tassign_core.solving.budget import Budget


class SearchBoard(Board[Pairs]):
    """A floor under the score is judged here and nowhere else: a plan below it is still a step towards one above."""

    def __init__(self, shapes: Shapes, budget: Budget) -> None:
        self.problem, self.tables = shapes.problem, tabulate(shapes)
        t = self.tables
        self.visits = np.zeros(len(t.offers))  # by offer: how often the annealer had it in its cooler plans
        scores, bonuses, amounts = t.offers["score"], t.people["bonus"], t.score_amounts()
        grain = grain_of(np.unique(np.concatenate([scores, bonuses, amounts])).tolist())

        # At best and at worst, each piece of work goes to those who score most, or least, for it.
        ranks, pieces = t.ranks(), t.offers["work"]
        places, offered = t.work["places"][pieces], (t.work["end"] - t.work["first"])[pieces]
        repeats = t.seats - t.courses["min_people"][np.unique(t.offers["course"])].clip(min=1).sum()
        worst = scores[ranks >= offered - places].sum() + repeats * bonuses.min(initial=0.0) + amounts.clip(max=0).sum()
        hopeful = scores + t.offers["hope"]
        best = hopeful[np.lexsort((-hopeful, pieces))][ranks < places].sum() + repeats * bonuses.max(initial=0.0)
        least = max(float(worst), shapes.least_score)
        least = round(math.ceil((least - TOLERANCE) / grain) * grain, 9) if grain else least
        super().__init__(self._judge_plan, budget, maximise=True, grain=grain, worst=least)
        self.prove(float(best))

    @property
    def score(self) -> float:
        """Of the best plan so far."""
        return self.figures[0] if self.figures else -math.inf

    def _judge_plan(self, pairs: Pairs) -> tuple[float] | None:
        """Nothing is taken on trust from a search: the limits themselves say whether a plan is legal."""
        plan = Evaluation(self.problem, pairs)
        return (plan.score(self.problem.score),) if plan.is_legal else None

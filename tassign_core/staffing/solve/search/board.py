"""What the threads of a search share: the best plan and the lowest bound so far."""

from __future__ import annotations

import math
import threading
from dataclasses import dataclass, replace

import numpy as np

from tassign_core.arithmetic import TOLERANCE, grain_of
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.audit import audit
from tassign_core.staffing.problem import Department, Pair, Plan
from tassign_core.staffing.solve.search.arrays import Tables

SOLVING = "Solving"


@dataclass(frozen=True)
class Found:
    status: Status
    pairs: frozenset[Pair] | None = None
    score: float | None = None
    bound: float | None = None


class Board:
    """Minimum score is judged here and nowhere else: a plan below it is still a step towards one above."""

    def __init__(self, department: Department, tables: Tables, budget: Budget) -> None:
        self.department, self.tables = replace(department, minimum_score=None), tables
        self.floor = department.minimum_score.value if department.minimum_score else -math.inf
        scores, bonuses, places = tables.offers["score"], tables.people["bonus"], tables.work["places"]
        self.grain = grain_of([*np.unique(scores).tolist(), *bonuses.tolist()])  # every plan scores a multiple of it
        self.pairs: frozenset[Pair] | None = None
        self.score, self.bound = -math.inf, math.inf
        self.visits = np.zeros(len(scores))  # by offer: how often the annealer had it in its cooler plans
        self._budget, self._lock, self._stage = budget, threading.Lock(), SOLVING

        ranks, pieces = tables.ranks(), tables.offers["work"]
        offered = (tables.work["end"] - tables.work["first"])[pieces]
        repeats = tables.seats - len(np.unique(tables.offers["course"]))
        self._worst = float(scores[ranks >= offered - places[pieces]].sum() + repeats * bonuses.min(initial=0.0))
        self.post_bound(float(scores[ranks < places[pieces]].sum() + repeats * bonuses.max(initial=0.0)))

    @property
    def wanted(self) -> float:
        """The least score that would be news."""
        return max(self.score + max(self.grain, 2 * TOLERANCE), self.floor, self._worst)

    @property
    def settled(self) -> bool:
        return self.bound < self.wanted - TOLERANCE

    def post_plan(self, pairs: frozenset[Pair]) -> None:
        """Nothing is taken on trust: the audit decides whether a plan is legal, and what it scores."""
        judged = audit(self.department, Plan(tuple(pairs)))
        with self._lock:
            if not judged.broken and judged.objective > self.score + TOLERANCE:
                self.pairs, self.score = pairs, judged.objective
                self._tell()

    def post_bound(self, bound: float) -> None:
        """No plan scores more than both this and the best so far. Minus infinity: there is no other plan."""
        if self.grain and math.isfinite(bound):
            noise = 10 * TOLERANCE + 1e-10 * abs(bound)
            bound = round(math.floor((bound + noise) / self.grain) * self.grain, 9)
        with self._lock:
            if bound < self.bound:
                self.bound = bound
                self._tell()

    def announce(self, stage: str) -> None:
        with self._lock:
            if stage != self._stage:
                self._stage = stage
                self._tell()

    def _tell(self) -> None:
        if not self._budget.stopped:
            found = self._found()
            self._budget.tell(self._stage, found.score, found.bound)

    def _found(self) -> Found:
        if self.pairs is None or self.score < self.floor - TOLERANCE:
            return Found(Status.INFEASIBLE) if self.settled else Found(Status.UNKNOWN, bound=self.bound)
        if self.settled:
            return Found(Status.OPTIMAL, self.pairs, self.score, self.score)
        return Found(Status.FEASIBLE, self.pairs, self.score, self.bound)

    def found(self) -> Found:
        with self._lock:
            return self._found()

"""The annealer's side of the search: coolings and, while they are seen to do better, ejections or neighbourhoods."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import count

import numpy as np

from tassign_core.assigning.problem import Pair
from tassign_core.assigning.search.annealing import Annealer
from tassign_core.assigning.search.arrays import Array
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.ejection import Pool, drain
from tassign_core.assigning.search.polishing import Polisher
from tassign_core.solving.budget import Budget

_HOT, _WARM = 0.5, 0.25  # first temperatures, in units of score
_FIRST_ROUNDS, _SHORT_ROUNDS, _MOST_ROUNDS = 400, 4_000, 20_000  # of one cooling
_EARLY_GROWTH, _LATE_GROWTH = 4, 1.25  # from one cooling to the next, while they are short and afterwards
_FASTEST_PACE = 1e-6  # seconds a round, for a clock too coarse to time one
_QUICK_SECONDS = 0.25  # for the annealer to find a first plan, before an ejection pool is tried
_FIRST_PATIENCE = 0.03  # seconds of emptying with nothing gained, before the first cooling
_AHEAD_SHARE, _BEHIND_SHARE = 3.0, 0.02  # of a cooling's time, for emptying that does better than it, or worse
_STEPS_A_SEAT = 10  # of an ejection pool that starts from nothing
_LONGER = 1.5  # each attempt at emptying than the last that failed
_SIZE_NOISE = 3  # a part up to so many times the smallest may be the one to go
_STEPS = 5_000  # of an ejection pool, between looks at the clock


def search_locally(board: SearchBoard, budget: Budget, start: Iterable[Pair] = (), seed: int = 0) -> None:
    """Cool again and again, each time for longer: by turns from the best plan that anyone has, and from hot."""
    annealer, rounds = Annealer(board.tables, seed), _FIRST_ROUNDS
    ejector, patience = _Ejector(annealer, board, seed), _FIRST_PATIENCE
    polisher = Polisher(board, seed + 1)
    annealer.seat(board.plan or start)
    if board.plan is None and len(board.tables.clash) > 1:
        annealer.mend(board, budget.part(at_most=_QUICK_SECONDS))
        if board.plan is None and annealer.is_crowded:
            ejector.reseat()
    if board.plan is None and not annealer.mend(board, budget.part(0.5)):
        annealer.repair(board, budget)
    pace = max(annealer.seconds_a_round(), _FASTEST_PACE)
    for turn in count():
        ejector.keep_emptying(budget, patience)
        if budget.over:
            return
        following = min(int(rounds * (_EARLY_GROWTH if rounds < _SHORT_ROUNDS else _LATE_GROWTH)), _MOST_ROUNDS)
        # One long cooling beats two that are cut short, and a large department has time for no more.
        is_last = board.plan is not None and (rounds + following / 2) * pace > budget.left
        rounds = max(rounds, int(budget.left / pace)) if is_last else rounds
        resumed = board.plan if turn % 2 == 0 or (is_last and rounds < _SHORT_ROUNDS) else None
        if resumed:
            annealer.seat(resumed)
        cooling, polished = budget.part(1.0 if turn or is_last else 0.5), board.gains_by_polishing
        gained = annealer.cool(board, cooling, rounds, _WARM if resumed else _HOT)
        seconds, pace, rounds = cooling.elapsed, max(cooling.elapsed / rounds, _FASTEST_PACE), following
        patience = seconds * (_AHEAD_SHARE if ejector.has_gained and not gained else _BEHIND_SHARE)
        if not gained and board.gains_by_polishing > polished:
            polisher.run(budget, seconds)


class _Ejector:
    """Takes people out of courses, one at a time.

    Where entering a course has a cost, nothing is gained until the last of a person's work in it has gone, which short
    chains seldom achieve. So all of it is ejected at once.
    """

    def __init__(self, annealer: Annealer, board: SearchBoard, seed: int) -> None:
        self._annealer, self._board, self._tables = annealer, board, board.tables
        self._random = np.random.default_rng(seed)
        self._steps = _STEPS  # of one attempt, which grows as attempts fail
        self.has_gained = False

    def reseat(self) -> None:
        """Give the annealer a plan with no clashes, if one comes quickly."""
        t = self._tables
        self._refill(
            np.flatnonzero(t.offers["must"]), np.ones(len(t.offers), np.bool_), _STEPS_A_SEAT * t.seats, Budget()
        )

    def keep_emptying(self, budget: Budget, patience: float) -> None:
        """Until so many seconds pass with nothing gained, or twice as long as it took to make the last gain."""
        board, t, annealer, budget, gained_at = self._board, self._tables, self._annealer, budget.part(), 0.0
        while board.plan and not budget.over and budget.elapsed < gained_at + max(patience, 2 * gained_at):
            plan = t.find(board.plan)
            if (allowed := self._without_a_part(plan)) is None:
                return
            if not self._refill(plan[allowed[plan]], allowed, self._steps, budget):
                self._steps = int(self._steps * _LONGER) if self.has_gained else _STEPS
            elif annealer.score > board.score and annealer.mend(board, budget.part(0.1)):
                self.has_gained, gained_at = True, budget.elapsed

    def _without_a_part(self, plan: Array) -> Array | None:
        """By offer: whether its person stays in its course, if one who has little work in a course is to leave it."""
        t = self._tables
        taken, sizes = t.offers[plan], np.zeros((len(t.people), len(t.courses)))
        np.add.at(sizes, (taken["person"], taken["course"]), np.where(taken["must"], math.inf, 1.0))
        spare = np.count_nonzero(sizes[t.people["is_person"] > 0], axis=0) > t.courses["min_people"].clip(min=1)
        people, courses = np.nonzero((sizes > 0) & np.isfinite(sizes) & spare & (t.people["bonus"] > 0)[:, None])
        if not len(people):
            return None
        leaver = (sizes[people, courses] * self._random.uniform(1, _SIZE_NOISE, len(people))).argmin()
        sizes[people[leaver], courses[leaver]] = 0
        stays: Array = sizes[t.offers["person"], t.offers["course"]] > 0
        return stays

    def _refill(self, kept: Array, allowed: Array, steps: int, budget: Budget) -> bool:
        """If the empty places can be filled from the allowed offers, seat the annealer at that plan."""
        t = self._tables
        pool, waiting = Pool.of(t, kept, allowed, int(self._random.integers(2**63)))
        for _ in range(0, steps, _STEPS):
            if waiting and not budget.over:
                waiting = drain(t, pool, waiting, _STEPS)
        if not waiting:
            self._annealer.seat(t.pairs(pool.plan(t)))
        return not waiting

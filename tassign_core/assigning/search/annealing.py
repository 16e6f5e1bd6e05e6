"""Simulated annealing over whole plans: how hot, how strict, and for how long."""

from __future__ import annotations

import math
from collections.abc import Iterable

import numpy as np

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.problem import Pair
from tassign_core.assigning.search import moves
from tassign_core.assigning.search.arrays import Array, Tables
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.moves import Temperature
from tassign_core.solving.budget import Budget

_COLD = 0.06  # the last temperature, in units of score
_SEATS_A_CALL = 15_000  # seats times rounds between looks at the clock: some hundredths of a second
_RIPE = 0.4  # the part of a cooling after which its plans are worth having
_LAST_CALL = 0.92  # the part at which there is just time to make the plan legal
_INSISTENCE = 0.15  # the rise in weights each round when a legal plan is wanted now
_CANDIDATES = 64  # draws kept for each piece of work: more follow the odds more closely, but fill the cache


class Annealer:
    """One plan, which may break rules, and the weights of those rules."""

    def __init__(self, tables: Tables, seed: int = 0) -> None:
        self._tables = t = tables
        self._random = np.random.default_rng(seed)
        self._unit = unit = t.unit()
        self._stride = max(1, _SEATS_A_CALL // t.seats)
        self._leniency = 1.0  # falls while legal plans are hard to come by
        self._persistence = 1.0  # how long to try for a legal plan, which rises after each failure
        self._cold = min(_COLD * unit, _finest_step(t) / 5)
        behind = t.offers["score"][t.work["first"][t.offers["work"]]] - t.offers["score"]
        self.state = s = moves.State(
            seats=np.zeros(t.seats, moves.SEAT),
            loads=np.zeros(len(t.people), moves.LOAD),
            teams=np.zeros(len(t.courses), moves.TEAM),
            levels=np.zeros(len(t.sums), moves.LEVEL),
            members=np.zeros(len(t.terms), np.int32),
            held=np.zeros(len(t.offers), np.int32),
            filled=np.zeros(len(t.offers), np.bool_),
            taken=np.zeros((len(t.people), len(t.courses)), np.int16),
            best=np.zeros(t.seats, np.int32),
            steps=np.zeros(t.seats, moves.STEP),
            bundles=np.zeros(moves.LONGEST_CHAIN + 1, moves.BUNDLE),
            totals=np.zeros(1, moves.TOTALS),
            random_state=self._random.integers(2**63, size=1, dtype=np.uint64),
            visits=np.zeros(len(t.offers)),
            promise=0.003 * np.exp(-np.minimum(behind / unit, 4.0)),
            candidates=np.zeros((len(t.work), _CANDIDATES), np.int32),
        )
        sizes = np.bincount(t.work["course"], t.work["places"], len(t.courses))
        s.teams["first"], s.teams["end"] = np.cumsum(sizes) - sizes, np.cumsum(sizes)
        s.loads["hours_weight"] = unit / (t.offers["hours"].mean() or 1)
        s.loads["courses_weight"] = s.loads["week_weight"] = s.teams["weight"] = s.levels["weight"] = unit

    def seat(self, pairs: Iterable[Pair]) -> None:
        """Start from the pins, then as much of these pairs as fits, then anyone. The weights are kept."""
        t, s = self._tables, self.state
        for table in s.filled, s.taken, s.members, s.levels["value"], s.totals, s.teams["people"], s.teams["breaches"]:
            table[...] = 0
        for field in "hours", "penalty", "count", "courses", "clashes":
            s.loads[field] = 0
        outside = np.maximum(t.sums["low"], -t.sums["high"])
        s.levels["excess"] = np.where(outside > TOLERANCE, outside * t.sums["scale"], 0.0)
        s.totals["best"], s.totals["broken"] = -math.inf, np.count_nonzero(s.levels["excess"])
        claim = self._random.random(len(t.offers)) + 2 * t.offers["must"]
        claim[t.find(pairs)] += 1
        chosen = np.lexsort((-claim, t.offers["work"]))[t.ranks() < t.work["places"][t.offers["work"]]]
        moves.seat_all(t, s, chosen[np.argsort(t.offers["course"][chosen], kind="stable")].astype(np.int32), self._unit)

    def run(self, rounds: int, temperature: Temperature) -> bool:
        """Returns whether a legal plan was met."""
        self.state.totals["legal"] = 0
        moves.anneal(self._tables, self.state, rounds, temperature, self._unit)
        return bool(self.state.totals["legal"][0])

    def find_legal(self, budget: Budget, rounds: int, heat: float) -> bool:
        """Raise the weights fast until the plan is legal, then put them back. Returns whether that worked."""
        s = self.state
        weights = [s.loads["hours_weight"], s.loads["courses_weight"], s.loads["week_weight"]]
        weights += [s.teams["weight"], s.levels["weight"]]
        before, stride = [column.copy() for column in weights], min(self._stride, 5)
        temperature = Temperature(heat, _INSISTENCE, 0.0, roaming=min(1.0, max(0.03, 100 / self._tables.seats)))
        legal = any(self.run(stride, temperature) for _ in range(0, rounds, stride) if not budget.over)
        for column, values in zip(weights, before, strict=True):
            column[:] = values
        moves.seat_all(self._tables, s, np.empty(0, np.int32), self._unit)  # for the penalties alone
        return legal

    @property
    def score(self) -> float:
        """Of the present plan, legal or not."""
        return float(self.state.totals["score"][0])

    def mend(self, board: SearchBoard, budget: Budget) -> bool:
        """Make the plan legal with as little change as comes quickly. Returns whether it is the best so far."""
        self.find_legal(budget, 100 + self._tables.seats // 5, self._cold)
        return self._post(board)

    def cool(self, board: SearchBoard, budget: Budget, rounds: int, heat: float) -> bool:
        """Go from this heat to cold in so many rounds, or faster if time is short. Returns whether it posted a plan."""
        t, hot = self._tables, heat * self._unit
        stride = max(1, min(self._stride, rounds // 50))
        # Weights settle where about this share of people break a rule: the best plans lie at the edge of the legal.
        breaking = min(0.25, max(3 / len(t.people), 0.02))
        drift = 25 * 5 ** self._random.random()  # how far weights can move in all; no one figure suits every department
        done, progress, due, posted = 0, 0.0, _RIPE, -1.0
        visits = np.zeros(len(t.offers))
        while progress < 1 and not budget.over:
            length = done / progress if progress > 0.05 else rounds
            heat, rise = hot * (self._cold / hot) ** progress, min(max(drift / length, 0.001), 0.1)
            legal = self.run(stride, Temperature(heat, rise, rise * breaking * self._leniency))
            if not legal and progress > due:
                mended = self.find_legal(budget, int(max(length / 50, 50, t.seats / 10) * self._persistence), heat)
                self._persistence = max(1.0, self._persistence / 1.2) if mended else min(self._persistence * 2, 8.0)
                self._leniency = min(1.0, self._leniency * 1.15) if mended else max(0.05, self._leniency * 0.8)
            if legal or progress > due:
                due = max(_RIPE, progress + max(0.03, (25 + t.seats / 100) / length))
                due = min(due, _LAST_CALL) if progress < _LAST_CALL else due
            if progress > posted + 0.1 and self._post(board):
                posted = progress
            if progress > _RIPE:
                visits += self.state.visits
            done += stride
            progress = max(done / rounds, budget.elapsed / max(0.97 * budget.seconds, 1e-9))
        board.visits = (board.visits + visits * t.seats / max(visits.sum(), 1e-9)) / 2
        return self._post(board) or posted >= 0

    def _post(self, board: SearchBoard) -> bool:
        better = bool(self.state.totals["best"][0] > board.score + TOLERANCE)
        if better:
            board.offer(self._tables.pairs(self.state.best))
        return better


def _finest_step(t: Tables) -> float:
    """A small difference in score that still matters, however large some others are."""
    steps: Array = -np.diff(t.offers["score"])[np.diff(t.offers["work"]) == 0]
    steps = np.concatenate([steps, np.abs(t.people["bonus"]), np.abs(t.score_amounts())])
    return float(np.quantile(steps[steps > TOLERANCE], 0.25)) if (steps > TOLERANCE).any() else math.inf

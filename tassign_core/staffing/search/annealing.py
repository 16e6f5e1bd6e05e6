"""Simulated annealing over whole plans: how hot, how strict, and for how long."""

from __future__ import annotations

import math
from collections.abc import Iterable
from itertools import count

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.solving.status import TOLERANCE
from tassign_core.staffing.problem import Pair
from tassign_core.staffing.search import moves
from tassign_core.staffing.search.board import Board
from tassign_core.staffing.search.tables import Array, Tables

_HOT, _WARM, _COLD = 0.5, 0.25, 0.06  # temperatures, in units of score
_FIRST_ROUNDS, _MOST_ROUNDS = 400, 20_000  # of one cooling
_SEATS_A_CALL = 15_000  # seats times rounds between looks at the clock: some hundredths of a second
_HAT = 64


def keep_annealing(board: Board, budget: Budget, start: Iterable[Pair] = (), seed: int = 0) -> None:
    """Cool again and again, each time for longer: by turns from hot, and from the best plan that anyone has."""
    annealer, rounds = Annealer(board.tables, seed), _FIRST_ROUNDS
    annealer.seat(board.pairs or start)
    for turn in count():
        if budget.over:
            return
        if resumed := turn % 2 == 0 and board.pairs:
            annealer.seat(resumed)
        cooling = budget.part(1.0 if turn else 0.5)
        annealer.cool(board, cooling, rounds, _WARM if resumed else _HOT)
        rounds = min(rounds * 4 if rounds < 4000 else rounds * 5 // 4, _MOST_ROUNDS)


class Annealer:
    def __init__(self, tables: Tables, seed: int = 0) -> None:
        self._tables = t = tables
        self._random = np.random.default_rng(seed)
        self._unit = unit = t.unit()
        self._cold = min(_COLD * unit, _finest_step(t) / 5)
        behind = t.offers["score"][t.work["first"][t.offers["work"]]] - t.offers["score"]
        self.state = s = moves.State(
            seats=np.zeros(t.seats, moves.SEAT),
            loads=np.zeros(len(t.people), moves.LOAD),
            teams=np.zeros(len(t.courses), moves.TEAM),
            crews=np.zeros(len(t.work), moves.CREW),
            held=np.zeros(len(t.offers), np.int32),
            filled=np.zeros(len(t.offers), np.bool_),
            taken=np.zeros((len(t.people), len(t.courses)), np.int16),
            on_day=np.zeros((len(t.people), 7), np.int32),
            best=np.zeros(t.seats, np.int32),
            steps=np.zeros(t.seats, moves.STEP),
            bundles=np.zeros(moves.LONGEST_CHAIN + 1, moves.BUNDLE),
            tally=np.zeros(1, moves.TALLY),
            dice=self._random.integers(2**63, size=1, dtype=np.uint64),
            visits=np.zeros(len(t.offers)),
            promise=0.003 * np.exp(-np.minimum(behind / unit, 4.0)),
            hats=np.zeros((len(t.work), _HAT), np.int32),
        )
        sizes = np.bincount(t.work["course"], t.work["places"], len(t.courses))
        s.teams["first"], s.teams["end"] = np.cumsum(sizes) - sizes, np.cumsum(sizes)
        s.loads["hours_weight"] = unit / (t.offers["hours"].mean() or 1)
        s.loads["courses_weight"] = s.loads["week_weight"] = s.teams["weight"] = s.crews["weight"] = unit

    def seat(self, pairs: Iterable[Pair]) -> None:
        """Start from the pins, then as much of these pairs as fits, then anyone. The weights are kept."""
        t, s = self._tables, self.state
        for table in s.filled, s.taken, s.on_day, s.tally, s.teams["people"], s.teams["breaches"]:
            table[...] = 0
        for field in "hours", "penalty", "count", "courses", "days", "clashes":
            s.loads[field] = 0
        s.crews["experienced"], s.tally["best"], s.tally["broken"] = 0, -math.inf, t.work["experienced"].sum()
        claim = self._random.random(len(t.offers)) + 2 * t.offers["must"]
        claim[t.find(pairs)] += 1
        chosen = np.lexsort((-claim, t.offers["work"]))[t.ranks() < t.work["places"][t.offers["work"]]]
        moves.seat_all(t, s, chosen[np.argsort(t.offers["course"][chosen], kind="stable")].astype(np.int32))

    def run(self, rounds: int, heat: float, rise: float, fall: float) -> bool:
        """Returns whether a legal plan was met. Each round, weights go up by `rise` or down by `fall`."""
        self.state.tally["legal"] = 0
        moves.anneal(self._tables, self.state, rounds, heat, math.exp(rise), math.exp(-fall), self._unit)
        return bool(self.state.tally["legal"][0])

    def cool(self, board: Board, budget: Budget, rounds: int, heat: float) -> None:
        """Go from this temperature to cold in so many rounds, or faster if time is short."""
        t, hot = self._tables, heat * self._unit
        stride = max(1, min(_SEATS_A_CALL // t.seats, rounds // 50))
        # Weights settle where about this share of people break a rule: the best plans lie at the edge of the legal.
        breaking = min(0.2, max(2 / len(t.people), 0.02))
        done, progress, last_legal, posted = 0, 0.0, 0.0, -1.0
        visits = np.zeros(len(t.offers))
        while progress < 1 and not budget.over:
            length = max(done / progress if progress > 0.05 else rounds, 1)
            pace = min(max(25 / length, 0.002), 0.1)
            # The longer since a legal plan, and the nearer the end, the harder broken rules are pressed.
            pressure = min(1 + ((progress - last_legal) / (0.1 if progress < 0.85 else 0.03)) ** 2, 8.0)
            fall = pace * breaking / pressure
            if self.run(stride, hot * (self._cold / hot) ** progress, min(pace * pressure, 0.2), fall):
                last_legal = progress
            if progress > posted + 0.1 and self._post(board):
                posted = progress
            if progress > 0.3:
                visits += self.state.visits
            done += stride
            progress = max(done / rounds, budget.elapsed / max(0.97 * budget.seconds, 1e-9))
        self._post(board)
        board.visits = (board.visits + visits * t.seats / max(visits.sum(), 1e-9)) / 2

    def _post(self, board: Board) -> bool:
        better = bool(self.state.tally["best"][0] > board.score + TOLERANCE)
        if better:
            board.post_plan(self._tables.pairs(self.state.best))
        return better


def _finest_step(t: Tables) -> float:
    """A small difference in score that still matters, however large some others are."""
    steps: Array = -np.diff(t.offers["score"])[np.diff(t.offers["work"]) == 0]
    steps = np.concatenate([steps, np.abs(t.people["bonus"])])
    return float(np.quantile(steps[steps > TOLERANCE], 0.25)) if (steps > TOLERANCE).any() else math.inf

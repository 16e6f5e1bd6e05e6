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
from tassign_core.assigning.search.repair import repair
from tassign_core.solving.budget import Budget

_COLD = 0.06  # the last temperature, in units of score,
_COLD_IN_STEPS = 0.2  # unless small differences in score call for a lower one
_SEATS_A_CALL = 15_000  # seats times rounds between looks at the clock: some hundredths of a second
_CANDIDATES = 64  # draws kept for each piece of work: more follow the odds more closely, but fill the cache
_PRIOR, _FURTHEST_BEHIND = 0.003, 4.0  # the best offer's standing chance, and how many units behind still lower it
_SEATS_AT_LARGE, _LEAST_BREADTH = 100, 0.03  # tried each round away from any broken rule, when a legal plan is wanted
_URGENT_RISE, _URGENT_STRIDE = 0.15, 5  # the rise in weights each round, and the rounds between looks, at such a time
_MENDING_ROUNDS, _MENDING_ROUNDS_A_SEAT = 100, 0.2
# Weights settle where about so many people break a rule, for the best plans lie at the edge of the legal.
_BREAKING_PEOPLE, _BREAKING_SHARES = 3, (0.02, 0.25)
# How far weights can move in one cooling, in powers of e. It is drawn anew each time, as no figure suits everyone.
_DRIFTS, _RISES = (25, 125), (0.001, 0.1)
_WORTH_HAVING = 0.4  # the part of a cooling after which its plans are
_LAST_CHANCE = 0.92  # the part at which there is just time to make the plan legal
_LEAST_LEGAL_GAP, _POSTING_GAP = 0.03, 0.1  # parts of a cooling: between forcing legal plans, and between posting them
_REPAIRED_SEATS = 1_000  # with fewer, another attempt by chains is quicker than the solver
_CHECKS = 50  # of the clock in one cooling, at least


class _Strictness:
    """Learns from each attempt to force a legal plan: after a failure, weights fall slower and attempts last longer."""

    def __init__(self) -> None:
        self.leniency = self.persistence = 1.0

    def learn(self, mended: bool) -> None:
        self.leniency = min(1.0, self.leniency * 1.15) if mended else max(0.05, self.leniency * 0.8)
        self.persistence = max(1.0, self.persistence / 1.2) if mended else min(8.0, self.persistence * 2)

    def rounds(self, length: float, seats: int) -> int:
        """For one attempt, in a cooling of this length: a small part of it, but enough for a large department."""
        return int(max(length / 50, 50, seats / 10) * self.persistence)


def _next_due(progress: float, length: float, seats: int) -> float:
    """The part of a cooling at which a legal plan is next forced, after some dozens of rounds left alone."""
    due = max(_WORTH_HAVING, progress + max(_LEAST_LEGAL_GAP, (25 + seats / 100) / length))
    return min(due, _LAST_CHANCE) if progress < _LAST_CHANCE else due


class Annealer:
    """One plan, which may break rules, and the weights of those rules."""

    def __init__(self, tables: Tables, seed: int = 0) -> None:
        self._tables = t = tables
        self._random = np.random.default_rng(seed)
        self._unit = unit = t.unit()
        self._stride = max(1, _SEATS_A_CALL // t.seats)
        self._strictness = _Strictness()
        self._cold = min(_COLD * unit, _COLD_IN_STEPS * _finest_step(t))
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
            prior=_PRIOR * np.exp(-np.minimum(behind / unit, _FURTHEST_BEHIND)),
            candidates=np.zeros((len(t.work), _CANDIDATES), np.int32),
        )
        sizes = np.bincount(t.work["course"], t.work["places"], len(t.courses))
        s.teams["first"], s.teams["end"] = np.cumsum(sizes) - sizes, np.cumsum(sizes)
        s.loads["hours_weight"] = unit / (t.offers["hours"].mean() or 1)
        s.loads["courses_weight"] = s.loads["pieces_weight"] = s.teams["weight"] = s.levels["weight"] = unit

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

    def seconds_a_round(self) -> float:
        """Timed on a few cold rounds."""
        clock, rounds = Budget(), min(self._stride, _CHECKS)
        self.run(rounds, Temperature(self._cold, 0.0, 0.0))
        return clock.elapsed / rounds

    def find_legal(self, budget: Budget, rounds: int, heat: float) -> bool:
        """Raise the weights fast until the plan is legal, then put them back. Returns whether that worked."""
        s = self.state
        weights = [s.loads["hours_weight"], s.loads["courses_weight"], s.loads["pieces_weight"]]
        weights += [s.teams["weight"], s.levels["weight"]]
        before, stride = [column.copy() for column in weights], min(self._stride, _URGENT_STRIDE)
        breadth = min(1.0, max(_LEAST_BREADTH, _SEATS_AT_LARGE / self._tables.seats))
        temperature = Temperature(heat, _URGENT_RISE, 0.0, breadth)
        legal = any(self.run(stride, temperature) for _ in range(0, rounds, stride) if not budget.over)
        for column, values in zip(weights, before, strict=True):
            column[:] = values
        moves.seat_all(self._tables, s, np.empty(0, np.int32), self._unit)  # for the penalties alone
        return legal

    @property
    def score(self) -> float:
        """Of the present plan, legal or not."""
        return float(self.state.totals["score"][0])

    @property
    def is_crowded(self) -> bool:
        """Whether most of what the present plan breaks is clashes."""
        return bool(2 * np.count_nonzero(self.state.loads["clashes"]) > self.state.totals["broken"][0])

    def repair(self, board: SearchBoard, budget: Budget) -> bool:
        """Have the solver make a legal plan of the present one, if few people and courses break a rule."""
        s, taken = self.state, self._tables.offers[self.state.seats["offer"]]
        owing = s.loads["penalty"] + s.loads["sums_penalty"] > TOLERANCE
        troubled = s.seats["offer"][owing[taken["person"]] | (s.teams["breaches"][taken["course"]] > 0)]
        return repair(board, s.seats["offer"], troubled, budget)

    def mend(self, board: SearchBoard, budget: Budget) -> bool:
        """Make the plan legal with as little change as comes quickly. Returns whether it is the best so far."""
        self.find_legal(budget, int(_MENDING_ROUNDS + _MENDING_ROUNDS_A_SEAT * self._tables.seats), self._cold)
        return self._post(board)

    def cool(self, board: SearchBoard, budget: Budget, rounds: int, heat: float) -> bool:
        """From this heat, in units of score, to cold: in so many rounds, or faster if time is short.

        Returns whether it posted a plan.
        """
        t, hot, strictness = self._tables, heat * self._unit, self._strictness
        stride = max(1, min(self._stride, rounds // _CHECKS))
        breaking = float(np.clip(_BREAKING_PEOPLE / len(t.people), *_BREAKING_SHARES))
        drift = math.exp(self._random.uniform(*np.log(_DRIFTS)))
        done, progress, due, posted = 0, 0.0, _WORTH_HAVING, -1.0
        visits = np.zeros(len(t.offers))
        while progress < 1 and not budget.over:
            length = done / progress if progress > 2 / _CHECKS else rounds  # what there will be time for
            now, rise = hot * (self._cold / hot) ** progress, float(np.clip(drift / length, *_RISES))
            legal = self.run(stride, Temperature(now, rise, rise * breaking * strictness.leniency))
            if not legal and progress > due:
                mended = self.find_legal(budget, strictness.rounds(length, t.seats), now)
                worth_repairing = t.seats > _REPAIRED_SEATS and self.score > board.score
                strictness.learn(mended or (worth_repairing and self.repair(board, budget)))
            if legal or progress > due:
                due = _next_due(progress, length, t.seats)
            if progress > posted + _POSTING_GAP and self._post(board):
                posted = progress
            if progress > _WORTH_HAVING:
                visits += self.state.visits
            done += stride
            progress = max(done / rounds, budget.elapsed / max(0.97 * budget.seconds, TOLERANCE))  # end just in time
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

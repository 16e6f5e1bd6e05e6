"""Large neighbourhood search: solves small parts of the best plan exactly, by whichever kind has lately done best."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.neighbourhoods import Distances, Draw, anywhere, local_kinds
from tassign_core.assigning.search.submodel import Submodel, fits
from tassign_core.solving.budget import Budget

_FIRST_SECONDS, _SECONDS_A_SEAT = 0.2, 0.0005  # for one attempt
_WIDE_TIMES = 2.5  # as long, for changes anywhere: they are harder to solve
_LONGER, _LONGEST = 1.08, 6.0  # attempts lengthen by this with each failure, up to so many times
_FIRST_SIZE, _LARGEST_FIRST_SIZE = 0.4, 300  # offers: for each seat, and in all
_SHRINK, _GROW = 0.75, 1.3  # of a neighbourhood that the solver could not finish, or finished to no purpose
_MEMORY = 0.6  # how much of its record a neighbourhood keeps at each attempt
_LEAST_CLAIM = 0.15  # on the time, of a neighbourhood that never succeeds, where one that always does has 1 more
_OFFERS_A_SEAT = 4  # of the most promising: a part of the department is not freed to more than these
_MOST_SEATS = 3_000  # beyond which stating the rest of the plan, in each attempt, costs more than is gained
_VISITS_WEIGHT, _REGRET_WEIGHT = 0.25, 0.05  # in an offer's promise, beside its usage in the bound's solution


@dataclass
class _Neighbourhood:
    """One way to pick the changes, sized by how the solver has coped with it and valued by what it has gained."""

    distances: Distances
    seconds: float  # for one attempt
    size: float  # in offers
    spent: float = 0.0  # seconds, which count for less while it is doing well
    success: float = 0.5  # the share of recent attempts that found a better plan

    def learn(self, seconds: float, finished: bool, improved: bool) -> None:
        self.success = _MEMORY * self.success + (1 - _MEMORY) * improved
        self.spent += seconds / (_LEAST_CLAIM + self.success)
        self.size *= _SHRINK if not finished else 1.0 if improved else _GROW


class Polisher:
    """What it learns of each neighbourhood is kept from one run to the next. One thread at a time."""

    def __init__(self, board: SearchBoard, seed: int) -> None:
        self._board, self._random, t = board, np.random.default_rng(seed), board.tables
        seconds, size = _FIRST_SECONDS + _SECONDS_A_SEAT * t.seats, _FIRST_SIZE * t.seats
        self._neighbourhoods = [
            _Neighbourhood(kind, seconds, min(size, _LARGEST_FIRST_SIZE)) for kind in local_kinds(t)
        ]
        self._neighbourhoods.append(_Neighbourhood(anywhere, _WIDE_TIMES * seconds, size))
        self._stretch = 1.0  # of every attempt's time

    def run(self, budget: Budget, patience: float) -> None:
        """Until so many seconds pass with nothing gained, or a neighbourhood has grown to be the whole problem."""
        board, budget, gained_at = self._board, budget.part(), 0.0
        if board.tables.seats > _MOST_SEATS:
            return
        while board.plan and budget.elapsed < gained_at + patience and not (board.proved or budget.over):
            neighbourhood = min(self._neighbourhoods, key=lambda neighbourhood: neighbourhood.spent)
            draw, size = self._draw(), int(neighbourhood.size) + 1
            if size > len(draw.others):
                return
            draw = draw._replace(others=draw.others[: max(_OFFERS_A_SEAT * board.tables.seats, 2 * size)])
            nearest = np.argsort(neighbourhood.distances(draw), kind="stable")[:size]
            offers = np.union1d(draw.plan, draw.others[nearest])
            attempt = budget.part(at_most=neighbourhood.seconds * self._stretch)
            if not fits(offers, attempt):
                return
            part = Submodel(board, offers)
            part.solve(attempt)
            neighbourhood.learn(attempt.elapsed, not attempt.over, part.improved)
            self._stretch = (
                max(1.0, self._stretch / _LONGER**3) if part.improved else min(self._stretch * _LONGER, _LONGEST)
            )
            if part.improved:
                gained_at = budget.elapsed
                board.gains_by_polishing += 1

    def _draw(self) -> Draw:
        board = self._board
        plan = board.tables.find(board.plan or ())
        others, promise = np.setdiff1d(board.alive(), plan), board.usage + _VISITS_WEIGHT * board.visits
        if board.is_guided:
            regrets = np.minimum(board.ceilings.max() - board.ceilings, 1e9)
            promise -= _REGRET_WEIGHT * regrets / max(board.bound - board.score, TOLERANCE)
        return Draw(board.tables, plan, others[np.argsort(-promise[others], kind="stable")], self._random)

"""The highest-scoring plan that can be found within a budget: the solver on one core, the annealer on the other."""

from __future__ import annotations

import time
from collections.abc import Collection, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait

from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status, gap
from tassign_core.staffing.problem import Department, Pair
from tassign_core.staffing.solve.search import loading
from tassign_core.staffing.solve.search.arrays import can_be_seated, tabulate
from tassign_core.staffing.solve.search.board import SOLVING, Board, Found
from tassign_core.staffing.solve.search.proving import SMALL, Prover

__all__ = ["Found", "best_plan"]

_HEAD_START = 0.6  # seconds of processor time, so that a busy machine does not make an easy book look hard
_HEAD_START_WHEN_CLOSE = 1.5  # with a plan within a percent of the bound
_SLOW_LOAD = 2.0  # seconds after which the annealer is evidently being compiled
_GRACE = 0.25  # the solver cannot always be interrupted at once, and is then left to end by itself
_TICK = 0.01


def best_plan(
    department: Department, budget: Budget, *, start: Iterable[Pair] | None = None, bound: float | None = None
) -> Found:
    """`start` may be illegal or partial. `bound` is an upper bound that is already proved."""
    if not can_be_seated(department):
        return Found(Status.INFEASIBLE)
    race, hint = budget.part(), frozenset(start or ())
    board = Board(department, tabulate(department), race)
    if bound is not None:
        board.post_bound(bound)
    if hint or not board.tables.seats:
        board.post_plan(board.tables.pairs(board.tables.find(hint)))
    if not (board.settled or race.over):
        _race(board, race, hint)
    return board.found()


def _race(board: Board, budget: Budget, hint: Collection[Pair]) -> None:
    prover, pool = Prover(board), ThreadPoolExecutor(2, "tassign search")
    lanes = [pool.submit(_prove_then_anneal, prover, budget)]
    try:
        if len(board.tables.offers) <= SMALL:
            _head_start(prover, lanes[0], budget.part(0.1 if loading.annealing.done() else 0.5))
        if not (board.settled or budget.over):
            prover.hard.set()
            loading.begin()
            lanes.append(pool.submit(_anneal, board, budget, hint, 0))
        while not (board.settled or budget.over or any(lane.done() and lane.exception() for lane in lanes)):
            time.sleep(min(_TICK, budget.left))
    finally:
        budget.stop()
        pool.shutdown(wait=False)
    for lane in wait(lanes, _GRACE).done:
        lane.result()


def _head_start(prover: Prover, lane: Future[None], budget: Budget) -> None:
    """Leave the solver alone for a moment: most books need nothing else."""
    board, began = prover.board, time.process_time()
    while not (wait([lane], _TICK).done or board.settled or budget.over):
        close = board.pairs is not None and (gap(board.score, board.bound) or 0) < 0.01
        if time.process_time() - began > (_HEAD_START_WHEN_CLOSE if close else _HEAD_START):
            return


def _prove_then_anneal(prover: Prover, budget: Budget) -> None:
    prover.run(budget)
    if not prover.board.settled:
        _anneal(prover.board, budget, (), 1)


def _anneal(board: Board, budget: Budget, hint: Collection[Pair], seed: int) -> None:
    while not wait([loading.annealing], _TICK).done:
        if budget.over:
            return
        if budget.elapsed > _HEAD_START + _SLOW_LOAD:
            board.announce("Solving, and preparing the fast search for its first use")
    board.announce(SOLVING)
    if board.tables.seats and not loading.annealing.exception():
        from tassign_core.staffing.solve.search.annealing import keep_annealing

        keep_annealing(board, budget, hint, seed)

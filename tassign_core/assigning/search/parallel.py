"""The highest-scoring plan that can be found within a budget: the solver on one core, the annealer on the other."""

from __future__ import annotations

import time
from collections.abc import Collection, Iterable

from tassign_core.assigning.problem import Pair, Pairs, Problem
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.compiled_code import ANNEALING, PRICES
from tassign_core.assigning.search.proving import Prover
from tassign_core.assigning.shapes import shapes_of
from tassign_core.solving.board import Found
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status, gap
from tassign_core.solving.threads import side_by_side

# The solver's head start is in seconds of processor time, so that a busy machine does not make an easy book look hard.
_HEAD_START = 0.6
_HEAD_START_WHEN_CLOSE = 1.5
_HEAD_SHARE, _HEAD_SHARE_WHEN_LOADED = 0.5, 0.1  # of the time, at most: less once the annealer costs nothing to start
_CLOSE = 0.01  # the gap between plan and bound


def best_plan(
    problem: Problem, budget: Budget, *, start: Iterable[Pair] | None = None, bound: float | None = None
) -> Found[Pairs]:
    """`start` may be illegal or partial; if it is legal, no worse plan is returned. `bound` is already proved."""
    shapes = shapes_of(problem)
    if not shapes.can_be_seated:
        return Found(Status.INFEASIBLE)
    board, hint = SearchBoard(shapes, budget), frozenset(start or ())
    if bound is not None:
        board.prove(bound)
    if hint or not board.tables.seats:
        board.offer(board.tables.pairs(board.tables.find(hint)))
    if not board.tables.seats:
        board.exhausted()
    if not board.until_proved.over:
        prover = Prover(board)
        side_by_side(board.until_proved, lambda: _prove_then_anneal(prover), lambda: _anneal_if_hard(prover, hint))
    return board.found()


def _prove_then_anneal(prover: Prover) -> None:
    prover.run(prover.board.until_proved)
    _anneal(prover.board, (), seed=1)


def _anneal_if_hard(prover: Prover, hint: Collection[Pair]) -> None:
    """Leave the solver alone for a moment: most books need nothing else."""
    board, began = prover.board, time.process_time()

    def had_its_chance() -> bool:
        close = board.plan is not None and (gap(board.score, board.bound) or 0) < _CLOSE
        return time.process_time() - began > (_HEAD_START_WHEN_CLOSE if close else _HEAD_START)

    if prover.is_small:
        board.until_proved.part(_HEAD_SHARE_WHEN_LOADED if ANNEALING.ended else _HEAD_SHARE).wait(had_its_chance)
    if not board.until_proved.over:
        board.is_hard.set()
        PRICES.begin()
        _anneal(board, hint, seed=0)


def _anneal(board: SearchBoard, hint: Collection[Pair], seed: int) -> None:
    if not board.until_proved.over and ANNEALING.ready(board.until_proved):
        from tassign_core.assigning.search.local_search import search_locally

        search_locally(board, board.until_proved, hint, seed)

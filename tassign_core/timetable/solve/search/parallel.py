"""Runs column generation beside the integer program, each as far as it suits the department's size."""

from __future__ import annotations

import time
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace

from threadpoolctl import threadpool_limits

from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run
from tassign_core.solving.status import Status
from tassign_core.timetable.problem import Department, Plan
from tassign_core.timetable.solve.goal import Found, Goal
from tassign_core.timetable.solve.model import TimetableModel
from tassign_core.timetable.solve.search import loading
from tassign_core.timetable.solve.search.board import Board
from tassign_core.timetable.solve.search.exact import Exact

# Sizes are assistants times posts.
_TINY = 200  # the integer program gets a head start, and Numba is seldom loaded
_SMALL = 1500  # the integer program is worth running
_HEAD_START, _PATIENCE = 0.3, 0.3  # shares of the time


def _size(department: Department) -> int:
    return len(department.assistants) * len(department.posts)


def is_small(department: Department) -> bool:
    return _size(department) <= _SMALL


def best_plan(
    department: Department, goal: Goal, budget: Budget, start: Plan | None = None, *, any_plan: bool = False
) -> Found:
    """`start` is used if it is legal. With `any_plan`, the first one found will do."""
    board = Board(department, goal, budget, any_plan)
    if start:
        board.offer(replace(start, cells={}))
    # The matrices here are small, and BLAS's own threads would only spin.
    with threadpool_limits(1), ThreadPoolExecutor(1) as pool:
        beside = pool.submit(_solve_outright if is_small(department) else _refute, board)
        try:
            if _size(department) <= _TINY:
                wait([beside], min(_HEAD_START * budget.left, 10))
            if not board.open.over:
                _generate(board)
            if is_small(department):
                wait([beside])
        except BaseException:
            board.budget.stop()
            raise
        finally:
            board.open.stop()
        beside.result()
    return board.found


def _solve_outright(board: Board) -> None:
    Exact(board).run()


def _refute(board: Board) -> None:
    """If the first plan is slow to come, try to show that there is none."""
    budget = board.planless
    loading.ready(budget.part(quiet=True))
    patience = budget.part(at_most=min(max(_PATIENCE * budget.left, 5), 20))
    while not patience.over:
        time.sleep(0.05)
    if not budget.over:
        model = TimetableModel(board.department, timed=False).model
        if any(model.solve(budget, Run(relax=relax)).status is Status.INFEASIBLE for relax in (True, False)):
            board.settle(Status.INFEASIBLE)


def _generate(board: Board) -> None:
    if loading.ready(board.open):
        from tassign_core.timetable.solve.search.generation import Generation  # it imports Numba, which is slow

        Generation(board).run()


def closest_plan(department: Department, budget: Budget, *, even_first: bool = False) -> Plan | None:
    """Legal weeks that leave as few sections untaught and slots wrongly staffed as can be found."""
    if not loading.ready(budget):
        return None
    from tassign_core.timetable.solve.search.closest import closest

    return closest(department, budget, even_first)


def stranded(department: Department, budget: Budget) -> list[int]:
    """The assistants for whom no week was found, even with every slot to themselves."""
    if not loading.ready(budget):
        return []
    from tassign_core.timetable.solve.search.closest import without_a_week

    return without_a_week(department, budget)

"""Runs column generation beside the integer program, each as far as it suits the department's size.

The modules of column generation import Numba, which is slow, so they are imported only once it has loaded.
"""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module

from tassign_core.solving.board import Found
from tassign_core.solving.budget import Budget
from tassign_core.solving.loading import CompiledCode
from tassign_core.solving.model import HIGHS, Run
from tassign_core.solving.pulp_bridge import solver_named
from tassign_core.solving.status import Status
from tassign_core.solving.threads import side_by_side
from tassign_core.timetable.problem import Department, Plan
from tassign_core.timetable.solve.goal import Goal, TimetableBoard
from tassign_core.timetable.solve.model import TimetableModel
from tassign_core.timetable.solve.search.exact import solve_outright

KERNELS = CompiledCode(lambda: import_module("tassign_core.timetable.solve.search.kernels").warm_up())

# Sizes are assistants times posts.
_TINY = 200  # the integer program gets a head start, and Numba is seldom loaded
_SMALL = 1500  # the integer program is worth running
_HEAD_START, _LONGEST_HEAD_START = 0.3, 10.0  # a share of the time, and seconds
_OTHER_SOLVER_SHARE = 0.5  # of the time; column generation has the rest
# How long a large department may go without a plan before the second core is spent on showing that it has none.
_PATIENCE, _LEAST_PATIENCE, _MOST_PATIENCE = 0.3, 5.0, 20.0  # a share of the time, and seconds


def _size(department: Department) -> int:
    return len(department.assistants) * len(department.posts)


def is_small(department: Department) -> bool:
    """Whether one integer program for the whole department is worth solving."""
    return _size(department) <= _SMALL


def best_plan(department: Department, goal: Goal, budget: Budget, start: Plan | None = None) -> Found[Plan]:
    """`start`, if it is legal, is the plan to beat."""
    board = TimetableBoard(department, goal, budget)
    if start:
        board.offer(replace(start, cells={}, strays=()))
    if not is_small(department):
        side_by_side(board.budget, lambda: _generate(board), lambda: _refute(board))
    elif solver_named(department.solver) == HIGHS:
        side_by_side(board.budget, lambda: solve_outright(board, board.until_proved), lambda: _generate_later(board))
    else:  # another solver cannot be stopped once the answer is known, so it goes first and alone
        solve_outright(board, board.until_proved.part(_OTHER_SOLVER_SHARE))
        side_by_side(board.budget, lambda: _generate(board))
    return board.found()


def _generate_later(board: TimetableBoard) -> None:
    if _size(board.department) <= _TINY:
        board.until_proved.part(_HEAD_START, at_most=_LONGEST_HEAD_START).wait()
    _generate(board)


def _generate(board: TimetableBoard) -> None:
    if not board.until_proved.over and KERNELS.ready(board.until_proved):
        from tassign_core.timetable.solve.search.generation import Generation

        Generation(board).run()


def _refute(board: TimetableBoard) -> None:
    """If the first plan is slow to come, try to show that there is none."""
    budget = board.until_a_plan
    KERNELS.ready(budget.part(quiet=True))
    if KERNELS.ended and not KERNELS.loaded:
        solve_outright(board, board.until_proved)  # too large to promise much, but there is nothing else
    budget.part(at_most=min(max(_PATIENCE * budget.left, _LEAST_PATIENCE), _MOST_PATIENCE)).wait()
    if not budget.over:
        model = TimetableModel(replace(board.department, solver=HIGHS), timed=False).model
        if any(model.solve(budget, Run(relax=relax)).status is Status.INFEASIBLE for relax in (True, False)):
            board.exhausted()


def closest_plan(department: Department, budget: Budget, *, even_first: bool = False) -> Plan | None:
    """Legal weeks that leave as few sections untaught and slots wrongly staffed as can be found."""
    if not KERNELS.ready(budget):
        return None
    from tassign_core.timetable.solve.search import closest

    return closest.closest(department, budget, even_first)


def without_a_week(department: Department, budget: Budget) -> list[int]:
    """The assistants for whom no week was found, even with every slot to themselves."""
    if not KERNELS.ready(budget):
        return []
    from tassign_core.timetable.solve.search import closest

    return closest.without_a_week(department, budget)

import math

import pytest

from tassign_core.solving.board import Board
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.solving.threads import side_by_side


def board_of_figures(budget=None, **options):
    """A plan here is just its own figures."""
    return Board(lambda plan: plan, budget or Budget(), **options)


def test_a_later_aim_only_breaks_ties():
    board = board_of_figures(objective=1, maximise=True)
    offers = [(2, 50, 0), (1, 10, 9), (1, 9, 0), (1, 10, 8), (1, 10 + 1e-9, 8), None]
    assert [board.offer(plan) for plan in offers] == [True, True, False, True, False, False]
    assert board.found() == (Status.FEASIBLE, (1, 10, 8), 10, None)
    assert board.until_a_plan.over


def test_the_gap_closes_within_one_grain_and_stops_the_search():
    heard = []
    board = board_of_figures(Budget(listener=heard.append), maximise=True, grain=5)
    board.offer((100,))
    board.prove(107)
    assert (board.found(), board.wanted, board.until_proved.over) == ((Status.FEASIBLE, (100,), 100, 105), 105, False)
    board.prove(104.9999999)  # 105, but for the solver's rounding
    assert not board.proved
    board.prove(104.9)
    assert (board.found().status, board.until_proved.over, board.budget.over) == (Status.OPTIMAL, True, False)
    assert (heard[-1].best, heard[-1].bound) == (100, 100)


def test_a_grain_that_a_bounds_error_would_hide_is_not_relied_on():
    board = board_of_figures(maximise=True, grain=0.001)
    board.offer((81_000.012,))
    assert board.grain == 0.001
    board.offer((81_000_000.012,))
    assert board.grain == 0


def test_a_best_plan_just_short_of_the_worst_allowed_proves_that_there_is_none():
    board = board_of_figures(maximise=True, worst=27_000_000.0185)
    board.offer((27_000_000.018,))
    board.prove(27_000_000.019)
    assert board.found().status is Status.UNKNOWN
    board.prove(27_000_000.018)
    assert board.found().status is Status.INFEASIBLE


def test_the_objective_is_not_proved_before_the_aims_ahead_of_it():
    board = board_of_figures(objective=1)
    board.offer((3, 10))
    board.prove(10)
    assert not board.proved
    board.offer((2, 40))
    board.prove(2, aim=0)
    assert board.found() == (Status.FEASIBLE, (2, 40), 40, 10)
    board.exhausted()
    assert board.found() == (Status.OPTIMAL, (2, 40), 40, 40)


def test_a_plan_below_the_least_allowed_is_held_but_not_reported():
    board = board_of_figures(maximise=True, grain=1, worst=10)
    board.offer((8,))
    board.prove(10)
    assert (board.plan, board.found()) == ((8,), (Status.UNKNOWN, None, None, 10))
    board.prove(9.5)
    assert board.found().status is Status.INFEASIBLE


def test_a_finished_search_with_no_plan_is_a_proof():
    board = board_of_figures()
    assert (board.found().status, board.bound) == (Status.UNKNOWN, -math.inf)
    board.exhausted()
    assert board.found().status is Status.INFEASIBLE


def test_a_failed_search_stops_the_other_and_is_raised():
    budget = Budget()
    with pytest.raises(ZeroDivisionError):
        side_by_side(budget, budget.wait, lambda: 1 / 0)
    assert budget.stopped

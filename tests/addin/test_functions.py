"""The worksheet functions, given arrays as Excel hands them over."""

import pytest

from tassign_addin import functions
from tassign_addin.functions import (
    TASSIGN_ASSIGN,
    TASSIGN_BALANCE,
    TASSIGN_CLASH,
    TASSIGN_HOURS,
    TASSIGN_PROCTORS,
    TASSIGN_SSE,
)
from tassign_core import runs
from tassign_core.solving.status import Status
from tassign_core.summary import Report

SCORES = ((9.0, 8.0, 7.0), (1.0, 6.0, 2.0))
NOT_AVAILABLE = -2146826246  # #N/A inside an array


def reason_in(spill):
    """The second cell of a failure, all of whose other cells must be errors."""
    first, reason, *rest = (cell for row in spill for cell in row)
    assert not any(isinstance(cell, str | int | float | None) for cell in (first, *rest))
    assert reason.startswith("tassign: ")
    return reason


@pytest.mark.parametrize(
    ("scores", "hours", "limits", "plan"),
    [
        (SCORES, 2.0, None, [[1, 1, 1], [0, 0, 0]]),
        # The first person must give up one piece, and the second costs least: 8 - 6.
        (SCORES, 2.0, 4.0, [[1, 0, 1], [0, 1, 0]]),
        (SCORES, ((1.0, 1.0, 5.0),), ((4.0,), (None,)), [[1, 1, 0], [0, 0, 1]]),
        (SCORES, ((1.0, 1.0, 1.0), (3.0, 1.0, 1.0)), ((None, None), (3.0, 3.0)), [[0, 1, 1], [1, 0, 0]]),
        ((("cannot", 1.0), (None, None)), 1.0, None, [[0, 1], [1, 0]]),
        (5.0, 1.0, None, [[1]]),
    ],
)
def test_assign(scores, hours, limits, plan):
    assert TASSIGN_ASSIGN(scores, hours, limits) == plan


def test_proctors():
    # 90 students need at least three proctors at 30 each, and only the rooms of 60 and 30 manage with three.
    assert TASSIGN_PROCTORS(((60.0,), (25.0,), (30.0,)), 90.0) == [[60, 2], [0, 0], [30, 1]]
    assert TASSIGN_PROCTORS(100.0, 90.0, 45.0) == [[90, 2]]


def test_balance():
    # 4 + 0 + 3 x 2 + 2 x 5 = 20 hours, and 10 each is reached only as 4 + 3 x 2 and 2 x 5.
    assert TASSIGN_BALANCE(((4.0,), (None,)), ((2.0, 5.0),), ((3.0, 2.0),)) == [[3, 0], [0, 2]]


def test_sse():
    assert TASSIGN_SSE(((1.0, None), (3.0, "5"))) == 8
    assert TASSIGN_SSE(((-1.0, 3.0),), 0.0) == 10


def test_clash():
    assert TASSIGN_CLASH("Mon Wed 09:00-10:30", "Wed 10:00-11:00") == [[True]]
    down, across = (("Mon 09:00-10:00",), (None,)), (("Mon 10:00-11:00", "Mon 09:30-09:45"),)
    assert TASSIGN_CLASH(down, across) == [[False, True], [False, False]]


def test_hours():
    assert TASSIGN_HOURS((("Mon Wed 09:00-10:30; Fri 14:00-15:00", None),)) == [[4, 0]]


@pytest.mark.parametrize(
    ("function", "arguments", "message"),
    [
        (TASSIGN_ASSIGN, (((1.0, "high"),), 1.0), "scores (row 1, column 2): "),
        (TASSIGN_ASSIGN, (SCORES, ((1.0, 2.0),)), "one for each column of scores (3)"),
        (TASSIGN_ASSIGN, (SCORES, 2.0, 2.0), "No plan meets the limits."),
        (TASSIGN_PROCTORS, (((10.0, 10.0),), 21.0), "No plan meets the limits."),
        (TASSIGN_PROCTORS, (10.0, 2.5), "students: "),
        (TASSIGN_PROCTORS, (10.0, 5.0, 0.0), "Students per proctor"),
        (TASSIGN_PROCTORS, (SCORES, 2.0), "capacities is 2 by 3 cells. It must be one row or one column."),
        (TASSIGN_BALANCE, (0.0, None, 1.0), "hours is blank."),
        (TASSIGN_SSE, (((1.0, NOT_AVAILABLE),),), "loads (row 1, column 2) shows an error."),
        (TASSIGN_SSE, (None,), "loads holds no numbers."),
        (TASSIGN_CLASH, (((None,) * 2,), ((None,) * 3,)), "second is 1 by 3 cells."),
        (TASSIGN_HOURS, ("Moonday at noon",), "times: "),
    ],
)
def test_bad_input_gives_errors_and_a_sentence(function, arguments, message):
    assert message in reason_in(function(*arguments))


@pytest.mark.parametrize(
    ("function", "arguments", "shape"),
    [
        (TASSIGN_HOURS, ((("Mon 09:00-10:00",), ("Moonday",), (None,)),), (3, 1)),
        (TASSIGN_HOURS, ("Moonday",), (1, 2)),
        (TASSIGN_CLASH, ((("Moonday",), (None,)), ((None,) * 3,)), (2, 3)),
        (TASSIGN_ASSIGN, (SCORES, 2.0, 2.0), (2, 3)),
        (TASSIGN_PROCTORS, (((5.0, 5.0, 5.0),), 21.0), (3, 2)),
        (TASSIGN_BALANCE, (((0.0, 1.0),), ((1.0,), (2.0,), ("long",)), 1.0), (2, 3)),
        (TASSIGN_SSE, (((1.0, "two"),),), (1, 2)),
    ],
)
def test_a_failure_fills_the_cells_of_the_result_so_that_no_sum_over_them_is_a_number(function, arguments, shape):
    spill = function(*arguments)
    assert (len(spill), len(spill[0])) == shape
    assert reason_in(spill)


def test_a_function_that_runs_out_of_time_says_so(monkeypatch):
    monkeypatch.setattr(runs, "solve", lambda book, time_limit: Report(Status.UNKNOWN, "", time_limit))
    assert f"No plan was found in {functions.TIME_LIMIT} seconds" in reason_in(TASSIGN_ASSIGN(SCORES, 1.0))

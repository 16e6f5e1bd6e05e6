from itertools import zip_longest

import pytest

from tassign_core.cell_values import ErrorValue
from tests.sheets.reading import assert_says, grid

HEADER, ONE, TWO = ["Name", "L1", "L2"], ["TA One", "best", "can"], ["TA Two", None, "cannot"]
ANSWERS = {("TA One", "L1"): "best", ("TA One", "L2"): "can", ("TA Two", "L2"): "cannot"}


def turned(rows):
    return list(zip_longest(*rows))


@pytest.mark.parametrize("turn", [list, turned])
@pytest.mark.parametrize(
    "rows",
    [
        [HEADER, ONE, TWO],
        [[None, "L1", "L2"], ONE, TWO],
        [["Who can teach what"], [], HEADER, ONE, [], TWO],
        [[], *([None, *row] for row in (HEADER, ONE, TWO))],
        [["#", *HEADER], [1, *ONE], [2, *TWO]],
        [[*HEADER, "Notes", "Total"], [*ONE, "keen", 2], [*TWO, None, 0], ["Total", 1, 1]],
        [HEADER, ["ta  ONE", 2, 1], ["TA Two", " ", "0"]],
    ],
)
def test_a_grid_is_read_either_way_round(rows, turn):
    assert grid(turn(rows)) == (ANSWERS, [])


def test_the_names_may_come_last():
    labels = [f"L{number}" for number in range(20)]
    answers, messages = grid([[*labels, "Name"], [*["can"] * 20, "TA One"], [*[None] * 19, "best", "TA Two"]])
    assert (answers, messages) == ({("TA One", label): "can" for label in labels} | {("TA Two", "L19"): "best"}, [])


def test_a_lone_person_is_read_either_way_round():
    answers = {("TA One", "L1"): "best", ("TA One", "L2"): "can"}
    assert grid([HEADER, ONE]) == grid(turned([HEADER, ONE])) == (answers, [])


def test_ids_are_read_from_under_a_merged_heading():
    rows = [["Name", "Labs"], [None, "L1", "L2"], ONE, TWO]
    assert grid(rows, merged=[(0, 0, 1, 0), (0, 1, 0, 2)]) == (ANSWERS, [])


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([HEADER, ONE, TWO, ["TA Gone", "can"]], "warning A4: so this is skipped"),
        ([HEADER, ONE, ["TA Tow", "can"]], 'error A3: Did you mean "TA Two"?'),
        ([HEADER, ONE, TWO, ONE], "error A4: twice"),
        ([["Name", "L1", "l1"], ONE, TWO], "error C1: twice"),
        ([HEADER, ONE, TWO, [None, "can"]], "warning A4: no name"),
        ([HEADER[:2], ONE, TWO], "warning C2: no heading"),
        ([ONE, TWO], "error A1: no headings"),
        ([HEADER, ONE, ["TA Two", "bset"]], 'error B3: Did you mean "best"?'),
        (turned([HEADER, ONE, ["TA Two", ErrorValue("#REF!")]]), "error C2: #REF!"),
    ],
)
def test_no_answer_is_lost_in_silence(rows, message):
    assert_says(grid(rows)[1], message)

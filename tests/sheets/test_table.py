import pytest

from tassign_core.cell_values import UnsavedFormula
from tests.sheets.reading import assert_says, people

HEADER, ONE, TWO = ["Name", "Min hours", "Max hours"], ["TA One", 1, 4], ["TA Two", 2, 6]
BOTH = [("TA One", 1, 4), ("TA Two", 2, 6)]


@pytest.mark.parametrize(
    "rows",
    [
        [["Teaching assistants, spring"], [], HEADER, ONE, TWO],
        [["TA"], HEADER, ONE, TWO],
        [[], *([None, *row] for row in (HEADER, ONE, TWO))],
        [HEADER, [], ONE, [" ", "", None], TWO],
        [[row[2], None, "mine", row[0], row[1]] for row in (HEADER, ONE, TWO)],
        [[" ta ", "MINIMUM_HRS", "Max. no. of\nhours*"], ONE, TWO],
        [["Names", "Hours (min)", "Max (hours)"], ONE, TWO],
        [HEADER, ONE, HEADER, TWO],
        [HEADER, ONE, ["Subtotal", 1, 4], TWO, ["TOTAL:", 3, 10]],
        [HEADER, ONE, TWO, ["Total: 2 TAs"]],
        [HEADER, ONE, TWO, ["Sum", 3, 10]],
        [HEADER, ONE, TWO, [None, 3, 10]],
    ],
)
def test_a_table_is_found_however_it_is_laid_out(rows):
    assert people(rows) == (BOTH, [])


def test_merged_cells_hold_their_value_throughout_and_banners_are_skipped():
    rows = [HEADER, ["Doctoral students"], ONE, ["TA Two", 2]]
    assert people(rows, merged=[(1, 0, 1, 2), (2, 2, 3, 2)]) == ([("TA One", 1, 4), ("TA Two", 2, 4)], [])


def test_a_header_may_take_two_rows():
    rows = [["Name", "Hours"], [None, "Min", "Max"], ONE, TWO]
    assert people(rows, merged=[(0, 0, 1, 0), (0, 1, 0, 2)]) == (BOTH, [])


@pytest.mark.parametrize(
    "last", [["Note: ask the office"], ["Exported 2027-01-14"], ["-----"], ["Sum", 2, 3], ["Department total", 3, 10]]
)
def test_a_skipped_row_that_might_be_a_record_warns(last):
    found, messages = people([HEADER, ONE, TWO, last])
    assert found == BOTH
    assert_says(messages, "warning A4: is skipped")


@pytest.mark.parametrize("last", [("Total Quality Tutor", 1, 4), ("TA Three", 3, 10)])
def test_a_record_is_not_taken_for_a_total(last):
    assert people([HEADER, ONE, TWO, last]) == ([*BOTH, last], [])


@pytest.mark.parametrize(("figures", "is_read"), [((3, 10), False), ((2, 7), True)])
def test_a_row_that_sounds_like_a_total_is_judged_by_its_figures(figures, is_read):
    rows, messages = people([HEADER, ONE, TWO, ("Total (exam)", *figures)])
    assert len(rows) == 2 + is_read
    assert_says(messages, *["warning A4: so it is read like them"] * is_read)


@pytest.mark.parametrize(
    ("header", "message"),
    [
        (["Name", "Min hours", "Max huors"], 'warning C1: Did you mean "Max hours"?'),
        (["Name", "Min hours", "Max hours this term"], 'warning C1: Did you mean "Max hours"?'),
        (["Nmae", "Min hours", "Max hours"], 'error A1: Did you mean "Name"?'),
        (["Who", "Min hours", "Max hours"], "error A1: has no Name column"),
        (["Name", "Max hours", "Max hours"], "error C1: both headed"),
        (["Name", "TA", "Max hours"], "warning B1: could both be Name"),
        (["Name", "Min hours", UnsavedFormula()], "error C1: no saved value"),
    ],
)
def test_a_heading_that_is_not_read_says_so(header, message):
    assert_says(people([header, ONE])[1], message)


def test_a_record_that_holds_a_heading_is_not_taken_for_the_header():
    _, messages = people([["Student", "Role", "Max hours"], ["One", "TA", 4], ["Two", "TA", 6]])
    assert_says(messages, "error A1: has no Name column")


def test_rows_below_the_total_are_read_with_a_warning():
    found, messages = people([HEADER, ONE, ["Total", 1, 4], TWO])
    assert found == BOTH
    assert_says(messages, "warning A4: read as part of the table")


def test_a_table_on_its_side_is_refused():
    assert_says(people(list(zip(HEADER, ONE, TWO, strict=True)))[1], "error A1: on its side")


def test_every_fault_is_reported_in_one_pass():
    _, messages = people([HEADER, ["TA One", 5, 4], ["TA Two", "few", "many"], [None, 1, 2]])
    assert_says(
        messages,
        "error B2: Min hours (5) is above Max hours (4)",
        "error B3: not a number",
        "error C3: not a number",
        "error A4: has no Name",
    )


def test_a_required_table_needs_a_row():
    assert_says(people([HEADER])[1], "error A2: no rows below its header")

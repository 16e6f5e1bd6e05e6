import pytest

from tassign_addin.selection import pair_at, person_at
from tassign_core.findings import Cell, TassignError
from tassign_core.sheets.cells import Book

PLAN = [("ID", "Course", "When", "Person"), ("T1", "Algebra", None, "TA 1"), ("T2", "Algebra", None, None)]


def pair(rows, row, column):
    return pair_at(Book.of({"Sheet": rows}), Cell("Sheet", row, column))


@pytest.mark.parametrize(
    ("rows", "row", "column"),
    [
        (PLAN, 1, 2),
        ([("Exam", "Room", "When", "Person"), ("T1", "Hall", None, "TA 1")], 1, 1),
        ([("Person", "Activity", "Class"), ("TA 1", "Teaching", "T1")], 1, 0),
        ([("Name", "T0", "T1"), ("TA 0",), ("TA 1",)], 2, 2),
        ([("Who can teach what",), (), (None, None, "T0", "T1"), (None, "TA 1", "best")], 3, 3),
        ([("ID", "TA 0", "TA 1"), ("T1", "can", "best")], 1, 2),
    ],
    ids=["plan", "duties", "schedule", "grid", "titled grid with no corner", "turned grid"],
)
def test_a_row_or_a_grid_names_the_pair(rows, row, column):
    assert pair(rows, row, column) == ("TA 1", "T1")


@pytest.mark.parametrize(
    ("rows", "row", "column"),
    [(PLAN, 0, 0), (PLAN, 2, 0), (PLAN, 9, 9), ([("Name", "T1"), ("TA 1", 1)], 1, 0), ([], 0, 0)],
)
def test_any_other_cell_is_told_what_to_select(rows, row, column):
    with pytest.raises(TassignError, match="Select a row of the plan"):
        pair(rows, row, column)


@pytest.mark.parametrize(
    ("rows", "row", "column"),
    [
        (PLAN, 1, 0),
        ([("Name", "Max hours"), ("TA 1", 4)], 1, 1),
        ([("ID", "TA 0", "TA 1"), ("T1", "can", "best")], 0, 2),
    ],
    ids=["plan", "list of people", "heading of a grid"],
)
def test_a_row_or_a_name_gives_the_person(rows, row, column):
    assert person_at(Book.of({"Sheet": rows}), Cell("Sheet", row, column)) == "TA 1"

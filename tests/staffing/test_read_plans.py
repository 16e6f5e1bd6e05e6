"""The plan in the sheets: written by Solve, edited by hand, or left behind by a change to the input."""

from tassign_core.findings import Cell
from tests.staffing.workbooks import Workbook


def test_a_hand_made_plan_is_read_with_its_cells():
    plan = Workbook(Assignments="Person|ID|Keep\n ann |t1\nBob|T3|yes\n|T2").plan
    assert plan.pairs == ((0, 0), (1, 2))
    assert plan.cells[1, 2] == Cell("Assignments", 2, 0)
    assert plan.kept == {(1, 2)}


def test_two_names_in_one_cell_are_two_people_unless_that_is_somebodys_name():
    assert Workbook(Assignments="ID|Person\nT1|Ann & Bob").plan.pairs == ((0, 0), (1, 0))
    book = Workbook("load", people="Name\nAnn\nBob\nAnn, Bob", Assignments="ID|Person\nT1|Ann, Bob")
    assert book.plan.pairs == ((2, 0),)


def test_a_sheet_with_other_columns_or_no_names_is_no_plan():
    assert Workbook().plan is None
    assert Workbook(Assignments="Homework|Due\nEssay|Friday").plan is None
    assert Workbook(Assignments="ID|Person\nT1\nT2").plan is None


def test_removed_people_and_work_warn_and_are_remembered():
    book = Workbook(Assignments="ID|Person|Keep\nT1|Zoe|yes\nT9|Ann\nT2|Bob")
    assert (book.plan.pairs, book.plan.strays) == (((1, 1),), (("Zoe", "T1"), ("Ann", "T9")))
    assert set(book.warnings) == {"Assignments!B2", "Assignments!A3"}
    assert not book.errors and not book.department.musts


def test_keep_pins_its_row():
    book = Workbook(Assignments="ID|Person|Keep\nT1|Ann|no\nT2|Bob|yes")
    assert book.department.musts == ((1, 1, Cell("Assignments", 2, 2)),)


def test_of_the_old_plans_faults_only_an_unclear_keep_stops_a_new_solve():
    book = Workbook(Assignments="ID|Person|Keep\n|Ann\nT2|#REF!\nT3|Bob|perhaps")
    assert list(book.errors) == ["Assignments!C4"]

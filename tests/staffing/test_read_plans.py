"""The plan in the sheets: written by Solve, edited by hand, or left behind by a change to the input."""

import pytest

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


@pytest.mark.parametrize(
    ("table", "column"), [("ID|Given to whom\nT1|Ann", "Person"), ("Course|Person\nART|Ann", "ID")]
)
def test_a_plan_that_lacks_a_column_says_why_it_is_not_read(table, column):
    book = Workbook(Assignments=table)
    assert book.plan is None
    assert f"no {column} column" in book.warnings["Assignments!A1"]


MON, TUE, WED, THU = (f"{day} 09:00-10:00" for day in ("Mon", "Tue", "Wed", "Thu"))


def renumbered(then, now):
    """Ann, Bob and Cy had the times `then`, in sections with no typed ID. Bob's row is marked Keep."""
    rows = zip(("ART-01", "ART-02", "ART-03"), then, ("Ann", "Bob", "Cy"), ("no", "yes", "no"), strict=True)
    return Workbook(
        "load",
        people="Name\nAnn\nBob\nCy",
        work=[("Course", "Hours", "When"), *(("ART", 1, when) for when in now)],
        Assignments=[("ID", "When", "Person", "Keep"), *rows],
    )


@pytest.mark.parametrize(
    ("then", "now", "pairs"),
    [
        ((MON, TUE, WED), (THU, MON, TUE, WED), {0: 1, 1: 2, 2: 3}),
        ((MON, TUE, WED), (TUE, WED), {1: 0, 2: 1}),
        ((MON, TUE, WED), (WED, TUE, MON), {0: 2, 1: 1, 2: 0}),
        ((MON, TUE, TUE), (TUE, TUE), {1: 0, 2: 1}),
    ],
)
def test_a_plan_follows_its_times_when_running_numbers_shift(then, now, pairs):
    book = renumbered(then, now)
    assert dict(book.plan.pairs) == pairs
    assert [must[:2] for must in book.department.musts] == [(1, pairs[1])]
    assert any("have shifted" in str(found.problem) for found in book.source.findings)


def test_a_removed_section_is_not_mistaken_for_the_one_that_took_its_number():
    assert renumbered((MON, TUE, WED), (TUE, WED)).plan.strays == (("Ann", "the former ART-01"),)


@pytest.mark.parametrize("now", [(MON, TUE, WED), (THU, TUE, WED), (TUE, TUE, WED), (MON, TUE, WED, MON)])
def test_a_new_time_or_a_row_at_the_end_shifts_nothing(now):
    book = renumbered((MON, TUE, WED), now)
    assert book.plan.pairs == ((0, 0), (1, 1), (2, 2))
    assert not any("shifted" in warning for warning in book.warnings.values())

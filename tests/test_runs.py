"""What is claimed for a plan, whatever the search says of it."""

import pytest

from tassign_core import runs
from tassign_core.findings import TassignError
from tassign_core.job import Outcome
from tassign_core.sheets.cells import Book
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.job import JOB
from tassign_core.staffing.problem import Plan

SHEETS = {
    "TAs": [["Name", "Max hours"], ["TA 1", 2], ["TA 2", 2]],
    "Tutorials": [["ID", "Course", "Hours"], ["T1", "ART", 2], ["T2", "BIO", 2]],
    "Suitability": [["Name", "T1", "T2"], ["TA 1", "best", "can"], ["TA 2", "can", "best"]],
}


def book(**more):
    return Book.of({**SHEETS, **more})


def test_a_plan_that_fails_the_audit_is_never_written(monkeypatch):
    monkeypatch.setattr(JOB, "solve", lambda *_: Outcome(Status.OPTIMAL, Plan(((0, 0), (0, 1))), 1.0))
    report = runs.solve(book())
    assert (report.status, report.objective) == (Status.UNKNOWN, None)
    assert [sheet.name for sheet in report.sheets] == ["Summary", "Errors"]


def test_a_plan_short_of_its_bound_is_not_optimal(monkeypatch):
    monkeypatch.setattr(JOB, "solve", lambda *_: Outcome(Status.OPTIMAL, Plan(((0, 1), (1, 0))), 2.0))
    report = runs.solve(book())
    assert (report.status, report.objective, report.bound) == (Status.FEASIBLE, 0, 2)


def test_a_search_stopped_at_once_proves_nothing():
    budget = Budget()
    budget.stop()
    report = runs.solve(book(), budget=budget)
    assert report.status is Status.UNKNOWN
    assert report.keeps_plan


def test_check_without_a_plan_says_that_only_the_input_was_checked():
    report = runs.check(book())
    assert (report.status, report.objective, report.bound) == (Status.FEASIBLE, None, None)
    assert "only the input" in report.message


def test_check_scores_a_plan_made_by_hand():
    report = runs.check(book(Assignments=[["ID", "Person"], ["T1", "TA 2"], ["T2", "TA 1"]]))
    assert (report.status, report.objective, report.bound) == (Status.FEASIBLE, 0, None)


def test_keep_holds_on_to_a_plan_that_is_not_the_best():
    report = runs.solve(book(Assignments=[["ID", "Person"], ["T1", "TA 2"], ["T2", "TA 9"]]), keep=True)
    assert (report.status, report.objective) == (Status.OPTIMAL, 0)


def test_a_solver_that_is_not_installed_is_named_by_its_cell():
    report = runs.solve(book(Settings=[["Setting", "Value"], ["Solver", "abacus"]]))
    assert (report.status, [str(found.cell) for found in report.findings]) == (Status.INVALID, ["Settings!B2"])


def test_a_broken_plan_is_not_published():
    with pytest.raises(TassignError, match="not exported"):
        runs.agendas(book(Assignments=[["ID", "Person"], ["T1", "TA 1"], ["T2", "TA 1"]]))


@pytest.mark.parametrize(("second", "broken"), [("TA 1", True), ("TA 2", False)])
def test_why_says_when_the_plan_it_compares_with_is_broken(second, broken):
    answer = runs.why(book(Assignments=[["ID", "Person"], ["T1", "TA 1"], ["T2", second]]), "TA 1", "T1")
    assert ("itself breaks 1 rule" in answer[-1]) == broken

"""Check and Solve at the very edge of a limit, the plan already in the sheets, and the model as a file."""

import random

import pytest
from pytest import approx

from tassign_core import runs
from tassign_core.balance.input.example import example
from tassign_core.balance.job import JOB
from tassign_core.sheets import limits
from tassign_core.sheets.cells import Book
from tassign_core.solving.budget import Budget
from tests.balance.tiny import department, sheets_of, solvable
from tests.reruns import book_with, records, rows_of, said
from tests.solving.stock import stock_objective

HOURS = [0.333333, 0.6666667, 1 / 3, 50 / 60, 0.8333333, 0.83, 0.1234567, 1.3333, 2]


@pytest.mark.parametrize("seed", range(60))
def test_check_and_solve_agree_at_max_hours(seed):
    """Max per person leaves one plan only, in which everyone has the same units."""
    rng = random.Random(seed)
    people, each = rng.randint(1, 4), [(rng.choice(HOURS), rng.randint(1, 6)) for _ in range(2)]
    limit = sum(hours * units for hours, units in each)
    limit = rng.choice([round(limit, rng.randint(2, 6)), limit - rng.choice([0, 6e-7, 1.4e-6, 3e-6, 1e-4])])
    tasks = [(f"T{t}", hours, units * people, units) for t, (hours, units) in enumerate(each)]
    sheets = sheets_of([(f"P{p}", p, limit) for p in range(people)], tasks)
    plan = [["Name", "T0", "T1"], *([f"P{p}", *(units for _, units in each)] for p in range(people))]
    accepted = runs.check(Book.of({**sheets, "Workloads": plan})).status == "feasible"
    assert runs.solve(Book.of(sheets)).status == ("optimal" if accepted else "infeasible")


def test_three_typed_thirds_fit_a_whole_number_of_hours():
    report = runs.solve(Book.of(sheets_of([("A", 0, 2)], [("Marking", 0.6666667, 3, None)])))
    assert (report.status, report.objective) == ("optimal", 0)


def test_a_task_that_is_only_named_like_a_total_is_handed_out():
    tasks = [("Marking", 1, 2, None), ("Total (exam)", 3, 4, None)]
    report = runs.solve(Book.of(sheets_of([("A", 0, None), ("B", 0, None)], tasks)))
    assert [row["New hours"] for row in records(report, "Workloads")] == [7, 7]


@pytest.mark.parametrize("seed", range(25))
def test_the_order_of_rows_changes_nothing(seed):
    sheets, rng = department(seed), random.Random(seed)
    shuffled = {name: [rows[0], *rng.sample(rows[1:], len(rows) - 1)] for name, rows in sheets.items()}
    first, second = runs.solve(Book.of(sheets)), runs.solve(Book.of(shuffled))
    assert (second.status, second.objective) == (first.status, approx(first.objective, abs=1e-6))


def test_with_no_time_a_better_plan_in_the_sheets_stays():
    # Longest first gives 3 + 2 + 2 against 3 + 2; the plan in the sheets is 6 and 6.
    sheets = sheets_of([("A", 0, None), ("B", 0, None)], [("Long", 3, 2, None), ("Short", 2, 3, None)])
    plan = [["Name", "Long", "Short"], ["A", 0, 3], ["B", 2, 0]]
    assert runs.solve(Book.of(sheets), budget=Budget(0)).objective == 2
    kept = runs.solve(Book.of({**sheets, "Workloads": plan}), budget=Budget(0))
    assert (kept.objective, records(kept, "Changes")) == (0, [])


def test_changes_lists_a_hand_edit_that_was_undone():
    sheets = sheets_of([("A", 0, None), ("B", 0, None)], [("Marking", 1, 4, None)])
    first = runs.solve(Book.of(sheets))
    rows = rows_of(first, "Workloads")
    rows[1][1], rows[2][1] = 3, 1
    second = runs.solve(book_with(sheets, first, Workloads=rows))
    assert [(row["Person"], row["Before"], row["After"]) for row in records(second, "Changes")] == [
        ("A", 3, 2),
        ("B", 1, 2),
    ]


def test_the_nearest_plan_shares_overtime_evenly_whatever_is_carried_over():
    report = runs.solve(Book.of(sheets_of([("A", 0, 8), ("B", 40, 8), ("C", 0, 8)], [("Marking", 4, 12, None)])))
    assert [row["New hours"] for row in records(report, "Nearest plan")] == [16, 16, 16]


def test_too_many_pairs_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_PAIRS", 5)
    ((cell, words),) = said(runs.check(Book.of(department(1))), "error")
    assert cell.startswith("Tasks!A") and "more than 5 pairs" in words


@pytest.mark.parametrize("sheets", [example(), *filter(solvable, map(department, range(12)))])
def test_a_stock_solver_gets_the_same_sse_from_the_written_model(sheets, tmp_path):
    source = runs.open_source(Book.of({"Settings": [["Setting", "Value"]], **sheets}))
    model = JOB.model(JOB.read(source))
    if any(round(task[1], 2) != task[1] for task in sheets["Tasks"][1:]):
        assert "sum of squares" in model
    else:
        model.write(tmp_path / "model.lp")
        assert stock_objective(tmp_path / "model.lp") == approx(runs.solve(source.book).objective, abs=1e-4)


@pytest.mark.parametrize("seed", range(20))
def test_millions_of_hours_carried_over_change_nothing(seed):
    sheets = department(seed)
    sheets["Settings"] = [row for row in sheets["Settings"] if row[0] != "Target"]
    first = runs.solve(Book.of(sheets))
    for row in sheets["People"][1:]:
        row[1] += 3_000_000
    second = runs.solve(Book.of(sheets))
    assert (second.status, second.objective) == (first.status, approx(first.objective, abs=1e-5))


@pytest.mark.parametrize("seed", range(20))
def test_a_target_that_puts_the_sse_in_the_trillions_gives_as_fair_a_plan(seed):
    sheets = department(seed)
    near, far = ({**sheets, "Settings": [*sheets["Settings"][:2], ["Target", target]]} for target in (5, 2_000_000))
    first, second = runs.solve(Book.of(near)), runs.solve(Book.of(far))
    assert second.status == first.status
    if first.status.has_plan:
        assert runs.check(book_with(near, second)).objective == approx(first.objective, abs=1e-5)

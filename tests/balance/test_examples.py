"""The paper's tables, the shared cases, and small departments whose answers can be worked out by hand."""

import random

import pytest
from pytest import approx

from tassign_core import runs
from tassign_core.balance.input.example import example
from tassign_core.files.read import read_book
from tassign_core.importing.draft import applied
from tassign_core.importing.run import plan_import
from tassign_core.sheets.cells import Book
from tests.balance.tiny import sheets_of
from tests.reruns import book_with, records, rows_of, said
from tests.support import shared

PEOPLE = [("TA 1", 0), ("TA 2", 2), ("TA 3", 4, 4)]
TASKS = [("Marking", 2, 3, 2), ("Lab", 3, 1)]


def solved(people=PEOPLE, tasks=TASKS, **settings):
    return runs.solve(Book.of(sheets_of(people, tasks, **settings)))


def methods(report):
    return {row["Method"]: row["SSE"] for row in records(report, "Methods")}


def test_the_papers_table_3():
    report = runs.solve(Book.of(example()))
    assert (report.status, report.objective, report.findings) == ("optimal", 367.24, [])
    assert methods(report) == {
        "exact": 367.24,
        "continuous": 365.24,
        "solve and round": 371.24,  # the paper's 377.24 holds half units
        "linearised": 435.24,
        "sort and distribute": 367.24,
    }


@pytest.mark.parametrize(
    ("method", "errors"),
    [
        ("before", [-11.4, -6.4, -1.4, 0.6, -6.4, 6.6, -4.4, -7.4, 15.6, -1.4, -5.4, 2.6, -7.4, -14.4]),
        ("continuous", [-2.9, -2.9, -1.4, 0.6, -2.9, 6.6, -2.9, -2.9, 15.6, -1.4, -2.9, 2.6, -2.9, -2.9]),
        ("linearised", [0.6, -6.4, -1.4, 0.6, -6.4, 6.6, -4.4, 0.6, 15.6, -1.4, -5.4, 2.6, 0.6, -2.4]),
        ("sort and distribute", [-3.4, -2.4, -1.4, 0.6, -2.4, 6.6, -2.4, -3.4, 15.6, -1.4, -3.4, 2.6, -3.4, -2.4]),
    ],
)
def test_the_papers_tables_2_4_6_and_7(method, errors):
    block = [row["Error"] for row in records(runs.solve(Book.of(example())), "Error terms") if row["Method"] == method]
    assert block == approx([*errors, sum(errors)])


@pytest.mark.parametrize(("case", "least"), [("balance-30", 29.5), ("balance-200", 43.155)])
def test_the_shared_cases(case, least):
    report = runs.solve(read_book(shared(f"cases/{case}.xlsx")), time_limit=600)
    assert (report.status, report.objective) == ("optimal", approx(least))


def test_a_large_department_with_fractional_hours_is_proved():
    rng = random.Random(0)
    people = [(f"TA {n}", rng.randint(250, 550) / 10) for n in range(80)]
    tasks = [(f"Task {n}", rng.randint(4, 32) / 4, rng.randint(30, 70), 2) for n in range(9)]
    report = solved(people, tasks, **{"Time limit": 600})
    assert (
        report.status == "optimal" and methods(report)["continuous"] < report.objective < methods(report)["linearised"]
    )


def test_another_method_is_written_when_asked_for_and_not_called_optimal():
    sheets = example() | {"Settings": [("Setting", "Value"), ("Target", 39.4), ("Method", "linearised")]}
    report = runs.solve(Book.of(sheets))
    assert (report.status, report.objective, report.bound) == ("feasible", 435.24, 367.24)


def test_a_method_with_no_legal_plan_says_so():
    # Sorting gives each a short unit first, and then neither has room for the long one.
    report = solved([("TA 1", 0, 4), ("TA 2", 0, 4)], [("Short", 2, 2), ("Long", 4, 1)], Method="sort and distribute")
    row = records(report, "Methods")[-1]
    assert (row["Method"], row["SSE"]) == ("sort and distribute", None) and row["Notes"].startswith("No legal plan")
    assert (report.status, report.objective, said(report, "warning")[0][0]) == ("optimal", 0, "Settings!B3")


@pytest.mark.parametrize(
    ("people", "tasks", "cell", "words"),
    [
        (
            PEOPLE[:2],
            [("Marking", 2, 5, 2)],
            "Tasks!C2",
            "Max per person of 2 (Tasks!D2), the 2 people can take only 4",
        ),
        (
            [("TA 1", 0, 5), ("TA 2", 0, 5)],
            [("Lab", 3, 3)],
            "Tasks!C2",
            "their Max hours, the 2 people can take only 2",
        ),
        ([("TA 1", 0, 4), ("TA 2", 0, 4)], TASKS, "People!C2", "come to 9 hours, but everyone's Max hours add up to 8"),
    ],
)
def test_a_shortfall_is_given_in_numbers(people, tasks, cell, words):
    report = solved(people, tasks)
    [(where, text)] = said(report, "conflict")
    assert (report.status, where) == ("infeasible", cell) and words in text and "1 too few" in text
    assert records(report, "Nearest plan") and said(report, "broken rule")


def test_every_bad_cell_is_named_in_one_run():
    report = solved([("TA 1", "lots"), ("ta 1", 0)], [("Marking", 2, -1), ("Lab", -3, 1.5), ("Error", 1, 1)])
    cells = {cell for cell, _ in said(report, "error")}
    assert cells == {"People!B2", "People!A3", "Tasks!C2", "Tasks!B3", "Tasks!C3", "Tasks!A4"}


def test_no_work_at_all_is_a_plan():
    assert solved(tasks=[("Marking", 2, 0), ("Nothing", 0, 2)]).objective == 8


@pytest.mark.parametrize(
    ("marking", "cell", "words"),
    [
        ((2, 2, 0), "Tasks!C2", "has a Count of 3, but the plan hands out 4"),
        ((3, 0, 0), "Workloads!B2", "its Max per person is 2"),
        ((1.5, 1.5, 0), "Workloads!B2", "a unit cannot be split"),
        ((1, 1, 1), "People!C4", "has 5 new hours, but their Max hours is 4"),
    ],
)
def test_check_names_each_broken_rule_of_a_hand_made_plan(marking, cell, words):
    plan = [["Name", "Marking", "Lab"], *zip(("TA 1", "TA 2", "TA 3"), marking, (None, None, 1), strict=True)]
    report = runs.check(Book.of(sheets_of(PEOPLE, TASKS) | {"Workloads": plan}))
    assert report.status == "infeasible"
    assert any(where == cell and words in text for where, text in said(report, "broken rule"))


def test_check_says_when_an_edit_has_left_the_totals_behind():
    sheets, first = sheets_of(PEOPLE, TASKS), solved()
    assert "Workloads" not in dict(runs.check(book_with(sheets, first)).lines)
    rows = rows_of(first, "Workloads")
    rows[1][1:3], rows[3][1:3], rows[2][1:3] = (1, 0), (0, 0), (2, 1)
    report = runs.check(book_with(sheets, first, Workloads=rows))
    assert (report.status, report.objective) == ("feasible", 3**2 + 4**2 + 1**2)
    assert "out of date" in dict(report.lines)["Workloads"]


def test_changes_lists_what_went_with_a_removed_person_and_a_removed_task():
    people = [("TA 1", 0), ("TA 2", 0)]
    first = solved(people, [("Marking", 2, 2, 1), ("Lab", 3, 2, 1)])
    second = runs.solve(book_with(sheets_of([people[0], ("TA 3", 0)], [("Marking", 2, 2, 1)]), first), keep=True)
    assert {tuple(row[:3]) for row in rows_of(second, "Changes")[1:]} == {
        ("TA 1", "loses", "Lab"),
        ("TA 2", "loses", "Lab"),
        ("TA 2", "loses", "Marking"),
        ("TA 3", "gains", "Marking"),
    }


def test_each_person_is_told_their_units():
    sheets = sheets_of([("TA 1", 0), ("TA 2", 9)], [("Marking", 1.5, 2)])
    _, agendas = runs.agendas(book_with(sheets, runs.solve(Book.of(sheets))))
    assert [[(duty.title, duty.hours) for duty in agenda.duties] for agenda in agendas] == [
        [("Marking: 2 units", 3)],
        [],
    ]


def test_this_terms_totals_become_next_terms_carried_over():
    first = solved()
    following = Book.of(sheets_of([(name,) for name, *_ in PEOPLE], TASKS))
    imported = plan_import(following, book_with(sheets_of(PEOPLE, TASKS), first), "people")
    second = runs.solve(applied(following, imported.edits))
    totals = [row["Total"] for row in records(first, "Workloads")]
    assert [row["Carried over"] for row in records(second, "Workloads")] == totals and sum(totals) == 15

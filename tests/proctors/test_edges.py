"""Answers that must not depend on rounding, on the order of rows, on spelling, on the solver or on the time allowed."""

import random

import highspy
import pulp
import pytest

from tassign_core import runs
from tassign_core.files.read import read_book
from tassign_core.proctors.input.example import example
from tassign_core.sheets.cells import Book
from tassign_core.solving.budget import Budget
from tassign_core.times.when import clock
from tests.proctors import ruled
from tests.proctors.tiny import sheets_of
from tests.reruns import book_with, records, rows_of, said
from tests.support import shared


def one_person_for(times, **settings):
    """A period with one room and one person, and the only plan that it can have."""
    sheets = sheets_of([("Hall", 30)], [(f"E{n}", 9, when) for n, when in enumerate(times)], [("TA 1",)], **settings)
    names = [row[0] for row in sheets["Exams"][1:]]
    return sheets, {
        "Seating": [["Exam", "Room", "Students", "Proctors"], *([name, "Hall", 9, 1] for name in names)],
        "Duties": [["Exam", "Room", "Person"], *([name, "Hall", "TA 1"] for name in names)],
    }


def is_allowed(sheets, plan):
    checked, solved = runs.check(Book.of(sheets | plan)).status, runs.solve(Book.of(sheets)).status
    assert (checked, solved) in (("feasible", "optimal"), ("infeasible", "infeasible")), sheets
    return checked == "feasible"


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("limit", ["Max hours a day", "Max hours in a row", "Min break", "Max", "Min", "Max a week"])
def test_check_and_solve_agree_at_the_edge_of_each_limit(limit, seed):
    rng = random.Random(seed)
    minutes, gap, count = rng.choice([20, 40, 50, 100]), rng.choice([5, 10, 15]), rng.choice([2, 4, 5])
    starts = range(8 * 60, 24 * 60, minutes + gap)[:count]
    sheets, plan = one_person_for([f"Mon {clock(start)}-{clock(start + minutes)}" for start in starts])
    hours, tighter = minutes * count / 60, 1 if limit.startswith("Min") else -1

    def allows(value):
        if limit in ("Max", "Min", "Max a week"):
            return is_allowed(sheets | {"Limits": [["Per", limit[:3]], [limit[6:] or None, value]]}, plan)
        return is_allowed(sheets | {"Settings": [*sheets["Settings"], [limit, value]]}, plan)

    if limit == "Min break":
        assert allows(gap) and not allows(gap + 1)
    else:
        assert allows(hours) and allows(round(hours, 6)) and allows(round(hours, 7))
        assert not allows(round(hours + tighter * 1e-4, 5))
        allows(hours + tighter * rng.uniform(1e-6, 1e-5))  # either verdict will do, if both give it


RESPELT = {
    "Mon 09:00-11:00": ["Monday 9am-11am", "M 0900-1100"],
    "Mon 10:00-11:30": ["mon 10-11:30", "Mon 10:00 AM - 11:30 AM"],
    "Mon 11:00-12:00": ["Mon 11am-12pm", "Mon 11.00-12.00"],
    "Mon 12:15-15:15": ["Mon 12:15pm-3:15pm", "Monday 12:15 to 15:15"],
    "Tue 09:00-11:00": ["Tues 9-11", "Tuesday 09:00-11:00"],
}


def test_reordering_rows_and_respelling_times_changes_nothing():
    def verdict(sheets):
        report = runs.solve(Book.of(sheets))
        figures = [value for item, value in report.lines if item.startswith(("Rooms used", "Unevenness"))]
        return report.status, report.objective, report.shortfall, figures

    statuses = set()
    for seed in range(10):
        rng = random.Random(seed)
        sheets = ruled.period(seed, rng.sample(ruled.RULES, 3))
        other = {
            name: [header, *([rng.choice(RESPELT.get(c, [c])) for c in row] for row in rng.sample(rows, len(rows)))]
            for name, (header, *rows) in sheets.items()
        }
        expected = verdict(sheets)
        assert verdict(other) == expected, other
        statuses.add(expected[0])
    assert statuses == {"optimal", "infeasible"}


@pytest.mark.parametrize(
    ("times", "settings", "allowed"),
    [
        (["Fri 22:00-02:00", "Sat 01:00-03:00"], {}, False),
        (["Fri 22:00-02:00", "Sat 02:00-03:00"], {}, True),
        (["2027-01-15 22:00-02:00", "2027-01-16 02:10-03:00"], {"Min_break": 15}, False),
        (["2027-01-11 09:00-12:00", "2027-01-18 09:00-12:00"], {"Max_hours_a_day": 3}, True),
        (["2027-01-11 09:00-12:00", "Mon 13:00-14:00"], {"Max_hours_a_day": 3}, False),
        (["2027-07-05 09:00-11:00", "Mon 09:00-11:00"], {}, False),
        (["2027-07-05 09:00-11:00", "Mon 09:00-11:00"], {"Term_start": "2027-01-11", "Term_end": "2027-04-30"}, True),
    ],
)
def test_clashes_and_days_follow_the_calendar(times, settings, allowed):
    assert is_allowed(*one_person_for(times, **settings)) == allowed


@pytest.mark.parametrize(("terms", "allowed"), [(("Fall 2027", "autumn 27"), False), (("Fall 1", "Fall 2"), True)])
def test_so_do_terms(terms, allowed):
    sheets, plan = one_person_for(["Mon 09:00-11:00"] * 2)
    for row, term in zip(sheets["Exams"], ("Term", *terms), strict=True):
        row[3:] = [term]
    assert is_allowed(sheets, plan) == allowed


def test_the_reported_exam_capacity_splits_the_students():
    report = runs.solve(read_book(shared("faults/reported/exam-capacity.xlsx")))
    seating = records(report, "Seating")
    assert (report.status, len(seating), sum(row["Students"] for row in seating)) == ("optimal", 2, 70)
    assert seating[0]["Students"] <= seating[0]["Capacity"] == 37


def test_too_many_people_times_exams_are_refused():
    exams, people = [(f"E{n}", 9) for n in range(7100)], [(f"TA {n}",) for n in range(7100)]
    [(cell, text)] = said(runs.solve(Book.of(sheets_of([("Hall", 30)], exams, people))), "error")
    assert cell == "Exams!A7044" and "50,000,000 pairs" in text


def fortnight(people, **settings):
    """Twelve exams of two hours, each on its own day, for one proctor each."""
    exams = [(f"E{day}", 9, f"2027-01-{day} 09:00-11:00") for day in range(11, 23)]
    return sheets_of([("Hall", 30)], exams, people, **settings)


@pytest.mark.parametrize("rule", ["Max duties", "Limits"])
def test_the_nearest_plan_spreads_its_bends_evenly(rule):
    sheets = fortnight([(f"TA {n}", None, 5 * n, 2 if rule == "Max duties" else None) for n in range(3)])
    report = runs.solve(Book.of(sheets | ({"Limits": [["Count", "Max"], ["hours", 4]]} if rule == "Limits" else {})))
    people = [row["People"] for row in records(report, "Nearest plan")]
    assert (report.status, [people.count(f"TA {n}") for n in range(3)]) == ("infeasible", [4, 4, 4])


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize("seconds", [0, 30])
def test_a_best_plan_in_the_sheets_is_not_replaced(seconds, keep):
    sheets = fortnight([(f"TA {n}",) for n in range(3)])
    first = runs.solve(Book.of(sheets))
    duties = rows_of(first, "Duties")
    for n, row in enumerate(duties[1:]):
        row[3] = f"TA {n // 4}"
    second = runs.solve(book_with(sheets, first, Duties=duties), budget=Budget(seconds), keep=keep)
    assert second.status.has_plan and rows_of(second, "Duties") == duties


def test_a_worse_one_is():
    sheets = fortnight([(f"TA {n}",) for n in range(3)])
    first = runs.solve(Book.of(sheets))
    duties = [[*row[:3], "TA 0" if n else row[3]] for n, row in enumerate(rows_of(first, "Duties"))]
    second = runs.solve(book_with(sheets, first, Duties=duties))
    assert [row["Duties"] for row in records(second, "Workloads")] == [4, 4, 4]


def test_another_solver_is_used_or_said_not_to_be():
    if not {"PULP_CBC_CMD", "COIN_CMD"} & set(pulp.listSolvers(onlyAvailable=True)):
        pytest.skip("needs CBC, which comes with PuLP 3 and not with PuLP 4")
    named = fortnight([("TA 1",), ("TA 2",)], Solver="CBC")
    for sheets, objective in ((named | example() | {"Proctors": [["Name"]]}, 21), (named, 12)):
        budget = Budget()
        report = runs.solve(Book.of(sheets), budget=budget)
        assert (report.status, report.objective, report.findings) == ("optimal", objective, [])
        assert budget.other_solver_ran.is_set()
    seated = {"Settings": named["Settings"], "Exams": [["Exam", "Rooms", "Proctors needed"], ["Algebra", "Hall", 2]]}
    [(cell, text)] = said(runs.solve(Book.of(seated)), "warning")
    assert cell == "Settings!B3" and "was not used" in text


def test_the_written_model_has_the_same_optimum(tmp_path):
    rules = [rule for rule in ruled.RULES if rule not in ("Short of staff", "Proctors needed")]
    periods = [example(), *(ruled.period(seed, random.Random(seed).sample(rules, 2)) for seed in range(8))]
    for sheets in periods:
        runs.write_model(Book.of(sheets), tmp_path / "exams.lp")
        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(tmp_path / "exams.lp"))
        highs.run()
        is_solved = highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
        assert (round(highs.getObjectiveValue()) if is_solved else None) == runs.solve(Book.of(sheets)).objective


def test_no_model_is_written_where_none_states_the_problem(tmp_path):
    overfull = [["Exam", "Students", "Rooms", "Proctors needed"], ["Algebra", 31, "Hall", 2]]
    for sheets in (fortnight([("TA 1",)], Short_of_staff="leave places open"), fortnight([]) | {"Exams": overfull}):
        assert "was not written" in runs.write_model(Book.of(sheets), tmp_path / "exams.lp")
    assert not list(tmp_path.iterdir())

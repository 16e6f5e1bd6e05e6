"""Check and Solve at the very edge of each limit, input that says the same in other ways, and other solvers."""

import random
import re

import pulp
import pytest
from pytest import approx

from tassign_core import runs
from tassign_core.sheets import limits
from tassign_core.solving.budget import Budget
from tassign_core.timetable.explain.causes import simple_causes
from tassign_core.timetable.job import JOB
from tassign_core.timetable.solve.goal import Goal, TimetableBoard
from tassign_core.timetable.solve.search import parallel
from tassign_core.timetable.solve.search.generation import Generation
from tests.reruns import records, said
from tests.solving.stock import stock_objective
from tests.timetable.departments import CLASSES, PEOPLE, SCHEDULE, book, department_of, pair, table, tiny

TEACHING = ["Mon 09:00-09:50", "Mon 10:00-10:50", "Tue 09:00-09:50"]
LAB, OFFICE = "Mon 11:10-11:30", "Tue 10:10-11:00"
FIGURES = {  # each limit, and what the only plan of `one_plan` has of it
    ("Settings", "Min office hours"): 50 / 60,
    ("Settings", "Min lab hours"): 1 / 3,
    ("Settings", "Max lab hours"): 1 / 3,
    ("Settings", "Travel minutes"): 20,
    ("Settings", "Min weekly hours"): None,
    ("Settings", "Max weekly hours"): None,
    ("Days", "Min hours"): 2,
    ("Days", "Max hours"): 2,
    ("Days", "Min teaching hours"): 100 / 60,
    ("Days", "Max teaching hours"): 100 / 60,
    ("Office limits", "Min hours"): 50 / 60,
    ("Office limits", "Max hours"): 50 / 60,
}


def one_plan(total_hours, sheet, name, limit):
    """One assistant must take every slot: three sections at South, and at North one more with its help hours."""
    sheets = pair(
        Assistants=[PEOPLE, ["TA 1"]],
        Classes=[CLASSES, ["A", None, "South", 0, 0, total_hours], ["B", None, "North", 70 / 60, None, 0]],
        Slots=[["Group", "When"], *(["A", when] for when in TEACHING), ["B", "Wed 09:00-10:00"]],
        Demand=[["Class", "Group", "Sections"], ["A", "A", 3], ["B", "B", 1]],
        Help_slots=[["When", "Lab min", "Lab max"], [LAB, 1, 1], [OFFICE]],
        Settings={"Max weekly hours": None, **({name: limit} if sheet == "Settings" else {})},
    )
    if sheet != "Settings":
        sheets[sheet] = [["Day", name], ["Mon", limit]] if sheet == "Days" else [["Days", name], ["Tue", limit]]
    return sheets


THE_PLAN = [
    SCHEDULE,
    *(["TA 1", "Teaching", "A", "A", when, "South"] for when in TEACHING),
    ["TA 1", "Teaching", "B", "B", "Wed 09:00-10:00", "North"],
    ["TA 1", "Lab", None, None, LAB, "North"],
    ["TA 1", "Office", None, None, OFFICE, "North"],
]


def column_generation_finds_a_plan(department):
    board = TimetableBoard(department, Goal(), Budget())
    generation = Generation(board)
    generation.attempt(board.budget)
    return board.plan is not None


@pytest.mark.parametrize(("sheet", "name"), FIGURES)
def test_check_and_solve_agree_at_the_edge_of_each_limit(sheet, name):
    rng, verdicts = random.Random(sheet + name), set()
    tighter = -1 if name.startswith("Max") else 1
    for nudge in (0, 6e-7, 1.4e-6, 3e-6, 1e-3, None, None):
        total = rng.choice([0.333333, 0.6666667, 50 / 60, 0.83, 0.1234567, 1000.3333333])
        figure = FIGURES[sheet, name] or 3 * total
        limit = round(figure, rng.randint(2, 7)) if nudge is None else figure + tighter * nudge
        sheets = one_plan(total, sheet, name, limit)
        accepted = runs.check(book({**sheets, "Schedule": THE_PLAN})).status == "feasible"
        department = department_of(sheets)
        if accepted:
            assert runs.solve(book(sheets)).status == "optimal"
            assert column_generation_finds_a_plan(department)
        else:
            assert (
                simple_causes(department) or parallel.best_plan(department, Goal(), Budget(60)).status == "infeasible"
            )
        verdicts.add(accepted)
    assert verdicts == {True, False}


@pytest.mark.parametrize(("sheet", "name"), FIGURES)
def test_the_limit_that_check_advises_allows_the_plan(sheet, name):
    figure = FIGURES[sheet, name] or 1 / 3
    sheets = one_plan(1 / 9, sheet, name, figure / 2 if name.startswith("Max") else figure * 2)
    advice = said(runs.check(book({**sheets, "Schedule": THE_PLAN})), "broken rule")[0][1]
    mended = one_plan(1 / 9, sheet, name, float(re.search(r" to ([\d.]+), or change", advice)[1]))
    assert runs.check(book({**mended, "Schedule": THE_PLAN})).status == "feasible"


def respelt(text):
    """'Mon Wed 13:00-14:00' as 'Wednesday, Monday 1:00pm - 2:00pm'."""
    if not isinstance(text, str) or not (found := re.fullmatch(r"(.+) (\d\d):(\d\d)-(\d\d):(\d\d)", text)):
        return text
    names = {"Mon": "Monday", "Wed": "Wednesday", "Sat": "Saturday", "Sun": "Sunday"}
    clocks = [(int(found[at]), found[at + 1]) for at in (2, 4)]
    times = " - ".join(f"{(hour - 1) % 12 + 1}:{minute}{'pm' if hour >= 12 else 'am'}" for hour, minute in clocks)
    return f"{', '.join(names[day] for day in reversed(found[1].split()))} {times}"


@pytest.mark.parametrize("seed", range(12))
def test_the_order_of_rows_and_the_spelling_of_times_change_nothing(seed):
    sheets, rng = tiny(seed), random.Random(seed)
    other = {"Settings": sheets["Settings"]}
    for name, (header, *rows) in ((name, rows) for name, rows in sheets.items() if name != "Settings"):
        other[name] = [header, *([respelt(cell) for cell in row] for row in rng.sample(rows, len(rows)))]
    first, second = (parallel.best_plan(department_of(each), Goal(), Budget(120)) for each in (sheets, other))
    assert first.status in ("optimal", "infeasible")
    assert (second.status, second.objective) == (first.status, approx(first.objective))


@pytest.mark.parametrize("small", [10_000, 0])
def test_with_no_time_the_plan_in_the_sheets_stays(monkeypatch, small):
    sheets = tiny(4, "after score")
    best = runs.solve(book(sheets))
    monkeypatch.setattr(parallel, "_SMALL", small)
    again = runs.solve(book(sheets, best), budget=Budget(0))
    assert (again.objective, table(again, "Changes")) == (best.objective, [])


def test_the_nearest_plan_shares_overtime_evenly():
    sheets = pair(
        Assistants=[PEOPLE, ["TA 1"], ["TA 2"], ["TA 3"]],
        Classes=[CLASSES, ["Algebra", None, "North", 0, 0, 4]],
        Slots=[["Group", "When"], *(["Early", f"Mon {hour}:00-{hour + 1}:00"] for hour in range(10, 18))],
        Demand=[["Class", "Group", "Sections"], ["Algebra", "Early", 9]],
    )
    holders = [row["Person"] for row in records(runs.solve(book(sheets)), "Nearest plan")]
    assert holders == ["TA 1"] * 3 + ["TA 2"] * 3 + ["TA 3"] * 3


@pytest.mark.parametrize(
    ("away", "status"),
    [
        ("2027-07-05", "optimal"),
        ("2027-02-15", "optimal"),
        ("2027-03-01", "infeasible"),
        ("Sun 22:00-10:00", "infeasible"),
    ],
)
def test_an_absence_bars_a_slot_only_if_it_meets_then(away, status):
    sheets = pair(
        Assistants=[PEOPLE, ["TA 1", None, None, away], ["TA 2", None, None, "Mon"]],
        Settings={"Term start": "2027-01-18", "Term end": "2027-04-30"},
        Holidays=[["From", "Until"], ["2027-02-15", "2027-02-19"]],
    )
    assert runs.solve(book(sheets)).status == status


@pytest.mark.parametrize(
    ("slots", "severity", "words"),
    [
        ([["Group", "When"], ["Early", "Mon 22:00-02:00"]], "error", "end by midnight"),
        ([["Group", "When", "Weeks"], ["Early", "Mon 09:00-10:00", "1-6"]], "warning", "are ignored"),
        ([["Group", "When", "Term"], ["Early", "Mon 09:00-10:00", "Fall"]], "warning", "are ignored"),
    ],
)
def test_a_slot_that_is_not_one_day_of_every_week_is_pointed_out(slots, severity, words):
    report = runs.check(book(pair(Slots=[*slots, ["Late", "Tue 14:00-15:00"]])))
    assert [cell for cell, sentence in said(report, severity) if words in sentence] == ["Slots!B2"]


def test_a_class_that_moves_keeps_its_identity_in_the_calendar():
    def identities(start):
        sheets = pair(Assistants=[PEOPLE, ["TA 1", None, None, "Tue"], ["TA 2"]])
        sheets["Slots"][1][1] = f"Mon {start}:00-{start + 1}:00"
        return [duty.id for duty in runs.agendas(book(sheets, runs.solve(book(sheets))))[1][0].duties]

    assert identities(11) == identities(12) == ["Algebra 1", "Office hours 1"]


def test_too_many_pairs_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_PAIRS", 3)
    ((cell, words),) = said(runs.check(book(pair())), "error")
    assert cell == "Demand!C3" and "more than 3 pairs" in words


@pytest.mark.parametrize("seed", [4, 7])
def test_a_stock_solver_gets_the_same_objective_from_the_written_model(seed, tmp_path):
    JOB.model(department_of(tiny(seed))).write(tmp_path / "model.mps")
    assert stock_objective(tmp_path / "model.mps") == approx(runs.solve(book(tiny(seed))).objective)
    assert "no one model" in JOB.model(department_of(tiny(seed, "before score")))


@pytest.mark.skipif(len(pulp.listSolvers(onlyAvailable=True)) < 2, reason="needs CBC")
@pytest.mark.parametrize("small", [10_000, 0])
def test_another_solver_is_used_or_a_warning_says_why_not(monkeypatch, small):
    monkeypatch.setattr(parallel, "_SMALL", small)
    budget = Budget()
    report = runs.solve(book(pair(Settings={"Solver": "CBC"})), budget=budget)
    assert (report.status, report.objective) == ("optimal", 4)
    assert budget.other_solver_ran.is_set() == bool(small)
    assert [cell for cell, words in said(report, "warning") if "was not used" in words] == ["Settings!B6"] * (not small)

"""Solve, conflicts, bends, --keep and why, against every plan of seeded tiny departments."""

import os
import random
import re
from collections import Counter
from copy import deepcopy
from itertools import count, islice

import pytest
from pytest import approx

from tassign_core import runs
from tassign_core.balance.explain.conflict import explain
from tassign_core.balance.input.read import read_workload
from tassign_core.balance.solve.continuous import continuous
from tassign_core.balance.solve.exchange import Exchange
from tassign_core.balance.solve.model import BalanceModel
from tassign_core.sheets.cells import Book
from tassign_core.solving.aims import OrderedAims, Squares
from tassign_core.solving.budget import Budget
from tests.balance.tiny import department, every_plan, solvable, sse
from tests.reruns import book_with, records, rows_of

SCALE = int(os.environ.get("TASSIGN_SEEDS", 1))


def departments(how_many, possible, **options):
    made = (department(seed, **options) for seed in count())
    return islice((sheets for sheets in made if solvable(sheets) == possible), how_many * SCALE)


def workload_of(sheets):
    return read_workload(runs.open_source(Book.of(sheets)))


def plan_of(report):
    return tuple(tuple(row[1:4]) for row in rows_of(report, "Workloads")[1:])


def lost(old, new):
    return sum(max(0, had - has) for rows in zip(old, new, strict=True) for had, has in zip(*rows, strict=True))


@pytest.mark.parametrize("trading", [True, False], ids=["with trades", "bounds and solver alone"])
def test_the_least_sse(trading, monkeypatch):
    if not trading:
        monkeypatch.setattr(Exchange, "even_out", lambda self, plan, *_: plan)
    for sheets in departments(30, possible=True):
        report, least = runs.solve(Book.of(sheets)), min(sse(sheets, plan) for plan in every_plan(sheets))
        assert (report.status, report.objective) == ("optimal", approx(least, abs=1e-5)), sheets
        methods = {row["Method"]: row["SSE"] for row in records(report, "Methods")}
        assert methods.pop("continuous") <= least + 1e-5
        assert all(value is None or value >= least - 1e-5 for value in methods.values())


def test_the_continuous_plan_matches_a_solver_that_may_split_units():
    for sheets in departments(20, possible=True, tight=0.7):
        workload = workload_of(sheets)
        stated = BalanceModel(workload)
        stated.model.allow_fractions()
        squares = Squares(stated.hours, [workload.target - p.carried_over for p in workload.people])
        split, least = continuous(workload), OrderedAims(stated.model).settle(squares, Budget(30)).figure
        assert workload.sse(split) == approx(least, abs=1e-3), sheets
        assert [sum(column) for column in zip(*split, strict=True)] == approx([task.count for task in workload.tasks])


def with_only(sheets, cells):
    """The same department without the rules in other cells."""
    fewer = deepcopy(sheets)
    for sheet, column, blank in [("Tasks", 2, 0), ("Tasks", 3, None), ("People", 2, None)]:
        for row in range(1, len(fewer[sheet])):
            if (sheet, row, column) not in cells:
                fewer[sheet][row][column] = blank
    return fewer


def test_the_named_rules_conflict_and_none_can_be_dropped():
    for sheets in departments(20, possible=False, tight=0.9):
        outcome = explain(workload_of(sheets), None, (), Budget(30))  # as if counting showed nothing
        cells = {found.cell for found in outcome.findings if found.severity == "conflict"}
        assert not solvable(with_only(sheets, cells)), sheets
        assert all(solvable(with_only(sheets, cells - {cell})) for cell in cells), sheets


def test_the_bends_of_the_nearest_plan_make_it_solvable():
    for sheets in departments(25, possible=False, tight=0.9):
        report = runs.solve(Book.of(sheets))
        assert report.status == "infeasible" and any(found.severity == "conflict" for found in report.findings)
        for bend in (found for found in report.findings if found.severity == "broken rule"):
            sheet, row, column = bend.cell
            value = float(re.search(r" to ([\d.]+)\.$", bend.fix)[1])
            sheets[sheet][row][column] = value if sheet == "People" else int(value)
        assert solvable(sheets), sheets


def test_keep_moves_the_fewest_units_and_is_then_the_fairest():
    rng = random.Random(0)
    for sheets in departments(35, possible=True):
        first, later = runs.solve(Book.of(sheets)), deepcopy(sheets)
        old, p = list(plan_of(first)), rng.randrange(len(plan_of(first)))
        match rng.randrange(3):
            case 0:
                later["People"][p + 1], old[p] = ["Newcomer", 1, None], (0, 0, 0)
            case 1:
                later["People"][p + 1][2] = 2
            case 2:
                later["Tasks"][1][2] += 1
                later["Tasks"][2][2] -= 1
        second = runs.solve(book_with(later, first), keep=True)
        best = min(((lost(old, plan), sse(later, plan)) for plan in every_plan(later)), default=None)
        assert second.status == ("optimal" if best else "infeasible"), later
        if best:
            assert (lost(old, plan_of(second)), second.objective) == approx(best, abs=1e-5), (sheets, later)


def test_a_row_marked_keep_holds_and_the_rest_is_the_fairest_around_it():
    rng = random.Random(1)
    for sheets in departments(20, possible=True):
        first = runs.solve(Book.of(sheets))
        rows, held = rows_of(first, "Workloads"), tuple(rng.randint(0, 1) for _ in range(3))
        rows[1][1:4], rows[1][-1] = held, "yes"
        second = runs.solve(book_with(sheets, first, Workloads=rows))
        least = min((sse(sheets, plan) for plan in every_plan(sheets) if plan[0] == held), default=None)
        assert second.status == ("infeasible" if least is None else "optimal"), (sheets, held)
        if least is not None:
            assert (plan_of(second)[0], second.objective) == (held, approx(least, abs=1e-5))
            assert records(second, "Workloads")[0]["Keep"] == "yes"


def test_why_names_the_cost_and_the_fewest_moves_of_the_fairest_plan_the_other_way():
    rng, endings = random.Random(2), Counter()
    for sheets in departments(30, possible=True):
        first, p, t = runs.solve(Book.of(sheets)), rng.randrange(2), rng.randrange(3)
        now, answer = plan_of(first), " ".join(runs.why(book_with(sheets, first), f"P{p}", f"T{t}"))
        others = [plan for plan in every_plan(sheets) if bool(plan[p][t]) != bool(now[p][t])]
        endings[bool(others)] += 1
        if not others:
            assert "No plan " in answer, sheets
            continue
        least = min(sse(sheets, plan) for plan in others)
        assert float(re.search(r"(?:stays at|from \S+ to) ([\d.]*\d)", answer)[1]) == approx(least, abs=1e-3), sheets
        fewest = min(lost(now, plan) for plan in others if sse(sheets, plan) < least + 1e-6)
        assert sum(map(int, re.findall(r"loses (\d+)", answer))) == fewest, (sheets, p, t)
    assert min(endings[True], endings[False]) >= 3

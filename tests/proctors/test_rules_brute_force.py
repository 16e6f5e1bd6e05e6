"""Each further rule alone, and all together, against every plan of seeded tiny periods."""

import os
import random
import re
from collections import Counter
from copy import deepcopy
from itertools import count, islice

import pytest

from tassign_core import runs
from tassign_core.proctors.explain.causes import allotment_faults
from tassign_core.proctors.explain.conflict import explain
from tassign_core.proctors.input.read import read_period
from tassign_core.proctors.solve import run
from tassign_core.proctors.solve.case import Case
from tassign_core.sheets.cells import Book
from tassign_core.solving.budget import Budget
from tests.proctors.ruled import RULES, Oracle, period
from tests.reruns import book_with, records, rows_of, said

SCALE = int(os.environ.get("TASSIGN_SEEDS", 1))
SETS = [[rule] for rule in RULES] + [RULES, [rule for rule in RULES if rule != "Proctors needed"]]


def mixed(seeds):
    """Periods with a few of the rules each."""
    return (period(seed, random.Random(seed).sample(RULES, 1 + seed % 4)) for seed in range(seeds * SCALE))


def solved(seeds):
    reports = ((sheets, runs.solve(Book.of(sheets))) for sheets in mixed(seeds) if Oracle(sheets).solvable())
    return ((sheets, Oracle(sheets), report) for sheets, report in reports)


def plan_in(oracle, report):
    return oracle.judged(records(report, "Seating"), records(report, "Duties"))


def agrees_with_brute_force(sheets):
    oracle, report = Oracle(sheets), runs.solve(Book.of(sheets))
    plans = list(oracle.plans())
    assert report.status == ("optimal" if plans else "infeasible"), (sheets, report.findings)
    if plans:
        found = plan_in(oracle, report)
        assert found in plans and found.rank == min(plan.rank for plan in plans), sheets
        assert (report.bound, dict(report.lines).get("Shortfall", 0)) == (found.proctors, found.shortfall)
    return bool(plans)


@pytest.mark.parametrize("rules", SETS, ids=lambda rules: rules[0] if len(rules) == 1 else f"{len(rules)} rules")
def test_the_plan_is_the_best_and_infeasible_is_true(rules):
    for possible, how_many in ((True, 3), (False, 0 if rules == ["Short of staff"] else 1)):
        made = (period(seed, rules) for seed in count())
        for sheets in islice((sheets for sheets in made if Oracle(sheets).solvable() == possible), how_many * SCALE):
            assert agrees_with_brute_force(sheets) == possible


def test_so_it_is_with_a_few_rules_at_once_and_no_solver_to_break_ties(monkeypatch):
    monkeypatch.setattr(run, "_FEW_PAIRS", 0)  # as in a large period, the local search has the last word if it can
    assert sum(map(agrees_with_brute_force, mixed(30))) >= 10


def test_check_accepts_exactly_the_plans_that_meet_every_rule():
    rng, verdicts = random.Random(0), Counter()
    for sheets, oracle, first in solved(25):
        legal = set(oracle.plans())
        for _ in range(4):
            duties = rows_of(first, "Duties")
            rng.choice(duties[1:])[3] = rng.choice(["P0", "P1", "P2", None])
            rows = [dict(zip(duties[0], row, strict=True)) for row in duties[1:]]
            named = [(row["Exam"], row["Person"]) for row in rows if row["Person"]]
            teams_hold = all(
                oracle.team_holds(
                    exam, [p for p in oracle.people if [exam[0], room[0], p[0]] in ([r[0], r[1], r[3]] for r in duties)]
                )
                for exam in oracle.exams
                for room in oracle.rooms
            )
            expected = (
                len(set(named)) == len(named) and teams_hold and oracle.judged(records(first, "Seating"), rows) in legal
            )
            verdicts[expected] += 1
            assert (runs.check(book_with(sheets, first, Duties=duties)).status == "feasible") == expected, (
                sheets,
                duties,
            )
    assert min(verdicts[True], verdicts[False]) >= 10


RULE_CELLS = {"Rooms": [2], "Proctors": [1, 3, 5], "Pins": [2], "Limits": [4, 5], "Teams": [2, 3], "Settings": [1]}


def solvable_with_only(sheets, cells):
    """Whether there is a plan once every rule that is in another cell has been dropped."""
    fewer = deepcopy(sheets)
    for sheet, columns in RULE_CELLS.items():
        for number, row in list(enumerate(fewer.get(sheet, ())))[1:]:
            for column in columns:
                overrides = (sheet, column) in (("Rooms", 2), ("Proctors", 5)) and row[column]
                if (sheet, number, column) not in cells and row[0] != "Short of staff":
                    row[column] = (1 if sheet == "Rooms" else 99) if overrides else None
    needed = {row - 1 for sheet, row, _ in cells if sheet == "Exams"}
    return Oracle(fewer, optional={0, 1, 2} - needed).solvable()


def test_the_named_cells_conflict_and_none_can_be_dropped():
    blamed = set()
    for sheets in (*mixed(40), *(period(seed, ["Teams"]) for seed in range(10))):
        problem = read_period(runs.open_source(Book.of(sheets)))
        if Oracle(sheets).solvable() or any(allotment_faults(problem)):
            continue
        found = [f for f in explain(Case(problem), (), Budget(30)).findings if f.severity == "conflict"]
        cells = {tuple(f.cell) for f in found}
        assert not solvable_with_only(sheets, cells), sheets
        if any(cell[0] != "Exams" for cell in cells) or any("Proctors sheet" in f.fix for f in found):
            assert all(solvable_with_only(sheets, cells - {cell}) for cell in cells), sheets
        blamed |= {cell[0] for cell in cells}
    assert blamed >= {"Exams", "Proctors", "Settings", "Limits", "Teams"}


def bent(sheets, bends):
    """The workbook after the fix of each bend. A cell that several bends name takes the loosest of their values."""
    sheets = deepcopy(sheets)
    for bend in bends:
        row, column = sheets[bend.cell.sheet][bend.cell.row], bend.cell.column
        if match := re.search(r"(?i)(lower|raise) .* to (?:allow )?([\d.]+)[.,]", bend.fix):
            value, old = float(match[2]), 9 if row[column] == "all" else row[column]
            row[column] = (min if match[1].lower() == "lower" else max)(old, int(value) if value % 1 == 0 else value)
        elif "to the Proctors sheet" in bend.fix:
            sheets["Settings"].append(["Short of staff", "leave places open"])
        else:
            assert re.match(r"Make \w+ available|.*delete this pin", bend.fix)
            row[column] = None
    return sheets


def test_the_bends_of_the_nearest_plan_make_it_solvable_and_short_of_staff_is_offered_only_if_it_helps():
    offers = Counter()
    for sheets in mixed(40):
        if Oracle(sheets).solvable():
            continue
        report = runs.solve(Book.of(sheets))
        bends = [found for found in report.findings if found.severity == "broken rule"]
        if not any("do share a room" in bend.fix for bend in bends):
            assert bends and Oracle(bent(sheets, bends)).solvable(), sheets
        lenient = sheets | {"Settings": [*sheets["Settings"], ["Short of staff", "leave places open"]]}
        offered = any("Short of staff" in text for _, text in said(report, "warning"))
        assert offered == Oracle(lenient).solvable(), sheets
        offers[offered] += 1
    assert offers[True] and offers[False]


def test_keep_has_the_least_shortfall_and_then_the_fewest_changes():
    rng, moved = random.Random(1), 0
    for sheets, oracle, first in solved(40):
        later, old = deepcopy(sheets), plan_in(oracle, first)
        later["Proctors"][rng.randint(1, 3)][1] = rng.choice(later["Exams"][1:])[2]
        plans, second = list(Oracle(later).plans()), runs.solve(book_with(later, first), keep=True)
        assert second.status == ("optimal" if plans else "infeasible"), later

        def cost(plan, old=old):
            changes = ((plan.staff - old.staff) + (old.staff - plan.staff)).total() + len(old.duties - plan.duties)
            return plan.shortfall, changes, plan.proctors

        if plans:
            assert cost(plan_in(oracle, second)) == min(map(cost, plans)), (sheets, later)
            moved += bool(records(second, "Changes"))
    assert moved >= 3


def test_why_gives_the_best_plan_the_other_way_or_says_that_there_is_none():
    rng, endings = random.Random(2), Counter()
    for sheets, oracle, first in solved(40):
        pair, now = (f"E{rng.randrange(3)}", f"P{rng.randrange(3)}"), plan_in(oracle, first)
        answer = " ".join(runs.why(book_with(sheets, first), pair[1], pair[0]))
        others = [plan for plan in oracle.plans() if (pair in plan.duties) != (pair in now.duties)]
        endings[bool(others)] += 1
        if not others:
            assert re.search(r"No plan can.*\(\w+!\w+\)|cannot be", answer), (sheets, pair)
            continue
        best = min([plan for plan in others if plan.staff == now.staff] or others, key=lambda plan: plan.rank)
        assert re.search(f"needs {best.proctors} proctors? in all", answer), (sheets, pair)
        assert bool(re.search(f"shortfall from .* to {best.shortfall:g}[.]", answer)) == (
            best.shortfall != now.shortfall
        ), (sheets, pair)
    assert min(endings[True], endings[False]) >= 3

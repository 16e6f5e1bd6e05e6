"""Solve, conflicts, bends, --keep and why, against every plan of seeded tiny periods."""

import os
import random
import re
from collections import Counter
from copy import deepcopy
from itertools import count, islice

import pytest

from tassign_core import runs
from tassign_core.proctors.explain.conflict import explain
from tassign_core.proctors.input.read import read_period
from tassign_core.proctors.solve.case import Case
from tassign_core.sheets.cells import Book
from tassign_core.solving.budget import Budget
from tests.proctors.tiny import Tried, every_plan, period, solvable
from tests.reruns import book_with, records, rows_of

SCALE = int(os.environ.get("TASSIGN_SEEDS", 1))
RULES = [("Exams", 1, 0), ("Exams", 3, None), ("Rooms", 2, None), ("Proctors", 1, None), ("Proctors", 3, None)]


def periods(how_many, possible, **options):
    made = (period(seed, **{"named": seed % 3 > 0, **options}) for seed in count())
    return islice((sheets for sheets in made if solvable(sheets) == possible), how_many * SCALE)


def tried(report):
    named = any(sheet.name == "Duties" for sheet in report.sheets)
    return Tried(
        Counter({(row["Exam"], row["Room"]): row["Proctors"] for row in records(report, "Seating")}),
        frozenset((row["Exam"], row["Person"]) for row in (records(report, "Duties") if named else ())),
        dict(report.lines).get("Unevenness", 0.0),
    )


def test_fewest_proctors_then_fewest_rooms_then_even_duties():
    for sheets in periods(30, possible=True):
        report, best = runs.solve(Book.of(sheets)), min(plan.rank for plan in every_plan(sheets))
        assert (report.status, report.objective, tried(report).rank) == ("optimal", best[0], best), sheets
        assert runs.check(book_with(sheets, report)).status == "feasible"


def test_fairness_before_score_puts_even_duties_before_fewer_rooms():
    for sheets in periods(15, possible=True, named=True, Fairness="before score"):
        found, best = tried(runs.solve(Book.of(sheets))), min(every_plan(sheets), key=lambda p: p.rank[::2] + p.rank)
        assert found.rank == best.rank, sheets


def with_only(sheets, cells):
    """The same period without the rules in other cells."""
    fewer = deepcopy(sheets)
    for sheet, column, blank in RULES:
        for row in range(1, len(fewer[sheet])):
            if (sheet, row, column) not in cells:
                fewer[sheet][row][column] = blank
    return fewer


def test_the_named_rules_conflict_and_none_can_be_dropped():
    for sheets in periods(15, possible=False):
        problem = read_period(runs.open_source(Book.of(sheets)))
        outcome = explain(Case(problem), (), Budget(30))  # as if counting showed nothing
        cells = {found.cell for found in outcome.findings if found.severity == "conflict"}
        if not any("from the Proctors sheet" in found.problem for found in outcome.findings):
            del sheets["Proctors"][1:]  # the rooms alone are blamed, so they must fail with any number of people
        assert not solvable(with_only(sheets, cells)), sheets
        assert all(solvable(with_only(sheets, cells - {cell})) for cell in cells), sheets


def bent(sheets, bends):
    sheets = deepcopy(sheets)
    for bend in bends:
        row, column = sheets[bend.cell.sheet][bend.cell.row], bend.cell.column
        if match := re.match(r"(?:Lower|Raise) .* from \d+ to (\d+)", bend.fix):
            row[column] = int(match[1])
        elif match := re.match(r"Add (\w+) to its Rooms", bend.fix):
            row[column] += f", {match[1]}"
        elif match := re.match(r"Add (\d+) (person|people) to the Proctors", bend.fix):
            sheets["Proctors"] += [[f"New {len(sheets['Proctors'])}.{n}", None, 0, 1] for n in range(int(match[1]))]
        else:
            assert re.match(r"Make \w+ available", bend.fix)
            row[column] = None
    return sheets


def test_the_bends_of_the_nearest_plan_make_it_solvable():
    for sheets in periods(20, possible=False):
        report = runs.solve(Book.of(sheets))
        bends = [found for found in report.findings if found.severity == "broken rule"]
        assert report.status == "infeasible" and any(found.severity == "conflict" for found in report.findings)
        assert bends and solvable(bent(sheets, bends)), sheets


def disturbed(sheets, rng):
    sheets = deepcopy(sheets)
    match rng.choice(["Rooms", "Exams", "Proctors", "Proctors"]):
        case "Proctors" if len(sheets["Proctors"]) > 1:
            sheets["Proctors"][rng.randint(1, 4)] = ["Newcomer", None, 0, None]
            sheets["Proctors"][rng.randint(1, 4)][3] = 1
        case "Rooms":
            sheets["Rooms"][rng.randint(1, 3)] = ["Annex", 4, None]
        case _:
            sheets["Exams"][rng.randint(1, 3)][1] += 2
    return sheets


def test_keep_makes_the_fewest_changes_and_then_needs_the_fewest_proctors():
    rng, moved = random.Random(0), 0
    for sheets in periods(30, possible=True, most=5):
        first, later = runs.solve(Book.of(sheets)), disturbed(sheets, rng)
        old, second = tried(first), runs.solve(book_with(later, first), keep=True)
        # An exam that has lost its only room is as good as new, and may go anywhere.
        rooms = {room[0] for room in later["Rooms"]}
        stays = Counter({place: n for place, n in old.staff.items() if place[1] in rooms})

        def cost(plan, stays=stays, duties=old.duties):
            rooms_changed = (plan.staff - stays) + (stays - plan.staff)
            placed = {exam for exam, _ in stays}
            changes = sum(n for (exam, _), n in rooms_changed.items() if exam in placed) + len(duties - plan.duties)
            return changes, plan.staff.total()

        if not solvable(later):  # it is invalid if an exam may use only the room that has gone
            assert second.status in ("infeasible", "invalid")
            continue
        assert (second.status, cost(tried(second))) == ("optimal", min(map(cost, every_plan(later)))), (sheets, later)
        moved += bool(records(second, "Changes"))
    assert moved > 10


@pytest.mark.parametrize("sheet", ["Seating", "Duties"])
def test_a_row_marked_keep_holds_and_the_rest_is_the_best_around_it(sheet):
    rng = random.Random(1)
    for sheets in periods(10, possible=True, named=True):
        first = runs.solve(Book.of(sheets))
        rows = rows_of(first, sheet)
        row = rows[1]
        row[1], row[-1] = rng.choice(["R0", "R1", "R2"]), "yes"
        held, later = tuple(row[:2]), deepcopy(sheets)
        if sheet == "Duties":
            plans = [p for p in every_plan(sheets) if p.staff[held] and (row[0], row[3]) in p.duties]
        else:  # the whole of the first exam in one room
            row[3:5] = later["Exams"][1][1], -(-later["Exams"][1][1] // 3)
            plans = [
                p for p in every_plan(sheets) if {k: n for k, n in p.staff.items() if k[0] == "E0"} == {held: row[4]}
            ]
        second = runs.solve(book_with(later, first, **{sheet: rows[:2]}))
        assert second.status == ("optimal" if plans else "infeasible"), (sheets, row)
        if plans:
            assert tried(second).rank == min(plan.rank for plan in plans), (sheets, row)
            assert [kept[:2] for kept in rows_of(second, sheet) if kept[-1] == "yes"] == [row[:2]]


def test_why_names_the_cost_of_the_best_plan_the_other_way():
    rng, endings = random.Random(2), Counter()
    for sheets in periods(30, possible=True, named=True):
        first, pair = runs.solve(Book.of(sheets)), (f"E{rng.randrange(3)}", f"P{rng.randrange(4)}")
        now, answer = tried(first), " ".join(runs.why(book_with(sheets, first), pair[1], pair[0]))
        others = [plan for plan in every_plan(sheets) if (pair in plan.duties) != (pair in now.duties)]
        endings[bool(others)] += 1
        if not others:
            assert "No plan can" in answer or "cannot be" in answer, (sheets, pair)
            continue
        seated_alike = [plan for plan in others if plan.staff == now.staff]
        proctors, _, unevenness = min(plan.rank for plan in seated_alike or others)
        assert ("With the seating as it is" in answer) == bool(seated_alike)
        assert f"needs {proctors} proctors in all" in answer
        assert ("just as evenly" if unevenness == now.unevenness else f"to {unevenness:g} (") in answer, (sheets, pair)
    assert min(endings[True], endings[False]) >= 3

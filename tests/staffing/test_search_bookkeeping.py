"""What the annealer believes about a plan is what the audit finds."""

from dataclasses import replace

import numpy as np
import pytest

from tassign_core.assigning.search.annealing import Annealer
from tassign_core.assigning.search.arrays import tabulate
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.moves import Temperature
from tassign_core.assigning.shapes import Shapes
from tassign_core.solving.budget import Budget
from tassign_core.staffing.audit import audit
from tassign_core.staffing.rules import problem_of
from tassign_core.staffing.rules.open_places import plan_of
from tests.staffing import tiny


def seatable(count, **options):
    departments = (replace(tiny.department(seed, **options), minimum_score=None) for seed in range(1000))
    shaped = ((d, Shapes(problem_of(d))) for d in departments)
    return tiny.first(count, ((d, t) for d, shapes in shaped if shapes.can_be_seated and (t := tabulate(shapes)).seats))


def legal_along_a_walk(d, tables):
    """Wander, by turns hot and cool, comparing with the audit at every stop."""
    annealer, verdicts = Annealer(tables), []
    annealer.seat(())
    for stop in range(24):
        if stop == 12:
            annealer.seat(())
        if stop % 6 == 5:
            annealer.find_legal(Budget(), 10, 1.0)
        annealer.run(2, Temperature(100.0 if stop % 2 else 1.0, 0.1, 0.1))
        pairs, totals = tables.pairs(annealer.state.seats["offer"]), annealer.state.totals[0]
        judged = audit(d, plan_of(d, pairs))
        assert len(pairs) == sum(piece.most for piece in d.work)
        assert {link[:2] for link in d.musts} <= pairs
        assert totals["score"] == pytest.approx(judged.objective, abs=1e-9)
        assert bool(totals["broken"]) == bool(judged.broken)
        if np.isfinite(totals["best"]):
            assert tiny.score(d, tables.pairs(annealer.state.best)) == pytest.approx(totals["best"], abs=1e-9)
        verdicts.append(not judged.broken)
    return verdicts


BREAKABLE = [
    *("Min hours", "Max hours", "Min units", "Max units", "Max days", "Max courses", "When", "Experienced needed"),
    *("Max people", "Max per person", "Keep apart", "Clashes", "Course limit", "Max hours a day", "Min break"),
    *("Max hours in a row", "Limits", "Teams", "Travel minutes", "Max campuses"),
]


@pytest.mark.parametrize("rule", BREAKABLE)
def test_each_rule_is_seen_to_break_and_to_hold(rule):
    cases = seatable(6, rules=[rule, "People needed", "Repeat bonus"], chance=0.8, people=3, work=6)
    assert {verdict for d, tables in cases for verdict in legal_along_a_walk(d, tables)} == {True, False}


def test_all_rules_together():
    cases = seatable(25, chance=0.15, people=6, work=10)
    assert {verdict for d, tables in cases for verdict in legal_along_a_walk(d, tables)} == {True, False}


def test_cooling_finds_the_best_plan_of_a_tiny_department():
    for d, plans in tiny.solvable(12, rules=tiny.without("Minimum score"), chance=0.15, work=4):
        board = SearchBoard(Shapes(problem_of(d)), Budget())
        annealer = Annealer(board.tables)
        annealer.seat(())
        annealer.cool(board, Budget(), 2000, 2.0)
        assert tiny.score(d, board.plan) == max(plans.values())


def test_a_start_is_followed_as_far_as_it_fits():
    d = tiny.department(0, rules=[])
    tables = tabulate(Shapes(problem_of(d)))
    annealer = Annealer(tables)
    annealer.seat({(2, 0), (1, 1), (0, 4), (1, 4)})  # work 4 has one place; work 2 and 3 are left open
    pairs = tables.pairs(annealer.state.seats["offer"])
    assert {(2, 0), (1, 1)} <= pairs
    assert len(pairs & {(0, 4), (1, 4)}) == 1
    assert sorted(work for _, work in pairs) == [0, 1, 2, 3, 4]

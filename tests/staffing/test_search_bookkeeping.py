"""What the annealer believes about a plan is what the audit finds."""

from dataclasses import replace

import numpy as np
import pytest

from tassign_core.solving.budget import Budget
from tassign_core.staffing.audit import audit
from tassign_core.staffing.problem import Plan
from tassign_core.staffing.solve.search.annealing import Annealer
from tassign_core.staffing.solve.search.arrays import can_be_seated, tabulate
from tassign_core.staffing.solve.search.board import Board
from tassign_core.staffing.solve.search.moves import Temperature
from tests.staffing import tiny


def seatable(count, **options):
    departments = (replace(tiny.department(seed, **options), minimum_score=None) for seed in range(1000))
    return tiny.first(count, ((d, t) for d in departments if can_be_seated(d) and (t := tabulate(d)).seats))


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
        pairs, tally = tables.pairs(annealer.state.seats["offer"]), annealer.state.tally[0]
        judged = audit(d, Plan(tuple(pairs)))
        assert len(pairs) == tables.seats
        assert {link[:2] for link in d.musts} <= pairs
        assert tally["score"] == pytest.approx(judged.objective, abs=1e-9)
        assert bool(tally["broken"]) == bool(judged.broken)
        if np.isfinite(tally["best"]):
            assert tiny.score(d, tables.pairs(annealer.state.best)) == pytest.approx(tally["best"], abs=1e-9)
        verdicts.append(not judged.broken)
    return verdicts


BREAKABLE = [
    *("Min hours", "Max hours", "Min units", "Max units", "Max days", "Max courses", "When", "Experienced needed"),
    *("Max people", "Max per person", "Keep apart", "Clashes", "Course limit"),
]


@pytest.mark.parametrize("rule", BREAKABLE)
def test_each_rule_is_seen_to_break_and_to_hold(rule):
    cases = seatable(6, rules=[rule, "People needed", "Repeat bonus"], chance=0.8, people=3, work=6)
    assert {verdict for d, tables in cases for verdict in legal_along_a_walk(d, tables)} == {True, False}


def test_all_rules_together():
    cases = seatable(25, chance=0.15, people=6, work=10)
    assert {verdict for d, tables in cases for verdict in legal_along_a_walk(d, tables)} == {True, False}


def test_cooling_finds_the_best_plan_of_a_tiny_department():
    for d, plans in tiny.solvable(12, chance=0.15, work=4):
        board = Board(d, tabulate(d), Budget())
        annealer = Annealer(board.tables)
        annealer.seat(())
        annealer.cool(board, Budget(), 2000, 2.0)
        assert plans[board.pairs] == max(plans.values())


def test_a_start_is_followed_as_far_as_it_fits():
    d = tiny.department(0, rules=[])
    tables = tabulate(d)
    annealer = Annealer(tables)
    annealer.seat({(2, 0), (1, 1), (0, 4), (1, 4)})  # work 4 has one place; work 2 and 3 are left open
    pairs = tables.pairs(annealer.state.seats["offer"])
    assert {(2, 0), (1, 1)} <= pairs
    assert len(pairs & {(0, 4), (1, 4)}) == 1
    assert sorted(work for _, work in pairs) == [0, 1, 2, 3, 4]

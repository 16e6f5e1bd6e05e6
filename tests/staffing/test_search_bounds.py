"""No bound cuts off a plan that brute force finds."""

from functools import cache

import pytest

from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run
from tassign_core.staffing.solve.model import formulate
from tassign_core.staffing.solve.search import prices as pricing
from tassign_core.staffing.solve.search.arrays import tabulate
from tassign_core.staffing.solve.search.board import Board
from tassign_core.staffing.solve.search.cuts import tight_model
from tassign_core.staffing.solve.search.prices import Prices
from tests.staffing import tiny

RULES = [rule for rule in tiny.RULES if rule != "Minimum score"]


@cache
def cases():
    return [
        *tiny.solvable(25, rules=RULES, chance=0.2, work=4),
        *tiny.solvable(10, rules=RULES, work=4, scores=(-9, -1)),
    ]


def settled_prices(tables, target):
    prices = Prices(tables)
    for _ in range(60):
        prices.improve(target)
    return prices


@pytest.mark.parametrize("cells", [pricing.MOST_CELLS, 100], ids=["exact hours", "coarse hours"])
def test_prices_cut_off_no_plan(cells, monkeypatch):
    monkeypatch.setattr(pricing, "MOST_CELLS", cells)
    tight = ruled_out = 0
    for d, plans in cases():
        tables, best = tabulate(d), max(plans.values())
        prices = settled_prices(tables, best - 1)
        ceilings = prices.ceilings()
        assert prices.bound >= best - 1e-6
        assert all(ceilings[tables.find(pairs)].min() >= score - 1e-6 for pairs, score in plans.items())
        tight += prices.bound < best + 0.5
        ruled_out += (ceilings < best - 1e-6).any()
    assert min(tight, ruled_out) > 20


def test_the_tight_model_admits_every_plan_at_its_score():
    for d, plans in cases():
        choices = tight_model(d, tabulate(d))
        program = choices.model.program
        for pairs, score in plans.items():
            values = choices.values_of(pairs)
            assert program.objective_at(values) == pytest.approx(score)
            for row, low, high in zip(program.rows, program.row_lows, program.row_highs, strict=True):
                assert low - 1e-6 <= sum(values[variable] * times for variable, times in row.items()) <= high + 1e-6


def test_the_tight_model_knows_that_people_are_whole():
    # Three tutorials of one course, at most two each: two people, so one repeat. Fractions can make it 1.5.
    d = tiny.read(
        {
            "Settings": [["Setting", "Value"], ["Template", "tutorials"], ["Repeat bonus", 1]],
            "TAs": [["Name", "Max tutorials"], ["TA 1", 2], ["TA 2", 2]],
            "Tutorials": [["Course", "Hours"], ["ART 1", 1], ["ART 1", 1], ["ART 1", 1]],
            "Suitability": [["Name", "ART 1"], ["TA 1", "can"], ["TA 2", "can"]],
        }
    )
    plain, tight = (c.model.solve(Budget(), Run(relax=True)).bound for c in (formulate(d), tight_model(d, tabulate(d))))
    assert tight == pytest.approx(1)
    assert plain > 1.4


def test_the_first_bounds_hold_every_plan_between_them():
    for d, plans in cases():
        board = Board(d, tabulate(d), Budget())
        assert board.wanted <= min(plans.values()) + 1e-6
        assert board.bound >= max(plans.values()) - 1e-6


def test_prices_count_nearly_exact_thirds_towards_a_minimum():
    d = tiny.read(
        {
            "Settings": [["Setting", "Value"], ["Template", "tutorials"]],
            "TAs": [["Name", "Min hours", "Max hours"], ["TA 1", 1, 1]],
            "Tutorials": [["Course", "Hours"], *[["ART 1", 0.3333333328]] * 3],
            "Suitability": [["Name", "ART 1"], ["TA 1", "best"]],
        }
    )
    assert Prices(tabulate(d)).bound == pytest.approx(3)

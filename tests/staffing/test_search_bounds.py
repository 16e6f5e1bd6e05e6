"""No bound cuts off a plan that brute force finds."""

from functools import cache

import numpy as np
import pytest

from tassign_core.assigning.model import formulate
from tassign_core.assigning.search import prices as pricing
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.cuts import tight_model
from tassign_core.assigning.search.prices import Prices
from tassign_core.assigning.shapes import Shapes
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run
from tassign_core.staffing.rules import problem_of
from tassign_core.staffing.rules.open_places import with_nobodies
from tests.staffing import tiny


def board_of(d):
    return SearchBoard(Shapes(problem_of(d)), Budget())


def tight_model_of(board):
    return tight_model(board.problem, board.tables, sorted(board.tables.pairs(np.arange(len(board.tables.offers)))))


@cache
def cases():
    """Boards, each with every legal plan and its score."""
    rules = tiny.without("Minimum score")
    departments = [
        *tiny.solvable(30, rules=rules, chance=0.2, work=4),
        *tiny.solvable(10, rules=rules, work=4, scores=(-9, -1)),
        *tiny.solvable(15, rules=["Back-to-back bonus", "Day cost", "Repeat bonus", "Together"], chance=0.7),
    ]
    return [(board_of(d), {with_nobodies(d, p): score for p, score in plans.items()}) for d, plans in departments]


def settled_prices(tables, target):
    prices = Prices(tables)
    for _ in range(60):
        prices.improve(target)
    return prices


@pytest.mark.parametrize("cells", [pricing.MOST_CELLS, 100], ids=["exact hours", "coarse hours"])
def test_prices_cut_off_no_plan(cells, monkeypatch):
    monkeypatch.setattr(pricing, "MOST_CELLS", cells)
    tight = ruled_out = 0
    for board, plans in cases():
        tables, best = board.tables, max(plans.values())
        prices = settled_prices(tables, best - 1)
        ceilings = prices.ceilings()
        assert prices.bound >= best - 1e-6
        assert all(ceilings[tables.find(pairs)].min(initial=score) >= score - 1e-6 for pairs, score in plans.items())
        tight += prices.bound < best + 0.5
        ruled_out += (ceilings < best - 1e-6).any()
    assert min(tight, ruled_out) > 20


def test_the_tight_model_admits_every_plan_at_its_score():
    for board, plans in cases():
        choices = tight_model_of(board)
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
    models = formulate(problem_of(d)), tight_model_of(board_of(d))
    plain, tight = (choices.model.solve(Budget(), Run(relax=True)).bound for choices in models)
    assert tight == pytest.approx(1)
    assert plain > 1.4


def test_the_first_bounds_hold_every_plan_between_them():
    for board, plans in cases():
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
    assert Prices(board_of(d).tables).bound == pytest.approx(3)

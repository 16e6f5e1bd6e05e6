"""The dynamic programs against a plain integer program for one person, and the load graph against a list."""

from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from tassign_core.solving.budget import Budget
from tassign_core.solving.model import ones
from tassign_core.timetable.solve.model import TimetableModel
from tassign_core.timetable.solve.search.layout import Layout
from tassign_core.timetable.solve.search.pricers import Pricers
from tassign_core.timetable.solve.search.pricing import EXACT, Pricer
from tests.timetable.departments import department_of, legal_weeks, tiny


def cheapest_by_solver(layout, load, labs, prices):
    """In minutes, for the first assistant."""
    stated = TimetableModel(layout.department, alone=0)
    takes = np.array(stated.takes[0])
    for row, count in enumerate(load):
        stated.model.require(ones(takes[layout.demand == row].tolist()), count, count)
    stated.model.limit(stated.lab, labs[0] / 60, labs[1] / 60)
    terms = [(variable, 60 * each) for variable, each in stated.add_spans()]
    stated.model.aim([*terms, *zip(takes.tolist(), prices.tolist(), strict=True)], maximise=False)
    found = stated.model.solve(Budget()).objective
    return np.inf if found is None else found


def every_load(pricers, profile):
    layout = pricers.layout
    return list(map(tuple, pricers.graph(profile, 0).cheapest(np.zeros(2), layout.sections, 1000)[0].tolist()))


@pytest.mark.parametrize("seed", range(16))
def test_pricing_agrees_with_a_one_person_integer_program(seed):
    layout = Layout(department_of(tiny(seed, tight=seed % 3 == 0)))
    pricers, profile = Pricers(layout), layout.profile(layout.department.assistants[0])
    random = np.random.default_rng(seed)
    for load in every_load(pricers, profile):
        labs = [(0, 0), (60, 60), (0, 60)][random.integers(3)]
        prices = random.integers(-90, 90, len(layout.posts)) * 1.0
        needs = [(frozenset(np.flatnonzero(layout.demand == row).tolist()), count) for row, count in enumerate(load)]
        pricer = Pricer(layout, profile, needs, layout.owed(np.array([load]))[0].tolist(), labs)
        priced = pricer.cheapest(prices, (-np.inf, np.inf), EXACT, Budget())
        assert priced.floor == pytest.approx(cheapest_by_solver(layout, load, labs, prices), abs=0.01)
        for cost, week in priced.weeks:
            assert cost == pytest.approx(layout.span(week) + prices[list(week)].sum())

        bound, alone = pricers.bounds(profile, labs).of(load), cheapest_by_solver(layout, load, labs, 0 * prices)
        while bound.raise_floor(Budget()):
            assert bound.floor <= alone + 0.01
        while bound.prove(Budget()):
            pass
        assert bound.floor == pytest.approx(alone)


@pytest.mark.parametrize("seed", [4, 8, 10, 13])
def test_the_graph_has_every_load_that_has_a_week(seed):
    layout = Layout(department_of(tiny(seed)))
    listed = every_load(Pricers(layout), layout.profile(layout.department.assistants[0]))
    real = {layout.load(layout.week(week)) for week in legal_weeks(layout.department, 0)}
    assert {load for load in real if np.less_equal(load, layout.sections).all()} <= set(listed)
    assert len(listed) == len(set(listed)) > 0


def test_the_graph_gives_the_cheapest_loads_and_a_floor_under_the_rest():
    department = department_of(tiny(6))
    layout = Layout(
        replace(department, demands=tuple(replace(d, sections=d.sections._replace(high=3)) for d in department.demands))
    )
    graph = Pricers(layout).graph(layout.profile(department.assistants[0]), 0)
    for duals in map(np.array, product([0.0, 130, 400], repeat=2)):
        loads, least, others = graph.cheapest(duals, layout.sections, 1000)
        every = np.sort(least - loads @ duals)
        assert others == np.inf
        loads, least, others = graph.cheapest(duals, layout.sections, 2)
        assert [*np.sort(least - loads @ duals), others] == pytest.approx(every[:3])

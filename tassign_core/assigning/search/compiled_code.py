"""The search's compiled code, in the order in which it is needed. Importing this does not load Numba."""

from __future__ import annotations

from tassign_core.assigning.problem import Count, Limit, Measure, Offer, Problem, Suitability
from tassign_core.assigning.search.arrays import Tables, tabulate
from tassign_core.assigning.shapes import Shapes
from tassign_core.solving.budget import Budget
from tassign_core.solving.loading import CompiledCode


def _smallest_problem() -> Tables:
    offers, places = [{0: Offer(0.0, 1.0)}], Limit((Count(Measure.pieces([0]), (0,)),), low=1, high=1)
    return tabulate(Shapes(Problem(1, [0], offers, Suitability(offers), [places], ())))


def _warm_up_annealing() -> None:
    from tassign_core.assigning.search.annealing import Annealer
    from tassign_core.assigning.search.ejection import Pool, drain

    annealer = Annealer(tables := _smallest_problem())
    annealer.seat(())
    annealer.find_legal(Budget(), 1, 1.0)
    drain(tables, *Pool.of(tables, tables.find(()), tables.offers["must"] == 0, 0), 1)


def _warm_up_prices() -> None:
    from tassign_core.assigning.search.prices import Prices

    Prices(_smallest_problem())


ANNEALING = CompiledCode(_warm_up_annealing)
PRICES = CompiledCode(_warm_up_prices, after=ANNEALING)

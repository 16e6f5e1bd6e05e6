import itertools
import random

import pulp
import pytest

from tassign_core.arithmetic import grain_of
from tassign_core.findings import TassignError
from tassign_core.solving.aims import OrderedAims, Squares
from tassign_core.solving.budget import Budget
from tassign_core.solving.conflict import minimal_conflict
from tassign_core.solving.model import Model, Run, ones
from tassign_core.solving.status import Status

SOLVERS = [name for name in pulp.listSolvers(onlyAvailable=True) if name in ("HiGHS", "PULP_CBC_CMD", "COIN_CMD")]


def market_split(solver="HiGHS"):
    """Easy to find a plan for, and far beyond any solver to prove."""
    rng, model = random.Random(1), Model(solver=solver)
    chosen = [model.binary() for _ in range(60)]
    for _ in range(7):
        weights = [rng.randrange(100) for _ in chosen]
        slack = [(model.real(cost=1), 1), (model.real(cost=1), -1)]
        model.require([*zip(chosen, weights, strict=True), *slack], sum(weights) // 2, sum(weights) // 2)
    return model


@pytest.mark.parametrize("solver", SOLVERS)
def test_maximises_and_proves(solver):
    # Weights 3, 4, 5 in a sack of 8: the first and last are worth 4 + 7, and the constant adds 1.
    model = Model(solver=solver)
    items = [model.binary() for _ in range(3)]
    model.require(zip(items, (3, 4, 5), strict=True), 1, 8)
    model.aim(zip(items, (4, 5, 7), strict=True), maximise=True, constant=1)
    found = model.solve(Budget(20))
    assert (found.status, found.objective, found.bound, list(found.values)) == (Status.OPTIMAL, 12, 12, [1, 0, 1])
    model.require(ones(items), low=3)
    assert model.solve(Budget(20)).status is Status.INFEASIBLE


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_time_limit_is_never_a_proof(solver):
    found = market_split(solver).solve(Budget(0.3))
    assert found.status in (Status.FEASIBLE, Status.UNKNOWN)


def test_stopping_keeps_the_best_plan_so_far():
    budget = Budget()
    found = market_split().solve(budget, Run(on_plan=lambda *_: budget.stop()))
    assert found.status is Status.FEASIBLE


def test_a_node_limit_is_never_a_proof():
    found = market_split().solve(Budget(), Run(nodes=1))
    assert found.status is Status.FEASIBLE
    assert found.bound < found.objective


def test_columns_join_rows_between_solves_and_duals_price_them():
    model = Model()
    demand = model.require([(model.real(cost=5), 1)], low=2)
    assert list(model.solve(Budget(), Run(relax=True)).duals) == [5]
    cheaper = model.real(cost=6, rows=[(demand, 2)])
    model.require([(cheaper, 1)], high=9)
    found = model.solve(Budget(), Run(relax=True))
    assert (found.objective, found.duals[demand], found[cheaper]) == (6, 3, 1)


def test_a_row_with_no_variables_still_counts():
    model = Model()
    model.require([], low=1)
    assert model.solve(Budget()).status is Status.INFEASIBLE
    model.binary()
    assert model.solve(Budget()).status is Status.INFEASIBLE


def test_an_unknown_solver_is_named():
    with pytest.raises(TassignError, match="HiGHS"):
        Model(solver="abacus")


def test_conflict_keeps_only_the_culprits():
    def test(rules):
        return Status.INFEASIBLE if {3, 41, 77} <= set(rules) else Status.FEASIBLE

    found = minimal_conflict(range(100), test, Budget())
    assert (found.rules, found.minimal) == ([3, 41, 77], True)
    assert not minimal_conflict(range(100), test, Budget(0)).minimal
    assert not minimal_conflict(range(3), lambda _: Status.UNKNOWN, Budget()).minimal


def test_grain():
    assert [grain_of(x) for x in ([1.5, 2], [0.33, 1], [4, -6], [2**0.5], [])] == [0.5, 0.01, 2, 0, 0]


@pytest.mark.parametrize("seed", range(12))
def test_sum_of_squares_matches_enumeration(seed):
    rng = random.Random(seed)
    sizes = [rng.choice([1, 1.5, 7, 2**0.5 if seed % 2 else 20]) for _ in range(5)]
    targets = [rng.uniform(0, 12) for _ in range(3)]
    model = Model()
    takes = [[model.binary() for _ in sizes] for _ in targets]
    for column in zip(*takes, strict=True):
        model.require(ones(column), 1, 1)
    found = OrderedAims(model).settle(Squares([[*zip(row, sizes, strict=True)] for row in takes], targets), Budget())
    best = min(
        sum((sum(s for s, o in zip(sizes, owners, strict=True) if o == p) - t) ** 2 for p, t in enumerate(targets))
        for owners in itertools.product(range(3), repeat=5)
    )
    assert (found.status, found.figure) == (Status.OPTIMAL, pytest.approx(best))

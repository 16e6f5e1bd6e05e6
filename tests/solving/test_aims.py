import itertools
import random

import pytest

from tassign_core.solving.aims import Linear, OrderedAims, Squares, settle
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model, ones
from tassign_core.solving.rules import Bend, Rules
from tassign_core.solving.status import Status
from tassign_core.solving.whole_rows import require_at_most


@pytest.mark.parametrize("seed", range(24))
def test_aims_in_any_order_match_enumeration(seed):
    rng = random.Random(seed)
    base = rng.choice([0, 1e6, -3e6])
    sizes = [rng.choice([1, 1.5, 5 / 6, 2**0.5 if seed % 2 else 4]) for _ in range(5)]
    scores = [[base * rng.choice([0, 1, 1]) + rng.randrange(4) / 1000 for _ in sizes] for _ in range(3)]
    targets = [rng.uniform(0, 5) for _ in scores]
    model = Model()
    takes = [[model.binary() for _ in sizes] for _ in scores]
    for column in zip(*takes, strict=True):
        model.require(ones(column), 1, 1)

    def score(owners):
        return -sum(scores[p][w] for w, p in enumerate(owners))

    def squares(owners):
        return sum(
            (sum(s for s, o in zip(sizes, owners, strict=True) if o == p) - t) ** 2 for p, t in enumerate(targets)
        )

    aims = [
        (Linear([(takes[p][w], scores[p][w]) for p in range(3) for w in range(5)], maximise=True), score),
        (Squares([list(zip(row, sizes, strict=True)) for row in takes], targets), squares),
        (Linear(ones(takes[0])), lambda owners: owners.count(0)),
    ]
    rng.shuffle(aims)

    def figures(owners):
        return [round(figure(owners), 5) for _, figure in aims]

    order = settle(model, [aim for aim, _ in aims], Budget())
    found = tuple(next(p for p in range(3) if order.values[takes[p][w]]) for w in range(5))
    assert order.status() is Status.OPTIMAL
    assert figures(found) == min(map(figures, itertools.product(range(3), repeat=5)))


@pytest.mark.parametrize("seed", range(10))
def test_a_limit_on_large_numbers_allows_exactly_the_sums_within_it(seed):
    rng, model = random.Random(seed), Model()
    terms = [(model.binary(), rng.choice([-1, 1]) * 1e6 + rng.randrange(9) / 1000) for _ in range(4)]
    sums = {
        picks: sum(c * x for (_, c), x in zip(terms, picks, strict=True))
        for picks in itertools.product((0, 1), repeat=4)
    }
    most = rng.choice(list(sums.values()))
    require_at_most(model, terms, most)
    for picks, total in sums.items():
        for variable, pick in enumerate(picks):
            model.limit(variable, pick, pick)
        assert model.solve(Budget()).status.has_plan == (total < most + 1e-4)


def test_with_no_time_the_start_stands_and_nothing_is_proved():
    model = Model()
    x = model.integer(0, 5)
    order = OrderedAims(model, model.solve(Budget()).values)
    before = order.values[x]
    assert order.settle(Linear([(x, 1.0)], maximise=True), Budget(0)) == (Status.FEASIBLE, before, None)


def test_an_impossible_model_is_said_to_be_so():
    model = Model()
    model.require(ones([model.binary()]), low=2)
    assert settle(model, [Linear([]), Linear([])], Budget()).status() is Status.INFEASIBLE


@pytest.mark.parametrize("whole_steps", [False, True])
@pytest.mark.parametrize(("people", "pieces"), [(3, 12), (20, 130)])
def test_the_nearest_plan_shares_overtime_evenly(people, pieces, whole_steps):
    model = Model()
    rules, takes = Rules(model), [model.integer() for _ in range(people)]
    model.require(ones(takes), pieces, pieces)
    for person in takes:
        rules.require(person, [(person, 4.0)], high=8)
    order = rules.nearest(lambda _: Bend(step=4, whole_steps=whole_steps), Budget())
    assert order.status(1) is Status.OPTIMAL
    assert {order.values[person] for person in takes} == {pieces // people, -(-pieces // people)}

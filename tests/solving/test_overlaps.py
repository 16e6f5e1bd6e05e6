import random
from itertools import combinations

import pytest

from tassign_core.solving.overlaps import Overlaps
from tassign_core.times.when import Meeting, When


def at(*hours, weeks=None):
    return When(tuple(Meeting(day, 60 * start, 60 * end) for day, start, end in hours), weeks)


@pytest.mark.parametrize("seed", range(30))
def test_cliques_hold_exactly_the_pairs_that_clash(seed):
    rng = random.Random(seed)

    def some_time():
        starts = [(day, rng.randrange(8, 12)) for day in rng.sample(range(3), rng.randrange(3))]
        weeks = rng.choice([None, frozenset({1, 2}), frozenset({2, 3}), frozenset({3})])
        return at(*((day, start, start + rng.choice([1, 2])) for day, start in sorted(starts)), weeks=weeks)

    whens = [some_time() for _ in range(14)]
    overlaps = Overlaps(whens)
    clashing = {(a, b) for a, b in combinations(range(14), 2) if whens[a].clashes(whens[b])}
    assert {pair for clique in overlaps.cliques for pair in combinations(clique, 2)} == clashing
    assert sorted(overlaps.order) == list(range(14))


def test_three_that_overlap_in_pairs_on_different_days_are_one_clique():
    whens = [at((a, 9, 10), (b, 9, 10)) for a, b in combinations(range(3), 2)]
    assert Overlaps(whens).cliques == [(0, 1, 2)]

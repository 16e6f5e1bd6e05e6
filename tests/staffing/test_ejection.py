"""The ejection pool, on shifts that are built round a plan with the fewest people."""

import numpy as np
import pytest

from benchmarks.generate import shifts
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.ejection import Pool, drain
from tassign_core.assigning.search.parallel import best_plan
from tassign_core.assigning.shapes import Shapes
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.rules import problem_of
from tests.staffing import tiny


def test_a_drained_pool_is_a_plan_within_clashes_pins_hours_and_counts():
    drained = 0
    for d, _ in tiny.solvable(30, rules=["When", "Pins", "Max hours", "Max units", "People needed", "cannot"]):
        t = SearchBoard(Shapes(problem_of(d)), Budget()).tables
        pool, waiting = Pool.of(t, np.flatnonzero(t.offers["must"]), np.ones(len(t.offers), bool), 1)
        if not drain(t, pool, waiting, 1000):
            assert tiny.score(d, t.pairs(pool.plan(t))) is not None
            drained += 1
    assert drained > 25


@pytest.mark.parametrize("seed", range(3))
def test_shifts_end_with_as_few_people_as_ever_work_at_once(seed, hard):
    d = tiny.read(shifts.sheets(80, seed))
    found = best_plan(problem_of(d), Budget(120))
    assert found.status is Status.OPTIMAL
    assert len({person for person, _ in found.plan}) == max(map(len, d.cliques))

"""Evens out a legal plan by passing and swapping single units, so that the solver mostly has only to prove it best."""

from collections.abc import Collection
from itertools import permutations

import numpy as np

from tassign_core.balance.problem import Units, Workload
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import TOLERANCE


def even_out(workload: Workload, plan: Units, frozen: Collection[tuple[int, int]], budget: Budget) -> Units:
    """`frozen` holds the (person, task) pairs whose units must stay as they are."""
    # An extra task of no hours, which everyone holds and can take, makes passing a unit a kind of swap.
    plenty = 10**9
    hours = [*(task.hours for task in workload.tasks), 0.0]
    most = [*(task.most for task in workload.tasks), 2 * plenty]
    units = np.array([[*row, plenty] for row in plan], np.int64).T
    free = np.ones(units.shape, bool)
    for p, t in frozen:
        free[t, p] = False
    errors = np.array(workload.errors(plan))
    caps = [np.inf if person.max_hours is None else person.max_hours for person in workload.people]
    spare = np.array(caps) - [workload.hours(row) for row in plan]
    swaps = [(a, b, hours[a] - hours[b]) for a, b in permutations(range(len(hours)), 2) if hours[a] > hours[b]]

    def swap(long: int, short: int, difference: float) -> bool:
        """Let the busiest who can give a long unit for a short one do so with the idlest, if that helps."""
        movable = free[long] & free[short]
        givers = movable & (units[long] > 0) & (units[short] < most[short])
        takers = movable & (units[short] > 0) & (units[long] < most[long]) & (spare >= difference - 1e-9)
        high, low = np.where(givers, errors, -np.inf), np.where(takers, errors, np.inf)
        pair = [high.argmax(), low.argmin()]
        if high[pair[0]] - low[pair[1]] <= difference + TOLERANCE:
            return False
        units[long, pair] += (-1, 1)
        units[short, pair] += (1, -1)
        errors[pair] += (-difference, difference)
        spare[pair] += (difference, -difference)
        return True

    while not budget.over and sum(swap(*kinds) for kinds in swaps):
        pass
    evened: Units = units[:-1].T.tolist()
    return evened

"""The master problem: how many assistants follow each weekly schedule, among the schedules generated so far."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model, Run, Solution
from tassign_core.solving.status import Status
from tassign_core.timetable.solve.search.layout import Allotment, Layout, Prices, Week
from tassign_core.timetable.solve.search.post_limits import PostLimits
from tassign_core.timetable.solve.search.pricers import Pricers

_GAIN = 0.05  # minutes that a new week must save
_FIRST_ROUNDS, _LATER_ROUNDS = 8, 2  # of pricing before each fixing; more gives better weeks, but fewer dives
_FIXED_AT_ONCE = 0.25  # of the assistants still waiting, at most; likewise
_PRIMAL_SIMPLEX = {"simplex_strategy": 4}  # new columns leave the last basis feasible


class Master:
    """Assistants with the same allotment share a row. A post may be wrongly staffed, at a penalty."""

    def __init__(self, layout: Layout, limits: PostLimits, allotments: Counter[Allotment]) -> None:
        self.layout, self.model = layout, Model()
        by_row = sum(count * (np.array(load) > 0) for (_, load), count in allotments.items())
        teachers = np.append(by_row, allotments.total())  # help posts have row -1, and anyone may hold them
        contested = layout.open & ((limits.lows > 0) | (limits.highs < teachers[layout.demand]))
        self.posts = {post: row for row, post in enumerate(np.flatnonzero(contested).tolist())}
        for post in self.posts:
            row = self.model.require([], limits.lows[post], limits.highs[post])
            self.model.real(cost=limits.penalty, rows=[(row, -1.0)])
            if limits.lows[post] > 0:
                self.model.real(cost=limits.penalty, rows=[(row, 1.0)])
        self.rows = {allotment: self.model.require([], count, count) for allotment, count in allotments.items()}
        self.columns: dict[tuple[Allotment, Week], int] = {}

    def add(self, allotment: Allotment, week: Week) -> bool:
        """Returns whether the column is new."""
        if (allotment, week) in self.columns:
            return False
        entries = [(self.rows[allotment], 1.0), *((self.posts[post], 1.0) for post in week if post in self.posts)]
        self.columns[allotment, week] = self.model.real(cost=self.layout.cost(allotment[0], week), rows=entries)
        return True

    def relax(self, budget: Budget) -> Solution | None:
        solution = self.model.solve(budget, Run(relax=True, options=_PRIMAL_SIMPLEX))
        return solution if solution.status is Status.OPTIMAL else None

    def prices(self, solution: Solution) -> Prices:
        """What the duals add to the cost of each post."""
        prices = np.zeros(len(self.layout.posts))
        prices[list(self.posts)] = -solution.duals[: len(self.posts)]
        return prices


def dive(
    pricers: Pricers,
    limits: PostLimits,
    allotments: Sequence[Allotment],
    start: Sequence[Week],
    lab: int,
    budget: Budget,
) -> list[Week]:
    """Sequential fixing: generate weeks, fix those that the relaxation wants most, and go on with the rest.

    `start` is some week for each allotment. Those returned are each legal, but together may staff a post wrongly.
    """
    waiting = Counter(allotments)
    master = Master(pricers.layout, limits, waiting)
    for allotment, week in zip(allotments, start, strict=True):
        master.add(allotment, week)
    fixed: dict[Allotment, list[Week]] = {allotment: [] for allotment in waiting}
    rounds = _FIRST_ROUNDS
    while waiting and (solution := master.relax(budget)):
        prices, grew = master.prices(solution), False
        for allotment in waiting if rounds else ():
            cutoff = solution.duals[master.rows[allotment]] - _GAIN
            for _, week in pricers.price(allotment, lab, prices, budget, cutoff).weeks:
                grew |= master.add(allotment, week)
        rounds -= 1
        if grew:
            continue
        shares = {
            key: solution[x] - fixed[key[0]].count(key[1]) for key, x in master.columns.items() if key[0] in waiting
        }
        wanted = sorted(shares, key=shares.__getitem__, reverse=True)[: 2 + int(_FIXED_AT_ONCE * waiting.total())]
        for place, (allotment, week) in enumerate(wanted):
            if allotment in waiting and (not place or shares[allotment, week] > 0.5):
                fixed[allotment].append(week)
                waiting -= Counter([allotment])
                master.model.limit(master.columns[allotment, week], fixed[allotment].count(week), np.inf)
        rounds = _LATER_ROUNDS
    return [fixed[each].pop() if fixed[each] else week for each, week in zip(allotments, start, strict=True)]

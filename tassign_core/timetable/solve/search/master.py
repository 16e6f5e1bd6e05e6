"""The master problem: how many assistants follow each weekly schedule, among the schedules generated so far."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model, Run, Solution
from tassign_core.solving.status import Status
from tassign_core.timetable.solve.search.layout import Layout, Prices, Seat, Week
from tassign_core.timetable.solve.search.pricers import Pricers
from tassign_core.timetable.solve.search.shared_rows import Cover

_GAIN = 0.05  # minutes that a new week must save
_FIRST_ROUNDS, _LATER_ROUNDS = 8, 2  # of pricing before each fixing


class Master:
    """Assistants with the same seat are interchangeable, and share a row. The cover may be missed at its penalty."""

    def __init__(self, layout: Layout, cover: Cover, seats: Counter[Seat]) -> None:
        self.layout, self.model = layout, Model()
        teachers = np.append(sum(count * (np.array(load) > 0) for (_, load), count in seats.items()), seats.total())
        contested = layout.open & ((cover.lows > 0) | (cover.highs < teachers[layout.demand]))
        self.posts = {post: row for row, post in enumerate(np.flatnonzero(contested).tolist())}
        for post in self.posts:
            row = self.model.require([], cover.lows[post], cover.highs[post])
            self.model.real(cost=cover.penalty, rows=[(row, -1.0)])
            if cover.lows[post] > 0:
                self.model.real(cost=cover.penalty, rows=[(row, 1.0)])
        self.rows = {seat: self.model.require([], count, count) for seat, count in seats.items()}
        self.columns: dict[tuple[Seat, Week], int] = {}

    def add(self, seat: Seat, week: Week) -> bool:
        if (seat, week) in self.columns:
            return False
        entries = [(self.rows[seat], 1.0), *((self.posts[post], 1.0) for post in week if post in self.posts)]
        self.columns[seat, week] = self.model.real(cost=self.layout.cost(seat[0], week), rows=entries)
        return True

    def relax(self, budget: Budget) -> Solution | None:
        solution = self.model.solve(budget, Run(relax=True, options={"simplex_strategy": 4}))  # primal: columns are new
        return solution if solution.status is Status.OPTIMAL else None

    def prices(self, solution: Solution) -> Prices:
        prices = np.zeros(len(self.layout.posts))
        prices[list(self.posts)] = -solution.duals[: len(self.posts)]
        return prices


def dive(
    shop: Pricers, cover: Cover, seats: Sequence[Seat], start: Sequence[Week], lab: int, budget: Budget
) -> list[Week]:
    """Sequential fixing: generate weeks, fix those that the relaxation wants most, and go on with the rest.

    `start` is some week for each seat. The weeks returned are each legal, but together may miss the cover.
    """
    waiting = Counter(seats)
    master = Master(shop.layout, cover, waiting)
    for seat, week in zip(seats, start, strict=True):
        master.add(seat, week)
    fixed: dict[Seat, list[Week]] = {seat: [] for seat in waiting}
    rounds = _FIRST_ROUNDS
    while waiting and (solution := master.relax(budget)):
        prices, grew = master.prices(solution), False
        for seat in waiting if rounds else ():
            for _, week in shop.price(seat, lab, prices, budget, solution.duals[master.rows[seat]] - _GAIN).weeks:
                grew |= master.add(seat, week)
        rounds -= 1
        if grew:
            continue
        shares = {
            key: solution[x] - fixed[key[0]].count(key[1]) for key, x in master.columns.items() if key[0] in waiting
        }
        wanted = sorted(shares, key=shares.__getitem__, reverse=True)[: 2 + waiting.total() // 4]
        for place, (seat, week) in enumerate(wanted):
            if seat in waiting and (not place or shares[seat, week] > 0.5):
                fixed[seat].append(week)
                waiting -= Counter([seat])
                master.model.limit(master.columns[seat, week], fixed[seat].count(week), np.inf)
        rounds = _LATER_ROUNDS
    return [fixed[seat].pop() if fixed[seat] else week for seat, week in zip(seats, start, strict=True)]

"""The paper's three approximate methods. Each returns None if it cannot give a legal plan."""

import heapq
from collections.abc import Callable, Iterable
from functools import partial

from tassign_core.arithmetic import TOLERANCE
from tassign_core.balance.problem import Units, Workload
from tassign_core.balance.solve.model import BalanceModel
from tassign_core.balance.solve.unit_ranges import UnitRanges
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run

_UNITS_A_CHECK = 1000  # of the clock; fewer units than this are handed out even with no time left
_LINEARISED_NODES = 100  # the method is rough anyway, so its own optimum is not worth a long search


class _Allocation:
    """Units handed out one at a time, within the ranges and Max hours."""

    def __init__(self, workload: Workload, ranges: UnitRanges, units: list[list[int]]) -> None:
        self.workload, self.units, self._high = workload, units, ranges.high.tolist()
        self.hours = [workload.hours(row) for row in units]
        self._caps = [person.capacity for person in workload.people]

    def finish(self, t: int, rank: Callable[[int], tuple[float, ...]], budget: Budget) -> bool:
        """Give each remaining unit of a task to whoever then ranks lowest, and of equals to the first listed."""
        task = self.workload.tasks[t]
        left = task.count - sum(row[t] for row in self.units)
        queue = sorted((rank(p), p) for p in range(len(self.units)))
        while left > 0 and queue and not (left % _UNITS_A_CHECK == _UNITS_A_CHECK - 1 and budget.over):
            _, p = heapq.heappop(queue)
            if self.units[p][t] < self._high[p][t] and self.hours[p] + task.hours <= self._caps[p]:
                self.units[p][t] += 1
                self.hours[p] += task.hours
                left -= 1
                heapq.heappush(queue, (rank(p), p))
        return left == 0 and all(hours <= cap for hours, cap in zip(self.hours, self._caps, strict=True))


def solve_and_round(workload: Workload, split: Units, budget: Budget) -> Units | None:
    """Round the continuous plan down, then give each unit left over to whoever lost the largest part of one."""
    rounded_down = [[int(share + TOLERANCE / 100) for share in row] for row in split]
    given = _Allocation(workload, UnitRanges.of(workload), rounded_down)

    def rank(t: int, p: int) -> tuple[float, float]:
        return round(given.units[p][t] - split[p][t], 6), given.hours[p]

    return given.units if all(given.finish(t, partial(rank, t), budget) for t in range(len(workload.tasks))) else None


def sort_and_distribute(workload: Workload, budget: Budget, ranges: UnitRanges, order: Iterable[int]) -> Units | None:
    """Task by task, give each unit to whoever has the lowest total and may take it."""
    given = _Allocation(workload, ranges, ranges.low.tolist())

    def rank(p: int) -> tuple[float]:
        return (round(workload.people[p].carried_over + given.hours[p], 9),)

    return given.units if all(given.finish(t, rank, budget) for t in order) else None


def linearised(workload: Workload, budget: Budget) -> Units | None:
    """Replace each square by its tangent at no new work, so that an hour costs more the more one carries over."""
    ranges, target = UnitRanges.of(workload), workload.target
    if all(person.max_hours is None for person in workload.people):  # then each task simply goes to the cheapest
        given, costs = _Allocation(workload, ranges, ranges.low.tolist()), [(p.carried_over,) for p in workload.people]
        finished = all(given.finish(t, costs.__getitem__, budget) for t in range(len(workload.tasks)))
        return given.units if finished else None
    stated = BalanceModel(workload, ranges=ranges)
    slopes = [2 * (person.carried_over - target) for person in workload.people]
    terms = [(x, slope * hours) for slope, row in zip(slopes, stated.hours, strict=True) for x, hours in row]
    stated.model.aim(terms, maximise=False)
    found = stated.model.solve(budget, Run(nodes=_LINEARISED_NODES))
    return stated.read(found.values) if found.status.has_plan else None

"""The paper's three approximate methods. Each returns None if it cannot give a legal plan."""

import heapq
import math
from collections.abc import Callable, Iterable
from functools import partial

from tassign_core.arithmetic import TOLERANCE
from tassign_core.balance.problem import Units, Workload
from tassign_core.balance.solve.model import Sharing
from tassign_core.balance.solve.unit_ranges import Limits
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run


class _Deal:
    """Units handed out one at a time, within the limits."""

    def __init__(self, workload: Workload, limits: Limits, units: list[list[int]]) -> None:
        self.workload, self.units, self._high = workload, units, limits.high.tolist()
        self.hours = [workload.hours(row) for row in units]
        self._caps = [math.inf if person.max_hours is None else person.max_hours + 1e-9 for person in workload.people]

    def finish(self, t: int, rank: Callable[[int], tuple[float, ...]], budget: Budget) -> bool:
        """Give each remaining unit of a task to whoever then ranks lowest, and of equals to the first listed."""
        task = self.workload.tasks[t]
        left = task.count - sum(row[t] for row in self.units)
        queue = sorted((rank(p), p) for p in range(len(self.units)))
        while left > 0 and queue and not (left % 1000 == 999 and budget.over):
            _, p = heapq.heappop(queue)
            if self.units[p][t] < self._high[p][t] and self.hours[p] + task.hours <= self._caps[p]:
                self.units[p][t] += 1
                self.hours[p] += task.hours
                left -= 1
                heapq.heappush(queue, (rank(p), p))
        return left == 0 and all(hours <= cap for hours, cap in zip(self.hours, self._caps, strict=True))


def solve_and_round(workload: Workload, split: Units, budget: Budget) -> Units | None:
    """Round the continuous plan down, then give each unit left over to whoever lost the largest part of one."""
    deal = _Deal(workload, Limits.of(workload), [[int(share + TOLERANCE / 100) for share in row] for row in split])

    def rank(t: int, p: int) -> tuple[float, float]:
        return round(deal.units[p][t] - split[p][t], 6), deal.hours[p]

    return deal.units if all(deal.finish(t, partial(rank, t), budget) for t in range(len(workload.tasks))) else None


def sort_and_distribute(workload: Workload, budget: Budget, limits: Limits, order: Iterable[int]) -> Units | None:
    """Task by task, give each unit to whoever has the lowest total and may take it."""
    deal = _Deal(workload, limits, limits.low.tolist())

    def rank(p: int) -> tuple[float]:
        return (round(workload.people[p].carried_over + deal.hours[p], 9),)

    return deal.units if all(deal.finish(t, rank, budget) for t in order) else None


def linearised(workload: Workload, budget: Budget) -> Units | None:
    """Replace each square by its tangent at no new work, so that an hour costs more the more one carries over."""
    limits, target = Limits.of(workload), workload.target
    if all(person.max_hours is None for person in workload.people):  # then each task simply goes to the cheapest
        deal, costs = _Deal(workload, limits, limits.low.tolist()), [(p.carried_over,) for p in workload.people]
        return (
            deal.units if all(deal.finish(t, costs.__getitem__, budget) for t in range(len(workload.tasks))) else None
        )
    sharing = Sharing(workload, limits=limits)
    slopes = [2 * (person.carried_over - target) for person in workload.people]
    terms = [(x, slope * hours) for slope, row in zip(slopes, sharing.hours, strict=True) for x, hours in row]
    sharing.model.aim(terms, maximise=False)
    found = sharing.model.solve(budget, Run(nodes=100))
    return sharing.read(found.values) if found.status.has_plan else None

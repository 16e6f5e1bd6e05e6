"""The paper's three approximate methods. Each returns None if it cannot give a legal plan."""

import math
from collections.abc import Iterable

from tassign_core.balance.model import Sharing
from tassign_core.balance.problem import Units, Workload
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run
from tassign_core.solving.status import TOLERANCE


class _Deal:
    """Units handed out one at a time, within the limits."""

    def __init__(self, workload: Workload, units: list[list[int]]) -> None:
        self.workload, self.units = workload, units
        self.hours = [workload.hours(row) for row in units]

    def takers(self, t: int) -> list[int]:
        task = self.workload.tasks[t]
        return [
            p
            for p, person in enumerate(self.workload.people)
            if self.units[p][t] < task.most
            and (person.max_hours is None or self.hours[p] + task.hours <= person.max_hours + 1e-9)
        ]

    def give(self, p: int, t: int) -> None:
        self.units[p][t] += 1
        self.hours[p] += self.workload.tasks[t].hours


def solve_and_round(workload: Workload, split: Units) -> Units | None:
    """Round the continuous plan down, then give each unit left over to whoever lost the largest part of one."""
    deal = _Deal(workload, [[math.floor(share + TOLERANCE / 100) for share in row] for row in split])
    for t, task in enumerate(workload.tasks):
        for _ in range(task.count - sum(row[t] for row in deal.units)):
            if not (takers := deal.takers(t)):
                return None
            deal.give(max(takers, key=lambda p: (round(split[p][t] - deal.units[p][t], 6), -deal.hours[p])), t)
    return deal.units


def sort_and_distribute(workload: Workload, budget: Budget, order: Iterable[int] | None = None) -> Units | None:
    """Task by task, give each unit to whoever has the lowest total and may take it."""
    deal = _Deal(workload, [[0] * len(workload.tasks) for _ in workload.people])
    for t in range(len(workload.tasks)) if order is None else order:
        for _ in range(workload.tasks[t].count):
            if budget.over or not (takers := deal.takers(t)):
                return None
            deal.give(min(takers, key=lambda p: round(workload.people[p].carried_over + deal.hours[p], 9)), t)
    return deal.units


def linearised(workload: Workload, budget: Budget) -> Units | None:
    """Replace each square by its tangent at no new work, so that an hour costs more the more one carries over."""
    sharing, target = Sharing(workload), workload.target
    slopes = [2 * (person.carried_over - target) for person in workload.people]
    terms = [(x, slope * hours) for slope, row in zip(slopes, sharing.hours, strict=True) for x, hours in row]
    sharing.model.aim(terms, maximise=False)
    found = sharing.model.solve(budget, Run(nodes=100))
    return sharing.read(found.values) if found.status.has_plan else None

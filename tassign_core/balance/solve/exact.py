"""The least sum of squared errors, proved.

Trades between pairs of people find the plan, and prices on the tasks bound it. Where the two do not meet, an integer
programme settles what is left.
"""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from tassign_core.arithmetic import TOLERANCE, grain_of
from tassign_core.balance.problem import Units, Workload
from tassign_core.balance.solve.continuous import continuous
from tassign_core.balance.solve.exchange import Exchange
from tassign_core.balance.solve.methods import sort_and_distribute
from tassign_core.balance.solve.model import Sharing
from tassign_core.balance.solve.pricing import Pricing, Quote
from tassign_core.balance.solve.unit_ranges import Counts, Limits
from tassign_core.job import Outcome
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run, Values, ones
from tassign_core.solving.status import Status

_MOST_LEVELS = 20_000  # in one integer programme


def fairest(workload: Workload, limits: Limits, budget: Budget) -> Outcome[Units]:
    split = continuous(workload)
    if split is None or (limits.low > limits.high).any():
        return Outcome(Status.INFEASIBLE)
    longest_first = sorted(range(len(workload.tasks)), key=lambda t: -workload.tasks[t].hours)
    units = sort_and_distribute(workload, budget, limits, longest_first)
    if units is None:
        sharing = Sharing(workload, limits=limits)
        legal = sharing.model.solve(budget)
        if not legal.status.has_plan:
            return Outcome(legal.status, bound=workload.sse(split) if legal.status is Status.UNKNOWN else None)
        units = sharing.read(legal.values)
    search = _Search(workload, limits, split, units)
    search.run(budget)
    if search.proved:
        return Outcome(Status.OPTIMAL, search.units.tolist(), search.sse)
    return Outcome(Status.FEASIBLE, search.units.tolist(), search.bound)


def fairest_near(workload: Workload, limits: Limits, old: Units, budget: Budget) -> Outcome[Units]:
    """The fewest units taken from those who had them, and then the fairest plan."""
    found = fairest(workload, limits.near(old, workload), budget.part(0.9))
    if found.plan or (limits.low > limits.high).any():
        return found
    # Max hours force more to move than the counts alone do.
    sharing = Sharing(workload, limits=limits)
    losses = sharing.losses(old)
    sharing.model.aim(losses, maximise=False)
    nearest = sharing.model.solve(budget.part(0.7))
    if nearest.objective is None:
        return Outcome(nearest.status)
    sharing.model.require(losses, high=nearest.objective + TOLERANCE)
    # Those who must give something up are already short of hours, so they had best give up the shortest units.
    sharing.model.aim(sharing.hours_lost(), maximise=False)
    shortest = sharing.model.solve(budget.part(0.2), Run(start=nearest.values, nodes=100))
    units = np.array(sharing.read((shortest if shortest.status.has_plan else nearest).values))
    same_losses = Limits(np.maximum(limits.low, np.minimum(units, np.array(old, np.int64))), limits.high)
    start = fairest(workload, same_losses, budget.part(0.4)).plan or units.tolist()
    found = sharing.least_squares(start, budget)
    return found if nearest.status is Status.OPTIMAL else Outcome(Status.FEASIBLE, found.plan)


class _Search:
    def __init__(self, workload: Workload, limits: Limits, split: Units, units: Units) -> None:
        self.workload, self.limits = workload, limits
        self.units: Counts = np.array(units, np.int64)
        self.sse = workload.sse(units)
        self._floor = self._bound = workload.sse(split)
        self._ideal = np.array([workload.hours(row) for row in split])
        self._grain = grain_of(task.hours for task in workload.tasks)
        # Any two plans' sums of squares differ by a whole number of these.
        offsets = (person.carried_over - workload.people[0].carried_over for person in workload.people)
        self._step = 2 * self._grain * grain_of([self._grain, *offsets])
        self._exchange = Exchange(workload, limits, self._grain)

    @property
    def bound(self) -> float:
        if self._step < 100 * TOLERANCE:
            return min(self._bound, self.sse)
        return self.sse - self._step * max(0, math.floor((self.sse - self._bound + 10 * TOLERANCE) / self._step))

    @property
    def proved(self) -> bool:
        return self.sse <= self.bound + TOLERANCE

    def run(self, budget: Budget) -> None:
        rough = self._exchange.even_out(self.units, self._distances, self.bound + TOLERANCE, 3, budget.part(0.3))
        self._consider(rough, budget)
        if self.proved:
            return
        levels = Pricing.around(self.workload, self.limits, self._grain, self._ideal, self.sse - self._floor)
        if levels is None or not self._by_levels(levels, budget):
            self._by_cuts(budget)

    def _distances(self, units: Counts) -> Values:
        """How far each person's hours lie from their hours in the continuous plan."""
        distances: Values = (units @ [task.hours for task in self.workload.tasks] - self._ideal) ** 2
        return distances

    def _consider(self, units: Counts, budget: Budget) -> None:
        if (sse := self.workload.sse(units.tolist())) <= self.sse + TOLERANCE / 100:
            self.units, self.sse = units, min(sse, self.sse)
        budget.tell("Evening out the hours", self.sse, self.bound)

    def _by_levels(self, levels: Pricing, budget: Budget) -> bool:
        """False if too many levels stay in doubt for the integer programme."""
        quote = levels.by_the_hour()
        self._trade(levels, quote, 30, budget.part(0.2))
        if not self.proved:
            enough = self.sse - self._floor - max(self._step - 20 * TOLERANCE, TOLERANCE / 2)
            quote, guide = levels.by_the_task(quote, self.units, enough, budget.part(0.3))
            self._trade(levels, quote, 0, budget)
            if not self.proved:
                self._choose_levels(levels, quote, budget.part(0.3), guide)
            self._trade(levels, quote, 20_000 // len(self.units), budget.part(0.3))
        return self.proved or budget.over or self._choose_levels(levels, quote, budget)

    def _trade(self, levels: Pricing, quote: Quote, patience: int, budget: Budget) -> None:
        self._bound = max(self._bound, self._floor + quote.bound)
        regrets = partial(levels.regrets, quote)
        self._consider(self._exchange.even_out(self.units, regrets, self.bound + TOLERANCE, patience, budget), budget)

    def _choose_levels(self, levels: Pricing, quote: Quote, budget: Budget, guide: Limits | None = None) -> bool:
        """Each person takes one level, from those that a better plan could give them.

        With a `guide`, only plans within it are searched, briefly, and nothing is proved.
        """
        regrets = levels.costs + quote.cheapest - quote.least[:, None]
        slack = self.sse - self._floor - quote.bound - self._step + 100 * TOLERANCE
        doubtful, current = regrets <= slack, self.units @ levels.steps
        doubtful[np.arange(len(current)), current] = True
        if doubtful.sum() > _MOST_LEVELS:
            return False
        sharing = Sharing(self.workload, limits=guide or self.limits)
        model, start = sharing.model, dict(enumerate(sharing.values_of(self.units.tolist())))
        for p, units in enumerate(sharing.units):
            takes = {model.binary(levels.costs[p, k]): int(k) for k in np.flatnonzero(doubtful[p])}
            model.require(ones(takes), 1, 1)
            model.require([*zip(units, levels.steps.tolist(), strict=True), *((y, -k) for y, k in takes.items())], 0, 0)
            cheapest = [(y, -quote.cheapest[p, k]) for y, k in takes.items()]
            model.require([*zip(units, quote.prices, strict=True), *cheapest], low=-10 * TOLERANCE)
            start |= {y: float(k == current[p]) for y, k in takes.items()}
        gap = max(0.9 * self._step, TOLERANCE / 2)
        found = model.solve(budget, Run(start=start, gap=gap) if guide is None else Run(gap=gap, nodes=200))
        if found.status.has_plan:
            self._consider(np.array(sharing.read(found.values)), budget)
        if guide is None and found.bound is not None:
            self._bound = self.sse if found.status is Status.OPTIMAL else max(self._bound, self._floor + found.bound)
        return True

    def _by_cuts(self, budget: Budget) -> None:
        evened = self._exchange.even_out(self.units, self._distances, self.bound, 100, budget.part(0.5))
        self._consider(evened, budget)
        if self.proved or budget.over:
            return
        sharing = Sharing(self.workload, limits=self.limits)
        found = sharing.least_squares(self.units.tolist(), budget)
        self._consider(np.array(found.plan), budget)
        self._bound = max(self._bound, found.bound or 0.0)

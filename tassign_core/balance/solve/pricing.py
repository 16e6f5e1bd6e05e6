"""A bound that respects whole units: put a price on each task, and let each person pick their cheapest bundle.

Whatever the prices, what everyone would pay, less the price of all the work, is no more than any plan's cost
(a Lagrangian bound). Costs here are the SSE less that of the continuous plan, which keeps the numbers small.
"""

from __future__ import annotations

import random
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from tassign_core.balance.problem import Workload
from tassign_core.balance.solve.unit_ranges import Counts, Limits
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model, Run, Values

_LARGEST_TABLE = 3e6  # entries
_LEFT_FREE = 16  # people, beside the few whom the bound splits between bundles


class Quote(NamedTuple):
    bound: float
    prices: Values  # by task
    cheapest: Values  # [person, level]: the lowest price of a bundle with so many hours
    least: Values  # by person: their lowest cost and price together


class Pricing:
    """A level is a number of new hours, counted in grains."""

    def __init__(self, workload: Workload, limits: Limits, grain: float, costs: Values) -> None:
        self.costs, self._limits = costs, limits  # [person, level]; infinite where a level is ruled out
        self.steps = np.array([round(task.hours / grain) for task in workload.tasks])
        self._counts = np.array([task.count for task in workload.tasks])
        self._alike: dict[bytes, list[int]] = defaultdict(list)
        for p, (low, high) in enumerate(zip(*limits, strict=True)):
            self._alike[low.tobytes() + high.tobytes()].append(p)

    @classmethod
    def around(cls, workload: Workload, limits: Limits, grain: float, ideal: Values, cost: float) -> Pricing | None:
        """For plans that cost at most `cost`, in which nobody is further than its root from their `ideal` hours.

        None if the hours are too finely divided to tabulate.
        """
        reach = max(cost, 0.0) ** 0.5 + 1e-3
        levels = int((ideal.max() + reach) / grain) + 1 if grain else np.inf
        ways = sum(min(task.most, (ideal.max() + reach) / task.hours) for task in workload.tasks if task.hours)
        if levels * max(len(ideal), ways) > _LARGEST_TABLE:
            return None
        hours = grain * np.arange(levels)
        totals = ideal + [person.carried_over for person in workload.people]
        caps = np.array([np.inf if person.max_hours is None else person.max_hours for person in workload.people])
        # All plans hand out the same hours, so any target gives the same differences. This one gives the smallest.
        errors, extra = totals - np.median(totals[ideal > 1e-6]), hours - ideal[:, None]
        allowed = (abs(extra) <= reach) & (hours <= caps[:, None] + 1e-9)
        return cls(workload, limits, grain, np.where(allowed, extra * (extra + 2 * errors[:, None]), np.inf))

    def cost(self, units: Counts) -> Values:
        costs: Values = self.costs[np.arange(len(units)), units @ self.steps]
        return costs

    def regrets(self, quote: Quote, units: Counts) -> Values:
        """What each person pays beyond their least. These add up to the plan's distance from the bound."""
        regrets: Values = self.cost(units) + units @ quote.prices - quote.least
        return regrets

    def by_the_hour(self) -> Quote:
        """The best bound with one price for every hour of work, which is enough unless the limits are tight."""
        possible, _ = self._shop(np.zeros(len(self.steps)))
        levels, costs = np.arange(self.costs.shape[1]), self.costs + possible
        high = 2 * float(abs(costs[np.isfinite(costs)]).max()) + 1
        low = -high
        for _ in range(48):
            rate = (low + high) / 2
            too_cheap = (costs + rate * levels).argmin(axis=1).sum() > self._counts @ self.steps
            low, high = (rate, high) if too_cheap else (low, rate)
        return self._quote(rate * self.steps, possible + rate * levels)

    def by_the_task(self, best: Quote, plan: Counts, enough: float, budget: Budget) -> tuple[Quote, Limits]:
        """The best bound at any prices, by column generation, and limits that hold most people to its bundles.

        Prices are held in a box around the best so far, or they would swing wildly.
        """
        model, columns = Model(), {}
        served = [model.require((), 1, 1) for _ in plan]
        handed_out = [model.require((), count, count) for count in self._counts.tolist()]
        slacks = [(model.real(rows=[(row, -1)]), model.real(rows=[(row, 1)])) for row in handed_out]
        costs: list[tuple[int, float]] = []

        def offer(bundles: Counts, wanted: list[bool]) -> None:
            for p, (bundle, cost) in enumerate(zip(bundles.tolist(), self.cost(bundles).tolist(), strict=True)):
                if wanted[p] and (p, *bundle) not in columns:
                    rows = [(served[p], 1), *((row, n) for row, n in zip(handed_out, bundle, strict=True) if n)]
                    columns[p, *bundle] = model.real(rows=rows)
                    costs.append((columns[p, *bundle], cost))

        offer(plan, [True] * len(plan))
        width, values = 0.05 * (1 + float(self.regrets(best, plan).max())), np.zeros(0)
        while best.bound < enough:
            box = [(over, price + width) for (over, _), price in zip(slacks, best.prices, strict=True)]
            box += [(under, width - price) for (_, under), price in zip(slacks, best.prices, strict=True)]
            model.aim([*costs, *box], maximise=False)
            mix = model.solve(budget, Run(relax=True))
            if mix.objective is None:
                break
            values, prices = mix.values, -mix.duals[handed_out]
            cheapest, bundles = self._shop(prices)
            quote, known = self._quote(prices, cheapest), len(columns)
            offer(bundles, (quote.least < mix.duals[served] - 1e-7).tolist())
            best = max(best, quote, key=lambda quote: quote.bound)
            if len(columns) == known:
                if values[np.array(slacks)].max() < 1e-7 or width > 1e9:
                    break
                width *= 2
        whole = [key for key, column in columns.items() if column < len(values) and values[column] > 1 - 1e-6]
        low, high = self._limits.low.copy(), self._limits.high.copy()
        for p, *bundle in random.Random(0).sample(whole, max(0, len(whole) - _LEFT_FREE)):
            low[p] = high[p] = bundle
        return best, Limits(low, high)

    def _quote(self, prices: Values, cheapest: Values) -> Quote:
        least = (self.costs + cheapest).min(axis=1)
        return Quote(float(least.sum() - prices @ self._counts), prices, cheapest, least)

    def _shop(self, prices: Values) -> tuple[Values, Counts]:
        """The lowest price of each level for each person (a knapsack), and the bundle that each would then choose."""
        size = self.costs.shape[1]
        cheapest, bundles = np.empty_like(self.costs), np.zeros_like(self._limits.low)
        for people in self._alike.values():
            low, high = (limit[people[0]].tolist() for limit in self._limits)
            table, choices = np.where(np.arange(size), np.inf, 0.0), []
            for t, steps in enumerate(self.steps.tolist()):
                counts = range(low[t], min(high[t], (size - 1) // steps) + 1) if steps else (low[t], high[t])
                options = np.full((len(counts), size), np.inf)
                for option, count in zip(options, counts, strict=True):
                    option[count * steps :] = table[: size - count * steps] + count * prices[t]
                table = options.min(axis=0)
                choices.append(np.array(counts)[options.argmin(axis=0)])
            cheapest[people] = table
            levels = (self.costs[people] + table).argmin(axis=1)
            for t in reversed(range(len(choices))):
                bundles[people, t] = choices[t][levels]
                levels = levels - bundles[people, t] * self.steps[t]
        return cheapest, bundles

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
from tassign_core.balance.solve.unit_ranges import Counts, UnitRanges
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model, Run, Values

_LARGEST_TABLE = 3e6  # entries; a larger one takes longer to price than cuts under the squares take
_LEFT_FREE = 16  # people in a guided search, beside the few whom the bound splits; more finds more, but slowly
_BISECTIONS = 48  # of the price of an hour
_FIRST_BOX = 0.05  # of the largest reduced cost; a wider box lets prices travel faster, but swing more
_WIDEST_BOX = 1e9  # if prices still press against this, the solver's rounding is to blame
_ROUNDING = 1e-7


class PriceBound(NamedTuple):
    """A set of prices, and the bound that they prove."""

    bound: float
    prices: Values  # by task
    cheapest: Values  # [person, level]: the lowest price of a bundle with so many hours
    least: Values  # by person: their lowest cost and price together


class Pricing:
    """A level is a number of new hours, counted in grains."""

    def __init__(self, workload: Workload, ranges: UnitRanges, grain: float, costs: Values) -> None:
        self.costs, self._ranges = costs, ranges  # [person, level]; infinite where a level is ruled out
        self.steps = np.array([round(task.hours / grain) for task in workload.tasks])
        self._counts = np.array([task.count for task in workload.tasks])
        self._alike: dict[bytes, list[int]] = defaultdict(list)
        for p, (low, high) in enumerate(zip(*ranges, strict=True)):
            self._alike[low.tobytes() + high.tobytes()].append(p)

    @classmethod
    def around(cls, workload: Workload, ranges: UnitRanges, grain: float, ideal: Values, cost: float) -> Pricing | None:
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
        caps = np.array([person.capacity for person in workload.people])
        # All plans hand out the same hours, so any target gives the same differences. This one gives the smallest.
        errors, extra = totals - np.median(totals[ideal > 1e-6]), hours - ideal[:, None]
        allowed = (abs(extra) <= reach) & (hours <= caps[:, None])
        return cls(workload, ranges, grain, np.where(allowed, extra * (extra + 2 * errors[:, None]), np.inf))

    def cost(self, units: Counts) -> Values:
        """Each person's cost in a plan."""
        return np.asarray(self.costs[np.arange(len(units)), units @ self.steps])

    def reduced_costs(self, priced: PriceBound, units: Counts) -> Values:
        """What each person pays beyond their least. These add up to the plan's distance from the bound."""
        return np.asarray(self.cost(units) + units @ priced.prices - priced.least)

    def by_the_hour(self) -> PriceBound:
        """The best bound with one price for every hour of work, which is enough unless the limits are tight."""
        possible, _ = self._cheapest_bundles(np.zeros(len(self.steps)))
        levels, costs = np.arange(self.costs.shape[1]), self.costs + possible
        high = 2 * float(abs(costs[np.isfinite(costs)]).max()) + 1
        low = -high
        for _ in range(_BISECTIONS):
            rate = (low + high) / 2
            too_cheap = (costs + rate * levels).argmin(axis=1).sum() > self._counts @ self.steps
            low, high = (rate, high) if too_cheap else (low, rate)
        return self._bound_at(rate * self.steps, possible + rate * levels)

    def by_the_task(
        self, best: PriceBound, plan: Counts, enough: float, budget: Budget
    ) -> tuple[PriceBound, UnitRanges]:
        """The best bound at any prices, by column generation, and ranges that hold most people to its bundles.

        Prices are held in a box around the best so far, or they would swing wildly.
        """
        model, columns = Model(), {}
        served = [model.require((), 1, 1) for _ in plan]
        handed_out = [model.require((), count, count) for count in self._counts.tolist()]
        slacks = [(model.real(rows=[(row, -1)]), model.real(rows=[(row, 1)])) for row in handed_out]
        costs: list[tuple[int, float]] = []

        def add_columns(bundles: Counts, wanted: list[bool]) -> None:
            for p, (bundle, cost) in enumerate(zip(bundles.tolist(), self.cost(bundles).tolist(), strict=True)):
                if wanted[p] and (p, *bundle) not in columns:
                    rows = [(served[p], 1), *((row, n) for row, n in zip(handed_out, bundle, strict=True) if n)]
                    columns[p, *bundle] = model.real(rows=rows)
                    costs.append((columns[p, *bundle], cost))

        add_columns(plan, [True] * len(plan))
        width, values = _FIRST_BOX * (1 + float(self.reduced_costs(best, plan).max())), np.zeros(0)
        while best.bound < enough:
            box = [(over, price + width) for (over, _), price in zip(slacks, best.prices, strict=True)]
            box += [(under, width - price) for (_, under), price in zip(slacks, best.prices, strict=True)]
            model.aim([*costs, *box], maximise=False)
            mix = model.solve(budget, Run(relax=True))
            if mix.objective is None:
                break
            values, prices = mix.values, -mix.duals[handed_out]
            cheapest, bundles = self._cheapest_bundles(prices)
            priced, known = self._bound_at(prices, cheapest), len(columns)
            add_columns(bundles, (priced.least < mix.duals[served] - _ROUNDING).tolist())
            best = max(best, priced, key=lambda priced: priced.bound)
            if len(columns) == known:
                if values[np.array(slacks)].max() < _ROUNDING or width > _WIDEST_BOX:
                    break
                width *= 2
        whole = [key for key, column in columns.items() if column < len(values) and values[column] > 1 - 1e-6]
        low, high = self._ranges.low.copy(), self._ranges.high.copy()
        for p, *bundle in random.Random(0).sample(whole, max(0, len(whole) - _LEFT_FREE)):
            low[p] = high[p] = bundle
        return best, UnitRanges(low, high)

    def _bound_at(self, prices: Values, cheapest: Values) -> PriceBound:
        least = (self.costs + cheapest).min(axis=1)
        return PriceBound(float(least.sum() - prices @ self._counts), prices, cheapest, least)

    def _cheapest_bundles(self, prices: Values) -> tuple[Values, Counts]:
        """The lowest price of each level for each person (a knapsack), and the bundle that each would then choose."""
        size = self.costs.shape[1]
        cheapest, bundles = np.empty_like(self.costs), np.zeros_like(self._ranges.low)
        for people in self._alike.values():
            low, high = (limit[people[0]].tolist() for limit in self._ranges)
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

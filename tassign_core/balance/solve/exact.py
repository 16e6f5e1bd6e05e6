"""The least sum of squared errors, proved.

Trades between pairs of people find the plan, and prices on the tasks bound it. Where the two do not meet, an integer
program settles what is left.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from tassign_core.arithmetic import TOLERANCE, grain_of
from tassign_core.balance.problem import Units, Workload
from tassign_core.balance.solve.continuous import continuous
from tassign_core.balance.solve.exchange import Exchange
from tassign_core.balance.solve.methods import sort_and_distribute
from tassign_core.balance.solve.model import BalanceModel
from tassign_core.balance.solve.pricing import PriceBound, Pricing
from tassign_core.balance.solve.unit_ranges import Counts, UnitRanges
from tassign_core.solving.aims import Linear, OrderedAims, gap_for
from tassign_core.solving.board import Board, Found
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run, Values, ones
from tassign_core.solving.status import Status

_MOST_LEVELS = 20_000  # in one integer program; beyond that, cuts under the squares are quicker
_GUIDED_NODES = 200  # for a search that only looks for a better plan, and proves nothing
# Sweeps of trades without a gain before trading gives way to the next step, which is slower but surer.
_FIRST_PATIENCE, _PRICED_PATIENCE, _UNPRICED_PATIENCE = 3, 30, 100
_LAST_TRADES = 20_000  # likewise before the last integer program, but counted in trades
_STEP_SHARE, _SHORT_STEP_SHARE, _LONG_STEP_SHARE = 0.3, 0.2, 0.5  # of the time left, for a step that is not the last
# With --keep, likewise: for moving only what the counts force; and, where that fails, for the fewest losses.
_FORCED_SHARE, _FEWEST_SHARE = 0.9, 0.7
_PROOF_MARGIN, _DOUBT_MARGIN = 20 * TOLERANCE, 100 * TOLERANCE  # for the rounding in a bound, and in a reduced cost


def fairest(workload: Workload, ranges: UnitRanges, budget: Budget, start: Units | None = None) -> Found[Units]:
    """`start` is a legal plan within the ranges, which is given up only for a fairer one."""
    split = continuous(workload)
    if split is None or (ranges.low > ranges.high).any():
        return Found(Status.INFEASIBLE)
    longest_first = sorted(range(len(workload.tasks)), key=lambda t: -workload.tasks[t].hours)
    plans = [plan for plan in (start, sort_and_distribute(workload, budget, ranges, longest_first)) if plan]
    if not plans:
        stated = BalanceModel(workload, ranges=ranges)
        legal = stated.model.solve(budget)
        if not legal.status.has_plan:
            return Found(legal.status, bound=workload.sse(split) if legal.status is Status.UNKNOWN else None)
        plans = [stated.read(legal.values)]
    return _Search(workload, ranges, split, budget).run(plans)


def fairest_near(workload: Workload, ranges: UnitRanges, old: Units, budget: Budget) -> Found[Units]:
    """The fewest units taken from those who had them, and then the fairest plan."""
    found = fairest(workload, ranges.near(old, workload), budget.part(_FORCED_SHARE))
    if found.plan or (ranges.low > ranges.high).any():
        return found
    # Max hours force more to move than the counts alone do.
    stated = BalanceModel(workload, ranges=ranges)
    order = OrderedAims(stated.model)
    fewest = order.settle(Linear(stated.losses(old), grain=1.0), budget.part(_FEWEST_SHARE))
    if order.values is None:
        return Found(fewest.status)
    # For a good start: those who must give something up are short of hours, so they had best lose the shortest units.
    stated.model.aim(stated.hours_lost(), maximise=False)
    brief = Run(start=order.values, nodes=_GUIDED_NODES // 2)
    shortest = stated.model.solve(budget.part(_SHORT_STEP_SHARE), brief)
    units = stated.read(shortest.values if shortest.status.has_plan else order.values)
    same_losses = UnitRanges(np.maximum(ranges.low, np.minimum(units, np.array(old, np.int64))), ranges.high)
    units = fairest(workload, same_losses, budget.part(_LONG_STEP_SHARE), units).plan or units
    found = stated.least_squares(units, budget)
    return found if fewest.status is Status.OPTIMAL else Found(Status.FEASIBLE, found.plan)


class _Search:
    """`split` is the continuous plan. Prices and their bounds count the SSE from that plan's."""

    def __init__(self, workload: Workload, ranges: UnitRanges, split: Units, budget: Budget) -> None:
        self._workload, self._ranges = workload, ranges
        self._floor = workload.sse(split)
        self._ideal = np.array([workload.hours(row) for row in split])
        self._grain = grain_of(task.hours for task in workload.tasks)
        self._exchange = Exchange(workload, ranges, self._grain)
        offsets = (person.carried_over - workload.people[0].carried_over for person in workload.people)
        step = 2 * self._grain * grain_of([self._grain, *offsets])  # any two plans' SSE differ by a multiple of this
        self._board: Board[Units] = Board(
            lambda units: [workload.sse(units)], budget, grain=step, stage="Evening out the hours"
        )
        self._units: Counts  # as fair as the board's plan, but moved on by trades that gained nothing

    def run(self, plans: list[Units]) -> Found[Units]:
        board, budget = self._board, self._board.until_proved
        board.prove(self._floor)
        for plan in plans:
            self._offer(np.array(plan, np.int64))
        self._trade(None, _FIRST_PATIENCE, budget.part(_STEP_SHARE))
        if not budget.over:
            pricing = Pricing.around(self._workload, self._ranges, self._grain, self._ideal, self._cost)
            if pricing is None or not self._by_levels(pricing, budget):
                self._by_cuts(budget)
        return board.found()

    @property
    def _cost(self) -> float:
        return self._board.figures[0] - self._floor

    def _offer(self, units: Counts) -> None:
        plan = units.tolist()
        if self._board.offer(plan) or self._workload.sse(plan) <= self._board.figures[0] + TOLERANCE / 100:
            self._units = units

    def _trade(self, prices: tuple[Pricing, PriceBound] | None, patience: int, budget: Budget) -> None:
        """Those furthest from their cheapest bundle trade most; without prices, those furthest from their ideal."""

        def distances(units: Counts) -> Values:
            return np.asarray((units @ [task.hours for task in self._workload.tasks] - self._ideal) ** 2)

        if prices:
            self._board.prove(self._floor + prices[1].bound)
        weights = partial(prices[0].reduced_costs, prices[1]) if prices else distances
        self._offer(self._exchange.even_out(self._units, weights, self._board.bound + TOLERANCE, patience, budget))

    def _by_levels(self, pricing: Pricing, budget: Budget) -> bool:
        """False if too many levels stay in doubt for the integer program."""
        priced = pricing.by_the_hour()
        self._trade((pricing, priced), _PRICED_PATIENCE, budget.part(_SHORT_STEP_SHARE))
        if not budget.over:
            enough = self._cost - max(self._board.grain - _PROOF_MARGIN, TOLERANCE / 2)  # a bound that is a proof
            priced, guide = pricing.by_the_task(priced, self._units, enough, budget.part(_STEP_SHARE))
            self._board.prove(self._floor + priced.bound)
            if not budget.over:
                self._choose_levels(pricing, priced, budget.part(_STEP_SHARE), guide)
            self._trade((pricing, priced), _LAST_TRADES // len(self._units), budget.part(_STEP_SHARE))
        return budget.over or self._choose_levels(pricing, priced, budget)

    def _choose_levels(
        self, pricing: Pricing, priced: PriceBound, budget: Budget, guide: UnitRanges | None = None
    ) -> bool:
        """Each person takes one level, from those that a better plan could give them. False if those are too many.

        With a `guide`, only plans within it are searched, briefly, and nothing is proved.
        """
        board, current = self._board, self._units @ pricing.steps
        reduced_costs = pricing.costs + priced.cheapest - priced.least[:, None]
        doubtful = reduced_costs <= self._cost - priced.bound - board.grain + _DOUBT_MARGIN
        doubtful[np.arange(len(current)), current] = True
        if doubtful.sum() > _MOST_LEVELS:
            return False
        stated = BalanceModel(self._workload, ranges=guide or self._ranges)
        model, start = stated.model, dict(enumerate(stated.values_of(self._units.tolist())))
        for p, units in enumerate(stated.units):
            takes = {model.binary(pricing.costs[p, k]): int(k) for k in np.flatnonzero(doubtful[p])}
            model.require(ones(takes), 1, 1)
            steps = zip(units, pricing.steps.tolist(), strict=True)
            model.require([*steps, *((y, -k) for y, k in takes.items())], 0, 0)
            # No bundle is cheaper than the cheapest of its level. This row brings the price bound into the model.
            cheapest = [(y, -priced.cheapest[p, k]) for y, k in takes.items()]
            model.require([*zip(units, priced.prices, strict=True), *cheapest], low=-10 * TOLERANCE)
            start |= {y: float(k == current[p]) for y, k in takes.items()}
        gap = gap_for(board.grain)
        found = model.solve(budget, Run(start=start, gap=gap) if guide is None else Run(gap=gap, nodes=_GUIDED_NODES))
        if found.status.has_plan:
            self._offer(np.array(stated.read(found.values)))
        if guide is None and found.status is Status.OPTIMAL:
            board.exhausted()
        elif guide is None and found.bound is not None:
            board.prove(self._floor + found.bound)
        return True

    def _by_cuts(self, budget: Budget) -> None:
        self._trade(None, _UNPRICED_PATIENCE, budget.part(_LONG_STEP_SHARE))
        if not budget.over:
            found = BalanceModel(self._workload, ranges=self._ranges).least_squares(self._units.tolist(), budget)
            self._offer(np.array(found.plan))
            self._board.prove(np.inf if found.status is Status.OPTIMAL else found.bound or 0.0)

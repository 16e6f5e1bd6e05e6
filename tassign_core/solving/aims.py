"""Settles a model's aims in order: a later aim only chooses among the plans that are best by the earlier ones."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tassign_core.arithmetic import TOLERANCE
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import INF, Model, Run, Values, ones
from tassign_core.solving.program import Sum
from tassign_core.solving.squares import SumOfSquares
from tassign_core.solving.status import Status
from tassign_core.solving.whole_rows import require_at_most

_GAP_IN_GRAINS = 0.9  # once the bound is within less than one grain, no better plan fits in between
_LEADING_SHARE = 0.85  # of the time left, for an aim that must be proved but is not the last
_TIE_SHARE = 0.5  # likewise, for one that only breaks ties


def gap_for(grain: float) -> float:
    """The gap at which a solver may stop, if the objective moves in steps of `grain`."""
    return max(_GAP_IN_GRAINS * grain, TOLERANCE)


@dataclass(frozen=True)
class Linear:
    """A sum. Give `grain`, the least step between two plans, only if some of its variables are not integers."""

    terms: Sum
    maximise: bool = False
    grain: float | None = None


@dataclass(frozen=True)
class Squares:
    """The least sum of (sum - target) squared. `errors` are likely values of sum - target, which speed the search."""

    sums: Sequence[Sum]
    targets: Sequence[float]
    errors: Sequence[float] | None = None


Aim = Linear | Squares


class Settled(NamedTuple):
    """How far one aim got. The bound is proved among the plans that do as well on the earlier aims."""

    status: Status
    figure: float | None = None
    bound: float | None = None


class _StatedAim:
    """An aim as part of the model, always to be minimised."""

    def __init__(self, model: Model, aim: Aim) -> None:
        self.sign = -1.0 if isinstance(aim, Linear) and aim.maximise else 1.0
        if isinstance(aim, Linear):
            self.squares = None
            self.terms = [(variable, self.sign * coefficient) for variable, coefficient in aim.terms]
            self.grain = model.grain_of(self.terms) if aim.grain is None else aim.grain
        else:
            self.squares = SumOfSquares(model, aim.sums, aim.targets, aim.errors)
            self.terms, self.grain = ones(self.squares.squares), 0.0
        self.most = INF  # set once it is held

    def cost(self, values: Values) -> float:
        return float(sum(coefficient * values[variable] for variable, coefficient in self.terms))

    def slack(self, cost: float) -> float:
        """How much above `cost` still counts as the same. Squares of real variables magnify a solver's rounding."""
        if self.squares:
            return 10 * TOLERANCE * (1.0 if self.squares.is_exact else max(1.0, cost))
        return self.grain / 2 or TOLERANCE

    def is_held_by(self, values: Values) -> bool:
        return self.cost(values) <= self.most + TOLERANCE / 100


class OrderedAims:
    """Call `settle` for each aim in turn. Whatever an aim reached is held from then on, proved or not.

    `start` is either a legal solution, which is never given up for a worse one, or a hint for some of the variables.
    `on_plan` hears of each plan that the solver finds.
    """

    def __init__(
        self,
        model: Model,
        start: Values | Mapping[int, float] | None = None,
        on_plan: Callable[[Values], object] | None = None,
    ) -> None:
        self.model = model
        self.values: Values | None = None if isinstance(start, Mapping) else start  # the best plan so far
        self.settled: list[Settled] = []
        self._hint = start if isinstance(start, Mapping) else None
        self._on_plan = on_plan
        self._aims: list[_StatedAim] = []

    def status(self, leading: int | None = None) -> Status:
        """OPTIMAL if the first so many aims (by default, all) were proved."""
        if self.values is None:
            return self.settled[0].status if self.settled else Status.UNKNOWN
        proved = all(aim.status is Status.OPTIMAL for aim in self.settled[:leading])
        return Status.OPTIMAL if proved else Status.FEASIBLE

    def settle(self, aim: Aim, budget: Budget, *, nodes: int | None = None, rounds: int | None = None) -> Settled:
        """`nodes` limits each search and `rounds` their number: unlike time, both give one result on every machine."""
        if self.settled and self.values is None:
            self.settled.append(Settled(self.status()))
            return self.settled[-1]
        # If the caller has added variables since the last plan, only the solver can fill in their values.
        known = self.values if self.values is not None and len(self.values) == self.model.size else None
        self._aims.append(stated := _StatedAim(self.model, aim))
        best = None if known is None else self._with_true_squares(known)[0]
        best, proved, bound = self._minimise(stated, best, budget, nodes, rounds)
        if best is None:
            impossible = bound == INF and self.values is None
            signed = stated.sign * bound if abs(bound) < INF else None
            self.settled.append(Settled(Status.INFEASIBLE) if impossible else Settled(Status.UNKNOWN, bound=signed))
            return self.settled[-1]
        cost = stated.cost(best)
        stated.most = cost + stated.slack(cost)
        self.values = require_at_most(self.model, stated.terms, stated.most, best)
        signed = stated.sign * (cost if proved else min(bound, cost)) if proved or abs(bound) < INF else None
        self.settled.append(Settled(Status.OPTIMAL if proved else Status.FEASIBLE, stated.sign * cost, signed))
        return self.settled[-1]

    def _minimise(
        self, aim: _StatedAim, best: Values | None, budget: Budget, nodes: int | None, rounds: int | None
    ) -> tuple[Values | None, bool, float]:
        """Returns the best plan, whether it is proved, and the bound. Only sums of squares need more than one round."""
        self.model.aim(aim.terms, maximise=False)
        bound, done = 0.0 if aim.squares else -INF, 0

        def proved() -> bool:
            return best is not None and aim.cost(best) <= bound + (aim.grain / 2 or TOLERANCE)

        while done != rounds and not proved():
            done += 1
            start = next((given for given in (best, self.values, self._hint) if given is not None), None)
            run = Run(
                start=start, gap=gap_for(aim.grain), nodes=nodes, on_plan=self._pass_on if self._on_plan else None
            )
            found = self.model.solve(budget, run)
            if found.status is Status.INFEASIBLE and best is None:
                return None, False, INF
            bound = bound if found.bound is None else max(bound, found.bound)
            if not found.status.has_plan:
                break
            self._pass_on(0.0, found.values)
            values, was_cut = self._with_true_squares(found.values)
            # A solver's own tolerance grows with the coefficients, so the earlier aims are checked by plain arithmetic.
            held = all(earlier.is_held_by(values) for earlier in self._aims)
            if held and (best is None or aim.cost(values) < aim.cost(best)):
                best = values
            if not was_cut:
                return best, proved() or (held and found.status is Status.OPTIMAL), bound
        return best, proved(), bound

    def _pass_on(self, _: float, values: Values) -> None:
        if self._on_plan:
            self._on_plan(values)

    def _with_true_squares(self, values: Values) -> tuple[Values, bool]:
        """The same plan with every square at its true value, and whether the model needed a cut to see that."""
        values, was_cut = np.pad(values, (0, self.model.size - len(values))), False
        for aim in self._aims:
            if aim.squares:
                was_cut |= aim.squares.correct(values)
        return values, was_cut


def settle(
    model: Model,
    aims: Sequence[Aim],
    budget: Budget,
    *,
    ties: Sequence[Aim] = (),
    tie_nodes: int | None = None,
    start: Values | Mapping[int, float] | None = None,
) -> OrderedAims:
    """Settle `aims` and then `ties` with the usual shares of the time. Ask the result for `status(len(aims))`."""
    order, every = OrderedAims(model, start), [*aims, *ties]
    for position, aim in enumerate(every):
        leads = position < len(aims)
        share = 1.0 if position == len(every) - 1 else _LEADING_SHARE if leads else _TIE_SHARE
        order.settle(aim, budget.part(share), nodes=None if leads else tie_nodes)
        if position == 0 and order.status() is Status.UNKNOWN:  # with no plan, there is nothing to save time for
            order = OrderedAims(model, start)
            order.settle(aim, budget)
    return order

"""The best plan and the proved bound, shared by searches that run side by side."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable, Sequence
from typing import Generic, NamedTuple, TypeVar

from tassign_core.arithmetic import TOLERANCE, exceeds
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status

Plan = TypeVar("Plan")

_BOUND_ERROR = 10 * TOLERANCE  # a solver's bound may overshoot by this much,
_RELATIVE_BOUND_ERROR = 1e-10  # and by this share of itself
_LEAST_GRAIN = 10 * _RELATIVE_BOUND_ERROR  # as a share of the objective


class Found(NamedTuple, Generic[Plan]):
    """What a search has to show. OPTIMAL is proved as far as the objective; later aims are best effort."""

    status: Status
    plan: Plan | None = None
    objective: float | None = None
    bound: float | None = None


def ranks_before(these: Sequence[float], those: Sequence[float]) -> bool:
    """Whether the first figure that differs by more than rounding is lower in `these`."""
    return next((a < b for a, b in zip(these, those, strict=True) if exceeds(a, b) or exceeds(b, a)), False)


class Board(Generic[Plan]):
    """Keeps the best plan offered, and ends the search once that is proved. Safe to share between threads.

    `judge` gives a plan's figure for each aim in order, or None if the plan breaks a rule. The aim at index `objective`
    is the one that the user sees, and is minimised unless `maximise`; any two plans differ on it by a whole number of
    `grain`. Every other aim counts something unwanted, so it is minimised and cannot fall below 0.

    A plan whose objective is worse than `worst` is held, as a step towards a better one, but is never reported.
    """

    def __init__(
        self,
        judge: Callable[[Plan], Sequence[float] | None],
        budget: Budget,
        *,
        objective: int = 0,
        maximise: bool = False,
        grain: float = 0.0,
        worst: float | None = None,
        stage: str = "Solving",
    ) -> None:
        self.budget = budget.part()
        self.until_proved = self.budget.part()
        self.until_a_plan = self.until_proved.part()
        self.grain = grain
        self.plan: Plan | None = None
        self.figures: tuple[float, ...] = ()  # of the plan, as `judge` gave them
        self._judge, self._objective, self._stage = judge, objective, stage
        self._lock = threading.RLock()
        # From here on every aim is minimised: a maximised objective is negated.
        self._sign = -1.0 if maximise else 1.0
        self._worst = math.inf if worst is None else self._sign * worst
        self._costs: list[float] = []
        self._bounds = [*[0.0] * objective, -math.inf]

    def offer(self, plan: Plan) -> bool:
        """Returns whether the plan is legal and the best so far."""
        figures = self._judge(plan)
        if figures is None:
            return False
        costs = [self._sign * figure if aim == self._objective else figure for aim, figure in enumerate(figures)]
        with self._lock:
            if self._costs and not ranks_before(self._rank(costs), self._rank(self._costs)):
                return False
            self.plan, self.figures, self._costs = plan, tuple(figures), costs
            if self.grain < _LEAST_GRAIN * abs(costs[self._objective]):
                self.grain = 0.0  # a bound's error would hide it, so stopping within one grain would prove nothing
            self._changed()
        return True

    def prove(self, bound: float, aim: int | None = None) -> None:
        """No plan beats both `bound` and the best so far on `aim` (by default the objective).

        It need only hold among the plans that do as well as the best so far on the earlier aims.
        """
        aim = self._objective if aim is None else aim
        cost = self._sign * bound if aim == self._objective else bound
        with self._lock:
            if self._has_plan:
                cost = min(cost, self._costs[aim])
            if cost > self._bounds[aim]:
                self._bounds[aim] = cost
                self._changed()

    def exhausted(self) -> None:
        """A finished search has shown that there is no better plan or, if the board has none, no plan at all."""
        with self._lock:
            for aim in range(self._objective):
                self.prove(math.inf, aim)
            self.prove(self._sign * math.inf)

    @property
    def bound(self) -> float:
        """On the objective; infinite until something is proved."""
        with self._lock:
            return self._sign * self._tightest_bound()

    @property
    def wanted(self) -> float:
        """The objective that a plan must reach to improve on the board, if it ties on the earlier aims."""
        with self._lock:
            best = self._costs[self._objective] if self._costs else math.inf
            return self._sign * min(best - max(self.grain, 2 * TOLERANCE), self._worst)

    @property
    def proved(self) -> bool:
        """Whether the plan is optimal or, with no plan, that none exists."""
        with self._lock:
            bounds = [*self._bounds[:-1], self._tightest_bound()]
            if not self._has_plan:
                # The plan held is worse than `worst`, so if nothing beats it there is none to report.
                unbeaten = bool(self._costs) and self._objective == 0 and not exceeds(self._costs[0], bounds[0])
                return unbeaten or math.inf in bounds or bounds[-1] > self._worst + _error_in(bounds[-1])
            return not any(map(exceeds, self._costs, bounds))

    def found(self) -> Found[Plan]:
        """The status, plan and bound as they stand."""
        with self._lock:
            bound = self.bound if math.isfinite(self.bound) else None
            if not self._has_plan:
                return Found(Status.INFEASIBLE) if self.proved else Found(Status.UNKNOWN, bound=bound)
            objective = self.figures[self._objective]
            if self.proved:
                return Found(Status.OPTIMAL, self.plan, objective, objective)
            return Found(Status.FEASIBLE, self.plan, objective, bound)

    @property
    def _has_plan(self) -> bool:
        return bool(self._costs) and not exceeds(self._costs[self._objective], self._worst)

    def _rank(self, costs: list[float]) -> list[float]:
        return [max(0.0, costs[self._objective] - self._worst), *costs]

    def _tightest_bound(self) -> float:
        """The bound, raised to the next value that a plan's objective can take."""
        bound = self._bounds[-1]
        if not self._costs or not math.isfinite(bound):
            return bound
        best = self._costs[self._objective]
        if self.grain:
            grains = math.floor((best - bound + _error_in(bound)) / self.grain)
            bound = max(bound, round(best - grains * self.grain, 9))
        return min(bound, best) if self._has_plan else bound

    def _changed(self) -> None:
        found = self.found()
        if not self.budget.stopped:
            self.budget.tell(self._stage, found.objective, found.bound)
        if found.status.has_plan:
            self.until_a_plan.stop()
        if found.status in (Status.OPTIMAL, Status.INFEASIBLE):
            self.until_proved.stop()


def _error_in(bound: float) -> float:
    return _BOUND_ERROR + _RELATIVE_BOUND_ERROR * abs(bound)

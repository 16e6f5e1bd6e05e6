"""Every choice worth making between few courses a person and a high score (Zaozerskaya's two criteria).

The search walks down from no limit at all. Each plan found shows the least Course limit that it fits, so the next
step starts just below that, from that plan and under that bound.
"""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.problem import Limit, Pairs
from tassign_core.assigning.search.parallel import best_plan
from tassign_core.sheets.results import Chart, ResultSheet, Shown
from tassign_core.solving.board import Found
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.capacity import course_caps, with_course_limit
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.problem import Department
from tassign_core.staffing.report.results import plan_sheet
from tassign_core.staffing.rules import problem_of
from tassign_core.staffing.rules.open_places import plan_of

_NO_LIMIT = 10**6  # a Course limit that binds nobody; below, `y` is always a Course limit
_TOP_SHARE, _RETRY_SHARE = 0.3, 0.7  # of the time left, for the plan under no limit
_STEP_SHARES = 1.2  # even shares of the time left for one step down, since a step often passes several limits
_MOST_STEP_SHARE = 0.6


def least_limit(department: Department, pairs: Pairs) -> int:
    """The lowest Course limit that a plan fits."""
    taught = Counter(person for person, _ in {(p, department.work[w].course) for p, w in pairs})

    def fits(y: int) -> bool:
        return all(
            cap is None or taught[p] <= cap.value for p, cap in enumerate(course_caps(with_course_limit(department, y)))
        )

    return bisect_left(range(_NO_LIMIT), True, lo=1, key=fits)


class Curve:
    """The best plan and bound at each Course limit. `held` are further limits, such as on the shortfall."""

    def __init__(self, department: Department, held: Sequence[Limit] = ()) -> None:
        self._department, self._held = department, held
        self._plans: dict[int, tuple[float, Pairs]] = {}  # the best that first fits each limit
        self._bounds: dict[int, float] = {}
        self.impossible_up_to = 0

    def trace(self, budget: Budget, start: Pairs | None = None) -> Found[Pairs]:
        """Returns the highest-scoring point, with the bound that holds under no limit."""
        top = self._try(_NO_LIMIT, budget.part(_TOP_SHARE), start)
        if top.status is Status.UNKNOWN:
            top = self._try(_NO_LIMIT, budget.part(_RETRY_SHARE), start)
        if top.plan is None:
            return top
        y = min(self._plans) - 1
        self.impossible_up_to = bisect_left(range(1, y + 1), True, key=self._passes_counting)
        while y > self.impossible_up_to and not budget.over:
            share = min(_STEP_SHARES / (y - self.impossible_up_to), _MOST_STEP_SHARE)
            if self._try(y, budget.part(share)).plan is None:
                break
            y = min(self._plans) - 1
        # What is left goes to the points still open, climbing, so that each starts from a legal plan.
        still_open = [y for y in range(max(y, self.impossible_up_to + 1), max(self._plans)) if not self._settled(y)]
        still_open += [] if self._settled(_NO_LIMIT) else [_NO_LIMIT]
        for done, y in enumerate(still_open):
            if not budget.over and not self._settled(y):
                self._try(y, budget.part(1 / (len(still_open) - done)))
        return self._point(_NO_LIMIT)

    def _passes_counting(self, y: int) -> bool:
        return not simple_causes(with_course_limit(self._department, y))

    def _settled(self, y: int) -> bool:
        return y <= self.impossible_up_to or self._point(y).status is Status.OPTIMAL

    def _try(self, y: int, budget: Budget, start: Pairs | None = None) -> Found[Pairs]:
        known = self._point(y)
        budget.tell("No course limit" if y == _NO_LIMIT else f"Course limit {y}", known.objective, known.bound)
        start = known.plan or (self._plans[min(self._plans)][1] if self._plans else start)
        department = self._department if y == _NO_LIMIT else with_course_limit(self._department, y)
        problem = problem_of(department).with_limits(*self._held)
        found = best_plan(problem, budget.part(quiet=y != _NO_LIMIT), start=start, bound=known.bound)
        if found.status is Status.INFEASIBLE:
            self.impossible_up_to = max(self.impossible_up_to, y)
        elif found.bound is not None:
            self._bounds[y] = min(found.bound, self._bounds.get(y, found.bound))
        if found.plan is not None and found.objective is not None:
            fits = least_limit(self._department, found.plan)
            if fits not in self._plans or found.objective > self._plans[fits][0]:
                self._plans[fits] = found.objective, found.plan
        return found

    def _point(self, y: int) -> Found[Pairs]:
        """A plan for a lower limit fits this one, and a bound for a higher limit holds for it."""
        bound = min((bound for limit, bound in self._bounds.items() if limit >= y), default=None)
        fitting = [plan for limit, plan in sorted(self._plans.items()) if limit <= y]
        if not fitting:
            return Found(Status.UNKNOWN, bound=bound)
        score, pairs = max(fitting, key=lambda plan: round(plan[0], 6))
        proved = bound is not None and bound <= score + TOLERANCE
        return Found(Status.OPTIMAL if proved else Status.FEASIBLE, pairs, score, score if proved else bound)

    def points(self) -> dict[int, Found[Pairs]]:
        """By rising limit, only those that score more than every lower one."""
        points = {y: self._point(y) for y in sorted(self._plans) if y < _NO_LIMIT}
        return {y: point for y, point in points.items() if point.plan is self._plans[y][1]}


def sheets(department: Department, points: dict[int, Found[Pairs]]) -> list[ResultSheet]:
    """Trade-offs, which charts the score at each Course limit, and Trade-off plans."""
    curve = ResultSheet(
        "Trade-offs",
        ("Course limit", "Objective", "Bound", "Status"),
        [(y, _rounded(point.objective), _rounded(point.bound), point.status.value) for y, point in points.items()],
        [Chart("line", "Score at each course limit", "Course limit", ("Objective", "Bound"), "Course limit", "Score")],
    )
    plans = {y: plan_sheet(department, plan_of(department, point.plan or ()), "") for y, point in points.items()}
    header = next(iter(plans.values())).header
    columns = [index for index, name in enumerate(header) if name != "Keep"]
    rows = [(y, *(row[index] for index in columns)) for y, plan in plans.items() for row in plan.rows]
    return [curve, ResultSheet("Trade-off plans", ("Course limit", *(header[index] for index in columns)), rows)]


def _rounded(number: float | None) -> Shown:
    return None if number is None else round(number, 6)

"""The best plan and bound so far, shared by the searches that run side by side."""

from __future__ import annotations

import threading

from tassign_core.arithmetic import TOLERANCE
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.timetable.audit import audit
from tassign_core.timetable.problem import Department, Plan, sections_in
from tassign_core.timetable.solve.goal import Aim, Found, Goal, Score


def _grants(department: Department, plan: Plan) -> bool:
    """Whether the plan has every kept row, and suits the what-if of `why`."""
    return all(
        all(post in week for post, _ in assistant.pins)
        and (assistant.must is None or assistant.must in sections_in(week))
        and assistant.never not in sections_in(week)
        for assistant, week in zip(department.assistants, plan.weeks, strict=True)
    )


class Board:
    """Searches spend `open`, which ends once the answer is proved, or `planless`, which ends with the first plan."""

    def __init__(self, department: Department, goal: Goal, budget: Budget, any_plan: bool = False) -> None:
        self.department, self.goal, self.budget = department, goal, budget.part()
        self.open = self.budget.part()
        self.planless = self.budget if any_plan else self.open.part()
        self.plan: Plan | None = None
        self.hours: float | None = None  # the plan's objective
        self.bound: float | None = None
        self.verdict: Status | None = None
        self._score: Score = ()
        self._lock = threading.Lock()

    def offer(self, plan: Plan) -> bool:
        """Returns whether the plan is legal and the best yet."""
        score = self.goal.score(self.department, plan)
        if (
            (self.plan and score >= self._score)
            or not _grants(self.department, plan)
            or audit(self.department, plan).broken
        ):
            return False
        with self._lock:
            if self.plan and score >= self._score:
                return False
            self.plan, self._score, self.hours = plan, score, score[len(self.goal.firm) - 1]
        self.planless.stop()
        self._update()
        return True

    def prove(self, hours: float) -> None:
        """No plan has a lower objective than this."""
        with self._lock:
            if self.bound is not None and hours <= self.bound:
                return
            self.bound = hours
        self._update()

    def settle(self, verdict: Status) -> None:
        self.verdict = verdict
        self.open.stop()
        self.planless.stop()

    def _update(self) -> None:
        self.budget.tell("Searching", self.hours, self.bound)
        if self.plan and self.goal.firm == (Aim.SHORT_WEEKS,) and self._score[0] <= (self.bound or 0) + 10 * TOLERANCE:
            self.settle(Status.OPTIMAL)

    @property
    def found(self) -> Found:
        status = self.verdict or (Status.FEASIBLE if self.plan else Status.UNKNOWN)
        return Found(status, self.plan, None if status is Status.INFEASIBLE else self.bound)

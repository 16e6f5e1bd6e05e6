"""From a department to the best plan that can be found, or to the reasons why there is none."""

from __future__ import annotations

from dataclasses import replace

from tassign_core.job import Lines, Outcome
from tassign_core.solving.budget import Budget
from tassign_core.solving.compiling import STILL_PREPARING
from tassign_core.solving.status import Status
from tassign_core.timetable.audit import audit
from tassign_core.timetable.explain.causes import simple_causes
from tassign_core.timetable.explain.conflict import explain
from tassign_core.timetable.problem import Department, Plan, with_pins
from tassign_core.timetable.report.results import changes
from tassign_core.timetable.solve.goal import Goal
from tassign_core.timetable.solve.search import loading
from tassign_core.timetable.solve.search.parallel import best_plan
from tassign_core.words import counted


def solve(department: Department, budget: Budget, current: Plan | None, keep: bool) -> Outcome[Plan]:
    department = with_pins(department, current)
    if causes := simple_causes(department):
        return explain(department, causes, budget)
    if keep and current and not audit(department, current).broken:
        same = replace(current, cells={}, strays=())
        return Outcome(Status.OPTIMAL, same, lines=_comparison(department, current, same))
    status, plan, bound = best_plan(department, Goal.of(department, current if keep else None), budget, current)
    if status is Status.INFEASIBLE:
        return explain(department, (), budget)
    if plan is None and loading.under_way():
        return Outcome(status, bound=bound, findings=[STILL_PREPARING])
    if plan is None or current is None:
        return Outcome(status, plan, None if status is Status.OPTIMAL else bound)
    lines = _comparison(department, current, plan)
    return Outcome(status, replace(plan, kept=current.kept), None if status is Status.OPTIMAL else bound, lines=lines)


def _comparison(department: Department, old: Plan, new: Plan) -> Lines:
    before, saved = audit(department, old), -audit(department, new).objective
    saved += before.objective
    verdict = "The same time at work as before."
    if before.objective and abs(saved) > 1e-6:
        amount = f"{counted(abs(saved), 'hour')} ({abs(saved) / before.objective:.1%})"
        verdict = f"{amount} {'less' if saved > 0 else 'more'} at work than its {counted(before.objective, 'hour')}."
    if old.strays:
        verdict += f" That leaves out {counted(len(old.strays), 'old row')} whose person or class has gone."
    if before.broken:
        verdict += f" The old plan broke {counted(len(before.broken), 'rule')} of the present input."
    gained = sum(word == "gains" for word, _ in changes(department, old, new))
    return [("Against the plan replaced", verdict), ("Duties that are new to their holder", gained)]

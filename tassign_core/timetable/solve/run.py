"""From a department to the best plan that can be found, or to the reasons why there is none."""

from __future__ import annotations

from dataclasses import replace

from tassign_core.arithmetic import TOLERANCE
from tassign_core.job import Lines, Outcome
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import HIGHS, solver_not_used
from tassign_core.solving.pulp_bridge import solver_named
from tassign_core.solving.status import Status
from tassign_core.timetable.audit import audit
from tassign_core.timetable.explain.causes import simple_causes
from tassign_core.timetable.explain.conflict import explain
from tassign_core.timetable.problem import Department, Plan, with_pins
from tassign_core.timetable.report.results import changes
from tassign_core.timetable.solve.goal import Goal
from tassign_core.timetable.solve.search.parallel import KERNELS, best_plan, is_small
from tassign_core.words import counted


def solve(department: Department, budget: Budget, current: Plan | None, keep: bool) -> Outcome[Plan]:
    department = with_pins(department, current)
    if causes := simple_causes(department):
        return explain(department, causes, budget)
    if keep and current and not audit(department, current).broken:
        same = replace(current, cells={}, strays=())
        return Outcome(Status.OPTIMAL, same, lines=_comparison(department, current, same))
    status, plan, _, bound = best_plan(department, Goal.of(department, current if keep else None), budget, current)
    if status is Status.INFEASIBLE:
        return explain(department, (), budget)
    findings = KERNELS.caveats(has_plan=plan is not None)
    if solver_named(department.solver) != HIGHS and not (is_small(department) or budget.other_solver_ran.is_set()):
        reason = "a timetable of this size is beyond one integer program, and its search needs HiGHS's dual prices"
        findings.append(solver_not_used(department.solver, department.solver_cell, reason))
    if plan is None or current is None:
        return Outcome(status, plan, bound, findings)
    return Outcome(status, replace(plan, kept=current.kept), bound, findings, _comparison(department, current, plan))


def _comparison(department: Department, old: Plan, new: Plan) -> Lines:
    """Summary's lines on the new plan against the one that it replaces."""
    before = audit(department, old)
    saved = before.objective - audit(department, new).objective
    verdict = "The same time at work as before."
    if before.objective and abs(saved) > TOLERANCE:
        amount = f"{counted(abs(saved), 'hour')} ({abs(saved) / before.objective:.1%})"
        verdict = f"{amount} {'less' if saved > 0 else 'more'} at work than its {counted(before.objective, 'hour')}."
    if old.strays:
        verdict += f" That leaves out {counted(len(old.strays), 'old row')} whose person or class has gone."
    if before.broken:
        verdict += f" The old plan broke {counted(len(before.broken), 'rule')} of the present input."
    gained = sum(word == "gains" for word, _ in changes(department, old, new))
    return [("Against the plan replaced", verdict), ("Duties that are new to their holder", gained)]

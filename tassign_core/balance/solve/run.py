"""Runs the exact search and the paper's methods beside it, and hands back the plan of the one that was asked for."""

from tassign_core.arithmetic import TOLERANCE
from tassign_core.balance.audit import audit
from tassign_core.balance.explain.causes import simple_causes
from tassign_core.balance.explain.conflict import explain
from tassign_core.balance.problem import Method, Plan, Units, Workload
from tassign_core.balance.report import MethodResult, comparison
from tassign_core.balance.solve.continuous import continuous
from tassign_core.balance.solve.exact import fairest, fairest_near
from tassign_core.balance.solve.methods import linearised, solve_and_round, sort_and_distribute
from tassign_core.balance.solve.unit_ranges import UnitRanges
from tassign_core.findings import Finding, Severity
from tassign_core.job import Outcome
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status

_NOTES = {
    Method.ROUND: "The continuous plan, rounded to whole units.",
    Method.LINEARISED: "Gives as much as the limits allow to those who carry over least.",
    Method.SORT: "Gives each unit in turn to whoever has the lowest total.",
}
_METHODS_SHARE = 0.3  # of the time, for the paper's three together
_LINEARISED_SECONDS = 2.0  # when it is run only to be compared


def solve(workload: Workload, budget: Budget, current: Plan | None = None, keep: bool = False) -> Outcome[Plan]:
    if causes := simple_causes(workload):
        return explain(workload, current, causes, budget)
    results = _paper_methods(workload, budget.part(_METHODS_SHARE))
    ranges = UnitRanges.of(workload, current)
    if current and keep:
        exact = fairest_near(workload, ranges, current.units, budget)
    else:
        is_legal = current and not audit(workload, current).broken
        exact = fairest(workload, ranges, budget, current.units if current and is_legal else None)
    if exact.status is Status.INFEASIBLE:
        return explain(workload, current, (), budget)
    kept = current.kept if current else {}
    held = keep or bool(kept)
    plans = {} if held else {result.method: result.units for result in results[1:] if result.units}
    # Only a search that was cut short can be beaten by one of the paper's methods.
    best = min(filter(None, [exact.plan, *plans.values()]), key=lambda u: round(workload.sse(u), 6), default=None)
    if best is None:
        return Outcome(Status.UNKNOWN)
    method = workload.method if workload.method in plans else Method.EXACT
    units = plans.get(method, best)
    proved = exact.status is Status.OPTIMAL and workload.sse(units) <= workload.sse(best) + TOLERANCE
    return Outcome(
        Status.OPTIMAL if proved else Status.FEASIBLE,
        Plan(units, kept=kept),
        max(exact.bound or 0.0, workload.sse(results[0].units or best)),
        findings=[] if method is workload.method else [_method_not_used(workload, held)],
        lines=[("Method", method.value)],
        sheets=comparison(workload, [_exact_result(best, exact.status, held), *results], method),
    )


def _paper_methods(workload: Workload, budget: Budget) -> list[MethodResult]:
    split = continuous(workload)
    if split is None:
        return []
    asked_for = workload.method is Method.LINEARISED
    plans = {
        Method.ROUND: solve_and_round(workload, split, budget),
        Method.SORT: sort_and_distribute(workload, budget, UnitRanges.of(workload), range(len(workload.tasks))),
        Method.LINEARISED: linearised(workload, budget if asked_for else budget.part(at_most=_LINEARISED_SECONDS)),
    }
    results = [MethodResult("continuous", split, "A bound and not a plan, as it splits units. No plan can do better.")]
    for method, note in _NOTES.items():
        ran_out = budget.over or method is Method.LINEARISED
        reason = "it ran out of time" if ran_out else "it is left with units that nobody has room for"
        said = note if plans[method] else f"No legal plan: {reason}."
        results.append(MethodResult(method.value, plans[method], said))
    return results


def _exact_result(units: Units, status: Status, held: bool) -> MethodResult:
    plan = "plan that respects what was to be kept, which the other methods ignore" if held else "plan"
    found = "Proved the fairest" if status is Status.OPTIMAL else "In the time allowed, the fairest"
    return MethodResult(Method.EXACT.value, units, f"{found} {plan}.")


def _method_not_used(workload: Workload, held: bool) -> Finding:
    reason = "cannot keep any part of the last plan" if held else "gives no legal plan here"
    problem = f'The method "{workload.method}" {reason}, so Workloads shows the exact method\'s plan.'
    return Finding(Severity.WARNING, workload.method_cell, problem, "Set Method to exact to silence this.")

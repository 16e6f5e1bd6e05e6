"""From a department to its outcome: a plan, or the reasons that there is none."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import replace

from tassign_core.assigning.aims import Held, fewest_changes, hold
from tassign_core.assigning.conflict import fails_where_scarce
from tassign_core.assigning.problem import Pair, Pairs, Problem
from tassign_core.assigning.search.compiled_code import ANNEALING
from tassign_core.assigning.search.parallel import best_plan
from tassign_core.job import Lines, Outcome
from tassign_core.solving.board import Found
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.capacity import with_course_limit
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.explain.impossible import conflicts, impossible
from tassign_core.staffing.problem import Department, Plan
from tassign_core.staffing.rules import problem_of
from tassign_core.staffing.rules.open_places import plan_of, shortfall, with_nobodies
from tassign_core.staffing.solve import tradeoffs
from tassign_core.staffing.solve.fairness import after_score, before_score
from tassign_core.words import counted

_SCORE_SHARE = 0.95  # the rest is for fairness after score
_CURVE_SHARE = 0.6  # for the trade-offs, where fairness before score has yet to be settled
_SCARCE_SHARE, _CONFLICT_SHARE = 0.3, 0.8  # for a quick proof that there is no plan, and for finding out why
_FAIRNESS_FIRST = ("Fairness first", "Even hours came before score. Bound compares only plans that are as even.")
_KEPT = ("Kept", "As few changes as possible came first. Bound compares only plans with as few.")
_SHORTFALL_UNPROVED = ("Least shortfall", "Not proved: a longer Time limit may fill more places.")


def solve(department: Department, budget: Budget, current: Plan | None, keep: bool) -> Outcome[Plan]:
    """The aims in their order: shortfall, changes, fairness if it comes first, score, and then fairness."""
    if causes := simple_causes(department):
        return impossible(department, causes, budget)
    if fails_where_scarce(problem_of(department), budget.part(_SCARCE_SHARE)):
        return impossible(department, conflicts(department, budget.part(_CONFLICT_SHARE)), budget)
    now = with_nobodies(department, current.pairs) if current else None
    held = least_shortfall(department, budget, now)
    start, extra = held.found.plan or now, Outcome[Plan](Status.UNKNOWN)
    if not held.found.status.has_plan:
        found = Found[Pairs](held.found.status)
    elif keep and now is not None:
        found, extra = fewest_changes(held.problem, now, budget, held.found.plan), replace(extra, lines=[_KEPT])
    elif department.trade_offs:
        found, extra = _trade_offs(department, held, budget, start)
    elif department.fairness == "before score":
        found, extra = before_score(department, held.problem, budget, start), replace(extra, lines=[_FAIRNESS_FIRST])
    else:
        found = _score_first(department, held.problem, budget, start)
    if found.status is Status.INFEASIBLE:
        return impossible(department, conflicts(department, budget.part(_CONFLICT_SHARE)), budget)

    status, pairs, _, bound = held.then(found)
    caveats = ANNEALING.caveats(has_plan=pairs is not None)
    if pairs is None:
        return Outcome(status, bound=bound, findings=caveats)
    lines: Lines = [*([] if held.found.status is Status.OPTIMAL else [_SHORTFALL_UNPROVED]), *extra.lines]
    plan = plan_of(department, pairs, current.kept if current else frozenset())
    return Outcome(status, plan, bound, caveats, lines, extra.sheets)


def least_shortfall(department: Department, budget: Budget, start: Collection[Pair] | None) -> Held:
    """The department's problem, held to the least shortfall that can be found."""
    problem, aim = problem_of(department), shortfall(department)
    if not aim:
        return Held(problem, Found(Status.OPTIMAL))
    budget.tell("Filling as many places as possible")
    # The pins alone are often a legal plan, and one to fall back on if time is very short.
    return hold(problem, aim, budget, start or with_nobodies(department, [must[:2] for must in department.musts]))


def _score_first(department: Department, problem: Problem, budget: Budget, start: Pairs | None) -> Found[Pairs]:
    if department.fairness == "off":
        return best_plan(problem, budget, start=start)
    return after_score(department, problem, best_plan(problem, budget.part(_SCORE_SHARE), start=start), budget)


def _trade_offs(
    department: Department, held: Held, budget: Budget, start: Pairs | None
) -> tuple[Found[Pairs], Outcome[Plan]]:
    """The plan, and the lines and sheets that tell of the others."""
    curve = tradeoffs.Curve(department, held.limits)
    share = {"off": 1.0, "after score": _SCORE_SHARE, "before score": _CURVE_SHARE}[department.fairness]
    top, points = curve.trace(budget.part(share), start), curve.points()
    if not points:
        return top, Outcome(top.status)
    lowest, highest = min(points), max(points)
    below = "No lower limit is possible." if curve.impossible_up_to == lowest - 1 else "Time ran out on lower limits."
    span = f"from Course limit {lowest} to {highest}" if lowest < highest else f"at Course limit {lowest}"
    pick = "To take another, type its Course limit into Settings and Solve again."
    lines = [("Trade-offs", f"{counted(len(points), 'alternative')}, {span}. {below} {pick}")]
    if department.fairness == "before score":
        top, lines = before_score(department, held.problem, budget, start), [*lines, _FAIRNESS_FIRST]
    elif department.fairness == "after score" and top.plan is points[highest].plan:
        limited = problem_of(with_course_limit(department, highest)).with_limits(*held.limits)
        top = after_score(department, limited, top, budget)
        points[highest] = points[highest]._replace(plan=top.plan)
    return top, Outcome(top.status, lines=lines, sheets=tradeoffs.sheets(department, points))

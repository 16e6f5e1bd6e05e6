"""From a department to its outcome: a plan, or the reasons that there is none."""

from __future__ import annotations

from dataclasses import replace

from tassign_core.findings import Finding, conflict
from tassign_core.job import Lines, Outcome
from tassign_core.sheets.results import NEAREST_PLAN
from tassign_core.solving.budget import Budget
from tassign_core.solving.compiling import STILL_PREPARING
from tassign_core.solving.status import Status
from tassign_core.staffing.capacity import with_course_limit
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.explain.conflict import explain, fails_where_scarce
from tassign_core.staffing.explain.nearest import nearest_plan
from tassign_core.staffing.explain.soft_rules import bends
from tassign_core.staffing.problem import Department, Plan
from tassign_core.staffing.report.results import plan_sheet
from tassign_core.staffing.solve import tradeoffs
from tassign_core.staffing.solve.fairness import after_score, before_score
from tassign_core.staffing.solve.fewest_changes import fewest_changes
from tassign_core.staffing.solve.search import loading
from tassign_core.staffing.solve.search.parallel import Found, best_plan
from tassign_core.words import counted, enough, figure

_SCORE_SHARE = 0.95  # the rest is for fairness after score
_FAIRNESS_FIRST = [("Fairness first", "Even hours came before score. Bound compares only plans that are as even.")]


def solve(department: Department, budget: Budget, current: Plan | None, keep: bool) -> Outcome[Plan]:
    if causes := simple_causes(department):
        return _impossible(department, causes, budget)
    if fails_where_scarce(department, budget.part(0.3)):
        outcome: Outcome[Plan] = Outcome(Status.INFEASIBLE)
    elif keep and current:
        lines = [("Kept", "As few changes as possible came first. Bound compares only plans with as few.")]
        outcome = _outcome(fewest_changes(department, current.pairs, budget), current, lines)
    elif department.trade_offs:
        outcome = _trade_offs(department, budget, current)
    elif department.fairness == "before score":
        outcome = _outcome(before_score(department, budget), current, _FAIRNESS_FIRST)
    else:
        outcome = _outcome(_score_first(department, budget), current)
    if outcome.status is Status.INFEASIBLE:
        return _impossible(department, conflicts(department, budget.part(0.8)), budget)
    return outcome


def _score_first(department: Department, budget: Budget) -> Found:
    if department.fairness == "off":
        return best_plan(department, budget)
    return after_score(department, best_plan(department, budget.part(_SCORE_SHARE)), budget)


def _outcome(found: Found, current: Plan | None, lines: Lines = ()) -> Outcome[Plan]:
    if found.pairs is None:
        return Outcome(found.status, bound=found.bound, findings=[STILL_PREPARING] if loading.under_way() else [])
    kept = current.kept if current else frozenset()
    return Outcome(found.status, Plan(tuple(sorted(found.pairs)), kept=kept), found.bound, lines=lines)


def _trade_offs(department: Department, budget: Budget, current: Plan | None) -> Outcome[Plan]:
    curve = tradeoffs.Curve(department)
    top = curve.trace(budget.part({"off": 1.0, "after score": _SCORE_SHARE, "before score": 0.6}[department.fairness]))
    points = curve.points()
    if not points:
        return _outcome(top, current)
    lowest, highest = min(points), max(points)
    below = "No lower limit is possible." if curve.impossible_up_to == lowest - 1 else "Time ran out on lower limits."
    span = f"from Course limit {lowest} to {highest}" if lowest < highest else f"at Course limit {lowest}"
    pick = "To take another, type its Course limit into Settings and Solve again."
    lines = [("Trade-offs", f"{counted(len(points), 'alternative')}, {span}. {below} {pick}")]
    if department.fairness == "before score":
        top, lines = before_score(department, budget), lines + _FAIRNESS_FIRST
    elif department.fairness == "after score" and top.pairs is points[highest].pairs:
        top = after_score(with_course_limit(department, highest), top, budget)
        points[highest] = replace(points[highest], pairs=top.pairs)
    return replace(_outcome(top, current, lines), sheets=tradeoffs.sheets(department, points))


def conflicts(department: Department, budget: Budget) -> list[Finding]:
    """Why a department that was proved impossible is so. A Minimum score out of reach is said in one line."""
    if floor := department.minimum_score:
        free = replace(department, minimum_score=None)
        best = best_plan(free, budget.part(0.15, quiet=True))
        if best.status is Status.INFEASIBLE:
            return explain(free, budget)
        if best.score is not None:
            problem = f"No plan can score {figure(floor.value)}. The best found scores {figure(best.score)}."
            return [
                conflict(
                    floor.cell, problem, f"Lower Minimum score to {enough(best.score, below=True)}, or leave it blank."
                )
            ]
    return explain(department, budget)


def _impossible(department: Department, causes: list[Finding], budget: Budget) -> Outcome[Plan]:
    nearest = nearest_plan(department, causes, budget)
    if nearest is None:
        reason = "None was found that reaches Minimum score." if department.minimum_score else "None was found in time."
        return Outcome(Status.INFEASIBLE, findings=causes, lines=[("Nearest plan", reason)])
    bent = bends(department, nearest.pairs)
    proof = "No plan bends less." if nearest.least else "A longer Time limit may find one that bends less."
    return Outcome(
        Status.INFEASIBLE,
        findings=[*causes, *bent],
        lines=[("Nearest plan", f"Not a valid plan: it bends {counted(len(bent), 'rule')}. {proof}")],
        sheets=[plan_sheet(department, Plan(tuple(sorted(nearest.pairs))), NEAREST_PLAN)],
    )

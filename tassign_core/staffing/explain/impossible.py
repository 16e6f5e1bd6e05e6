"""What to say of a department that has no plan: its conflict, its nearest plan, and whether open places would help."""

from __future__ import annotations

from dataclasses import replace

from tassign_core.assigning.conflict import explain
from tassign_core.assigning.input.read import places_could_stay_open
from tassign_core.assigning.nearest import Nearest, bends, nearest_plan
from tassign_core.assigning.search.parallel import best_plan
from tassign_core.assigning.sums import Evaluation
from tassign_core.findings import Finding, conflict
from tassign_core.job import Outcome
from tassign_core.sheets.results import NEAREST_PLAN
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.problem import Department, Plan
from tassign_core.staffing.report.results import plan_sheet
from tassign_core.staffing.rules import problem_of
from tassign_core.staffing.rules.open_places import leaving_places_open, plan_of, with_nobodies
from tassign_core.words import counted, enough, figure

_OPEN_PLACES_SECONDS = 1.5  # to learn whether a plan with open places exists; the user is waiting
_OPEN_PLACES_SHARE = 0.5  # of the time left, if that is less
_BEST_SCORE_SHARE = 0.15  # of the time left, to learn how near a plan comes to the Minimum score


def conflicts(department: Department, budget: Budget) -> list[Finding]:
    """Why a department that was proved impossible is so. A Minimum score out of reach is said in one line."""
    if floor := department.minimum_score:
        free = problem_of(replace(department, minimum_score=None))
        best = best_plan(free, budget.part(_BEST_SCORE_SHARE, quiet=True))
        if best.status is Status.INFEASIBLE:
            return explain(free, budget)
        if best.objective is not None:
            problem = f"No plan can score {figure(floor.value)}. The best found scores {figure(best.objective)}."
            fix = f"Lower Minimum score to {enough(best.objective, below=True)}, or leave it blank."
            return [conflict(floor.cell, problem, fix)]
    return explain(problem_of(department), budget)


def nearest(department: Department, causes: list[Finding], budget: Budget) -> Nearest | None:
    """In `load`, overtime comes before any other bend, as in Zaozerskaya's auxiliary problem."""
    problem = problem_of(department)
    cells = {typed.cell for person in department.people if (typed := person[c.MAX_HOURS])}
    overtime = {limit for limit in problem.limits if limit.cell in cells} if department.words.template == "load" else ()
    return nearest_plan(problem, causes, budget, overtime)


def impossible(department: Department, causes: list[Finding], budget: Budget) -> Outcome[Plan]:
    """The outcome of a department with no plan: these causes, and the nearest plan with its bends."""
    found = nearest(department, causes, budget)
    hints = _short_of_staff(department, budget.part(_OPEN_PLACES_SHARE, at_most=_OPEN_PLACES_SECONDS))
    if found is None:
        reason = "None was found that reaches Minimum score." if department.minimum_score else "None was found in time."
        return Outcome(Status.INFEASIBLE, findings=[*causes, *hints], lines=[("Nearest plan", reason)])
    bent = list(dict.fromkeys(bends(problem_of(department), found.pairs)))
    proof = "No plan bends less." if found.least else "A longer Time limit may find one that bends less."
    return Outcome(
        Status.INFEASIBLE,
        findings=[*causes, *bent, *hints],
        lines=[("Nearest plan", f"Not a valid plan: it bends {counted(len(bent), 'rule')}. {proof}")],
        sheets=[plan_sheet(department, plan_of(department, found.pairs), NEAREST_PLAN)],
    )


def _short_of_staff(department: Department, budget: Budget) -> list[Finding]:
    """If the only trouble is too few people, say that places may be left open."""
    if department.short_of_staff is None:
        return []
    opened = leaving_places_open(department)
    pinned = with_nobodies(opened, [must[:2] for must in department.musts])
    if simple_causes(opened):
        return []
    works = Evaluation(problem_of(opened), pinned).is_legal or best_plan(problem_of(opened), budget.until_a_plan()).plan
    return [places_could_stay_open(department.short_of_staff)] if works else []

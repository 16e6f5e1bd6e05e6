"""Repairs a plan: the fewest changes first, and then the best score."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run, Solution, ones
from tassign_core.solving.status import Status
from tassign_core.staffing.problem import Department, Pair
from tassign_core.staffing.solve.choices import Choices, offered
from tassign_core.staffing.solve.model import formulate
from tassign_core.staffing.solve.search.parallel import Found, best_plan


def fewest_changes(department: Department, current: Collection[Pair], budget: Budget) -> Found:
    """The number of places is fixed, so to change the fewest is to keep the most.

    The bound is on the score of plans that keep at least as much as the one found.
    """
    budget.tell("Changing as little as possible")
    pairs = offered(department)
    keepable = set(current).intersection(pairs)
    filled = Counter(work for _, work in keepable)
    # Usually everything that can stay does, and only the empty places need deciding: a far smaller model.
    gaps = formulate(department, [p for p in pairs if p in keepable or filled[p[1]] < department.work[p[1]].places])
    for pair in keepable:
        gaps.model.limit(gaps.takes[pair], 1.0, 1.0)
    found = gaps.model.solve(budget.part(0.5))
    if found.status.has_plan:
        return _as_found(gaps, found)

    choices = formulate(department, pairs)
    model, kept = choices.model, ones(choices.takes[pair] for pair in sorted(keepable))
    model.aim(kept, maximise=True)
    most = model.solve(budget.part(0.5))
    if most.status is Status.UNKNOWN:  # too tight for the solver to find a first plan alone
        any_plan = best_plan(department, budget.part(0.3), start=keepable)
        if any_plan.pairs is None:
            return any_plan
        most = model.solve(budget.part(0.6), Run(start=choices.values_of(any_plan.pairs)))
        if not most.status.has_plan:
            return replace(any_plan, status=Status.FEASIBLE)
    if most.objective is None:
        return Found(most.status)
    model.require(kept, low=round(most.objective))
    model.aim(choices.score(), maximise=True)
    best = model.solve(budget, Run(start=most.values))
    if not best.status.has_plan:
        return Found(Status.FEASIBLE, choices.pairs_in(most.values), model.program.objective_at(most.values))
    return _as_found(choices, best if most.status is Status.OPTIMAL else replace(best, status=Status.FEASIBLE))


def _as_found(choices: Choices, solution: Solution) -> Found:
    return Found(solution.status, choices.pairs_in(solution.values), solution.objective, solution.bound)

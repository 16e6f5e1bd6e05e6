"""A department's rules, stated as the limits and the score that `assigning` solves and explains."""

from __future__ import annotations

from functools import lru_cache

from tassign_core.assigning.problem import Problem
from tassign_core.assigning.rules import shared_limits
from tassign_core.assigning.rules.days import clashes
from tassign_core.staffing.problem import Department
from tassign_core.staffing.rules import courses, people, scores, work
from tassign_core.staffing.rules.open_places import offers_with_nobodies
from tassign_core.staffing.rules.registry import RULES, SCORES

__all__ = ["courses", "people", "problem_of", "scores", "work"]


@lru_cache(maxsize=2)
def problem_of(department: Department) -> Problem:
    """The limits come in the order in which a conflict reads best: what is needed, then what stands in its way."""
    score = tuple(count for part in SCORES for count in part(department))
    limits = [limit for rule in (*RULES, clashes, shared_limits) for limit in rule(department)]
    limits.sort(key=lambda limit: (not limit.is_need, limit.each))
    if floor := department.minimum_score:
        limits.append(scores.minimum_score(floor, score))
    course_of = [piece.course for piece in department.work]
    offers = offers_with_nobodies(department)
    count, moments = len(department.people), department.moments
    return Problem(count, course_of, offers, department.suitability, limits, score, department.solver, moments)

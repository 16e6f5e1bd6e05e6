"""The lists of rules. A function that is marked here is obeyed by everything that solves or explains."""

from collections.abc import Callable, Iterable

from tassign_core.assigning.problem import Count, Limit
from tassign_core.staffing.problem import Department

Rule = Callable[[Department], Iterable[Limit]]
Score = Callable[[Department], Iterable[Count]]

RULES: list[Rule] = []
SCORES: list[Score] = []


def rule(function: Rule) -> Rule:
    """Marks a function that gives limits."""
    RULES.append(function)
    return function


def score(function: Score) -> Score:
    """Marks a function that gives a part of the score."""
    SCORES.append(function)
    return function

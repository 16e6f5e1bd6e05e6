"""The whole department as one model: every rule, and the score to maximise."""

from collections.abc import Iterable

from tassign_core.staffing.problem import Department, Pair
from tassign_core.staffing.rules import rules_of
from tassign_core.staffing.solve.choices import Choices, offered


def formulate(department: Department, pairs: Iterable[Pair] | None = None) -> Choices:
    """`pairs` narrows the choice to some of those on offer."""
    choices = Choices(department, offered(department) if pairs is None else pairs)
    for rule in rules_of(department):
        rule.impose(choices)
    choices.model.aim(choices.score(), maximise=True)
    return choices

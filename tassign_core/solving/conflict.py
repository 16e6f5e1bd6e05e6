"""Shrinks a set of rules that cannot all hold to one from which none can be dropped."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from tassign_core.findings import Finding, Severity
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status

Rule = TypeVar("Rule")

NOT_MINIMAL = Finding(
    Severity.WARNING,
    None,
    "Time ran out while narrowing down the conflict. The rules listed cannot all hold, but some may play no part.",
    "Raise Time limit in Settings for a shorter list.",
)


@dataclass(frozen=True)
class Conflict(Generic[Rule]):
    """Rules that cannot all hold."""

    rules: Sequence[Rule]
    minimal: bool  # False: they do conflict, but time ran out before each was shown to be needed

    @property
    def caveats(self) -> list[Finding]:
        return [] if self.minimal else [NOT_MINIMAL]


def minimal_conflict(rules: Sequence[Rule], test: Callable[[Sequence[Rule]], Status], budget: Budget) -> Conflict[Rule]:
    """`rules` must be known to conflict. `test` says whether some of them can hold: a plan, INFEASIBLE or UNKNOWN.

    Rules are dropped in blocks that halve on failure and double on success, so k culprits among n take about k log n
    tests, and little more than n when nearly all are culprits. Later rules are tried for dropping first: put those that
    make the best explanation at the front.
    """
    untried, needed = list(rules), list[Rule]()
    size, minimal = (len(untried) + 1) // 2, True
    while untried:
        if budget.over:
            return Conflict([*untried, *needed], minimal=False)
        status = test([*untried[:-size], *needed])
        if status is Status.INFEASIBLE:
            del untried[-size:]
            size = min(2 * size, (len(untried) + 1) // 2)
        elif size > 1:
            size //= 2
        else:
            needed.insert(0, untried.pop())
            minimal &= status.has_plan
    return Conflict(needed, minimal)

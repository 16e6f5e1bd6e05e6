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

    Rules are dropped in blocks that halve on failure, so k culprits among n take about k log n tests. Later rules
    are tried for dropping first: put those that make the best explanation at the front.
    """
    kept = dict(enumerate(rules))
    minimal = True
    blocks = _halves(list(kept))
    while blocks:
        if budget.over:
            return Conflict(list(kept.values()), minimal=False)
        block = blocks.pop()
        dropped = set(block)
        rest = {index: rule for index, rule in kept.items() if index not in dropped}
        status = test(list(rest.values()))
        if status is Status.INFEASIBLE:
            kept = rest
        elif len(block) > 1:
            blocks += _halves(block)
        elif not status.has_plan:
            minimal = False
    return Conflict(list(kept.values()), minimal)


def _halves(block: list[int]) -> list[list[int]]:
    return [half for half in (block[: len(block) // 2], block[len(block) // 2 :]) if half]

"""Columns for Workloads that show each person against their limits."""

from collections.abc import Sequence

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.audit import Usage
from tassign_core.assigning.input.sheets import LIMITS
from tassign_core.assigning.workforce import Typed
from tassign_core.sheets.results import Shown, Styled, Tone

Cells = Sequence[Shown | Styled]


def limit_cells(limits: Sequence[Typed | None], amounts: Sequence[float]) -> Cells:
    """A limit that has been reached may be what holds the plan back, so it stands out."""
    return [
        Styled(limit.value, Tone.FAIR if abs(limit.value - amount) <= TOLERANCE else None) if limit else None
        for limit, amount in zip(limits, amounts, strict=True)
    ]


def usage_columns(by_person: Sequence[Sequence[Usage]]) -> dict[str, Cells]:
    """For each thing that is limited, a column of amounts and one of limits. Of two like limits, the tighter shows."""
    found: dict[tuple[str, str], list[Usage | None]] = {}
    for person, usages in enumerate(by_person):
        for usage in sorted(usages, key=lambda u: (u.limit.value if u.limit else 0) * (1 if u.least else -1)):
            found.setdefault(_headings(usage), [None] * len(by_person))[person] = usage
    columns: dict[str, Cells] = {}
    for (of_amounts, of_limits), own in sorted(found.items()):
        amounts = [round(usage.amount, 6) if usage else None for usage in own]
        earlier = columns.get(of_amounts, [None] * len(own))
        columns[of_amounts] = [old if new is None else new for old, new in zip(earlier, amounts, strict=True)]
        columns[of_limits] = limit_cells(
            [usage and usage.limit for usage in own], [amount or 0.0 for amount in amounts]
        )
    return columns


def _headings(usage: Usage) -> tuple[str, str]:
    by_period = usage.scope.endswith((" a day", " a week", " a term"))
    amount = f"{'Fewest' if usage.least else 'Most'} {usage.title}" if by_period else usage.title
    from_sheet = (
        usage.limit and usage.limit.cell and usage.limit.cell.sheet == LIMITS.name and " of " not in usage.scope
    )
    limit = f"{'Min' if usage.least else 'Max'} {usage.title}" + (f" ({LIMITS.name})" if from_sheet else "")
    return amount[0].upper() + amount[1:], limit

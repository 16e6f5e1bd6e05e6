"""Finds a name that was asked for from outside the workbook, as `why` does."""

from collections.abc import Sequence

from tassign_core.findings import TassignError
from tassign_core.sheets.names import Speller, fold
from tassign_core.words import listed


def position_of(text: str, names: Sequence[str], what: str) -> int:
    """`what` is the kind of thing named, in the singular."""
    folded = [fold(name) for name in names]
    if fold(text) in folded:
        return folded.index(fold(text))
    meant = Speller(names).nearest(text)
    fix = f'Did you mean "{meant}"?' if meant else f"The workbook has {listed(names) or 'none'}."
    raise TassignError(f'There is no {what} called "{text}".', fix)

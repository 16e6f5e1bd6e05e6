"""Warns of a time whose length is far from its Hours, as when am is typed for pm.

Hours may be credits, a whole term's total, or take in preparation, so only a gross difference tells of a slip.
"""

from __future__ import annotations

from collections.abc import Sequence
from statistics import median
from typing import NamedTuple

from tassign_core.findings import Cell, Findings
from tassign_core.times.when import When
from tassign_core.words import counted, figure

# These trade missed slips against needless warnings. All but the last are hours.
_LONGER_THAN_A_DAYS_WORK = 10  # a slip of am for pm adds 12
_LONG = 6
_SHORT = 0.25
_NEAR = 1
_WORTH_A_WARNING = 3  # the least difference from what the other rows suggest
_TIMES_THE_USUAL = 4  # how far a row's Hours per hour must be from that of the others


class Timed(NamedTuple):
    when: When
    hours: float | None
    cell: Cell


def check_lengths(rows: Sequence[Timed], heading: str, findings: Findings) -> None:
    """`heading` is that of the Hours column, as the sheet has it."""
    rates = [row.hours / row.when.hours for row in rows if row.hours]
    usual = median(rates) if rates else 1.0
    steady = sum(usual / 2 <= rate <= usual * 2 for rate in rates) >= 2 * len(rates) / 3
    # Where Hours is far below the length on most rows, it counts something else, and only a day's length is a limit.
    long = _LONG if usual >= 1 / 2 or len(rates) <= 2 else _LONGER_THAN_A_DAYS_WORK
    warned = {finding.cell for finding in findings}
    for when, hours, cell in rows:
        if cell not in warned and (_is_implausible(when, hours, long) or (steady and _stands_out(when, hours, usual))):
            against = "" if hours is None else f", but its {heading} is {figure(hours)}"
            problem = f"{when} is {counted(round(when.hours, 2), 'hour')} long{against}."
            findings.warn(cell, problem, "Check am and pm, and both ends of the time. If all is right, leave it.")


def _is_implausible(when: When, hours: float | None, long: float) -> bool:
    longest = max(meeting.hours for meeting in when.meetings)
    if not hours:
        return longest > _LONGER_THAN_A_DAYS_WORK and hours is None
    if min(abs(hours - when.hours), abs(hours - longest)) <= _NEAR:
        return False
    return longest > _LONGER_THAN_A_DAYS_WORK or long <= longest > 2 * hours or when.hours < _SHORT


def _stands_out(when: When, hours: float | None, usual: float) -> bool:
    """Only where Hours is about the length on other rows. Credits and totals for a term vary too much."""
    if not hours or not 1 / 2 <= usual <= 3 or abs(hours / usual - when.hours) < _WORTH_A_WARNING:
        return False
    return not 1 / _TIMES_THE_USUAL <= hours / when.hours / usual <= _TIMES_THE_USUAL

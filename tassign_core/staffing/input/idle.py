"""Warns of rules that bind nothing, because the work lacks the times or the campuses that they are about."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from tassign_core.assigning.input import sheets
from tassign_core.assigning.workforce import LimitRow, Typed, Workforce
from tassign_core.findings import Findings
from tassign_core.sheets.schema import Column
from tassign_core.staffing.input import columns as c

_ON_TIMES = (*sheets.DAY_COLUMNS, c.MAX_DAYS, c.DAY_COST, c.BACK_TO_BACK_BONUS)


def check_idle_rules(workforce: Workforce, findings: Findings) -> None:
    """A column of the people sheet gets one warning, however many have filled it in."""
    if findings.has_errors:  # a time may be missing only because it could not be read
        return
    rows, travel = workforce.limit_rows, [workforce.travel] if workforce.travel and workforce.travel.value else []
    idle: list[tuple[str, Typed]] = []
    if not any(piece.campus for piece in workforce.work):
        by_campus = [row for row in rows if row.what == "campuses"]
        idle += [("Campus", typed) for typed in (*travel, *_numbers(workforce, [c.MAX_CAMPUSES], by_campus))]
    if not any(piece.when for piece in workforce.work):
        by_day = [row for row in rows if row.per == "day" or row.what == "days"]
        idle += [("When", typed) for typed in (*travel, *_numbers(workforce, _ON_TIMES, by_day))]
    what = workforce.words.work
    for column, typed in idle:
        problem = f"No {what} has a {column}, so {typed.heading} has no effect."
        fix = f"Fill in {column} for each {what}. If there is no such column, type that heading beside the others."
        findings.warn(typed.cell, problem, fix)


def _numbers(workforce: Workforce, columns: Sequence[Column[Any]], rows: Sequence[LimitRow]) -> Iterator[Typed]:
    """The first number other than 0 in each column, and the Max of each row. A Min that cannot be met is a conflict."""
    for column in columns:
        yield from [typed for person in workforce.people if (typed := person[column]) and typed.value][:1]
    yield from (row.most for row in rows if row.most)

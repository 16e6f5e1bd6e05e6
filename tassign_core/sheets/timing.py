"""Reads a row's time, whether it is in When alone or spread over Days, Start, End, Weeks, From, Until and Term."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from tassign_core.findings import Cell, Findings
from tassign_core.sheets.cells import Value
from tassign_core.sheets.common import DAYS, END, FROM, IN_WEEKS, ON_DATE, START, TERM, UNTIL, WHEN_KEY
from tassign_core.sheets.schema import BadValue
from tassign_core.times.cells import combine, join_times
from tassign_core.times.dates import date_order
from tassign_core.times.parse import Doubts
from tassign_core.times.tokens import Part, means_no_time, plain, tokens_in
from tassign_core.times.when import When
from tassign_core.words import quoted

MEETING_KEYS = (WHEN_KEY, DAYS.key, ON_DATE.key, START.key, END.key)
DATED_KEYS = (*MEETING_KEYS, FROM.key, UNTIL.key)  # a date in any of these settles day and month for them all


class TimeReader:
    """Combines the time columns of one table. Each distinct combination is parsed once."""

    def __init__(self, dated: Iterable[Value], findings: Findings) -> None:
        self._order = date_order(dated)
        self._findings = findings
        self._seen: dict[tuple[str, ...], tuple[When | BadValue, Doubts]] = {}

    def read(self, values: Mapping[str, Any], cell_of: Callable[[str], Cell]) -> When | None:
        """`values` hold the meeting columns as text, and the others as their kinds. None for a bad time."""
        texts = tuple(values.get(key) or "" for key in MEETING_KEYS)
        if texts not in self._seen:
            doubts: Doubts = []
            try:
                self._seen[texts] = self._meetings(*texts, doubts=doubts), doubts
            except BadValue as bad:
                self._seen[texts] = bad, []
        when, doubts = self._seen[texts]
        if isinstance(when, BadValue):
            self._findings.error(cell_of(self._culprit(values)), when.problem, when.fix)
            return None
        for problem, fix in doubts:
            self._findings.warn(cell_of(DAYS.key if values.get(DAYS.key) else first_filled(values)), problem, fix)
        first: dt.date | None = values.get(FROM.key)
        last: dt.date | None = values.get(UNTIL.key)
        if first and last and last < first:
            problem = f"This ends on {last}, before it starts on {first}."
            self._findings.error(cell_of(UNTIL.key), problem, "Correct one of the two dates.")
        weeks = values.get(IN_WEEKS.key) or when.weeks
        return replace(when, weeks=weeks, first=first, last=last, term=values.get(TERM.key))

    def _meetings(self, when: str, days: str, date: str, start: str, end: str, *, doubts: Doubts) -> When:
        days, times = f"{days} {date}".strip(), join_times(start, end)
        if not times:
            return combine(days, when or start or end, self._order, doubts)
        if not _has_clock(when):  # When may hold just the days
            return combine(days or when, times, self._order, doubts)
        whole = combine(days, when, self._order, doubts)
        apart = combine(days or "Mon", times, self._order)
        if {meeting.span for meeting in whole.meetings} != {meeting.span for meeting in apart.meetings}:
            raise BadValue(
                f"This row gives its time twice, and {quoted(when)} disagrees with {quoted(times)}.",
                "Correct one of them, or empty it.",
            )
        return whole

    def _culprit(self, values: Mapping[str, Any]) -> str:
        """The column to point at: the first that cannot be read even beside sound neighbours."""
        start, end = values.get(START.key) or "", values.get(END.key) or ""
        for key, days, times in (
            (DAYS.key, values.get(DAYS.key), "9-10"),
            (ON_DATE.key, values.get(ON_DATE.key), "9-10"),
            (START.key, start and "Mon", join_times(start, start).replace(" - ", " - 24:00 ; 0:00 - ")),
        ):
            try:
                if days:
                    combine(days, times, self._order)
            except BadValue:
                return key
        if means_no_time(start) != means_no_time(end):
            return END.key if means_no_time(end) else START.key
        if end and not values.get(WHEN_KEY):
            return END.key if values.get(DAYS.key) or values.get(ON_DATE.key) else DAYS.key
        return first_filled(values)


def first_filled(values: Mapping[str, Any]) -> str:
    return next((key for key in MEETING_KEYS if values.get(key) is not None), WHEN_KEY)


def _has_clock(text: str) -> bool:
    return any(token.part is Part.CLOCK for token in tokens_in(plain(text)))

"""Reads a row's time, whether it is in When alone or spread over Days, Start, End, Weeks, From, Until and Term."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from tassign_core.cell_values import Plain, Value
from tassign_core.findings import BadValue, Cell, Findings
from tassign_core.sheets.common import DAYS, END, FROM, IN_WEEKS, ON_DATE, START, TERM, UNTIL, WHEN_KEY
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.layout import Header, Rows, at
from tassign_core.sheets.names import fold
from tassign_core.times.cells import combine, end_text, join_times
from tassign_core.times.clocks import clock_from
from tassign_core.times.dates import date_order
from tassign_core.times.parse import Doubts, find_when
from tassign_core.times.tokens import Part, means_no_time, parts_in, plain, tokens_in
from tassign_core.times.when import When
from tassign_core.words import quoted

MEETING_KEYS = (WHEN_KEY, DAYS.key, ON_DATE.key, START.key, END.key)
DATED_KEYS = (*MEETING_KEYS, FROM.key, UNTIL.key)  # a date in any of these settles day and month for them all

_SAMPLE = 20  # cells; enough to tell what a column holds
_SEVERAL_TERMS = re.compile(
    r"\b(?:all|both|(?:full|whole)[- ]?year|year[- ]?long|annual|and)\b|^year$"
    r"|[&+]|[^\W\d] ?[/,] ?[^\W\d]|^\d ?[-/,] ?\d$"
)


def by_content(header: Header, rows: Rows) -> Header:
    """From and To head times of day as often as dates, and so do Start and End. What they hold decides."""
    holds = {
        key: _held(at(row, place) for number, row in rows.items() if number > header.row)
        for key, place in header.places.items()
        if key in (START.key, END.key, FROM.key, UNTIL.key)
    }
    moves: dict[str, str] = {}
    for clock, date in ((START.key, FROM.key), (END.key, UNTIL.key)):
        if holds.get(date) == {Part.CLOCK} and holds.get(clock, {Part.DATE}) == {Part.DATE}:
            moves |= {date: clock, clock: date}
        elif holds.get(clock) == {Part.DATE} and date not in holds:
            moves[clock] = date
    places = {moves.get(key, key): place for key, place in header.places.items()}
    return replace(header, places=places, rivals={place: moves.get(key, key) for place, key in header.rivals.items()})


def _sample(values: Iterable[Value]) -> list[Plain]:
    sample: list[Plain] = []
    for value in values:
        if isinstance(value, Plain) and not means_no_time(text_of(value)):
            sample.append(value)
            if len(sample) == _SAMPLE:
                break
    return sample


def _held(values: Iterable[Value]) -> set[Part]:
    parts: set[Part] = set()
    for value in _sample(values):
        try:
            parts |= parts_in(end_text(value))
        except BadValue:
            parts.add(Part.CLOCK)  # an ambiguous one
    return parts - {Part.BREAK, Part.COMMA}


def holds_times(heading: str, values: Iterable[Value]) -> bool:
    """Whether most of a column reads as days with times. The day may be its heading."""
    sample = _sample(values)
    return 2 * sum(find_when(f"{heading} {text_of(value)}") is not None for value in sample) > len(sample)


class TimeReader:
    """Combines the time columns of one table. Each distinct combination is parsed once."""

    def __init__(self, dated: Iterable[Value], terms: Collection[Value], findings: Findings) -> None:
        self._order = date_order(dated)
        self._findings = findings
        self._terms = _terms([text for value in terms if (text := text_of(value))])
        self._seen: dict[tuple[str, ...], tuple[When | BadValue, Doubts]] = {}
        self._explained: set[str] = set()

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
            self._findings.error(cell_of(self._culprit(*texts)), when.problem, when.fix)
            return None
        for problem, fix in doubts:
            self._findings.warn(cell_of(first_filled(values)), problem, fix)
        first: dt.date | None = values.get(FROM.key) or when.first
        last: dt.date | None = values.get(UNTIL.key) or when.last
        if first and last and last < first:
            problem = f"This ends on {last}, before it starts on {first}."
            self._findings.error(cell_of(UNTIL.key), problem, "Correct one of the two dates.")
        weeks = values.get(IN_WEEKS.key) or when.weeks
        return replace(when, weeks=weeks, first=first, last=last, term=self._term(values.get(TERM.key), cell_of))

    def _term(self, text: str | None, cell_of: Callable[[str], Cell]) -> str | None:
        if text and not self._terms[text] and text not in self._explained:
            self._explained.add(text)
            self._findings.warn(
                cell_of(TERM.key),
                f"{quoted(text)} does not name one term, so work marked with it may clash with work in any term.",
                "If it is one term, spell it as on the other rows. Otherwise there is nothing to do.",
            )
        return self._terms[text] if text else None

    def _meetings(self, when: str, days: str, date: str, start: str, end: str, *, doubts: Doubts) -> When:
        days = " ".join(text for text in (days, date) if not means_no_time(text)) or days or date
        if not (times := join_times(start, end)):
            return combine(days, when or start or end, self._order, doubts)
        if Part.CLOCK not in parts_in(when):  # When may hold just the days
            return combine(days if means_no_time(when) and days else f"{when} {days}", times, self._order, doubts)
        whole = combine(days, when, self._order, doubts)
        apart = combine("" if Part.DATE in parts_in(times) else "Mon", times, self._order)
        if {meeting.span for meeting in whole.meetings} != {meeting.span for meeting in apart.meetings}:
            raise BadValue(
                f"This row gives its time twice, and {quoted(when)} disagrees with {quoted(times)}.",
                "Correct one of them, or empty it.",
            )
        return whole

    def _culprit(self, when: str, days: str, date: str, start: str, end: str) -> str:
        """The column to point at: the first that is wrong in itself, or else the one that is missing."""
        for key, text in ((DAYS.key, days), (ON_DATE.key, date)):
            try:
                combine(text, "9-10" if text else "", self._order)
            except BadValue:
                return key
        for key, text, other in ((START.key, start, end), (END.key, end, start)):
            if not _is_clock(text) and not (means_no_time(text) and means_no_time(other)):
                return key
        if when or not start:
            return WHEN_KEY if when else START.key
        return END.key if days or date else DAYS.key


def first_filled(values: Mapping[str, Any]) -> str:
    return next((key for key in MEETING_KEYS if values.get(key) is not None), WHEN_KEY)


def _is_clock(text: str) -> bool:
    tokens = tokens_in(plain(text))
    try:
        times = [clock_from(token.text) for token in tokens if token.part is Part.CLOCK]
    except BadValue:
        return False
    return bool(times) and all(token.part is not Part.OTHER for token in tokens)


def _terms(texts: Sequence[str]) -> dict[str, str | None]:
    """Each spelling's term. None for one such as 'All year', or 'Fall 2026' beside 'Fall', that overlaps others."""
    spellings: dict[str, str] = {}
    words = {text: tuple(re.findall(r"\d+|[^\W\d_]+", text.casefold())) for text in texts}
    single = {found[0] for found in words.values() if len(found) == 1}
    terms: dict[str, str | None] = {}
    for text, found in words.items():
        several = _SEVERAL_TERMS.search(text.casefold()) or (len(found) > 1 and not single.isdisjoint(found))
        terms[text] = None if several or means_no_time(text) else spellings.setdefault(fold("".join(found)), text)
    return terms

"""Reads a row's time, whether it is in When alone or spread over Days, Start, End, Weeks, From, Until and Term."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

from tassign_core.cell_values import Plain, Value
from tassign_core.findings import BadValue, Cell, Findings
from tassign_core.sheets.common import DAYS, END, FROM, IN_WEEKS, ON_DATE, START, UNTIL, WHEN_KEY
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.layout import Header, Rows, at
from tassign_core.times.cells import combine, end_text, join_times, lines_in
from tassign_core.times.clocks import clock_from
from tassign_core.times.dates import date_order
from tassign_core.times.parse import Doubts, find_when
from tassign_core.times.tokens import Part, means_no_time, parts_in, plain, tokens_in
from tassign_core.times.when import Meeting, When
from tassign_core.words import quoted

ROOM_KEY = "Room"
MEETING_KEYS = (WHEN_KEY, DAYS.key, ON_DATE.key, START.key, END.key)
DATED_KEYS = (*MEETING_KEYS, FROM.key, UNTIL.key)  # a date in any of these settles day and month for them all

_SAMPLE = 20  # cells; enough to tell what a column holds


def by_content(header: Header, rows: Rows) -> Header:
    """From and To head times of day as often as dates, and so do Start and End. What they hold decides."""
    holds = {
        key: parts_held(at(row, place) for number, row in rows.items() if number > header.row)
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


def sample_of(values: Iterable[Value]) -> list[Plain]:
    """The first few cells of a column that say something."""
    sample: list[Plain] = []
    for value in values:
        if isinstance(value, Plain) and not means_no_time(text_of(value)):
            sample.append(value)
            if len(sample) == _SAMPLE:
                break
    return sample


def parts_held(values: Iterable[Value]) -> set[Part]:
    """Which parts of a time a column holds."""
    parts: set[Part] = set()
    for value in sample_of(values):
        try:
            parts |= parts_in(end_text(value))
        except BadValue:
            parts.add(Part.CLOCK)  # an ambiguous one
    return parts - {Part.BREAK, Part.COMMA}


def holds_times(heading: str, values: Iterable[Value]) -> bool:
    """Whether most of a column reads as days with times. The day may be its heading."""
    sample = sample_of(values)
    return 2 * sum(find_when(f"{heading} {text_of(value)}") is not None for value in sample) > len(sample)


class TimeReader:
    """Combines the time columns of one table. Each distinct combination is parsed once."""

    def __init__(self, dated: Iterable[Value], findings: Findings) -> None:
        self._order = date_order(dated)
        self._findings = findings
        self._seen: dict[tuple[str, ...], tuple[When | BadValue, Doubts]] = {}

    def read(self, values: Mapping[str, Any], cell_of: Callable[[str], Cell]) -> When | None:
        """`values` hold the meeting columns as text, and the others as their kinds. None for a bad time."""
        texts = tuple(values.get(key) or "" for key in MEETING_KEYS)
        when, doubts = self._parsed(texts)
        if isinstance(when, BadValue):
            self._findings.error(cell_of(self._culprit(*texts)), when.problem, when.fix)
            return None
        for problem, fix in doubts:
            self._findings.warn(cell_of(first_filled(values)), problem, fix)
        for column, typed in ((IN_WEEKS, when.weeks), (FROM, when.first), (UNTIL, when.last)):
            if typed and values.get(column.key) not in (None, typed):
                problem = f"The time itself says otherwise than {column.name} does. {column.name} is used."
                self._findings.warn(cell_of(column.key), problem, "Correct one of the two, or take it out.")
        first: dt.date | None = values.get(FROM.key) or when.first
        last: dt.date | None = values.get(UNTIL.key) or when.last
        if first and last and last < first:
            problem = f"This ends on {last}, before it starts on {first}."
            self._findings.error(cell_of(UNTIL.key), problem, "Correct one of the two dates.")
        return replace(when, weeks=values.get(IN_WEEKS.key) or when.weeks, first=first, last=last)

    def with_rooms(self, when: When, values: Mapping[str, Any], rooms: Value) -> When:
        """Where the Room cell has a line for each line of the time, each meeting is in the room on its line."""
        if not isinstance(rooms, str) or len(names := lines_in(rooms)) < 2:
            return when
        columns = [lines_in(values.get(key) or "") or [""] for key in MEETING_KEYS]
        if not {len(names)} <= {len(lines) for lines in columns} <= {1, len(names)}:
            return when
        room_of: dict[Meeting, str] = {}
        for number, name in enumerate(names):
            line, _ = self._parsed(tuple(lines[number % len(lines)] for lines in columns))
            room_of.update(
                (meeting.bare, text_of(name)) for meeting in (line.meetings if isinstance(line, When) else ())
            )
        return replace(when, meetings=tuple(m._replace(room=m.room or room_of.get(m.bare, "")) for m in when.meetings))

    def _parsed(self, texts: tuple[str, ...]) -> tuple[When | BadValue, Doubts]:
        if texts not in self._seen:
            doubts: Doubts = []
            try:
                self._seen[texts] = self._meetings(*texts, doubts=doubts), doubts
            except BadValue as bad:
                self._seen[texts] = bad, []
        return self._seen[texts]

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

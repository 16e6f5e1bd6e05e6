"""A sheet read as records, with every value typed and every fault reported at its cell."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple, TypeVar

from tassign_core.cell_values import Plain, Value
from tassign_core.findings import Cell, Findings
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.common import DAYS, END, FROM, IN_WEEKS, ON_DATE, START, TERM, UNTIL, WHEN_KEY
from tassign_core.sheets.dating import Dating, as_absence
from tassign_core.sheets.further_meetings import further_meetings
from tassign_core.sheets.header_checks import check_header, lacking, likeliest_header
from tassign_core.sheets.kinds import BUSY, WHEN, text_of
from tassign_core.sheets.layout import Header, Rows, at, filled_rows, find_header
from tassign_core.sheets.lengths import Timed, check_lengths
from tassign_core.sheets.records import records
from tassign_core.sheets.schema import Column, Kind, TableSpec
from tassign_core.sheets.timing import (
    DATED_KEYS,
    MEETING_KEYS,
    ROOM_KEY,
    TimeReader,
    by_content,
    first_filled,
    sample_of,
)
from tassign_core.sheets.values import ValueReader, is_blank
from tassign_core.times.cells import as_typed
from tassign_core.times.phrases import DAY_PARTS
from tassign_core.times.term_dates import TermDates
from tassign_core.times.tokens import Part, means_no_time, parts_in
from tassign_core.times.when import When
from tassign_core.words import figure

T = TypeVar("T")

_AS_TYPED = Kind("text", as_typed)
_HOURS_KEY = "Hours"


@dataclass
class Row:
    """One record: its values by column key, and where each came from."""

    sheet: str
    number: int
    places: Mapping[str, int]
    values: dict[str, Any]
    when_key: str = WHEN_KEY

    def __getitem__(self, column: Column[T]) -> T | None:
        """None for a blank, a bad value or a column that the sheet lacks."""
        return self.values.get(column.key)

    def get(self, column: Column[T], default: T) -> T:
        value = self[column]
        return default if value is None else value

    def cell(self, column: Column[Any]) -> Cell:
        return self.cell_of(column.key)

    def cell_of(self, key: str) -> Cell:
        place = self.places.get(key)
        return Cell(self.sheet, self.number, min(self.places.values()) if place is None else place)

    @property
    def when(self) -> When:
        """All the time columns combined."""
        when = self.values.get(WHEN_KEY)
        return when if isinstance(when, When) else When()

    @property
    def when_cell(self) -> Cell:
        return self.cell_of(self.when_key)


class UnreadColumn(NamedTuple):
    """A column with something in it, under a heading that means nothing to the template."""

    cell: Cell
    heading: str
    sample: Sequence[Plain]


@dataclass(frozen=True)
class Table:
    sheet: str
    rows: Sequence[Row] = ()
    header_row: int = 0
    places: Mapping[str, int] = field(default_factory=dict)
    unread: Sequence[UnreadColumn] = ()

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def has(self, column: Column[Any]) -> bool:
        return column.key in self.places

    def header_cell(self, column: Column[Any]) -> Cell:
        return Row(self.sheet, self.header_row, self.places or {"": 0}, {}).cell(column)


def read_table(sheet: Sheet, spec: TableSpec, findings: Findings, term_dates: TermDates | None = None) -> Table:
    """Every time in it is placed in the calendar that `term_dates` gives."""
    rows = filled_rows(sheet)
    if not rows and not spec.required:
        return Table(sheet.name)
    header = find_header(sheet, spec.columns, rows)
    further: list[dict[str, int]] = []
    if header and _is_timed(spec):
        header, further = further_meetings(spec, by_content(header, rows), rows)
    known = {place for places in further for place in places.values()}
    if header:
        header = replace(header, texts={place: text for place, text in header.texts.items() if place not in known})
    check_header(sheet.name, spec, header or likeliest_header(rows), rows, findings)
    if header is None:
        return Table(sheet.name)
    body = records(sheet, spec, header, rows, findings)
    if spec.required and not body:
        cell = Cell(sheet.name, header.row + 1, min(header.places.values()))
        findings.error(cell, f"The {sheet.name} sheet has no rows below its header.", f"Fill it in. {spec.help}")
    reader = _RowReader(sheet.name, spec, header, further, body, term_dates or TermDates(), findings)
    read = [row for number, cells in body.items() if (row := reader.read(number, cells))]
    if _is_timed(spec):
        timed = [Timed(row.when, row.values.get(_HOURS_KEY), row.when_cell) for row in read if row.when]
        check_lengths(timed, header.texts.get(header.places.get(_HOURS_KEY, -1), ""), findings)
    return Table(sheet.name, read, header.row, header.places, _unread(sheet.name, header, body))


def _is_timed(spec: TableSpec) -> bool:
    return any(column.key == WHEN_KEY and column.kind is WHEN for column in spec.columns)


def _unread(sheet: str, header: Header, body: Rows) -> list[UnreadColumn]:
    return [
        UnreadColumn(Cell(sheet, header.row, place), heading, sample)
        for place, heading in header.texts.items()
        if place not in (*header.places.values(), *header.rivals)
        and (sample := _sample([at(row, place) for row in body.values() if at(row, place) is not None]))
    ]


def _sample(values: Sequence[Value]) -> Sequence[Plain]:
    """A "no" is no time, but under a heading such as Available it says something."""
    return sample_of(values) or ["no"] * any(text_of(value).casefold() == "no" for value in values)


class _RowReader:
    def __init__(
        self,
        sheet: str,
        spec: TableSpec,
        header: Header,
        further: Sequence[Mapping[str, int]],
        body: Rows,
        term_dates: TermDates,
        findings: Findings,
    ) -> None:
        self._sheet, self._spec, self._header, self._further = sheet, spec, header, further
        self._term_dates, self._findings = term_dates, findings
        keys = {place: key for places in (header.places, *further) for key, place in places.items()}
        held = {place: [at(row, place) for row in body.values()] for place in keys}
        kinds = {column.key: column.kind for column in spec.columns}
        dated: set[Value] = set()
        self._times = None
        if _is_timed(spec):
            kinds[WHEN_KEY] = _AS_TYPED
            dated = {value for place, key in keys.items() if key in DATED_KEYS for value in held[place]}
            self._times = TimeReader(dated, findings)
        terms = filter(None, map(text_of, held.get(header.places.get(TERM.key, -1), ())))
        self._dating = Dating(terms, term_dates, findings)
        self._readers: dict[int, ValueReader[Any]] = {
            place: ValueReader(kinds[key], dated if self._times and key in DATED_KEYS else held[place], findings)
            for place, key in keys.items()
            if key in kinds
        }
        self._keys = [key for key in kinds if key in keys.values()]
        self._absences = [key for key, kind in kinds.items() if kind is BUSY]
        self._required = [column for column in spec.columns if column.required]
        self._absent = {column.key for column in lacking(spec, header)}

    def read(self, number: int, cells: Sequence[Value]) -> Row | None:
        """None for a row that lacks the first required value, which is what names it."""
        row = self._values(number, cells, self._header.places)
        filled = set(row.values)
        for key in self._absences:
            if row.values.get(key):
                row.values[key] = as_absence(row.values[key], self._term_dates)
        if self._times:
            self._read_time(self._times, row, cells, filled)
        for low, high in self._spec.ranges:
            self._check_range(row, low, high)
        blanks = [column for column in self._required if column.key not in filled]
        for column in blanks:
            if column.key not in self._absent:
                heading = self._heading(column)
                cell = row.when_cell if column.key == WHEN_KEY else row.cell(column)
                tell = self._findings.warn if column.blank_skips_row else self._findings.error
                problem = f"This row has no {heading}{', so it was skipped' if column.blank_skips_row else ''}."
                tell(cell, problem, f"Fill in {heading}, or delete the row.")
        return None if blanks and blanks[0] is self._required[0] else row

    def _values(self, number: int, cells: Sequence[Value], places: Mapping[str, int]) -> Row:
        """A row with a value for each filled cell: None where that is a bad one."""
        row = Row(self._sheet, number, places, {})
        for key in self._keys:
            if (place := places.get(key)) is not None and not is_blank(value := at(cells, place)):
                row.values[key] = self._readers[place].read(value, Cell(self._sheet, number, place))
        return row

    def _read_time(self, times: TimeReader, row: Row, cells: Sequence[Value], filled: set[str]) -> None:
        row.when_key = first_filled(row.values if filled.intersection(MEETING_KEYS) else row.places)
        when = _time_of(times, row)
        if when and ROOM_KEY in row.places:
            when = times.with_rooms(when, row.values, at(cells, row.places[ROOM_KEY]))
        for places in self._further:
            more = _further_time(times, row, self._values(row.number, cells, places))
            when = None if when is None or more is None else When.joined([when, more]) if more else when
        if when is not None:
            when = self._dating.placed(when, row.values.get(TERM.key), row.cell_of)
        row.values[WHEN_KEY] = when if when != When() else None
        if when or when is None:
            filled.add(WHEN_KEY)
        else:
            filled.discard(WHEN_KEY)

    def _check_range(self, row: Row, low: Column[Any], high: Column[Any]) -> None:
        least, most = row[low], row[high]
        if least is not None and most is not None and least > most:
            self._findings.error(
                row.cell(low),
                f"{self._heading(low)} ({figure(least)}) is above {self._heading(high)} ({figure(most)}).",
                f"Lower this, or raise {self._heading(high)} in {row.cell(high).address}.",
            )

    def _heading(self, column: Column[Any]) -> str:
        """The column as the user's sheet calls it."""
        return self._header.texts.get(self._header.places.get(column.key, -1), column.name)


def _time_of(times: TimeReader, row: Row) -> When | None:
    """None for a bad time."""
    unreadable = any(row.values[key] is None for key in MEETING_KEYS if key in row.values)
    return None if unreadable else times.read(row.values, row.cell_of)


def _further_time(times: TimeReader, first: Row, more: Row) -> When | None:
    """A further meeting shares what it has no columns for: the first one's weeks and dates, and its days or hours."""
    if all(means_no_time(more.values.get(key) or "") for key in MEETING_KEYS):
        return When()
    shared = [key for key in (IN_WEEKS.key, FROM.key, UNTIL.key) if key not in more.places]
    own = parts_in("; ".join(more.values.get(key) or "" for key in MEETING_KEYS))
    for keys, parts in (((DAYS.key, ON_DATE.key), DAY_PARTS), ((START.key, END.key), (Part.CLOCK,))):
        if more.places.keys().isdisjoint(keys) and own.isdisjoint(parts):
            shared += keys
    more.values = {key: first.values[key] for key in shared if key in first.values} | more.values
    when, room = _time_of(times, more), more.values.get(ROOM_KEY) or ""
    return when and replace(when, meetings=tuple(m._replace(room=m.room or room) for m in when.meetings))

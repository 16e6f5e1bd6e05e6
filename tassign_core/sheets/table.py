"""A sheet read as records, with every value typed and every fault reported at its cell."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from tassign_core.cell_values import Value
from tassign_core.findings import Cell, Findings
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.common import TERM, WHEN_KEY
from tassign_core.sheets.header_checks import check_header, lacking, likeliest_header
from tassign_core.sheets.kinds import WHEN
from tassign_core.sheets.layout import Header, Rows, at, filled_rows, find_header
from tassign_core.sheets.records import records
from tassign_core.sheets.schema import Column, Kind, TableSpec
from tassign_core.sheets.timing import DATED_KEYS, MEETING_KEYS, TimeReader, by_content, first_filled
from tassign_core.sheets.values import ValueReader, is_blank
from tassign_core.times.cells import as_typed
from tassign_core.times.when import When
from tassign_core.words import figure

T = TypeVar("T")

_AS_TYPED = Kind("text", as_typed)


@dataclass
class Row:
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


@dataclass(frozen=True)
class Table:
    sheet: str
    rows: Sequence[Row] = ()
    header_row: int = 0
    places: Mapping[str, int] = field(default_factory=dict)

    def __iter__(self) -> Iterator[Row]:
        return iter(self.rows)

    def __len__(self) -> int:
        return len(self.rows)

    def has(self, column: Column[Any]) -> bool:
        return column.key in self.places

    def header_cell(self, column: Column[Any]) -> Cell:
        return Row(self.sheet, self.header_row, self.places or {"": 0}, {}).cell(column)


def read_table(sheet: Sheet, spec: TableSpec, findings: Findings) -> Table:
    rows = filled_rows(sheet)
    if not rows and not spec.required:
        return Table(sheet.name)
    header = find_header(sheet, spec.columns, rows)
    if header and _is_timed(spec):
        header = by_content(header, rows)
    check_header(sheet.name, spec, header or likeliest_header(rows), rows, findings)
    if header is None:
        return Table(sheet.name)
    body = records(sheet, spec, header, rows, findings)
    if spec.required and not body:
        cell = Cell(sheet.name, header.row + 1, min(header.places.values()))
        findings.error(cell, f"The {sheet.name} sheet has no rows below its header.", f"Fill it in. {spec.help}")
    reader = _RowReader(sheet.name, spec, header, body, findings)
    read = [row for number, cells in body.items() if (row := reader.read(number, cells))]
    return Table(sheet.name, read, header.row, header.places)


def _is_timed(spec: TableSpec) -> bool:
    return any(column.key == WHEN_KEY and column.kind is WHEN for column in spec.columns)


class _RowReader:
    def __init__(self, sheet: str, spec: TableSpec, header: Header, body: Rows, findings: Findings) -> None:
        self._sheet, self._spec, self._header, self._findings = sheet, spec, header, findings
        places = header.places
        held = {key: [at(row, place) for row in body.values()] for key, place in places.items()}
        timed = _is_timed(spec)
        dated = {value for key in DATED_KEYS for value in held.get(key, ())} if timed else set()
        self._times = TimeReader(dated, held.get(TERM.key, ()), findings) if timed else None
        self._readers: dict[str, ValueReader[Any]] = {
            column.key: ValueReader(
                _AS_TYPED if timed and column.key == WHEN_KEY else column.kind,
                dated if timed and column.key in DATED_KEYS else held[column.key],
                findings,
            )
            for column in spec.columns
            if column.key in places
        }
        self._required = [column for column in spec.columns if column.required]
        self._absent = {column.key for column in lacking(spec, header)}

    def read(self, number: int, cells: Sequence[Value]) -> Row | None:
        """None for a row that lacks the first required value, which is what names it."""
        row = Row(self._sheet, number, self._header.places, {})
        filled = {key for key, place in row.places.items() if not is_blank(at(cells, place))}
        for key, reader in self._readers.items():
            if key in filled:
                row.values[key] = reader.read(cells[row.places[key]], row.cell_of(key))
        if self._times:
            self._read_time(self._times, row, filled)
        for low, high in self._spec.ranges:
            self._check_range(row, low, high)
        blanks = [column for column in self._required if column.key not in filled]
        for column in blanks:
            if column.key not in self._absent:
                heading = self._heading(column)
                cell = row.when_cell if column.key == WHEN_KEY else row.cell(column)
                self._findings.error(cell, f"This row has no {heading}.", f"Fill in {heading}, or delete the row.")
        return None if blanks and blanks[0] is self._required[0] else row

    def _read_time(self, times: TimeReader, row: Row, filled: set[str]) -> None:
        row.when_key = first_filled(row.values if filled.intersection(MEETING_KEYS) else row.places)
        unreadable = any(row.values[key] is None for key in filled.intersection(MEETING_KEYS))
        when = None if unreadable else times.read(row.values, row.cell_of)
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

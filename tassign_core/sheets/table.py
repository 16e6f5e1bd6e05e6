"""A sheet read as records, with every value typed and every fault reported at its cell."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from tassign_core.findings import Cell, Findings, column_letters
from tassign_core.sheets.cells import Sheet, Value
from tassign_core.sheets.common import END, START, WHEN_KEY
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.kinds import NUMBER, WHEN, text_of
from tassign_core.sheets.layout import Header, Rows, at, filled_rows, find_header, total_rows, unmerged
from tassign_core.sheets.names import fold
from tassign_core.sheets.schema import Column, Kind, TableSpec
from tassign_core.sheets.timing import DATED_KEYS, MEETING_KEYS, TimeReader, first_filled
from tassign_core.sheets.values import ValueReader, is_blank
from tassign_core.times.cells import as_typed
from tassign_core.times.when import When
from tassign_core.words import figure, quoted

T = TypeVar("T")

_AS_TYPED = Kind("text", as_typed)
_NOTE = re.compile(r"\*.+|(?:notes?|nb|source|updated|last updated)\b.*:.*|(?:\S+ ){6,}\S+", re.IGNORECASE)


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


def lacking(spec: TableSpec, header: Header | None) -> list[Column[Any]]:
    """The required columns that a sheet lacks. Start and End stand in for When."""
    places = set(header.places if header else ())
    if {START.key, END.key} <= places:
        places.add(WHEN_KEY)
    return [column for column in spec.columns if column.required and column.key not in places]


def read_table(sheet: Sheet, spec: TableSpec, findings: Findings) -> Table:
    rows = filled_rows(sheet)
    if not rows and not spec.required:
        return Table(sheet.name)
    header = find_header(sheet, spec.columns, rows)
    _check_header(sheet.name, spec, header or _first_row(rows), findings)
    if header is None:
        return Table(sheet.name)
    body = _records(sheet, spec, header, rows, findings)
    if spec.required and not body:
        cell = Cell(sheet.name, header.row + 1, min(header.places.values()))
        findings.error(cell, f"The {sheet.name} sheet has no rows below its header.", f"Fill it in. {spec.help}")
    reader = _RowReader(sheet.name, spec, header, body, findings)
    records = [row for number, cells in body.items() if (row := reader.read(number, cells))]
    return Table(sheet.name, records, header.row, header.places)


def _first_row(rows: Rows) -> Header:
    """Where no heading is known, the first of the widest rows is the likeliest header."""
    texts = {n: {c: text for c, value in enumerate(rows[n]) if (text := text_of(value))} for n in list(rows)[:10]}
    number = max(texts, key=lambda n: len(texts[n]), default=0)
    return Header(number, texts.get(number, {}), {}, {})


def _check_header(sheet: str, spec: TableSpec, header: Header, findings: Findings) -> None:
    names = {column.key: column.name for column in spec.columns}
    for place, key in header.rivals.items():
        used, cell = header.places[key], Cell(sheet, header.row, place)
        both = f"Columns {column_letters(used)} and {column_letters(place)}"
        if fold(header.texts[place]) == fold(header.texts[used]):
            findings.error(cell, f"{both} are both headed {quoted(header.texts[used])}.", "Rename or delete one.")
        else:
            problem = f"{both} could both be {names[key]}. Only {quoted(header.texts[used])} is read."
            findings.warn(cell, problem, f"If {quoted(header.texts[place])} is the one to use, rename the other.")

    headings = Headings({column.key: (column.name, *column.aliases) for column in spec.columns})
    slips = headings.near_misses(header.texts, [column.key for column in header.missing(spec.columns)])
    needed = lacking(spec, header) or ([] if header.places else list(spec.columns[:1]))
    for place, key in slips.items():
        report = findings.error if any(column.key == key for column in needed) else findings.warn
        report(
            Cell(sheet, header.row, place),
            f"The {sheet} sheet has no {names[key]} column, and the column {quoted(header.texts[place])} is not read.",
            f"Did you mean {quoted(names[key])}? If so, correct the heading.",
        )
    for column in needed:
        if column.key not in slips.values():
            findings.error(
                Cell(sheet, header.row, min(header.texts, default=0)),
                f"The {sheet} sheet has no {column.name} column.",
                f"Add a column headed {quoted(column.name)}, or rename the one that holds this. {column.help}",
            )


def _records(sheet: Sheet, spec: TableSpec, header: Header, rows: Rows, findings: Findings) -> Rows:
    """The rows below the header, less totals, banners, footnotes and repeats of the header."""
    places = sorted(header.places.values())
    body = {n: row for n, row in rows.items() if n > header.row and any(not is_blank(at(row, c)) for c in places)}
    asides = total_rows(body, places)
    banners = {top for top, left, _, right in sheet.merged if left <= places[0] and right >= places[-1] > places[0]}
    headings = [fold(header.texts[place]) for place in places]
    for number, row in body.items():
        if number in banners or all(fold(text_of(at(row, c))) == h for c, h in zip(places, headings, strict=True)):
            asides.add(number)
    kept = [number for number in body if number not in asides]
    while len(kept) > 1 and (place := _footnote(rows, kept[-1])) is not None:
        problem = "This row looks like a note below the table, so it is skipped."
        findings.warn(
            Cell(sheet.name, kept.pop(), place), problem, "If it belongs to the table, move it up to join it."
        )
    merged = unmerged({number: body[number] for number in kept}, sheet.merged, places[-1] + 1)
    if len(kept) > 1 and _is_bare_total(spec, header, merged):
        return {number: merged[number] for number in kept[:-1]}
    return merged


def _footnote(rows: Rows, number: int) -> int | None:
    """The column of a sentence that stands alone below a blank row."""
    filled = [column for column, value in enumerate(rows[number]) if not is_blank(value)]
    alone = len(filled) == 1 and number - 1 not in rows
    return filled[0] if alone and _NOTE.fullmatch(text_of(rows[number][filled[0]])) else None


def _is_bare_total(spec: TableSpec, header: Header, body: Rows) -> bool:
    """Whether the last row has no label, and holds nothing but the sums of the columns above it."""
    *above, last = body.values()
    for column in spec.columns:
        place = header.places.get(column.key)
        if place is None or is_blank(at(last, place)):
            continue
        if not column.kind.numeric:
            return False
        values = [at(row, place) for row in (*above, last)]
        reader = ValueReader(NUMBER, values, Findings())
        *parts, total = (reader.read(value, Cell("")) or 0.0 for value in values)
        if not math.isclose(sum(parts), total, abs_tol=0.01):
            return False
    return any(column.required and not column.kind.numeric for column in spec.columns)


class _RowReader:
    def __init__(self, sheet: str, spec: TableSpec, header: Header, body: Rows, findings: Findings) -> None:
        self._sheet, self._spec, self._header, self._findings = sheet, spec, header, findings
        places = header.places
        held = {key: [at(row, place) for row in body.values()] for key, place in places.items()}
        timed = any(column.key == WHEN_KEY and column.kind is WHEN for column in spec.columns)
        dated = {value for key in DATED_KEYS for value in held.get(key, ())} if timed else set()
        self._times = TimeReader(dated, findings) if timed else None
        self._readers: dict[str, ValueReader[Any]] = {
            column.key: ValueReader(
                _AS_TYPED if timed and column.key == WHEN_KEY else column.kind,
                dated if timed and column.key in DATED_KEYS else held[column.key],
                findings,
            )
            for column in spec.columns
            if column.key in places
        }
        absent = {column.key for column in lacking(spec, header)}
        self._required = [column for column in spec.columns if column.required]
        self._absent = absent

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

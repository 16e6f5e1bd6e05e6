"""An open workbook as plain values, unsaved edits included. It needs no file, so OneDrive makes no difference.

Each call into Excel is slow, so cells are read a sheet at a time. Excel describes a block's format or merging only
when it is the same throughout, so a mixed block is halved until it is: calls follow changes of format, not rows.
"""

from __future__ import annotations

import datetime as dt
import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from typing import Any

import xlwings as xw

from tassign_addin import native
from tassign_core.cell_values import ErrorValue, Value
from tassign_core.files.values import epoch, meaning
from tassign_core.sheets import limits
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.placement import MARK, marks

Place = tuple[int, int]  # row, column; from 0
Block = tuple[int, int, int, int]  # top, left, bottom, right; inclusive, from 0

_ERROR = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!)")
_COM_ERRORS = range(-2146826288, -2146826200)  # how Windows hands over the errors that xlwings has no name for
# Dates arrive as dates. No other format is looked into, as it may be in Excel's own language: "Standard" has a d.
_TIME_OR_PADDED = re.compile(r":|\[[hms]+\]|^00+$")
_WORTH_TRIMMING = 200_000  # cells


def read_book(live: xw.Book) -> Book:
    charts = [Sheet(name, ()) for name in native.chart_sheet_names(live)]
    return Book([*map(_read_sheet, live.sheets), *charts])


def read_formulas(live: xw.Book, book: Book) -> Iterator[str]:
    """The user's own, in cells and in defined names."""
    for sheet in book.sheets:
        if sheet.formulas:
            texts = native.table_of(_part(live.sheets[sheet.name].cells, _around(list(sheet.formulas))).formula)
            yield from (str(text) for _, text in _each(texts))
    ours = {sheet.name for sheet in book.sheets if sheet.ours}
    yield from (name.refers_to for name in live.names if name.name.rpartition("!")[0].strip("'") not in ours)


def _read_sheet(sheet: xw.Sheet) -> Sheet:
    name, cells = sheet.name, _filled_part(sheet)
    if any(each.name.rpartition("!")[2] == MARK and marks(each.refers_to, name) for each in sheet.names):
        return Sheet(name, _values(cells), ours=True)
    rows = read_range(cells)
    merged = sorted(_merged(cells, [place for place, value in _each(rows) if value is not None]))
    return Sheet(name, rows, merged=merged, formulas=_formulas(cells, rows))


def _filled_part(sheet: xw.Sheet) -> xw.Range:
    """From A1 on. Excel counts formatting as use, so a sheet's used range may run to its millionth row."""
    last = sheet.used_range.last_cell
    height, width = last.row, last.column
    if height * width > _WORTH_TRIMMING:
        height = _first(height, lambda row: native.is_empty(sheet.range((row + 1, 1), (last.row, width))))
        width = _first(width, lambda column: native.is_empty(sheet.range((1, column + 1), (height, last.column))))
    if height * width > limits.MAX_SPAN:
        raise limits.too_large(f'The sheet "{sheet.name}"', limits.MAX_SPAN, "cells between A1 and its last value")
    return sheet.range((1, 1), (height, width))


def _first(most: int, is_enough: Callable[[int], bool]) -> int:
    return 1 + bisect_left(range(1, most), True, key=is_enough)


def read_range(cells: xw.Range) -> list[list[Value]]:
    """Excel hands over 1:30 as 0.0625 and 007 as 7, so the format decides what a number stands for."""
    rows = _values(cells)
    numbers = {place: n for place, n in _each(rows) if isinstance(n, int | float) and not isinstance(n, bool)}
    for places, number_format in _formats(cells, list(numbers)):
        if _TIME_OR_PADDED.search(number_format) and (meant := meaning(number_format, epoch(from_1904=False))):
            for row, column in places:
                rows[row][column] = meant(numbers[row, column])
    return rows


def plain(value: Any) -> Value:
    """A live value as a file would give it."""
    if isinstance(value, str):
        return ErrorValue(value) if _ERROR.fullmatch(value) else value or None
    if isinstance(value, float | Decimal):
        return int(value) if value == int(value) else float(value)
    if isinstance(value, int) and value in _COM_ERRORS:
        return ErrorValue("an error")
    if isinstance(value, dt.datetime) and value.year < 1900:
        return value.time()
    result: Value = value
    return result


def _values(cells: xw.Range) -> list[list[Value]]:
    return [[plain(value) for value in row] for row in native.values(cells)]


def _each(rows: Sequence[Sequence[Any]]) -> Iterator[tuple[Place, Any]]:
    return (((r, c), value) for r, row in enumerate(rows) for c, value in enumerate(row))


def _formulas(cells: xw.Range, rows: list[list[Value]]) -> frozenset[Place]:
    def is_computed(text: str, value: Value) -> bool:
        spilled_into = not text and value is not None
        return spilled_into or (text.startswith("=") and text != value)

    try:
        texts = native.table_of(cells.formula)
    except Exception:
        if not native.is_protected(cells.sheet):  # protection may hide formulas, and also keeps Import away
            raise
        return frozenset()
    return frozenset((r, c) for (r, c), text in _each(texts) if is_computed(str(text), rows[r][c]))


def _formats(cells: xw.Range, places: list[Place]) -> Iterator[tuple[list[Place], str]]:
    if not places:
        return
    number_format = _part(cells, _around(places)).number_format
    if number_format or len(places) == 1:
        yield places, number_format or ""
    else:
        for half in _halves(places):
            yield from _formats(cells, half)


def _merged(cells: xw.Range, filled: list[Place]) -> set[Block]:
    if not filled:
        return set()
    part = _part(cells, _around(filled))
    if part.merge_cells is False:
        return set()
    if len(filled) > 1:
        first, second = _halves(filled)
        return _merged(cells, first) | _merged(cells, second)
    area = part.merge_area
    top, left, (height, width) = area.row - 1, area.column - 1, area.shape
    return {(top, left, top + height - 1, left + width - 1)}


def _around(places: list[Place]) -> Block:
    rows, columns = zip(*places, strict=True)
    return min(rows), min(columns), max(rows), max(columns)


def _halves(places: list[Place]) -> tuple[list[Place], list[Place]]:
    """By columns first, as a column mostly has one format."""
    top, left, bottom, right = _around(places)
    axis, middle = (1, (left + right) // 2) if left < right else (0, (top + bottom) // 2)
    return [p for p in places if p[axis] <= middle], [p for p in places if p[axis] > middle]


def _part(cells: xw.Range, block: Block) -> xw.Range:
    top, left, bottom, right = block
    return cells[top : bottom + 1, left : right + 1]

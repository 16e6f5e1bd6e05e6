"""Gathers what any format's reader finds into sheets, and stops at the limits."""

import re
from collections.abc import Iterable, Sequence
from copy import copy

from tassign_core.cell_values import Value
from tassign_core.findings import Cell
from tassign_core.sheets import limits
from tassign_core.sheets.cells import Area, Book, Place, Sheet
from tassign_core.sheets.results import without_lists


class SizeCounter:
    """Counts filled cells and rows. A large file is counted before it is parsed, so that a refusal is quick."""

    def __init__(self) -> None:
        self._cells = self._rows = self._span = 0
        self._sheet = ""

    def add(self, sheet: str, rows: int, cells: int, span: int = 0) -> None:
        """`span` is the cells from column A to the last filled one of each row."""
        self._rows = rows + (self._rows if sheet == self._sheet else 0)
        self._sheet, self._cells, self._span = sheet, self._cells + cells, self._span + span
        if self._rows > limits.MAX_ROWS:
            raise limits.too_large(f'The sheet "{sheet}"', limits.MAX_ROWS, "filled rows")
        if self._cells > limits.MAX_CELLS:
            raise limits.too_large("The workbook", limits.MAX_CELLS, "filled cells")
        if self._span > limits.MAX_SPAN:
            raise limits.too_large("The workbook", limits.MAX_SPAN, "cells between column A and the ends of its rows")


def check_lengths(sheet: str, row: int, values: Iterable[tuple[int, Value]]) -> None:
    """`values` are a row's, each with its column."""
    for column, value in values:
        if type(value) is str and len(value) > limits.MAX_TEXT:
            cell = Cell(sheet, row, column)
            raise limits.too_large(f"The cell {cell}", limits.MAX_TEXT, "characters", cell)


def check_sheet_count(sheets: int) -> None:
    if sheets > limits.MAX_SHEETS:
        raise limits.too_large("The workbook", limits.MAX_SHEETS, "sheets")


class SheetBuilder:
    """One sheet while it is being read."""

    def __init__(self, name: str, counter: SizeCounter, ours: bool) -> None:
        self.name, self._counter, self.ours = name, counter, ours
        self.merged: list[Area] = []
        self.formulas: set[Place] = set()
        self.record = ""
        self.formula_texts: dict[Place, str] = {}
        self.notes: dict[Place, str] = {}
        self.blocks: list[Area] = []
        self._rows: dict[int, dict[int, Value]] = {}  # sparse until the span is known to be within its limit

    def expect(self, rows: int, cells: int) -> None:
        """Refuse now what would be refused after this many more rows and cells."""
        if rows > 1:
            copy(self._counter).add(self.name, rows, cells)

    def add(self, row: int, values: dict[int, Value]) -> None:
        """The filled cells of one row, by column."""
        if not values:
            return
        width = max(values) + 1
        self._counter.add(self.name, 1, len(values), width)
        if width > limits.MAX_COLUMNS:
            raise limits.too_large(f'The sheet "{self.name}"', limits.MAX_COLUMNS, "columns")
        if not 0 <= row < limits.MAX_ROW_NUMBER:
            raise limits.too_large(f'The sheet "{self.name}"', limits.MAX_ROW_NUMBER, "rows")
        check_lengths(self.name, row, values.items())
        self._rows[row] = self._rows[row] | values if row in self._rows else values

    def finish(self) -> Sheet:
        rows: list[Sequence[Value]] = [()] * (max(self._rows, default=-1) + 1)
        while self._rows:
            row, values = self._rows.popitem()
            rows[row] = list(map(values.get, range(max(values) + 1)))
        of_results = self.record, self.formula_texts, self.notes, self.blocks
        return Sheet(self.name, without_lists(rows), self.ours, self.merged, frozenset(self.formulas), *of_results)


class Collector:
    """One workbook while it is being read."""

    def __init__(self) -> None:
        self._counter = SizeCounter()
        self._builders: list[SheetBuilder] = []

    def sheet(self, name: str, ours: bool = False) -> SheetBuilder:
        check_sheet_count(len(self._builders) + 1)
        self._builders.append(SheetBuilder(name, self._counter, ours))
        return self._builders[-1]

    def foreign_sheet(self, name: str) -> SheetBuilder:
        """A sheet from a format with looser rules for names, under a name that Excel accepts."""
        return self.sheet(excel_name(name, (builder.name for builder in self._builders)))

    def book(self) -> Book:
        return Book([builder.finish() for builder in self._builders])


def excel_name(name: str, taken: Iterable[str]) -> str:
    stem = re.sub(r"[\\/?*\[\]:\x00-\x1f\ud800-\udfff]", " ", name)[:31].strip("' ") or "Sheet"
    used = {other.casefold() for other in taken}
    spellings = (stem, *(f"{stem[:24]} ({number})" for number in range(2, len(used) + 2)))
    return next(spelling for spelling in spellings if spelling.casefold() not in used)

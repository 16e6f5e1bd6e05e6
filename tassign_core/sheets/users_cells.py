"""Finds the user's own cells on a result sheet: their columns, what stands apart, and what lies under the table."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby

from tassign_core.sheets.cells import Place, Sheet
from tassign_core.sheets.names import fold
from tassign_core.sheets.references import copied, references
from tassign_core.sheets.written import Written


@dataclass
class Survey:
    """A result sheet as it stands. `leading` is its first identifying column, and `coming` that column's new values."""

    written: Written
    leading: str
    coming: Collection[str]
    is_plan: bool
    is_grid: bool

    @cached_property
    def filled(self) -> set[Place]:
        """The cells, outside the body of tassign's table, that hold a value or a formula."""
        sheet, ours = self.written.sheet, self.written.columns
        values = ((r, c) for r, row in enumerate(sheet.rows) for c, value in enumerate(row) if value is not None)
        top, last = self.written.header, self.last_row
        return {(r, c) for r, c in (*values, *sheet.formula_texts) if c not in ours or not top <= r <= last}

    @cached_property
    def last_row(self) -> int:
        """Of the table. Rows after it, such as a total or a signature, are the user's."""
        written, sheet = self.written, self.written.sheet
        rows = range(written.header + 1, len(sheet.rows))
        gap = next((row for row in rows if not written.cells(row)), len(sheet.rows))
        computed = {row for row, column in sheet.formula_texts if column in written.columns}

        def is_in_table(row: int) -> bool:
            cells, as_written = written.cells(row), written.is_as_written(row)
            if not cells or as_written:
                return bool(cells)
            if cells.get(self.leading) in self.coming and (self.is_plan or as_written is None):
                return True
            if row > gap or row in computed:
                return False
            if written.row_count is not None:
                return row <= written.header + written.row_count
            return len(cells) > 1 or len(written.columns) < 3 or self.is_grid

        last = next(filter(is_in_table, reversed(rows)), written.header)
        # A table with no rows still has the room for one.
        blank = last + 1 >= len(sheet.rows) or not sheet.rows[last + 1]
        return last + 1 if last == written.header and blank else last

    @cached_property
    def table_rows(self) -> dict[int, dict[str, str]]:
        """Each row's filled cells in tassign's columns."""
        rows = range(self.written.header + 1, self.last_row + 1)
        return {row: cells for row in rows if (cells := self.written.cells(row))}

    @cached_property
    def columns(self) -> list[int]:
        """The user's that hold something."""
        return sorted({column for _, column in self.filled} - self.written.columns.keys())

    @cached_property
    def still_columns(self) -> set[int]:
        """Those that are not about single rows: a table or pivot table beside tassign's, a rate, a block of totals."""
        sheet, ours = self.written.sheet, self.written.columns
        spans = (range(left, right + 1) for top, left, _, right in sheet.blocks if top <= self.last_row)
        still = {column for span in spans if not any(column in span for column in ours) for column in span}
        for run in _runs(self.columns):
            if run[0] - 1 not in ours and run[-1] + 1 not in ours and self._stands_apart(run):
                still.update(run)
        return still

    def filled_down(self, column: int) -> bool:
        """Whether every row of the table has the same formula in this column, as copying down would give."""
        texts, rows = self.written.sheet.formula_texts, list(self.table_rows)
        if not rows or column in self.still_columns or (first := texts.get((rows[0], column))) is None:
            return False
        if len(rows) == 1:
            return copied(first, 1) != first or "[#This Row]" in first or "[@" in first
        return all(texts.get((row, column)) == copied(first, row - rows[0]) for row in rows)

    def _stands_apart(self, run: Collection[int]) -> bool:
        """For columns beyond a blank one. Remarks may stand there too, so it takes a formula to tell."""
        sheet, apart = self.written.sheet, False
        for (row, column), formula in sheet.formula_texts.items():
            for first, *rest in references(formula, sheet.name):
                if column in run and first.column in self.written.columns:
                    if first.row == row and all(corner.row == row for corner in rest):
                        return False
                    apart = apart or row <= self.last_row
                elif column not in run and first.column in run and first.fixed_row:
                    apart = True
        return apart


def without_footer(written: Written, leading: str, names: Iterable[str]) -> Sheet:
    """A plan sheet less what the user put under its table, such as a signature or a total.

    A row that was added by hand is part of the plan if it has one of `names` under `leading`, or adjoins the table
    and has more than one cell.
    """
    sheet, known = written.sheet, set(map(fold, names))
    rows = range(written.header + 1, len(sheet.rows))
    gap = next((row for row in rows if not written.cells(row)), len(sheet.rows))

    def is_in_table(row: int) -> bool:
        cells = written.cells(row)
        adjoins = row < gap and len(cells) > 1
        return bool(cells) and (adjoins or fold(cells.get(leading, "")) in known or bool(written.is_as_written(row)))

    if leading not in written.columns.values():
        return sheet
    return replace(sheet, rows=sheet.rows[: next(filter(is_in_table, reversed(rows)), written.header) + 1])


def _runs(numbers: Iterable[int]) -> Iterator[list[int]]:
    """1, 2, 3, 7 -> [1, 2, 3], [7]."""
    return ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))

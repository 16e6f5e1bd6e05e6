"""Lays out a sheet of which only the values are known: one from another format, or one that an import adds."""

from collections import defaultdict
from collections.abc import Mapping

from openpyxl.worksheet.cell_range import CellRange

from tassign_core.cell_values import ErrorValue, Plain, UnsavedFormula
from tassign_core.files.house_style import HEADER, CellStyle, SheetWriter, Worksheet, width_of
from tassign_core.sheets.cells import Sheet

_SAMPLE = 200  # rows that decide the widths
_BODY = CellStyle(down="bottom")


def sheet_of(name: str, values: Mapping[tuple[int, int], Plain]) -> Sheet:
    rows: list[list[Plain]] = [[] for _ in range(max(row for row, _ in values) + 1)]
    for (row, column), value in values.items():
        rows[row] += [None] * (column + 1 - len(rows[row]))
        rows[row][column] = value
    return Sheet(name, rows)


def lay_out(sheet: Worksheet, source: Sheet) -> None:
    writer = SheetWriter(sheet)
    headed = bool(source.rows) and sum(isinstance(value, str) for value in source.rows[0]) > 1
    widths: defaultdict[int, float] = defaultdict(lambda: 8)
    for row, cells in enumerate(source.rows):
        style = HEADER._replace(wrap=False) if headed and row == 0 else _BODY
        for column, value in enumerate(cells):
            if value is None:
                continue
            # Left blank, a formula with no value would pass for "no limit" the next time.
            writer.write(row, column, ErrorValue("#N/A") if isinstance(value, UnsavedFormula) else value, style)
            if row < _SAMPLE:
                widths[column] = max(widths[column], 8 if isinstance(value, ErrorValue) else width_of(value))
    for column, width in widths.items():
        writer.column(column, min(width + 3, 50))
    for top, left, bottom, right in source.merged:
        sheet.merged_cells.add(CellRange(None, left + 1, top + 1, right + 1, bottom + 1))
    if headed:
        writer.freeze()
    writer.set_up_printing(sum(min(width + 3, 50) for width in widths.values()), titles=headed)

"""Enters values on the user's own sheets of an open workbook, a block of cells at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

from tassign_addin import native
from tassign_addin.excel import xw
from tassign_addin.ranges import Block, Place, as_entered, cells_of, runs
from tassign_core.files.edits import widths_needed
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.layout import at
from tassign_core.sheets.placement import Changes


def require_editable(live: xw.Book, book: Book, sheets: Iterable[str]) -> None:
    """Refuse before the first change what Excel would refuse, or get wrong, halfway."""
    names, present = list(sheets), {sheet.name for sheet in book.sheets}
    existing = [name for name in names if name in present]
    require_writable(live, existing, adds_sheets=len(existing) < len(names))
    for name in existing:
        if native.is_filtered(live.sheets[name]):  # Excel puts a block's values in the wrong rows then
            raise TassignError(f'A filter hides rows of "{name}".', "Choose Clear on the Data tab, and try again.")


def require_writable(live: xw.Book, sheets: Iterable[str], adds_sheets: bool) -> None:
    if adds_sheets and native.has_protected_structure(live):
        fix = "Turn off Protect Workbook on the Review tab, and try again."
        raise TassignError("This workbook is protected, so tassign cannot add sheets to it.", fix)
    for name in sheets:
        if native.is_protected(live.sheets[name]):
            fix = "Go to it, choose Unprotect Sheet on the Review tab, and try again."
            raise TassignError(f'The sheet "{name}" is protected, so tassign cannot change it.', fix)


def enter(live: xw.Book, book: Book, changes: Mapping[str, Changes]) -> None:
    """A sheet that the workbook lacks is added after the user's others."""
    present = {sheet.name: sheet for sheet in book.sheets}
    for name, values in changes.items():
        if name not in live.sheet_names:
            live.sheets.add(name, after=last_input(live, book))
        before = present.get(name, Sheet(name, ()))
        for top, left, bottom, right in _blocks(values, before):
            cells_of(live.sheets[name], (top, left, bottom, right)).value = [
                [as_entered(values.get((row, column))) for column in range(left, right + 1)]
                for row in range(top, bottom + 1)
            ]
        for column, needed in widths_needed(before, values).items():
            if 0 < (cell := live.sheets[name][0, column]).column_width < needed:  # a hidden column's is 0
                cell.column_width = needed


def last_input(live: xw.Book, book: Book) -> xw.Sheet:
    """The last sheet of `book` that is not a result."""
    names = live.sheet_names
    return live.sheets[[sheet.name for sheet in book.sheets if not sheet.ours and sheet.name in names][-1]]


def _blocks(edited: Iterable[Place], sheet: Sheet) -> Iterator[Block]:
    """Rectangles that cover the edited cells and, besides those, only empty ones."""
    rows_by_column, columns_by_run = defaultdict(list), defaultdict(list)
    for row, column in sorted(edited):
        rows_by_column[column].append(row)
    for column, rows in sorted(rows_by_column.items()):
        empty = [row for row in range(rows[0], rows[-1]) if _is_empty(sheet, row, column)]
        for run in runs(sorted({*rows, *empty})):
            columns_by_run[run].append(column)
    for (top, bottom), columns in columns_by_run.items():
        for left, right in runs(columns):
            yield top, left, bottom, right


def _is_empty(sheet: Sheet, row: int, column: int) -> bool:
    if row < len(sheet.rows) and at(sheet.rows[row], column) is not None:
        return False
    merged = any(top <= row <= bottom and left <= column <= right for top, left, bottom, right in sheet.merged)
    return not merged and (row, column) not in sheet.formulas

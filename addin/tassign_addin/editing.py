"""Writes an import's changes into the input sheets of an open workbook, a block of cells at a time."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from tassign_addin import native
from tassign_addin.excel import xw
from tassign_addin.ranges import Block, Place
from tassign_addin.reading import require_unchanged
from tassign_addin.window import held_still
from tassign_addin.writing import require_writable
from tassign_core.cell_values import Plain
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book, Sheet, SheetEdit
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.layout import at
from tassign_core.sheets.placement import place_edits


def write_edits(live: xw.Book, book: Book, edits: Sequence[SheetEdit]) -> None:
    changes, present = place_edits(book, edits), {sheet.name: sheet for sheet in book.sheets}
    existing = [name for name in changes if name in present]
    require_writable(live, existing, adds_sheets=len(existing) < len(changes))
    for name in existing:
        if native.is_filtered(live.sheets[name]):  # Excel puts a block's values in the wrong rows then
            raise TassignError(f'A filter hides rows of "{name}".', "Choose Clear on the Data tab, and import again.")
    ours = {sheet.name for sheet in book.sheets if sheet.ours}
    with held_still(live.app):
        require_unchanged(live, book, changes)
        for name, values in changes.items():
            if name not in present:
                live.sheets.add(name, after=[sheet for sheet in live.sheets if sheet.name not in ours][-1])
            sheet = live.sheets[name]
            for top, left, bottom, right in _blocks(values, present.get(name, Sheet(name, ()))):
                sheet.range((top + 1, left + 1), (bottom + 1, right + 1)).value = [
                    [_entered(values.get((row, column))) for column in range(left, right + 1)]
                    for row in range(top, bottom + 1)
                ]


def _entered(value: Plain) -> Plain:
    """Excel reads what it is given as if typed. An apostrophe keeps 007, 1-2 and =1+1 as they are, and is not shown."""
    if value is None or isinstance(value, int | float):
        return value
    text = value if isinstance(value, str) else text_of(value)
    return f"'{text}" if text else None


def _blocks(edited: Iterable[Place], sheet: Sheet) -> Iterator[Block]:
    """Rectangles that cover the edited cells and, besides those, only empty ones."""
    rows_by_column, columns_by_run = defaultdict(list), defaultdict(list)
    for row, column in sorted(edited):
        rows_by_column[column].append(row)
    for column, rows in sorted(rows_by_column.items()):
        empty = [row for row in range(rows[0], rows[-1]) if _is_empty(sheet, row, column)]
        for run in _runs(sorted({*rows, *empty})):
            columns_by_run[run].append(column)
    for (top, bottom), columns in columns_by_run.items():
        for left, right in _runs(columns):
            yield top, left, bottom, right


def _is_empty(sheet: Sheet, row: int, column: int) -> bool:
    if row < len(sheet.rows) and at(sheet.rows[row], column) is not None:
        return False
    merged = any(top <= row <= bottom and left <= column <= right for top, left, bottom, right in sheet.merged)
    return not merged and (row, column) not in sheet.formulas


def _runs(numbers: Sequence[int]) -> Iterator[tuple[int, int]]:
    """1, 2, 3, 7 -> (1, 3), (7, 7)."""
    among = set(numbers)
    firsts, lasts = (n for n in numbers if n - 1 not in among), (n for n in numbers if n + 1 not in among)
    return zip(firsts, lasts, strict=True)

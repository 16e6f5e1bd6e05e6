"""Takes back what an import wrote, as far as nobody has touched it, so that a second reading can take its place."""

from __future__ import annotations

import zlib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

from tassign_core.cell_values import Value
from tassign_core.importing.draft import Draft, SheetDraft
from tassign_core.sheets.cells import Book, Sheet, SheetEdit
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.layout import at
from tassign_core.sheets.values import is_blank

# By sheet. "rows": [row, runs of columns, digest] for the empty cells that were filled. "labels": [row, column, digest,
# whether it names its row] for those that name a row or a column, and so must stay while anything else is in it.
Written = dict[str, Any]


def written_by(draft: Draft) -> Written:
    return {name: _written(sheet) for name, sheet in draft.sheets.items() if sheet.edit.values}


def with_earlier(earlier: Written, later: Written) -> Written:
    return {
        name: {part: [*earlier.get(name, {}).get(part, ()), *later.get(name, {}).get(part, ())] for part in own}
        for name, own in (earlier | later).items()
    }


def taken_back(book: Book, written: Written) -> list[SheetEdit]:
    return [_taken_back(sheet, written[sheet.name]) for sheet in book.sheets if sheet.name in written]


def net_edits(book: Book, *steps: Sequence[SheetEdit]) -> list[SheetEdit]:
    """What differs from the workbook once all the steps are made."""
    sheets = {sheet.name: sheet for sheet in book.sheets}
    net: dict[str, SheetEdit] = {}
    for edit in (edit for step in steps for edit in step):
        net.setdefault(edit.sheet, SheetEdit(edit.sheet)).values.update(edit.values)
    for name in net.keys() & sheets.keys():
        values = net[name].values
        net[name].values = {to: new for to, new in values.items() if text_of(new) != text_of(_at(sheets[name], *to))}
    return [edit for edit in net.values() if edit.values]


def _written(sheet: SheetDraft) -> dict[str, Any]:
    values, columns = sheet.edit.values, defaultdict[int, list[int]](list)
    height = len(sheet.sheet.rows)
    for row, column in values:
        if (row, column) not in sheet.labels and (row >= height or is_blank(_at(sheet.sheet, row, column))):
            columns[row].append(column)
    return {
        "rows": [[row, _runs(own), _digest(values[row, c] for c in sorted(own))] for row, own in columns.items()],
        "labels": [[*cell, _digest([values[cell]]), names_row] for cell, names_row in sheet.labels.items()],
    }


def _taken_back(sheet: Sheet, written: dict[str, Any]) -> SheetEdit:
    cleared = set()
    for row, runs, digest in written["rows"]:
        columns = [column for first, last in runs for column in range(first, last + 1)]
        if _digest(_at(sheet, row, column) for column in columns) == digest:
            cleared |= {(row, column) for column in columns}
    labels = {(r, c): own_row for r, c, digest, own_row in written["labels"] if _digest([_at(sheet, r, c)]) == digest}
    for of_rows in (True, False):
        own = {cell for cell, names_row in labels.items() if names_row == of_rows}
        filled = ((r, c) for r, row in enumerate(sheet.rows) for c, value in enumerate(row) if not is_blank(value))
        in_use = {cell[not of_rows] for cell in filled if cell not in cleared and cell not in own}
        cleared |= {cell for cell in own if cell[not of_rows] not in in_use}
    return SheetEdit(sheet.name, dict.fromkeys(cleared - sheet.formulas))


def _at(sheet: Sheet, row: int, column: int) -> Value:
    return at(sheet.rows[row], column) if row < len(sheet.rows) else None


def _digest(values: Iterable[Value]) -> int:
    """The same for a value as it was written and as a file gives it back."""
    texts = (v if isinstance(v, str) else f"{v:.9g}" if isinstance(v, int | float) else text_of(v) for v in values)
    return zlib.crc32("\n".join(texts).encode(errors="replace"))


def _runs(numbers: Iterable[int]) -> list[list[int]]:
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and runs[-1][1] == number - 1:
            runs[-1][1] = number
        else:
            runs.append([number, number])
    return runs

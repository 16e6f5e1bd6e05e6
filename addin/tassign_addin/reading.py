"""An open workbook as plain values, unsaved edits included. It needs no file, so OneDrive makes no difference."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Collection, Iterator
from functools import cache

from tassign_addin import furnishings, native, ranges
from tassign_addin.excel import xw
from tassign_addin.ranges import Place
from tassign_addin.window import StatusBar
from tassign_core import catalog
from tassign_core.cell_values import Value
from tassign_core.findings import TassignError
from tassign_core.sheets import limits
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.common import COMMON_SHEETS, SETTINGS
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.placement import MARK, RECORD, marks
from tassign_core.sheets.results import without_lists
from tassign_core.sheets.rewriting import REMARKS
from tassign_core.words import listed, quoted

_WORTH_TRIMMING = 200_000  # cells; below this, reading blanks is quicker than asking Excel where they start
_PLANS = ("Assignments", "Seating", "Duties", "Schedule", "Workloads")  # the user's own sheet may stand for each


def read_book(live: xw.Book, wanted: Callable[[str], bool] = lambda name: True) -> Book:
    """Result sheets, and those whose name is `wanted`. Every other sheet is there by name, with no rows."""
    charts = [Sheet(name, ()) for name in native.chart_sheet_names(live)]
    return Book([*(_read_sheet(sheet, wanted) for sheet in live.sheets), *charts])


def read_input(live: xw.Book, status: StatusBar, also: str = "") -> Book:
    """What a button works on: the results, whatever may be input, and the sheet named `also`."""
    status.show("Reading the workbook")
    return read_book(live, lambda name: name == also or may_be_input(name))


def may_be_input(name: str) -> bool:
    """Whether tassign would read a sheet of this name. The user's other sheets may be huge, or full of errors."""
    return _input_names().key_of(name) is not None or name.casefold().startswith(REMARKS.casefold())


@cache
def _input_names() -> Headings:
    specs = [
        SETTINGS,
        *COMMON_SHEETS,
        *(spec for name in catalog.TEMPLATE_NAMES for spec in catalog.template(name).sheets),
    ]
    return Headings(
        {name: (name,) for name in (*_PLANS, *(name for spec in specs for name in (spec.name, *spec.aliases)))}
    )


def require_unchanged(live: xw.Book, book: Book, to_be_added: Collection[str] = ()) -> None:
    """Read again, and refuse if what was read as `book` has changed: by a co-author or, on a Mac, by the user."""
    known = {sheet.name for sheet in book.sheets}
    before = {sheet.name: sheet for sheet in book.sheets if sheet.rows}
    claimed = {name.casefold() for name in to_be_added}

    def matters(name: str) -> bool:
        return name in before or (name not in known and (may_be_input(name) or name.casefold() in claimed))

    now = {sheet.name: sheet for sheet in read_book(live, matters).sheets if sheet.rows}
    if changed := [quoted(name) for name in before | now if before.get(name) != now.get(name)]:
        problem = f"{listed(changed)} changed while tassign was working, so nothing was written."
        raise TassignError(problem, "Press the button again.")


def read_formulas(live: xw.Book, book: Book) -> Iterator[str]:
    """The user's own, on every sheet of theirs and in defined names."""
    ours = {sheet.name for sheet in book.sheets if sheet.ours}
    for sheet in live.sheets:
        if sheet.name not in ours:
            yield from (text for _, text in ranges.each(_formula_texts(_filled_part(sheet))) if text.startswith("="))
    yield from (name.refers_to for name in live.names if name.name.rpartition("!")[0].strip("'") not in ours)


def _read_sheet(sheet: xw.Sheet, wanted: Callable[[str], bool]) -> Sheet:
    name = sheet.name
    defined = {key: each.refers_to for each in sheet.names if (key := each.name.rpartition("!")[2]) in (MARK, RECORD)}
    ours = marks(defined.get(MARK, ""), name)
    if not ours and not wanted(name):
        return Sheet(name, ())
    cells = _filled_part(sheet)
    if len(cells) > limits.MAX_SPAN:
        raise limits.too_large(f'The sheet "{name}"', limits.MAX_SPAN, "cells between A1 and its last value")
    if ours:
        return _read_result(sheet, cells, defined.get(RECORD, ""))
    rows = ranges.read_range(cells)
    merged = ranges.merged_blocks(cells, [place for place, value in ranges.each(rows) if value is not None])
    return Sheet(name, rows, merged=sorted(merged), formulas=frozenset(_computed(cells, rows)))


def _read_result(sheet: xw.Sheet, cells: xw.Range, record: str) -> Sheet:
    """With all that the user may have added, so that it can be kept."""
    rows = ranges.values(cells)
    computed = _computed(cells, rows)
    spills = [(*place, *place) for place, text in computed.items() if not text]
    return Sheet(
        sheet.name,
        without_lists(rows),
        ours=True,
        formulas=frozenset(computed),
        record=record,
        formula_texts={place: text for place, text in computed.items() if text},
        notes=furnishings.notes(sheet),
        blocks=[*furnishings.tables(sheet), *spills],
    )


def _filled_part(sheet: xw.Sheet) -> xw.Range:
    """From A1 on. Excel counts formatting as use, so a sheet's used range may run to its millionth row."""
    last = sheet.used_range.last_cell
    height, width = last.row, last.column
    if height * width > _WORTH_TRIMMING:
        height = _least(height, lambda row: native.is_empty(sheet.range((row + 1, 1), (last.row, width))))
        width = _least(width, lambda column: native.is_empty(sheet.range((1, column + 1), (height, last.column))))
    return sheet.range((1, 1), (height, width))


def _least(most: int, is_enough: Callable[[int], bool]) -> int:
    """The least number from 1 to `most` that is enough, by bisection."""
    return 1 + bisect_left(range(1, most), True, key=is_enough)


def _formula_texts(cells: xw.Range) -> list[list[str]]:
    """What the formula bar shows for each cell. None at all if protection hides them."""
    try:
        return [[str(text) for text in row] for row in native.table_of(native.formulas(cells))]
    except Exception:
        if native.is_protected(cells.sheet):
            return []
        raise


def _computed(cells: xw.Range, rows: list[list[Value]]) -> dict[Place, str]:
    """The formula of each cell that has one, and "" for each that another cell's formula spills into."""

    def is_computed(text: str, value: Value) -> bool:
        spilled_into = not text and value is not None
        return spilled_into or (text.startswith("=") and text != value)

    return {(r, c): text for (r, c), text in ranges.each(_formula_texts(cells)) if is_computed(text, rows[r][c])}

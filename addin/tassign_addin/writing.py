"""Puts result sheets into an open workbook.

They are first written to a scratch file by the code that `tassign solve` uses, and Excel copies them from there. So
they look the same, text stays text, and a sheet takes the same few calls however many rows, colours and links it has.
"""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from tassign_addin import charts, editing, furnishings, native
from tassign_addin.excel import xw
from tassign_addin.reading import read_formulas, require_unchanged
from tassign_addin.refilling import Refill, overwrite
from tassign_addin.window import held_still
from tassign_core import commands
from tassign_core.files.write import scratch_bytes
from tassign_core.findings import Cell, TassignError
from tassign_core.sheets.carrying import Carried
from tassign_core.sheets.cells import Book, SheetEdit
from tassign_core.sheets.placement import place, place_edits
from tassign_core.sheets.previous_plan import is_previous
from tassign_core.sheets.rewriting import Rewrite
from tassign_core.sheets.written import written_on
from tassign_core.summary import Report

_CANNOT_HOLD_RESULTS = (".xls", ".csv", ".txt")


def require_room_for_results(live: xw.Book, book: Book) -> None:
    """Refuse before solving what Excel would refuse afterwards."""
    require_format_for_results(live)
    editing.require_writable(live, [sheet.name for sheet in book.sheets if sheet.ours], adds_sheets=True)


def require_format_for_results(live: xw.Book) -> None:
    if live.name.lower().endswith(_CANNOT_HOLD_RESULTS):
        fix = "Save it as an Excel Workbook (.xlsx), close it, and open the new file."
        raise TassignError(f"{live.name} is in a format that cannot take tassign's sheets.", fix)


def write_report(live: xw.Book, book: Book, report: Report) -> list[str]:
    """Ends on the report's first sheet. Returns warnings, as `write` does."""
    placement = place(book, report.sheets, report.keeps_plan)
    paged = [placement.names[result.name] for result in report.sheets if result.page_breaks]
    needed = _needed(live, book, [*placement.stale, *paged])
    _, rewrite = commands.prepare(book, report, needed)
    warnings = write(live, book, rewrite, replaceable=set(paged) - needed)
    go_to(live, Cell(rewrite.sheets[0].result.name))
    return warnings


def write(
    live: xw.Book, book: Book, rewrite: Rewrite, edits: Sequence[SheetEdit] = (), replaceable: Collection[str] = ()
) -> list[str]:
    """`book` is `live` as it was read; if it has changed since, nothing is written.

    A sheet that is `replaceable` may be deleted and made anew. Returns warnings about what could only partly be done.
    """
    changes, present = place_edits(book, [*edits, *rewrite.remarks]), {sheet.name for sheet in book.sheets}
    names = [carried.result.name for carried in rewrite.sheets]
    editing.require_editable(live, book, changes)
    editing.require_writable(live, present.intersection(names), adds_sheets=not present.issuperset(names))
    with held_still(live.app):
        require_unchanged(live, book, [*names, *changes])
        refills = {
            name: Refill(live.sheets[name], carried, carried.moves, carried.written)
            for name, carried in zip(names, rewrite.sheets, strict=True)
            if carried.moves and carried.written
        }
        editing.enter(live, book, changes)  # first, as they include remarks that are about to lose their rows
        warnings, frames = _put_sheets(live, rewrite.sheets, refills, replaceable) if names else ([], {})
        for name in rewrite.removed:
            live.sheets[name].delete()
        for name, carried in zip(names, rewrite.sheets, strict=True):
            try:
                charts.redraw(live.sheets[name], carried, frames[name])
            except Exception as error:
                warnings.append(f'The results are complete, but a chart on "{name}" was not drawn ({error}).')
    return warnings


def _put_sheets(
    live: xw.Book, sheets: Sequence[Carried], refills: dict[str, Refill], replaceable: Collection[str]
) -> tuple[list[str], dict[str, list[charts.Frame]]]:
    """Returns warnings, and where each sheet's charts belong."""
    warnings, frames, present = [], {}, live.sheet_names
    shown = [replace(carried, result=replace(carried.result, hidden=False)) for carried in sheets]
    with scratch_book(live.app, scratch_bytes(shown)) as scratch:
        # The hidden ones go first, so that the plan has been put aside before it is written over.
        for carried in sorted(sheets, key=lambda carried: not carried.result.hidden):
            name, fresh = carried.result.name, scratch.sheets[carried.result.name]
            frames[name] = charts.take_frames(fresh) if carried.result.charts else []
            if name not in present:
                last = next(sheet for sheet in reversed(list(live.sheets)) if sheet.visible)
                fresh.copy(after=last).visible = not carried.result.hidden  # its mark and record come with it
            elif name not in refills:
                overwrite(live.sheets[name], fresh, carried)
            elif name in replaceable and not refills[name].keeps_anything:
                _swap(live, fresh)
            else:
                warnings += refills[name].write(fresh)
    return warnings, frames


def _needed(live: xw.Book, book: Book, names: Collection[str]) -> set[str]:
    """Those that cannot be deleted: something of the user's stands on them, or a formula or a name looks at them."""
    sheets = [sheet for sheet in book.sheets if sheet.name in names and not is_previous(sheet)]
    on_results = (text for sheet in book.sheets for text in sheet.formula_texts.values())
    formulas = "\n".join([*on_results, *read_formulas(live, book)]) if sheets else ""
    return {
        sheet.name
        for sheet in sheets
        if f"{sheet.name}!" in formulas
        or f"{sheet.name}'!" in formulas
        or sheet.blocks
        or furnishings.has_drawings(live.sheets[sheet.name], written_on(book, sheet))
    }


def go_to(live: xw.Book, cell: Cell) -> None:
    sheet = live.sheets[cell.sheet]
    if not sheet.visible:
        sheet.visible = True
    sheet.activate()
    sheet[cell.row or 0, cell.column or 0].select()


@contextmanager
def scratch_book(app: xw.App, content: bytes) -> Iterator[xw.Book]:
    """That .xlsx, open in Excel to be copied from."""
    with native.scratch_folder() as folder:
        path = Path(folder, f"{Path(folder).name}.xlsx")  # Excel cannot have two workbooks of one name open
        path.write_bytes(content)
        scratch = app.books.open(path)
        try:
            yield scratch
        finally:
            scratch.close()


def _swap(live: xw.Book, fresh: xw.Sheet) -> None:
    """Page breaks come only with a whole sheet."""
    name, order = fresh.name, live.sheet_names
    live.sheets[name].delete()
    fresh.copy(after=live.sheets[order[order.index(name) - 1]])

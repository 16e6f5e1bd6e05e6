"""Puts result sheets into an open workbook.

They are first written to a scratch file by the code that `tassign solve` uses, and Excel copies them from there. So
they look the same, text stays text, and a sheet takes the same few calls however many rows, colours and links it has.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from tassign_addin import charts, native
from tassign_addin.excel import xw
from tassign_addin.reading import read_formulas, require_unchanged
from tassign_addin.window import held_still
from tassign_core.files import write as files
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.placement import place
from tassign_core.sheets.results import ResultSheet

_CANNOT_HOLD_RESULTS = (".xls", ".csv", ".txt")


def require_room_for_results(live: xw.Book, book: Book) -> None:
    """Refuse before solving what Excel would refuse afterwards."""
    if live.name.lower().endswith(_CANNOT_HOLD_RESULTS):
        fix = "Save it as an Excel Workbook (.xlsx), close it, and open the new file."
        raise TassignError(f"{live.name} is in a format that cannot take the result sheets.", fix)
    require_writable(live, [sheet.name for sheet in book.sheets if sheet.ours], adds_sheets=True)


def require_writable(live: xw.Book, sheets: Iterable[str], adds_sheets: bool) -> None:
    if adds_sheets and native.has_protected_structure(live):
        fix = "Turn off Protect Workbook on the Review tab, and try again."
        raise TassignError("This workbook is protected, so tassign cannot add sheets to it.", fix)
    for name in sheets:
        if native.is_protected(live.sheets[name]):
            fix = "Go to it, choose Unprotect Sheet on the Review tab, and try again."
            raise TassignError(f'The sheet "{name}" is protected, so tassign cannot change it.', fix)


def write_results(live: xw.Book, book: Book, results: Sequence[ResultSheet], keep_others: bool) -> list[str]:
    """Ends on the first of `results`. Returns a warning for each sheet whose charts could not be drawn."""
    placement, present = place(book, results, keep_others), {sheet.name: sheet for sheet in book.sheets}
    sheets = [replace(result, name=placement.names[result.name]) for result in results]
    paged = {sheet.name for sheet in sheets if sheet.page_breaks and sheet.name in present}
    needed = _looked_at(live, book, {*placement.stale, *paged})
    sheets += [_bare(present[name]) for name in placement.stale if name in needed]
    frames: dict[str, list[charts.Frame]] = {}
    with held_still(live.app):
        require_unchanged(live, book, [sheet.name for sheet in sheets])
        with _scratch_copy(live.app, sheets) as scratch:
            for sheet in sheets:
                fresh = scratch.sheets[sheet.name]
                frames[sheet.name] = charts.take_frames(fresh) if sheet.charts else []
                if sheet.name not in present:
                    fresh.copy(after=live.sheets[-1])  # its mark comes with it
                elif sheet.name in paged - needed:
                    _swap(live, fresh)
                else:
                    _refill(live.sheets[sheet.name], fresh)
        for name in set(placement.stale) - needed:
            live.sheets[name].delete()
        warnings = []
        for sheet in sheets:
            try:
                charts.delete_ours(live.sheets[sheet.name], sheet)
                for chart, frame in zip(sheet.charts, frames[sheet.name], strict=False):  # an empty table has none
                    charts.draw(live.sheets[sheet.name], sheet, chart, frame)
            except Exception as error:
                warnings.append(f'The results are complete, but a chart on "{sheet.name}" was not drawn ({error}).')
    go_to(live.sheets[sheets[0].name])
    return warnings


def _looked_at(live: xw.Book, book: Book, sheets: set[str]) -> set[str]:
    """Those that cannot be deleted without turning a formula or a name of the user's into #REF!."""
    formulas = "\n".join(read_formulas(live, book)) if sheets else ""
    return {name for name in sheets if f"{name}!" in formulas or f"{name}'!" in formulas}


def _bare(sheet: Sheet) -> ResultSheet:
    return ResultSheet(sheet.name, [str(title) for title in sheet.rows[0] if title is not None], ())


def go_to(sheet: xw.Sheet) -> None:
    if not sheet.visible:
        sheet.visible = True
    sheet.activate()
    sheet.range("A1").select()


@contextmanager
def _scratch_copy(app: xw.App, results: Sequence[ResultSheet]) -> Iterator[xw.Book]:
    with native.scratch_folder() as folder:
        path = Path(folder, f"{Path(folder).name}.xlsx")  # Excel cannot have two workbooks of one name open
        files.write_results(path, path, Book([]), results, False)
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


def _refill(sheet: xw.Sheet, fresh: xw.Sheet) -> None:
    """The sheet itself stays, for the sake of whatever the user has built on it."""
    native.remove_filter(sheet)
    sheet.clear()
    fresh.cells.copy(sheet.range("A1"))  # all the cells, so that widths and heights come too
    if native.has_filter(fresh):
        native.add_filter(sheet.range((1, 1), fresh.used_range.shape))

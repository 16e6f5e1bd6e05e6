"""Puts result sheets into an open workbook.

They are first written to a scratch file by the code that `tassign solve` uses, and Excel copies them from there. So
they look the same, text stays text, and a sheet takes the same few calls however many rows, colours and links it has.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import xlwings as xw

from tassign_addin import native
from tassign_addin.reading import read_formulas
from tassign_addin.window import held_still
from tassign_core.files import write as files
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.placement import place
from tassign_core.sheets.results import Chart, ResultSheet

Frame = tuple[float, float, float, float]  # left, top, width, height

_CHART_TYPES = {"bar": "column_clustered", "line": "line_markers"}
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


def write_results(live: xw.Book, book: Book, results: Sequence[ResultSheet], keep_others: bool) -> None:
    """Ends on the first of `results`."""
    placement, present = place(book, results, keep_others), {sheet.name: sheet for sheet in book.sheets}
    sheets = [replace(result, name=placement.names[result.name]) for result in results]
    paged = {sheet.name for sheet in sheets if sheet.page_breaks and sheet.name in present}
    needed = _looked_at(live, book, {*placement.stale, *paged})
    sheets += [_bare(present[name]) for name in placement.stale if name in needed]
    frames: dict[str, list[Frame]] = {}
    with held_still(live.app):
        with _scratch_copy(live.app, sheets) as scratch:
            for sheet in sheets:
                fresh = scratch.sheets[sheet.name]
                frames[sheet.name] = _lift_charts(fresh) if sheet.charts else []
                if sheet.name not in present:
                    fresh.copy(after=live.sheets[-1])  # its mark comes with it
                elif sheet.name in paged - needed:
                    _swap(live, fresh)
                else:
                    _refill(live.sheets[sheet.name], fresh)
        for sheet in sheets:
            for chart, frame in zip(sheet.charts, frames[sheet.name], strict=False):  # an empty table has no frames
                _draw(live.sheets[sheet.name], sheet, chart, frame)
        for name in set(placement.stale) - needed:
            live.sheets[name].delete()
    go_to(live.sheets[sheets[0].name])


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
    _delete_charts(sheet)
    sheet.clear()
    fresh.cells.copy(sheet.range("A1"))  # all the cells, so that widths and heights come too
    if native.has_filter(fresh):
        native.add_filter(sheet.range((1, 1), fresh.used_range.shape))


def _delete_charts(sheet: xw.Sheet) -> None:
    for chart in reversed(list(sheet.charts)):  # on a Mac they go by position
        chart.delete()


def _lift_charts(fresh: xw.Sheet) -> list[Frame]:
    """A copied chart could go on pointing at the scratch file, so only its place is taken, and it is drawn anew."""
    frames = [(chart.left, chart.top, chart.width, chart.height) for chart in fresh.charts]
    _delete_charts(fresh)
    return frames


def _draw(sheet: xw.Sheet, result: ResultSheet, chart: Chart, frame: Frame) -> None:
    columns = [result.header.index(name) + 1 for name in chart.series]
    labels, last_row = result.header.index(chart.labels) + 1, len(result.rows) + 1
    # xlwings cannot add a series, so the chart starts with every column from the first series to the last.
    span = sheet.range((1, min(columns)), (last_row, max(columns)))
    drawn = sheet.charts.add(*frame, _CHART_TYPES[chart.kind], span, "columns")
    for series in reversed(list(drawn.series)):
        if series.name not in chart.series:
            native.delete_series(series)
    drawn.set_x_axis_values(sheet.range((2, labels), (last_row, labels)))
    drawn.title = chart.title
    if len(chart.series) > 1:
        drawn.legend.position = "bottom"
    else:
        drawn.legend.visible = False
    for axis, title in ((drawn.category_axis, chart.x_title), (drawn.value_axis, chart.y_title)):
        if title:
            axis.title = title

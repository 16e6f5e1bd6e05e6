"""The few things that xlwings has no word for, in the dialects of Excel for Windows and Excel for Mac."""

import sys
import tempfile
from pathlib import Path
from typing import Any

import xlwings as xw

MAC = sys.platform == "darwin"


def scratch_folder() -> tempfile.TemporaryDirectory[str]:
    """A folder that Excel may read. On a Mac, it would ask permission for any outside its sandbox."""
    sandbox = Path.home() / "Library/Containers/com.microsoft.Excel/Data"
    return tempfile.TemporaryDirectory(prefix="tassign-", dir=sandbox if MAC else None, ignore_cleanup_errors=True)


def table_of(block: Any) -> list[list[Any]]:
    """Excel hands over one cell bare and, on a Mac, one row flat."""
    rows = block if isinstance(block, list | tuple) else [block]
    return [list(row) for row in (rows if isinstance(rows[0], list | tuple) else [rows])]


def values(cells: xw.Range) -> list[list[Any]]:
    """Rows of values, with an error cell as the text that it shows."""
    if not MAC:
        return table_of(cells.options(ndim=2, err_to_str=True).value)
    # On a Mac an error arrives as a blank, and xlwings 0.37's err_to_str fails on a range of several rows.
    rows = zip(cells.options(ndim=2).value, table_of(cells.api.string_value.get()), strict=True)
    return [[_or_error(value, text) for value, text in zip(*row, strict=True)] for row in rows]


def _or_error(value: Any, text: Any) -> Any:
    return text if value is None and str(text).startswith("#") else value


def is_empty(cells: xw.Range) -> bool:
    if MAC:
        return not cells.sheet.book.app.api.evaluate(name=f"COUNTA({cells.get_address(external=True)})")
    return not cells.sheet.book.app.api.WorksheetFunction.CountA(cells.api)


def chart_sheet_names(book: xw.Book) -> list[str]:
    """xlwings lists only worksheets, but a chart sheet's name is taken too."""
    if MAC:
        names = book.api.chart_sheets.name.get()
        return names if isinstance(names, list) else []
    return [chart.Name for chart in book.api.Charts]


def has_protected_structure(book: xw.Book) -> bool:
    return bool(book.api.protect_structure.get() if MAC else book.api.ProtectStructure)


def is_protected(sheet: xw.Sheet) -> bool:
    return bool(sheet.api.protect_contents.get() if MAC else sheet.api.ProtectContents)


def is_filtered(sheet: xw.Sheet) -> bool:
    """Whether a filter now hides rows."""
    return bool(sheet.api.filter_mode.get() if MAC else sheet.api.FilterMode)


def has_filter(sheet: xw.Sheet) -> bool:
    return bool(sheet.api.autofilter_mode.get() if MAC else sheet.api.AutoFilterMode)


def remove_filter(sheet: xw.Sheet) -> None:
    if MAC:
        sheet.api.autofilter_mode.set(False)
    else:
        sheet.api.AutoFilterMode = False


def add_filter(table: xw.Range) -> None:
    if MAC:
        table.api.autofilter_range(field=1)
    else:
        table.api.AutoFilter(Field=1)


def delete_series(series: xw.ChartSeries) -> None:
    if MAC:
        series.api.delete()
    else:
        series.api.Delete()

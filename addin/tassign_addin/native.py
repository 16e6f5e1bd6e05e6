"""The few things that xlwings has no word for, in the dialects of Excel for Windows and Excel for Mac."""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tassign_addin.excel import xw
from tassign_core.cell_values import ErrorValue

MAC = sys.platform == "darwin"

_KEY_IS_DOWN = 0x8000
_NO_FILL = -4142  # xlColorIndexNone


def scratch_folder() -> tempfile.TemporaryDirectory[str]:
    """A folder that Excel may read. On a Mac, it would ask permission for any outside its sandbox."""
    sandbox = Path.home() / "Library/Containers/com.microsoft.Excel/Data"
    return tempfile.TemporaryDirectory(prefix="tassign-", dir=sandbox if MAC else None, ignore_cleanup_errors=True)


def table_of(block: Any) -> list[list[Any]]:
    """Excel hands over one cell bare and, on a Mac, one row flat."""
    rows = block if isinstance(block, list | tuple) else [block]
    return [list(row) for row in (rows if isinstance(rows[0], list | tuple) else [rows])]


def shown_on_mac(cells: xw.Range) -> list[list[str]]:
    """The text that each cell shows."""
    return [[text if isinstance(text, str) else "" for text in row] for row in table_of(cells.api.string_value.get())]


def error_value() -> object:
    """What a worksheet function returns for a cell to show #VALUE!."""
    if sys.platform == "win32":
        import pythoncom
        from win32com.client import VARIANT

        return VARIANT(pythoncom.VT_ERROR, 0)  # pywin32 ignores the number; office/Failures.bas makes it #VALUE!
    return ErrorValue("#VALUE!")


def escape_is_down(excel_pid: int) -> bool:
    """Whether Esc is held with that Excel in front. Always False on a Mac, where Esc belongs to the user's editing."""
    if sys.platform == "win32":
        import win32api
        import win32con
        import win32gui
        import win32process

        if win32api.GetAsyncKeyState(win32con.VK_ESCAPE) & _KEY_IS_DOWN:
            return bool(win32process.GetWindowThreadProcessId(win32gui.GetForegroundWindow())[1] == excel_pid)
    return False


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


def has_no_fill(cells: xw.Range) -> bool:
    """False if any has one. xlwings' `color` cannot describe cells that differ."""
    if MAC:
        return str(cells.api.interior_object.color_index.get()) == "k.color_index_none"
    return bool(cells.api.Interior.ColorIndex == _NO_FILL)


def has_plain_font(cells: xw.Range) -> bool:
    """Whether all are black, upright and not struck through. Cells that differ give no value, and so are not."""
    if MAC:
        font = cells.api.font_object
        return bool([font.italic.get(), font.strikethrough.get(), font.color.get()] == [False, False, [0, 0, 0]])
    font = cells.api.Font
    return bool([font.Italic, font.Strikethrough, font.Color] == [False, False, 0])


def formulas(cells: xw.Range) -> Any:
    """As the formula bar shows them. Only an Excel whose formulas cannot spill lacks `formula2`."""
    try:
        return cells.formula2
    except Exception:
        return cells.formula


def set_formulas(cells: xw.Range, texts: list[list[str]]) -> None:
    try:
        cells.formula2 = texts
    except Exception:
        cells.formula = texts


def hide_name(name: xw.Name) -> None:
    if MAC:
        name.api.visible.set(False)
    else:
        name.api.Visible = False


@contextmanager
def copying_cells_alone(app: xw.App) -> Iterator[None]:
    """Without the charts and shapes that lie over them, which Excel would otherwise double."""

    def copy_objects(on: bool) -> None:
        if MAC:
            app.api.copy_objects_with_cells.set(on)
        else:
            app.api.CopyObjectsWithCells = on

    before = app.api.copy_objects_with_cells.get() if MAC else app.api.CopyObjectsWithCells
    copy_objects(False)
    try:
        yield
    finally:
        copy_objects(before)


def delete_series(series: xw.ChartSeries) -> None:
    if MAC:
        series.api.delete()
    else:
        series.api.Delete()

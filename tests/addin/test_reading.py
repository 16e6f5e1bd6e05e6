"""Cells that are open in a spreadsheet read as the same cells in a file do, for buttons and for functions."""

import datetime as dt
import runpy
import sys
from importlib import import_module
from types import SimpleNamespace
from unittest.mock import MagicMock

import openpyxl
import pytest
import xlwings as xw

from tassign_addin import native, reading, udf
from tassign_core.cell_values import ErrorValue
from tassign_core.files.read import read_book
from tests.addin.engine_ranges import Range
from tests.addin.live import open_new, trimmed


def test_awkward_cells_read_as_in_a_file(app, tmp_path):
    workbook = openpyxl.Workbook()
    sheet = workbook.active
    sheet["B2"], sheet["B5"], sheet["C6"] = "A title", "Two rows", "Beside"
    sheet.merge_cells("B2:D2")
    sheet.merge_cells("B5:B6")
    sheet.append([3, 1.5, "007", 7, dt.time(9, 30), dt.timedelta(hours=36), dt.datetime(2027, 1, 14), "=1/0", "=A7*2"])
    sheet["D7"].number_format = "000"
    workbook.save(path := tmp_path / "awkward.xlsx")
    live = app.books.open(path)
    live.impl.save(path := tmp_path / "calculated.xlsx")
    (read,), (saved,) = reading.read_book(live).sheets, read_book(path).sheets
    assert trimmed(read.rows) == trimmed(saved.rows)
    assert read.rows[6][3:6] == ["007", dt.time(9, 30), dt.timedelta(hours=36)]
    assert read.rows[6][7:] == [ErrorValue("#DIV/0!"), 6]
    assert (read.merged, read.formulas) == (sorted(saved.merged), saved.formulas)


def test_a_used_range_that_is_mostly_formatting_is_not_read(app, tmp_path, monkeypatch):
    live = open_new(app, tmp_path / "open.xlsx", {"TAs": [["Name"], ["TA 1", None, 3]]})
    sheet = type(live.sheets[0].impl)
    monkeypatch.setattr(sheet, "used_range", property(lambda self: self.range("A1:ZZ1000000")))  # as Excel counts
    assert reading.read_book(live).sheets[0].rows == [["Name", None, None], ["TA 1", None, 3]]


def test_on_a_mac_an_error_is_found_in_the_text_that_the_cell_shows(monkeypatch):
    monkeypatch.setattr(native, "MAC", True)
    cells = MagicMock()
    cells.options(ndim=2).value = [[None, 12345.0], [None, "a"]]
    cells.api.string_value.get.return_value = [["#REF!", "###"], ["", "a"]]
    assert native.values(cells) == [["#REF!", 12345.0], [None, "a"]]


@pytest.fixture
def call_udf(app, monkeypatch):
    """xlwings' own dispatcher for worksheet functions. It is Windows-only, so pywin32 is stubbed to load it."""
    for name in ("pythoncom", "pywintypes", "win32com", "win32com.client", "xlwings.com_server"):
        monkeypatch.setitem(sys.modules, name, MagicMock())
    udfs = import_module("xlwings.udfs")
    windows = SimpleNamespace(Range=lambda xl: xl, is_range_instance=lambda value: isinstance(value, Range))
    for name, value in {"func": udfs.xlfunc, "arg": udfs.xlarg, "_xlwindows": windows}.items():
        monkeypatch.setattr(xw, name, value, raising=False)
    monkeypatch.setitem(xw.engines.engines_by_name, "excel", xw.engines.active)
    monkeypatch.setattr(udf, "FUNCTIONS", [])
    published = SimpleNamespace(**runpy.run_module("tassign_addin.functions"))
    monkeypatch.setattr(udfs, "get_udf_module", lambda name, book: published)
    return lambda name, *given: udfs.call_udf("", name, given, None, app.books.active.sheets[0]["Z1"].impl)


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_functions_take_ranges_and_spill_through_xlwings(app, tmp_path, call_udf):
    rows = [[9, 8, dt.time(1, 30)], [1, 6, dt.time(2, 30)], ["=1/0"]]
    sheet, left_out = open_new(app, tmp_path / "open.xlsx", {"Sheet": rows}).sheets[0].impl, -2147352572
    assert call_udf("TASSIGN_ASSIGN", sheet.range("A1:B2"), 1.5, sheet.range("C1:C2")) == [[1, 0], [0, 1]]
    assert call_udf("TASSIGN_SSE", sheet.range("C1:C2"), left_out) == [[0.5]]
    assert "loads (row 3, column 1) shows an error" in call_udf("TASSIGN_SSE", sheet.range("A1:A3"), left_out)[0][0]

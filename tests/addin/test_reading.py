"""Cells that are open in a spreadsheet read as the same cells in a file do, for buttons and for functions."""

import datetime as dt

import openpyxl
import pytest

from tassign_addin import native, ranges, reading
from tassign_core import catalog, runs
from tassign_core.cell_values import ErrorValue
from tassign_core.files.read import read_book
from tassign_core.files.values import shows
from tassign_core.sheets import source
from tassign_core.sheets.cells import Book
from tests.addin.books import SMALL
from tests.addin.engine_ranges import Range
from tests.addin.live import open_new, press, trimmed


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


FORMATS = [
    *(
        "General",
        "0",
        "0.00",
        "#,##0",
        "0%",
        "0.00E+00",
        "# ?/?",
        "@",
        "000",
        '0.0 "hours"',
        r"0.0\ \h",
        "[Red]0;[Blue]0",
    ),
    *("h:mm", "hh.mm", "h.mm.ss", "hhmm", r"h\hmm", 'h "h" mm', "h", "h AM/PM", "mm:ss.0", "[$-409]h:mm AM/PM;@"),
    *("[h]", "[h].mm", "[mm]:ss", "[Red][hh]:mm", "d mmm", "ddd", "dd.mm.yyyy", "yyyy-mm-dd hh.mm"),
]


def test_every_format_reads_as_in_a_file(app, tmp_path):
    workbook = openpyxl.Workbook()
    for row, number_format in enumerate(FORMATS, start=1):
        numbers = (46400, 46400.5) if shows(number_format) == "date" else (0.0625, 1.5, 7)
        for column, number in enumerate(numbers, start=1):
            workbook.active.cell(row, column, number).number_format = number_format
    workbook.save(path := tmp_path / "formats.xlsx")
    (live,), (saved,) = reading.read_book(app.books.open(path)).sheets, read_book(path).sheets
    by_format = dict(zip(FORMATS, trimmed(live.rows), strict=True))
    assert by_format == dict(zip(FORMATS, trimmed(saved.rows), strict=True))
    assert by_format["hh.mm"][0] == dt.time(1, 30)


@pytest.mark.parametrize(
    ("kind", "formats"),
    [
        ("time", ["t.mm", "tt.mm.ss", "u:mm", "ч:мм", "ó:pp", "gg:mm", "ss:dd", "mm:ss,0", 'h"時"mm"分"']),
        ("duration", ["[t].mm", "[u]:mm:ss", "[ч]:мм", "[Rød][tt]:mm"]),
        (
            "number",
            ["Standard", "Standaard", "Yleinen", "Genel", "Geral", "Основной", "G/標準", "# ##0,00 zł", "[Rot]0"],
        ),
    ],
)
def test_a_format_in_excels_own_language_keeps_its_meaning(kind, formats):
    assert {each: shows(ranges.in_english(each)) for each in formats} == dict.fromkeys(formats, kind)


@pytest.mark.parametrize("shown", ["#N/A", "#NV"], ids=["English", "German"])
def test_on_a_mac_cells_are_read_around_errors(app, tmp_path, monkeypatch, shown):
    rows = [["a", "=NA()", 1], ["=NA()", "=NA()", "=NA()"], ["#1", 12345, None], [4, 5, "=NA()"]]
    cells = open_new(app, tmp_path / "open.xlsx", {"TAs": rows}).sheets[0].used_range
    texts = [["a", shown, "1"], [shown] * 3, ["#1", "###", ""], ["4", "5", shown]]
    whole = Range.raw_value.fget

    def as_on_a_mac(self):
        found = native.table_of(whole(self))
        assert len(self) == 1 or not any("#N/A" in row for row in found), "Excel for Mac may crash here"
        return [[value for value in row if value != "#N/A"] for row in found]

    monkeypatch.setattr(native, "MAC", True)
    monkeypatch.setattr(native, "shown_on_mac", lambda cells: texts)
    monkeypatch.setattr(Range, "raw_value", property(as_on_a_mac))
    error = ErrorValue(shown)
    assert ranges.values(cells) == [["a", error, 1], [error] * 3, ["#1", 12345, None], [4, 5, error]]


def test_the_users_other_sheets_are_not_read(app, tmp_path, monkeypatch):
    live = open_new(app, tmp_path / "open.xlsx", SMALL["tutorials"] | {"Budget": [["=NA()"]]})
    whole, read = Range.raw_value.fget, set()
    monkeypatch.setattr(Range, "raw_value", property(lambda self: read.add(self.sheet.name) or whole(self)))
    assert press(live, "solve") == ""
    assert read == set(SMALL["tutorials"])


@pytest.mark.parametrize("name", catalog.TEMPLATE_NAMES)
def test_every_sheet_that_a_template_looks_for_is_read(name, monkeypatch):
    asked, find_sheet = [], source.find_sheet
    monkeypatch.setattr(source, "find_sheet", lambda book, spec: asked.append(spec) or find_sheet(book, spec))
    runs.check(Book.of(catalog.template(name).example()))
    names = {spelling for spec in asked for spelling in (spec.name, *spec.aliases)}
    assert len(names) > 2
    assert [spelling for spelling in names if not reading.may_be_input(spelling.upper())] == []


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_functions_take_ranges_and_spill_through_xlwings(app, tmp_path, call_udf):
    rows = [[9, 8, dt.time(1, 30)], [1, 6, dt.time(2, 30)], ["=1/0"]]
    sheet, left_out = open_new(app, tmp_path / "open.xlsx", {"Sheet": rows}).sheets[0].impl, -2147352572
    assert call_udf("TASSIGN_ASSIGN", sheet.range("A1:B2"), 1.5, sheet.range("C1:C2")) == [[1, 0], [0, 1]]
    assert call_udf("TASSIGN_SSE", sheet.range("C1:C2"), left_out) == [[0.5]]
    ((error, reason),) = call_udf("TASSIGN_SSE", sheet.range("A1:A3"), left_out)
    assert error == ErrorValue("#VALUE!")
    assert "loads (row 3, column 1) shows an error" in reason

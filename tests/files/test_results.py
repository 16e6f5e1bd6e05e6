"""What a result sheet looks like, as another reader of the format finds it."""

import openpyxl
import pytest

from tassign_core.findings import Cell
from tassign_core.sheets.results import Chart, ResultSheet, Styled, Tone
from tests.files.making import cells, parts, saved, write
from tests.files.validator import faults

AWKWARD = ["=1+1", "@x", "007", "<b>", "#N/A", "+1", "1-2", "TRUE", " a ", "a\x07\x00b", "_x0041_", "a\r\nb", "😀"]
LONG = "A sentence that is too long for one line of any column. " * 4
PLAN = ResultSheet(
    "Plan",
    ("Name", "Hours", "Share", "Keep", "Note"),
    [
        (Styled("TA 1", Tone.GOOD, bold=True), 2, 1 / 3, None, Styled("B3", link=Cell("It's", 2, 1))),
        ("TA 2", 3, Styled(0.5, number_format="0.00%"), "yes", LONG),
    ],
    charts=[Chart("bar", "Hours", "Name", ("Hours", "Share")), Chart("line", "Trend", "Name", ("Hours",), "x", "y")],
    choices={"Keep": ("yes", "no")},
)
WALL = ResultSheet(
    "Wall", ("Time", "Mon", "Tue"), [("9", "A\nTA 1", None), ("10", None, "B")], grid=True, page_breaks=[1]
)
TEXTS = ResultSheet(
    "Texts", ("=A1", "n"), [(text, 1) for text in AWKWARD], [Chart("bar", "a\x07 & <b>", "=A1", ("n",))]
)


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return write(saved(tmp_path_factory.mktemp("results") / "a.xlsx"), PLAN, WALL, TEXTS)


@pytest.fixture(scope="module")
def workbook(path):
    return openpyxl.load_workbook(path)


def test_text_stays_text(path, workbook):
    assert [row[0] for row in cells(path)["Texts"]] == ["=A1", *AWKWARD]
    assert {cell.data_type for cell in workbook["Texts"]["A"]} == {"s"}
    assert all(workbook["Texts"][address].quotePrefix for address in ("A2", "A3", "A4", "A8"))


def test_tones_and_formats(workbook):
    sheet = workbook["Plan"]
    assert (sheet["A2"].fill.fgColor.rgb, sheet["A2"].font.b) == (f"FF{Tone.GOOD.value}", True)
    assert (sheet["A3"].fill.fill_type, sheet["A3"].font.b) == (None, False)
    assert [sheet[address].number_format for address in ("B2", "C2", "C3")] == ["General", "0.00", "0.00%"]
    assert sheet["C2"].value == pytest.approx(1 / 3, abs=1e-15)


def test_links_and_dropdowns(workbook):
    assert workbook["Plan"]["E2"].hyperlink.location == "'It''s'!B3"
    [dropdown] = workbook["Plan"].data_validations.dataValidation
    assert (dropdown.formula1, "D3" in dropdown, "D1" in dropdown) == ('"yes,no"', True, False)


def test_charts_refer_to_their_columns_and_carry_a_copy(workbook):
    bar, line = workbook["Plan"]._charts
    assert (bar.tagname, line.tagname) == ("barChart", "lineChart")
    assert [series.val.numRef.f for series in bar.series] == ["'Plan'!$B$2:$B$3", "'Plan'!$C$2:$C$3"]
    assert [point.v for point in bar.series[0].cat.strRef.strCache.pt] == ["TA 1", "TA 2"]


def test_long_text_wraps_in_a_row_that_is_tall_enough(workbook):
    sheet = workbook["Plan"]
    assert sheet["E3"].alignment.wrap_text
    assert sheet.column_dimensions["E"].width == 60
    assert sheet.row_dimensions[3].height >= 4 * 15 > 2 * sheet.row_dimensions[2].height


def test_a_list_has_a_filter_and_a_header_that_stays(workbook):
    sheet = workbook["Plan"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.print_title_rows) == ("A2", "A1:E3", "$1:$1")
    assert sheet.sheet_properties.pageSetUpPr.fitToPage


def test_a_grid_has_equal_boxes_and_page_breaks(workbook):
    sheet = workbook["Wall"]
    assert (sheet.freeze_panes, sheet.auto_filter.ref) == ("B2", None)
    assert sheet.column_dimensions["B"].width == sheet.column_dimensions["C"].width
    assert sheet["C2"].border.left.style == "thin"
    assert [page.id for page in sheet.row_breaks.brk] == [2]


def test_a_large_grid_stores_only_its_marks(tmp_path):
    rows = [(f"TA {row}", *(1 if column == row else None for column in range(300))) for row in range(100)]
    matrix = ResultSheet("Matrix", ("Name", *(f"Work {column}" for column in range(300))), rows, grid=True)
    assert parts(write(saved(tmp_path / "a.xlsx"), matrix))["xl/worksheets/sheet2.xml"].count(b"<c ") == 301 + 200


def test_the_validator_finds_nothing_new(path, tmp_path):
    before, after = faults(saved(tmp_path / "a.xlsx"), path)
    assert after <= before

"""Values come out of every format as the user sees them."""

import datetime as dt
import subprocess

import pytest
from openpyxl.utils.datetime import MAC_EPOCH

from tassign_core.cell_values import ErrorValue, UnsavedFormula
from tassign_core.files.read import read_book
from tests.files.making import FIRST_SHEET, MAIN, cells, changed, parts, saved, strict, with_part, with_rows, zipped
from tests.support import program, shared

EVERY_KIND = [
    [],
    [None, "Één <b>", 2, 1.5, True, "007"],
    [None, dt.datetime(2027, 1, 14, 9, 30), dt.time(13, 30), dt.timedelta(hours=26), "two\nlines"],
]


def test_every_kind_of_value_keeps_its_place(tmp_path):
    assert cells(saved(tmp_path / "a.xlsx", TAs=EVERY_KIND)) == {"TAs": EVERY_KIND}


def test_strict_open_xml_reads_the_same(tmp_path):
    assert cells(strict(saved(tmp_path / "a.xlsx", TAs=EVERY_KIND))) == {"TAs": EVERY_KIND}


@pytest.mark.parametrize("suffix", ["xls", "ods"])
def test_other_formats_read_the_same(tmp_path, tmp_path_factory, suffix):
    def add_oddities(workbook):
        workbook["Odd"].merge_cells("A2:B3")
        workbook["Odd"]["C1"].number_format = "000"

    path = changed(saved(tmp_path / "a.xlsx", TAs=EVERY_KIND, Odd=[["=1/0", "=1+1", 7], ["wide"]]), add_oddities)
    profile = f"-env:UserInstallation={(tmp_path_factory.getbasetemp() / 'office').as_uri()}"
    command = [program("soffice"), "--headless", profile, "--convert-to", suffix, "--outdir", tmp_path, path]
    subprocess.run(command, check=True, capture_output=True)
    tas, odd = read_book(path.with_suffix(f".{suffix}")).sheets
    assert [list(row) for row in tas.rows] == EVERY_KIND
    assert isinstance(odd.rows[0][0], ErrorValue)
    assert odd.rows[0][1:] == [2, "007"]
    assert list(odd.merged) == [(1, 0, 2, 1)]


@pytest.mark.parametrize("name", ["any_sheets.xls", "any_sheets.ods"])
def test_files_that_excel_saved_in_other_formats(name):
    found = cells(shared(f"excel-files/{name}"))
    assert list(found)[:3] == ["Visible", "Hidden", "VeryHidden"]
    assert found["Visible"][:3] == [[1, 2], [3, 4], [5, 6]]


def test_dates_counted_from_1904(tmp_path):
    path = saved(tmp_path / "a.xlsx", TAs=[[dt.datetime(2027, 1, 14)]])
    changed(path, lambda workbook: setattr(workbook, "epoch", MAC_EPOCH))
    assert b"date1904" in parts(path)["xl/workbook.xml"]
    assert cells(path)["TAs"] == [[dt.datetime(2027, 1, 14)]]


@pytest.mark.parametrize(
    ("cell", "value"),
    [
        ('<c r="A1"><f>1+1</f><v>2</v></c>', 2),
        ('<c r="A1"><f>1+1</f></c>', UnsavedFormula()),
        ('<c r="A1"><f>1+1</f><v/></c>', UnsavedFormula()),
        ('<c r="A1" t="str"><f>""</f><v></v></c>', None),
        ('<c r="A1" t="e"><f>B9</f><v>#REF!</v></c>', ErrorValue("#REF!")),
    ],
)
def test_a_formula_gives_its_saved_value(tmp_path, cell, value):
    [sheet] = read_book(with_rows(tmp_path / "a.xlsx", f'<row r="1">{cell}<c r="B1"><v>1</v></c></row>')).sheets
    assert sheet.rows[0][0] == value
    assert sheet.formulas == {(0, 0)}


def test_rich_text_is_joined_without_its_phonetic_hint(tmp_path):
    text = "<is><r><t>TA</t></r><r><t> 1_x000D_</t></r><rPh><t>hint</t></rPh></is>"
    assert cells(with_rows(tmp_path / "a.xlsx", f'<row><c t="inlineStr">{text}</c></row>'))["TAs"] == [["TA 1\r"]]


def test_prefixed_tags_without_addresses_in_utf16(tmp_path):
    rows = "<x:row/><x:row><x:c/><x:c><x:v>5</x:v></x:c></x:row>"
    xml = f'<x:worksheet xmlns:x="{MAIN}"><x:sheetData>{rows}</x:sheetData></x:worksheet>'
    assert cells(with_part(saved(tmp_path / "a.xlsx"), FIRST_SHEET, xml.encode("utf-16")))["TAs"] == [[], [None, 5]]


def test_formatting_far_below_the_data_adds_no_rows(tmp_path):
    blank = "".join(f'<row r="{row}"><c r="A{row}" s="0"/></row>' for row in range(1_000_000, 1_048_577))
    path = with_rows(tmp_path / "a.xlsx", f'<row r="1"><c r="A1"><v>1</v></c></row>{blank}')
    assert cells(path)["TAs"] == [[1]]


def test_a_value_after_a_long_blank_stretch_keeps_its_row(tmp_path):
    path = with_rows(tmp_path / "a.xlsx", '<row><c s="0"/></row>' * 60_000 + "<row><c><v>1</v></c></row>")
    assert len(cells(path)["TAs"]) == 60_001


def test_an_ods_does_not_unroll_its_blank_rows(tmp_path):
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table"))
    content = f"""<office:document-content {spaces}><table:table table:name="a/b"><table:table-row>
        <table:table-cell office:value-type="float" office:value="3" table:number-columns-repeated="2"/>
        </table:table-row><table:table-row table:number-rows-repeated="1048575">
        <table:table-cell table:number-columns-repeated="16384"/></table:table-row></table:table>
        </office:document-content>"""
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    path = zipped(tmp_path / "a.ods", {"mimetype": kind, "META-INF/manifest.xml": "", "content.xml": content})
    assert cells(path) == {"a b": [[3, 3]]}

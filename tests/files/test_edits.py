"""An import changes the cells that it names, and nothing else."""

import datetime as dt
import random

import openpyxl
import pytest
from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.table import Table

from tassign_core.files import batches
from tassign_core.files.read import read_book
from tassign_core.files.write import write_edits
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import SheetEdit
from tests.files.making import FIRST_SHEET, MAIN, cells, changed, parts, saved, strict, with_part, with_rows, write


@pytest.fixture
def path(tmp_path):
    return saved(tmp_path / "a.xlsx", TAs=[["Name", "Hours"], ["TA 1", 2]], Notes=[["mine"]])


def edit(path, values, sheet="TAs"):
    write_edits(path, read_book(path), [SheetEdit(sheet, values)])
    return path


def filled(path):
    rows = cells(path)["TAs"]
    return {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row) if value is not None}


def test_only_the_edited_sheet_changes(path):
    before, after = parts(path), parts(edit(path, {(1, 1): 3, (2, 0): "TA 2"}, sheet="tas"))
    assert {name for name in after if after[name] != before.get(name)} <= {FIRST_SHEET, "xl/workbook.xml"}
    assert list(openpyxl.load_workbook(path, read_only=True)["TAs"].values) == [
        ("Name", "Hours"),
        ("TA 1", 3),
        ("TA 2", None),
    ]


def test_random_edits_land_where_they_should(path, monkeypatch):
    monkeypatch.setattr(batches, "_BLOCK", 200)  # so that edits fall in, between and after batches
    values = ["=1+1", "007", " a\x07 <b>\n", 2, 1.5, True, None, dt.datetime(2027, 1, 14), dt.time(9, 30)]
    chance, expected = random.Random(3), filled(path)
    for _ in range(25):
        changes = {(chance.randrange(40), chance.randrange(30)): chance.choice(values) for _ in range(20)}
        expected = {cell: value for cell, value in (expected | changes).items() if value is not None}
        assert filled(edit(path, changes)) == expected
    order = [(cell.row, cell.column) for cell in openpyxl.load_workbook(path)["TAs"]._cells.values()]
    assert order == sorted(order)


def test_formulas_keep_their_saved_values_and_are_recalculated_on_opening(tmp_path):
    formula = '<c r="C1"><f>A1*2</f><v>4</v></c>'
    path = with_rows(tmp_path / "a.xlsx", f'<row r="1"><c r="A1"><v>2</v></c>{formula}</row>')
    with_part(path, "xl/workbook.xml", parts(path)["xl/workbook.xml"].replace(b'fullCalcOnLoad="1"', b""))
    after = parts(edit(path, {(0, 1): "x"}))
    assert formula.encode() in after[FIRST_SHEET]
    assert b'fullCalcOnLoad="1"' in after["xl/workbook.xml"]


def test_cells_take_the_formatting_that_typing_would_give(path):
    def format_by_hand(workbook):
        sheet = workbook["TAs"]
        sheet["B1"].font, sheet["B2"].font = Font(b=True), Font(size=20)
        sheet.column_dimensions["A"].font = Font(i=True)

    edit(changed(path, format_by_hand), {(0, 2): "Unavailable times", (1, 1): 5, (1, 2): "Fri", (2, 0): "TA 2"})
    sheet = openpyxl.load_workbook(path)["TAs"]
    assert (sheet["C1"].font.b, sheet["B2"].font.sz, sheet["C2"].font.sz, sheet["A3"].font.i) == (True, 20, 11, True)
    assert sheet.column_dimensions["C"].width > 15


def test_only_columns_that_were_empty_widen_to_their_text(tmp_path):
    def narrow(workbook):
        for letter in "ABC":
            workbook["TAs"].column_dimensions[letter].width = 12

    path = changed(saved(tmp_path / "a.xlsx", TAs=[["Name", "Email", "Tags"], ["TA 1"]]), narrow)
    long = "a text of some thirty letters or so"
    edit(path, {(2, 0): long, (1, 1): long, (1, 2): "new", (0, 3): "Room", (1, 3): long})
    widths = [openpyxl.load_workbook(path)["TAs"].column_dimensions[letter].width for letter in "ABCD"]
    assert widths[0] == widths[2] == 12
    assert widths[1] == widths[3] > 30


def test_new_columns_take_their_neighbours_alignment_and_nothing_else(path):
    def format_by_hand(workbook):
        column = workbook["TAs"].column_dimensions["B"]
        column.alignment, column.number_format = Alignment("center", "top"), "0%"

    edit(changed(path, format_by_hand), {(0, 2): "Days", (0, 3): "Room", (1, 2): 2, (2, 3): "B12"})
    sheet = openpyxl.load_workbook(path)["TAs"]
    for cell in (sheet["C2"], sheet["D3"]):
        assert (cell.alignment.horizontal, cell.alignment.vertical, cell.number_format) == ("center", "top", "General")


def test_an_excel_table_takes_in_new_rows(path):
    changed(path, lambda workbook: workbook["TAs"].add_table(Table(displayName="People", ref="A1:B2")))
    edit(path, {(0, 1): "Max hours", (2, 0): "TA 2", (3, 0): "TA 3", (9, 0): "apart"})
    table = openpyxl.load_workbook(path)["TAs"].tables["People"]
    assert (table.ref, table.autoFilter.ref, table.column_names) == ("A1:B4", "A1:B4", ["Name", "Max hours"])


@pytest.mark.parametrize("rows", ["<x:sheetData/>", "<x:sheetData><x:row><x:c/><x:c/></x:row><x:row/></x:sheetData>"])
def test_sheets_that_other_programs_wrote(path, rows):
    with_part(path, FIRST_SHEET, f'<x:worksheet xmlns:x="{MAIN}">{rows}</x:worksheet>')
    assert filled(edit(path, {(0, 1): "a", (2, 0): 1})) == {(0, 1): "a", (2, 0): 1}


def test_a_missing_sheet_is_added_before_the_results_as_the_users_own(path):
    edit(write(path), {(0, 0): "Person", (0, 1): "ID", (1, 1): "007"}, sheet="Pins")
    assert list(cells(write(path))) == ["TAs", "Notes", "Pins", "Summary"]
    assert cells(path)["Pins"] == [["Person", "ID"], [None, "007"]]


def test_no_edit_leaves_the_file_untouched(path):
    before = path.read_bytes()
    assert edit(path, {}).read_bytes() == before


@pytest.mark.parametrize(
    ("prepare", "cause"),
    [
        (lambda path: changed(path, lambda workbook: workbook["TAs"].cell(2, 2, "=1+1")), "TAs!B2 holds a formula"),
        (lambda path: changed(path, lambda workbook: workbook["TAs"].merge_cells("A2:B2")), "inside a merged cell"),
        (lambda path: path.with_name("~$a.xlsx").touch(), "open in Excel"),
        (strict, "only import into an ordinary"),
    ],
)
def test_refusals_change_nothing(path, prepare, cause):
    prepare(path)
    before = path.read_bytes()
    with pytest.raises(TassignError, match=cause):
        edit(path, {(5, 0): "TA 9", (1, 1): 3})
    assert path.read_bytes() == before

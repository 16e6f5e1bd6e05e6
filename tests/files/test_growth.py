"""Excel tables, filters and formulas grow with an import as they would if the user had typed."""

import datetime as dt
import shutil

import openpyxl
import pytest
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.table import Table

from tassign_core import runs
from tassign_core.files.read import read_book
from tassign_core.files.write import write_edits
from tassign_core.findings import TassignError
from tassign_core.importing.on_disk import import_file
from tassign_core.sheets.cells import SheetEdit
from tests.files.making import cells, changed, saved
from tests.files.validator import faults
from tests.support import shared

ROWS = [["Name", "Hours"], ["TA 1", 2], ["TA 2", 3]]


def edited(path, values):
    write_edits(path, read_book(path), [SheetEdit("TAs", values)])
    return openpyxl.load_workbook(path)["TAs"]


def with_table(tmp_path, rows=ROWS, **table):
    def add(workbook):
        workbook["TAs"].add_table(Table(displayName="Staff", **table))
        workbook["TAs"].add_data_validation(DataValidation("whole", "0", operator="greaterThan", sqref="B2:B3"))

    return changed(saved(tmp_path / "a.xlsx", TAs=rows), add)


def imported(tmp_path, workbook, *sources):
    path = shutil.copyfile(shared(f"faults/formats/{workbook}"), tmp_path / "a.xlsx")
    for source, role in sources:
        import_file(path, shared(f"faults/formats/{source}"), role)
    return path


def test_a_table_and_its_dropdowns_take_in_rows_and_columns_at_once(tmp_path):
    [before] = faults(path := with_table(tmp_path, ref="A1:B3"))
    sheet = edited(path, {(0, 2): 101, (3, 0): "TA 3", (3, 2): "best"})
    table, [rule] = sheet.tables["Staff"], sheet.data_validations.dataValidation
    assert (table.ref, table.autoFilter.ref, table.column_names) == ("A1:C4", "A1:C4", ["Name", "Hours", "101"])
    assert (sheet["C1"].value, str(rule.sqref)) == ("101", "B2:B4")
    assert faults(path)[0] <= before


def test_rows_are_not_put_under_a_total_row(tmp_path):
    before = (path := with_table(tmp_path, [*ROWS, ["Total", 5]], ref="A1:B4", totalsRowCount=1)).read_bytes()
    with pytest.raises(TassignError, match='Total Row of the table "Staff"'):
        edited(path, {(4, 0): "TA 3"})
    assert path.read_bytes() == before


def test_a_formula_that_was_filled_down_a_plain_list_goes_on(tmp_path):
    rows = [["Name", "Hours", "Max hours", "Odd"], ["TA 1", 2, "=B2+$F$1", "=1"], ["TA 2", 3, "=B3+$F$1", "=2"]]
    sheet = edited(saved(tmp_path / "a.xlsx", TAs=rows), {(3, 0): "TA 3", (4, 0): "TA 4", (4, 2): 9})
    assert list(sheet.values)[3:] == [("TA 3", None, "=B4+$F$1", None), ("TA 4", None, 9, None)]


def test_imported_columns_join_the_table_and_the_filter(tmp_path):
    path = imported(tmp_path, "table-input.xlsx", ("new-column.csv", "people"), ("dated-work.csv", "work"))
    workbook = openpyxl.load_workbook(path)
    table = workbook["TAs"].tables["Staff"]
    assert (table.ref, table.column_names[2], workbook["Tutorials"].auto_filter.ref) == ("A1:C3", "Max days", "A1:F3")


def test_a_new_row_gets_a_calculated_columns_formula_which_is_not_taken_for_a_blank(tmp_path):
    path = imported(tmp_path, "table-formula.xlsx", ("new-person.csv", "people"))
    assert openpyxl.load_workbook(path)["TAs"]["C4"].value == "=Staff[[#This Row],[Min hours]]+1"
    report = runs.solve(read_book(path))
    assert (report.status.value, str(report.findings[0].cell)) == ("invalid", "TAs!C4")


def test_dates_on_an_added_sheet_count_from_the_workbooks_own_year(tmp_path):
    row = cells(imported(tmp_path, "dates-1904.xlsx", ("dated-work.csv", "work")))["Tutorials"][1]
    assert row[-2:] == [dt.datetime(2027, 1, 18), dt.datetime(2027, 4, 30)]

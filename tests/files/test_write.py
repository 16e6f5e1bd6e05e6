"""Where results go, and what they leave alone."""

import re

import openpyxl
import pytest
from openpyxl.workbook.defined_name import DefinedName

from tassign_core.cell_values import ErrorValue
from tassign_core.files.read import read_book
from tassign_core.files.write import destination, write_results
from tassign_core.findings import TassignError
from tassign_core.sheets.results import Chart, ResultSheet
from tests.files.making import FIRST_SHEET, SUMMARY, cells, changed, parts, saved, strict, with_part, write, zipped

PLAN = ResultSheet("Plan", ("Name", "Hours"), [("TA 1", 2)], [Chart("bar", "Hours", "Name", ("Hours",))])


@pytest.fixture
def path(tmp_path):
    return saved(tmp_path / "a.xlsx")


def test_writing_again_changes_no_byte(path):
    first = parts(write(write(path, SUMMARY, PLAN), SUMMARY, PLAN))
    assert parts(write(path, SUMMARY, PLAN)) == first


def test_a_sheet_of_the_users_is_never_replaced(tmp_path):
    path = write(write(saved(tmp_path / "a.xlsx", summary=[["mine"]])))
    assert cells(path) == {"summary": [["mine"]], "Summary (tassign)": [["Item", "Value"], ["Status", "optimal"]]}


def test_a_renamed_result_sheet_becomes_the_users(path):
    changed(write(path), lambda workbook: setattr(workbook["Summary"], "title", "Last year"))
    assert list(cells(write(path))) == ["TAs", "Last year", "Summary"]


def test_the_mark_survives_another_program(path):
    changed(write(path), lambda workbook: workbook.move_sheet("Summary", -1))
    assert list(cells(write(path))) == ["Summary", "TAs"]


def test_older_results_go_with_their_parts_unless_kept(path):
    write(path, SUMMARY, PLAN)
    assert "Plan" in cells(write(path, keep_others=True))
    assert "Plan" not in cells(write(path))
    assert not any("chart" in name or b"chart" in content for name, content in parts(path).items())


def test_a_result_that_the_users_formula_needs_is_emptied_instead(path):
    changed(write(path, SUMMARY, PLAN), lambda workbook: workbook["TAs"].append(["=SUM(Plan!B:B)"]))
    with_part(path, "xl/workbook.xml", parts(path)["xl/workbook.xml"].replace(b'fullCalcOnLoad="1"', b""))
    assert cells(write(path))["Plan"] == [["Name", "Hours"]]
    assert b'fullCalcOnLoad="1"' in parts(path)["xl/workbook.xml"]


def test_the_users_names_stay_with_their_sheets(path):
    def add_notes(workbook):
        workbook.create_sheet("Notes").defined_names.add(DefinedName("rate", attr_text="Notes!$A$1"))

    changed(write(path), add_notes)
    workbook = openpyxl.load_workbook(write(path, SUMMARY, PLAN))
    assert workbook.sheetnames == ["TAs", "Summary", "Plan", "Notes"]
    assert list(workbook["Notes"].defined_names) == ["rate"]


def test_the_workbook_opens_on_the_first_result(path):
    with_part(path, FIRST_SHEET, parts(path)[FIRST_SHEET].replace(b'tabSelected="1"', b""))
    assert openpyxl.load_workbook(write(path, PLAN, SUMMARY)).active.title == "Plan"


def test_sheets_never_open_grouped(path):
    changed(path, lambda workbook: setattr(workbook["TAs"].sheet_view, "tabSelected", True))
    workbook = openpyxl.load_workbook(write(path))
    assert {workbook.active.title, *(sheet.title for sheet in workbook if sheet.sheet_view.tabSelected)} == {"TAs"}


def test_errors_come_to_the_front_of_a_plan_that_was_kept(path):
    def select_plan(workbook):
        for sheet in workbook:
            sheet.sheet_view.tabSelected = sheet.title == "Plan"

    workbook = openpyxl.load_workbook(write(changed(write(path, PLAN), select_plan), keep_others=True))
    assert (workbook.active.title, workbook["Plan"].sheet_view.tabSelected) == ("Summary", None)


def test_macros_still_find_a_result_by_its_code_name(path):
    changed(write(path), lambda workbook: setattr(workbook["Summary"].sheet_properties, "codeName", "Sheet7"))
    assert openpyxl.load_workbook(write(path))["Summary"].sheet_properties.codeName == "Sheet7"


def test_a_result_wider_than_excel_costs_only_itself(path):
    wide = ResultSheet("Matrix", ["Work"] * 16_385, [], grid=True)
    found = cells(write(path, PLAN, wide))
    assert (found["Plan"][1], "16,385 columns" in found["Matrix"][1][0]) == (["TA 1", 2], True)


def test_a_workbook_with_no_styles_or_view(path):
    bare = {name: content for name, content in parts(path).items() if name != "xl/styles.xml"}
    for name, pattern in (
        ("xl/workbook.xml", rb"<bookViews>.*</bookViews>"),
        ("xl/_rels/workbook.xml.rels", rb"<[^<]*styles[^>]*>"),
    ):
        bare[name] = re.sub(pattern, b"", bare[name])
    assert openpyxl.load_workbook(write(zipped(path, bare)))["Summary"]["A1"].font.b


def test_a_copy_leaves_the_original(path, tmp_path):
    before = path.read_bytes()
    assert list(cells(write(path, out=tmp_path / "b.xlsx"))) == ["TAs", "Summary"]
    assert path.read_bytes() == before


def test_a_copy_keeps_the_kind_of_file(tmp_path):
    with pytest.raises(TassignError, match=r"Call it b\.xlsm"):
        destination(saved(tmp_path / "a.xlsm"), tmp_path / "b.xlsx")


def test_a_format_that_is_only_read_gets_a_new_file_each_time(path):
    before = strict(path).read_bytes()
    assert [write(path).name for _ in range(2)] == ["a-results.xlsx", "a-results-2.xlsx"]
    assert cells(path.with_name("a-results.xlsx")) == cells(path) | {
        "Summary": [["Item", "Value"], ["Status", "optimal"]]
    }
    with pytest.raises(TassignError, match="Strict"):
        destination(path, path)
    assert path.read_bytes() == before


def test_a_folder_of_csv_files_becomes_a_workbook_that_can_be_solved_again(tmp_path):
    (folder := tmp_path / "autumn.2027").mkdir()
    (folder / "TAs.csv").write_text("Name,Hours\n=1+1,#N/A\n007,2\n")
    target = write(write(folder))
    assert target == tmp_path / "autumn.2027-results.xlsx"
    assert list(cells(target)) == ["TAs", "Summary"]
    assert cells(target)["TAs"][1:] == [["=1+1", ErrorValue("#N/A")], ["007", "2"]]


def test_cells_changed_during_the_solve_are_not_overwritten(path):
    book = read_book(path)
    theirs = saved(path, TAs=[["newer"]]).read_bytes()
    with pytest.raises(TassignError, match="changed while tassign was working"):
        write_results(path, path, book, [SUMMARY], False)
    assert path.read_bytes() == theirs


def test_formatting_changed_during_the_solve_is_kept(path):
    book = read_book(path)
    changed(path, lambda workbook: setattr(workbook["TAs"].column_dimensions["A"], "width", 55))
    write_results(path, path, book, [SUMMARY], False)
    assert openpyxl.load_workbook(path)["TAs"].column_dimensions["A"].width == 55

"""`add` brings in one optional sheet, column or setting, and changes nothing else."""

import openpyxl
import pytest
from click.testing import CliRunner
from openpyxl.comments import Comment
from openpyxl.worksheet.table import Table

import tassign
from tassign_core import catalog, runs
from tassign_core.cli import app
from tassign_core.files import adding
from tassign_core.files.read import read_book
from tassign_core.files.template import write_template
from tassign_core.sheets.options import plan_addition, wishes
from tests.files.making import cells, changed, parts, saved
from tests.files.validator import faults


def new(tmp_path, name="tutorials"):
    write_template(catalog.template(name), path := tmp_path / "new.xlsx", example=True)
    return path


@pytest.fixture
def own(tmp_path):
    """A workbook that tassign did not make: other names, a title, and no Settings."""
    return saved(
        tmp_path / "own.xlsx",
        People=[["Autumn staff"], [None, "Name", "Max hours"], [None, "TA 1", 4]],
        Tutorials=[["ID", "Course", "Hours"], ["T1", "C1", 1]],
        Suitability=[["Name", "T1"], ["TA 1", "best"]],
    )


def dropdowns(sheet):
    return {str(rule.sqref): rule.formula1 for rule in sheet.data_validations.dataValidation}


def filled(path):
    rows = ((name, r, row) for name, sheet in cells(path).items() for r, row in enumerate(sheet))
    return {(name, r, c, value) for name, r, row in rows for c, value in enumerate(row) if value is not None}


def verdict(path):
    report = runs.check(read_book(path))
    return report.status, [found.problem for found in report.findings]


@pytest.mark.parametrize("name", catalog.TEMPLATE_NAMES)
def test_every_wish_on_start_here_can_be_added_and_changes_no_rule(tmp_path, name):
    path, offered = new(tmp_path, name), wishes(catalog.template(name))
    before, judged = filled(path), verdict(path)
    assert set(offered.items()) <= {tuple(row[1:]) for row in cells(path)["Start here"]}
    for wanted in offered:
        tassign.add(path, wanted)
    after = filled(path)
    assert before < after
    assert offered.keys() <= {cell[3] for cell in after if cell[0] != "Start here"} | cells(path).keys()
    assert verdict(path) == judged


def test_a_column_has_its_help_and_dropdown_and_no_other_sheet_is_touched(tmp_path):
    before = parts(path := new(tmp_path))
    assert tassign.add(path, "higher level") == "Added the column Higher level on Tutorials (H1)."
    sheet = openpyxl.load_workbook(path)["Tutorials"]
    assert (sheet["H1"].value, dropdowns(sheet)["H2:H1048576"]) == ("Higher level", '"yes,no"')
    assert all(cell.comment.text for cell in sheet[1])
    assert sum(content != before[part] for part, content in parts(path).items() if "worksheets/" in part) == 1


def test_a_setting_goes_last_at_its_default(tmp_path):
    row = len(cells(path := new(tmp_path))["Settings"]) + 1
    assert tassign.add(path, "Week numbers").startswith(f"Added the setting Week numbers (B{row}). The setting changes")
    name, value, help_ = cells(path)["Settings"][-1]
    assert (name, value, help_[:15]) == ("Week numbers", "every week", "teaching weeks:")
    assert dropdowns(openpyxl.load_workbook(path)["Settings"])[f"B{row}"] == '"every week,teaching weeks"'


def test_a_name_adds_all_that_it_stands_for_unless_its_sheet_is_given(tmp_path):
    said = tassign.add(path := new(tmp_path), "max hours per day")
    assert said.startswith("Added the column Max hours a day on TAs (K1) and the setting Max hours a day (B10).")
    assert tassign.add(path, "Tutorials: Tags") == "Added the column Tags on Tutorials (H1)."
    assert tassign.add(path, "Tags") == "Added the column Tags on TAs (L1)."


def test_a_column_of_the_ranked_list_is_not_put_on_a_grid_of_its_name(tmp_path):
    assert tassign.add(new(tmp_path, "load"), "Campus") == "Added the column Campus on Units (E1)."


def test_adding_twice_changes_nothing(tmp_path):
    tassign.add(path := new(tmp_path), "Holidays")
    before = path.read_bytes()
    assert tassign.add(path, "holidays") == "The workbook already has the sheet Holidays."
    assert path.read_bytes() == before


def test_a_sheet_goes_before_the_results_and_lists_the_users_own_column(own):
    tassign.solve(own, out=own)
    tassign.add(own, "Keep apart")
    workbook = openpyxl.load_workbook(own)
    assert (workbook.sheetnames[3:5], workbook.active.title) == (["Keep apart", "Summary"], "Summary")
    assert dropdowns(workbook["Keep apart"])["A2:A1048576"].startswith("OFFSET('People'!$B$2,")


def test_a_setting_brings_a_settings_sheet_if_there_is_none(own):
    tassign.add(own, "Week numbers")
    assert ["Week numbers", "every week"] in [row[:2] for row in cells(own)["Settings"]]


def test_a_column_joins_an_excel_table_and_the_file_stays_valid(own):
    def furnish(workbook):
        workbook["People"].add_table(Table(displayName="Staff", ref="B2:C3"))
        workbook["People"]["B3"].comment = Comment("mine", "me")

    [before] = faults(changed(own, furnish))
    for name in ("People: Experienced", "Weeks", "Holidays", "Time zone", "Week numbers"):
        tassign.add(own, name)
    workbook = openpyxl.load_workbook(own)
    sheet = workbook["People"]
    assert (sheet.tables["Staff"].ref, sheet.tables["Staff"].column_names[-1]) == ("B2:D3", "Experienced")
    assert (sheet["B3"].comment.text, sheet["D2"].comment.author, list(dropdowns(sheet))) == (
        "mine",
        "tassign",
        ["D3:D1048576"],
    )
    assert workbook["Tutorials"]["D1"].comment.text.startswith("The weeks")
    assert faults(own)[0] <= before


def test_cells_with_no_heading_do_not_become_its_values(own):
    changed(own, lambda workbook: workbook["Tutorials"].cell(2, 4, "ask about the room"))
    assert tassign.add(own, "Weeks").endswith("(E1).")


def test_a_sheet_of_the_users_under_that_name_is_left(own):
    before = changed(own, lambda workbook: workbook.create_sheet("holidays").append(["Mine"])).read_bytes()
    with pytest.raises(tassign.TassignError, match="another sheet called"):
        tassign.add(own, "Holidays")
    assert own.read_bytes() == before


def test_the_command_lists_adds_and_names_what_was_meant(own):
    def run(*name):
        return CliRunner().invoke(app, ["add", str(own), *name])

    assert "Nothing meets in the holidays" in run().output
    assert run("Hollidays").exception.fix.startswith('Did you mean "Holidays"?')
    assert run("Min proctors").exception.fix.startswith("You can add")
    assert (run("Keep", "apart").exit_code, "Keep apart" in cells(own)) == (0, True)


def test_a_sheet_for_excel_to_copy_refers_to_no_other(own):
    addition = plan_addition(read_book(own), catalog.template("tutorials"), "Keep apart")
    (scratch := own.with_name("scratch.xlsx")).write_bytes(adding.scratch_bytes(addition))
    [sheet] = openpyxl.load_workbook(scratch)
    assert dropdowns(sheet)["A2:A1048576"].startswith("OFFSET(INDIRECT(\"'People'!$B$2\"),")

"""Solve, Check and Restore on files lose nothing, in any template or format, and whoever stored the workbook."""

import json
import shutil

import openpyxl
import pytest
from click.testing import CliRunner

import tassign
from tassign_core import commands, runs
from tassign_core.cli import app
from tassign_core.files.read import read_book
from tassign_core.findings import Cell
from tassign_core.sheets.previous_plan import plan_sheets
from tassign_core.sheets.rewriting import REMARKS
from tassign_core.solving.budget import Budget
from tests.addin.books import SMALL
from tests.files.making import cells, changed, saved
from tests.files.validator import faults
from tests.support import FORMAT_1, shared


def solve(path, out=None):
    report, written = commands.solve_file(path, out, Budget(), time_limit=5)
    assert written, report.findings
    return report


def put(path, sheet, **entries):
    def type_in(workbook):
        for address, value in entries.items():
            workbook[sheet][address] = value

    return changed(path, type_in)


def staffing(path):
    return [(row[0], row[3]) for row in cells(path)["Assignments"][1:]]


@pytest.fixture
def path(tmp_path):
    return saved(
        tmp_path / "a.xlsx",
        TAs=[["Name", "Max hours"], ["TA 1", 4], ["TA 2", 4]],
        Tutorials=[["ID", "Course", "Hours"], ["T1", "C1", 1], ["T2", "C2", 1]],
        Suitability=[["Name", "T1", "T2"], ["TA 1", "best", "can"], ["TA 2", "can", "best"]],
    )


BEST, BY_HAND = [("T1", "TA 1"), ("T2", "TA 2")], [("T1", "TA 2"), ("T2", "TA 2")]


def test_the_plan_that_was_replaced_comes_back_with_its_hand_edits(path):
    solve(path)
    put(path, "Assignments", D2="TA 2")
    solve(path)
    solve(path)  # the same plan again, which does not take the place of the one put aside
    assert (staffing(path), openpyxl.load_workbook(path)["Previous Assignments"].sheet_state) == (BEST, "hidden")
    assert CliRunner().invoke(app, ["restore", str(path)]).exit_code == 0
    assert staffing(path) == BY_HAND
    assert [row[1] for row in cells(path)["Workloads"][1:3]] == [None, "T1, T2"]
    assert tassign.restore(path).status == "feasible"
    assert staffing(path) == BEST


def test_changes_lists_a_hand_edit_that_was_undone(path):
    solve(path)
    solve(put(path, "Assignments", D2="TA 2"))
    assert sorted((row[0], row[2]) for row in cells(path)["Changes"][1:]) == [("TA 1", "T1"), ("TA 2", "T1")]


@pytest.mark.parametrize("name", SMALL)
def test_a_slip_under_keep_is_an_error_that_names_its_cell(tmp_path, name):
    solve(path := saved(tmp_path / "a.xlsx", **SMALL[name]))
    [plan] = plan_sheets(read_book(path))
    cell = Cell(plan.name, 1, plan.rows[0].index("Keep"))
    report = solve(put(path, plan.name, **{cell.address: "yess"}))
    assert (report.status.value, [found.cell for found in report.findings]) == ("invalid", [cell])
    assert cells(path)[plan.name][1][cell.column] == "yess"


@pytest.mark.parametrize("name", SMALL)
def test_a_solve_with_no_time_to_search_leaves_as_good_a_plan(tmp_path, name):
    best = solve(path := saved(tmp_path / "a.xlsx", **SMALL[name])).objective
    commands.solve_file(path, None, Budget(), time_limit=1e-6)
    assert runs.check(read_book(path)).objective == best


def test_a_row_added_above_work_with_no_id_and_no_time_is_warned_of(tmp_path):
    def insert(workbook):
        workbook["Units"].insert_rows(2)
        workbook["Units"]["A2"], workbook["Units"]["B2"] = "C1", 3

    units = [["Course", "Hours"], ["C1", 1], ["C1", 2]]
    solve(path := saved(tmp_path / "a.xlsx", Teachers=[["Name"], ["Teacher 1"], ["Teacher 2"]], Units=units))
    report, _ = commands.solve_file(changed(path, insert), None, Budget(), keep=True)
    assert any(found.fix.startswith("Type an ID") for found in report.findings)


def test_with_no_earlier_plan_nothing_changes(path):
    solve(path)
    before = path.read_bytes()
    report, written = commands.restore_file(path)
    assert (written, report.findings[0].problem) == (None, "This workbook has no earlier plan to restore.")
    assert path.read_bytes() == before


def test_a_restored_row_brings_its_remark(path):
    solve(path)
    changed(put(path, "Assignments", I1="Room", I3="B12"), lambda workbook: workbook["Tutorials"].delete_rows(3))
    report = solve(path)
    assert any(found.cell and found.cell.sheet == REMARKS for found in report.findings)
    assert any(REMARKS in row for row in cells(path)["Errors"])
    commands.restore_file(path)
    assert cells(path)["Assignments"][2][8] == "B12"


@pytest.mark.parametrize("hours", [0, "many"], ids=["infeasible", "invalid"])
def test_the_plan_in_a_copy_survives_a_run_with_no_plan(path, hours):
    solve(path, out := path.with_name("out.xlsx"))
    before = cells(out)
    assert not solve(put(path, "TAs", B2=hours, B3=0), out).status.has_plan
    assert [cells(out)[name] for name in ("Assignments", "Workloads")] == [before["Assignments"], before["Workloads"]]
    assert (cells(out)["TAs"][1][1], len(openpyxl.load_workbook(out)["Workloads"]._charts)) == (hours, 1)
    assert sorted(file.name for file in path.parent.iterdir()) == ["a.xlsx", "out.xlsx"]
    assert faults(out)[0] <= faults(path)[0]


def test_remarks_and_hand_edits_in_a_copy_go_on_into_the_next(path):
    solve(path, out := path.with_name("out.xlsx"))
    put(out, "Assignments", D2="TA 2", I1="Room", I3="B12")
    solve(path, out)
    assert (staffing(out), cells(out)["Assignments"][2][8]) == (BEST, "B12")
    commands.restore_file(out)
    assert staffing(out) == BY_HAND


def test_a_copy_with_other_work_in_it_is_set_aside(path):
    solve(path, out := path.with_name("out.xlsx"))
    before = changed(out, lambda workbook: workbook.create_sheet("Budget").append([1])).read_bytes()
    assert any("kept as out-earlier.xlsx" in found.problem for found in solve(path, out).findings)
    assert path.with_name("out-earlier.xlsx").read_bytes() == before


def test_a_copy_saved_during_the_solve_is_left(path, monkeypatch):
    out, real = path.with_name("out.xlsx"), runs.solve
    monkeypatch.setattr(runs, "solve", lambda *a, **k: saved(out, Theirs=[[1]]) and real(*a, **k))
    report, written = commands.solve_file(path, out, Budget())
    assert ("changed while" in report.findings[0].problem, written, list(cells(out))) == (True, None, ["Theirs"])


def test_a_formula_on_a_table_on_the_plan_still_has_its_table(tmp_path):
    solve(shared("faults/formats/table-on-result.xlsx"), out := tmp_path / "out.xlsx")
    workbook = openpyxl.load_workbook(out)
    assert (workbook["Assignments"].tables["Plan"].ref, workbook["Mine"]["B1"].value) == ("A1:H3", "=SUM(Plan[Hours])")


def test_a_solved_workbook_in_another_format_gets_one_set_of_results(tmp_path):
    solve(source := shared("faults/formats/solved.ods"), out := tmp_path / "out.xlsx")
    assert list(cells(out)) == list(cells(source))
    assert [sheet.ours for sheet in read_book(out).sheets] == [False] * 4 + [True] * 7


@pytest.mark.parametrize("name", ["tutorials", "instructors", "load", "named-proctors", "balance", "timetable"])
def test_a_workbook_of_the_first_format_keeps_remarks_and_gains_no_columns(tmp_path, name):
    path = shutil.copyfile(FORMAT_1 / f"{name}.xlsx", tmp_path / "a.xlsx")
    book = read_book(path)
    ours = [sheet.name for sheet in book.sheets if sheet.ours and len(sheet.rows) > 1]

    def annotate(workbook):
        for sheet in map(workbook.__getitem__, ours):
            sheet.cell(2, sheet.max_column + 1, f"about {sheet.title}")

    changed(path, annotate)
    views = {view.name: list(view.header) for view in runs.views(book)}
    assert commands.check_file(path, None, Budget())[1]
    found = cells(path)
    remarks = [cell for rows in found.values() for row in rows for cell in row if str(cell).startswith("about ")]
    assert sorted(remarks) == sorted(f"about {sheet}" for sheet in ours)
    for view in views.keys() - {sheet.name for sheet in plan_sheets(book)}:
        assert found[view][0] == views[view]
    assert max(len(sheet._charts) for sheet in openpyxl.load_workbook(path)) <= 1


@pytest.mark.parametrize("name", [*SMALL, "named-proctors", "impossible"])
def test_a_workbook_of_the_first_format_opens_whole(tmp_path, name):
    path = shutil.copyfile(FORMAT_1 / f"{name}.xlsx", tmp_path / "a.xlsx")
    expected = json.loads((FORMAT_1 / "expected.json").read_text())[f"{name}.xlsx"]
    book, before, [own_faults] = read_book(path), cells(path), faults(path)
    report, _ = commands.check_file(path, None, Budget())
    assert report.objective == expected["objective"]
    found, same = cells(path), [sheet.name for sheet in (*plan_sheets(book), *(s for s in book.sheets if not s.ours))]
    assert ([found[sheet] for sheet in same], REMARKS in found) == ([before[sheet] for sheet in same], False)
    assert faults(path)[0] <= own_faults


@pytest.mark.parametrize("added", ["note", "link", "chart", None])
def test_a_copy_with_more_than_values_on_an_input_sheet_is_set_aside(path, added):
    def add(workbook):
        sheet = workbook["TAs"]
        if added == "note":
            sheet["A2"].comment = openpyxl.comments.Comment("Leaves in May", "")
        elif added == "link":
            sheet["A2"].hyperlink = "https://example.org"
        elif added == "chart":
            sheet.add_chart(openpyxl.chart.BarChart(), "F2")

    solve(path, out := path.with_name("out.xlsx"))
    changed(out, add)
    solve(path, out)
    assert path.with_name("out-earlier.xlsx").exists() == bool(added)


@pytest.mark.parametrize("template", SMALL)
def test_a_signature_under_a_plan_is_not_read_as_part_of_it(tmp_path, template):
    path = saved(tmp_path / "a.xlsx", **SMALL[template])
    solve(path)
    before = runs.check(read_book(path))

    def sign(workbook):
        for plan in plan_sheets(read_book(path)):
            workbook[plan.name].append([])
            workbook[plan.name].append(["Approved", "12 May", None, "Head of department"])

    after = runs.check(read_book(changed(path, sign)))
    assert before.status.has_plan
    assert (after.status, after.objective, after.findings) == (before.status, before.objective, before.findings)

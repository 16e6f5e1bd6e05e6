"""Check, Solve and Re-solve, pressed on workbooks that are open in LibreOffice."""

import threading

import openpyxl
import pytest

from tassign_addin import native, reading
from tassign_core import catalog, runs
from tassign_core.commands import solve_file
from tassign_core.files.read import read_book
from tassign_core.solving.budget import Budget
from tests.addin.books import EDITS, SMALL, staff
from tests.addin.engine_ranges import Counted
from tests.addin.live import open_new, press, results, settings_of, values


def solved_both_ways(live, path):
    """Solve the open workbook, and a copy of it headless, and require the same cells of both."""
    live.impl.save(path)
    solve_file(path, None, Budget())
    assert press(live, "solve") == ""
    headless = results(read_book(path))
    assert results(reading.read_book(live)) == headless
    return headless


@pytest.mark.parametrize("name", catalog.TEMPLATE_NAMES)
def test_solve_gives_the_cells_of_the_headless_mode(app, tmp_path, name):
    sheets, (sheet, address, number) = SMALL[name], EDITS[name]
    live, copy = open_new(app, tmp_path / "open.xlsx", sheets), tmp_path / "copy.xlsx"
    solved_both_ways(live, copy)
    again = solved_both_ways(live, copy)
    assert again["Summary"][1][:2] == ["Status", "optimal"]
    assert live.sheets.active.name == "Summary"

    live.sheets[sheet][address].value = number
    edited = solved_both_ways(live, copy)
    assert edited["Summary"][1][:2] == ["Status", "optimal"]
    assert edited != again

    live.sheets[sheet][address].value = "plenty"
    refused = solved_both_ways(live, copy)
    assert refused["Errors"][1][:3] == ["error", sheet, address]
    assert live.sheets.active.name == "Errors"
    assert all(refused[name] == edited[name] for name in edited.keys() - {"Summary", "Errors"})
    assert len(app.books) == 1


def test_the_week_has_its_blocks_and_the_plan_its_dropdowns_after_each_solve(app, tmp_path):
    live = open_new(app, tmp_path / "open.xlsx", SMALL["tutorials"])
    for when, blocks in (("Mon 09:00-10:00", "B2:B3 C2:C3 D3:D4"), ("Mon 09:30-11:00", "B3:B5 C2:C3 D3:D4")):
        live.sheets["Tutorials"]["D2"].value = when
        press(live, "solve")
        live.impl.save(tmp_path / "saved.xlsx")
        saved = openpyxl.load_workbook(tmp_path / "saved.xlsx")
        assert sorted(map(str, saved["Week"].merged_cells.ranges)) == blocks.split()
        rules = saved["Assignments"].data_validations.dataValidation
        assert [rule.formula1 for rule in rules if "D2" in rule.sqref] == ['"TA 1,TA 2"']


def test_an_error_links_to_its_cell(tutorials):
    for address in ("B2", "B3"):  # a new Errors sheet, then one that is refilled
        tutorials.sheets["TAs"]["B2"].value = 2
        tutorials.sheets["TAs"][address].value = "plenty"
        press(tutorials, "check")
        (link,) = tutorials.sheets["Errors"]["C2"].impl.calc.getCellByPosition(0, 0).TextFields
        assert link.URL.replace("'", "").replace(".", "!") == f"#TAs!{address}"


def test_a_second_solve_keeps_the_chart_the_filter_and_formulas_that_look_at_results(tutorials):
    press(tutorials, "solve")
    total = tutorials.sheets.add("Mine", after=tutorials.sheets[-1])["A1"]
    total.value = "=SUM($Assignments.E2:E99)"
    hours = total.value
    press(tutorials, "solve")
    assert total.value == hours > 0
    assert native.has_filter(tutorials.sheets["Assignments"])
    (chart,) = tutorials.sheets["Workloads"].charts
    report = runs.solve(reading.read_book(tutorials))
    (wanted,) = next(sheet.charts for sheet in report.results if sheet.name == "Workloads")
    assert (chart.title, {series.name for series in chart.series}) == (wanted.title, set(wanted.series))
    assert chart.legend.visible
    assert list(chart.impl.calc.Data.RowDescriptions) == [f"TA {number}" for number in (1, 2)]


@pytest.mark.parametrize("looked_at", [False, True])
def test_a_result_that_is_out_of_date_is_deleted_or_else_emptied(app, tmp_path, looked_at):
    live = open_new(app, tmp_path / "open.xlsx", staff(3) | {"Mine": []})
    live.sheets["TAs"]["B2"].value = 0
    header = solved_both_ways(live, tmp_path / "copy.xlsx")["Nearest plan"][0]
    if looked_at:
        live.sheets["Mine"]["B2"].value = "=$'Nearest plan'.A2"
    live.sheets["TAs"]["B2"].value = 2
    assert solved_both_ways(live, tmp_path / "copy.xlsx").get("Nearest plan") == ([header] if looked_at else None)


def test_page_breaks_follow_the_new_plan(app, tmp_path):
    live = open_new(app, tmp_path / "open.xlsx", SMALL["timetable"])
    press(live, "solve")
    order = live.sheet_names
    live.sheets["Assistants"]["A4"].value = "TA 3"
    live.sheets["Demand"]["C2"].value = 3
    press(live, "solve")
    assert sum(each.ManualBreak for each in live.sheets["Week"].impl.calc.RowPageBreaks) == 2
    assert live.sheet_names[: len(order)] == order


def test_sheets_of_the_users_own_are_never_replaced(app, tmp_path):
    live = open_new(app, tmp_path / "open.xlsx", staff(2) | {"Summary": [["Mine"]]})
    press(live, "solve")
    live.sheets["Assignments"].name = "First draft"
    draft = values(live, "First draft")
    assert {"Summary (tassign)", "Assignments"} <= solved_both_ways(live, tmp_path / "copy.xlsx").keys()
    assert (values(live, "Summary"), values(live, "First draft")) == ([["Mine"]], draft)
    assert live.sheets.active.name == "Summary (tassign)"


def test_users_text_stays_text(app, tmp_path):
    names = ["007", "1-2", "=1+1", "TRUE", "'t Hooft"]
    live = open_new(app, tmp_path / "open.xlsx", staff(len(names)))
    for sheet in ("TAs", "Suitability"):
        live.sheets[sheet]["A2"].value = [[f"'{name}"] for name in names]
    for _ in range(2):
        press(live, "solve")
        assert [row[3] for row in values(live, "Assignments")[1:]] == names


def test_calls_into_the_spreadsheet_do_not_grow_with_the_rows(app, tmp_path, monkeypatch):
    monkeypatch.setattr("tassign_addin.window._REFRESH", 60)  # the status bar goes by the clock

    def calls(rows):
        live = open_new(app, tmp_path / f"{rows}.xlsx", staff(rows))
        before = Counted.calls
        assert press(live, "solve") == press(live, "solve") == ""
        assert len(values(live, "Assignments")) == rows + 1
        return Counted.calls - before

    assert calls(40) <= calls(4)


def test_check_finds_a_bad_hand_edit_and_resolve_mends_only_that(tutorials):
    press(tutorials, "solve")
    solved = values(tutorials, "Assignments")
    pinned = next(row for row, cells in enumerate(solved) if cells[0] == "T1")
    tutorials.sheets["Assignments"][pinned, 3].value = "TA 2"
    press(tutorials, "check")
    assert "broken rule" in [row[0] for row in values(tutorials, "Errors")]
    assert values(tutorials, "Assignments")[pinned][3] == "TA 2"
    press(tutorials, "resolve")
    assert "with so few changes" in str(values(tutorials, "Summary"))
    assert values(tutorials, "Assignments") == solved


def test_progress_from_another_thread_reaches_the_status_bar(tutorials, monkeypatch):
    app, real_solve = tutorials.app.impl, runs.solve

    def solve(book, budget):
        searcher = threading.Thread(target=budget.tell, args=("Searching", 12, 14))
        searcher.start()
        while not any("Searching: best plan 12, bound 14" in str(text) for text in app.statuses):
            assert budget.elapsed < 60
            threading.Event().wait(0.05)
        return real_solve(book, budget=budget)

    monkeypatch.setattr(runs, "solve", solve)
    assert press(tutorials, "solve") == ""
    assert app.status_bar is False


@pytest.mark.parametrize("failing", ["tassign_core.runs.solve", "tassign_addin.refilling.overwrite"])
def test_whatever_fails_excel_is_restored_and_the_user_gets_a_sentence(tutorials, monkeypatch, failing):
    press(tutorials, "check")
    tutorials.app.calculation = "semiautomatic"
    before = settings_of(tutorials.app)
    monkeypatch.setattr(failing, lambda *_, **__: 1 / 0)
    said = press(tutorials, "solve")
    assert said.startswith("tassign could not finish.")
    assert "Traceback" not in said
    assert settings_of(tutorials.app) == before
    assert len(tutorials.app.books) == 1


def test_what_cannot_be_written_is_refused_before_solving(tutorials, monkeypatch):
    press(tutorials, "check")
    monkeypatch.delattr(runs, "solve")
    tutorials.sheets["Summary"].impl.calc.protect("")
    assert 'The sheet "Summary" is protected' in press(tutorials, "solve")
    tutorials.impl.document.protect("")
    assert "Turn off Protect Workbook" in press(tutorials, "solve")
    tutorials.impl.name = "old.xls"
    assert "Save it as an Excel Workbook" in press(tutorials, "solve")


def test_a_workbook_about_something_else_is_left_alone(app, tmp_path):
    live = open_new(app, tmp_path / "budget.xlsx", {"Budget": [["Chalk", 12]]})
    assert "which kind of workbook" in press(live, "solve")
    assert live.sheet_names == ["Budget"]

"""What the user puts on the result sheets of an open workbook outlives the next result, as it does in a file."""

import openpyxl
import pytest
from openpyxl.chart import PieChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table

from tassign_addin import furnishings, native, reading, refilling, writing
from tassign_core import commands
from tassign_core.files import write as files
from tassign_core.files.read import read_book
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book
from tassign_core.sheets.rewriting import REMARKS, plan_rewrite
from tassign_core.solving.budget import Budget
from tests.addin.books import SMALL
from tests.addin.live import open_new, press, results, trimmed, values
from tests.files.plans import FIRST, SECOND, YELLOW, plan

WIDER = plan([("T3", "TA 3", 3, "Spring"), ("T1", "TA 1", 1, "Fall")], ("ID", "Person", "Hours", "Term", "Keep"))
NARROWER = plan([("T3", 3), ("T1", 1)], ("ID", "Hours", "Keep"))


@pytest.fixture
def opened(app, tmp_path):
    """A workbook with the first plan, as the user has changed it."""

    def open_with(furnish=lambda sheet: None, **typed):
        path = tmp_path / "open.xlsx"
        files.write_results(path, path, Book.of({"TAs": [["Name"]]}), [plan(FIRST)], False)
        workbook = openpyxl.load_workbook(path)
        for address, value in typed.items():
            workbook["Assignments"][address] = value
        furnish(workbook["Assignments"])
        workbook.save(path)
        return app.books.open(path)

    return open_with


def rewrite(live, result):
    book = reading.read_book(live)
    return writing.write(live, book, plan_rewrite(book, [result], keep_others=False))


def saved(live, tmp_path):
    live.impl.save(path := tmp_path / "saved.xlsx")
    return openpyxl.load_workbook(path)["Assignments"]


def column(sheet, letter):
    return trimmed([[cell.value for cell in sheet[letter]]])[0]


@pytest.mark.parametrize("result", [plan(SECOND), WIDER, NARROWER], ids=["longer", "wider", "narrower"])
def test_the_users_cells_go_where_they_go_in_a_file(opened, tmp_path, result):
    shares = {f"F{row}": f"=C{row}/SUM($C$2:$C$4)*$H$2" for row in (2, 3, 4)}
    remarks = {"E1": "Term", "E2": "007", "E3": "ask again", "E4": "=C2+C4"}
    live = opened(**remarks, **shares, H1="Rate", H2=25, A5="Total", C5="=SUM(C2:C4)", A7="Approved")
    live.impl.save(path := tmp_path / "file.xlsx")
    files.write_results(path, path, read_book(path), [result], False)
    assert rewrite(live, result) == []
    in_file = live.app.books.open(path)
    in_file.impl.document.calculateAll()
    here, there = reading.read_book(live), reading.read_book(in_file)
    assert results(here) == results(there)
    assert {s.name: s.formula_texts for s in here.sheets} == {s.name: s.formula_texts for s in there.sheets}
    assert values(live, REMARKS)[1:] == [
        ["Assignments", "T2, TA 2" if result is not NARROWER else "T2", "Term", "ask again"]
    ]
    assert not live.sheets["Previous Assignments"].visible


def test_formats_notes_highlights_and_charts_are_kept(opened, tmp_path):
    def furnish(sheet):
        sheet["E2"].font, sheet["B4"].fill = Font(size=20), YELLOW
        sheet["B2"].comment, sheet["B3"].comment = Comment("asked for this", "me"), Comment("new here", "me")
        (pie := PieChart()).add_data(Reference(sheet, 3, 2, 3, 4))
        pie.title = "Mine"
        sheet.add_chart(pie, "A8")

    live = opened(furnish, E1="Seen", E2="early")
    for _ in range(2):
        assert rewrite(live, plan(SECOND)) == []
    sheet = saved(live, tmp_path)
    assert (column(sheet, "E"), sheet["E5"].font.sz) == (["Seen", None, None, None, "early"], 20)
    assert [cell.row for cell in sheet["B"] if cell.fill.fgColor.rgb == "FFFFFF00"] == [3]
    assert {cell.row: cell.comment.text for cell in sheet["B"] if cell.comment} == {5: "asked for this"}
    assert sorted(chart.title for chart in live.sheets["Assignments"].charts) == ["Hours each", "Mine"]
    assert values(live, REMARKS)[1:] == [["Assignments", "T2, TA 2", "Person", "new here"]]
    assert sheet.auto_filter.ref == "A1:E5"


def test_a_table_grows_with_the_plan_and_one_that_cannot_fit_stops_all(opened, tmp_path):
    def furnish(sheet):
        sheet.auto_filter.ref = None
        sheet.add_table(Table(displayName="Plan", ref="A1:E4"))
        sheet.add_table(Table(displayName="Grades", ref="G1:G3"))

    live = opened(furnish, E1="Paid", E2="yes", G1="Grade", G2="A", G3="B")
    rewrite(live, plan(SECOND))
    sheet = saved(live, tmp_path)
    assert sorted(furnishings.tables(live.sheets["Assignments"])) == [(0, 0, 4, 4), (0, 6, 2, 6)]
    assert (column(sheet, "E"), column(sheet, "G")) == (["Paid", None, None, None, "yes"], ["Grade", "A", "B"])
    before = reading.read_book(live)
    with pytest.raises(TassignError, match="does not fit the Excel table"):
        rewrite(live, WIDER)
    assert reading.read_book(live) == before


def test_conditional_formatting_on_the_result_is_kept_on_a_copy_once(opened):
    live = opened(lambda sheet: sheet.conditional_formatting.add("A2:D4", FormulaRule(["$C2>2"], fill=YELLOW)))
    (warning,) = rewrite(live, plan(SECOND))
    assert '"Assignments (kept)"' in warning
    assert len(live.sheets["Assignments (kept)"]["A2:D4"].conditional_formats) == 1
    assert rewrite(live, plan(FIRST)) == []


@pytest.mark.parametrize("font", [{"strike": True}, {"color": "FFFF0000"}], ids=["struck through", "red"])
def test_a_marked_name_on_the_plan_is_kept_on_a_copy(opened, font):
    live = opened(lambda sheet: setattr(sheet["B3"], "font", Font(**font)))
    (warning,) = rewrite(live, plan(SECOND))
    assert '"Assignments (kept)"' in warning
    assert not native.has_plain_font(live.sheets["Assignments (kept)"]["B3"])


@pytest.mark.parametrize("step", ["_move_columns", "_write_result", "_move_rows", "_enter_formulas", "_annotate"])
def test_a_fault_halfway_leaves_the_old_sheet_whole(opened, monkeypatch, step):
    live = opened(E1="Remark", E2="first", E3="second")
    before = values(live, "Assignments")
    monkeypatch.setattr(refilling.Refill, step, lambda *_: 1 / 0)
    with pytest.raises(TassignError, match=r'All that it held is on "Assignments \(kept\)"'):
        rewrite(live, plan(SECOND))
    assert values(live, "Assignments (kept)") == before


def test_restore_brings_back_a_plan_that_was_edited_by_hand(tutorials):
    assert "no earlier plan to restore" in press(tutorials, "restore")
    press(tutorials, "solve")
    sheet, solved = tutorials.sheets["Assignments"], values(tutorials, "Assignments")
    sheet[1, solved[0].index("Person")].value = "TA 2"
    sheet[0, len(solved[0])].value = [["Remark"], ["swapped"]]
    edited = values(tutorials, "Assignments")
    assert press(tutorials, "solve") == ""
    again = values(tutorials, "Assignments")
    assert ([row[3] for row in again], again[1][-1]) == ([row[3] for row in solved], "swapped")
    assert press(tutorials, "restore") == ""
    assert values(tutorials, "Assignments") == edited
    assert "The previous plan is back" in str(values(tutorials, "Summary"))
    press(tutorials, "restore")
    assert values(tutorials, "Assignments") == again


def test_a_result_with_the_users_chart_on_it_is_emptied_and_not_deleted(tutorials):
    tutorials.sheets["TAs"]["B2"].value = 0
    press(tutorials, "solve")
    sheet = tutorials.sheets["Nearest plan"]
    sheet.charts.add(0, 0, 200, 200, "column_clustered", sheet["E1:E3"], "columns").title = "Mine"
    tutorials.sheets["TAs"]["B2"].value = 2
    assert press(tutorials, "solve") == ""
    assert (len(values(tutorials, "Nearest plan")), [chart.title for chart in sheet.charts]) == (1, ["Mine"])


def test_a_remark_beside_a_week_of_merged_cells_stays(app, tmp_path):
    live = open_new(app, tmp_path / "week.xlsx", SMALL["tutorials"])
    press(live, "solve")
    live.sheets["Week"][1, len(values(live, "Week")[0])].value = "open the lab"
    live.sheets["Tutorials"]["D3"].value = "Wed 14:00-16:00"
    live.impl.save(path := tmp_path / "file.xlsx")
    commands.solve_file(path, None, Budget())
    assert press(live, "solve") == ""
    assert "open the lab" in values(live, "Week")[1]
    assert results(reading.read_book(live))["Week"] == results(read_book(path))["Week"]

"""What the user puts on a result sheet outlives the next result."""

import datetime as dt
import random

import openpyxl
import pytest
from openpyxl.chart import PieChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import FormulaRule
from openpyxl.styles import Font
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.table import Table

from tassign_core.files.read import read_book
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.results import ResultSheet, Styled
from tassign_core.sheets.rewriting import REMARKS, plan_rewrite
from tassign_core.sheets.wall import Block, Scale, WallRows
from tests.files.making import SUMMARY, cells, changed, parts, saved, write
from tests.files.plans import FIRST, HEADER, SECOND, YELLOW, plan
from tests.files.validator import faults


@pytest.fixture
def path(tmp_path):
    return write(saved(tmp_path / "a.xlsx"), plan(FIRST))


def typed(path, sheet="Assignments", **entries):
    def type_in(workbook):
        for address, value in entries.items():
            workbook[sheet][address] = value

    return changed(path, type_in)


def rewritten(path, result=None):
    return openpyxl.load_workbook(write(path, result or plan(SECOND)))["Assignments"]


def column(sheet, letter):
    return [cell.value for cell in sheet[letter]]


def warnings(path, result):
    return [(str(found.cell), found.problem) for found in plan_rewrite(read_book(path), [result], False).findings]


def test_a_column_follows_its_rows_with_its_formats(path):
    def annotate(workbook):
        sheet = workbook["Assignments"]
        sheet["E1"], sheet["E2"], sheet["E4"] = "Seen", "007", dt.datetime(2027, 1, 14)
        sheet["E2"].font, sheet["E4"].number_format, sheet["B4"].fill = Font(size=20), "d mmm", YELLOW
        sheet["E2"].hyperlink = "https://example.org/t1"
        sheet.column_dimensions["E"].width = 44

    sheet = rewritten(changed(path, annotate))
    assert column(sheet, "E") == ["Seen", None, dt.datetime(2027, 1, 14), None, "007"]
    assert (sheet["E5"].font.sz, sheet["E3"].number_format, sheet.column_dimensions["E"].width) == (20, "d mmm", 44)
    assert [cell.fill.fgColor.rgb == "FFFFFF00" for cell in sheet["B"]] == [False, False, True, False, False]
    assert (sheet["E5"].hyperlink.target, sheet.auto_filter.ref) == ("https://example.org/t1", "A1:E5")


def test_what_has_lost_its_row_is_kept_on_a_sheet_with_a_warning(path):
    typed(path, E1="Remark", E3="ask again", F3="=C3*2")
    changed(path, lambda workbook: setattr(workbook["Assignments"]["B3"], "comment", Comment("new to this", "me")))
    [(cell, problem)] = warnings(path, plan(SECOND))
    assert (cell, '"T2, TA 2"' in problem) == (f"{REMARKS}!D2", True)
    kept = [["Person", "new to this"], ["Remark", "ask again"], [None, "=C3*2"]]
    assert cells(write(path, plan(SECOND)))[REMARKS][1:] == [["Assignments", "T2, TA 2", *rest] for rest in kept]
    write(typed(path, E2="later"), plan(FIRST))
    assert [row[-1] for row in cells(path)[REMARKS]] == ["Remark", "new to this", "ask again", "=C3*2", "later"]


def test_a_sheet_of_the_users_with_that_name_is_left(tmp_path):
    path = write(saved(tmp_path / "a.xlsx", **{REMARKS: [["mine"]]}), plan(FIRST))
    found = cells(write(typed(path, E3="x"), plan(SECOND)))
    assert (found[REMARKS], found[f"{REMARKS} 2"][1][-1]) == ([["mine"]], "x")


def test_a_remark_stays_with_work_that_changes_hands_and_a_warning_says_so(path):
    handed = plan([FIRST[0], ("T2", "TA 9", 2)])
    assert [cell for cell, _ in warnings(typed(path, E3="room B12"), handed)] == ["Assignments!E3"]
    assert column(rewritten(path, handed), "E") == [None, None, "room B12"]


def test_a_remark_never_passes_to_another_of_several_people(path):
    write(path, plan([("T1", "TA 1", 1), ("T1", "TA 2", 1)]))
    sheet = rewritten(typed(path, E2="first", E3="second"), plan([("T1", "TA 2", 1), ("T1", "TA 3", 1)]))
    assert (column(sheet, "E"), cells(path)[REMARKS][1][-1]) == ([None, "second", None], "first")


def test_formulas_follow_their_rows_and_one_filled_down_fills_the_new_ones(path):
    shares = {f"E{row}": f"=C{row}/SUM($C$2:$C$4)*$H$2" for row in (2, 3, 4)}
    sheet = rewritten(typed(path, **shares, F2='=C2+C4+TAs!B2&"C2"', H1="Rate", H2=25))
    assert column(sheet, "E")[1:] == [f"=C{row}/SUM($C$2:$C$5)*$H$2" for row in (2, 3, 4, 5)]
    assert (sheet["F5"].value, column(sheet, "H")[:2]) == ('=C5+C3+TAs!B2&"C2"', ["Rate", 25])
    assert REMARKS not in cells(path)


def test_what_is_under_the_table_stays_under_it(path):
    typed(path, A5="Total", C5="=SUM(C2:C4)", A7="Approved")
    for _ in range(2):
        sheet = rewritten(path)
        assert (column(sheet, "A")[5:], sheet["C6"].value) == (["Total", None, "Approved"], "=SUM(C2:C5)")


def test_columns_keep_their_order_when_tassigns_change(path):
    changed(path, lambda workbook: workbook["Assignments"].insert_cols(2))
    typed(path, B1="Room", B2="B12", F1="Term", F2="mine")
    sheet = rewritten(path, plan([("T1", 1, "Spring")], ("ID", "Hours", "Term", "Keep")))
    assert list(sheet.values) == [
        ("ID", "Room", "Hours", "Term", "Keep", "Term (yours)"),
        ("T1", "B12", 1, "Spring", None, "mine"),
    ]


def test_what_was_typed_over_a_view_is_kept(path):
    view = ResultSheet("Week", ("Time", "Mon", "Tue"), [("09:00", "T1", None), ("10:00", None, "T2")], grid=True)
    write(typed(write(path, view), "Week", C2="staff meeting"), view)
    assert cells(path)[REMARKS][1:] == [["Week", "09:00", "Tue", "staff meeting"]]


def test_a_timetable_gets_its_new_blocks_and_keeps_a_remark_beside_its_hour(path):
    def week(*spans):
        blocks = [Block(60 * start, 60 * end, Styled(f"From {start}")) for start, end in spans]
        scale, rows = Scale.of(blocks), WallRows(1)
        rows.add_hours(scale, scale.lanes(blocks))
        return ResultSheet("Week", ("Time", "Mon"), rows.rows, grid=True, wall=rows.wall(["Mon"]))

    typed(write(path, week((9, 11), (12, 14))), "Week", C1="Mine", C4="staff meeting")
    sheet = openpyxl.load_workbook(write(path, week((8, 11), (11, 12))))["Week"]
    assert (str(sheet.merged_cells), sheet["A5"].value, sheet["C5"].value) == ("B2:B4", "11:00", "staff meeting")
    assert len({sheet.row_dimensions[row].height for row in range(2, 6)}) == 1
    assert REMARKS not in cells(path)


def test_a_room_column_on_a_plan_of_the_first_format_is_the_users():
    old = Sheet("Assignments", [(*HEADER, "Room"), ("T1", "TA 1", 1, None, "B12")], ours=True)
    new = ResultSheet("Assignments", (*HEADER, "Room"), [("T1", "TA 1", 1, None, "A1")], key=("ID", "Person"))
    [carried] = plan_rewrite(Book([old]), [new], keep_others=True).sheets
    assert [cell.value for cell in carried.cells.values()] == ["Room (yours)", "B12"]


def test_long_dropdowns_are_written_afresh_and_not_taken_for_the_users_cells(path):
    def offering(rows, first):
        names = [f"Surname, {number}" for number in range(first, first + 40)]
        return plan([(work, Styled(person, choices=names), hours) for work, person, hours in rows])

    typed(write(path, offering(FIRST, 0)), E1="Room", E2="B12")
    sheet = rewritten(path, offering(SECOND, 100))
    [rule] = [rule for rule in sheet.data_validations.dataValidation if "B2" in rule.sqref]
    assert [cell.value for cell in sheet[rule.formula1.replace("$", "")][0]] == [
        f"Surname, {n}" for n in range(100, 140)
    ]
    assert (cells(path)["Assignments"][0], sheet["E5"].value) == ([*HEADER, "Room"], "B12")
    assert (REMARKS in cells(path), "Surname, 0" in next(sheet.values)) == (False, False)


def test_an_answer_on_mapping_is_not_a_remark(path):
    def mapping(reading, note):
        return ResultSheet("Mapping", ("Item", "Read as", "Note"), [("column", reading, note)])

    typed(write(path, mapping("?", "A limit?")), "Mapping", B2="Max hours")
    assert REMARKS not in cells(write(path, mapping("Max hours", "yours")))


def furnished(path):
    def furnish(workbook):
        sheet = workbook["Assignments"]
        sheet["E1"], sheet["G1"], sheet["G2"], sheet["G3"] = "Paid", "Grade", "A", "B"
        sheet.add_table(Table(displayName="Plan", ref="A1:E4"))
        sheet.add_table(Table(displayName="Grades", ref="G1:G3"))
        (pie := PieChart()).add_data(Reference(sheet, 3, 2, 3, 4))
        sheet.add_chart(pie, "A8")
        sheet["B2"].comment = Comment("asked for this", "me")
        sheet.conditional_formatting.add("A2:D4", FormulaRule(["$C2>2"], fill=YELLOW))
        sheet.add_data_validation(DataValidation("list", '"paid,due"', sqref="E4"))
        sheet.oddHeader.center.text = "Draft"

    return changed(path, furnish)


def test_tables_charts_notes_and_rules_are_kept_and_fitted(path):
    furnished(path)
    for _ in range(2):
        sheet = rewritten(path)
        assert dict(sheet.tables.items()) == {"Plan": "A1:E5", "Grades": "G1:G3"}
        assert (column(sheet, "G")[:3], sheet.auto_filter.ref) == (["Grade", "A", "B"], None)
        pie, bars = sorted(sheet._charts, key=lambda chart: chart.tagname, reverse=True)
        assert (pie.series[0].val.numRef.f, pie.anchor._from.row) == ("'Assignments'!$C$2:$C$5", 8)
        assert [point.v for point in bars.series[0].val.numRef.numCache.pt] == [5, 3, 4, 1]
        assert [cell.comment and cell.comment.text for cell in sheet["B"]] == [None] * 4 + ["asked for this"]
        assert [str(rule.sqref) for rule in sheet.conditional_formatting] == ["A2:D5"]
        assert [str(rule.sqref) for rule in sheet.data_validations.dataValidation] == ["E3", "D2:D1048576"]
        assert sheet.oddHeader.center.text == "Draft"


def test_a_table_names_the_columns_that_it_now_has(path):
    table = rewritten(furnished(path), plan([("T1", 1, "x")], ("ID", "Hours", "Term", "Keep"))).tables["Plan"]
    assert (table.ref, table.column_names) == ("A1:E2", ["ID", "Hours", "Term", "Keep", "Paid"])


def test_a_sheet_with_the_users_things_on_it_is_emptied_and_not_removed(path):
    sheet = openpyxl.load_workbook(write(furnished(path), SUMMARY))["Assignments"]
    assert (sheet["A2"].value, sheet.tables["Plan"].ref, len(sheet._charts)) == (None, "A1:E2", 1)


def test_the_file_is_as_valid_as_it_was(path):
    typed(furnished(path), E2="=C2*2", E3="gone", A6="Signed")
    [before], [after] = faults(path), faults(write(path, plan(SECOND)))
    assert {description for _, description in after} <= {description for _, description in before}
    assert sum("charts/chart" in name for name in parts(path)) == 2


def test_no_remark_is_ever_lost_or_put_beside_other_work(tmp_path):
    chance, path, remarks = random.Random(14), saved(tmp_path / "a.xlsx"), set()
    for turn in range(8):
        rows = [(f"T{n}", f"TA {chance.randrange(2)}", n) for n in chance.sample(range(9), chance.randrange(1, 8))]
        found = cells(write(path, plan(rows)))
        beside = {(row[0], row[4]) for row in found["Assignments"][1:] if len(row) > 4}
        aside = {(row[1].split(",")[0], row[3]) for row in found.get(REMARKS, [])[1:]}
        assert beside | aside == remarks
        free = [(n, row[0]) for n, row in enumerate(found["Assignments"][1:], 2) if len(row) < 5]
        typed(path, E1="Remark", **{f"E{n}": f"{work} in turn {turn}" for n, work in free[::2]})
        remarks |= {(work, f"{work} in turn {turn}") for _, work in free[::2]}

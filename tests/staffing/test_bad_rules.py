"""Slips in the further rules name their cell, and the user's own sheets and columns are not taken for rules."""

import subprocess
import sys

import openpyxl
import pytest

from tassign_core import runs
from tassign_core.findings import Severity
from tests.staffing.workbooks import SHEET_NAMES, Workbook, settings

WORK = "ID|Course|Hours|{}\nT1|MATH 101|1|{}\nT2|MATH 101|2\nT3|STAT 200|3"
TOGETHER = "First|Second\nT1|T2"


def solve(template="tutorials", chosen=(), **tables):
    return runs.solve(Workbook(template, Settings=settings(Template=template, **dict(chosen)), **tables).book)


def said(report, severity):
    return {str(found.cell): found for found in report.findings if found.severity is severity}


@pytest.mark.parametrize(
    ("tables", "cell", "words"),
    [
        ({"Limits": "Who|Max\nAnn, senoir|2"}, "Limits!A2", "senoir"),
        ({"Limits": "Work|Max\nT1, marking|2"}, "Limits!A2", "marking"),
        ({"Teams": "Work|Who|Min\nT1|senior|1"}, "Teams!B2", "senior"),
        ({"Teams": "Work|Who|Min\nLab|Ann|1"}, "Teams!A2", "Lab"),
        ({"Limits": "Who|Min|Max\nAnn|3|2"}, "Limits!B2", "Max"),
        ({"Teams": "Who|Min|Max\nAnn|2|1"}, "Teams!B2", "Max"),
        ({"Limits": "Per|Min\nday|1"}, "Limits!B2", "per day"),
        ({"people": "Name|Min hours|Max hours\nAnn|3|2\nBob"}, "TAs!B2", "Max hours"),
        ({"people": "Name|Min hours per week|Max hours per week\nAnn|3|2\nBob"}, "TAs!B2", "Max hours per week"),
        ({"work": WORK.format("People needed|People wanted", "2|1")}, "Tutorials!E2", "that it needs"),
        ({"work": WORK.format("People wanted", "0")}, "Tutorials!D2", "that it needs"),
        ({"work": WORK.format("People needed", "3-1")}, "Tutorials!D2", "that it needs"),
        ({"Together": "First|Second\nT1|T9"}, "Together!B2", "T9"),
    ],
)
def test_a_slip_names_its_cell_and_a_fix(tables, cell, words):
    errors = said(report := solve(**tables), Severity.ERROR)
    assert (report.status, list(errors)) == ("invalid", [cell])
    assert words in errors[cell].problem
    assert errors[cell].fix


@pytest.mark.parametrize(
    "tables",
    [
        {"work": WORK.format("People needed", "2")},
        {"grid": "Name|T1|T2|T3\nAnn|can|cannot|can\nBob|cannot|can|can"},
        {"Pins": "Person|ID|Rule\nAnn|T1|must\nBob|T2|must"},
        {"Courses": "Course|Max per person\nMATH 101|1"},
    ],
    ids=lambda tables: next(iter(tables)),
)
def test_a_together_that_can_never_hold_names_its_row(tables):
    report = solve(Together=TOGETHER, **tables)
    named = said(report, Severity.ERROR) | said(report, Severity.CONFLICT)
    assert report.status in ("invalid", "infeasible")
    assert [found.fix for cell, found in named.items() if cell in ("Together!A2", "Together!B2") and found.fix]


@pytest.mark.parametrize(
    "tables",
    [
        {"Limits": "Budget line|Amount\nMarking|300"},
        {"Limits": "Room|Max\nB12|0"},
        {"Teams": "Team|Captain\nRed|Ann"},
        {"Teams": "Who|Phone\nAnn|123"},
        {"Together": "Event|Date\nPicnic|soon"},
        {"Holidays": "Who|Where\nAnn|the coast"},
        {"Course_wishes": "Idea|Raised by\nMore labs|Ann"},
        {"Course_wishes": "Course|Wish\nMATH 101|A larger room"},
        {"Course_wishes": "Name|Course|Reason\nAnn|MATH 101|Taught it before"},
        {"work": WORK.format("Priority", "high")},
    ],
    ids=str,
)
def test_the_users_own_sheet_or_column_under_a_new_name_is_left_alone(tables):
    grid = "Name|MATH 101|STAT 200\nAnn|best|best\nBob|can|can"
    report = solve(grid=grid, **tables)
    assert (report.status, report.objective, list(report.findings)) == ("optimal", 3, [])


@pytest.mark.parametrize("wishes", ["Name|MTAH 1O1\nAnn|cannot", "Name|T1\nAnne Other|2", "Name|T1\nAnn|keen on it"])
def test_course_wishes_with_a_slip_are_not_taken_for_the_users_own(wishes):
    assert [found for found in solve(Course_wishes=wishes).findings if found.cell.sheet == "Course wishes"]


@pytest.mark.parametrize("template", SHEET_NAMES)
@pytest.mark.parametrize(
    "tables",
    [
        {"people": "Name|Max hours\nAnn|2\nBob|2"},
        {"people": "Name|Max units\nAnn|1\nBob|1"},
        {"work": WORK.format("People needed", "3")},
        {"work": "ID|Course|Hours|When\nT1|MATH 101|1|Mon 9-10\nT2|MATH 101|1|Mon 9-10\nT3|STAT 200|1|Mon 9-10"},
        {
            "people": "Name|Max hours\nAnn|3\nBob|3",
            "work": "ID|Course|Hours\nT1|MATH 101|2\nT2|MATH 101|2\nT3|STAT 200|2",
        },
    ],
    ids=["hours", "count", "places", "one time", "packing"],
)
def test_too_few_people_names_the_setting_that_gives_a_plan(template, tables):
    report = solve(template, **tables)
    assert report.status == "infeasible"
    assert [found for found in report.findings if 'type "Short of staff" in a new row' in found.fix]
    report = solve(template, {"Short of staff": "stop"}, **tables)
    assert [found for found in report.findings if "set Short of staff to" in found.fix]
    report = solve(template, {"Short of staff": "leave places open"}, **tables)
    assert (report.status, report.shortfall) == ("optimal", 1)


def test_the_setting_is_not_offered_where_it_would_not_help():
    report = solve(people="Name|Min hours\nAnn|4\nBob|4")
    assert report.status == "infeasible"
    assert not [found for found in report.findings if "Short of staff" in found.fix]


@pytest.mark.parametrize("typed", ["1-3", "1 to 3", "1 – 3"])
def test_people_needed_may_be_a_range(typed):
    report = solve(work=WORK.format("People needed", typed))
    assert (report.status, report.shortfall) == ("optimal", 1)
    assert solve(work=WORK.format("People needed", typed), Pins="Person|ID|Rule\nAnn|T1|never").shortfall == 1 + 2


@pytest.mark.parametrize("template", SHEET_NAMES)
def test_a_template_does_not_refuse_a_range_of_people(template, tmp_path):
    path = tmp_path / "new.xlsx"
    subprocess.run([sys.executable, "-m", "tassign", "new", template, path], check=True)
    if "People needed" not in next(openpyxl.load_workbook(path)[SHEET_NAMES[template]["work"]].values):
        subprocess.run([sys.executable, "-m", "tassign", "add", path, "People needed"], check=True)
    sheet = openpyxl.load_workbook(path)[SHEET_NAMES[template]["work"]]
    [column] = [cell.column_letter for cell in sheet[1] if cell.value == "People needed"]
    rules = [rule for rule in sheet.data_validations.dataValidation if f"{column}2" in rule.sqref]
    assert not [rule for rule in rules if rule.showErrorMessage and rule.type in ("whole", "decimal")]


@pytest.mark.parametrize(
    ("tables", "cell", "words"),
    [
        ({"chosen": {"Travel minutes": 30}, "work": WORK.format("When", "Mon 9-10")}, "Settings!B3", "has a Campus"),
        ({"chosen": {"Max hours a day": 1}}, "Settings!B3", "has a When"),
        ({"chosen": {"Day cost": 1}}, "Settings!B3", "has a When"),
        ({"people": "Name|Max campuses\nAnn|1\nBob|1"}, "TAs!B2", "has a Campus"),
        ({"people": "Name|Travel minutes\nAnn|30\nBob"}, "TAs!B1", "is a setting"),
        ({"Limits": "Count|Max\ncampuses|1"}, "Limits!B2", "has a Campus"),
        ({"Limits": "Per|Max\nday|1"}, "Limits!B2", "has a When"),
        ({"Limits": "Who|Course|Max\nAnn|MATH 101|1"}, "Limits!B1", "more widely"),
        ({"Limits": "Person|Count|Max\nAnn, Bob|pieces|2"}, "Limits!A1", "more widely"),
        ({"Limits": "Name|Max\nAnn|1"}, "Limits!A1", "no effect"),
        ({"Limits": "Min|Max\n1|4"}, "Limits!A1", "no Who column"),
        ({"Teams": "Work|Person|Min\nT1|Ann|1"}, "Teams!B1", "no effect"),
    ],
    ids=str,
)
def test_a_rule_that_is_not_obeyed_as_it_seems_to_be_gets_one_warning(tables, cell, words):
    [warning] = solve(**tables).findings
    assert (warning.severity, str(warning.cell)) == (Severity.WARNING, cell)
    assert words in warning.problem


def test_a_note_beside_a_limit_is_no_slip():
    assert not solve(Limits="Who|Max|Reason\nAnn|3|Thesis due").findings


def test_work_that_goes_together_and_suits_nobody_in_common_says_so():
    report = solve(Together=TOGETHER, grid="Name|T1|T2|T3\nAnn|can|cannot|can\nBob|cannot|can|can")
    assert "nobody can teach both" in said(report, Severity.CONFLICT)["Together!A2"].problem


def test_the_bend_that_empties_a_place_of_split_hours_is_enough():
    work = "ID|Course|Hours|People needed|Split hours\nT1|MATH 101|{}|{}|yes"
    tables = {"people": "Name|Max hours\nAnn|2", "grid": "Name|T1\nAnn|can"}
    [bend] = said(solve(work=work.format(4, 2), **tables), Severity.BROKEN_RULE).values()
    assert bend.fix.endswith("set its People needed to 1, and its Hours to 2.")
    assert solve(work=work.format(2, 1), **tables).status == "optimal"


def test_why_does_not_say_that_nobody_can_teach_what_somebody_has():
    grid, plan = "Name|T1|T2|T3\nAnn|can|can|can\nBob|cannot|can|can", "ID|Person\nT1|Ann\nT2|Bob\nT3|Bob"
    opening, *_ = runs.why(Workbook(grid=grid, Assignments=plan).book, "Ann", "T1")
    assert opening.endswith("If Ann could not take it:")

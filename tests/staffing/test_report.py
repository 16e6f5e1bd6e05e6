"""The result sheets and agendas of a plan."""

import pytest

from tassign_core.sheets.results import Tone, shown
from tassign_core.staffing.problem import Plan
from tassign_core.staffing.report import week
from tassign_core.staffing.report.results import agendas, plan_sheet, report
from tests.staffing.workbooks import Workbook

WORK = """
    ID|Course  |Hours|When         |People needed|Title
    T1|MATH 101|1    |MW 9-10      |             |Calculus
    T2|MATH 101|2    |Monday 9-10am|2
    T3|STAT 200|3
    T4|STAT 200|3    |Fri 9-10     |0
"""
GRID = "Name|MATH 101|STAT 200\nAnn|best|can\nBob|can|can\nCy|can|can"
PLAN = Plan(((0, 0), (1, 1), (2, 1), (0, 2)))


def workbook(template="tutorials", **tables):
    return Workbook(template, **({"people": "Name\nAnn\nBob\nCy", "work": WORK, "grid": GRID} | tables))


def sheets(template="tutorials", **tables):
    book = workbook(template, **tables)
    return {sheet.name: sheet for sheet in report(book.department, PLAN, book.plan)}


def values(sheet):
    assert all(len(row) == len(sheet.header) for row in sheet.rows)
    return [tuple(sheet.header), *(tuple(map(shown, row)) for row in sheet.rows)]


def test_assignments_has_a_row_for_each_place_with_the_time_as_it_was_read():
    assert values(sheets(Assignments="ID|Person|Keep\nT2|Cy|yes")["Assignments"]) == [
        ("ID", "Course", "When", "Person", "Hours", "Score", "Keep"),
        ("T1", "MATH 101", "Mon Wed 09:00-10:00", "Ann", 1, 1, None),
        ("T2", "MATH 101", "Mon 09:00-10:00", "Bob", 2, 0, None),
        ("T2", "MATH 101", "Mon 09:00-10:00", "Cy", 2, 0, "yes"),
        ("T3", "STAT 200", None, "Ann", 3, 0, None),
    ]


def test_an_empty_place_has_a_red_row_with_no_person():
    rows = plan_sheet(workbook().department, Plan(PLAN.pairs[:3]), "Nearest plan").rows
    assert (rows[3][0], rows[3][3].value, rows[3][3].tone) == ("T3", None, Tone.BAD)


def test_a_wild_people_needed_does_not_fill_the_sheet():
    department = workbook(work="ID|Course|Hours|People needed\nT1|MATH 101|1|1000000000").department
    assert len(plan_sheet(department, Plan(()), "Nearest plan").rows) == 100


def test_the_part_of_the_year_is_shown_where_it_is_given():
    result = sheets(
        work="ID|Course|Hours|When|Weeks\nT1|MATH 101|1|Mon 9-10|1,2,3,5\nT2|MATH 101|1|Mon 9-10\nT3|STAT 200|1"
    )
    assert [row[-1] for row in values(result["Assignments"])[:3]] == ["Weeks", "1-3, 5", None]
    assert values(result["Week"])[1] == ("09:00-10:00", "T1\nAnn\nweeks 1-3, 5")


def test_the_week_gives_dates_only_for_what_does_not_run_all_term():
    dated = """
        ID|Course  |Hours|When    |Term  |From      |Until
        T1|MATH 101|1    |Mon 9-10|Spring|2027-01-18|2027-04-30
        T2|MATH 101|1    |Tue 9-10|Spring|2027-01-18|2027-03-05
        T3|STAT 200|1    |Wed 9-10|Spring|2027-03-15|2027-04-30
    """
    row = values(sheets(work=dated)["Week"])[1]
    assert row[1:] == ("T1\nAnn", "T2\nBob, Cy\nuntil 2027-03-05", "T3\nAnn\nfrom 2027-03-15")


def test_workloads_set_hours_against_limits_and_fair_shares():
    # Capacities are 6, 2 and 4, and 8 hours with 4 carried over are shared in that proportion.
    sheet = sheets(people="Name|Max hours|Personal hours|Carried over\nAnn|7|1\nBob|2\nCy|4||4")["Workloads"]
    columns = {name: cells for name, *cells in zip(*values(sheet), strict=True)}
    assert columns["Teaches"] == ["T1, T3", "T2", "T2"]
    assert (columns["Assigned hours"], columns["Hours"], columns["Total"]) == ([4, 2, 2], [5, 2, 2], [5, 2, 6])
    assert (columns["Fair share"], columns["Error from fair share"]) == ([7, 2, 4], [-2, 0, 2])
    assert [row[sheet.header.index("Max hours")].tone for row in sheet.rows] == [None, Tone.FAIR, None]
    assert "Min hours" not in columns


@pytest.mark.parametrize(("template", "hours"), [("tutorials", "Hours"), ("instructors", "Credits")])
def test_the_chart_draws_columns_that_the_sheet_has(template, hours):
    sheet = sheets(template)["Workloads"]
    assert sheet.charts[0].series == (hours, "Fair share")
    assert {sheet.charts[0].labels, *sheet.charts[0].series} <= set(sheet.header)


def test_a_crowded_chart_has_one_bar_for_each_person():
    people = "\n".join(("Name", "Ann", "Bob", "Cy", *(f"TA {number}" for number in range(60))))
    assert sheets(people=people)["Workloads"].charts[0].series == ("Error from fair share",)


def test_the_week_stacks_work_that_meets_at_once():
    assert values(sheets()["Week"]) == [
        ("Time", "Mon", "Tue", "Wed"),
        ("09:00-10:00", "T1\nAnn", None, "T1\nAnn"),
        ("09:00-10:00", "T2\nBob, Cy", None, None),
        ("No fixed time", "T3\nAnn", None, None),
    ]


def test_a_week_with_no_times_says_how_to_get_one():
    untimed = "ID|Course|Hours\nT1|MATH 101|1\nT2|MATH 101|1\nT3|STAT 200|1"
    assert "When column" in values(sheets(work=untimed)["Week"])[1][0]


def test_a_crowded_week_has_a_row_for_each_person(monkeypatch):
    monkeypatch.setattr(week, "MOST_MEETINGS", 2)
    assert values(sheets()["Week"])[:3] == [
        ("Name", "Mon", "Tue", "Wed", "No fixed time"),
        ("Ann", "09:00-10:00 T1", None, "09:00-10:00 T1", "T3"),
        ("Bob", "09:00-10:00 T2", None, None, None),
    ]


def test_the_matrix_marks_who_has_what():
    assert values(sheets()["Matrix"])[:3] == [
        ("Name", "T1", "T2", "T3", "T4"),
        ("Ann", 1, None, 1, None),
        ("Bob", None, 1, None, None),
    ]


def test_a_huge_matrix_leaves_out_its_blanks(monkeypatch):
    monkeypatch.setattr(week, "MOST_MATRIX_CELLS", 11)
    assert values(sheets()["Matrix"])[:3] == [
        ("Name", "Tutorial 1", "Tutorial 2"),
        ("Ann", "T1", "T3"),
        ("Bob", "T2", None),
    ]


def test_changes_say_who_gains_and_loses_what():
    rows = values(sheets(Assignments="ID|Person\nT1|Bob\nT2|Bob\nT2|Zoe\nT3|Ann\nT9|Ann")["Changes"])
    assert [(*row[:3], row[-1]) for row in rows[1:]] == [
        ("Zoe", "loses", "T2", "Goes to Cy"),
        ("Ann", "loses", "T9", "No longer offered"),
        ("Ann", "gains", "T1", "Was with Bob"),
        ("Bob", "loses", "T1", "Goes to Ann"),
        ("Cy", "gains", "T2", "Was with Zoe"),
    ]


def test_a_first_plan_has_no_changes_and_a_check_leaves_them_alone():
    assert sheets()["Changes"].rows == []
    book = workbook(Assignments="ID|Person\nT1|Ann")
    assert "Changes" not in [sheet.name for sheet in report(book.department, book.plan, None)]


def test_an_agenda_holds_one_persons_duties():
    ann, bob, _ = agendas(workbook(people="Name|Email\nAnn|ann@example.org\nBob\nCy").department, PLAN)
    assert (ann.person, ann.email) == ("Ann", "ann@example.org")
    assert [(duty.title, str(duty.when), duty.hours) for duty in ann.duties] == [
        ("MATH 101 Calculus (T1)", "Mon Wed 09:00-10:00", 1),
        ("STAT 200 (T3)", "", 3),
    ]
    assert [duty.id for duty in bob.duties] == ["T2"]

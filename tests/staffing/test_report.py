"""The result sheets and agendas of a plan."""

import pytest

from tassign_core.sheets.results import Tone, shown
from tassign_core.staffing.problem import Plan
from tassign_core.staffing.report import matrix, results, week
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
        ("ID", "Course", "When", "Person", "Hours", "Score", "Keep", "Their answer", "Title"),
        ("T1", "MATH 101", "Mon Wed 09:00-10:00", "Ann", 1, 1, None, "best", "Calculus"),
        ("T2", "MATH 101", "Mon 09:00-10:00", "Bob", 2, 0, None, "can", None),
        ("T2", "MATH 101", "Mon 09:00-10:00", "Cy", 2, 0, "yes", "can", None),
        ("T3", "STAT 200", None, "Ann", 3, 0, None, "can", None),
    ]


def test_the_room_shows_in_the_plan_and_in_the_week():
    result = sheets(work="ID|Course|Hours|When|Room\nT1|MATH 101|1|Mon 9-10|B12\nT2|MATH 101|1\nT3|STAT 200|1")
    assert [row[-1] for row in values(result["Assignments"])[:3]] == ["Room", "B12", None]
    assert values(result["Week"])[1] == ("09:00", "T1\nAnn\nB12")


def offered(plan=PLAN):
    people = "Name|Unavailable\nAnn\nBob\nCy|Wed"
    department = workbook(people=people, grid="Name|MATH 101|STAT 200\nAnn|best|can\nBob|can\nCy|can|can").department
    return [(row[0], row[3].choices) for row in plan_sheet(department, plan, "Assignments").rows]


def test_a_person_cell_offers_those_who_could_take_its_row_even_if_it_is_open():
    everyone = ("Ann", "Bob", "Cy")
    expected = [("T1", ("Ann", "Bob")), ("T2", everyone), ("T2", everyone), ("T3", ("Ann", "Cy"))]
    assert offered() == offered(Plan(())) == expected


@pytest.mark.parametrize("limit", ["_MOST_PAIRS_LISTED", "_MOST_NAMES_LISTED"])
def test_a_very_large_plan_has_one_list_of_everyone(monkeypatch, limit):
    monkeypatch.setattr(results, limit, 3)
    assert {names for _, names in offered()} == {("Ann", "Bob", "Cy")}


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
    assert [row[7] for row in values(result["Assignments"])[:3]] == ["Weeks", "1-3, 5", None]
    assert values(result["Week"])[1][:2] == ("09:00", "T1\nAnn\nweeks 1-3, 5")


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


def timed(*times):
    rows = (f"T{number}|MATH 101|1|{when}" for number, when in enumerate(times, 1))
    return sheets(work="\n".join(("ID|Course|Hours|When", *rows)))["Week"]


def blocks(sheet):
    """(heading, time, ID, rows) of each block."""
    return [
        (title, row[0].value, cell.value.split()[0], cell.rows)
        for row in sheet.rows
        for title, cell in zip(sheet.header[1:], row[1:], strict=True)
        if shown(cell)
    ]


def test_work_that_meets_at_once_stands_side_by_side():
    assert values(sheets()["Week"]) == [
        ("Time", "Mon", "Mon 2", "Tue", "Wed"),
        ("09:00", "T1\nAnn", "T2\nBob, Cy", None, "T1\nAnn"),
        ("No fixed time", "T3\nAnn", None, None, None),
    ]


def test_time_runs_evenly_down_and_blocks_are_as_long_as_their_meetings():
    sheet = timed("Mon 9:00-11:00", "Mon 9:30-10:00", "Mon 11:00-11:30")
    assert [row[0].value for row in sheet.rows] == ["09:00", "09:30", "10:00", "10:30", "11:00", "11:30"]
    assert blocks(sheet) == [("Mon", "09:00", "T1", 4), ("Mon 2", "09:30", "T2", 1), ("Mon", "11:00", "T3", 1)]


def test_a_time_between_rows_is_drawn_to_the_nearest_and_written_out():
    sheet = timed("Mon 9:00-9:50", "Mon 9:55-9:59", "Mon 9:50-9:52")
    assert sheet.rows[0][1].value == "T1\nAnn\n09:00-09:50"
    assert blocks(sheet) == [("Mon", "09:00", "T1", 3), ("Mon", "09:45", "T3", 1), ("Mon 2", "09:45", "T2", 1)]


def test_a_night_runs_into_the_next_day_and_a_week_may_begin_on_sunday():
    assert blocks(timed("Sun 23:00-01:00", "Tue 9:00-10:00", "")) == [
        ("Mon", "00:00", "T1", 1),
        ("Tue", "09:00", "T2", 1),
        ("Sun", "23:00", "T1", 1),
        ("Sun", "No fixed time", "T3", 1),
    ]


def test_alternate_weeks_are_said_even_if_all_work_has_them():
    sheet = timed(*(f"{day} 9:00-10:00 weeks 1, 3, 5" for day in ("Mon", "Tue", "Wed")))
    assert sheet.rows[0][1].value == "T1\nAnn\nweeks 1, 3, 5"


def test_many_dates_at_one_time_are_one_block():
    sheet = timed("; ".join(f"2027-01-{day} 09:00-10:00" for day in (11, 18, 25)), "", "")
    assert values(sheet)[1] == ("09:00", "T1\nAnn\n3 dates from 2027-01-11")


def test_open_places_are_red_in_the_week():
    cell = report(workbook().department, Plan(PLAN.pairs[:2]), None)[2].rows[0][2]
    assert (cell.value, cell.tone) == ("T2\nBob\n1 open", Tone.BAD)


def test_days_too_wide_to_stand_side_by_side_get_a_page_each(monkeypatch):
    monkeypatch.setattr(week, "MOST_LANES_ACROSS", 3)
    sheet = sheets()["Week"]
    assert [row[0] for row in values(sheet)] == ["Time", "Mon", "09:00", "Wed", "09:00", "No fixed time"]
    assert sheet.page_breaks == [2]


def test_a_week_with_no_times_says_how_to_get_one():
    untimed = "ID|Course|Hours\nT1|MATH 101|1\nT2|MATH 101|1\nT3|STAT 200|1"
    assert "When column" in values(sheets(work=untimed)["Week"])[1][0]


def test_a_crowded_week_has_a_row_for_each_person(monkeypatch):
    monkeypatch.setattr(week, "MOST_LANES_ACROSS", 3)
    monkeypatch.setattr(week, "MOST_LANES", 1)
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
    monkeypatch.setattr(matrix, "MOST_MATRIX_CELLS", 11)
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

"""Terms, weeks, dates, holidays and absences, as `check` judges a plan that gives everything to one person."""

import datetime as dt

import pytest

from tassign_core import runs
from tassign_core.findings import Severity
from tassign_core.sheets.cells import Book
from tassign_core.times.calendar import real_weeks

TERM = {"Term start": "2027-09-06", "Term end": "2027-12-10"}
BREAK = [["From", "Until"], ["2027-10-11", "2027-10-15"]]  # the sixth week


def book(header, *rows, away=None, settings=TERM, **sheets):
    ids = [f"T{n}" for n in range(len(rows))]
    work = ([i, "CS 50", 1, *row] for i, row in zip(ids, rows, strict=True))
    return Book.of(
        {
            "Settings": [["Template", "tutorials"], *settings.items()],
            "TAs": [["Name", "Unavailable"], ["TA 1", away]],
            "Tutorials": [["ID", "Course", "Hours", *header.split("|")], *work],
            "Suitability": [["Name", "CS 50"], ["TA 1", "best"]],
            "Assignments": [["ID", "Person"], *([i, "TA 1"] for i in ids)],
            **sheets,
        }
    )


def allowed(*arguments, **options):
    report = runs.check(book(*arguments, **options))
    assert report.status.value != "invalid", report.findings
    return report.status.has_plan


def warnings(*arguments, **options):
    findings = runs.check(book(*arguments, **options)).findings
    return [f"{f.cell.sheet} {f.cell.address}: {f.problem}" for f in findings if f.severity is Severity.WARNING]


@pytest.mark.parametrize(
    ("first", "second", "clash"),
    [
        *(("Fall 2027", same, True) for same in ("Autumn 2027", "fall 27", "F27", "FA27", "2027 Fall", "Fall '27")),
        *(("Fall 2027", same, True) for same in ("Michaelmas", "Fall 2027/28", "Fall semester", "Fal 2027", "2027FA")),
        *(("Semester 1", same, True) for same in ("S1", "Sem 1", "first semester", "Semester I", "Term 1", 1)),
        *(("Fall 2027", half, True) for half in ("Fall 1 2027", "Fall II", "Autumn B", "Fall 8W2", "F27 first half")),
        *(("Fall", unlike, True) for unlike in ("Semester 1", 202710, "Q1", "Sep-Dec")),
        *(("Fall 1", other, False) for other in ("Fall 2", "Autumn B", "Fall (second half)", "Spring 1")),
        *(("Fall 2027", other, False) for other in ("Fall 2028", "Spring 2028", "SP28", "Summer")),
        ("Semester 1", "S2", False),
    ],
)
def test_which_terms_meet(first, second, clash):
    assert allowed("When|Term", ["Mon 9-10", first], ["Mon 9-10", second]) != clash


def test_halves_stay_apart_beside_their_whole():
    assert allowed("When|Term", ["Tue 9-10", "Fall"], ["Mon 9-10", "Fall 1"], ["Mon 9-10", "Fall 2"])


@pytest.mark.parametrize("doubtful", ["Autum", "Semester 1", "Fall extra"])
def test_a_term_in_doubt_is_named(doubtful):
    (warning,) = warnings("When|Term", ["Mon 9-10", "Fall"], ["Tue 9-10", "Fall"], ["Wed 9-10", doubtful])
    assert warning.startswith(f'Tutorials E4: "{doubtful}" ')


@pytest.mark.parametrize(
    ("away", "weeks", "free"),
    [
        ("2027-07-05", None, True),
        ("2027-12-13", None, True),
        ("2027-12-06", None, False),
        ("2027-10-11", None, True),
        ("2027-09-13", "odd", True),
        ("2027-09-20", "odd", False),
        ("2027-10-12 to 2027-12-01", "1-6", True),
        ("Mon (weeks 7-14)", "1-6", True),
    ],
)
def test_an_absence_bars_only_work_that_meets_on_it(away, weeks, free):
    assert allowed("When|Weeks", ["Mon 9-10", weeks], away=away, Holidays=BREAK) == free


def test_where_the_dates_are_not_known_meetings_may_coincide():
    rows = ["Mon 9-10", "1-6", None], ["Mon 9-10", None, "2027-11-01"]
    assert allowed("When|Weeks|From", *rows)
    assert not allowed("When|Weeks|From", *rows, settings={})
    assert not allowed("When", ["Mon 9-10"], away="2027-07-05", settings={})


@pytest.mark.parametrize(("numbers", "seventh"), [("every week", "2027-10-18"), ("teaching weeks", "2027-10-25")])
def test_a_break_may_have_no_number(numbers, seventh):
    settings = TERM | {"Week numbers": numbers}
    for date in ("2027-10-18", "2027-10-25"):
        rows = ["Mon 9-10", "7"], [f"{date} 9-10", None]
        assert allowed("When|Weeks", *rows, settings=settings, Holidays=BREAK) == (date != seventh)


def test_a_holiday_stops_weekly_work_and_not_dated_work():
    assert allowed("When", ["Mon 9-10"], ["2027-10-11 9-10"], Holidays=BREAK)
    assert not allowed("When", ["2027-10-11 9-10"], ["2027-10-11 9-10"], Holidays=BREAK)


@pytest.mark.parametrize("sheet", [[["Who", "Days left"], ["TA 1", 4]], [["Name", "From"], ["TA 1", "2027-10-11"]]])
def test_a_holidays_sheet_of_the_users_own_is_not_obeyed(sheet):
    assert not allowed("When", ["Mon 9-10"], ["2027-10-11 9-10"], Holidays=sheet)


@pytest.mark.parametrize(
    ("night", "other", "clash"),
    [
        ("Fri 22:00-02:00", "Sat 01:00-03:00", True),
        ("Fri 10pm-2am", "Sat 02:00-03:00", False),
        ("Fri 22:00-02:00", "Fri 01:00-03:00", False),
        ("Mon 16:30-8:30", "Tue 08:00-09:00", True),
        ("Sun 22:00-02:00 (week 1)", "Mon 01:00-03:00 (week 2)", True),
        ("Sun 22:00-02:00 (week 1)", "Mon 01:00-03:00 (week 1)", False),
        ("2027-09-30 23:00-01:00", "2027-10-01 00:00-00:30", True),
    ],
)
def test_a_night_runs_into_the_next_day(night, other, clash):
    assert allowed("When", [night], [other]) != clash


def test_a_night_in_columns_meets_an_absence_on_the_next_day():
    row = ["Fri", dt.time(22), dt.time(2)]
    assert allowed("Days|Start|End", row, away="Sun") and not allowed("Days|Start|End", row, away="Sat")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Days 2|Start 2|End 2", ["Fri", "13:00", "15:00"]),
        ("Day2|Start time 2|End time 2", ["F", dt.time(13), dt.time(15)]),
        *((name, ["Fri 13-15"]) for name in ("When 2", "Time (2)", "Second meeting", "2nd meeting time", "Meeting 2")),
    ],
)
def test_a_second_meeting_clashes(header, cells):
    assert not allowed(f"When|{header}", ["Mon 9-10", *cells], ["Fri 14-15"])
    assert allowed(f"When|{header}", ["Mon 9-10", *cells], ["Fri 15-16"])


def test_a_second_meeting_shares_the_weeks_only_if_it_has_no_column_for_them():
    rows = ["Mon 9-10", "1-6", "Fri 9-10"], ["Fri 9-10", "7-12"]
    assert allowed("When|Weeks|When 2", *rows)
    assert not allowed("When|Weeks|When 2|Weeks 2", *rows)


def test_each_meeting_keeps_its_own_dates():
    both = ["Mon 9-10 (until 2027-10-18); Thu 9-10 (from 2027-10-21)"]
    assert allowed("When", both, ["Mon 9-10 (from 2027-10-25)"])
    assert not allowed("When", both, ["Thu 9-10 (from 2027-10-25)"])


def test_dated_halves_have_no_week_in_the_wrong_half():
    halves = ["Mon 9-10", "Fall 1", None, "2027-10-22"], ["Mon 9-10", "Fall 2", "2027-10-25", None]
    _, (agenda,) = runs.agendas(book("When|Term|From|Until", *halves, ["Tue 9-10", "Fall"]))
    weeks = real_weeks([duty.when for duty in sorted(agenda.duties, key=lambda duty: duty.id)])
    assert sorted(sorted(week.shares) for week in weeks) == [[0, 2], [1, 2]]


@pytest.mark.parametrize(
    ("when", "length"), [("Mon 9:00am-10:00pm", 13), ("Mon 8:00am-8:30pm", 12.5), ("Mon 09:00-19:00", 10)]
)
def test_a_length_far_from_the_hours_is_named(when, length):
    (warning,) = warnings("When", [when], ["Wed 9-10"])
    assert warning.startswith("Tutorials D2: ") and f"{length} hours long" in warning


@pytest.mark.parametrize(
    ("heading", "value"),
    [("Lab time", "Fri 13-15"), ("Also meets", "Fri 13-15"), ("Most per TA", 2), ("Must not be", "TA 1")],
)
def test_a_column_that_looks_like_a_rule_is_named(heading, value):
    (warning,) = warnings(f"When|{heading}", ["Mon 9-10", value])
    assert warning.startswith("Tutorials E1: ") and "has no effect" in warning


def test_a_column_of_notes_is_left_in_peace():
    assert warnings("When|Remarks|Enrolled|Day 2", ["Mon 9-10", "bring chalk", 25, "x"]) == []


def test_what_only_another_template_obeys_is_named():
    said = warnings("When", ["Mon 9-10"], Rooms=[["Room", "Capacity"], ["Hall", 40]], settings={"Min proctors": 2})
    assert sorted(warning.split()[0] for warning in said) == ["Rooms", "Settings"]
    assert all("proctors" in warning for warning in said)


@pytest.mark.parametrize(
    ("second", "status"), [("2027-10-02 01:00-03:00", "infeasible"), ("2027-10-02 02:00-03:00", "optimal")]
)
def test_a_proctor_cannot_be_at_an_exam_that_meets_the_end_of_a_night(second, status):
    sheets = {
        "Settings": [["Template", "proctors"]],
        "Rooms": [["Room", "Capacity"], ["Hall", 20], ["Annex", 20]],
        "Exams": [["Exam", "Students", "When"], ["E1", 10, "2027-10-01 22:00-02:00"], ["E2", 10, second]],
        "Proctors": [["Name"], ["TA 1"]],
    }
    assert runs.solve(Book.of(sheets)).status.value == status


@pytest.mark.parametrize(
    ("span", "other", "clash"),
    [
        *((span, "Q2", True) for span in ("Q1-Q3", "Q1 to Q3", "Quarter 1 through Quarter 3")),
        *((span, "Semester 2", True) for span in ("S1-S2", "Semester I-II", "Sem 1 - Sem 2")),
        *((span, "Spring 2028", True) for span in ("Fall to Summer", "Fall 2027 - Summer 2028")),
        ("Q1-Q3", "Q4", False),
        ("Fall-Spring", "Summer", False),
        ("Fall/Summer", "Spring", False),
    ],
)
def test_a_range_of_terms_takes_in_those_between(span, other, clash):
    assert allowed("When|Term", ["Mon 9-10", span], ["Mon 9-10", other]) != clash


@pytest.mark.parametrize(
    ("other", "clash"),
    [
        (["2027-10-25 9-10", None, None], True),
        (["Mon 9-10", "2027-10-18", "2027-12-10"], True),
        (["Mon 9-10", "2027-11-01", "2027-12-10"], False),
        (["Mon 9-10", None, None], False),
    ],
)
@pytest.mark.parametrize("terms", [("Fall 1", "Fall 2"), ("Fall", "Winter")])
def test_a_dated_meeting_clashes_with_what_is_held_that_day_in_another_term(terms, other, clash):
    table = "Term|When|From|Until", [terms[0], "2027-10-25 9-10", None, None], [terms[1], *other]
    assert allowed(*table) != clash
    assert runs.solve(book(*table)).status.has_plan != clash


@pytest.mark.parametrize(("opening", "warned"), [("2027-10-25", True), ("2027-10-26", False)])
def test_weekly_work_of_two_terms_on_one_date_is_named(opening, warned):
    first, second = ["Fall 1", "Mon 9-10", "2027-09-06", "2027-10-27"], ["Fall 2", "Mon 9-10", opening, "2027-12-10"]
    assert any("both have work at this time" in w for w in warnings("Term|When|From|Until", first, second)) == warned


@pytest.mark.parametrize(
    ("setting", "value", "first", "second", "legal"),
    [
        ("Min break", 30, "Fri 22:00-23:50", "Sat 00:10-01:10", False),
        ("Min break", 20, "Fri 22:00-23:50", "Sat 00:10-01:10", True),
        ("Min break", 720, "Sun 20:00-21:00", "Mon 08:00-09:00", False),
        ("Min break", 720, "Mon 20:00-21:00 (weeks 1-3)", "Tue 08:00-09:00 (weeks 4-6)", True),
        ("Travel minutes", 30, "Fri 22:00-23:50", "Sat 00:10-01:10", False),
        ("Travel minutes", 20, "Fri 22:00-23:50", "Sat 00:10-01:10", True),
        ("Max hours in a row", 3, "Fri 22:00-24:00", "Sat 00:00-02:00", False),
        ("Max hours in a row", 5, "Sun 22:00-02:00", "Mon 02:00-04:00", False),
        ("Max hours in a row", 6, "Sun 22:00-02:00", "Mon 02:00-04:00", True),
        ("Max hours in a row", 3, "Fri 22:00-02:00", "Sat 09:00-10:00", True),
        ("Max hours in a row", 3, "2027-09-12 22:00-24:00", "2027-09-06 00:00-02:00", True),
    ],
)
def test_midnight_ends_no_break_trip_or_row(setting, value, first, second, legal):
    table, settings = ("When|Campus", [first, "North"], [second, "South"]), TERM | {setting: value}
    assert allowed(*table, settings=settings) == legal
    assert runs.solve(book(*table, settings=settings)).status.has_plan == legal


@pytest.mark.parametrize(
    ("heading", "value"),
    [
        ("Except", "2027-10-18"),
        ("Cancelled", "yes"),
        ("Repeats", "monthly"),
        ("Active", "no"),
        ("Available", "no"),
    ],
)
def test_a_column_that_says_whether_a_row_applies_is_named(heading, value):
    (warning,) = warnings(f"When|{heading}", ["Mon 9-10", value])
    assert warning.startswith("Tutorials E1: ") and "has no effect" in warning


@pytest.mark.parametrize("header", [["Start", "End"], ["Date", "Name"]])
def test_holidays_under_other_headings_are_named(header):
    (warning,) = warnings("When", ["Mon 9-10"], Holidays=[header, [dt.date(2027, 10, 11)]])
    assert warning.startswith("Holidays A2: ") and "no From column" in warning

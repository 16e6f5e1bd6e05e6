"""Small invented files that look like another shape than their own."""

import pytest

from tests.importing.books import asked, imported, new, own, planned, refusal, saved, table

COURSES = "Course|Hours\nBIO F110|2\nBIO G514|2\nCS F429|2"
WEEK = "|0. Sun|1. Mon|2. Tue\n0|0|0|0\n9|0|{0}|0\n10|0|{0}|0\n17|1|0|0"


def test_numbered_people_under_id_run_down():
    text = 'id|gpa|class|skills|pref_courses\nTA_1|3.2|TRUE||"BIO F110,CS F429"\nTA_2|3.3|FALSE||BIO G514'
    assert table(imported(new("tutorials"), text, "people")[0], "TAs", "Name") == [("TA_1",), ("TA_2",)]


def test_headings_beside_id_are_not_silently_people():
    text = "id|gpa|class|skills|town\nash|3.2|TRUE||Northby\nelm|3.3|FALSE||Southby"
    assert "people" in asked(new("tutorials"), text, "people")


@pytest.mark.parametrize("heading", ["Faculty name", "Faculty Nmae"])
def test_who_taught_what_is_no_list_of_choices(heading):
    book = own("tutorials", TAs="Name\nAsh\nElm", Tutorials=COURSES)
    text = f"Course Code|{heading}\nBIO F110|Ash\nBIO F110|Elm\nBIO G514|Not available\nCS F429|Ash"
    assert asked(book, text, "preferences") == {"Score"}
    after, _ = imported(book, text, "preferences", default="Score=can")
    assert table(after, "Suitability") == [
        {"Name": "Ash", "BIO F110": "can", "CS F429": "can"},
        {"Name": "Elm", "BIO F110": "can"},
    ]
    assert table(after, "TAs", "Name") == [("Ash",), ("Elm",)]
    ranked, _ = imported(book, text, "preferences", map="Course Code=Course")
    assert table(ranked, "Preferences", "Course code") == [("BIO F110",), ("CS F429",), ("BIO F110",)]


def test_a_course_that_stands_twice_numbers_its_sections_on():
    text = "Course|Title|Number of sections|Hours\nCS 400|Robots|2|1\nCS 400|Games|1|1"
    ids = table(imported(new("tutorials"), text, "work")[0], "Tutorials", "ID")
    assert ids == [("CS 400-01",), ("CS 400-02",), ("CS 400-03",)]


def test_a_first_row_of_codes_is_not_lost_as_headings():
    text = "BIO F110|Cells\nBIO G514|Genes\nCS F429|Words"
    assert asked(new("tutorials"), text, "work", default="Hours=1") == {"header"}
    book, _ = imported(new("tutorials"), text, "work", header=0, default="Hours=1")
    assert table(book, "Tutorials", "Course") == [("BIO F110",), ("BIO G514",), ("CS F429",)]


def test_choices_with_a_prefix_and_a_number_of_two_figures():
    book = own("tutorials", Tutorials=COURSES)
    text = "Name|Preference 10|Preference 11\nAsh|CORE - CS F429 - Words|OPT - BIO F110 - Cells, large and small"
    assert table(imported(book, text, "preferences")[0], "Preferences", "Course code") == [("CS F429",), ("BIO F110",)]


def test_choices_that_all_miss_are_refused():
    text = "Name|First choice|Second choice\nAsh|ART 100|ART 200"
    assert "No choice in the file" in refusal(own("tutorials", Tutorials=COURSES), text, "preferences")


def test_codes_in_figures_with_flags_for_days_and_people_by_number():
    work = """Name|Number|8:30 - 9:30|1:30 - 2:30
    Sums|36-111|[0, 1, 0, 1, 0]|[0, 0, 0, 0, 0]
    Sets|36-120-1|[0, 0, 0, 0, 0]|[1, 0, 0, 0, 0]
    Sets|36-120-2|[0, 0, 0, 0, 1]|[0, 0, 1, 0, 0]"""
    book, _ = imported(new("tutorials"), work, "work")
    assert table(book, "Tutorials", "Course", "When") == [
        ("36-111", "Tue Thu 08:30-09:30"),
        ("36-120", "Mon 13:30-14:30"),
        ("36-120", "Fri 08:30-09:30; Wed 13:30-14:30"),
    ]
    ticks = "Name|Which would you be interested in?\nStudent 1|36-111: Sums (TA), 36-300: Logic, 36-120: Sets (TA)"
    book, _ = imported(book, ticks, "preferences")
    assert table(book, "Suitability") == [{"Name": "Student 1", "36-111": "can", "36-120": "can"}]
    busy = "|8:30 - 9:30|1:30 - 2:30\n1|[1, 0, 1, 0, 0]|[0, 0, 0, 0, 0]"
    book, _ = imported(book, busy, "unavailable", map="A=Name")
    assert table(book, "TAs") == [{"Name": "Student 1", "Unavailable": "Mon Wed 08:30-09:30"}]


def test_ticked_titles_with_remarks_are_parted_at_their_commas():
    book = own("tutorials", Tutorials="Course|Hours\nSums|1\nSets|1")
    after, _ = imported(book, "Name|Which can you teach?\nAsh|Sums (tutor), Sets (marker)", "preferences")
    assert table(after, "Suitability") == [{"Name": "Ash", "Sums": "can", "Sets": "can"}]


def test_a_week_of_numbered_days_and_bare_hours():
    book, _ = imported(new("tutorials"), WEEK.format(3), "work", default="Length=1")
    assert table(book, "Tutorials", "When", "People needed") == [
        ("Sun 17:00-18:00", 1),
        ("Mon 09:00-10:00", 3),
        ("Mon 10:00-11:00", 3),
    ]


def test_one_persons_form_gives_their_limit_and_their_times():
    form = f"Name:|Ash\nCapacity:|5\n{WEEK.format(1)}"
    assert asked(new("tutorials"), form, "people") == {"Capacity"}
    book, _ = imported(new("tutorials"), form, "people", map="Capacity=Max hours")
    book, _ = imported(book, form, "unavailable", default="Length=1")
    assert table(book, "TAs") == [{"Name": "Ash", "Max hours": 5, "Unavailable": "Mon 09:00-11:00; Sun 17:00-18:00"}]


@pytest.mark.parametrize(("answer", "needed"), [("add up", 2), ("last row", 1)])
def test_thai_dates_and_a_row_for_each_proctor(answer, needed):
    text = """Subject|Date|Time|Room
    Sums|จ. 26 ส.ค. 67|09:30-12:30|R1
    Sums|จ. 26 ส.ค. 67|09:30-12:30|R1
    Sets|อา. 1 ก.ย. 2567|13:30-16:30|R1"""
    assert asked(new("proctors"), text, "work", default="Proctors needed=1") == {"repeated rows"}
    book, _ = imported(new("proctors"), text, "work", default="Proctors needed=1", means=f"repeated rows={answer}")
    assert table(book, "Exams", "Exam", "When", "Proctors needed") == [
        ("Sums", "2024-08-26 09:30-12:30", needed),
        ("Sets", "2024-09-01 13:30-16:30", 1),
    ]


def test_initials_are_names():
    book, _ = imported(new("proctors"), "\n".join(["initial", *"ABCDEFGHIJ"]), "people")
    assert [name for (name,) in table(book, "Proctors", "Name")] == [*"ABCDEFGHIJ"]


def test_days_ticked_under_hours_are_no_table_of_a_week():
    text = """Email|Name|[8am to 9am]|[9am to 10am]|[10am to 11am]
    a@example.org|Ash|Monday|Monday|Friday
    e@example.org|Elm|Tuesday|Friday|Friday"""
    assert table(imported(new("tutorials"), text, "unavailable")[0], "TAs", "Name", "Unavailable") == [
        ("Ash", "Mon 08:00-10:00; Fri 10:00-11:00"),
        ("Elm", "Tue 08:00-09:00; Fri 09:00-11:00"),
    ]


def test_the_first_of_a_plain_list_is_not_lost_as_its_heading():
    text = "ab16x01\ncd17y02\nef18z03"
    assert "header" in asked(new("tutorials"), text, "people")
    assert len(table(imported(new("tutorials"), text, "people", header=0, map="A=Name")[0], "TAs")) == 3


def test_choices_that_are_times_are_not_ranked_as_courses():
    book = own("tutorials", Tutorials="ID|Course|Hours|When\nA|All|1|Mon 10:50-11:50\nB|All|1|Wed 8:30-9:30")
    text = "Name|First choice|Second choice\nAsh|Monday 10:50-11:50|Wednesday 08:30-09:30"
    assert asked(book, text, "preferences") == {"First choice", "Second choice"}
    after, _ = imported(book, text, "preferences", map=["B=best", "C=can"])
    assert table(after, "Suitability") == [{"Name": "Ash", "A": "best", "B": "can"}]


def test_busy_times_beside_a_grid_of_courses_await_their_own_import():
    book = own("tutorials", Tutorials="Course|Hours|When\nGEO 101|1|Mon 9-10\nGEO 101|1|Fri 9-10\nGEO 202|1|Fri 14-15")
    text = "Name|GEO 101|GEO 202|When are you NOT available?\nAsh|can|best|Monday mornings\nElm|best|can|Fri 9-12"
    assert table(imported(book, text, "preferences")[0], "Suitability") == [
        {"Name": "Ash", "GEO 101": "can", "GEO 202": "best"},
        {"Name": "Elm", "GEO 101": "best", "GEO 202": "can"},
    ]


def test_a_row_of_answers_is_not_taken_for_the_headings():
    text = """Full name|Mon 2pm-4pm|Tue 2pm-4pm|Wed 2pm-4pm
    Num_tutors|1|1|1
    Tutor R|Available|IfNeeded|NotAvailable
    Tutor S|NotAvailable|NotAvailable|Available"""
    book, _ = imported(new("tutorials"), text, "preferences")
    assert table(book, "Suitability", "Name", "Wed 14:00-16:00") == [("Tutor R", "cannot"), ("Tutor S", "best")]


def test_a_poll_with_notes_beside_its_title():
    text = """Shifts|week 1||week 2
    |2|1|1
    |April 2027
    |Mon 5||Tue 6
    |9:00-10:00|10:00-11:00|9:00-10:00
    Ash|OK||OK
    Elm|OK|OK|"""
    assert asked(new("tutorials"), text, "preferences") == {"2"}
    book, _ = imported(new("tutorials"), text, "preferences", row="2=People needed")
    assert table(book, "Tutorials", "When", "People needed") == [
        ("Mon 09:00-10:00", 2),
        ("Mon 10:00-11:00", 1),
        ("Tue 09:00-10:00", 1),
    ]


@pytest.mark.parametrize("heading", ["Hours a week", "Load this term", "Slots/semester", "Duties per year"])
def test_an_amount_for_a_period_is_not_passed_over_as_the_period(heading):
    assert asked(new("tutorials"), f"Name|{heading}|Year\nAsh|4|2\nElm|7|3", "people") == {heading}


def test_the_number_after_the_subject_is_the_course_and_not_its_credits():
    book, _ = imported(new("tutorials"), "CRN|SUBJ|CRS|DAYS|TIMES\n17001|CS|1030|MW|10:00-11:00", "work")
    assert table(book, "Tutorials", "Course", "Hours") == [("CS 1030", 2)]


def test_time_stamps_are_neither_meetings_nor_what_was_rated():
    text = """timestamp|facultyId|classId|rating
    2026-11-23 11:56:29|ash|ART 339-01|3
    2026-11-23 11:57:37|ash|BIO 103-01|1"""
    book, _ = imported(new("tutorials"), text, "work", map="rating=ignore", default="Hours=1")
    assert table(book, "Tutorials", "ID", "When") == [("ART 339-01", None), ("BIO 103-01", None)]
    book, _ = imported(book, text, "preferences", means=["3=best", "1=can"])
    assert table(book, "Suitability") == [{"Name": "ash", "ART 339-01": "best", "BIO 103-01": "can"}]


def test_a_ranked_list_can_be_corrected_by_a_second_import():
    book, text = own("tutorials", Tutorials=COURSES), "Name|First choice|Second choice\nAsh|CS F429|BIO F110"
    book = saved(book, planned(book, text, "preferences"))
    book = saved(book, planned(book, text, "preferences", map="Second choice=ignore"))
    assert table(book, "Preferences", "Course code") == [("CS F429",)]


def test_namesakes_with_numbers_of_their_own_are_not_silently_one():
    text = "Roll No.|Name\nB21X01|Ash One\nB21X02|Elm Two\nB21X03|Ash One"
    assert asked(new("tutorials"), text, "people") == {"Roll No."}
    assert len(table(imported(new("tutorials"), text, "people", map="Roll No.=Name")[0], "TAs")) == 3

import datetime as dt

import pytest

from tests.importing.books import asked, imported, new, own, refusal, table, with_sections


def listing(text, *headers, book=None):
    return table(imported(book or new("tutorials"), text, "work")[0], "Tutorials", *headers)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Subj|Crse|Sec|Cred\nMATH|101|01|3", "MATH 101-01"),
        ("Subject|Catalog Nbr|Section|Class Nbr|Units\nMATH|101|01|40012|3", "40012"),
        ("Course|Section|Credits\nMATH 101|A|3", "MATH 101-A"),
        ("Course|Section|Credits\nMATH 101|MATH 101-A|3", "MATH 101-A"),
        ("Section|Credits\nMATH*101*02|3", "MATH*101*02"),
        ("CRN|Section|Credits\n40012|MATH-101-02|3", "40012"),
        ("Course|Hours\nMATH101.A|3:00", "MATH101.A"),
        ("Module code|Hours\nMATH 101|3", None),
    ],
)
def test_however_a_section_is_named(text, name):
    assert listing(text, "ID", "Course", "Hours") == [(name, "MATH 101", 3)]


def test_a_column_for_each_day_and_times_without_colons():
    text = "CRN|Subj|Crse|M|T|W|R|F|S|Begin time|End time\n1|CS|50|Y||Y||||900|1030\n2|CS|50||T||R||S|1400|1500"
    assert listing(text, "When", "Hours") == [("Mon Wed 09:00-10:30", 3), ("Tue Thu Sat 14:00-15:00", 3)]


def test_a_row_for_each_meeting():
    text = """ID|Hours|Days|Time|Start date|End date|Status
    CS-50-A|4|MW|9-10|2027-01-18|2027-04-30|Open
    ||F|11-12|2027-01-18|2027-04-30
    CS-50-A|4|T|14-17|2027-05-11|2027-05-11
    CS-50-B|4|TR|9-10|2027-01-18|2027-04-30|Cancelled
    ||F|13-14|2027-01-18|2027-04-30"""
    assert listing(text, "ID", "Hours", "When", "Until") == [
        ("CS-50-A", 4, "Mon Wed 09:00-10:00; Fri 11:00-12:00", dt.date(2027, 4, 30))
    ]
    kept, _ = imported(new("tutorials"), text, "work", means="single dates=keep")
    assert table(kept, "Tutorials", "When") == [("Mon Wed 09:00-10:00; Fri 11:00-12:00; 2027-05-11 14:00-17:00",)]


def test_a_terms_subtotal_is_no_section():
    assert listing("Term|ID|Hours\nFall|CS-50-A|1\nFall|Total|1\nSpring|CS-51-A|1", "ID") == [
        ("CS-50-A",),
        ("CS-51-A",),
    ]


def test_an_id_that_recurs_gets_its_term():
    both = "ID|Term|Hours\nCS-50-A|Fall|1\nCS-50-A|Spring|1\nCS-51-A|Spring|1"
    assert listing(both, "ID") == [("CS-50-A (Fall)",), ("CS-50-A (Spring)",), ("CS-51-A",)]
    fall, _ = imported(new("tutorials"), "ID|Term|Hours\nCS-50-A|Fall|1", "work")
    assert listing(both, "ID", book=fall) == [("CS-50-A",), ("CS-50-A (Spring)",), ("CS-51-A",)]


def test_rows_with_no_id_are_known_by_course_and_time():
    book = own("tutorials", Tutorials="Course|Hours|Day|Start|End\ncs50|1|Mon|9:00|10:00")
    text = "Course|Hours|When\nCS 50|1|Mon 9-10\nCS 50|1|Mon 9-10\nCS 50|1|Tue 9-10"
    assert listing(text, "When", book=book) == [(None,), ("Mon 09:00-10:00",), ("Tue 09:00-10:00",)]


def test_a_row_known_by_its_section_is_matched():
    book = own("tutorials", Tutorials="Course|Section|Hours\nCS 50|01|1")
    assert listing("Subject|Number|Sec|When\nCS|50|01|Mon 9-10", "Section", "When", book=book) == [
        ("01", "Mon 09:00-10:00")
    ]


def test_a_changed_time_is_kept_or_replaced_in_the_users_own_columns():
    book = own("tutorials", Tutorials="ID|Course|Hours|Day|Start|End\nT1|CS 50|1|Mon|9:00|10:00")
    text = "ID|Course|When\nT1|CS 50|Tue 9-10"
    kept, said = imported(book, text, "work")
    assert kept == book
    assert '"Mon 09:00-10:00" was kept, though the file says "Tue 09:00-10:00"' in said
    replaced, _ = imported(book, text, "work", replace=True)
    assert table(replaced, "Tutorials") == [{"ID": "T1", "Course": "CS 50", "Hours": "1", "When": "Tue 09:00-10:00"}]


def test_a_bad_time_stops_the_whole_import():
    said = refusal(with_sections(), "ID|Hours|When\nA1|1|Mon 9-10\nA2|1|ST 08:00-09:30", "work")
    assert said.startswith("file!C3") and "Saturday or Sunday" in said


@pytest.mark.parametrize(
    ("template", "text", "sheet", "record"),
    [
        (
            "proctors",
            "Course|Enrolled|Date|Start|End\nCS 50|80|14/01/2027|9:00|11:00",
            "Exams",
            {"Exam": "CS 50", "Students": 80, "When": "2027-01-14 09:00-11:00"},
        ),
        ("proctors", "Hall|Seats\n007|40", "Rooms", {"Room": "007", "Capacity": 40}),
        ("balance", "Task|Hours each|Units\nMarking|1,5|4", "Tasks", {"Task": "Marking", "Hours": 1.5, "Count": 4}),
        (
            "timetable",
            "Course|Help hours|Tutorial\nCS 50|2|Y",
            "Classes",
            {"Class": "CS 50", "Help hours": 2, "Tutorial": "yes"},
        ),
    ],
)
def test_the_other_templates_lists(template, text, sheet, record):
    assert table(imported(new(template), text, "work")[0], sheet) == [record]


def test_a_file_of_the_wrong_kind_is_told_what_it_lacks():
    assert {"Hours", "Count"} <= asked(new("balance"), "registrar.csv", "work")
    assert "Help hours" in asked(new("timetable"), "registrar.csv", "work")
    assert "Notes" in asked(new("tutorials"), "Notes|Hours\nBring coats|1", "work")

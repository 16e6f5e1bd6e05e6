"""People, and what any import leaves alone."""

from dataclasses import replace

import pytest

from tassign_core import catalog, runs
from tassign_core.files.read import read_book
from tassign_core.files.template import write_template
from tassign_core.files.write import write_edits, write_results
from tassign_core.importing.run import plan_import
from tassign_core.sheets.cells import Book, Sheet
from tests.importing.books import imported, new, own, refusal, rows, table


def test_a_staff_list():
    text = """Staff list

    Last name|First name|E-mail|Maximum hours|Returning|Office
    One|TA|a@example.org|4:30|Y|B1
    Total|||4.5"""
    book, said = imported(new("tutorials"), text, "people")
    assert table(book, "TAs") == [{"Name": "TA One", "Email": "a@example.org", "Max hours": 4.5, "Experienced": "yes"}]
    assert 'Columns skipped: "Office".' in said


def test_text_stays_text():
    book, _ = imported(new("balance"), "Name\n=1+1\n007\n<b>", "people")
    assert table(book, "People", "Name") == [("=1+1",), ("007",), ("<b>",)]


def test_an_email_finds_a_person_under_another_name():
    book = own("tutorials", TAs="Name|Email\nTA One|a@example.org")
    after, said = imported(book, "Name|Email|Max hours\nOne, T.|A@example.org|3", "people")
    assert table(after, "TAs") == [{"Name": "TA One", "Email": "a@example.org", "Max hours": 3}]
    assert '"One, T." is taken to be "TA One"' in said


def test_a_misspelt_name_does_not_become_a_new_person():
    book = own("tutorials", TAs="Name\nTA Seventeen")
    assert 'looks like "TA Seventeen"' in refusal(book, "Name|Busy\nTA Seventen|Mon", "unavailable")


def test_the_users_own_columns_formulas_and_values_stay():
    sheet = Sheet("Staff", rows("Our TAs\n|TA|Room|Max hours\n|TA 1|B1|4\n|TA 2|B2|6"), formulas=frozenset({(3, 3)}))
    book = Book([*own("tutorials").sheets, sheet])
    text = "Name|Max hours|Max days\nta 1|5|2\nTA 2|7|\nTA 3|8|"
    after, said = imported(book, text, "people")
    assert after.sheets[1].rows[1:] == [
        [None, "TA", "Room", "Max hours", "Max days"],
        [None, "TA 1", "B1", "4", 2],
        [None, "TA 2", "B2", "6"],
        [None, "TA 3", None, 8],
    ]
    assert 'Staff!D3: "4" was kept, though the file says "5".' in said
    after, said = imported(book, text, "people", replace=True)
    assert [row[3] for row in after.sheets[1].rows[2:]] == [5, "6", 8]
    assert 'Staff!D3: "4" was replaced by "5".' in said
    assert "Staff!D4: This cell holds a formula" in said


def test_new_rows_step_over_a_total_and_say_so():
    book = own("tutorials", TAs="Name|Max hours\nTA 1|4\n\nTotal|4")
    after, said = imported(book, "Name\nTA 2\nTA 3", "people")
    assert table(after, "TAs", "Name") == [("TA 1",), ("TA 2",), ("Total",), ("TA 3",)]
    assert "TAs!A4: This total or note" in said


def test_a_list_needs_a_name_column():
    assert "names. Is it this one?" in refusal(new("tutorials"), "registrar.csv", "people")


@pytest.mark.parametrize(
    ("template", "sheet", "total"),
    [("balance", "People", "Total"), ("proctors", "Proctors", "Total"), ("instructors", "Instructors", "Credits")],
)
def test_last_terms_totals_are_carried_over(tmp_path, template, sheet, total):
    write_template(catalog.template(template), path := tmp_path / "last.xlsx", True)
    if template == "proctors":
        staff = Book.of({"file": [["Name"], *([f"TA {n}"] for n in range(25))]})
        write_edits(path, book := read_book(path), plan_import(book, staff, "people").edits)
    write_results(path, path, book := read_book(path), runs.solve(book).sheets, False)
    last = read_book(path)
    totals = table(last, "Workloads", "Name", total)
    assert any(total for _, total in totals)
    for book in (new(template), last):
        assert table(imported(book, last, "people")[0], sheet, "Name", "Carried over") == totals


def test_leavers_stay_away_and_newcomers_are_pointed_out():
    last = own("balance", Workloads="Name|Carried over|Total\nTA 1|2|10\nTA 2|0|12")
    after, said = imported(own("balance", People="Name|Carried over\nTA 1|2\nTA 3"), last, "people")
    assert table(after, "People", "Name", "Carried over") == [("TA 1", 10), ("TA 3", None)]
    assert "no longer on People: TA 2" in said and "TA 3 was not here last term" in said


def test_a_timetable_carries_over_what_was_taught():
    schedule = "Person|Activity|Class|When\nTA 1|Teaching|M2|Mon 9-10\nTA 1|Teaching|M1|Tue 9-10\nTA 1|Lab||Tue 10-11"
    last = Book([replace(sheet, ours=sheet.name == "Schedule") for sheet in own("timetable", Schedule=schedule).sheets])
    assert table(imported(new("timetable"), last, "people")[0], "Assistants") == [
        {"Name": "TA 1", "Taught last term": "M1, M2"}
    ]


@pytest.mark.parametrize(
    ("template", "sheets", "planned"),
    [
        ("balance", {"People": "Name\nTA 1", "Tasks": "Task|Hours|Count\nLab|3|3"}, 9),
        ("load", {"Teachers": "Name|Max hours\nTA 1|1", "Units": "ID|Course|Hours\nU|ART|2"}, 2),
        ("proctors", {"Rooms": "Room|Capacity\nA|9", "Exams": "Exam|Students\nE|5", "Proctors": "Name\nTA 1"}, 1),
    ],
)
def test_totals_that_a_hand_edit_left_behind_are_pointed_out(template, sheets, planned):
    plans = {
        "Assignments": "ID|Person\nU|TA 1",
        "Seating": "Exam|Room|Students|Proctors\nE|A|5|1",
        "Duties": "Exam|Room|Person\nE|A|TA 1",
    }
    for total in (planned, 6):
        last = own(template, **sheets, **plans, Workloads=f"Name|Lab|Total\nTA 1|3|{total}")
        _, said = imported(new(template), last, "people")
        assert (f"now comes to {planned}." in said) == (total != planned)

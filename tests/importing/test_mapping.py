"""The loop of questions and answers: on the Mapping sheet, by flags, and from Python."""

import json

import openpyxl
import pytest
from click.testing import CliRunner

import tassign
from tassign_core.cli import app
from tassign_core.files.read import read_book
from tassign_core.importing.draft import applied
from tassign_core.importing.run import Waiting, waiting_import
from tassign_core.sheets.cells import SheetEdit
from tests.importing.books import asked, imported, new, own, planned, refusal, saved, table

STAFF = "Full name|Hired for|Phone\nTA One|10|5550101\nTA Two|5|5550102"
LABS = "ID|Course|When\nL1|BIO 101|Mon 9-10\nL2|BIO 102|Tue 9-10"


def step(book, source, role, **flags):
    return saved(book, planned(book, source, role, name=flags.pop("name", "file.csv"), **flags))


def answered(book, subject, reading):
    """As the user would, in Read as."""
    subjects = [text or item for item, text in table(book, "Mapping", "Item", "In the file")]
    return applied(book, [SheetEdit("Mapping", {(subjects.index(subject) + 1, 5): reading})])


def test_every_column_is_accounted_for():
    book = step(new("tutorials"), STAFF, "people", name="staff.csv")
    assert table(book, "Mapping", "Source", "As", "Item", "In the file", "Sample", "Read as")[3:] == [
        ("staff.csv", "people", "column", "Full name", "TA One, TA Two", "Name"),
        ("staff.csv", "people", "column", "Hired for", "10, 5", "?"),
        ("staff.csv", "people", "column", "Phone", "5550101, 5550102", "ignore"),
    ]
    assert table(book, "TAs") == []
    assert waiting_import(book) == Waiting("staff.csv", "people")
    assert str(planned(new("tutorials"), STAFF, "people").first_question) == "Mapping!F6"


def test_an_answer_on_the_sheet_is_taken_and_serves_next_terms_file():
    book = step(answered(step(new("tutorials"), STAFF, "people"), "Hired for", "max hours"), STAFF, "people")
    assert table(book, "TAs", "Name", "Max hours") == [("TA One", 10), ("TA Two", 5)]
    assert ("Hired for", "Max hours", "yours") in table(book, "Mapping", "In the file", "Read as", "Note")
    assert waiting_import(book) is None
    assert planned(book, STAFF, "people", name="file.csv").mapping is None
    book = step(book, "Full name|Hired for|Phone\nTA Three|7|5550103", "people", name="spring.csv")
    assert table(book, "TAs", "Name", "Max hours") == [("TA One", 10), ("TA Two", 5), ("TA Three", 7)]


def test_an_answer_by_position_does_not_pass_to_other_headings():
    book = step(new("tutorials"), "Name|A1|A1\nTA One|4|9", "people", map=["B=Max hours", "C=ignore"])
    assert asked(book, "Name|Age group|Contract\nTA One|2|9", "people", name="file.csv") == {"Contract"}


def test_rows_left_out_by_number_are_not_left_out_of_next_terms_file():
    book = step(new("tutorials"), "Name\nTest 1\nTest 2\nTA One", "people", row="2-3=ignore")
    book = step(book, "Name\nTA Two\nTA Three", "people", name="spring.csv")
    assert table(book, "TAs", "Name") == [("TA One",), ("TA Two",), ("TA Three",)]


def test_a_second_import_corrects_what_the_user_has_not_touched():
    text = "Name|Max hours|Quota\nTA One|40|4\nTA Two|40|5\nLab coats|40|6"
    book = step(new("tutorials"), text, "people", map="Quota=ignore")
    column = list(next(sheet for sheet in book.sheets if sheet.name == "TAs").rows[0]).index("Max hours")
    book = applied(book, [SheetEdit("TAs", {(2, column): 12})])
    book = step(answered(answered(book, "Max hours", "ignore"), "Quota", "Max hours"), text, "people", row="4=ignore")
    assert table(book, "TAs") == [{"Name": "TA One", "Max hours": 4}, {"Name": "TA Two", "Max hours": 12}]


def test_a_corrected_word_corrects_the_grid_and_keeps_what_came_between():
    grid = "Name|L1|L2\nTA One|Yes|Maybe\nTA Two|No|Yes"
    book = step(step(new("tutorials"), LABS, "work"), grid, "preferences")
    book = step(answered(step(book, "Name|Max hours\nTA One|3", "people"), "Maybe", "cannot"), grid, "preferences")
    assert table(book, "Suitability", "L1", "L2") == [("best", "cannot"), ("cannot", "best")]
    assert table(book, "TAs", "Name", "Max hours") == [("TA One", 3), ("TA Two", None)]


def test_one_file_serves_several_roles_and_is_asked_about_once():
    text = "Who|Max hours|BIO 101|BIO 102|Busy\nTA One|4|best|can|Fri"
    book = step(step(new("tutorials"), LABS, "work", name="labs.csv"), text, "preferences", map="Who=Name")
    assert ("C-D", "Score") in table(book, "Mapping", "In the file", "Read as")
    assert "awaits an import as people" in [note for (note,) in table(book, "Mapping", "Note")]
    book = step(book, text, "people")
    assert table(book, "TAs") == [{"Name": "TA One", "Max hours": 4, "Unavailable": "Fri 00:00-24:00"}]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ({"map": "Salary=Max hours"}, 'no column "Salary"'),
        ({"map": "Hired for=Max huors"}, '--map "Hired for=Max hours"'),
        ({"sheet": "Other"}, "does not fit this file"),
        ({"default": "Max hours=lots"}, "is not a number"),
        ({"default": "Shoe size=9"}, "nothing that can have a default"),
    ],
)
def test_an_answer_that_cannot_be_used_is_explained(flags, message):
    assert message in refusal(new("tutorials"), STAFF, "people", **flags)


def test_a_cell_in_error_can_be_answered_without_editing_the_file():
    text = "ID|Hours|When\nA1|1|Mon 9-10\nA2|1|ST 08:00-09:30"
    book = answered(step(new("tutorials"), text, "work"), "ST 08:00-09:30", "Sun Tue 08:00-09:30")
    assert table(step(book, text, "work"), "Tutorials", "When")[1] == ("Sun Tue 08:00-09:30",)


def test_last_terms_courses_are_added_to_courses_taught():
    last = own("tutorials", Workloads="Name|Hours\nTA 1|2", Assignments="ID|Course|Person\nA|CS 50|TA 1\nB|CS 51|TA 1")
    book, _ = imported(own("tutorials", TAs="Name|Courses taught\nTA 1|CS 51, CS 7"), last, "people")
    assert table(book, "TAs", "Courses taught") == [("CS 51, CS 7, CS 50",)]


def test_the_loop_on_disk(tmp_path):
    path, staff = tmp_path / "term.xlsx", tmp_path / "staff.csv"
    staff.write_text(STAFF.replace("|", ","))
    CliRunner().invoke(app, ["new", "tutorials", str(path)])
    run = CliRunner().invoke(app, ["import", str(path), str(staff), "--as", "people", "--json"])
    said = json.loads(run.stdout)
    assert (run.exit_code, said["status"]) == (2, "questions")
    assert [(error["severity"], error["cell"]) for error in said["errors"]] == [("question", "B1")]
    assert tassign.import_file(path, staff, "people").errors == said["errors"]

    workbook = openpyxl.load_workbook(path)
    assert any("F6" in rule.sqref for rule in workbook["Mapping"].data_validations.dataValidation)
    workbook["Mapping"]["F6"] = "Min hours"
    workbook.save(path)
    assert CliRunner().invoke(app, ["import", str(path), str(staff), "--as", "people"]).exit_code == 0
    assert tassign.import_file(path, staff, "people", map={"Hired for": "Max hours"}).status == "imported"
    assert table(read_book(path), "TAs") == [{"Name": "TA One", "Max hours": 10}, {"Name": "TA Two", "Max hours": 5}]

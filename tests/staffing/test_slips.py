"""Ordinary slips that would otherwise change the plan without a word."""

import pytest

from tassign_core import runs
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book

SHEETS = {
    "Settings": [["Setting", "Value"], ["Template", "instructors"]],
    "Instructors": [["Name", "Max hours"], ["Dr. Alpha", 4], ["Dr. Beta", 4]],
    "Sections": [
        ["ID", "Course", "Hours", "When", "Room"],
        ["S1", "ART 101", 2, "Mon 9-11", "B 12"],
        ["S2", "ART 101", "0:20", "Tue 9-11"],
    ],
    "Suitability": [["Name", "S1", "S2"], ["Dr. Alpha", 9, 1], ["Dr. Beta", 2, 8]],
    "Assignments": [["ID", "When", "Person"], ["S1", "Monday 9am-11am", "Dr. Alpha"], ["S2", None, "Dr. Beta"]],
}


def said(**changed):
    found = runs.check(Book.of({**SHEETS, **changed})).findings
    return [(f.severity, str(f.cell), f"{f.problem} {f.fix}") for f in found]


def test_the_workbook_itself_is_sound():
    assert said() == []


def test_a_time_changed_on_the_plan_moves_nothing():
    [(severity, cell, text)] = said(
        Assignments=[SHEETS["Assignments"][0], ["S1", "Fri 9-11", "Dr. Alpha"], ["S2", None, "Dr. Beta"]]
    )
    assert (severity, cell) == ("warning", "Assignments!B2")
    assert "Sections!D2" in text


def test_best_among_higher_numbers():
    [(severity, cell, _)] = said(Suitability=[["Name", "S1", "S2"], ["Dr. Alpha", "best", 1], ["Dr. Beta", 2, 8]])
    assert (severity, cell) == ("warning", "Suitability!B2")


@pytest.mark.parametrize("name", ["Beta", "Dr. Second Beta"])
def test_a_name_with_a_word_more_or_less_does_not_lose_its_answers(name):
    [(severity, cell, text)] = said(Suitability=[["Name", "S1", "S2"], ["Dr. Alpha", 9, 1], [name, 2, 8]])
    assert (severity, cell) == ("error", "Suitability!A3")
    assert '"Dr. Beta"' in text


@pytest.mark.parametrize(
    ("comment", "warnings"), [("Please NOT ART 101 again", 1), ("Not Fridays. ART 101 is fine", 0)]
)
def test_a_comment_that_refuses_a_course(comment, warnings):
    assert len(said(Preferences=[["Faculty", "Course code", "Comments"], ["Dr. Beta", "ART 101", comment]])) == warnings


def test_an_advised_limit_is_enough():
    [(_, _, text)] = said(Instructors=[["Name", "Max hours"], ["Dr. Alpha", 4], ["Dr. Beta", 0.3]])
    assert text.endswith("to allow 0.3334.")


def test_why_lists_the_sections_of_a_course():
    with pytest.raises(TassignError, match="Ask about S1 or S2"):
        runs.why(Book.of(SHEETS), "Dr. Beta", "art101")


def test_the_room_reaches_the_handout():
    assert [duty.place for agenda in runs.agendas(Book.of(SHEETS))[1] for duty in agenda.duties] == ["B 12", ""]

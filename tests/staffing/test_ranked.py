"""Ranked lists: their scores, and course codes as people type them."""

import pytest

from tassign_core.sheets.course_codes import CourseCodes
from tests.staffing.workbooks import SHEET_NAMES, Workbook, settings

WORK = """
    ID|Course  |Credits|Campus     |Higher level
    A |MATH 111|3      |Main Campus
    B |MATH 112|3      |Main Campus
    C |MATH 204|3      |Main Campus
    D |STAT 204|3      |Main Campus
    E |STAT 318|3      |Main Campus|yes
    N |MATH 111|3      |North
"""
NAMES = ["MATH 111", "MATH 206", "MATH 206L", "STAT 206", "MATH-204/461", "Linear algebra"]


def listing(*rows, template="instructors", **tables):
    table = "\n".join(("Faculty|Course code|Campus|Comments|Lecturers", *rows))
    return Workbook(template, **({"work": WORK, "grid": None, "Preferences": table} | tables))


def wanted(book, name="Ann"):
    return {piece: score for piece, score in book.scores[name].items() if score}


@pytest.mark.parametrize("template", list(SHEET_NAMES))
def test_rows_score_100_90_80_and_80_from_then_on(template):
    book = listing("Ann|MATH 112", "Bob|MATH 204", "Ann|MATH 204", "Ann|STAT 204", "Ann|STAT 318", template=template)
    assert book.scores["Ann"] == {"A": 0, "B": 100, "C": 90, "D": 80, "E": 80, "N": 0}
    assert wanted(book, "Bob") == {"C": 100}


def test_another_campus_loses_20_and_the_best_row_counts():
    assert wanted(listing("Ann|MATH 111|main")) == {"A": 100, "N": 80}
    assert wanted(listing("Ann|MATH 111|Main", "Ann|MATH 111|North")) == {"A": 100, "N": 90}
    assert wanted(listing("Ann|MATH 111|any")) == {"A": 100, "N": 100}


def test_a_campus_where_nothing_is_taught_warns():
    book = listing("Ann|MATH 111|South")
    assert wanted(book) == {"A": 80, "N": 80}
    assert "Main Campus or North" in book.warnings["Preferences!C2"]


def test_a_course_in_the_comments_scores_80_on_the_rows_campus():
    book = listing("Ann|MATH 112|Main|2 sections of Math112, or else 111")
    assert wanted(book) == {"A": 80, "B": 100, "N": 60}


def test_a_publication_adds_10_once_even_to_a_course_not_asked_for():
    published = "Faculty|Course code\nAnn|Mat112\nAnn|MATH 112\nAnn|318"
    assert wanted(listing("Ann|MATH 112", Publications=published)) == {"B": 110, "E": 10}


def test_all_six_numbers_are_settings():
    book = listing(
        *("Ann|MATH 111|Main", "Ann|MATH 112", "Ann|MATH 204||STAT 204"),
        Publications="Faculty|Course code\nAnn|STAT 318",
        Settings=settings(
            First_choice_score=60,
            Second_choice_score=50,
            Third_choice_score=40,
            Comment_score=30,
            Campus_loss=2,
            Publication_bonus=1,
        ),
    )
    assert wanted(book) == {"A": 60, "B": 50, "C": 40, "D": 30, "E": 1, "N": 58}


def test_a_course_that_is_not_offered_uses_up_its_rank_and_warns():
    book = listing("Ann|STAT 999", "Ann|MATH 112")
    assert wanted(book) == {"B": 90}
    assert list(book.warnings) == ["Preferences!B2"]


def test_a_second_course_in_one_cell_is_not_lost_in_silence():
    book = listing("Ann|MATH 112 or STAT 318", "Bob|MATH 204 - Algebra for 2027")
    assert wanted(book) == {"B": 100}
    assert list(book.warnings) == ["Preferences!B2"]


def test_an_ambiguous_code_is_an_error_that_names_the_candidates():
    errors = listing("Ann|204", "Bob|MATH 111||maybe 204").errors
    assert list(errors) == ["Preferences!B2", "Preferences!D3"]
    assert all("MATH 204 or STAT 204" in message for message in errors.values())


def test_yes_on_any_row_marks_a_lecturer():
    book = listing("Ann|STAT 318", "Ann|MATH 111|||YES", "Bob|STAT 318")
    assert "E" not in book.scores["Ann"] and "E" in book.scores["Bob"]


def test_a_stranger_warns_but_a_misspelling_of_someone_with_no_row_is_an_error():
    people = "Name\nAnnabel\nBob"
    assert list(listing("Annabel|111", "Zoe|111", people=people).warnings) == ["Preferences!A3"]
    assert list(listing("Anabel|111", "Bob|111", people=people).errors) == ["Preferences!A2"]


def test_a_grid_beside_the_list_adds_to_it_and_can_bar():
    assert wanted(listing("Ann|MATH 111", grid="Name|A|N|B\nAnn|cannot|5|-1")) == {"N": 105, "B": -1}


@pytest.mark.parametrize("grid", [None, "Name|A\nAnn|1"])
def test_a_list_with_a_misspelt_heading_is_told_so(grid):
    book = listing(Preferences="Faculty|Corse code\nAnn|MATH 111\nAnn|MATH 112", grid=grid)
    assert list(book.errors) == ["Preferences!B1"]
    assert 'Did you mean "Course code"?' in book.errors["Preferences!B1"]


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *((code, ["MATH 206"]) for code in ("Mat206", "math-206", "MATH 206", "Maths 206", "MATH 206 - Equations")),
        ("math206l", ["MATH 206L"]),
        ("206", ["MATH 206", "STAT 206"]),
        ("111", ["MATH 111"]),
        ("MATH 461", ["MATH-204/461"]),
        ("linear  ALGEBRA", ["Linear algebra"]),
        *((code, []) for code in ("PHYS 111", "MATH 11", "MATH 1110")),
    ],
)
def test_the_courses_that_a_code_fits(typed, meant):
    assert [NAMES[course] for course in CourseCodes(NAMES).fitting(typed)] == meant


@pytest.mark.parametrize(
    ("comment", "meant"),
    [
        ("Only 1 prep, in 2027", []),
        ("eg. MATH 111, 206, 999 or 461", [["MATH 111"], ["MATH 206"], ["MATH-204/461"]]),
        ("stat206.", [["STAT 206"]]),
        ("PHYS 111", [[]]),
    ],
)
def test_the_courses_that_a_comment_mentions(comment, meant):
    assert [[NAMES[course] for course in found.courses] for found in CourseCodes(NAMES).mentioned(comment)] == meant

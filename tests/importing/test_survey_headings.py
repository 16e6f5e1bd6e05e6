import pytest

from tassign_core.cell_values import ErrorValue
from tassign_core.sheets.cells import Book
from tests.importing.books import asked, imported, new, own, table

CROSS_LISTED = "ID|Course|Hours\nA|STAT 110/707|2\nB|STAT 220/820|2"
BOTH_NUMBERS = "Name|STAT 110|STAT 707|STAT 220|STAT 820\nTA 1|best|can||can\nTA 2|cannot|can|best|best"
HOUR_CODES = "Name|M09|M10|M11|T09|T10|T11|H09|H10|H11\nTA 1|1|1|0|0|0|0|0|0|1\nTA 2|0|0|0|1|0|0|0|0|0"


def test_courses_rated_under_both_numbers_are_one_question():
    assert asked(own("tutorials", Tutorials=CROSS_LISTED), BOTH_NUMBERS, "preferences") == {"repeated work"}


@pytest.mark.parametrize(
    ("way", "grid"), [("higher", [("best", "can"), ("can", "best")]), ("lower", [("can", "can"), ("cannot", "best")])]
)
def test_the_chosen_one_of_two_ratings_counts(way, grid):
    book = own("tutorials", Tutorials=CROSS_LISTED)
    book, _ = imported(book, BOTH_NUMBERS, "preferences", means=f"repeated work={way}")
    assert table(book, "Suitability", "STAT 110/707", "STAT 220/820") == grid


@pytest.mark.parametrize("survey", ["Name|STAT 110\nTA 2|best", "Name|First choice\nTA 2|STAT 110"])
def test_the_report_names_those_who_gave_no_answer(survey):
    _, said = imported(own("tutorials", Tutorials=CROSS_LISTED, TAs="Name\nAsh\nTA 2\nBirch"), survey, "preferences")
    assert "People with no answer in this file (2): Ash and Birch." in said
    assert "no answer" not in imported(own("tutorials", Tutorials=CROSS_LISTED), survey, "preferences")[1]


def test_runs_of_day_and_hour_codes_are_times():
    book, _ = imported(new("tutorials"), HOUR_CODES, "unavailable")
    assert table(book, "TAs", "Unavailable") == [("Mon 09:00-11:00; Thu 11:00-12:00",), ("Tue 09:00-10:00",)]


def test_such_codes_are_work_where_work_has_those_names():
    book = own("tutorials", Tutorials="ID|Course|Hours|When\nM09|STAT 110|2|Fri 14-16")
    book, _ = imported(book, HOUR_CODES.replace("|1", "|can").replace("|0", "|cannot"), "preferences")
    assert table(book, "Suitability", "M09") == [("can",), ("cannot",)]


def test_a_grid_is_not_passed_over_for_one_heading_that_looks_like_days():
    survey = "Name|Za|Zb|Zc|Zd|Ze|Zf|Zg|Zh|TT\nTA 1|1|0|1|1|0|0|1|1|1\nTA 2|0|1|1|0|0|1|1|0|0"
    assert asked(new("tutorials"), survey, "available") == {"B-I"}


@pytest.mark.parametrize(("meaning", "value"), [("ignore", None), ("can", "can")])
def test_an_error_in_a_grid_is_asked_about_and_is_no_blank(meaning, value):
    book = own("tutorials", Tutorials=CROSS_LISTED)
    survey = Book.of({"file": [["Name", "STAT 110", "STAT 220"], ["TA 1", "best", ErrorValue("#N/A")]]})
    assert asked(book, survey, "preferences", means="blank=cannot") == {"#N/A"}
    book, _ = imported(book, survey, "preferences", means=["blank=cannot", f"#N/A={meaning}"])
    assert table(book, "Suitability", "STAT 110/707", "STAT 220/820") == [("best", value)]


def test_slots_of_single_figures_may_be_a_head_count():
    listing = "Course|Slots|Hours\nSTAT 110|1|2\nSTAT 220|3|2"
    assert asked(new("tutorials"), listing, "work") == {"Slots"}
    book, _ = imported(new("tutorials"), listing, "work", map="Slots=People needed")
    assert table(book, "Tutorials", "People needed") == [(1,), (3,)]


def test_work_takes_the_worst_of_all_its_coded_hours():
    book = own("tutorials", Tutorials="ID|Course|Hours|When\nA|STAT 110|2|Mon 9-11\nB|STAT 110|2|Mon 10-12")
    book, _ = imported(book, HOUR_CODES.replace("|1", "|can").replace("|0", "|cannot"), "preferences")
    assert table(book, "Suitability", "A", "B") == [("can", "cannot"), ("cannot", "cannot")]

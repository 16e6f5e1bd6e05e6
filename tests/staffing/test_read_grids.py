"""What a grid offers and bars, and the reason that it gives."""

import random

import pytest

from tests.staffing.workbooks import SHEET_NAMES, Workbook, rows_of

TIMED = """
    ID|Course  |Hours|When               |Higher level
    T1|MATH 101|1    |Mon 09:00-10:00
    T2|MATH 101|1    |Tue 09:00-11:00
    T3|MATH 101|1    |Mon Wed 14:00-15:00|yes
"""


@pytest.mark.parametrize("words", ["best|can|cannot", "2|1|0", "Preferred|Available|Conflict", "Yes|Maybe|"])
def test_best_scores_one_can_scores_nothing_and_the_rest_is_barred(words):
    assert Workbook(people="Name\nAnn", grid=f"Name|T1|T2|T3\nAnn|{words}").scores == {"Ann": {"T1": 1, "T2": 0}}


@pytest.mark.parametrize("template", ["instructors", "load"])
def test_a_number_is_the_score_and_a_blank_is_zero(template):
    scores = Workbook(template, Preferences="Name|T1|T2|T3\nAnn|-2.5||cannot").scores
    assert scores == {"Ann": {"T1": -2.5, "T2": 0}, "Bob": {"T1": 0, "T2": 0, "T3": 0}}


def test_a_word_is_never_guessed_to_be_a_score():
    assert list(Workbook("load", grid="Name|T1|T2\nAnn|keen|Preferred").errors) == ["Preferences!B2", "Preferences!C2"]


def ann_with(grid):
    return Workbook("load", work=TIMED, grid=grid).scores["Ann"]


def test_an_id_beats_a_time_and_a_time_beats_a_course():
    grid = "Name|T1|Mon 9-10|Tue 9-11|MATH 101\nAnn|{}"
    assert ann_with(grid.format("3|2|2|1")) == {"T1": 3, "T2": 2, "T3": 1}
    assert ann_with(grid.format("3|cannot|cannot|cannot")) == {"T1": 3}
    assert ann_with(grid.format("|||1")) == {"T1": 1, "T2": 1, "T3": 1}


def test_work_under_several_time_columns_takes_the_worst_answer():
    assert ann_with("Name|Tue 9-10|Tue 10-11|Mon 14:00-15:00|Wed 14:00-15:00\nAnn|5|4|9|cannot") == {"T1": 0, "T2": 4}


def test_the_tightest_time_column_speaks():
    assert ann_with("Name|Monday|Mon 8-12\nAnn|1|2")["T1"] == 2


def test_a_grid_may_be_the_other_way_round():
    assert Workbook(grid="ID|Ann|Bob\nT1|best|\nSTAT 200||can").scores == {"Ann": {"T1": 1}, "Bob": {"T3": 0}}


def test_the_id_of_removed_work_is_not_taken_for_its_course_or_a_time():
    book = Workbook("load", work=TIMED, grid="Name|T1|MATH 101-04|T9-10|Fri 9-10\nAnn|1|7|7|7")
    assert book.scores["Ann"] == {"T1": 1, "T2": 0, "T3": 0}
    assert set(book.warnings) == {"Preferences!C1", "Preferences!D1", "Preferences!E1"}


def test_two_headings_for_one_course_are_an_error():
    assert list(Workbook("load", grid="Name|MATH 101|Mat101\nAnn|1|2").errors) == ["Preferences!C1"]


def test_a_stranger_warns_but_a_misspelling_of_someone_with_no_row_is_an_error():
    people = "Name\nAnnabel\nBob"
    assert list(Workbook(people=people, grid="Name|T1\nAnnabel|can\nBob|can\nZoe|can").warnings) == ["Suitability!A4"]
    misspelt = Workbook(people=people, grid="Name|T1\nAnabel|can\nBob|can")
    assert list(misspelt.errors) == ["Suitability!A2"] and not misspelt.warnings


def test_a_grid_whose_only_name_is_misspelt_is_not_also_called_empty():
    assert list(Workbook(people="Name\nAnnabel", grid="Name|T1\nAnabel|can").errors) == ["Suitability!A2"]


def test_somebody_who_has_no_row_is_pointed_out():
    assert Workbook(grid="Name|T1\nAnn|can").warnings["TAs!A3"].startswith("Bob has no row on Suitability")


def test_a_second_grid_is_not_passed_over_in_silence():
    assert "Preferences!A1" in Workbook(Preferences="Name|T1\nAnn|best").warnings


def test_only_the_grids_own_bars_are_marked_unsuited():
    book = Workbook(
        people="Name|Lecturer|Unavailable\nAnn|yes|Wed\nBob",
        work=TIMED,
        grid="Name|T1|T3\nAnn||cannot",
        Pins="Person|ID|Rule\nAnn|T3|never",
    )

    def bars(person, work):
        return [(str(bar.cell), bar.unsuited) for bar in book.department.suitability.bars(person, work)]

    assert bars(0, 2) == [("Suitability!C2", True), ("Pins!C2", False), ("Tutorials!E4", False), ("TAs!C2", False)]
    assert bars(0, 0) == [("Suitability!B2", True)]  # blank
    assert bars(0, 1) == bars(1, 0) == [("Suitability!A1", True)]  # no column; no row


@pytest.mark.parametrize("template", list(SHEET_NAMES))
@pytest.mark.parametrize("seed", range(15))
def test_offers_made_in_bulk_agree_with_each_pair_asked_alone(template, seed):
    rng = random.Random(seed)
    answers = ["best", "can", "cannot", ""] if template == "tutorials" else ["3", "-1", "cannot", ""]
    heads = ["T1", "T3", "Mon", "Tue 9-10", "Tue 10-11", "Wed 14:00-15:00", "MATH 101"]

    def grid(values):
        rows = (f"{name}|{'|'.join(rng.choices(values, k=len(heads)))}" for name in ("Ann", "Bob"))
        return rows_of("\n".join((f"Name|{'|'.join(heads)}", *rows)))

    tables = {
        "people": f"Name|Lecturer|Unavailable\nAnn|{rng.choice(['yes', 'no'])}\nBob||{rng.choice(['Mon 9-12', ''])}",
        "work": TIMED,
        "grid": grid(answers),
        "Hours": grid(["5", "6", "", ""]),
        "Publications": "Faculty|Course code\nBob|MATH 101",
    }
    d = Workbook(template, **tables).department
    for person in range(2):
        alone = {w: d.suitability.offer_if_allowed(person, w) for w in range(3) if not d.suitability.bars(person, w)}
        assert list(d.offers[person].items()) == list(alone.items())

import datetime as dt

import pytest

from tassign_core.cell_values import ErrorValue, UnsavedFormula
from tassign_core.findings import Cell, Findings
from tassign_core.sheets import kinds
from tassign_core.sheets.names import Speller, fold
from tassign_core.sheets.suitability import SUITABILITY
from tassign_core.sheets.values import MOST_REPEATS, ValueReader
from tests.sheets.reading import assert_says, said


def column(kind, *values):
    findings = Findings()
    reader = ValueReader(kind, values, findings)
    return [reader.read(value, Cell("Sheet", row)) for row, value in enumerate(values)], said(findings)


@pytest.mark.parametrize(
    ("kind", "means", "spellings"),
    [
        (kinds.HOURS, 1.5, [1.5, " 1.5 ", "1,5", "1:30", "1h30", "90 min", "1.5 hrs", "1½", "1 1/2", "１.５"]),
        (kinds.HOURS, 1.5, [dt.time(1, 30), dt.timedelta(minutes=90)]),
        (kinds.HOURS, 37.5, ["37:30", dt.timedelta(hours=37.5), dt.datetime(1900, 1, 1, 13, 30)]),
        (kinds.NUMBER, -1234.5, ["-1,234.5", "−1.234,5", "-1 234,5", "-1'234.5", "-1.2345E+03"]),
        (kinds.COUNT, 3, [3, 3.0, "3", "3.0", "3,0", "03", "'3"]),
        (kinds.YES_NO, True, [True, "YES", "y", "x", 1, "TRUE", "✓"]),
        (kinds.YES_NO, False, [False, " No", "N", 0, "false"]),
        (kinds.TEXT, "101", [101, 101.0, "101.0", "\u200b101 "]),
        (kinds.TEXT, "007", ["007"]),
        (kinds.WEEKS, {1, 2, 3, 8}, ["1-3, 8", "Weeks 1–3 & 8", "wk 1 to 3; 8"]),
        (kinds.DATE, dt.date(2027, 1, 14), [dt.datetime(2027, 1, 14), 46401, "14/1/27", "Jan 14, 2027", "20270114"]),
        (SUITABILITY, "best", ["BEST", "Preferred", "Available", "P", "Yes", 2, "Open", "OK"]),
        (SUITABILITY, "can", ["Available but not  preferred", "if needed", "W", "Maybe", 1.0, "(OK)"]),
        (SUITABILITY, "cannot", ["Conflict", "Not available", "U", "no", 0, "can’t"]),
    ],
)
def test_every_usual_spelling_has_one_meaning(kind, means, spellings):
    for spelling in spellings:
        assert column(kind, spelling) == ([means], []), spelling


@pytest.mark.parametrize(
    ("kind", "value", "cause"),
    [
        (kinds.HOURS, "six", '"six" is not a number'),
        (kinds.HOURS, "n/a", "leave the cell blank"),
        (kinds.HOURS, "1,500", "may mean 1500 or 1.5"),
        (kinds.HOURS, -2, "negative"),
        (kinds.HOURS, dt.datetime(2027, 5, 1), "holds a date"),
        (kinds.NUMBER, float("inf"), "too large"),
        (kinds.COUNT, 2.5, "not a whole number"),
        (kinds.YES_NO, "maybe", "neither yes nor no"),
        (kinds.WEEKS, dt.datetime(2027, 1, 6), "apostrophe"),
        (kinds.WEEKS, "6-1", "backwards"),
        (kinds.DATE, "03/04/2027", "3 April or 4 March"),
        (kinds.choice("must", "never"), "nevr", 'Did you mean "never"?'),
        (SUITABILITY, "x", "Yes / Maybe / No"),
        (kinds.TEXT, ErrorValue("#REF!"), "shows the error #REF!"),
        (kinds.TEXT, '"', "ditto mark"),
        (kinds.TEXT, "#N/A", "shows the error #N/A"),
        (kinds.HOURS, UnsavedFormula(), "no saved value"),
    ],
)
def test_a_bad_value_is_reported_at_every_cell_that_holds_it(kind, value, cause):
    values, messages = column(kind, value, value)
    assert values == [None, None]
    assert_says(messages, f"error A1: {cause}", f"error A2: {cause}")


def test_neighbours_settle_what_one_cell_cannot():
    assert column(kinds.HOURS, "1,500", "2,5") == ([1.5, 2.5], [])
    assert column(kinds.DATE, "03/04/2027", "04/30/2027") == ([dt.date(2027, 3, 4), dt.date(2027, 4, 30)], [])
    assert column(SUITABILITY, "Available", "Preferred") == (["can", "best"], [])


def test_ok_beside_best_warns():
    assert_says(column(SUITABILITY, "best", "ok")[1], "warning A2: OK is read as best")


def test_one_fault_in_very_many_cells_is_cut_short_and_hides_no_other():
    _, messages = column(SUITABILITY, *["x"] * 1000, "z")
    assert len(messages) == MOST_REPEATS + 1
    assert_says(messages[-2:], f"error A{MOST_REPEATS}: are not listed", 'error A1001: "z"')


def test_names_are_the_same_in_any_case_spacing_or_unicode_form():
    assert fold("TA Één") == fold(" ta\u00a0 E\u0301e\u0301n")
    assert fold("TA Één") != fold("TA Een")


def test_a_misspelling_is_recognised_but_another_number_is_another_person():
    speller = Speller(["TA Één", "TA 26", "Tutor Seven"])
    assert [speller.nearest(text) for text in ("TA Een", "Seven, Tutor", "Tutro Seven", "TA 25")] == [
        *("TA Één", "Tutor Seven", "Tutor Seven"),
        None,
    ]

"""Advice against brute force, and what it says."""

import pytest

from tassign_core import runs
from tassign_core.findings import Cell, TassignError
from tassign_core.sheets.cells import Book
from tassign_core.sheets.results import shown
from tests.staffing import tiny

# Every value that makes a difference to a tiny department, by the heading of a limit.
HALVES, COUNTS = [n / 2 for n in range(25)], range(6)
MINUTES = [0, 10, 30, 60, 70, 90, 150]
VALUES = {
    **dict.fromkeys(["Min hours", "Max hours"], HALVES),
    **dict.fromkeys(["Max units", "Min units", "Max days", "Max courses", "Max people", "Max per person"], COUNTS),
    **{"Experienced needed": COUNTS, "Min break": MINUTES, "Rule": ["off"]},
}
RULES = [*VALUES, "Pins", "Keep apart", "When", "People needed", "People wanted", "Repeat bonus", "cannot"]


def best_of(book):
    """(places open, shortfall, -score) of the best plan, and that plan."""
    d = tiny.read(book)
    plans = tiny.least_short(d, tiny.legal_plans(d))
    totals = tiny.totals(d, max(plans, key=plans.get))
    return (totals.shortfall, -round(totals.objective, 6)), totals


def edited(book, cell, value):
    rows = [list(row) for row in book[cell.sheet]]
    rows[cell.row][cell.column] = value
    return book | {cell.sheet: rows}


def single_changes(book):
    """For each cell that can be changed: its looser values, the nearest first."""
    yield from ((Cell("Keep apart", row, 0), [None]) for row in range(1, len(book["Keep apart"])))
    for sheet in "Teachers", "Units", "Courses", "Pins":
        for row, cells in enumerate(book[sheet][1:], 1):
            for column, (heading, typed) in enumerate(zip(book[sheet][0], cells, strict=True)):
                if typed is not None and heading in VALUES:
                    values = VALUES[heading]
                    if heading != "Rule":
                        rising = heading.startswith("Max")
                        values = [v for v in values if v > typed] if rising else [v for v in values if v < typed][::-1]
                    yield Cell(sheet, row, column), values


def with_plan(book, totals):
    d = totals.department
    return Book.of(
        book | {"Assignments": [["ID", "Person"], *([d.work[w].id, d.people[p].name] for p, w in totals.offers)]}
    )


def test_each_change_is_the_least_that_helps_and_gains_what_brute_force_does():
    books = (tiny.sheets(seed, RULES, chance=0.3, work=4) for seed in range(1000))
    headings = set()
    for book in tiny.first(14, (book for book in books if tiny.legal_plans(tiny.read(book)))):
        now, totals = best_of(book)
        expected, reached = {}, {}
        for cell, values in single_changes(book):
            if values and best_of(edited(book, cell, values[-1]))[0] < now:
                tried = ((value, *best_of(edited(book, cell, value))) for value in values)
                value, then, _ = next(entry for entry in tried if entry[1] < now)
                expected[str(cell)] = value, round(now[1] - then[1], 6)
                reached[str(cell)] = then
                headings.add(book[cell.sheet][0][cell.column])
        rows = runs.advise(with_plan(book, totals), time_limit=600).record()["advice"]
        assert {f"{row['sheet']}!{row['cell']}": (row["to"], row["score_gained"]) for row in rows} == expected
        ranks = [reached[f"{row['sheet']}!{row['cell']}"] for row in rows]
        assert ranks == sorted(ranks)
    assert len(headings) >= 6


SHORT = {
    "TAs": [["Name", "Max hours", "Tags"], ["TA 1", 2, "senior"], ["TA 2", 2]],
    "Tutorials": [
        ["ID", "Course", "Hours", "When"],
        *(["T1", "ART", 2, "Mon 09:00-11:00"], ["T2", "ART", 2, "Tue 09:00-11:00"]),
        *(["T3", "BIO", 1, "Wed 09:00-10:00"], ["T4", "BIO", 1, "Thu 09:00-10:00"]),
    ],
    "Suitability": [["Name", "T1", "T2", "BIO"], ["TA 1", "best", "can", "cannot"], ["TA 2", "can", "best", "cannot"]],
    "Teams": [["Work", "Who", "Min"], ["BIO", "senior", 1]],
    "Settings": [["Setting", "Value"], ["Short of staff", "leave places open"]],
    "Assignments": [["ID", "Person"], ["T1", "TA 1"], ["T2", "TA 2"]],
}


def sheet_of(sheets):
    [sheet] = runs.advise(Book.of(sheets)).sheets
    return [[value for value in map(shown, row) if value is not None] for row in sheet.rows]


def test_it_says_whom_to_hire_and_that_the_plan_is_the_best():
    hire, _, proof = sheet_of(SHORT)
    assert hire == [
        'Hire someone from "senior" for BIO, free on Wed 09:00-10:00; Thu 09:00-10:00. '
        "They could take T3 and T4 (2 hours).",
        2,
    ]
    assert proof == ["The plan in the sheets is proved to be the best that the rules allow."]


def test_a_place_filled_comes_before_score_and_a_setting_is_a_cell_like_any_other():
    sheets = SHORT | {
        "TAs": [["Name", "Max hours"], ["TA 1", 2], ["TA 2", 9]],
        "Suitability": [["Name", "ART", "T3", "T4"], ["TA 1", "can", "can"], ["TA 2", "best", None, None]],
        "Tutorials": [*SHORT["Tutorials"][:2], ["T2", "ART", 2, "Mon 12:00-14:00"], *SHORT["Tutorials"][3:]],
        "Teams": [],
        "Settings": [*SHORT["Settings"], ["Max hours a day", 3]],
        "Assignments": [["ID", "Person"], ["T1", "TA 2"], ["T3", "TA 1"]],
    }
    assert sheet_of(sheets)[:2] == [
        [1, "Raise Max hours a day from 3 to 4.", "Settings", "B3", 4, 1, 1],
        [2, "Raise TA 1's Max hours from 2 to 3.", "TAs", "B2", 3, 1, 0],
    ]


def test_a_plan_that_could_be_bettered_with_no_change_is_said_to_be():
    rows = sheet_of(SHORT | {"Teams": [], "Assignments": [["ID", "Person"], ["T1", "TA 2"], ["T2", "TA 1"]]})
    assert "With no change at all, one was found that scores 2 more" in rows[-1][0]
    assert not any(row[0] == 1 for row in rows)


def test_a_plan_that_breaks_a_rule_is_refused():
    with pytest.raises(TassignError, match="The plan breaks 1 rule"):
        sheet_of(SHORT | {"Assignments": [["ID", "Person"], ["T1", "TA 1"], ["T2", "TA 1"]]})


@pytest.mark.parametrize(
    ("meeting", "could_take"), [("Wed 09:00-10:00", ["T4 (1 hour)."]), ("Wed Thu 09:00-10:00", [])]
)
def test_nobody_is_hired_for_a_time_when_everyone_is_unavailable(meeting, could_take):
    rows = sheet_of(SHORT | {"Settings": [*SHORT["Settings"], ["Everyone unavailable", meeting]]})
    assert [row[0].partition("could take ")[2] for row in rows if str(row[:1]).count("Hire")] == could_take


def test_a_plan_with_every_place_open_is_a_plan_to_advise_on():
    sheets = SHORT | {
        "Settings": [*SHORT["Settings"], ["Max hours a day", 1]],
        "Assignments": [["ID", "Person"], ["T1"], ["T2"], ["T3"], ["T4"]],
    }
    assert runs.check(Book.of(sheets)).shortfall == 4
    assert sheet_of(sheets)[0] == [1, "Raise Max hours a day from 1 to 2.", "Settings", "B3", 2, 2, 2]

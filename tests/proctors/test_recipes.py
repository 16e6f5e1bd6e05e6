"""Each recipe of the manual, typed as it is printed there; and what the further rules say of bad input."""

import re
from collections import defaultdict

import pytest

from tassign_core import runs
from tassign_core.sheets.cells import Book
from tests.reruns import book_with, records, said
from tests.support import ROOT

# TA 1 carries over least, so with no further rule they have every exam, and TA 2 joins them for Drawing.
BASE = {
    "Settings": [["Setting", "Value"], ["Template", "proctors"]],
    "Rooms": [["Room", "Capacity"], ["Hall", 60]],
    "Exams": [
        ["Exam", "Students", "When", "Tags", "Priority"],
        ["Algebra", 30, "Mon 09:00-11:00"],
        ["Biology", 30, "Mon 11:00-13:00"],
        ["Chemistry", 30, "Mon 14:00-15:00", "oral"],
        ["Drawing", 60, "Tue 09:00-12:00"],
    ],
    "Proctors": [["Name", "Carried over", "Tags"], ["TA 1", 0], ["TA 2", 3.5], ["TA 3", 20, "senior"]],
}
MONDAY = {"Algebra", "Biology", "Chemistry"}
GRANTED = {  # each is told everyone's exams
    "Nobody is alone in a room": lambda has: has["TA 1"] == has["TA 2"] == {*MONDAY, "Drawing"},
    "TA 3 is there for Algebra": lambda has: has["TA 3"] == {"Algebra"},
    "TA 1 is never there for Biology": lambda has: has["TA 2"] == {"Biology", "Drawing"},
    "A senior in every room": lambda has: len(has["TA 3"]) == 4,
    "Only seniors at oral exams": lambda has: has["TA 3"] == {"Chemistry"},
    "TA 1 and TA 2 never share a room": lambda has: not has["TA 2"] and has["TA 3"] == {"Drawing"},
    "Nobody does more than 4 hours a day": lambda has: len(has["TA 1"] & MONDAY) == 2,
    "Half an hour between duties": lambda has: len(has["TA 1"] & {"Algebra", "Biology"}) == 1,
    "No more than 3 hours in a row": lambda has: len(has["TA 1"] & {"Algebra", "Biology"}) == 1,
    "One exam a day each": lambda has: all(len(own & MONDAY) == 1 for own in has.values()),
    "TA 1 comes in on one day a week": lambda has: has["TA 1"] in (MONDAY, {"Drawing"}),
    "At most 6 hours a week each": lambda has: len(has["TA 1"]) == 3,
    "Everyone does at least one exam": lambda has: all(has[f"TA {n}"] for n in (1, 2, 3)),
    "Long exams count for more than short ones": lambda has: has["TA 2"] == {"Chemistry", "Drawing"},
}


def recipes():
    table = (ROOT / "docs/proctors.md").read_text(encoding="utf-8").split("| you want | on | type |")[1]
    rows = re.findall(r"^\| (.+?) \| `(\w+)` \| (.+) \|$", table.split("\n\n")[0], re.MULTILINE)
    return {wish: (sheet, re.findall(r"(\w[\w ]*) = `(.+?)`", cells)) for wish, sheet, cells in rows}


def with_rule(sheet, cells, sheets=BASE):
    if sheet == "Settings":
        return sheets | {sheet: [*sheets[sheet], *map(list, cells)]}
    return sheets | {sheet: list(map(list, zip(*cells, strict=True)))}


def exams_by_person(sheets):
    report, has = runs.solve(Book.of(sheets)), defaultdict(set)
    assert (report.status, report.findings) == ("optimal", [])
    assert runs.check(book_with(sheets, report)).status == "feasible"
    for row in records(report, "Duties"):
        has[row["Person"]].add(row["Exam"])
    return has


@pytest.mark.parametrize("wish", recipes())
def test_a_recipe_grants_its_wish(wish):
    assert not GRANTED[wish](exams_by_person(BASE))
    assert GRANTED[wish](exams_by_person(with_rule(*recipes()[wish])))


def test_every_wish_is_in_the_manual():
    assert recipes().keys() == GRANTED.keys()


def test_workloads_shows_each_person_against_their_limits():
    sheets = with_rule("Settings", [("Max hours a day", 4), ("Min break", 30)])
    sheets = with_rule("Limits", [("Who", "TA 1"), ("Work", "oral"), ("Count", "pieces"), ("Min", 1)], sheets)
    first, second, _ = records(runs.solve(Book.of(sheets)), "Workloads")
    assert (first["Most hours a day"], first["Max hours a day"], first["Min break"]) == (3, 4, 30)
    assert (first["Exams of oral"], first["Min exams of oral"], second["Min exams of oral"]) == (1, 1, None)
    assert (first["Shortest break"], second["Shortest break"]) in ((60, None), (180, None))


def test_open_places_fall_where_priority_is_low_and_the_plan_can_be_exported():
    exams = [BASE["Exams"][0], ["Algebra", 60, "Mon 09:00-11:00", None, 5], ["Biology", 60, "Mon 10:00-12:00"]]
    sheets = BASE | {"Rooms": [*BASE["Rooms"], ["Gym", 60]], "Exams": exams}
    [(cell, hint)] = said(runs.solve(Book.of(sheets)), "warning")
    assert cell.startswith("Settings") and "Short of staff" in hint
    sheets = with_rule("Settings", [("Short of staff", "leave places open")], sheets)
    report = runs.solve(Book.of(sheets))
    assert (report.status, report.objective, report.shortfall) == ("optimal", 4, 1)
    assert [row["Exam"] for row in records(report, "Duties") if not row["Person"]] == ["Biology"]
    assert runs.check(book_with(sheets, report)).shortfall == 1
    assert [len(agenda.duties) for agenda in runs.agendas(book_with(sheets, report))[1]] == [1, 1, 1]


def test_priority_is_the_users_own_column_until_places_may_stay_open():
    sheets = BASE | {"Exams": [BASE["Exams"][0], ["Algebra", 30, "Mon 09:00-11:00", None, "high"]]}
    assert runs.solve(Book.of(sheets)).status == "optimal"
    report = runs.solve(Book.of(with_rule("Settings", [("Short of staff", "leave places open")], sheets)))
    assert [cell for cell, _ in said(report, "error")] == ["Exams!E2"]


@pytest.mark.parametrize("name", ["Pins", "Limits", "Teams"])
def test_a_users_own_sheet_under_a_rules_name_is_left_alone(name):
    assert runs.solve(Book.of(BASE | {name: [["Notes", "Date"], ["Ask the porter", "soon"]]})).status == "optimal"


@pytest.mark.parametrize(
    ("sheet", "cells", "severity", "cell", "words"),
    [
        ("Pins", {"Person": "TA 1", "Exam": "Algebar", "Rule": "never"}, "error", "Pins!B2", 'mean "Algebra"'),
        ("Pins", {"Person": "Visitor", "Exam": "Algebra", "Rule": "must"}, "error", "Pins!A2", "Visitor"),
        ("Pins", {"Person": "Visitor", "Exam": "Algebra", "Rule": "never"}, "warning", "Pins!A2", "Visitor"),
        ("Pins", {"Person": "TA 1", "Exam": "Algebra", "Rule": "perhaps"}, "error", "Pins!C2", "must"),
        ("Teams", {"Who": "senoir", "Min": 1}, "error", "Teams!A2", 'mean "senior"'),
        ("Teams", {"Who": "senior", "Min": 2, "Max": 1}, "error", "Teams!B2", "more than its Max"),
        ("Limits", {"Work": "written", "Max": 1}, "error", "Limits!A2", "Tags"),
        ("Limits", {"Per": "day", "Min": 1}, "error", "Limits!B2", "cannot have a Min"),
        ("Limits", {"Count": "campuses", "Max": 1}, "error", "Limits!B2", "no campus"),
        ("Limits", {"Count": "new courses", "Max": 1}, "error", "Limits!B2", "earlier terms"),
        ("Settings", {"Min break": "soon"}, "error", "Settings!B3", "soon"),
        ("Settings", {"Share duties by": "weight"}, "error", "Settings!B3", "hours"),
        ("Settings", {"Min proctors": 0}, "error", "Settings!B3", "always has a proctor"),
        ("Settings", {"Travel minutes": 20}, "warning", "Settings!A3", "no effect"),
    ],
)
def test_a_slip_in_a_rule_names_its_cell(sheet, cells, severity, cell, words):
    [(where, text)] = said(runs.solve(Book.of(with_rule(sheet, cells.items()))), severity)
    assert where == cell and words in text


@pytest.mark.parametrize(
    ("without", "words"),
    [({"Proctors": [["Name"]]}, "named proctors"), ({"Exams": [["Exam", "Students"], ["Algebra", 30]]}, "times")],
)
def test_a_rule_with_nothing_to_act_on_says_so(without, words):
    [(cell, text)] = said(runs.solve(Book.of(with_rule("Settings", [("Max hours a day", 4)]) | without)), "warning")
    assert cell == "Settings!B3" and words in text


@pytest.mark.parametrize(
    ("pins", "cells", "words"),
    [
        ([("TA 1", "Drawing", "must")], ["Pins!C2", "Proctors!B2"], "but they are unavailable then"),
        ([("TA 2", "Algebra", "must"), ("TA 2", "Algebra", "never")], ["Pins!C2", "Pins!C3"], "a pin says never"),
        ([("TA 2", "Essay", "must")], ["Pins!C2"], "which needs no proctors"),
        ([("TA 2", "Algebra", "must"), ("TA 2", "French", "must")], ["Pins!C2", "Pins!C3"], "must be on duty"),
    ],
)
def test_a_pin_that_cannot_hold_is_named_with_what_rules_it_out(pins, cells, words):
    sheets = BASE | {
        "Rooms": [*BASE["Rooms"], ["Gym", 60]],
        "Exams": [*BASE["Exams"], ["Essay", 0, "Wed 09:00-10:00"], ["French", 9, "Mon 09:00-10:00"]],
        "Proctors": [["Name", "Unavailable"], ["TA 1", "Tue"], ["TA 2"], ["TA 3"]],
        "Pins": [["Person", "Exam", "Rule"], *map(list, pins)],
    }
    conflicts = said(runs.solve(Book.of(sheets)), "conflict")
    assert [cell for cell, _ in conflicts] == cells and words in conflicts[0][1]


@pytest.mark.parametrize(("least", "seats", "words"), [(1, 30, "one for each room, but 1"), ("all", 60, "2 people")])
def test_too_few_people_for_a_team_are_counted(least, seats, words):
    rooms = [["Room", "Capacity"], ["Hall", seats], ["Gym", seats]]
    report = runs.solve(Book.of(with_rule("Teams", [("Who", "senior"), ("Min", least)]) | {"Rooms": rooms}))
    [(cell, text)] = said(report, "conflict")
    assert cell == "Teams!B2" and text.startswith("Drawing") and words in text and "1 too few" in text


def test_a_person_cell_offers_those_who_may_have_the_duty():
    report = runs.solve(Book.of(with_rule(*recipes()["TA 1 is never there for Biology"])))
    [duties] = (sheet for sheet in report.sheets if sheet.name == "Duties")
    assert [row[3].choices for row in duties.rows[:2]] == [("TA 1", "TA 2", "TA 3"), ("TA 2", "TA 3")]


def test_a_pin_that_is_off_binds_nobody():
    assert not exams_by_person(with_rule("Pins", [("Person", "TA 3"), ("Exam", "Algebra"), ("Rule", "off")]))["TA 3"]

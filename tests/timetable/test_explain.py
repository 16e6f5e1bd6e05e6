"""Departments with no plan."""

import re

import pytest

from tassign_core import runs
from tassign_core.findings import Severity
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.timetable.explain.causes import simple_causes
from tassign_core.timetable.rules import in_words
from tassign_core.timetable.solve.model import TimetableModel
from tassign_core.timetable.solve.search import parallel
from tests.timetable.departments import CLASSES, PEOPLE, SCHEDULE, book, department_of, pair, table, tiny

DEMAND = ["Class", "Group", "Sections", "Max per slot"]
HELP = ["When", "Lab min", "Lab max"]
TWO_OF_ALGEBRA = [DEMAND, ["Algebra", "Early", 2, 1]]


def said(report, severity):
    return [found for found in report.findings if found.severity is severity]


@pytest.mark.parametrize(
    ("changes", "cell", "words"),
    [
        ({"Assistants": [PEOPLE, ["TA 1"]]}, "Settings!B3", "8 weekly hours, but 1 assistant may take only 4"),
        ({"Assistants": [PEOPLE, ["TA 1", 9, 9], ["TA 2"]]}, "Assistants!B2", "must have at least 9"),
        ({"Assistants": [PEOPLE, ["TA 1", None, 7], ["TA 2", None, 3]]}, "Assistants!C2", "only to multiples of 4"),
        ({"Demand": TWO_OF_ALGEBRA}, "Demand!C2", "its 1 slot can hold only 1, at 1 to a slot"),
        ({"Assistants": [PEOPLE, *([n, None, None, "Mon"] for n in "XY")]}, "Demand!C2", "can hold only 0"),
        ({"Settings": {"Min subjects": 3}}, "Settings!B6", "Demand has 2 subjects, but each assistant must have 3"),
        ({"Settings": {"Min office hours": 2}}, "Settings!B6", "4 help hours a week, but the sections owe at most 2"),
        ({"Settings": {"Min lab hours": 1}}, "Settings!B6", "room for 0 hours"),
        ({"Settings": {"Min tutorial classes a year": 2}}, "Settings!B6", "TA 1 and TA 2 cannot reach 2"),
        ({"Help_slots": [HELP, ["Mon 10:00-11:00", 3, 3]]}, "Help slots!B2", "needs 3 assistants"),
        ({"Help_slots": [HELP, ["Mon 10:00-11:00", 1, 1]]}, "Help slots!C2", "equally among 2 assistants"),
        ({"Days": [["Day", "Min hours"], ["Fri", 1]]}, "Days!B2", "Everyone must work 1 hour on Fri"),
        (
            {"Schedule": [SCHEDULE, ["TA 1", "Teaching", "Algebra", "Early", "Mon 07:00-08:00", "North", "yes"]]},
            "Schedule!E2",
            "no longer offer",
        ),
    ],
)
def test_a_simple_cause_is_given_in_numbers(changes, cell, words):
    report = runs.solve(book(pair(**changes)))
    assert report.status is Status.INFEASIBLE
    assert [str(found.cell) for found in said(report, Severity.CONFLICT) if words in found.problem] == [cell]


def test_check_warns_of_independent_causes_together():
    report = runs.check(book(pair(Demand=TWO_OF_ALGEBRA, Settings={"Min subjects": 2})))
    assert [str(found.cell) for found in report.findings] == ["Demand!C2", "Settings!B6"]


def uneven_sections():
    """11 hours of work and 12 on offer, but no two of the sections fit into 6."""
    demand = [DEMAND, ["Algebra", "Early", 2], ["Biology", "Late", 1]]
    sheets = pair(Demand=demand, Settings={"Max weekly hours": 6, "Max subjects": 2, "Travel minutes": 30})
    sheets["Classes"][2][5] = 3
    return sheets


@pytest.mark.parametrize("small", [10_000, 0])
def test_work_that_cannot_be_split_is_explained_bent_and_staffed(monkeypatch, small):
    monkeypatch.setattr(parallel, "_SMALL", small)
    monkeypatch.setattr(parallel, "_TINY", small)
    report = runs.solve(book(uneven_sections()), time_limit=300)
    assert [str(found.cell) for found in said(report, Severity.CONFLICT)] == ["Demand!C2", "Demand!C3", "Settings!B3"]
    (bend,) = said(report, Severity.BROKEN_RULE)
    assert bend.fix.startswith("Raise Max weekly hours from 6 to 7." if small else "Lower Sections from")
    assert sum(row[1] == "Teaching" for row in table(report, "Nearest plan")) == (3 if small else 2)
    assert dict(report.lines)["Supplementary assistants"] == 1
    assert dict(report.lines)["Supplementary assistant 1"].startswith("Could teach 1 section of")


def test_a_large_department_names_only_the_assistant_who_has_no_week(monkeypatch):
    monkeypatch.setattr(parallel, "_SMALL", 0)
    monkeypatch.setattr(parallel, "_TINY", 0)
    rows = [["TA 2", "Teaching", name, "Early", "Mon 09:00-10:00", None, "yes"] for name in ("Algebra", "Biology")]
    demand = [DEMAND, ["Algebra", "Early", 1], ["Biology", "Early", 1]]
    sheets = pair(Schedule=[SCHEDULE, *rows], Demand=demand, Settings={"Max weekly hours": 8})
    report = runs.solve(book(sheets), time_limit=300)
    assert [str(found.cell) for found in said(report, Severity.CONFLICT)] == ["Schedule!E2", "Schedule!E3"]
    assert [found.fix for found in said(report, Severity.BROKEN_RULE)] == ["Clear Keep on this row."]


def test_a_conflict_that_only_the_clock_shows():
    sheets = pair(Settings={"Max weekly hours": 8, "Travel minutes": 30}, Assistants=[PEOPLE, ["TA 1"]])
    sheets["Classes"] = [CLASSES, ["Algebra", None, "North", 0, 0, 4], ["Biology", None, "South", 0, 0, 4]]
    sheets["Slots"][2][1] = "Mon 10:10-11:00"
    report = runs.solve(book(sheets))
    assert [str(found.cell) for found in said(report, Severity.CONFLICT)] == ["Demand!C2", "Demand!C3", "Settings!B6"]
    assert [found.fix for found in said(report, Severity.BROKEN_RULE)] == ["Lower Travel minutes from 30 to 10."]


def test_opening_times_typed_as_one_shift_are_the_first_conflict():
    sheets = pair(Help_slots=[HELP, ["Mon Tue 16:00-19:00"]], Settings={"Max weekly hours": 12})
    sheets["Classes"] = [CLASSES, ["Algebra", None, "North", 1, 1, 4], ["Biology", None, "South", 3, 3, 4]]
    sheets["Demand"][1][2] = 3
    report = runs.solve(book(sheets))
    assert (report.findings[0].severity, str(report.findings[0].cell)) == (Severity.CONFLICT, "Classes!D2")
    assert "one whole shift" in report.findings[0].fix


def can_hold(department, findings):
    """With every rule switched off but those that were named."""
    stated = TimetableModel(department)
    stated.rules.switch([rule for rule in stated.rules.rows if in_words(department, rule) not in findings], on=False)
    return stated.model.solve(Budget()).status.has_plan


def apply(bend, sheets):
    """As a user would who follows the fix."""
    if freed := re.search(r"Unavailable \(Assistants!D(\d)\)", bend.fix):
        sheets["Assistants"][int(freed[1]) - 1][3] = None
        return
    raising, value = bend.fix.startswith("Raise"), float(re.search(r" to ([\d.]+)\.$", bend.fix)[1])
    sheet, row, column = bend.cell
    cells, key = (sheets[sheet], list(sheets[sheet])[row - 2]) if sheet == "Settings" else (sheets[sheet][row], column)
    cells[key] = (max if raising else min)(cells[key], value)


def test_seeded_conflicts_are_minimal_and_their_bends_are_a_cure():
    explained = 0
    for seed in range(20):
        sheets = tiny(seed, tight=True)
        department = department_of(sheets)
        if TimetableModel(department).model.solve(Budget()).status.has_plan:
            assert not simple_causes(department)
            continue
        report = runs.solve(book(sheets), time_limit=300)
        assert report.status is Status.INFEASIBLE
        if not simple_causes(department):
            explained += 1
            named = said(report, Severity.CONFLICT)
            assert not can_hold(department, named)
            assert all(can_hold(department, [rule for rule in named if rule != dropped]) for dropped in named)
        for bend in said(report, Severity.BROKEN_RULE):
            apply(bend, sheets)
        assert TimetableModel(department_of(sheets)).model.solve(Budget()).status.has_plan
    assert explained >= 3

"""Summary answers a coordinator's questions, and keeps its first items where programs look for them."""

import pytest

import tassign
from tassign_core.findings import broken_rule, conflict
from tassign_core.sheets.results import Tone, shown
from tassign_core.solving.status import Status
from tassign_core.summary import Report


def rows(report):
    return next(sheet for sheet in report.sheets if sheet.name == "Summary").rows


def said(report):
    return {shown(item): (shown(value), shown(meaning)) for item, value, meaning in rows(report)}


CONFLICT, BEND = conflict(None, "Too much.", "Less."), broken_rule(None, "Over.", "Raise it.")


@pytest.mark.parametrize(
    ("status", "more", "verdict", "step"),
    [
        (Status.OPTIMAL, {"objective": 3, "bound": 3}, "You have a plan, the best possible.", "Export"),
        (Status.FEASIBLE, {"objective": 3, "bound": 4}, "You have a plan.", "longer Time limit"),
        (Status.OPTIMAL, {"objective": 3, "shortfall": 1}, "You have a plan, with places open.", "more people"),
        (Status.FEASIBLE, {}, "There is no plan yet.", "Press Solve"),
        (Status.INFEASIBLE, {"findings": [CONFLICT]}, "No plan is possible.", "conflicts"),
        (Status.INFEASIBLE, {"findings": [CONFLICT, BEND]}, "No plan is possible.", "every broken rule"),
        (Status.INFEASIBLE, {"objective": 3, "findings": [BEND]}, "This plan breaks the rules.", "Re-solve"),
        (Status.UNKNOWN, {}, "No plan was found yet.", "Time limit"),
        (Status.INVALID, {}, "The input needs correcting.", "Errors"),
    ],
)
def test_each_ending_has_its_verdict_and_its_next_step(status, more, verdict, step):
    summary = said(Report(status, "", 1.0, **more))
    assert list(summary)[:5] == ["Status", "Objective", "Bound", "Gap", "Seconds"]
    assert summary["Status"] == (status.value, verdict)
    assert step in summary["What to do next"][0]


def test_concerns_come_before_figures_and_stand_out_unless_they_are_nil():
    lines = [("Preference score", 3), ("Who got none", "Ann"), ("Places open", 0)]
    *_, unfilled, open_, unhappy, none, figures, _ = rows(Report(Status.OPTIMAL, "", 1.0, 3, 3, lines=lines))
    assert [row[0].value for row in (unfilled, unhappy, figures)] == [
        "What is unfilled",
        "Who may be unhappy",
        "Other figures",
    ]
    assert (open_[1], none[1].tone) == (0, Tone.FAIR)


@pytest.mark.parametrize("template", ["tutorials", "instructors", "load", "proctors", "balance"])
def test_every_figure_has_a_meaning_and_unevenness_has_one_name(template):
    summary = tassign.solve(tassign.example(template))["Summary"]
    figures = summary[summary["Value"].astype(str).str.match(r"-?[\d.]+( (of|to) .*)?$")]
    assert list(figures["Item"][figures["Meaning"].isna()]) == []
    assert "Unevenness" in set(figures["Item"]) or template == "proctors"  # whose example names nobody

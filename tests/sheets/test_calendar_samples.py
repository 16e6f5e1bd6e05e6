"""Workbooks whose terms, dates or columns are easily misread, each with its right answer."""

import pytest

from tassign_core import runs
from tassign_core.files.read import read_book
from tassign_core.findings import Severity
from tests.support import shared


def sample(name):
    return shared(f"faults/{name}.xlsx")


@pytest.mark.parametrize(
    ("name", "status", "objective"),
    [
        ("wrong-answers/term-spellings", "infeasible", None),
        ("wrong-answers/half-terms-with-year", "optimal", 2),
        ("wrong-answers/half-terms", "optimal", 2),
        ("wrong-answers/absence-outside-term", "optimal", 0),
        ("wrong-answers/overnight", "optimal", 1),
        ("wrong-answers/cannot-in-part", "optimal", 0),
        ("wrong-answers/max-days", "optimal", 0),
        ("reported/per-week", "optimal", 3),
        ("reported/second-meeting", "optimal", 1),
        ("reported/weeks-and-dates", "optimal", 2),
        ("reported/night-no-zero", "optimal", 1),
    ],
)
def test_the_right_plan(name, status, objective):
    report = runs.solve(read_book(sample(name)), time_limit=30)
    assert (report.status.value, report.objective) == (status, objective)


@pytest.mark.parametrize(
    ("name", "cell", "words"),
    [("thirteen-hours", "D2", "13 hours long"), ("named-total", "A3", "so it is read like them")],
)
def test_the_cell_in_doubt_is_named(name, cell, words):
    (found,) = runs.check(read_book(sample(f"wrong-answers/{name}"))).findings
    assert (found.severity, found.cell.address) == (Severity.WARNING, cell) and words in found.problem

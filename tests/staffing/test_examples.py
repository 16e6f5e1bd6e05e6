"""The filled templates are everyone's first Solve."""

import pytest

from tassign_core import catalog, runs
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.results import shown
from tassign_core.solving.status import Status


@pytest.mark.parametrize("name", ["tutorials", "instructors", "load"])
def test_the_example_solves_without_a_warning_and_its_plan_reads_back(name):
    book = Book.of(catalog.template(name).example())
    solved = runs.solve(book)
    assert (solved.status, solved.findings) == (Status.OPTIMAL, [])

    results = {sheet.name: [sheet.header, *(list(map(shown, row)) for row in sheet.rows)] for sheet in solved.sheets}
    assert {"Assignments", "Workloads", "Week", "Matrix", "Changes"} <= results.keys()
    assert len(results.get("Trade-offs", ())) > 3 or name != "load"
    checked = runs.check(Book([*book.sheets, *(Sheet(title, rows, ours=True) for title, rows in results.items())]))
    assert (checked.status, checked.objective, checked.findings) == (Status.FEASIBLE, solved.objective, [])

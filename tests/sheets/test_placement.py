"""Which of tassign's earlier sheets outlive a run that makes no plan."""

import pytest

from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.placement import place
from tassign_core.sheets.results import ResultSheet


@pytest.mark.parametrize("nearest", ["Nearest plan", "Nearest plan (tassign)"])
def test_the_last_plan_stays_but_a_nearest_plan_goes_with_its_bends(nearest):
    book = Book([Sheet(name, [], ours=True) for name in ("Errors", "Assignments", nearest)])
    errors, another = ResultSheet("Errors", (), ()), ResultSheet("Nearest plan", (), ())
    assert place(book, [errors], keep_others=True).stale == (nearest,)
    assert place(book, [errors, another], keep_others=True).stale == ()


def test_a_nearest_plan_of_the_users_own_stays():
    assert place(Book([Sheet("Nearest plan", [])]), [ResultSheet("Errors", (), ())], keep_others=False).stale == ()

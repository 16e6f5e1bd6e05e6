import re
from collections import Counter
from itertools import product

import pytest

from tassign_core import runs
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book
from tassign_core.solving.budget import Budget
from tassign_core.staffing.explain.why import why
from tassign_core.staffing.problem import Plan
from tests.staffing import tiny


def test_the_cost_of_the_other_way_agrees_with_brute_force():
    answered = set()
    for d, plans in tiny.solvable(12, chance=0.2, work=4):
        current = max(tiny.least_short(d, plans), key=plans.get)
        for pair in product(range(3), range(4)):
            others = {pairs: score for pairs, score in plans.items() if (pair in pairs) != (pair in current)}
            others, opening = tiny.least_short(d, others), why(d, Plan(tuple(current)), pair, Budget(20))[0]
            claim = re.search(r"scores (\S+), .* changes (\d+) place", opening)
            assert bool(claim) == bool(others)
            if claim:
                best = max((score, -changes(current, pairs)) for pairs, score in others.items())
                assert (float(claim[1]), -int(claim[2])) == best
            answered.add((pair in current, bool(claim)))
    assert len(answered) == 4


def changes(old, new):
    """A place changes if its person does, or if it is filled or left open."""
    lost, gained = (Counter(work for _, work in pairs) for pairs in (old - new, new - old))
    return (lost | gained).total()


BOOK = Book.of(
    {
        "TAs": [["Name", "Max hours", "Unavailable"], ["TA 1", 2], ["TA 2", 2], ["TA 3", 1, "Mon 08:00-12:00"]],
        "Tutorials": [["ID", "Course", "Hours", "When"], ["T1", "ART", 2, "Mon 09:00-11:00"], ["T2", "BIO", 2]],
        "Suitability": [["Name", "T1", "T2"], ["TA 1", "best", "can"], ["TA 2", "can", "best"], ["TA 3", "can", "can"]],
        "Assignments": [["ID", "Person"], ["T1", "TA 1"], ["T2", "TA 2"]],
    }
)


def test_it_says_who_else_would_move():
    assert runs.why(BOOK, "ta 2", "t1") == [
        "TA 2 could take T1. The best plan with that scores 0, 2 less than now, and changes 2 places:",
        "- T1 goes from TA 1 to TA 2.",
        "- T2 goes from TA 2 to TA 1.",
    ]


@pytest.mark.parametrize(("work", "cell"), [("T1", "TAs!C4"), ("T2", "TAs!B4")])
def test_it_points_at_the_rule_in_the_way(work, cell):
    _, reason = runs.why(BOOK, "TA 3", work)
    assert cell in reason


def test_it_points_at_max_campuses():
    book = {
        "TAs": [["Name", "Max campuses"], ["TA 1", 1], ["TA 2"]],
        "Tutorials": [["ID", "Course", "Hours", "Campus"], ["T1", "ART", 1, "North"], ["T2", "BIO", 1, "South"]],
        "Suitability": [["Name", "T1", "T2"], ["TA 1", "can", "best"], ["TA 2", "cannot", "can"]],
        "Assignments": [["ID", "Person"], ["T1", "TA 1"], ["T2", "TA 2"]],
    }
    assert "- TA 1 may have at most 1 campus. (TAs!B2)" in runs.why(Book.of(book), "TA 1", "T2")


def test_a_misspelt_name_gets_a_suggestion():
    with pytest.raises(TassignError, match='Did you mean "TA 1"'):
        runs.why(BOOK, "TA-01", "T1")


def with_sheets(**more):
    return Book([*BOOK.sheets, *Book.of(more).sheets])


def test_a_place_pinned_to_someone_else_names_only_that_pin():
    book = with_sheets(Pins=[["Person", "ID", "Rule"], ["TA 1", "T1", "must"]])
    assert runs.why(book, "TA 2", "T1") == ["TA 2 cannot have T1:", "- TA 1 is pinned to T1. (Pins!C2)"]


def test_it_says_when_solve_did_not_go_by_score_alone():
    book = with_sheets(Settings=[["Setting", "Value"], ["Fairness", "before score"]])
    assert "even hours first" in runs.why(book, "TA 2", "T1")[-1]


def test_a_course_stands_for_its_only_tutorial():
    assert runs.why(BOOK, "TA 2", "art") == runs.why(BOOK, "TA 2", "T1")

"""When there is no plan: the conflict named, and the nearest plan."""

import math
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np
import pytest

from tassign_core import runs
from tassign_core.assigning.conflict import explain, find_conflict
from tassign_core.assigning.nearest import bend_of, least_bent
from tassign_core.assigning.sums import Evaluation, PairIndex
from tassign_core.findings import Severity
from tassign_core.sheets.cells import Book
from tassign_core.solving.budget import Budget
from tassign_core.solving.conflict import NOT_MINIMAL
from tassign_core.solving.status import Status
from tassign_core.staffing.capacity import course_caps
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.explain.impossible import nearest
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.problem import CourseLimit
from tassign_core.staffing.rules import problem_of
from tests.staffing import tiny


@cache
def impossible(*left_out):
    rules = tiny.without("Minimum score", "Short of staff", *left_out)
    books = (tiny.sheets(seed, rules, chance=0.25, work=4) for seed in range(1000))
    return tiny.first(150, (book for book in books if not tiny.legal_plans(tiny.read(book))))


class EverySet:
    """Every set of the pairs that the grids allow, at once. Any other bar counts only if it is among the limits."""

    def __init__(self, d):
        problem = problem_of(d)
        pairs = [
            (p, w)
            for p, w in product(range(len(d.people)), range(len(d.work)))
            if d.work[w].most and not any(bar.unsuited for bar in d.suitability.bars(p, w))
        ]
        pairs += [pair for pair in problem.pairs() if pair[0] >= problem.people]
        self.index = PairIndex({pair: bit for bit, pair in enumerate(pairs)}, problem.offer)
        self.has = (np.arange(2 ** len(pairs)) >> np.arange(len(pairs))[:, None] & 1).astype(bool)

    def sums(self, limit):
        for _, row in self.index.rows(limit):
            singles = (amount * self.has[bit] for bit, amount in row.singles)
            groups = (a * (np.all if every else np.any)(self.has[list(bits)], axis=0) for a, bits, every in row.groups)
            yield sum((*singles, *groups), np.zeros(self.has.shape[1]))

    def within(self, limits):
        holds = np.ones(self.has.shape[1], bool)
        for limit in limits:
            for value in self.sums(limit):
                holds &= (limit.low - 1e-6 <= value) & (value <= limit.high + 1e-6)
        return holds


def test_the_rules_named_conflict_and_none_can_be_dropped():
    headings = set()
    for d in map(tiny.read, impossible()):
        if simple_causes(d):
            continue
        found, sets = find_conflict(problem_of(d), Budget(60)), EverySet(d)
        assert found.minimal
        assert not sets.within(found.rules).any()
        for dropped in found.rules:
            assert sets.within([rule for rule in found.rules if rule is not dropped]).any()
            assert dropped.cell
        headings |= {rule.heading for rule in found.rules}
    assert len(headings) >= 15 and "Max campuses" in headings


def test_the_bends_typed_into_the_sheets_make_the_nearest_plan_legal():
    headings = set()
    # New Max hours would shift the shares of a Course limit, and a new People needed would split hours anew.
    for book in impossible("Course limit", "Split hours", "People wanted", "Experienced needed")[:50]:
        d = tiny.read(book)
        problem = problem_of(d)
        found = least_bent(problem, simple_causes(d) or explain(problem, Budget(60)), Budget(60))
        assert found.least
        edited = {name: [list(row) for row in rows] for name, rows in book.items()}
        for limit, excess in Evaluation(problem, found.pairs).breaches():
            (sheet, row, column), value = limit.cell, limit.give.edit(excess, found.pairs).value
            if value is None:
                edited[sheet][row] = []
            else:  # a cell that several people share takes the loosest of their edits
                typed, now = book[sheet][row][column], edited[sheet][row][column]
                edited[sheet][row][column] = (min if typed == "all" or value < typed else max)(
                    value, value if now == "all" else now
                )
            headings.add(limit.heading)
        assert tiny.score(tiny.read(edited), found.pairs) is not None
    assert len(headings) >= 10 and "Max campuses" in headings


def test_no_plan_bends_less_than_the_nearest():
    def price(problem, pairs):
        """Infinite if a limit that cannot give way is broken, or a piece of work has too many people."""
        total = 0.0
        for limit, excess in Evaluation(problem, pairs).breaches():
            if (bend := bend_of(limit)) is None or (bend.floor_only and excess > 0):
                return float("inf")
            steps = abs(excess) / bend.step
            total += bend.price * (math.ceil(steps - 1e-9) + steps / 100 if bend.whole_steps else steps)
        return total

    for d in map(tiny.read, impossible("People wanted", "Together")[:20]):
        problem, any_number = problem_of(d), replace(d, work=tuple(replace(piece, fewest=0) for piece in d.work))
        found = least_bent(problem, simple_causes(d), Budget(60))
        assert price(problem, found.pairs) == pytest.approx(min(price(problem, p) for p in tiny.staffings(any_number)))


def test_the_auxiliary_plan_has_the_least_largest_overtime():
    rules = ["Max hours", "Personal hours", "Hours", "cannot"]
    departments = (tiny.department(seed, rules, chance=0.6, people=2, Course_limit=2) for seed in range(1000))
    helped = 0
    for d in tiny.first(60, (d for d in departments if not tiny.legal_plans(d))):
        caps = zip(d.people, course_caps(d), strict=True)
        people = tuple(replace(person, numbers={c.MAX_COURSES.key: cap}) for person, cap in caps)
        overtime = {
            pairs: max(
                own + person.get(c.PERSONAL_HOURS) - person.get(c.MAX_HOURS)
                for person, own in zip(d.people, tiny.hours(d, pairs), strict=True)
                if person[c.MAX_HOURS]
            )
            for pairs in tiny.legal_plans(replace(d, people=people, course_limit=CourseLimit()))
        }
        if overtime:
            found = nearest(d, [], Budget(200))
            assert found.least
            assert overtime[found.pairs] == min(overtime.values())
            helped += 1
    assert helped >= 5


def department(tas, tutorials):
    ids = [row[0] for row in tutorials[1:]]
    grid = [["Name", *ids], *([row[0]] + ["can"] * len(ids) for row in tas[1:])]
    return {"TAs": tas, "Tutorials": tutorials, "Suitability": grid}


def rows(report, severity):
    return {str(found.cell): found for found in report.findings if found.severity is severity}


# Six hours would fit two people's three each only if work could be split: each tutorial takes two.
INDIVISIBLE = department(
    [["Name", "Max hours"], ["TA 1", 3], ["TA 2", 3]],
    [["ID", "Course", "Hours"], ["T1", "ART", 2], ["T2", "ART", 2], ["T3", "ART", 2]],
)


def test_work_that_cannot_be_split_is_explained_and_bent():
    report = runs.solve(Book.of(INDIVISIBLE))
    assert report.status is Status.INFEASIBLE
    assert list(rows(report, Severity.CONFLICT)) == ["Tutorials!A2", "Tutorials!A3", "Tutorials!A4", "TAs!B2", "TAs!B3"]
    [bend] = rows(report, Severity.BROKEN_RULE).values()
    assert bend.fix in ("Raise TA 1's Max hours from 3 to 4.", "Raise TA 2's Max hours from 3 to 4.")
    assert [sheet.name for sheet in report.sheets] == ["Errors", "Summary", "Nearest plan"]


def test_an_explanation_cut_short_says_so():
    assert NOT_MINIMAL in explain(problem_of(tiny.read(INDIVISIBLE)), Budget(0))


def test_independent_simple_causes_come_together():
    book = department(
        [["Name", "Max hours"], ["TA 1", 2], ["TA 2", 2]],
        [["ID", "Course", "Hours"], ["T1", "ART", 2], ["T2", "ART", 2], ["T3", "ART", 2], ["T4", "BIO", 1]],
    )
    book["Suitability"][1][4] = book["Suitability"][2][4] = "cannot"
    assert [found.problem for found in rows(runs.solve(Book.of(book)), Severity.CONFLICT).values()] == [
        "T4 has nobody who can teach it.",
        "There are 6 hours of work, but only 4 on offer.",
    ]


@pytest.mark.parametrize("template", ["tutorials", "load"])
def test_a_minimum_score_out_of_reach_is_one_line(template):
    book = department([["Name"], ["TA 1"]], [["ID", "Course", "Hours"], ["T1", "ART", 2]])
    book["Suitability"][1][1] = "best" if template == "tutorials" else 1
    book["Settings"] = [["Setting", "Value"], ["Template", template], ["Minimum score", 5]]
    conflicts = rows(runs.solve(Book.of(book)), Severity.CONFLICT)
    assert {cell: found.fix for cell, found in conflicts.items()} == {
        "Settings!B3": "Lower Minimum score to 1, or leave it blank."
    }

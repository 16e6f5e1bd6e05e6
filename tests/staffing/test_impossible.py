"""When there is no plan: the conflict named, and the nearest plan."""

from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations, product

import pytest

from tassign_core import runs
from tassign_core.findings import Severity
from tassign_core.sheets.cells import Book
from tassign_core.solving.budget import Budget
from tassign_core.solving.conflict import NOT_MINIMAL
from tassign_core.solving.status import Status
from tassign_core.staffing.capacity import course_caps
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.explain.conflict import explain, find_conflict
from tassign_core.staffing.explain.nearest import least_bent
from tassign_core.staffing.explain.overtime import least_overtime
from tassign_core.staffing.explain.soft_rules import bent_rules, impose_at_a_price
from tassign_core.staffing.problem import CourseLimit
from tassign_core.staffing.rules import rules_of
from tassign_core.staffing.rules.courses import KeepApart
from tassign_core.staffing.rules.people import ShareOfCourseLimit
from tassign_core.staffing.rules.work import Must
from tassign_core.staffing.solve.choices import Choices
from tests.staffing import tiny

WITHOUT_A_FLOOR = [rule for rule in tiny.RULES if rule != "Minimum score"]


@cache
def impossible():
    books = (tiny.sheets(seed, WITHOUT_A_FLOOR, chance=0.35, work=4) for seed in range(1000))
    return tiny.first(120, (book for book in books if not tiny.legal_plans(tiny.read(book))))


def holds(d, rule, pairs):
    """One rule by plain arithmetic, with none of its own code."""
    kind, limit = type(rule).__name__, rule.limit.value
    theirs = [w for p, w in pairs if p == getattr(rule, "person", None)]
    courses = {(p, d.work[w].course) for p, w in pairs}
    if kind in ("MinHours", "MaxHours"):
        offers = [(d.suitability.offer_if_allowed(rule.person, w) or d.work[w]) for w in theirs]
        amount = d.people[rule.person].personal_hours + sum(offer.hours for offer in offers)
        return amount >= limit if kind == "MinHours" else amount <= limit
    return {
        "Places": lambda: sum(w == rule.work for _, w in pairs) == limit,
        "Experienced": lambda: sum(w == rule.work and d.people[p].experienced for p, w in pairs) >= limit,
        "Must": lambda: rule.pair in pairs,
        "Barred": lambda: rule.pair not in pairs,
        "Clash": lambda: all(count < 2 for count in Counter(p for p, w in pairs if w in rule.work).values()),
        "MinCount": lambda: len(theirs) >= limit,
        "MaxCount": lambda: len(theirs) <= limit,
        "MaxDays": lambda: len({day for w in theirs for day in d.work[w].when.days}) <= limit,
        "MaxCourses": lambda: sum(p == rule.person for p, _ in courses) <= limit,
        "ShareOfCourseLimit": lambda: sum(p == rule.person for p, _ in courses) <= limit,
        "MaxPeople": lambda: sum(c == rule.course for _, c in courses) <= limit,
        "MaxPerPerson": lambda: all(
            count <= limit for count in Counter(p for p, w in pairs if d.work[w].course == rule.course).values()
        ),
        "KeepApart": lambda: not any(all((p, c) in courses for p in rule.people) for _, c in courses),
    }[kind]()


def can_hold(d, rules):
    """Over every set of pairs that the grid allows: any other bar counts only if it is among the rules."""
    pairs = [
        (p, w)
        for p, w in product(range(len(d.people)), range(len(d.work)))
        if d.work[w].places and not any(bar.unsuited for bar in d.suitability.bars(p, w))
    ]
    subsets = (set(some) for size in range(len(pairs) + 1) for some in combinations(pairs, size))
    return any(all(holds(d, rule, subset) for rule in rules) for subset in subsets)


def test_the_rules_named_conflict_and_none_can_be_dropped():
    kinds = set()
    for d in map(tiny.read, impossible()):
        if simple_causes(d):
            continue
        found = find_conflict(d, Budget(20))
        assert found.minimal
        assert not can_hold(d, found.rules)
        for dropped in found.rules:
            assert can_hold(d, [rule for rule in found.rules if rule is not dropped])
            assert dropped.limit.cell
        kinds |= {type(rule) for rule in found.rules}
    assert len(kinds) >= 10


def test_the_bends_typed_into_the_sheets_make_the_nearest_plan_legal():
    for book in impossible()[:50]:
        d = tiny.read(book)
        nearest = least_bent(d, simple_causes(d) or explain(d, Budget(20)), Budget(20))
        assert nearest.least
        edited = {name: [list(row) for row in rows] for name, rows in book.items()}
        allowed = {}
        for rule, value in bent_rules(rules_of(d), d, nearest.pairs):
            sheet, row, column = rule.limit.cell
            if isinstance(rule, ShareOfCourseLimit):
                allowed[rule.person] = rule.limit._replace(value=value)
            elif isinstance(rule, Must | KeepApart):
                edited[sheet][row] = []
            else:
                edited[sheet][row][column] = value
        bent = tiny.read(edited)
        # New Max hours would shift everyone's share of the Course limit, so the shares are held as they were.
        shares = course_caps(replace(d, people=tuple(replace(person, max_courses=None) for person in d.people)))
        caps = [[allowed.get(p, shares[p]), person.max_courses] for p, person in enumerate(bent.people)]
        people = [
            replace(person, max_courses=min(filter(None, both), key=lambda cap: cap.value, default=None))
            for person, both in zip(bent.people, caps, strict=True)
        ]
        assert tiny.score(replace(bent, people=tuple(people), course_limit=CourseLimit()), nearest.pairs) is not None


def test_bending_at_the_conflict_costs_no_more_than_bending_anywhere():
    def price(d, nearest):
        choices = Choices(d, nearest.pairs)
        for variable in choices.takes.values():
            choices.model.limit(variable, 1, 1)
        choices.model.aim(impose_at_a_price(rules_of(d), choices), maximise=False)
        return choices.model.solve(Budget(20)).objective

    for d in map(tiny.read, impossible()[:25]):
        guided, unguided = (least_bent(d, conflicts, Budget(20)) for conflicts in (simple_causes(d), []))
        assert price(d, guided) == pytest.approx(price(d, unguided), abs=1e-4)


def test_the_auxiliary_plan_has_the_least_largest_overtime():
    rules = ["Max hours", "Personal hours", "Hours", "cannot", "Minimum score"]
    departments = (tiny.department(seed, rules, chance=0.6, people=2, Course_limit=2) for seed in range(1000))
    helped = 0
    for d in tiny.first(60, (d for d in departments if not tiny.legal_plans(d))):
        people = [replace(p, max_hours=None, max_courses=cap) for p, cap in zip(d.people, course_caps(d), strict=True)]
        plans = tiny.legal_plans(replace(d, people=tuple(people), course_limit=CourseLimit()))
        overtime = {
            pairs: max(
                own + person.personal_hours - person.max_hours.value
                for person, own in zip(d.people, tiny.hours(d, pairs), strict=True)
                if person.max_hours
            )
            for pairs in plans
        }
        nearest = least_overtime(d, Budget(20))
        assert (nearest is None) == (not plans)
        if nearest:
            assert nearest.least
            assert overtime[nearest.pairs] == min(overtime.values())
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
    assert NOT_MINIMAL in explain(tiny.read(INDIVISIBLE), Budget(0))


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

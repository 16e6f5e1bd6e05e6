"""Random departments small enough to try every plan, written as sheets and judged by the audit alone."""

import random
from itertools import combinations, islice, product

from tassign_core.runs import open_source
from tassign_core.sheets.cells import Book
from tassign_core.staffing.audit import audit
from tassign_core.staffing.input.read import read_department
from tassign_core.staffing.problem import Plan

TIMES = ["Mon 09:00-11:00", "Mon 10:00-12:00", "Mon 11:00-12:00", "Tue 09:00-10:00", "Tue Wed 09:30-10:30", None]
PERSONAL = {
    "Min hours": [1, 2, 3],
    "Max hours": [3, 3.5, 4, 6],
    "Min units": [1, 1, 2],
    "Max units": [2, 2, 3],
    "Max days": [1, 2],
    "Max courses": [1, 1, 2],
    "Unavailable": TIMES,
    "Repeat bonus": [-2, 1.5, 4],
    "Personal hours": [0.5, 1],
    "Carried over": [1, 3],
}
OTHERS = [
    *("When", "People needed", "Experienced needed", "Higher level", "cannot", "Hours", "Max people"),
    *("Max per person", "Pins", "Keep apart", "Clashes", "Course limit", "Minimum score"),
]
RULES = [*PERSONAL, *OTHERS]


def sheets(seed, rules=RULES, chance=0.3, people=3, work=5, scores=(-1, 6), **settings):
    """A `load` workbook in which each cell of the given rules is filled by chance."""
    rng = random.Random(seed)

    def maybe(rule, values, otherwise=None):
        return rng.choice(values) if rule in rules and rng.random() < chance else otherwise

    def unit(name, course):
        when = rng.choice(TIMES) if {"When", "Max days", "Unavailable"} & set(rules) else None
        needs = maybe("People needed", [0, 2], 1), maybe("Experienced needed", [1])
        return [name, course, rng.choice([1, 1.5, 2]), when, *needs, maybe("Higher level", ["yes"])]

    def teacher(name):
        return [name, *(maybe(*rule) for rule in PERSONAL.items()), *rng.choices(["yes", "no"], k=2)]

    names, ids = [f"Teacher {n}" for n in range(1, people + 1)], [f"U{n}" for n in range(1, work + 1)]
    course_of = [rng.choice(["ART 1", "BIO 2", "CHEM 3"]) for _ in ids]
    book = {
        "Teachers": [["Name", *PERSONAL, "Experienced", "Lecturer"], *map(teacher, names)],
        "Units": [
            ["ID", "Course", "Hours", "When", "People needed", "Experienced needed", "Higher level"],
            *map(unit, ids, course_of),
        ],
        "Preferences": [["Name", *ids]]
        + [[name, *(maybe("cannot", ["cannot", 0], rng.randint(*scores)) for _ in ids)] for name in names],
        "Hours": [["Name", *ids]] + [[name, *(maybe("Hours", [0.5, 3]) for _ in ids)] for name in names],
        "Courses": [["Course", "Max people", "Max per person"]]
        + [[course, maybe("Max people", [1, 2]), maybe("Max per person", [1, 2])] for course in sorted(set(course_of))],
        "Pins": [["Person", "ID", "Rule"]]
        + [[name, rng.choice(ids), rule] for name in names if (rule := maybe("Pins", ["must", "never"]))],
        "Keep apart": [["First", "Second"], *filter(None, [maybe("Keep apart", list(combinations(names, 2)))])],
        "Clashes": [["First", "Second"], *filter(None, [maybe("Clashes", list(combinations(ids, 2)))])],
    }
    chosen = {
        "Template": "load",
        "Fairness": "off",
        "Trade-offs": "no",
        "Course limit": maybe("Course limit", [1, 2]),
        "Minimum score": maybe("Minimum score", [10, 18]),
        **{name.replace("_", " "): value for name, value in settings.items()},
    }
    return {**book, "Settings": [["Setting", "Value"], *map(list, chosen.items())]}


def read(rows):
    source = open_source(Book.of(rows))
    found = read_department(source)
    assert not source.findings.has_errors, list(source.findings)
    return found


def department(seed, *args, **options):
    return read(sheets(seed, *args, **options))


def staffings(d):
    """Every way to fill the places from those on offer."""
    teams = [
        combinations([(p, w) for p, offers in enumerate(d.offers) if w in offers], piece.places)
        for w, piece in enumerate(d.work)
    ]
    return (frozenset(pair for team in choice for pair in team) for choice in product(*teams))


def score(d, pairs):
    """None if the plan breaks a rule."""
    judged = audit(d, Plan(tuple(sorted(pairs))))
    return None if judged.broken else round(judged.objective, 6)


def legal_plans(d):
    return {pairs: points for pairs in staffings(d) if (points := score(d, pairs)) is not None}


def hours(d, pairs):
    return [sum(d.offers[p][w].hours for p, w in pairs if p == person) for person in range(len(d.people))]


def first(count, cases):
    """The first few cases that a filter lets through; too few would leave a property untested."""
    found = list(islice(cases, count))
    assert len(found) == count
    return found


def solvable(count, **options):
    """Departments with a real choice of plans, each with its plans and their scores."""
    departments = (department(seed, **options) for seed in range(1000))
    return first(count, ((d, plans) for d in departments if len(plans := legal_plans(d)) > 2))

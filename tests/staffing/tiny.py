"""Random departments small enough to try every plan, written as sheets and judged by the audit alone."""

import random
from functools import cache
from itertools import combinations, islice, product

from tassign_core.runs import open_source
from tassign_core.sheets.cells import Book
from tassign_core.staffing.audit import broken_rules
from tassign_core.staffing.input.read import read_department
from tassign_core.staffing.problem import Plan
from tassign_core.staffing.totals import Totals

TIMES = [
    *("Mon 09:00-11:00", "Mon 10:00-12:00", "Mon 11:00-12:00", "Mon 12:10-13:00", "Mon 13:30-14:30"),
    *("Tue 09:00-10:00", "Tue Wed 09:30-10:30", None),
]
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
    "Max hours per week": [2, 3],
    "Max hours a day": [1.5, 2, 3],
    "Min break": [5, 15, 45],
    "Max hours in a row": [1.5, 2, 3],
    "Back-to-back bonus": [-3, 2.5],
    "Day cost": [-1, 1.5, 3],
    "Preference weight": [0, 0.5, 2],
    "Max campuses": [0, 1, 1, 2],
}
OPEN_PLACES = ["People wanted", "Short of staff", "Priority"]
OTHERS = [
    *("When", "People needed", "Experienced needed", "Higher level", "cannot", "Hours", "Max people"),
    *("Max per person", "Pins", "Keep apart", "Clashes", "Course limit", "Minimum score"),
    *("Limits", "Teams", "Together", "Travel minutes", "Course wishes", "Split hours", "Everyone unavailable"),
    *("Weeks", "Term", *OPEN_PLACES),
]
RULES = [*PERSONAL, *OTHERS]
_TIMED = {
    *("When", "Max days", "Unavailable", "Max hours a day", "Min break", "Max hours in a row", "Day cost", "Limits"),
    *("Back-to-back bonus", "Together", "Travel minutes", "Everyone unavailable", "Weeks", "Term"),
}
_WORK = [
    *("ID", "Course", "Hours", "When", "People needed", "People wanted", "Experienced needed", "Higher level"),
    *("Priority", "Split hours", "Weeks", "Term", "Campus", "Tags"),
]
# What a rule needs beside it, if it is to make any difference.
COMPANIONS = {
    "Hours": ["Max hours"],
    "Personal hours": ["Max hours"],
    "Split hours": ["Max hours", "People needed"],
    "Max hours per week": ["Weeks"],
    "Weeks": ["Max days", "Max hours a day"],
    "Term": ["Max days", "Limits"],
    "Teams": ["People needed"],
    "People wanted": ["Max units"],
    "Short of staff": ["Max hours", "People needed"],
    "Priority": ["Max hours", "People wanted"],
}


def without(*rules):
    return [rule for rule in RULES if rule not in rules]


def sheets(seed, rules=RULES, chance=0.3, people=3, work=5, scores=(-1, 6), **settings):
    """A `load` workbook in which each cell of the given rules is filled by chance."""
    rng = random.Random(seed)

    def maybe(rule, values, otherwise=None):
        return rng.choice(values) if values and rule in rules and rng.random() < chance else otherwise

    def unit(name, course):
        when, needed = rng.choice(TIMES) if _TIMED & set(rules) else None, maybe("People needed", [0, 2], 1)
        return [
            *(name, course, rng.choice([1, 1.5, 2]), when, needed, maybe("People wanted", [needed + 1])),
            *(maybe("Experienced needed", [1]), maybe("Higher level", ["yes"]), maybe("Priority", [0, 0.5, 3])),
            *(maybe("Split hours", ["yes"]), when and maybe("Weeks", ["1-2", "2-3", "3"])),
            *(maybe("Term", ["Autumn", "Spring"]), rng.choice(["North", "South", "East", None])),
            "lab" if name == "U1" else rng.choice(["lab", None]),
        ]

    def teacher(name):
        tag = "senior" if name == "Teacher 1" else rng.choice(["senior", None, None])
        numbers = (maybe(*rule) for rule in PERSONAL.items())
        return [name, *numbers, *rng.choices(["yes", "no"], k=2), tag, rng.choice(course_of)]

    def limit():
        count = rng.choice(["hours", "pieces", "courses", "new courses", "days", "campuses"])
        per = rng.choice([None, None, "term", "week", "day"])
        ends = [1, None] if per != "day" and rng.random() < 0.3 else [None, rng.choice([0, 1, 1, 2])]
        return [rng.choice([None, "senior", *names]), rng.choice([None, "lab", course_of[0]]), count, per, *ends]

    def team():
        ends = rng.choice([[1, None], [2, None], ["all", None], [None, 1], [None, 0], [1, 1]])
        return [rng.choice([None, "lab", ids[-1]]), rng.choice(["senior", ", ".join(names[-2:])]), *ends]

    names, ids = [f"Teacher {n}" for n in range(1, people + 1)], [f"U{n}" for n in range(1, work + 1)]
    course_of = [rng.choice(["ART 1", "BIO 2", "CHEM 3"]) for _ in ids]
    units = list(map(unit, ids, course_of))
    together = maybe("Together", [(a[0], b[0]) for a, b in combinations(units, 2) if a[4] == b[4]])
    clash = maybe("Clashes", [pair for pair in combinations(ids, 2) if pair != together])
    book = {
        "Teachers": [["Name", *PERSONAL, "Experienced", "Lecturer", "Tags", "Courses taught"], *map(teacher, names)],
        "Units": [_WORK, *units],
        "Preferences": [["Name", *ids]]
        + [[name, *(maybe("cannot", ["cannot", 0], rng.randint(*scores)) for _ in ids)] for name in names],
        "Course wishes": [["Name", *ids]]
        + [[name, *(maybe("Course wishes", ["cannot", -1, 2, 3]) for _ in ids)] for name in names],
        "Hours": [["Name", *ids]] + [[name, *(maybe("Hours", [0.5, 3]) for _ in ids)] for name in names],
        "Courses": [["Course", "Max people", "Max per person"]]
        + [[course, maybe("Max people", [1, 2]), maybe("Max per person", [1, 2])] for course in sorted(set(course_of))],
        "Pins": [["Person", "ID", "Rule"]]
        + [[name, rng.choice(ids), rule] for name in names if (rule := maybe("Pins", ["must", "never"]))],
        "Keep apart": [["First", "Second"], *filter(None, [maybe("Keep apart", list(combinations(names, 2)))])],
        "Clashes": [["First", "Second"], *filter(None, [clash])],
        "Together": [["First", "Second"], *filter(None, [together])],
        "Limits": [["Who", "Work", "Count", "Per", "Min", "Max"], *(limit() for _ in "12" if maybe("Limits", [1]))],
        "Teams": [["Work", "Who", "Min", "Max"], *(team() for _ in "12" if maybe("Teams", [1]))],
    }
    chosen = {
        "Template": "load",
        "Fairness": "off",
        "Trade-offs": "no",
        "Course limit": maybe("Course limit", [1, 2]),
        "Minimum score": maybe("Minimum score", [10, 18]),
        "Travel minutes": maybe("Travel minutes", [5, 20, 100]),
        "Everyone unavailable": maybe("Everyone unavailable", ["Mon 14:00-15:00", "Thu"]),
        "Short of staff": maybe("Short of staff", ["leave places open"]),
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
    """Every way to give each piece of work a number of people that it may have, from those on offer."""

    def teams(w, piece):
        able = [(p, w) for p, offers in enumerate(d.offers) if w in offers]
        return [team for size in range(piece.fewest, piece.most + 1) for team in combinations(able, size)]

    choices = product(*(teams(*entry) for entry in enumerate(d.work)))
    return (frozenset(pair for team in choice for pair in team) for choice in choices)


def totals(d, pairs):
    """Whoever stands in for an open place is left out."""
    return Totals(d, Plan(tuple(sorted(pair for pair in pairs if pair[0] < len(d.people)))))


def score(d, pairs):
    """None if the plan breaks a rule."""
    added_up = totals(d, pairs)
    return None if broken_rules(added_up) else round(added_up.objective, 6)


@cache
def legal_plans(d):
    return {pairs: points for pairs in staffings(d) if (points := score(d, pairs)) is not None}


def least_short(d, plans):
    """Those of the plans that Solve may choose from."""
    shortfalls = {pairs: totals(d, pairs).shortfall if d.may_leave_open else 0 for pairs in plans}
    least = min(shortfalls.values(), default=0)
    return {pairs: points for pairs, points in plans.items() if shortfalls[pairs] == least}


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

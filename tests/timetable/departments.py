"""Workbooks for the tests: one written by hand, seeded tiny ones, and every legal plan of a tiny one by enumeration."""

import random
from collections import Counter
from functools import cache
from itertools import product

from tassign_core import runs
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.results import shown
from tassign_core.timetable.audit import shared_faults, week_faults
from tassign_core.timetable.input.read import read
from tassign_core.timetable.problem import Activity, Plan, length, sections_in

CLASSES = ["Class", "Subject", "Campus", "Help hours", "Repeat help hours", "Total hours", "Tutorial"]
PEOPLE = ["Name", "Min weekly hours", "Max weekly hours", "Unavailable", "Taught last term"]
SCHEDULE = ["Person", "Activity", "Class", "Group", "When", "Campus", "Keep"]


def pair(**changes):
    """Two assistants, a section each, and a help hour each, which can follow the class at once: 4 hours in all."""
    sheets = {
        "Settings": {"Max weekly hours": 4, "Lab campus": "North", "Fairness": "off"},
        "Assistants": [PEOPLE, ["TA 1"], ["TA 2"]],
        "Classes": [CLASSES, ["Algebra", None, "North", 1, 1, 4, "yes"], ["Biology", None, "South", 1, 1, 4, "no"]],
        "Slots": [["Group", "When"], ["Early", "Mon 09:00-10:00"], ["Late", "Tue 14:00-15:00"]],
        "Demand": [["Class", "Group", "Sections", "Max per slot"], ["Algebra", "Early", 1], ["Biology", "Late", 1]],
        "Help slots": [["When", "Lab min", "Lab max"], ["Mon 10:00-11:00"], ["Tue 15:00-16:00"]],
    }
    for name, rows in changes.items():
        sheets[name.replace("_", " ")] = {**sheets["Settings"], **rows} if name == "Settings" else rows
    return sheets


def tiny(seed, fairness="off", tight=False):
    """Two or three assistants and two days, with each rule in force now and then. `tight` ones mostly have no plan."""
    rng = random.Random(seed)

    def maybe(value, chance=0.25):
        return value if rng.random() < chance * (1 + tight) else None

    one, two = rng.sample(["Mon", "Wed", "Sat", "Sun"], 2)
    hours = [
        f"{one} 09:00-10:00",
        f"{one} 10:00-11:00",
        f"{one} 12:00-13:00",
        f"{two} 09:00-10:00",
        f"{two} 11:00-11:30",
    ]
    hours.append(f"{two} 11:30-12:00")
    people = [
        [f"TA {n}", maybe(2), maybe(rng.choice([4, 6])), maybe(rng.choice(hours)), maybe("A", 0.4)]
        for n in range(1, rng.choice([3, 3, 4]))
    ]
    classes = [
        ["A", "Maths", "North", 1, rng.choice([0.5, 1, 1.5]), 2, "yes"],
        [
            "B",
            maybe("Maths"),
            rng.choice(["North", "South", "South"]),
            rng.choice([0.5, 1]),
            1,
            rng.choice([2, 3]),
            "yes",
        ],
    ]
    slots = [
        ["Twice", f"{one} {two} 08:00-09:00"],
        ["Twice", f"{one} {two} 13:00-14:00"],
        ["Twice", f"{two} 10:00-11:00"],
    ]
    slots += [["Once", f"{one} 11:00-12:00"], ["Once", f"{two} 09:30-11:00"]]
    lab = rng.random() < 0.4
    settings = {
        "Fairness": fairness,
        "Lab campus": "North",
        "Min office hours": maybe(0.5),
        "Max lab hours": maybe(1),
        "Min subjects": maybe(1),
        "Max subjects": maybe(1, 0.15),
        "Max per subject": maybe(2),
        "Max campus changes": maybe(rng.choice([0, 1])),
        "Travel minutes": maybe(20, 0.5),
        "Min tutorial classes a year": maybe(rng.choice([1, 1, 2]), 0.15),
        "Repeat help hours at": maybe("lab campus"),
    }
    return {
        "Settings": settings,
        "Assistants": [PEOPLE, *people],
        "Classes": [CLASSES, *classes],
        "Slots": [["Group", "When"], *slots],
        "Demand": [
            ["Class", "Group", "Sections", "Max per slot"],
            ["A", "Twice", len(people), maybe(1, 0.5)],
            ["B", "Once", rng.choice([1, 2]), maybe(1, 0.5)],
        ],
        "Help slots": [
            ["When", "Lab min", "Lab max"],
            *([when, (lab and maybe(1, 0.2)) or 0, lab * rng.choice([1, 2])] for when in hours),
        ],
        "Days": [
            ["Day", "Min hours", "Max hours", "Min teaching hours", "Max teaching hours"],
            *([day, maybe(1), maybe(3), maybe(1, 0.1), maybe(2)] for day in (one, two)),
        ],
        "Office limits": [["Days", "Min hours", "Max hours"], [one, maybe(1, 0.1), maybe(1)]],
    }


def book(sheets, report=None):
    """With the result sheets of `report`, as if they had been written into it."""
    settings = [["Setting", "Value"], ["Template", "timetable"], *map(list, sheets["Settings"].items())]
    written = [Sheet(s.name, [s.header, *table(report, s.name)], ours=True) for s in (report.results if report else ())]
    return Book([*Book.of({**sheets, "Settings": settings}).sheets, *written])


def table(report, name):
    sheet = next(sheet for sheet in report.sheets if sheet.name == name)
    return [[shown(cell) for cell in row] for row in sheet.rows]


def department_of(sheets):
    source = runs.open_source(book(sheets))
    department = read(source)
    assert not source.findings.has_errors, list(source.findings)
    return department


def legal_weeks(department, person):
    """Every set of posts that does not overlap is tried against the audit."""
    closed = {slot.when for slot in department.help_slots if not slot.staff.high}
    weeks = [()]
    for post in department.posts:
        if post.activity is not Activity.LAB or post.when not in closed:
            rivals = {id(other) for other in department.posts if post.when.clashes(other.when)}
            weeks += [(*week, post) for week in weeks if rivals.isdisjoint(map(id, week))]
    minutes, owed = (
        {id(post): length(post.when) for post in department.posts},
        cache(lambda c: department.owed(Counter(c))),
    )

    def gives_its_help(week):
        due = dict(owed(tuple(post.course for post in week if post.course is not None)))
        for post in week:
            due[post.campus] = due.get(post.campus, 0) - minutes[id(post)] * (post.course is None)
        return not any(due.values())

    people = len(department.assistants)
    return [
        week for week in filter(gives_its_help, weeks) if not week_faults(department, Plan((week,) * people), person)
    ]


def lab_minutes(week):
    return sum(length(post.when) for post in week if post.activity is Activity.LAB)


def legal_plans(department):
    def outline(week):
        return lab_minutes(week), tuple(sections_in(week)[demand.course] for demand in department.demands)

    groups = []
    for person in range(len(department.assistants)):
        groups.append({})
        for week in legal_weeks(department, person):
            groups[-1].setdefault(outline(week), []).append(week)
    wanted = [demand.sections.high for demand in department.demands]
    for outlines in product(*groups):
        labs, loads = zip(*outlines, strict=True)
        if len(set(labs)) == 1 and [sum(column) for column in zip(*loads, strict=True)] == wanted:
            plans = map(Plan, product(*(group[key] for group, key in zip(groups, outlines, strict=True))))
            yield from (plan for plan in plans if next(shared_faults(department, plan), None) is None)

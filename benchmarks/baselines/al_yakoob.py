"""A proved bound for Al-Yakoob's timetable: the fewest contact hours that any split of the classes allows.

A day's span is never shorter than its duties, so no timetable does better. It is a yardstick and not a plan.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, combinations_with_replacement, product

from pulp import lpSum

from benchmarks.baselines.program import Program
from benchmarks.baselines.workbook import Workbook, periods


def timetable(book: Workbook) -> Program:
    program = Program(maximise=False, only_a_bound=True)
    classes = {row["Class"]: row for row in book["Classes"]}
    loads = [(load, program.integer()) for load in _loads(book)]
    program.require(lpSum(people for _, people in loads) == len(book["Assistants"]))
    for name, rows in book.groups("Demand", "Class").items():
        program.require(lpSum(load[name] * people for load, people in loads) == sum(row["Sections"] for row in rows))

    shortest = {
        group: min(sum(p.end - p.start for p in periods(slot["When"])) for slot in slots)
        for group, slots in book.groups("Slots", "Group").items()
    }
    teaching = program.continuous()  # a constant, which the solvers' logs would otherwise leave out
    program.require(teaching == sum(row["Sections"] * shortest[row["Group"]] for row in book["Demand"]))
    helping = (
        people * sum(classes[c]["Help hours"] + (n - 1) * classes[c]["Repeat help hours"] for c, n in load.items())
        for load, people in loads
    )
    program.optimise([teaching, *helping])
    return program


def _loads(book: Workbook) -> Iterator[Counter[str]]:
    """Every set of sections, by class, that keeps one assistant within the limits on subjects and weekly hours."""
    settings, hours = book.settings, book.column("Classes", "Class", "Total hours")
    wanted = book.groups("Demand", "Class")
    shares = [
        [
            share
            for size in range(1, settings["Max per subject"] + 1)
            for share in combinations_with_replacement([row["Class"] for row in rows if row["Class"] in wanted], size)
        ]
        for rows in book.groups("Classes", "Subject").values()
    ]
    for count in range(settings["Min subjects"], settings["Max subjects"] + 1):
        for subjects in combinations(shares, count):
            for parts in product(*subjects):
                sections = [name for part in parts for name in part]
                if (
                    settings["Min weekly hours"]
                    <= sum(map(hours.__getitem__, sections))
                    <= settings["Max weekly hours"]
                ):
                    yield Counter(sections)

"""Qu et al. (2017), models M0 to M4 together. The numbers are those of its equations."""

from itertools import combinations
from typing import Any

from pulp import lpSum

from benchmarks.baselines.program import Program
from benchmarks.baselines.workbook import Workbook, collide, periods


def tutorials(book: Workbook) -> Program:
    program = Program(maximise=True)
    suitability = book.grid("Suitability")
    hours = book.column("Tutorials", "ID", "Hours")
    times = {row["ID"]: periods(row.get("When")) for row in book["Tutorials"]}
    clashes = [(i, k) for i, k in combinations(times, 2) if collide(times[i], times[k])]
    clashes += [(row["First"], row["Second"]) for row in book["Clashes"]]

    x: dict[str, dict[str, Any]] = {}  # by TA, then tutorial
    for ta in book["TAs"]:
        j, busy = ta["Name"], periods(ta.get("Unavailable"))
        able = [i for i in times if suitability[j].get(i) in ("best", "can") and not collide(times[i], busy)]
        mine = x[j] = {i: program.binary(j, i) for i in able}
        program.between(ta.get("Min hours"), (hours[i] * mine[i] for i in mine), ta.get("Max hours"))  # (3)
        program.between(ta.get("Min tutorials"), mine.values(), ta.get("Max tutorials"))  # (4)
        program.require(*(mine[i] + mine[k] <= 1 for i, k in clashes if i in mine and k in mine))  # (6)
        if "Max days" in ta:  # (19)
            works = {day: program.binary() for day in sorted({p.day for i in mine for p in times[i]})}
            program.require(*(works[p.day] >= mine[i] for i in mine for p in times[i]))
            program.between(None, works.values(), ta["Max days"])
    needed = book.column("Tutorials", "ID", "People needed")
    for i in times:
        program.require(lpSum(mine[i] for mine in x.values() if i in mine) == needed.get(i, 1))  # (2)

    best = [x[j][i] for j in x for i in x[j] if suitability[j][i] == "best"]
    program.optimise([*best, *_course_rules(program, book, x)])  # (10)
    return program


def _course_rules(program: Program, book: Workbook, x: dict[str, dict[str, Any]]) -> list[Any]:
    """Returns the objective's terms for repetition."""
    alpha, most_people = book.settings.get("Repeat bonus", 0), book.column("Courses", "Course", "Max people")
    repeats = []
    for course, rows in book.groups("Tutorials", "Course").items():
        ids = [row["ID"] for row in rows]
        counts = [lpSum(share) for mine in x.values() if (share := [mine[i] for i in ids if i in mine])]  # (9)
        if alpha and len(ids) > 1:
            for y in counts:
                z, u = program.binary(), program.continuous()
                program.require(z <= y, u <= y - z, u <= len(ids) * z)  # (11) to (13)
                repeats.append(alpha * u)
        if most_people.get(course, len(ids)) < len(ids):
            teaches = [program.binary() for _ in counts]
            program.require(*(len(ids) * pi >= y for pi, y in zip(teaches, counts, strict=True)))  # (15)
            program.between(None, teaches, most_people[course])  # (18)
    return repeats

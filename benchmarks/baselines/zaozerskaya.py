"""Zaozerskaya's models M1 and M2 at a fixed course limit y. The numbers are those of the paper's equations."""

from pulp import lpSum

from benchmarks.baselines.program import Program
from benchmarks.baselines.workbook import Workbook

_ROUNDING = 0.5


def load(book: Workbook) -> Program:
    program = Program(maximise=True)
    teachers, courses = book.grid("Teachers"), book.groups("Units", "Course")
    scores, own_hours, hours = book.grid("Preferences"), book.grid("Hours"), book.column("Units", "ID", "Hours")
    most_units, y = book.column("Courses", "Course", "Max per person"), book.settings.get("Course limit")
    largest = max(teacher["Max hours"] for teacher in teachers.values())

    z = {(i, k): program.binary(i, k) for i in teachers for k in hours}
    for i, teacher in teachers.items():
        taught = (own_hours.get(i, {}).get(k, hours[k]) * z[i, k] for k in hours)
        program.between(teacher.get("Min hours"), taught, teacher["Max hours"])  # (3), in hours as in (12)
    for k in hours:
        program.require(lpSum(z[i, k] for i in teachers) == 1)  # (4)
    program.optimise(scores[i].get(k, 0) * chosen for (i, k), chosen in z.items())  # (2)
    if not (y or most_units or book["Keep apart"]):
        return program

    x = {(i, j): program.binary() for i in teachers for j in courses}
    for (i, j), teaches in x.items():
        units = lpSum(z[i, unit["ID"]] for unit in courses[j])
        program.require(teaches <= units, units <= most_units.get(j, len(courses[j])) * teaches)  # (5)
    for i, teacher in teachers.items() if y else ():
        program.between(None, (x[i, j] for j in courses), teacher["Max hours"] / largest * y + _ROUNDING)  # (8)
    for pair in book["Keep apart"]:
        program.require(*(x[pair["First"], j] + x[pair["Second"], j] <= 1 for j in courses))  # (10)
    return program

"""The AMPL model of the Khalifa University report by Al-Mofleh and others."""

from pulp import lpSum

from benchmarks.baselines.program import Program
from benchmarks.baselines.ranked import ranked_scores
from benchmarks.baselines.workbook import Workbook


def instructors(book: Workbook) -> Program:
    program = Program(maximise=True)
    sections, scores = book["Sections"], ranked_scores(book)
    x, happiness = {}, []
    for person in book["Instructors"]:
        i = person["Name"]
        for section in sections:
            chosen = x[i, section["ID"]] = program.binary(i, section["ID"])
            happiness.append(scores[i, section["ID"]] * chosen)
            if person.get("Lecturer") == section.get("Higher level") == "yes":
                program.require(chosen == 0)  # c4
        credits = (section["Credits"] * x[i, section["ID"]] for section in sections)
        program.between(person.get("Min credits"), credits, person.get("Max credits"))  # c2, c3
    for section in sections:
        program.require(lpSum(x[person["Name"], section["ID"]] for person in book["Instructors"]) == 1)  # c1
    program.optimise(happiness)
    return program

"""The AMPL model of the Khalifa University report by Al-Mofleh and others."""

import re

from pulp import lpSum

from benchmarks.baselines.program import Program
from benchmarks.baselines.workbook import Record, Workbook

_RANKS, _COMMENT, _OTHER_CAMPUS, _PUBLICATION = (100, 90, 80), 80, 20, 10


def instructors(book: Workbook) -> Program:
    program = Program(maximise=True)
    sections, wishes, papers = book["Sections"], book.groups("Preferences", "Faculty"), book["Publications"]
    published = {(row["Faculty"], _digits(row["Course code"])) for row in papers}
    x, happiness = {}, []
    for person in book["Instructors"]:
        i = person["Name"]
        for section in sections:
            chosen = x[i, section["ID"]] = program.binary(i, section["ID"])
            bonus = _PUBLICATION if (i, _digits(section["Course"])) in published else 0
            happiness.append((_wish(wishes.get(i, []), section) + bonus) * chosen)
            if person.get("Lecturer") == section.get("Higher level") == "yes":
                program.require(chosen == 0)  # c4
        credits = (section["Credits"] * x[i, section["ID"]] for section in sections)
        program.between(person.get("Min credits"), credits, person.get("Max credits"))  # c2, c3
    for section in sections:
        program.require(lpSum(x[person["Name"], section["ID"]] for person in book["Instructors"]) == 1)  # c1
    program.optimise(happiness)
    return program


def _wish(rows: list[Record], section: Record) -> int:
    best, course = 0, _digits(section["Course"])
    for place, row in enumerate(rows):
        named = _RANKS[min(place, len(_RANKS) - 1)] if _digits(row["Course code"]) == course else 0
        mentioned = _COMMENT if course in re.findall(r"\d+", row.get("Comments", "")) else 0
        elsewhere = len({row.get("Campus"), section.get("Campus")} - {None}) > 1
        best = max(best, max(named, mentioned) - _OTHER_CAMPUS * elsewhere)
    return best


def _digits(code: str) -> str:
    return re.sub(r"\D", "", code)

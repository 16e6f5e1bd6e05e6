"""Who could stand in for a proctor."""

import random
import re
from collections import Counter
from copy import deepcopy

import pytest

from tassign_core import runs
from tassign_core.findings import TassignError
from tassign_core.proctors.input.example import example
from tassign_core.sheets.cells import Book
from tests.proctors import ruled
from tests.reruns import book_with, records, rows_of

BARS = "unavailable then|is on duty twice|which overlap|may never be"


def periods(seeds):
    """Solved periods with a few rules each, and two more people than brute force could afford."""
    for seed in range(seeds):
        rng = random.Random(seed)
        sheets = ruled.period(seed, rng.sample(ruled.RULES, 3))
        sheets["Proctors"] += [[f"P{n}", None, 0, rng.choice([None, 1]), rng.choice([None, "senior"])] for n in (3, 4)]
        if (report := runs.solve(Book.of(sheets))).status.has_plan:
            yield sheets, report


def broken_after(sheets, report, absent, moves):
    """What Check says once each (exam, giver, taker) is typed into Duties, but for the absent person's own rules."""
    duties = rows_of(report, "Duties")
    for exam, giver, taker in reversed(moves):
        next(row for row in duties if (row[0], row[3]) == (exam, giver))[3] = taker
    findings = runs.check(book_with(sheets, report, Duties=duties)).findings
    return [f.problem for f in findings if f.severity == "broken rule" and not f.problem.startswith(absent)]


def test_cover_lists_exactly_those_whom_the_audit_accepts():
    seen = Counter()
    for sheets, report in periods(24):
        for absent in ("P0", "P1"):
            rows = records(runs.cover(book_with(sheets, report), absent), "Cover")
            for exam in (row["Exam"] for row in records(report, "Duties") if row["Person"] == absent):
                listed = {row["Person"]: bool(row["Would break"]) for row in rows if row["ID"] == exam and row["Rank"]}
                expected = {}
                for taker in (row[0] for row in sheets["Proctors"][1:] if row[0] != absent):
                    broken = broken_after(sheets, report, absent, [(exam, absent, taker)])
                    if not re.search(BARS, " ".join(broken)):
                        expected[taker] = bool(broken)
                    seen[expected.get(taker)] += 1
                assert listed == expected, (sheets, absent, exam)
                assert list(listed.values()) == sorted(listed.values())
                chain = " ".join(row["Would break"] for row in rows if row["ID"] == exam and not row["Rank"])
                if swaps := re.findall(r"(P\d) takes (E\d) in R\d(?: from (P\d))?", chain):
                    moves = [(work, giver or absent, taker) for taker, work, giver in swaps]
                    assert not broken_after(sheets, report, absent, moves), (sheets, absent, chain)
                    seen["chain"] += 1
    assert min(seen[True], seen[False], seen[None]) >= 10 and seen["chain"]


WEEK = {
    "Settings": [["Setting", "Value"], ["Min break", 30]],
    "Exams": [
        ["Exam", "When", "Rooms", "Proctors needed"],
        ["Algebra", "Mon 09:00-11:00", "Hall", 1],
        ["Algebra", "Mon 09:00-11:00", "Lab", 1],
        ["Biology", "Mon 11:00-12:00", "Hall", 1],
        ["Drawing", "Tue 09:00-12:00", "Hall", 1],
    ],
    "Proctors": [
        ["Name", "Carried over", "Max duties", "Email", "Unavailable"],
        ["TA 1"],
        ["TA 2"],
        ["TA 3"],
        ["TA 4", 0, 0],
        ["TA 5", 3],
        ["TA 6", 2, None, "six@example.org"],
    ],
    "Duties": [
        ["Exam", "Room", "Person", "Keep"],
        ["Algebra", "Hall", "TA 1"],
        ["Algebra", "Lab", "TA 2"],
        ["Biology", "Hall", "TA 3"],
        ["Drawing", "Hall", "TA 1"],
    ],
}


def monday(sheets):
    return records(runs.cover(Book.of(sheets), "ta 1", "Mon"), "Cover")


def test_the_least_loaded_come_first_and_then_those_who_would_pass_a_limit():
    assert [(row["ID"], row["Rank"], row["Person"], row["Would break"], row["Email"]) for row in monday(WEEK)] == [
        ("Algebra", 1, "TA 6", None, "six@example.org"),
        ("Algebra", 2, "TA 5", None, None),
        ("Algebra", 3, "TA 4", "1 duty; Max duties is 0", None),
        ("Algebra", 4, "TA 3", "0 minutes between duties; Min break is 30", None),
    ]


@pytest.mark.parametrize("held_by", [None, "Keep", "Pins"])
def test_a_chain_of_swaps_moves_nobody_who_is_held(held_by):
    sheets = deepcopy(WEEK)
    sheets["Proctors"][5:] = [["TA 5", 0, None, None, "Mon 09:00-10:00"]]
    if held_by == "Keep":
        sheets["Duties"][3].append("yes")
    if held_by == "Pins":
        sheets["Pins"] = [["Person", "Exam", "Rule"], ["TA 3", "Biology", "must"]]
    swaps = "TA 3 takes Algebra in Hall; TA 5 takes Biology in Hall from TA 3."
    assert ("no chain of swaps" if held_by else swaps) in monday(sheets)[-1]["Would break"]


def test_without_names_there_is_nobody_to_cover_for():
    with pytest.raises(TassignError, match="List the people on the Proctors sheet"):
        runs.cover(book_with(example(), runs.solve(Book.of(example()))), "TA 1")

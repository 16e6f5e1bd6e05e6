"""Cover against the audit and brute force, and what it says."""

import datetime as dt
from dataclasses import replace
from itertools import permutations, product

import pytest

from tassign_core import runs
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book
from tassign_core.solving.budget import Budget
from tassign_core.staffing.audit import broken_rules
from tassign_core.staffing.job import JOB
from tassign_core.staffing.problem import Plan
from tests.staffing import tiny


def without_their_limits(d, absent):
    """Nobody who is away is held to a minimum or a pin."""
    people = list(d.people)
    numbers = {key: typed for key, typed in people[absent].numbers.items() if not key.startswith("Min")}
    people[absent] = replace(people[absent], numbers=numbers)
    rows = tuple(row._replace(people=tuple(p for p in row.people if p != absent)) for row in d.limit_rows)
    musts = tuple(must for must in d.musts if must.first != absent)
    return replace(d, people=tuple(people), limit_rows=rows, musts=musts)


def is_accepted(d, pairs, steps):
    """`steps` are (work, giver, taker). Work that goes together moves together."""
    moves = [(w, giver, taker) for work, giver, taker in steps for w, lead in enumerate(d.lead) if lead == d.lead[work]]
    after = (pairs - {(giver, w) for w, giver, _ in moves}) | {(taker, w) for w, _, taker in moves}
    return len(after) == len(pairs) and not broken_rules(tiny.totals(d, after))


def chains(d, pairs, absent, work, length):
    for takers in permutations(set(range(len(d.people))) - {absent}, length):
        for given_up in product(*([w for p, w in pairs if p == taker] for taker in takers[:-1])):
            steps = list(zip((work, *given_up), (absent, *takers), takers, strict=False))
            if all((taker, piece) not in pairs for piece, _, taker in steps):
                yield steps


def test_it_lists_exactly_those_whom_the_audit_accepts_and_else_the_shortest_chain():
    lengths, stretched = set(), 0
    for d, plans in tiny.solvable(20, chance=0.2, people=4, work=4):
        pairs, names = max(plans, key=plans.get), [person.name for person in d.people]
        plan, ids = Plan(tuple(pairs)), [piece.id for piece in d.work]
        for absent, agenda in enumerate(JOB.agendas(d, plan)):
            judge = without_their_limits(d, absent)
            for found in JOB.cover(d, plan, agenda.person, agenda.duties, Budget()):
                work = ids.index(found.duty.id)
                ways = [
                    [c for c in chains(d, pairs, absent, work, n) if is_accepted(judge, pairs, c)] for n in (1, 2, 3)
                ]
                free = {one.person for one in found.stand_ins if not one.would_break}
                assert free == {names[taker] for [(_, _, taker)] in ways[0]}
                shortest = next((way for way in ways if way), [[]])
                if not free:
                    assert [swap.person for swap in found.swaps] in [[names[s[2]] for s in c] for c in shortest]
                lengths.add(len(shortest[0]))
                stretched += len(found.stand_ins) - len(free)
    assert {0, 1, 2} <= lengths and stretched > 10


SHEETS = {
    "TAs": [
        ["Name", "Max hours", "Unavailable", "Email"],
        *(["Ill", 4], ["Keen", 4, None, "keen@example.org"], ["Idle", 4], ["Half", 4], ["Full", 2]),
        *(["Away", 4, "Mon"], ["Teaching", 4], ["Barred", 4]),
    ],
    "Tutorials": [
        ["ID", "Course", "Hours", "When", "Weeks"],
        *(["T1", "ART", 2, "Mon 09:00-11:00", "1-2"], ["T2", "BIO", 1, "Tue 09:00-10:00"]),
        *(["T3", "BIO", 1, "Wed 09:00-10:00"], ["T4", "BIO", 1, "Mon 10:00-11:00"], ["T5", "BIO", 1, "Thu 9:00-10:00"]),
    ],
    "Suitability": [
        ["Name", "ART", "BIO"],
        *([name, "can", "can"] for name in ("Ill", "Half", "Idle", "Away", "Teaching")),
        *(["Keen", "best", "can"], ["Full", "best", "can"], ["Barred", "cannot", "can"]),
    ],
    "Settings": [["Setting", "Value"], ["Term start", "2027-01-11"], ["Term end", "2027-03-19"]],
    "Assignments": [["ID", "Person"], ["T1", "Ill"], ["T2", "Ill"], ["T3", "Full"], ["T4", "Teaching"], ["T5", "Half"]],
}


def listing(*question, **sheets):
    rows = runs.cover(Book.of(SHEETS | sheets), *question).record()["cover"]
    return [(row["id"], row["rank"], row["person"], row["would_break"]) for row in rows]


def test_the_free_come_first_by_score_and_then_by_room_and_those_who_cannot_are_left_out():
    assert listing("ill", "Mon") == [
        *(("T1", 1, "Keen", None), ("T1", 2, "Idle", None), ("T1", 3, "Half", None)),
        ("T1", 4, "Full", "3 hours; Max hours is 2"),
    ]


def test_where_nobody_is_free_it_gives_the_swaps():
    only_full = [["Name", "ART", "T2", "T3", "T4", "T5"], *([name, "can", *["can"] * 4] for name in ("Ill", "Full"))]
    grid = [
        *only_full,
        ["Keen", None, None, "can"],
        *([name, None, None, None, "can", "can"] for name in ("Teaching", "Half")),
    ]
    assert listing("Ill", "Mon", Suitability=grid)[-1] == (
        *("T1", None, None),
        "Nobody is simply free, but these swaps break no rule: Full takes T1; Keen takes T3 from Full.",
    )


@pytest.mark.parametrize(
    ("on", "ids"),
    [(None, {"T1", "T2"}), ("tuesday", {"T2"}), ("18 Jan 2027", {"T1"}), (dt.date(2027, 1, 25), set()), ("Fri", set())],
)
def test_a_day_or_a_date_narrows_the_duties(on, ids):
    assert {row[0] for row in listing("Ill", on)} == ids


def test_a_day_with_no_duties_is_said():
    assert runs.cover(Book.of(SHEETS), "Ill", "Fri").message == "Ill has no duties on Fri."


@pytest.mark.parametrize(
    ("question", "sheets", "says"),
    [
        (["Teachnig"], {}, 'Did you mean "Teaching"'),
        (["Ill", "soon"], {}, "such as Mon"),
        (["Ill"], {"Assignments": []}, "no plan yet"),
    ],
)
def test_a_question_that_cannot_be_answered_gets_a_sentence(question, sheets, says):
    with pytest.raises(TassignError, match=says):
        listing(*question, **sheets)


def test_too_short_a_break_is_said_as_any_other_limit_is():
    work = [*SHEETS["Tutorials"][:3], ["T3", "BIO", 1, "Tue 10:10-11:10"], *SHEETS["Tutorials"][4:]]
    rows = listing("Ill", "Tue", Tutorials=work, Settings=[["Template", "tutorials"], ["Min break", 30]])
    assert [row[3] for row in rows if row[2] == "Full"] == ["10 minutes between duties; Min break is 30"]

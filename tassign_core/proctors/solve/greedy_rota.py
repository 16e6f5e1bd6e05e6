"""A rota by rule of thumb. It is often as even as can be; otherwise it is the solver's start, and its fallback."""

import heapq
from collections import Counter
from collections.abc import Sequence

from tassign_core.arithmetic import TOLERANCE
from tassign_core.proctors.problem import Period, Plan, Post, Sitting
from tassign_core.proctors.solve.overlaps import Overlaps
from tassign_core.solving.budget import Budget


def deal(period: Period, overlaps: Overlaps, sittings: Sequence[Sitting], budget: Budget) -> Plan | None:
    """Each duty goes to whoever has least, scarce times first, and is then passed on while that evens things out."""
    people, slot_of = period.proctors, overlaps.slot_of
    free = _free_people(period, overlaps)
    exams: list[set[int]] = [set() for _ in people]
    totals = [person.carried_over for person in people]

    def takers(e: int) -> list[int]:
        busy = overlaps.neighbours[e] | {e}
        return [p for p in free[slot_of[e]] if len(exams[p]) != people[p].max_duties and busy.isdisjoint(exams[p])]

    def give(e: int, count: int) -> list[int]:
        chosen = heapq.nsmallest(count, takers(e), key=totals.__getitem__)
        for p in chosen:
            exams[p].add(e)
            totals[p] += 1
        return chosen

    teams: dict[int, list[int]] = {}
    demand = Counter(sitting.exam for sitting in sittings for _ in range(sitting.proctors))
    for e in sorted(demand, key=lambda e: len(free[slot_of[e]])):
        teams[e] = give(e, demand[e])
        if len(teams[e]) < demand[e]:
            return None
    while not budget.over:
        before = sum(total**2 for total in totals)
        for e, team in teams.items():
            for p in team:
                exams[p].remove(e)
                totals[p] -= 1
            teams[e] = give(e, len(team))
        if sum(total**2 for total in totals) > before - TOLERANCE:
            break
    posts = (Post(s.exam, s.room, teams[s.exam].pop()) for s in sittings for _ in range(s.proctors))
    return Plan(tuple(sittings), tuple(posts))


def is_level(period: Period, overlaps: Overlaps, plan: Plan) -> bool:
    """Whether no rota of so many duties could be more even, whatever the seating."""
    slots = Counter(p for people in _free_people(period, overlaps).values() for p in people)
    steps = [
        2 * (person.carried_over + n) + 1
        for p, person in enumerate(period.proctors)
        for n in range(slots[p])[: person.max_duties]
    ]
    duties = zip(period.proctors, plan.duties(len(period.proctors)), strict=True)
    spent = sum(2 * person.carried_over * own + own**2 for person, own in duties)
    return spent <= sum(heapq.nsmallest(plan.proctors, steps)) + TOLERANCE


def _free_people(period: Period, overlaps: Overlaps) -> dict[int, list[int]]:
    """By slot."""
    everyone = range(len(period.proctors))
    return {slot: [p for p in everyone if period.is_free(p, slot)] for slot in set(overlaps.slot_of.values())}

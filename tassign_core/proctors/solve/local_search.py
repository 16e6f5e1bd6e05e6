"""A rota made greedily and evened out by moves and swaps.

It is often as even as can be. Otherwise it is the solver's start, and its fallback.
"""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

from tassign_core.arithmetic import exceeds, grain_of
from tassign_core.proctors import totals
from tassign_core.proctors.problem import Plan, Sitting
from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.crews import Crews
from tassign_core.sheets.common import OFF
from tassign_core.solving.budget import Budget


def greedy_rota(case: Case, sittings: Sequence[Sitting], budget: Budget) -> Plan | None:
    """Each duty goes to whoever has least. Returns None if that ends up breaking a rule."""
    period, crews = case.period, Crews(case, sittings)
    for post in sorted(case.held.posts, key=lambda post: not post.keep):
        n = crews.position_of.get((post.exam, post.room))
        if not (n is not None and crews.add_if_allowed(n, post.person)) and post.keep:
            return None
    for pin in period.pins:
        rooms = [n for n, sitting in enumerate(sittings) if sitting.exam in pin.exams]
        is_met = not pin.must or any(pin.person in crews.people[n] for n in rooms)
        if not is_met and not any(crews.add_if_allowed(n, pin.person) for n in rooms):
            return None
    for n, count in _filling_order(case, crews):
        candidates = iter(crews.least_loaded_for(n))
        for _ in range(count):
            if not any(crews.add_if_allowed(n, p) for p in candidates) and not period.leaves_places_open:
                return None
    if not crews.is_legal():
        return None
    _even_out(crews, budget)
    return crews.plan()


def _filling_order(case: Case, crews: Crews) -> list[tuple[int, int]]:
    """Rooms, each with a number of places to fill: those with the fewest candidates first.

    Where places may stay open, they go one at a time, the one that would add most to the shortfall first.
    """
    sittings, exams = crews.sittings, case.period.exams
    missing = {n: sitting.proctors - len(crews.people[n]) for n, sitting in enumerate(sittings)}
    order = sorted(missing, key=lambda n: len(case.candidates[case.slot_of[sittings[n].exam]]))
    if not case.period.leaves_places_open:
        return [(n, missing[n]) for n in order]
    still_open = Counter(sittings[n].exam for n in order for _ in range(missing[n]))
    places = []
    in_turn = sorted(((k, n) for n in order for k in range(missing[n])), key=lambda place: place[0])
    for _, n in in_turn:  # every room's first place comes before any room's second
        e = sittings[n].exam
        places.append((exams[e].priority * still_open[e], n))
        still_open[e] -= 1
    return [(n, 1) for _, n in sorted(places, key=lambda place: -place[0])]


def evened_out(case: Case, plan: Plan, budget: Budget) -> Plan:
    """A legal plan, after every move of a duty and swap of two that makes it more even."""
    crews = Crews(case, plan.sittings)
    for post in plan.posts:
        crews.add(crews.position_of[post.exam, post.room], post.person)
    _even_out(crews, budget)
    return crews.plan()


def _even_out(crews: Crews, budget: Budget) -> None:
    if crews.case.period.fairness != OFF:
        while not budget.over and (sum(_moves(crews, budget)) or sum(_swaps(crews, budget))):
            pass


def _moves(crews: Crews, budget: Budget) -> Iterator[bool]:
    """Tries to pass each duty to someone with less, and yields whether it did."""
    for n in range(len(crews.sittings)):
        if budget.over:
            return
        candidates = crews.least_loaded_for(n)
        for p in [p for p in crews.people[n] if crews.is_movable(n, p)]:
            for q in candidates:
                if crews.load(q) >= crews.load(p, without=n):
                    break
                if crews.exchange([(n, p, q)]):
                    candidates = crews.least_loaded_for(n)
                    yield True
                    break


def _swaps(crews: Crews, budget: Budget) -> Iterator[bool]:
    """Tries to swap a long duty of someone with many hours for a short one of someone with few."""
    step, lengths = grain_of(crews.lengths), crews.lengths
    if len(set(lengths)) < 2:
        return
    people = sorted(range(len(crews.rooms_of)), key=crews.hours_to_even)
    for p in reversed(people):
        for q in people:
            lead = crews.hours_to_even(p) - crews.hours_to_even(q)
            if budget.over or not exceeds(lead, step):
                break
            swaps = (
                [(long, p, q), (short, q, p)]
                for long, short in product(list(crews.rooms_of[p]), list(crews.rooms_of[q]))
                if exceeds(lengths[long], lengths[short]) and exceeds(lead, lengths[long] - lengths[short])
            )
            yield any(map(crews.exchange, swaps))


def is_level(case: Case, plan: Plan) -> bool:
    """Whether no rota of so many duties, or of so many hours if those are shared, could be more even."""
    period = case.period
    lengths = {period.exams[slot].when.hours for slot in case.slots} if period.shares_hours else {1.0}
    loads = totals.totals_of(period, plan)
    if len(lengths) != 1:
        givers = [loads[post.person] for post in plan.posts]
        return not exceeds(max(givers, default=min(loads)) - min(loads), grain_of(lengths))
    # Each further duty adds more to a person's square, so the best rota takes the cheapest of these steps.
    (length,) = lengths
    chances = Counter(p for people in case.candidates.values() for p in people)
    steps = [
        (person.carried_over + (n + 1) * length) ** 2 - (person.carried_over + n * length) ** 2
        for p, person in enumerate(period.proctors)
        for n in range(chances[p])[: person.max_duties]
    ]
    spent = sum(load**2 - person.carried_over**2 for person, load in zip(period.proctors, loads, strict=True))
    return not exceeds(spent, sum(heapq.nsmallest(len(plan.posts), steps)))

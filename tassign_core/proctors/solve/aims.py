"""What makes one plan better than another: as figures of a plan, and as the rota's aims in a model."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import TypeVar

from tassign_core.proctors import totals
from tassign_core.proctors.problem import Period, Plan
from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.rota import Rota
from tassign_core.sheets.common import BEFORE_SCORE, OFF
from tassign_core.solving.aims import Aim, Linear, Squares
from tassign_core.solving.model import ones

T = TypeVar("T")

_COUNT_ERRORS = range(-6, 7)  # duties from the mean that the model prices from the start; others cost another round


def in_order(period: Period, rooms: Sequence[T], rota: Sequence[T]) -> list[T]:
    """What chooses among plans with equally few proctors. Nobody is ever given a needless duty to even things out."""
    return [*rota, *rooms] if period.fairness == BEFORE_SCORE else [*rooms, *rota]


def rank(case: Case, plan: Plan) -> tuple[float, ...]:
    """One figure for each aim, in order. Lower is better."""
    period = case.period
    gaps = [totals.unattended_rooms(period, plan), totals.open_places(period, plan).total()]
    evenness = [totals.unevenness_of(period, plan), totals.squared_errors(totals.hours_of(period, plan))]
    main, tie = ([], []) if period.fairness == OFF else (evenness[:1], evenness[1:])
    changes = [_changes(case.held, plan)] if case.keep else []
    ties = in_order(period, [len(plan.sittings)], [*gaps, *main])
    return totals.shortfall_of(period, plan), *changes, plan.proctors, *ties, *tie


def best_of(case: Case, *plans: Plan | None) -> Plan | None:
    """Of equally good plans, the first."""
    return min(filter(None, plans), key=lambda plan: rank(case, plan), default=None)


def _changes(old: Plan, new: Plan) -> int:
    """Duties taken from someone, and proctors added to or taken from the rooms of an exam that had some."""
    seated = {sitting.exam for sitting in old.sittings}
    before, after = (Counter({s[:2]: s.proctors for s in plan.sittings if s.exam in seated}) for plan in (old, new))
    return (before - after).total() + (after - before).total() + len(set(old.pairs) - set(new.pairs))


def shortfall(rota: Rota) -> list[Aim]:
    """No aim where no place may stay open. Each further place costs more, so the cheap ones are counted first."""
    period, model, terms = rota.case.period, rota.model, list[tuple[int, float]]()
    if not period.leaves_places_open:
        return []
    for e, unfilled in rota.open.items():
        steps = [model.binary() for _ in range(_most_open(rota, e))]
        model.require([*ones(steps), (unfilled, -1)], 0, 0)
        terms += [(step, period.exams[e].priority * k) for k, step in enumerate(steps, 1)]
    return [Linear(terms)]


def _most_open(rota: Rota, e: int) -> int:
    """No best plan leaves more places of an exam open than it has in a seating with no room or proctor to spare."""
    period, held, places = rota.case.period, rota.case.held, rota.places[e]
    students = period.exams[e].students
    capacities = sorted(room.capacity for room in period.rooms if room.capacity)
    rooms = len(capacities) if e in rota.teams else 1 + sum(seats < students for seats in accumulate(capacities))
    lean = period.least_for(e) + rooms * max(room.min_proctors for room in period.rooms)
    kept = sum(s.proctors for s in held.sittings if s.exam == e) + sum(
        period.rooms[post.room].min_proctors for post in held.posts if post.exam == e
    )
    return min(sum(place.most for place in places), lean + kept)


def gaps(rota: Rota) -> list[Aim]:
    """Among plans with the same shortfall: the fewest rooms with nobody, and then the fewest open places."""
    model, unattended = rota.model, []
    for e, places in rota.places.items():
        if teams := rota.teams.get(e):
            parts = [([place.rooms], ones(room.values())) for place, room in zip(places, teams.counts, strict=True)]
        else:
            parts = [([place.rooms for place in places], list(rota.staffed(e)))]
        for rooms, people in parts:
            unattended.append(model.integer())
            model.require([*people, (unattended[-1], 1), *((room, -1.0) for room in rooms)], low=0)
    return [Linear(ones(unattended)), Linear(ones(rota.open.values()))]


def unevenness(rota: Rota, demand: Mapping[int, int], is_fixed: bool, *, by_hours: bool, carried: bool) -> Aim:
    """The sum of squared errors from the mean, of duties or of hours, and with or without what people carry over.

    `demand` is each exam's number of people: exactly if `is_fixed`, and otherwise roughly. Earlier aims fix the number
    of duties, and then any target ranks plans as the mean does. Only hours that may vary need the mean as a variable.
    """
    period, model = rota.case.period, rota.model
    weights = {slot: period.exams[slot].when.hours if by_hours else 1.0 for slot in rota.case.slots}
    sums = [[(duty, weights[slot]) for slot, duty in own.items()] for own in rota.on_duty]
    before = [person.carried_over if carried else 0.0 for person in period.proctors]
    if is_fixed or len(set(weights.values())) <= 1:
        mean = (sum(before) + sum(count * weights[rota.case.slot_of[e]] for e, count in demand.items())) / len(sums)
        return Squares(sums, [mean - own for own in before], None if by_hours else _COUNT_ERRORS)
    mean_added = model.real()
    model.require([*(term for own in sums for term in own), (mean_added, -len(sums))], 0, 0)
    return Squares([[*own, (mean_added, -1.0)] for own in sums], [-error for error in totals.errors_of(before)])

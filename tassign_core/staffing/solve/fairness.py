"""Evens out hours: the least sum of squared errors from each person's fair share."""

from __future__ import annotations

import random
from collections.abc import Sequence
from dataclasses import replace

from tassign_core.arithmetic import TOLERANCE
from tassign_core.solving.budget import Budget
from tassign_core.solving.fairness import SumOfSquares
from tassign_core.solving.status import Status
from tassign_core.staffing.capacity import errors, share_weights
from tassign_core.staffing.problem import Department, Limit, Pair
from tassign_core.staffing.solve.choices import Choices, offered
from tassign_core.staffing.solve.model import formulate
from tassign_core.staffing.solve.search.parallel import Found, best_plan

# The effort after score is counted in work and not in seconds, so that the same input gives the same plan.
_SMALL = 400  # pairs that one model can settle in a moment
_CIRCLES = 8
_CIRCLE_PAIRS = 150
_NODES = 30
_ROUNDS = 3


def _errors(department: Department, pairs: frozenset[Pair]) -> list[float]:
    hours = [0.0] * len(department.people)
    for person, work in pairs:
        hours[person] += department.offers[person][work].hours
    return errors(department.people, hours)


def _unfairness(department: Department, pairs: frozenset[Pair]) -> float:
    return sum(error**2 for error in _errors(department, pairs))


def _squares(choices: Choices, people: Sequence[int]) -> SumOfSquares:
    d = choices.department
    weights = share_weights(d.people)
    usual = sum(person.carried_over for person in d.people) + sum(piece.hours * piece.places for piece in d.work)
    # Where hours differ by person, the total to be shared depends on the plan too.
    extra = [(v, more) for (p, w), v in choices.takes.items() if (more := d.offers[p][w].hours - d.work[w].hours)]
    sums = [[*choices.hours(p), *((v, -weights[p] * more) for v, more in extra)] for p in people]
    return SumOfSquares(choices.model, sums, [weights[p] * usual - d.people[p].carried_over for p in people])


def evened(department: Department, pairs: frozenset[Pair], budget: Budget, circles: int = _CIRCLES) -> frozenset[Pair]:
    """A plan at least as fair that meets every rule, Minimum score among them."""
    on_offer = offered(department)
    if len(on_offer) <= _SMALL:
        return _reshared(department, pairs, on_offer, range(len(department.people)), budget)
    rng = random.Random(0)
    for _ in range(circles):
        if budget.over:
            break
        circle, free = _circle(department, pairs, rng)
        pairs = _reshared(department, pairs, sorted(pairs | free), circle, budget)
    return pairs


def _circle(department: Department, pairs: frozenset[Pair], rng: random.Random) -> tuple[list[int], set[Pair]]:
    """A few people, by turns far above and far below their share, and the ways that they could trade their work."""
    off = _errors(department, pairs)
    ranked = sorted(range(len(off)), key=lambda person: off[person] * rng.uniform(0.2, 1.0))
    circle: list[int] = []
    free: set[Pair] = set()
    while ranked and len(free) < _CIRCLE_PAIRS and len(circle) < 30:
        circle.append(ranked.pop(-(len(circle) % 2)))
        theirs = {work for person, work in pairs if person in circle}
        free = {(person, work) for person in circle for work in theirs if work in department.offers[person]}
    return circle, free


def _reshared(
    department: Department, pairs: frozenset[Pair], choice: list[Pair], people: Sequence[int], budget: Budget
) -> frozenset[Pair]:
    choices, free = formulate(department, choice), set(people)
    for pair in pairs:
        if pair[0] not in free:
            choices.model.limit(choices.takes[pair], 1.0, 1.0)
    start = choices.values_of(pairs)
    found = _squares(choices, people).minimise(budget, start, nodes=_NODES, rounds=_ROUNDS)
    fairer = choices.pairs_in(found.values)
    return fairer if _unfairness(department, fairer) < _unfairness(department, pairs) - TOLERANCE else pairs


def after_score(department: Department, found: Found, budget: Budget) -> Found:
    """The fairest plan within easy reach that scores no less."""
    if found.pairs is None or found.score is None or _unfairness(department, found.pairs) < TOLERANCE:
        return found
    budget.tell("Evening out hours", found.score, found.bound)
    held = replace(department, minimum_score=Limit(found.score - TOLERANCE))
    return replace(found, pairs=evened(held, found.pairs, budget))


def before_score(department: Department, budget: Budget) -> Found:
    """The fairest plan and, among the fairest, the best score. The bound is on plans at least as fair."""
    first = best_plan(department, budget.part(0.2, quiet=True))
    if first.status is Status.UNKNOWN:
        first = best_plan(department, budget.part(0.7, quiet=True))
    if first.pairs is None:
        return first
    budget.tell("Evening out hours")
    pairs = evened(department, first.pairs, budget.part(0.4), circles=20 * len(department.people))
    choices = formulate(department)
    start = choices.values_of(pairs)
    squares = _squares(choices, range(len(department.people)))
    fairest = squares.minimise(budget.part(0.5), start)
    budget.tell("Raising the score of the fairest plan")
    best = squares.holding(fairest, choices.score(), budget, maximise=True)
    proved = fairest.status is best.status is Status.OPTIMAL
    bound = min((bound for bound in (first.bound, best.bound) if bound is not None), default=None)
    return Found(Status.OPTIMAL if proved else Status.FEASIBLE, choices.pairs_in(best.values), best.objective, bound)

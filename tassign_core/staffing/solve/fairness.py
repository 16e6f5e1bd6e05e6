"""Evens out hours: the least sum of squared errors from each person's fair share."""

from __future__ import annotations

import random
from collections.abc import Sequence

from tassign_core.arithmetic import TOLERANCE, exceeds
from tassign_core.assigning.model import Choices, formulate
from tassign_core.assigning.problem import Pair, Pairs, Problem
from tassign_core.assigning.search.parallel import best_plan
from tassign_core.assigning.sums import Evaluation
from tassign_core.solving.aims import Linear, OrderedAims, Squares
from tassign_core.solving.board import Found
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.solving.whole_rows import require_at_most
from tassign_core.staffing.capacity import errors, share_weights
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.problem import Department

# The effort after score is counted in work and not in seconds, so that the same input gives the same plan.
_SMALL = 400  # pairs that one model can settle in a moment
_GROUPS = 8  # of people who trade their work, where there are more pairs than that
_GROUP_PAIRS, _GROUP_PEOPLE = 150, 30
_LEAST_PULL = 0.2  # each error is scaled at random, from this to 1, so that the groups differ
_NODES, _ROUNDS = 30, 3  # for one group: the nodes of each search, and the number of searches

# For fairness before score.
_GROUPS_A_PERSON = 20
_FIRST_PLAN_SHARE, _RETRY_SHARE, _GROUPS_SHARE, _WHOLE_SHARE = 0.2, 0.7, 0.4, 0.5  # each of the time then left


def _errors(department: Department, pairs: Pairs) -> list[float]:
    hours = [0.0] * len(department.people)
    for person, work in pairs:
        if person < len(hours):
            hours[person] += department.offers[person][work].hours
    return errors(department.people, hours)


def unevenness(department: Department, pairs: Pairs) -> float:
    """The sum of the squares of everyone's error from their fair share."""
    return sum(error**2 for error in _errors(department, pairs))


def _squares(department: Department, choices: Choices, people: Sequence[int]) -> Squares:
    d, offer = department, choices.index.offer
    weights, carried = share_weights(d.people), [person.get(c.CARRIED_OVER) for person in d.people]
    usual = sum(carried) + sum(piece.hours * piece.most for piece in d.work)
    # Where hours differ by person, or places stay open, the total to be shared depends on the plan too.
    extra = [(v, more) for (p, w), v in choices.takes.items() if (more := offer(p, w).hours - d.work[w].hours)]
    own = ([(v, offer(p, w).hours) for w, v in choices.index.of_person.get(p, {}).items()] for p in people)
    sums = [[*hours, *((v, -weights[p] * more) for v, more in extra)] for p, hours in zip(people, own, strict=True)]
    return Squares(sums, [weights[p] * usual - carried[p] for p in people])


def evened(
    department: Department, problem: Problem, pairs: Pairs, budget: Budget, *, hold_score: bool, groups: int = _GROUPS
) -> Pairs:
    """A plan at least as fair that meets every limit and, with `hold_score`, scores no less."""
    if sum(map(len, problem.offers)) <= _SMALL:
        return _reshared(department, problem, pairs, problem.pairs(), range(problem.people), budget, hold_score)
    rng = random.Random(0)
    for _ in range(groups):
        if budget.over:
            break
        group, free = _group(department, pairs, rng)
        pairs = _reshared(department, problem, pairs, sorted(pairs | free), group, budget, hold_score)
    return pairs


def _group(department: Department, pairs: Pairs, rng: random.Random) -> tuple[list[int], set[Pair]]:
    """A few people, by turns far below and far above their share, and the ways that they could trade their work."""
    off = _errors(department, pairs)
    ranked = sorted(range(len(off)), key=lambda person: off[person] * rng.uniform(_LEAST_PULL, 1.0))
    group: list[int] = []
    free: set[Pair] = set()
    while ranked and len(free) < _GROUP_PAIRS and len(group) < _GROUP_PEOPLE:
        group.append(ranked.pop(-1 if len(group) % 2 else 0))
        theirs = {work for person, work in pairs if person in group}
        free = {(person, work) for person in group for work in theirs if work in department.offers[person]}
    return group, free


def _reshared(
    department: Department,
    problem: Problem,
    pairs: Pairs,
    choice: list[Pair],
    people: Sequence[int],
    budget: Budget,
    hold_score: bool,
) -> Pairs:
    choices, score = formulate(problem, choice), Evaluation(problem, pairs).score(problem.score)
    for pair in pairs:
        if pair[0] < problem.people and pair[0] not in people:
            choices.model.limit(choices.takes[pair], 1.0, 1.0)
    start = choices.values_of(pairs)
    if hold_score:
        losses = [(variable, -points) for variable, points in choices.terms(problem.score)]
        start = require_at_most(choices.model, losses, TOLERANCE - score, start)
    order = OrderedAims(choices.model, start)
    order.settle(_squares(department, choices, people), budget, nodes=_NODES, rounds=_ROUNDS)
    fairer = pairs if order.values is None else choices.pairs_in(order.values)
    judged = Evaluation(problem, fairer)
    sound = judged.is_legal and not (hold_score and exceeds(score, judged.score(problem.score)))
    return fairer if sound and exceeds(unevenness(department, pairs), unevenness(department, fairer)) else pairs


def after_score(department: Department, problem: Problem, found: Found[Pairs], budget: Budget) -> Found[Pairs]:
    """The fairest plan within easy reach that scores no less."""
    if found.plan is None or unevenness(department, found.plan) < TOLERANCE:
        return found
    budget.tell("Evening out hours", found.objective, found.bound)
    return found._replace(plan=evened(department, problem, found.plan, budget, hold_score=True))


def before_score(department: Department, problem: Problem, budget: Budget, start: Pairs | None) -> Found[Pairs]:
    """The fairest plan and, among the fairest, the best score. The bound is on plans at least as fair."""
    first = best_plan(problem, budget.part(_FIRST_PLAN_SHARE, quiet=True), start=start)
    if first.status is Status.UNKNOWN:
        first = best_plan(problem, budget.part(_RETRY_SHARE, quiet=True), start=start)
    if first.plan is None:
        return first
    budget.tell("Evening out hours")
    on_offer = start is not None and all(work in problem.offers[person] for person, work in start)
    legal = [first.plan, *([start] if start and on_offer and Evaluation(problem, start).is_legal else [])]
    pairs = min(legal, key=lambda plan: round(unevenness(department, plan), 6))
    groups = _GROUPS_A_PERSON * problem.people
    pairs = evened(department, problem, pairs, budget.part(_GROUPS_SHARE), hold_score=False, groups=groups)
    choices = formulate(problem)
    order = OrderedAims(choices.model, choices.values_of(pairs))
    order.settle(_squares(department, choices, range(problem.people)), budget.part(_WHOLE_SHARE))
    budget.tell("Raising the score of the fairest plan")
    best = order.settle(Linear(choices.terms(problem.score), maximise=True), budget)
    pairs = pairs if order.values is None else choices.pairs_in(order.values)
    bound = min((bound for bound in (first.bound, best.bound) if bound is not None), default=None)
    return Found(order.status(), pairs, best.figure, bound)

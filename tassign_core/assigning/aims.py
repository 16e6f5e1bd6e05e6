"""Settles aims in order: each is searched for by itself, and what it reached is then held."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import NamedTuple

from tassign_core.assigning.model import formulate
from tassign_core.assigning.problem import Count, Limit, Measure, Pair, Pairs, Problem, Sum
from tassign_core.assigning.search.parallel import best_plan
from tassign_core.assigning.shapes import shapes_of
from tassign_core.assigning.sums import Evaluation
from tassign_core.solving.aims import Linear, OrderedAims
from tassign_core.solving.board import Found
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status

# An aim that comes before the score gets a share of the time left: the larger one if that is only a few seconds.
_LEADING_SHARE, _SHORT_LEADING_SHARE, _SHORT_SECONDS = 0.3, 0.65, 3.5
_KEEPING_SHARE = 0.5  # of the time left, for each attempt to keep the most


class Held(NamedTuple):
    """A problem whose leading aim is settled, and how the search for that aim ended."""

    problem: Problem
    found: Found[Pairs]
    limits: Sequence[Limit] = ()  # those that hold the aim

    def then(self, later: Found[Pairs]) -> Found[Pairs]:
        """The outcome of a later aim is optimal only if this one was proved too."""
        unproved = later.status is Status.OPTIMAL and self.found.status is not Status.OPTIMAL
        return later._replace(status=Status.FEASIBLE) if unproved else later


def hold(problem: Problem, aim: Sum, budget: Budget, start: Collection[Pair] | None) -> Held:
    """Raise an aim as far as a share of the budget allows. With no plan, there is nothing to save the rest for."""
    aimed = replace(problem, score=aim)
    seconds = max(_LEADING_SHARE * budget.left, min(_SHORT_LEADING_SHARE * budget.left, _SHORT_SECONDS))
    found = best_plan(aimed, budget.part(at_most=seconds, quiet=True), start=start)
    if found.status is Status.UNKNOWN:
        found = best_plan(aimed, budget.until_a_plan(), start=start, bound=found.bound)
    limits = [] if found.objective is None else [Limit(aim, low=found.objective)]
    return Held(problem.with_limits(*limits), found, limits)


def keeping(current: Collection[Pair]) -> Sum:
    """The number of these pairs that a plan has."""
    held = defaultdict(list)
    for person, work in sorted(set(current)):
        held[person].append(work)
    return tuple(Count(Measure.pieces(work), (person,)) for person, work in held.items())


def fewest_changes(
    problem: Problem, current: Collection[Pair], budget: Budget, start: Pairs | None = None
) -> Found[Pairs]:
    """Every place has a holder, so to change the fewest is to keep the most. Among such plans, the best score.

    The bound is on the score of plans that keep at least as much as the one found. `start` is a legal plan.
    """
    budget.tell("Changing as little as possible")
    shapes = shapes_of(problem)
    keepable = {(person, work) for person, work in current if person in shapes.takers[work]}
    # Usually everything that can stay does, and only the empty places need deciding: a far smaller model.
    filled = Counter(work for _, work in keepable)
    gaps = formulate(problem, [p for p in problem.pairs() if p in keepable or filled[p[1]] < shapes.places[p[1]]])
    for pair in keepable:
        gaps.model.limit(gaps.takes[pair], 1.0, 1.0)
    best = gaps.model.solve(budget.part(_KEEPING_SHARE))
    if best.status.has_plan and Evaluation(problem, pairs := gaps.pairs_in(best.values)).is_legal:
        return Found(best.status, pairs, best.objective, best.bound)

    kept = keeping(keepable)
    whole = formulate(problem)
    order = OrderedAims(whole.model, None if start is None else whole.values_of(start))
    most = order.settle(Linear(whole.terms(kept), maximise=True), budget.part(_KEEPING_SHARE))
    if most.status is Status.UNKNOWN:  # too tight for the solver to find a first plan alone
        held = hold(problem, kept, budget, keepable)
        if held.found.plan is None:
            return Found(held.found.status)
        return held.then(best_plan(held.problem, budget, start=held.found.plan))
    score = order.settle(Linear(whole.terms(problem.score), maximise=True), budget)
    if order.values is None:
        return Found(order.status())
    pairs = whole.pairs_in(order.values)
    return Found(order.status(), pairs, Evaluation(problem, pairs).score(problem.score), score.bound)

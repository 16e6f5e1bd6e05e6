"""When no plan exists: the one that bends the limits least, and most evenly."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from tassign_core.assigning.conflict import Trials
from tassign_core.assigning.model import Choices
from tassign_core.assigning.problem import Limit, Pair, Pairs, Problem
from tassign_core.assigning.search.parallel import best_plan
from tassign_core.assigning.sums import Evaluation
from tassign_core.findings import Finding, broken_rule
from tassign_core.solving.aims import Linear, OrderedAims
from tassign_core.solving.budget import Budget
from tassign_core.solving.rules import Bend
from tassign_core.solving.status import Status

# The user is waiting for the explanation, so this takes a small share of the time, rising with the problem's size.
_LEAST_SHARE, _MOST_SHARE = 0.045, 0.5
_SHARE_PER_PAIR = 1.4e-5
_NARROWINGS = 5  # trials of a smaller largest bend, before the solver takes over
_TRIAL_DIVISOR = 3  # each trial goes this small a way from a bend that was too little to one that was enough
_START_STEPS = (1, 2, 3)  # by which the limits of the conflict are loosened in turn, in search of a start

# Shares of the time that is left at each stage.
_LATE_LOCAL_SHARE, _LATE_ANYWHERE_SHARE = 0.6, 0.5  # once the small share has found nothing
_LOCAL_SHARE, _LOCAL_MODEL_SHARE = 0.85, 0.4  # for bending at the conflict alone, and of that for finding the bends
_START_SHARE, _START_STEP_SHARE = 0.8, 0.7  # for finding a start, and of that for each loosening
_UNLIMITED_SHARE, _NARROWING_SHARE = 0.4, 0.75  # for a plan with no ceilings, and for bringing them back down
_LARGEST_BEND_SHARE, _LESSER_AIM_SHARE = 0.7, 0.5


class Nearest(NamedTuple):
    """A plan that is legal only once some limits are bent."""

    pairs: Pairs
    least: bool  # proved that no plan bends less


def bend_of(limit: Limit) -> Bend | None:
    """What it costs to bend a limit. An exact number of places may fall short, but never overflows."""
    if limit.give is None:
        return None
    exact, step = limit.low == limit.high, limit.give.step
    return Bend(limit.give.price, step or 1.0, bool(step), as_one=not exact, floor_only=exact and not limit.each)


def bends(problem: Problem, pairs: Collection[Pair]) -> list[Finding]:
    """The change to each limit that would make this plan legal."""
    return [
        broken_rule(limit.cell, f"Nearest plan bends this rule: {limit.says}", limit.give.edit(excess, pairs).sentence)
        for limit, excess in Evaluation(problem, pairs).breaches()
        if limit.give
    ]


def nearest_plan(
    problem: Problem, conflicts: Sequence[Finding], budget: Budget, first: Collection[Limit] = ()
) -> Nearest | None:
    """None if there is none, since some limits never bend, or if none was found in time.

    If bending only the `first` limits is enough, only they are bent, and the largest of those bends is least.
    """
    budget.tell("Looking for the nearest plan")
    share = min(max(_SHARE_PER_PAIR * sum(map(len, problem.offers)), _LEAST_SHARE), _MOST_SHARE)
    return (
        (least_largest_bend(problem, first, budget.part(share)) if first else None)
        or least_bent(problem, conflicts, budget.part(share))
        # A late answer is better than none.
        or _bent_at_conflict(problem, conflicts, budget.part(_LATE_LOCAL_SHARE).until_a_plan())
        or _bent_anywhere(problem, budget.part(_LATE_ANYWHERE_SHARE), None)
    )


def least_bent(problem: Problem, conflicts: Sequence[Finding], budget: Budget) -> Nearest | None:
    """Bend only what the conflict names if that is enough, and otherwise anything."""
    if found := _bent_at_conflict(problem, conflicts, budget.part(_LOCAL_SHARE, quiet=True)):
        return found
    start = _with_named_loosened(problem, conflicts, budget.part(_START_SHARE, quiet=True))
    return _bent_anywhere(problem, budget, start)


def _bent_at_conflict(problem: Problem, conflicts: Sequence[Finding], budget: Budget) -> Nearest | None:
    """No plan bends less than the conflict alone calls for, so if that is enough it is the answer."""
    local = [*_needs_named(problem.limits, conflicts), *(limit for limit in problem.limits if not limit.is_need)]
    choices = Trials(problem, budget).choices(local)
    order = choices.rules(local).nearest(bend_of, budget.part(_LOCAL_MODEL_SHARE))
    if order.values is None or order.status(1) is not Status.OPTIMAL:
        return None
    plan = Evaluation(problem, choices.pairs_in(order.values))
    excesses = {limit: excess for limit in local if (excess := plan.excess(limit))}
    pairs = best_plan(problem.with_excesses(excesses), budget).plan if excesses else None
    return None if pairs is None else Nearest(pairs, least=True)


def _named(limits: Sequence[Limit], conflicts: Sequence[Finding]) -> list[Limit]:
    """The limits on the rows that the conflict names."""
    rows = {found.cell[:2] for found in conflicts if found.cell}
    return [limit for limit in limits if limit.cell and limit.cell[:2] in rows]


def _needs_named(limits: Sequence[Limit], conflicts: Sequence[Finding]) -> list[Limit]:
    """The needs that the conflict names, every need for one pair, and those of the work that a named limit is about."""
    named = set(_named(limits, conflicts))
    personal = {limit for limit in limits if len(limit.sum[0].people) == 1}
    narrow = (limit for limit in named if limit not in personal or len(limit.sum[0].measure.terms) == 1)
    work = {piece for limit in narrow for piece in limit.work}

    def concerned(need: Limit) -> bool:
        single = len(need.sum[0].measure.terms) == 1
        return need in named or (single and (need in personal or need.work <= work))

    return [limit for limit in limits if limit.is_need and limit.give and concerned(limit)]


def _with_named_loosened(problem: Problem, conflicts: Sequence[Finding], budget: Budget) -> Pairs | None:
    """A start for the solver, which alone rarely finds a good plan where every person is at a limit."""
    ceilings = {limit: limit.step for limit in _named(problem.limits, conflicts) if limit.give and limit.low < 0}
    for steps in _START_STEPS if ceilings else ():
        looser = problem.with_excesses({limit: steps * step for limit, step in ceilings.items()})
        if (pairs := best_plan(looser, budget.part(_START_STEP_SHARE)).plan) is not None:
            return pairs
    return None


def _hint(choices: Choices, start: Pairs | None) -> dict[int, float] | None:
    return None if start is None else {variable: float(pair in start) for pair, variable in choices.takes.items()}


def _bent_anywhere(problem: Problem, budget: Budget, start: Pairs | None) -> Nearest | None:
    choices = Choices.among(problem, problem.pairs())
    rules, score = choices.rules(problem.limits), choices.terms(problem.score)
    return _best_scoring(choices, rules.nearest(bend_of, budget, _hint(choices, start)), score, budget, start)


def _best_scoring(
    choices: Choices, order: OrderedAims, score: list[tuple[int, float]], budget: Budget, start: Pairs | None
) -> Nearest | None:
    order.settle(Linear(score, maximise=True), budget)
    if order.values is None:
        return None if start is None else Nearest(start, least=False)
    return Nearest(choices.pairs_in(order.values), order.status(1) is Status.OPTIMAL)


def least_largest_bend(problem: Problem, ceilings: Collection[Limit], budget: Budget) -> Nearest | None:
    """The plan whose largest bend of these ceilings is least (Zaozerskaya's auxiliary problem).

    None if bending them alone cannot help, or if no such plan was found in time.
    """
    unlimited = problem.with_excesses(dict.fromkeys(ceilings, float("inf")))
    first = best_plan(unlimited, budget.part(_UNLIMITED_SHARE, quiet=True))
    if first.status is Status.INFEASIBLE:
        return None
    start = None if first.plan is None else _narrowed(problem, ceilings, first.plan, budget.part(_NARROWING_SHARE))

    choices = Choices.among(problem, problem.pairs())
    rules, score, model = choices.rules(problem.limits), choices.terms(problem.score), choices.model
    bent, largest = rules.soften(lambda limit: Bend(as_one=True) if limit in ceilings else None), model.real()
    for amount, _ in bent.steps:
        model.require([(amount, 1.0), (largest, -1.0)], high=0.0)
    order = OrderedAims(model, _hint(choices, start))
    order.settle(Linear([(largest, 1.0)]), budget.part(_LARGEST_BEND_SHARE))
    order.settle(Linear(bent.cost), budget.part(_LESSER_AIM_SHARE))  # so that no bend is gratuitous
    bent.even_out(order, budget.part(_LESSER_AIM_SHARE))
    return _best_scoring(choices, order, score, budget, start)


def _narrowed(problem: Problem, ceilings: Collection[Limit], pairs: Pairs, budget: Budget) -> Pairs:
    """A solver alone rarely finds plans for a tight problem, so the search narrows the largest bend down for it."""
    too_little = 0.0
    for done in range(_NARROWINGS):
        if budget.over:
            break
        largest = max(map(Evaluation(problem, pairs).excess, ceilings))
        trial = too_little + (largest - too_little) / _TRIAL_DIVISOR  # the first plan is far off, so aim low
        looser = problem.with_excesses(dict.fromkeys(ceilings, trial))
        if (found := best_plan(looser, budget.part(1 / (_NARROWINGS - done), quiet=True), start=pairs).plan) is None:
            too_little = trial
        else:
            pairs = found
    return pairs

"""Rules that give way at a price, and which of them a plan bends."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

from tassign_core.arithmetic import TOLERANCE
from tassign_core.findings import Finding, broken_rule
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run
from tassign_core.solving.status import Status
from tassign_core.staffing.problem import Department, Pair
from tassign_core.staffing.rules import rules_of
from tassign_core.staffing.rules.base import Rule, Sum
from tassign_core.staffing.rules.people import MaxHours, MinHours
from tassign_core.staffing.rules.work import Places
from tassign_core.staffing.solve.choices import Choices

# A bend of one step (one more tutorial, day or course, or the hours of a typical piece of work) costs 1.
_EMPTY_PLACE = 1.5  # worse than stretching one limit, better than stretching two
_PART_STEP = 0.01  # among bends of as many steps, the fewest hours


@dataclass(frozen=True)
class Nearest:
    pairs: frozenset[Pair]
    least: bool  # proved that no plan bends less


def impose_at_a_price(rules: Iterable[Rule], choices: Choices) -> Sum:
    """Add the rules, letting each give way if it may. Returns what that costs."""
    model, work = choices.model, choices.department.work
    typical = max(sum(piece.hours for piece in work) / max(1, len(work)), 0.01)
    cost: Sum = []
    for rule in rules:
        rows = rule.impose(choices)
        if not rows or not rule.bendable:
            continue
        entries = [(row, 1.0 if rule.floor else -1.0) for row in rows]
        if isinstance(rule, MaxHours | MinHours):
            hours, steps = model.real(rows=entries), model.integer()
            model.require([(hours, 1.0), (steps, -typical)], high=0.0)
            cost += [(steps, 1.0), (hours, _PART_STEP / typical)]
        else:
            cost.append((model.integer(rows=entries), _EMPTY_PLACE if isinstance(rule, Places) else 1.0))
    return cost


def cheapest(choices: Choices, costs: Sequence[Sum], budget: Budget, start: Collection[Pair] | None) -> Nearest | None:
    """Minimise each cost in turn, holding the earlier ones, and at last maximise the score."""
    model, score = choices.model, [(variable, -points) for variable, points in choices.score()]
    best = None if start is None else Nearest(frozenset(start), least=False)
    run = Run(start=None if start is None else {v: float(pair in start) for pair, v in choices.takes.items()})
    for cost in [*costs, score]:
        model.aim(cost, maximise=False)
        found = model.solve(budget.part(1.0 if cost is score else 0.7), run)
        if found.objective is None:
            break
        least = found.status is Status.OPTIMAL if cost is costs[0] else bool(best and best.least)
        best, run = Nearest(choices.pairs_in(found.values), least), Run(start=found.values)
        model.require(cost, high=found.objective + TOLERANCE)
    return best


def bent_rules(rules: Iterable[Rule], department: Department, pairs: Collection[Pair]) -> Iterator[tuple[Rule, float]]:
    """Each rule that the plan breaks, with the limit that would allow it."""
    choices = Choices(department, sorted(pairs))
    for rule in rules:
        low, high = rule.span
        # With only the plan's own pairs to choose from, every variable is 1.
        totals = [sum(coefficient for _, coefficient in terms) for terms in rule.sums(choices)]
        if totals and not low - TOLERANCE <= max(totals) <= high + TOLERANCE:
            yield rule, max(totals) + rule.head_start


def bends(department: Department, pairs: Collection[Pair]) -> list[Finding]:
    """The change to each rule that would make this plan legal."""
    return [
        broken_rule(rule.limit.cell, f"Nearest plan bends this rule: {rule.says()[0]}", rule.bent_to(value))
        for rule, value in bent_rules(rules_of(department), department, pairs)
    ]

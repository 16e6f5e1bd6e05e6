"""When no plan exists: the one that bends the rules least, and each bend in words."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass

from tassign_core.findings import Finding, broken_rule
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run, Solution, Terms, Values
from tassign_core.solving.status import TOLERANCE, Status
from tassign_core.staffing.choices import Choices, offered
from tassign_core.staffing.problem import Department, Pair
from tassign_core.staffing.rules import rules_of
from tassign_core.staffing.rules.base import Rule
from tassign_core.staffing.rules.people import MaxHours, MinHours
from tassign_core.staffing.rules.work import Places

# A bend of one step (one more tutorial, day or course, or the hours of a typical piece of work) costs 1.
_EMPTY_PLACE = 1.5  # worse than stretching one limit, better than stretching two
_PART_STEP = 0.01  # among bends of as many steps, the fewest hours


@dataclass(frozen=True)
class Nearest:
    pairs: frozenset[Pair]
    least: bool  # proved that no plan bends less


def nearest_plan(department: Department, budget: Budget) -> Nearest | None:
    """None if there is none, since clashes and Minimum score never bend, or if none was found in time."""
    budget.tell("Looking for the nearest plan")
    if department.words.template == "load" and (found := least_overtime(department, budget.part(0.8))):
        return found
    return least_bent(department, budget)


def least_overtime(department: Department, budget: Budget) -> Nearest | None:
    """Zaozerskaya's auxiliary problem: every rule holds but Max hours, and the largest excess over it is least."""
    choices = Choices(department, offered(department))
    model = choices.model
    largest, excesses = model.real(), []
    for rule in rules_of(department):
        rows = rule.impose(choices)
        if type(rule) is MaxHours and rows:
            excesses.append(model.real(rows=[(rows[0], -1.0)]))
            model.require([(excesses[-1], 1.0), (largest, -1.0)], high=0.0)
    ties = [(excess, 1.0) for excess in excesses]  # then the least overtime in all, so that none is gratuitous
    return _in_turn(choices, [[(largest, 1.0)], ties], budget, None)


def least_bent(department: Department, budget: Budget) -> Nearest | None:
    choices = Choices(department, offered(department))
    model = choices.model
    typical = max(sum(piece.hours for piece in department.work) / max(1, len(department.work)), 0.01)
    cost: list[tuple[int, float]] = []
    for rule in rules_of(department):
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
    return _in_turn(choices, [cost], budget, None)


def _in_turn(choices: Choices, costs: list[Terms], budget: Budget, start: Values | None) -> Nearest | None:
    """Minimise each cost in turn, holding the earlier ones, and at last maximise the score."""
    model, score = choices.model, [(variable, -points) for variable, points in choices.score()]
    best, least = Solution(Status.UNKNOWN), False
    for turn, cost in enumerate([*costs, score]):
        model.aim(cost, maximise=False)
        found = model.solve(budget.part(1.0 if cost is score else 0.7), Run(start=start))
        if found.objective is None:
            break
        best, start = found, found.values
        least = least or (turn == 0 and found.status is Status.OPTIMAL)
        model.require(cost, high=found.objective + TOLERANCE)
    return Nearest(choices.pairs_in(best.values), least) if best.status.has_plan else None


def bends(department: Department, pairs: Collection[Pair]) -> list[Finding]:
    """The change to each rule that would make this plan legal."""
    return [
        broken_rule(rule.limit.cell, f"Nearest plan bends this rule: {rule.says()[0]}", rule.bent_to(value))
        for rule, value in bent_rules(department, pairs)
    ]


def bent_rules(department: Department, pairs: Collection[Pair]) -> Iterator[tuple[Rule, float]]:
    choices = Choices(department, sorted(pairs))
    for rule in rules_of(department):
        low, high = rule.span
        # With only the plan's own pairs to choose from, every variable is 1.
        totals = [sum(coefficient for _, coefficient in terms) for terms in rule.sums(choices)]
        if totals and not low - TOLERANCE <= max(totals) <= high + TOLERANCE:
            yield rule, max(totals) + rule.head_start

"""Zaozerskaya's auxiliary problem: every rule holds but Max hours, and the largest excess over it is least."""

from __future__ import annotations

from dataclasses import replace

from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.capacity import with_shares_held
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.explain.soft_rules import Nearest, bent_rules, cheapest
from tassign_core.staffing.problem import Department, Limit, Pair
from tassign_core.staffing.rules import rules_of
from tassign_core.staffing.rules.people import MaxHours
from tassign_core.staffing.solve.choices import Choices, offered
from tassign_core.staffing.solve.search.parallel import Found, best_plan

_HALVINGS = 5


def least_overtime(department: Department, budget: Budget) -> Nearest | None:
    """None if more hours cannot help, or were not seen to in time."""
    department = with_shares_held(department)
    plenty = max((sum(offer.hours for offer in offers.values()) for offers in department.offers), default=0.0)
    plenty += max((person.personal_hours for person in department.people), default=0.0)
    first = _within(department, plenty, budget.part(0.4), None)
    if first.status is Status.INFEASIBLE:
        return None
    start = None if first.pairs is None else _squeezed(department, first.pairs, budget.part(0.75))

    choices = Choices(department, offered(department))
    model = choices.model
    largest, excesses = model.real(), []
    for rule in rules_of(department):
        rows = rule.impose(choices)
        if type(rule) is MaxHours and rows:
            excesses.append(model.real(rows=[(rows[0], -1.0)]))
            model.require([(excesses[-1], 1.0), (largest, -1.0)], high=0.0)
    in_all = [(excess, 1.0) for excess in excesses]  # so that no overtime is gratuitous
    return cheapest(choices, [[(largest, 1.0)], in_all], budget, start)


def _squeezed(department: Department, pairs: frozenset[Pair], budget: Budget) -> frozenset[Pair]:
    """A solver alone rarely finds plans for a tight department, so the search narrows the excess down for it."""
    too_little = 0.0
    for done in range(_HALVINGS):
        if budget.over:
            break
        bent = bent_rules(rules_of(department), department, pairs)
        largest = max((value - rule.limit.value for rule, value in bent), default=0.0)
        trial = too_little + (largest - too_little) / 3  # the first plan is far off, so aim low
        found = _within(department, trial, budget.part(1 / (_HALVINGS - done)), pairs)
        if found.pairs is None:
            too_little = trial
        else:
            pairs = found.pairs
    return pairs


def _within(department: Department, excess: float, budget: Budget, start: frozenset[Pair] | None) -> Found:
    people = tuple(
        replace(person, max_hours=Limit(person.max_hours.value + excess)) if person.max_hours else person
        for person in department.people
    )
    loosened = replace(department, people=people)
    if simple_causes(loosened):
        return Found(Status.INFEASIBLE)
    return best_plan(loosened, budget.part(quiet=True), start=start)

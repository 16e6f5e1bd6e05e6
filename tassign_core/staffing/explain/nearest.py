"""When no plan exists: the one that bends the rules least."""

from __future__ import annotations

from collections.abc import Sequence

from tassign_core.findings import Finding
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.capacity import with_course_limit, with_shares_held
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.explain.overtime import least_overtime
from tassign_core.staffing.explain.soft_rules import Nearest, bent_rules, cheapest, impose_at_a_price
from tassign_core.staffing.problem import Department, Pair
from tassign_core.staffing.rules import rules_of
from tassign_core.staffing.rules.base import Rule
from tassign_core.staffing.rules.courses import MaxPeople
from tassign_core.staffing.rules.work import Clash, Must, Places
from tassign_core.staffing.solve.choices import Choices, offered
from tassign_core.staffing.solve.search.parallel import best_plan

# The user is waiting for the explanation, so this takes a small share of the time, rising with the department's size.
_LEAST_SHARE, _MOST_SHARE = 0.055, 0.5
_SHARE_PER_PAIR = 1.4e-5


def nearest_plan(department: Department, conflicts: Sequence[Finding], budget: Budget) -> Nearest | None:
    """None if there is none, since clashes and Minimum score never bend, or if none was found in time."""
    budget.tell("Looking for the nearest plan")
    share = min(max(_SHARE_PER_PAIR * len(offered(department)), _LEAST_SHARE), _MOST_SHARE)
    if department.words.template == "load" and (found := least_overtime(department, budget.part(share))):
        return found
    return (
        least_bent(department, conflicts, budget.part(share))
        # A late answer is better than none.
        or _bent_at(department, conflicts, budget.part(0.6).until_a_plan())
        or _bent_anywhere(department, budget.part(0.5), None)
    )


def least_bent(department: Department, conflicts: Sequence[Finding], budget: Budget) -> Nearest | None:
    if found := _bent_at(department, conflicts, budget.part(0.85, quiet=True)):
        return found
    return _bent_anywhere(department, budget, _under_a_higher_course_limit(department, budget.part(0.8, quiet=True)))


def _bent_at(department: Department, conflicts: Sequence[Finding], budget: Budget) -> Nearest | None:
    """No plan bends less than the conflict alone calls for, so if that is enough it is the answer."""
    eased = _eased_at(department, conflicts, budget.part(0.4))
    pairs = _plan_for(eased, budget) if eased else None
    return None if pairs is None else Nearest(pairs, least=True)


def _plan_for(department: Department, budget: Budget) -> frozenset[Pair] | None:
    return None if simple_causes(department) else best_plan(department, budget).pairs


def _eased_at(department: Department, conflicts: Sequence[Finding], budget: Budget) -> Department | None:
    """The department with the cheapest bends that meet those of its needs that the conflict points at."""
    rules = list(rules_of(department))
    floors = _floors_named(rules, conflicts)
    wanted = (pair for rule in floors for pair in rule.calls_for() if pair[1] in department.offers[pair[0]])
    choices = Choices(department, dict.fromkeys(pair for pair in wanted if department.work[pair[1]].places))
    local = [*floors, *(rule for rule in rules if not rule.floor)]
    choices.model.aim(impose_at_a_price(local, choices), maximise=False)
    found = choices.model.solve(budget)
    if found.status is not Status.OPTIMAL or not found.objective:
        return None
    eased = with_shares_held(department)
    for rule, value in bent_rules(local, department, choices.pairs_in(found.values)):
        eased = rule.bent(eased, value)
    return eased


def _floors_named(rules: Sequence[Rule], conflicts: Sequence[Finding]) -> list[Rule]:
    """The needs on the rows that the conflict names, those of the courses and times that it names, and all pins."""
    rows = {found.cell[:2] for found in conflicts if found.cell}
    named = {rule for rule in rules if rule.limit.cell and rule.limit.cell[:2] in rows}
    courses = {rule.course for rule in named if isinstance(rule, MaxPeople)}
    work = {work for rule in named if isinstance(rule, Clash) for work in rule.work}
    work |= {rule.pair[1] for rule in named if isinstance(rule, Must)}

    def concerned(rule: Rule) -> bool:
        if isinstance(rule, Places) and (rule.work in work or rule.department.work[rule.work].course in courses):
            return True
        return isinstance(rule, Must) or (rule.floor and rule.bendable and rule in named)

    return list(filter(concerned, rules))


def _under_a_higher_course_limit(department: Department, budget: Budget) -> frozenset[Pair] | None:
    """A start for the solver, which alone rarely finds a good plan under a tight Course limit."""
    if (limit := department.course_limit.limit) is None:
        return None
    looser = (with_course_limit(department, int(limit.value) + more) for more in (1, 2, 3))
    return next(filter(None, (_plan_for(each, budget) for each in looser)), None)


def _bent_anywhere(department: Department, budget: Budget, start: frozenset[Pair] | None) -> Nearest | None:
    choices = Choices(department, offered(department))
    return cheapest(choices, [impose_at_a_price(rules_of(department), choices)], budget, start)

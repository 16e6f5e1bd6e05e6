"""The search put to use on a department that has no plan."""

from __future__ import annotations

from itertools import cycle, islice

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.timetable.help_hours import lab_choices, subset_sums
from tassign_core.timetable.problem import Department, Plan, length
from tassign_core.timetable.solve.search.layout import Layout, Profile, Week
from tassign_core.timetable.solve.search.planner import Planner
from tassign_core.timetable.solve.search.pricers import Pricers

_LOADS_TRIED = 25
_ATTEMPTS = 3
_UNTAUGHT = 10  # wrongly staffed slots that one untaught section counts for


def without_a_week(department: Department, budget: Budget) -> list[int]:
    """One assistant of each profile for which a sample of loads gives no week."""
    layout = Layout(department)
    shop = Pricers(layout, _labs(department))

    def has_a_week(profile: Profile) -> bool:
        loads, _, _ = shop.graph(profile, shop.any_lab[0]).cheapest(
            np.zeros(len(layout.sections)), layout.sections, 2000
        )
        solo = shop.solo(profile, shop.any_lab)
        for load in layout.random.permutation(loads[np.isfinite(solo.known(loads)[0])])[:_LOADS_TRIED]:
            study = solo.study(tuple(load.tolist()))
            study.find(budget)
            if study.week is not None or budget.over:
                return True
        return False

    firsts: dict[Profile, int] = {}
    for person, assistant in enumerate(department.assistants):
        firsts.setdefault(layout.profile(assistant), person)
    return [person for profile, person in firsts.items() if not budget.over and not has_a_week(profile)]


def _labs(department: Department) -> list[int]:
    """The numbers of lab minutes that work or, if none does, those that come nearest to staffing the lab."""
    slots = [(length(when), staff) for when, staff in department.help_slots if staff.high]
    low, high = department.lab.minutes
    wanted = min(max(sum(minutes * staff.low for minutes, staff in slots) / len(department.assistants), low), high)
    sums = subset_sums(minutes for minutes, _ in slots)
    possible = (minutes for minutes in range(sums.bit_length()) if sums >> minutes & 1)
    return lab_choices(department) or sorted(possible, key=lambda minutes: abs(minutes - wanted))[:2]


def closest(department: Department, budget: Budget, even_first: bool) -> Plan | None:
    """`even_first` shares the hours evenly, for when they have no minimum to hold them up."""
    layout = Layout(department)
    shop, profiles = Pricers(layout, _labs(department)), [layout.profile(person) for person in department.assistants]
    planners = [Planner(shop, profiles, lab, even_first=even_first, partial=True) for lab in shop.labs]
    found: list[tuple[float, float, list[Week]]] = []
    for planner in islice(cycle(planners), _ATTEMPTS):
        planner.refine(budget.part(0.1))
        if weeks := planner.plan(budget):
            untaught = sum(layout.sections) - sum(sum(layout.load(week)) for week in weeks)
            faults = _UNTAUGHT * untaught + planner.cover.misses(planner.cover.counts(weeks)).sum()
            found.append((faults, sum(map(layout.span, weeks)), weeks))
            if not faults or budget.left < budget.elapsed:
                break
    return layout.plan(min(found)[2]) if found else None

"""The search put to use on a department that has no plan."""

from __future__ import annotations

from itertools import cycle, islice

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.timetable.problem import Department, Plan
from tassign_core.timetable.search.layout import Layout, Profile, Week
from tassign_core.timetable.search.planner import Planner
from tassign_core.timetable.search.workshop import Workshop

_LOADS_TRIED = 25
_ATTEMPTS = 4
_UNTAUGHT = 10  # wrongly staffed slots that one untaught section counts for


def without_a_week(department: Department, budget: Budget) -> list[int]:
    """One assistant of each profile for which a sample of loads gives no week."""
    layout = Layout(department)
    shop = Workshop(layout)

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


def closest(department: Department, budget: Budget) -> Plan | None:
    layout = Layout(department)
    shop, profiles = Workshop(layout), [layout.profile(assistant) for assistant in department.assistants]
    planners = [Planner(shop, profiles, lab, partial=True) for lab in shop.labs_in_order()[:2]]
    found: list[tuple[float, float, list[Week]]] = []
    for planner in islice(cycle(planners), _ATTEMPTS):
        planner.refine(budget)
        if weeks := planner.plan(budget):
            untaught = sum(layout.sections) - sum(sum(layout.load(week)) for week in weeks)
            faults = _UNTAUGHT * untaught + planner.cover.misses(planner.cover.counts(weeks)).sum()
            found.append((faults, sum(map(layout.span, weeks)), weeks))
            if not faults:
                break
    return layout.plan(min(found)[2]) if found else None

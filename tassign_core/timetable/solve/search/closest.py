"""Column generation for a department that has no plan: who has no week at all, and the weeks that come closest."""

from __future__ import annotations

from itertools import cycle, islice

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.timetable.help_hours import lab_choices, subset_sums
from tassign_core.timetable.problem import Department, Plan, length
from tassign_core.timetable.solve.search.layout import Layout, Profile, Week
from tassign_core.timetable.solve.search.planner import Planner
from tassign_core.timetable.solve.search.pricers import Pricers

_LOADS_LISTED, _LOADS_TRIED = 2000, 25  # more is surer that someone has no week, but slower
_ATTEMPTS = 3  # at the closest plan; whoever asked is waiting
_REFINING_SHARE = 0.1  # of the time left, for pricing loads before each
_UNTAUGHT = 10  # wrongly staffed slots that one untaught section counts for


def without_a_week(department: Department, budget: Budget) -> list[int]:
    """One assistant of each profile for which a sample of loads gives no week."""
    layout = Layout(department)
    pricers = Pricers(layout, _labs(department))

    def has_a_week(profile: Profile) -> bool:
        graph, bounds = pricers.graph(profile, pricers.any_lab[0]), pricers.bounds(profile, pricers.any_lab)
        loads, _, _ = graph.cheapest(np.zeros(len(layout.sections)), layout.sections, _LOADS_LISTED)
        for load in layout.random.permutation(loads[np.isfinite(bounds.known(loads)[0])])[:_LOADS_TRIED]:
            bound = bounds.of(tuple(load.tolist()))
            bound.find(budget)
            if bound.week is not None or budget.over:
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
    """The fewest faults found. `even_first` shares the hours evenly, for when they have no minimum to hold them up."""
    layout = Layout(department)
    pricers, profiles = Pricers(layout, _labs(department)), [layout.profile(person) for person in department.assistants]
    planners = [Planner(pricers, profiles, lab, even_first=even_first, partial=True) for lab in pricers.labs]
    found: list[tuple[float, float, list[Week]]] = []
    for planner in islice(cycle(planners), _ATTEMPTS):
        planner.refine(budget.part(_REFINING_SHARE))
        if weeks := planner.plan(budget):
            untaught = sum(layout.sections) - sum(sum(layout.load(week)) for week in weeks)
            faults = _UNTAUGHT * untaught + planner.limits.misses(planner.limits.counts(weeks)).sum()
            found.append((faults, sum(map(layout.span, weeks)), weeks))
            if not faults or budget.left < budget.elapsed:
                break
    return layout.plan(min(found)[2]) if found else None

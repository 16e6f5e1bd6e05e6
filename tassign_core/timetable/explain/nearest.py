"""The plan that bends the rules least, for a department that has no legal one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from tassign_core.arithmetic import grain_of
from tassign_core.findings import Finding, broken_rule
from tassign_core.solving.aims import Linear, OrderedAims
from tassign_core.solving.board import Found
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Values
from tassign_core.solving.rules import Bend
from tassign_core.solving.status import Status
from tassign_core.timetable.audit import OR_REPLAN, audit
from tassign_core.timetable.problem import Department, Plan, Post
from tassign_core.timetable.rules import Kind, Rule, limit_of, stretched, swapped
from tassign_core.timetable.solve.model import TimetableModel
from tassign_core.timetable.solve.search.parallel import closest_plan, is_small, without_a_week

# What one step of each bend counts for, against an hour over or under a limit.
_PRICES = {Kind.PIN: 0.5, Kind.WEEKLY: 0.5, Kind.AWAY: 3.0, Kind.TRAVEL: 6.0, Kind.CHANGES: 3.0, Kind.SUBJECTS: 2.0}
_UNTAUGHT = 10.0  # a section, on top of its hours
_UNTAUGHT_IN_SEARCH = 0.01  # next to nothing, so that a limit is moved only where leaving sections untaught is no cure
_TIE_SECONDS = 2.0  # for short weeks, in a plan that is only an illustration
# Shares of the time left: for the whole model; or for one assistant, the model without times, and the search.
_WHOLE_SHARE, _ALONE_SHARE, _UNTIMED_SHARE, _SEARCH_SHARE = 0.85, 0.2, 0.4, 0.6


def nearest(department: Department, budget: Budget) -> Found[Plan]:
    """OPTIMAL if no plan bends less. Of those that bend as much, it has the most even bends and then short weeks."""
    if is_small(department):
        stated = TimetableModel(department)
        if (order := _bend(stated, budget.part(_WHOLE_SHARE))).values is not None:
            spans = Linear(stated.add_spans(), grain=department.span_grain / 60)
            order.settle(spans, budget.part(at_most=_TIE_SECONDS))
            return Found(order.status(1), Plan(tuple(stated.weeks(order.values))))
    plan = _searched(department, budget)
    return Found(Status.FEASIBLE if plan else Status.UNKNOWN, plan)


def _searched(department: Department, budget: Budget) -> Plan | None:
    """The search can leave sections untaught and slots wrongly staffed. Other limits must be moved for it first."""
    for person in without_a_week(department, budget.part(_ALONE_SHARE)):
        stated = TimetableModel(department, alone=person)
        if (bent := _bend(stated, budget.part(_ALONE_SHARE)).values) is not None:
            department = _freed(_stretched(stated, bent), person, stated.weeks(bent)[0])
    stated = TimetableModel(department, timed=False)
    stated.model.allow_fractions()
    if (bent := _bend(stated, budget.part(_UNTIMED_SHARE)).values) is not None:
        department = _stretched(stated, bent)
    if plan := closest_plan(department, budget.part(_SEARCH_SHARE)):
        return plan
    assistants = tuple(replace(each, weekly=each.weekly._replace(low=0)) for each in department.assistants)
    subjects = department.subjects._replace(low=0)
    return closest_plan(replace(department, assistants=assistants, subjects=subjects), budget, even_first=True)


def _bend(stated: TimetableModel, budget: Budget) -> OrderedAims:
    def bend_of(rule: Rule) -> Bend:
        if rule.kind is not Kind.SECTIONS:
            return Bend(_PRICES.get(rule.kind, 1.0))
        hours = stated.department.courses[stated.department.demands[rule.of].course].total_hours
        return Bend(_UNTAUGHT + hours if stated.timed else _UNTAUGHT_IN_SEARCH, floor_only=True)

    return stated.rules.nearest(bend_of, budget)


def _stretched(stated: TimetableModel, bent: Values) -> Department:
    """The department with each limit moved as far as this solution needs.

    Fractions are rounded away from the limit: to whole sections for weekly hours, and otherwise to whole numbers.
    """
    department = stated.department
    section = grain_of(department.courses[demand.course].total_hours for demand in department.demands) or 1.0
    for kind, of, terms, constant in stated.limited_sums:
        value = round(constant + sum(each * bent[variable] for variable, each in terms), 6)
        allowed, step = limit_of(department, kind, of), section if kind is Kind.WEEKLY else 1.0
        if kind not in (Kind.SECTIONS, Kind.PER_SLOT, Kind.STAFF) and not allowed.holds(value):
            rounded = (math.floor if value < allowed.low else math.ceil)(round(value / step, 6)) * step
            is_exact = stated.timed and kind is not Kind.CHANGES
            department = stretched(department, kind, of, value if is_exact else rounded)
    return department


def _freed(department: Department, person: int, week: tuple[Post, ...]) -> Department:
    """With just enough of their pins and unavailable times gone to allow this week."""
    assistant = department.assistants[person]
    busy = [part for meeting in assistant.unavailable.meetings for part in meeting.by_day]
    for taken in (meeting for post in week for meeting in post.when.meetings):
        before = [m._replace(end=min(m.end, taken.start)) for m in busy if m.day == taken.day]
        after = [m._replace(start=max(m.start, taken.end)) for m in busy if m.day == taken.day]
        busy = [m for m in busy if m.day != taken.day] + [m for m in before + after if m.start < m.end]
    pins = tuple(pin for pin in assistant.pins if pin[0] in week)
    freed = replace(assistant, unavailable=replace(assistant.unavailable, meetings=tuple(busy)), pins=pins)
    return replace(department, assistants=swapped(department.assistants, person, freed))


def bends(department: Department, plan: Plan) -> Iterator[Finding]:
    """Each rule that the nearest plan breaks, with the edit that would allow it."""
    for broken in audit(department, plan).broken:
        problem = broken.problem.removeprefix("The plan has ")
        problem = f"In the nearest plan: {problem}" if problem == broken.problem else f"The nearest plan has {problem}"
        yield replace(broken, problem=problem, fix=broken.fix.replace(OR_REPLAN, "."))
    for assistant, week in zip(department.assistants, plan.weeks, strict=True):
        for post, cell in assistant.pins:
            if post not in week:
                problem = f"The nearest plan does not give {assistant.name} {department.describe(post)}."
                yield broken_rule(cell, problem, "Clear Keep on this row.")

"""The plan that bends the rules least, for a department that has no legal one."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

from tassign_core.arithmetic import grain_of
from tassign_core.findings import Finding, broken_rule
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run, Solution
from tassign_core.times.when import When
from tassign_core.timetable.audit import OR_REPLAN, audit
from tassign_core.timetable.problem import Department, Plan, Post
from tassign_core.timetable.rules import Kind, Rule, limit_of, stretched, swapped
from tassign_core.timetable.solve.model import Sum, TimetableModel
from tassign_core.timetable.solve.search.parallel import closest_plan, is_small, stranded

# What one step of each bend counts for, against an hour over or under a limit.
_PRICES = {Kind.PIN: 0.5, Kind.WEEKLY: 0.5, Kind.AWAY: 3.0, Kind.TRAVEL: 6.0, Kind.CHANGES: 3.0, Kind.SUBJECTS: 2.0}
_UNTAUGHT = 10.0


def nearest(department: Department, budget: Budget) -> Plan | None:
    if is_small(department):
        draft = TimetableModel(department)
        if (bent := _bend(draft, budget.part(0.6))).status.has_plan:
            return _tidied(draft, bent, budget)
    return _searched(department, budget)


def _searched(department: Department, budget: Budget) -> Plan | None:
    """The search can leave sections untaught and slots wrongly staffed. Other limits must be moved for it first."""
    for person in stranded(department, budget.part(0.2)):
        draft = TimetableModel(department, alone=person)
        if (bent := _bend(draft, budget.part(0.15))).status.has_plan:
            department = _freed(_stretched(draft, bent), person, draft.weeks(bent.values)[0])
    draft = TimetableModel(department, timed=False)
    if (bent := _bend(draft, budget.part(0.3))).status.has_plan:
        department = _stretched(draft, bent)
    if plan := closest_plan(department, budget.part(0.6)):
        return plan
    assistants = tuple(
        replace(assistant, weekly=assistant.weekly._replace(low=0)) for assistant in department.assistants
    )
    subjects = department.subjects._replace(low=0)
    return closest_plan(replace(department, assistants=assistants, subjects=subjects), budget, even_first=True)


def _bend(draft: TimetableModel, budget: Budget) -> Solution:
    """An untimed draft is bent in fractions, and only where leaving sections untaught is no cure."""

    def price(rule: Rule) -> float:
        if rule.kind is not Kind.SECTIONS:
            return _PRICES.get(rule.kind, 1.0)
        if not draft.timed:
            return 0.01
        return _UNTAUGHT + draft.department.courses[draft.department.demands[rule.of].course].total_hours

    terms: Sum = []
    for rule, rows in draft.rules.rows.items():
        for row, term in zip(rows, draft.rules.bend(rule, price(rule)), strict=True):
            terms.append(term)
            if rule.kind is Kind.SECTIONS and row.high < math.inf:  # no section is invented
                draft.model.limit(term[0], 0, 0)
    draft.model.aim(terms, maximise=False)
    bent = draft.model.solve(budget, Run(gap=0.01, relax=not draft.timed))
    if bent.objective is not None:
        draft.model.require(terms, high=bent.objective + 1e-4)
    return bent


def _tidied(draft: TimetableModel, bent: Solution, budget: Budget) -> Plan:
    """With the shortest weeks that bend no more."""
    plan = Plan(tuple(draft.weeks(bent.values)))
    draft.model.aim(draft.add_spans(), maximise=False)
    short = draft.model.solve(budget.part(at_most=2), Run(start=draft.start(plan)))
    return Plan(tuple(draft.weeks(short.values))) if short.status.has_plan else plan


def _stretched(draft: TimetableModel, bent: Solution) -> Department:
    """Fractions are rounded away from the limit: to whole sections for weekly hours, and otherwise to whole numbers."""
    department = draft.department
    section = grain_of(department.courses[demand.course].total_hours for demand in department.demands) or 1.0
    for kind, of, terms, constant in draft.gauges:
        value = round(constant + sum(each * bent[variable] for variable, each in terms), 6)
        allowed, step = limit_of(department, kind, of), section if kind is Kind.WEEKLY else 1.0
        if kind not in (Kind.SECTIONS, Kind.PER_SLOT, Kind.STAFF) and not allowed.holds(value):
            rounded = (math.floor if value < allowed.low else math.ceil)(round(value / step, 6)) * step
            department = stretched(department, kind, of, value if draft.timed and kind is not Kind.CHANGES else rounded)
    return department


def _freed(department: Department, person: int, week: tuple[Post, ...]) -> Department:
    """With just enough of their pins and unavailable times gone to allow this week."""
    assistant = department.assistants[person]
    busy = list(assistant.unavailable.meetings)
    for taken in (meeting for post in week for meeting in post.when.meetings):
        before = [m._replace(end=min(m.end, taken.start)) for m in busy if m.day == taken.day]
        after = [m._replace(start=max(m.start, taken.end)) for m in busy if m.day == taken.day]
        busy = [m for m in busy if m.day != taken.day] + [m for m in before + after if m.start < m.end]
    pins = tuple(pin for pin in assistant.pins if pin[0] in week)
    freed = replace(assistant, unavailable=When(tuple(busy)), pins=pins)
    return replace(department, assistants=swapped(department.assistants, person, freed))


def bends(department: Department, plan: Plan) -> Iterator[Finding]:
    for broken in audit(department, plan).broken:
        problem = broken.problem.removeprefix("The plan has ")
        problem = f"In the nearest plan: {problem}" if problem == broken.problem else f"The nearest plan has {problem}"
        yield replace(broken, problem=problem, fix=broken.fix.replace(OR_REPLAN, "."))
    for assistant, week in zip(department.assistants, plan.weeks, strict=True):
        for post, cell in assistant.pins:
            if post not in week:
                problem = f"The nearest plan does not give {assistant.name} {department.describe(post)}."
                yield broken_rule(cell, problem, "Clear Keep on this row.")

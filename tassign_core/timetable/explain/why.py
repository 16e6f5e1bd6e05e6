"""Why an assistant does or does not teach a class."""

from __future__ import annotations

from dataclasses import replace

from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.timetable.audit import audit
from tassign_core.timetable.explain.conflict import conflicts
from tassign_core.timetable.problem import Department, Plan, sections_in, with_pins
from tassign_core.timetable.report.results import changes
from tassign_core.timetable.rules import swapped
from tassign_core.timetable.solve.goal import Aim, Goal
from tassign_core.timetable.solve.search.parallel import best_plan, is_small
from tassign_core.words import counted, figure, listed

_SEARCH_SHARE = 0.7  # of the time; the rest is for naming the rules, if there is no plan the other way


def why(department: Department, plan: Plan, person: int, course: int, budget: Budget) -> list[str]:
    """Sentences that give a plan the other way and what it costs, or the rules that forbid one."""
    department = with_pins(department, plan)
    assistant, name = department.assistants[person], department.courses[course].name
    has = sections_in(plan.weeks[person])[course]
    times = listed(str(post.when) for post in plan.weeks[person] if post.course == course)
    lines = [f"{assistant.name} teaches {name} on {times}." if has else f"{assistant.name} does not teach {name}."]
    groups = [demand.group for demand in department.demands if demand.course == course and demand.sections.high]
    slots = [when for group in groups for when in department.slots[group]]
    if not slots:
        return [*lines, f"Demand has no sections of {name}."]
    if not has and all(assistant.unavailable.clashes(when) for when in slots):
        return [*lines, f"They cannot: they are unavailable in every one of its slots ({assistant.unavailable_cell})."]
    asked = replace(assistant, never=course) if has else replace(assistant, must=course)
    what_if = replace(department, assistants=swapped(department.assistants, person, asked))
    # The best plan for a large department would move nearly everyone, which says nothing about this one person.
    aims = (Aim.SHORT_WEEKS, Aim.FEW_CHANGES) if is_small(department) else (Aim.FEW_CHANGES, Aim.SHORT_WEEKS)
    status, other, *_ = best_plan(what_if, Goal(aims, plan), budget.part(_SEARCH_SHARE))
    if status is Status.INFEASIBLE:
        verdict = "No plan can do without them for it" if has else "No plan can give it to them"
        rules = [f"{rule.problem} ({rule.cell})" if rule.cell else rule.problem for rule in conflicts(what_if, budget)]
        return [*lines, f"{verdict}, because of these rules together:", *rules]
    if other is None:
        return [*lines, "Time ran out before another plan was found. Raise Time limit in Settings and ask again."]
    which = "best plan" if aims[0] is Aim.SHORT_WEEKS else "closest plan"
    which += "" if status is Status.OPTIMAL else " found"
    lines.append(f"The {which} in which they {'do not' if has else 'do'} {_cost(department, plan, other)}")
    return lines + _moves(department, plan, other)


def _cost(department: Department, old: Plan, new: Plan) -> str:
    now, then = audit(department, old), audit(department, new).objective
    extra = round(then - now.objective, 6)
    change = f"{figure(abs(extra))} {'more' if extra > 0 else 'fewer'} than now" if extra else "the same as now"
    aside = f" (The present plan breaks {counted(len(now.broken), 'rule')}.)" if now.broken else ""
    return f"has {counted(then, 'hour')} at work in all, {change}.{aside}"


def _moves(department: Department, old: Plan, new: Plan) -> list[str]:
    """Teaching in full; lab and office hours as a count."""
    found, lines = changes(department, replace(old, strays=()), new), []
    for person in dict.fromkeys(line.person for _, line in found):
        own = [(word, line) for word, line in found if line.person == person]
        moves = [f"{word} {line.course} on {line.when}" for word, line in own if line.course]
        for word in ("loses", "gains"):
            if count := sum(said == word and not line.course for said, line in own):
                moves.append(f"{word} {counted(count, 'lab or office slot')}")
        lines.append(f"{person} {listed(moves, most=20)}.")
    return lines

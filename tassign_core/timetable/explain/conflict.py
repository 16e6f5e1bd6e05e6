"""When no plan exists: the rules that conflict, the plan that bends them least, and the extra staff that would do."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tassign_core.findings import Finding, Severity, conflict
from tassign_core.job import Outcome
from tassign_core.sheets.results import NEAREST_PLAN
from tassign_core.solving.budget import Budget
from tassign_core.solving.conflict import NOT_MINIMAL
from tassign_core.solving.model import Run
from tassign_core.solving.rules import NOT_NEAREST
from tassign_core.solving.status import Status
from tassign_core.timetable.explain.nearest import bends, nearest
from tassign_core.timetable.explain.supplementary import supplementary
from tassign_core.timetable.help_hours import awkward_classes
from tassign_core.timetable.problem import Department, Plan, sections_in
from tassign_core.timetable.report.results import schedule
from tassign_core.timetable.rules import Kind, Rule, in_words
from tassign_core.timetable.solve.model import TimetableModel
from tassign_core.timetable.solve.search.parallel import is_small, without_a_week

_SECONDS = 12.0  # for each of the two suggestions; whoever asked is waiting to mend the input
# Shares of the time left: for a quick look that may find nothing, to show that one model has no solution, to narrow
# down the conflict, and for the nearest plan.
_GLANCE, _REFUTING, _NARROWING, _NEAREST = 0.2, 0.3, 0.5, 0.6


def explain(department: Department, causes: Sequence[Finding], budget: Budget) -> Outcome[Plan]:
    """For a department that has no plan. `causes` are those that counting found, if any."""
    budget.tell("Finding the rules that conflict")
    causes = [*_help_that_never_fits(department, budget.part(_GLANCE)), *causes]
    causes = causes or conflicts(department, budget.part(_NARROWING))
    budget.tell("Finding the nearest plan")
    status, plan, *_ = nearest(department, budget.part(_NEAREST, at_most=_SECONDS, quiet=True))
    budget.tell("Trying with more assistants")
    lines = supplementary(department, budget.part(at_most=_SECONDS, quiet=True))
    if plan is None or not any(map(sections_in, plan.weeks)):
        return Outcome(Status.INFEASIBLE, findings=causes, lines=lines)
    findings = [*causes, *bends(department, plan), *([] if status is Status.OPTIMAL else [NOT_NEAREST])]
    return Outcome(Status.INFEASIBLE, findings=findings, lines=lines, sheets=[schedule(department, plan, NEAREST_PLAN)])


def _help_that_never_fits(department: Department, budget: Budget) -> Iterator[Finding]:
    """The classes that cannot be shared out in any way whose help hours make whole slots, whatever the limits."""
    for course, finding in awkward_classes(department).items():
        stated = TimetableModel(department, timed=False)
        own = {Rule(Kind.SECTIONS, row) for row, demand in enumerate(department.demands) if demand.course == course}
        stated.rules.switch(stated.rules.rows.keys() - own, on=False)
        if stated.model.solve(budget).status is Status.INFEASIBLE:
            problem = f"{finding.problem} No way of grouping its sections adds up either."
            yield replace(finding, severity=Severity.CONFLICT, problem=problem)


def conflicts(department: Department, budget: Budget) -> list[Finding]:
    """One set of rules that cannot all hold, in a department that is known to have no plan."""
    for stated, relax in _models(department, budget):
        if stated.model.solve(budget.part(_REFUTING), Run(relax=relax)).status is Status.INFEASIBLE:
            found = stated.rules.conflict(sorted(stated.rules.rows), budget, relax=relax)
            return [*(in_words(department, rule) for rule in found.rules), *found.caveats]
    problem = "The sections cannot be shared out so that every assistant has a week that meets the rules."
    fix = "Nearest plan, if there is one, shows what to bend. A longer Time limit may name the rules."
    return [conflict(department.demands[0].sections.low_cell, problem, fix), NOT_MINIMAL]


def _models(department: Department, budget: Budget) -> Iterator[tuple[TimetableModel, bool]]:
    """Models in which to look for the conflict, quickest first, and whether to allow fractions in them."""
    if not is_small(department):
        untimed = TimetableModel(department, timed=False)
        yield untimed, True
        for person in without_a_week(department, budget.part(_GLANCE)):
            yield TimetableModel(department, alone=person), False
        yield untimed, False
    if not budget.over:
        yield TimetableModel(department), False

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
from tassign_core.solving.status import Status
from tassign_core.timetable.explain.nearest import bends, nearest
from tassign_core.timetable.explain.supplementary import supplementary
from tassign_core.timetable.help_hours import awkward_classes
from tassign_core.timetable.problem import Department, Plan, sections_in
from tassign_core.timetable.report.results import schedule
from tassign_core.timetable.rules import Kind, in_words
from tassign_core.timetable.solve.model import TimetableModel
from tassign_core.timetable.solve.search.parallel import is_small, stranded

_SECONDS = 12.0  # for each of the two suggestions; whoever asked is waiting to mend the input


def explain(department: Department, causes: Sequence[Finding], budget: Budget) -> Outcome[Plan]:
    budget.tell("Finding the rules that conflict")
    causes = [*_unpayable(department, budget.part(0.2)), *causes] or conflicts(department, budget.part(0.5))
    budget.tell("Finding the nearest plan")
    plan = nearest(department, budget.part(0.6, at_most=_SECONDS, quiet=True))
    budget.tell("Trying with more assistants")
    lines = supplementary(department, budget.part(at_most=_SECONDS, quiet=True))
    if plan is None or not any(map(sections_in, plan.weeks)):
        return Outcome(Status.INFEASIBLE, findings=causes, lines=lines)
    sheets = [schedule(department, plan, NEAREST_PLAN)]
    return Outcome(Status.INFEASIBLE, findings=[*causes, *bends(department, plan)], lines=lines, sheets=sheets)


def _unpayable(department: Department, budget: Budget) -> Iterator[Finding]:
    """The classes that cannot be shared out in any way whose help hours make whole slots, whatever the limits."""
    for course, finding in awkward_classes(department).items():
        draft = TimetableModel(department, timed=False)
        for rule, rows in draft.rules.rows.items():
            if rule.kind is not Kind.SECTIONS or department.demands[rule.of].course != course:
                for row in rows:
                    draft.model.limit_row(row.row)
        if draft.model.solve(budget).status is Status.INFEASIBLE:
            problem = f"{finding.problem} No way of grouping its sections adds up either."
            yield replace(finding, severity=Severity.CONFLICT, problem=problem)


def conflicts(department: Department, budget: Budget) -> list[Finding]:
    """For a department that is known to have no plan."""
    for draft, relax in _views(department, budget):
        if draft.model.solve(budget.part(0.3), Run(relax=relax)).status is Status.INFEASIBLE:
            if relax:
                draft.model.program.whole = [False] * len(draft.model.program.whole)
            found = draft.rules.conflict(sorted(draft.rules.rows), budget)
            said = [in_words(department, rule) for rule in found.rules]
            return [*said, *found.caveats]
    problem = "The sections cannot be shared out so that every assistant has a week that meets the rules."
    fix = "Nearest plan, if there is one, shows what to bend. A longer Time limit may name the rules."
    return [conflict(department.demands[0].sections.low_cell, problem, fix), NOT_MINIMAL]


def _views(department: Department, budget: Budget) -> Iterator[tuple[TimetableModel, bool]]:
    """Models in which to look for the conflict, quickest first, and whether to allow fractions in them."""
    if not is_small(department):
        untimed = TimetableModel(department, timed=False)
        yield untimed, True
        for person in stranded(department, budget.part(0.2)):
            yield TimetableModel(department, alone=person), False
        yield untimed, False
    if not budget.over:
        yield TimetableModel(department), False

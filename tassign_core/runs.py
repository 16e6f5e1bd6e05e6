"""Solve, check, why, cover and advise: the same steps for every template, from Excel, a terminal or Python."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from tassign_core import catalog
from tassign_core.answer import Answer
from tassign_core.arithmetic import TOLERANCE, rounded
from tassign_core.findings import Cell, Finding, Severity, TassignError
from tassign_core.job import Agenda, Audit, Job, Outcome
from tassign_core.meanings import OBJECTIVE_IS
from tassign_core.sheets.cells import Book
from tassign_core.sheets.common import SOLVER, TIME_LIMIT
from tassign_core.sheets.lookup import position_of
from tassign_core.sheets.previous_plan import is_under_keep
from tassign_core.sheets.results import NEAREST_PLAN, ResultSheet
from tassign_core.sheets.source import Source, template_name
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import HIGHS, solver_not_used
from tassign_core.solving.pulp_bridge import solver_named
from tassign_core.solving.status import SolverError, Status, gap
from tassign_core.summary import Report
from tassign_core.words import counted, figure

_SLACK = 2 * TOLERANCE  # between the audit's objective and a bound that meets it
_COVER_SECONDS = 5.0  # for chains of swaps: someone is waiting at the screen
_WRITING_SECONDS, _WRITING_SHARE = 0.1, 0.01  # held back for writing: at least so long, and this share of the limit
_WRITING_TO_READING = 0.75  # and this much for each second that reading took
_MOST_HELD_BACK, _LEAST_SEARCH = 0.2, 0.1  # shares of the limit
_LEFT_IN_PLACE = "Any earlier plan is left in place."


@dataclass(frozen=True)
class _Input:
    source: Source
    job: Job[Any, Any]
    problem: Any
    plan: Any  # the one now in the sheets, or None
    findings: list[Finding]  # about the input sheets
    plan_findings: list[Finding]


class _Invalid(Exception):
    def __init__(self, findings: Sequence[Finding]) -> None:
        self.findings = findings


def open_source(book: Book) -> Source:
    """The workbook, ready to be read as the template that it is made from."""
    templates = [catalog.template(name) for name in catalog.TEMPLATE_NAMES]
    return Source(book, catalog.template(template_name(book, templates)), templates)


def _read(book: Book) -> _Input:
    try:
        source = open_source(book)
    except TassignError as error:
        raise _Invalid([error.finding]) from error
    job = catalog.job(source.template.name)
    source.setting(TIME_LIMIT)
    try:
        solver_named(source.setting(SOLVER))
    except TassignError as error:
        source.findings.error(source.setting_cell(SOLVER), error.problem, error.fix)
    try:
        problem = job.read(source)
    except TassignError as error:
        raise _Invalid([*source.findings, error.finding]) from error
    findings = list(source.findings)
    if source.findings.has_errors:
        raise _Invalid(findings)
    plan = job.read_plan(source, problem)
    return _Input(source, job, problem, plan, findings, list(source.findings)[len(findings) :])


def _errors(findings: Sequence[Finding]) -> list[Finding]:
    return [finding for finding in findings if finding.severity is Severity.ERROR]


def invalid(findings: Sequence[Finding], budget: Budget) -> Report:
    """The report of a run that errors in the input have stopped."""
    message = f"The input has {counted(len(_errors(findings)), 'error')} to put right. {_LEFT_IN_PLACE}"
    return Report(Status.INVALID, message, budget.elapsed, findings=findings)


def _search_budget(budget: Budget, limit: float) -> Budget:
    """The limit covers the whole run. Writing takes about as long as reading did, so that much is held back."""
    limit = min(limit, budget.seconds)
    writing = _WRITING_SECONDS + _WRITING_SHARE * limit + _WRITING_TO_READING * budget.elapsed
    reserve = min(writing, _MOST_HELD_BACK * limit)
    return budget.part(at_most=max(limit - budget.elapsed - reserve, _LEAST_SEARCH * limit))


def solve(book: Book, *, budget: Budget | None = None, time_limit: float | None = None, keep: bool = False) -> Report:
    """`time_limit` overrides the workbook's setting, and counts from the start of `budget`."""
    budget = budget or Budget()
    try:
        given = _read(book)
    except _Invalid as bad:
        return invalid(bad.findings, budget)
    findings = given.findings
    if slips := [found for found in _errors(given.plan_findings) if not keep and is_under_keep(book, found.cell)]:
        return invalid([*findings, *slips], budget)
    if keep:  # otherwise the plan is about to be replaced, and its other faults no longer matter
        findings = findings + given.plan_findings
        if _errors(findings):
            return invalid(findings, budget)
        if given.plan is None:
            problem = "There is no plan to keep, so this one was made from scratch."
            findings.append(Finding(Severity.WARNING, None, problem, "Nothing to do."))
    limit = given.source.setting(TIME_LIMIT) if time_limit is None else time_limit
    search = _search_budget(budget, limit)
    search.tell("Solving")
    try:
        outcome = given.job.solve(given.problem, search, given.plan, keep and given.plan is not None)
    except SolverError as error:
        return invalid([*findings, _at_solver_cell(error, given).finding], budget)
    findings = [*findings, *outcome.findings, *_unused_solver(given, outcome, search)]
    if outcome.status.has_plan:
        return _audited(given, outcome, findings, budget, keep and given.plan is not None)
    if outcome.status is Status.INVALID:
        return invalid(findings, budget)
    message = f"{_why_no_plan(outcome, budget)} {_LEFT_IN_PLACE}"
    bound = _tidy(outcome.bound) if outcome.status is Status.UNKNOWN else None
    return Report(outcome.status, message, budget.elapsed, None, bound, findings, outcome.lines, outcome.sheets)


def _at_solver_cell(error: SolverError, given: _Input) -> TassignError:
    return TassignError(error.problem, error.fix, given.source.setting_cell(SOLVER))


def _unused_solver(given: _Input, outcome: Outcome[Any], search: Budget) -> list[Finding]:
    """A Solver that the user named is either run or said not to have been."""
    name, cell = given.source.setting(SOLVER), given.source.setting_cell(SOLVER)
    said = any(found.cell == cell for found in outcome.findings)
    if solver_named(name) == HIGHS or search.other_solver_ran.is_set() or said:
        return []
    return [solver_not_used(name, cell)]


def write_model(book: Book, path: Path) -> str:
    """Write the problem as an .lp or .mps file, if one model states it. Returns a sentence on what was done."""
    given = _without_errors(book)
    model = given.job.model(given.problem)
    if isinstance(model, str):
        return f"{model} So {path.name} was not written."
    model.write(path)
    return f"The model is in {path}."


def _why_no_plan(outcome: Outcome[Any], budget: Budget) -> str:
    if outcome.status is Status.UNKNOWN:
        ended = "The search was stopped" if budget.stopped else "Time ran out"
        return f"{ended} before a plan was found or shown to be impossible. Solve again with a longer Time limit."
    nearest = any(sheet.name == NEAREST_PLAN for sheet in outcome.sheets)
    also = " Nearest plan shows what is possible if the broken rules listed there are bent." if nearest else ""
    return f"No plan can meet every rule. Errors lists the cells that conflict.{also}"


def _tidy(number: float | None) -> float | None:
    return None if number is None else rounded(float(number))


def _audited(given: _Input, outcome: Outcome[Any], findings: list[Finding], budget: Budget, keep: bool) -> Report:
    audit = given.job.audit(given.problem, outcome.plan)
    if audit.broken:
        message = f"The plan found failed tassign's own audit and was not written. Please report this. {_LEFT_IN_PLACE}"
        return Report(Status.UNKNOWN, message, budget.elapsed, findings=[*findings, *audit.broken])
    objective, bound = _tidy(audit.objective), _tidy(outcome.bound)
    # The claim is only as good as the audit's own figure: optimal means that this objective meets the bound.
    proved = outcome.status is Status.OPTIMAL and (
        outcome.bound is None or abs(outcome.bound - audit.objective) <= _SLACK
    )
    if proved:
        status, bound = Status.OPTIMAL, objective
        message = "Every rule holds, and no better plan exists" + (" with so few changes." if keep else ".")
    else:
        status, message = Status.FEASIBLE, f"Every rule holds. {_how_close(objective, bound)}"
    if audit.shortfall:
        message += " Some places are open."
    sheets = [*given.job.report(given.problem, outcome.plan, given.plan), *outcome.sheets]
    lines = [(OBJECTIVE_IS, given.job.objective), *audit.lines, *outcome.lines]
    return Report(
        status,
        message,
        budget.elapsed,
        objective,
        bound,
        findings,
        lines,
        sheets,
        keeps_plan=False,
        shortfall=audit.shortfall,
    )


def _how_close(objective: float | None, bound: float | None) -> str:
    distance = gap(objective, bound)
    if bound is None or not distance:
        return "A better plan may exist."
    return f"A better plan may exist, but none can beat {figure(bound)}, which is {distance:.2%} away."


def check(book: Book, budget: Budget | None = None) -> Report:
    """Judge the input, and the plan now in the sheets. Solves nothing, and never rewrites the plan sheet."""
    budget = budget or Budget()
    try:
        given = _read(book)
    except _Invalid as bad:
        return invalid(bad.findings, budget)
    findings = given.findings + given.plan_findings
    if _errors(findings):
        return invalid(findings, budget)
    if given.plan is None:
        doubts = [replace(doubt, severity=Severity.WARNING) for doubt in given.job.doubts(given.problem)]
        message = "There is no plan yet, so only the input was checked. It has no errors"
        message += ", but Solve will find no plan until the causes in Errors are put right." if doubts else "."
        return Report(Status.FEASIBLE, message, budget.elapsed, findings=findings + doubts)
    audit = given.job.audit(given.problem, given.plan)
    findings += audit.broken
    lines = [(OBJECTIVE_IS, given.job.objective), *audit.lines]
    if audit.broken:
        message = f"The plan in the sheets breaks {counted(len(audit.broken), 'rule')}. Errors lists each one."
        return Report(Status.INFEASIBLE, message, budget.elapsed, _tidy(audit.objective), None, findings, lines)
    views = given.job.report(given.problem, given.plan, None)[1:]  # so that they follow a plan edited by hand
    message = "The plan in the sheets meets every rule. It was checked, not compared with other plans."
    return Report(
        Status.FEASIBLE,
        message,
        budget.elapsed,
        _tidy(audit.objective),
        None,
        findings,
        lines,
        views,
        shortfall=audit.shortfall,
    )


def _refusal(errors: Sequence[Finding]) -> TassignError:
    more = f" Check lists all {len(errors)} errors." if len(errors) > 1 else ""
    return TassignError(errors[0].problem, errors[0].fix + more, errors[0].cell)


def _without_errors(book: Book) -> _Input:
    try:
        return _read(book)
    except _Invalid as bad:
        raise _refusal(_errors(bad.findings)) from None


def _with_plan(book: Book) -> _Input:
    """For the commands that make sense only once there is a sound plan."""
    given = _without_errors(book)
    if errors := _errors(given.plan_findings):
        raise _refusal(errors)
    if given.plan is None:
        raise TassignError("This workbook has no plan yet.", "Solve it first.")
    return given


def why(book: Book, person: str, work: str, budget: Budget | None = None) -> list[str]:
    """Sentences that say why this person does or does not have this work."""
    budget = budget or Budget()
    given = _with_plan(book)
    search = _search_budget(budget, given.source.setting(TIME_LIMIT))
    try:
        answer = list(given.job.why(given.problem, given.plan, person, work, search))
    except SolverError as error:
        raise _at_solver_cell(error, given) from error
    if broken := given.job.audit(given.problem, given.plan).broken:
        answer.append(f"The plan now in the sheets itself breaks {counted(len(broken), 'rule')}: see Check.")
    return answer


def cover(book: Book, person: str, on: str | dt.date | None = None, budget: Budget | None = None) -> Answer:
    """Who could take each of a person's duties, or those that they have `on` a day or a date."""
    from tassign_core.cover import cover_lines, cover_sheet, duties_on

    budget, given = budget or Budget(), _with_plan(book)
    everyone = given.job.agendas(given.problem, given.plan)
    if not everyone:
        raise TassignError("This workbook gives no work to named people, so there is nobody to cover for.")
    agenda = everyone[position_of(person, [agenda.person for agenda in everyone], "person")]
    name, duties = agenda.person, duties_on(agenda.duties, on) if on else agenda.duties
    covers = given.job.cover(given.problem, given.plan, name, duties, budget.part(at_most=_COVER_SECONDS))
    lines = cover_lines(name, covers) if covers else [f"{name} has no duties{f' on {on}' if on else ''}."]
    sheet, audit = cover_sheet(covers), given.job.audit(given.problem, given.plan)
    if audit.broken:
        lines.append(f"The plan now in the sheets itself breaks {counted(len(audit.broken), 'rule')}: see Check.")
    return _answer(audit, lines, sheet, {"cover": sheet}, budget)


def advise(book: Book, budget: Budget | None = None, time_limit: float | None = None) -> Answer:
    """The single changes that would most improve the plan in the sheets."""
    from tassign_core.advice import advice_lines, advice_sheet, changes_table, hires_table, with_cell

    budget, given = budget or Budget(), _with_plan(book)
    audit = _passed_audit(given, "so there is nothing sound to improve on")

    def reread(cell: Cell, value: float | str | None) -> Any:
        source = open_source(with_cell(book, cell, value))
        problem = given.job.read(source)
        return None if source.findings.has_errors else problem

    search = _search_budget(budget, given.source.setting(TIME_LIMIT) if time_limit is None else time_limit)
    try:
        advice = given.job.advise(given.problem, given.plan, reread, search)
    except SolverError as error:
        raise _at_solver_cell(error, given) from error
    tables = {"advice": changes_table(advice), "hire": hires_table(advice)}
    return _answer(audit, advice_lines(advice), advice_sheet(advice), tables, budget)


def _answer(
    audit: Audit, lines: Sequence[str], sheet: ResultSheet, tables: dict[str, ResultSheet], budget: Budget
) -> Answer:
    figures = Answer(Status.FEASIBLE, lines[0], budget.elapsed, _tidy(audit.objective), shortfall=audit.shortfall)
    return replace(figures, results=[sheet], details=lines[1:], tables=tables)


def _passed_audit(given: _Input, otherwise: str) -> Audit:
    audit = given.job.audit(given.problem, given.plan)
    if broken := audit.broken:
        problem = f"The plan breaks {counted(len(broken), 'rule')}, {otherwise}. {broken[0].problem}"
        raise TassignError(problem, "Run Check to see them all, then mend the plan or the rules.", broken[0].cell)
    return audit


def views(book: Book) -> Sequence[ResultSheet]:
    """The result sheets as the plan now in the workbook would fill them, hand edits included."""
    given = _with_plan(book)
    return given.job.report(given.problem, given.plan, None)


def agendas(book: Book) -> tuple[Source, Sequence[Agenda]]:
    """Each person's duties, for publishing. A plan that breaks a rule is not published."""
    given = _with_plan(book)
    _passed_audit(given, "so it was not exported")
    return given.source, given.job.agendas(given.problem, given.plan)

"""The proctors template, as the commands see it."""

from collections.abc import Sequence

from tassign_core.findings import Finding, TassignError
from tassign_core.job import Agenda, Audit, Cover, Duty, Job, Outcome
from tassign_core.proctors.audit import audit
from tassign_core.proctors.explain.causes import allotment_faults, simple_causes
from tassign_core.proctors.explain.cover import cover
from tassign_core.proctors.explain.why import why
from tassign_core.proctors.input.plan import read_plan
from tassign_core.proctors.input.read import read_period
from tassign_core.proctors.problem import Period, Plan, rows_by_name
from tassign_core.proctors.report.changes import changes_sheet
from tassign_core.proctors.report.plan import agendas, duties_sheet, seating_sheet
from tassign_core.proctors.report.workloads import workloads_sheet
from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.model import ExamModel
from tassign_core.proctors.solve.run import solve
from tassign_core.sheets.lookup import position_of
from tassign_core.sheets.results import ResultSheet
from tassign_core.sheets.source import Source
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model


class ProctorsJob(Job[Period, Plan]):
    objective = "The number of proctors, summed over all exams (lower is better)"

    def read(self, source: Source) -> Period:
        return read_period(source)

    def read_plan(self, source: Source, problem: Period) -> Plan | None:
        return read_plan(source, problem)

    def solve(self, problem: Period, budget: Budget, current: Plan | None, keep: bool) -> Outcome[Plan]:
        return solve(problem, budget, current, keep)

    def audit(self, problem: Period, plan: Plan) -> Audit:
        return audit(problem, plan)

    def report(self, problem: Period, plan: Plan, replaced: Plan | None) -> Sequence[ResultSheet]:
        sheets = [seating_sheet(problem, plan)]
        if problem.proctors:
            is_as_typed = any(row.cell for rows in (plan.sittings, plan.posts) for row in rows)
            sheets += [] if is_as_typed else [duties_sheet(problem, plan)]
            sheets.append(workloads_sheet(problem, plan))
        return [*sheets, changes_sheet(problem, replaced, plan)] if replaced else sheets

    def model(self, problem: Period) -> Model | str:
        if problem.leaves_places_open:
            return "Where places may stay open, the least shortfall and the fewest proctors take a model each."
        if fault := next(allotment_faults(problem), None):
            return f"{fault.problem} No model can change that."
        whole = ExamModel.whole(Case(problem))
        whole.model.aim(whole.proctors(), maximise=False)
        return whole.model

    def doubts(self, problem: Period) -> Sequence[Finding]:
        return simple_causes(Case(problem))

    def why(self, problem: Period, plan: Plan, person: str, work: str, budget: Budget) -> Sequence[str]:
        _require_names(problem, "there is nobody to ask about")
        p = position_of(person, [proctor.name for proctor in problem.proctors], "proctor")
        rows = rows_by_name(problem.exams)
        return why(problem, plan, p, list(rows.values())[position_of(work, list(rows), "exam")], budget)

    def cover(
        self, problem: Period, plan: Plan, person: str, duties: Sequence[Duty], budget: Budget
    ) -> Sequence[Cover]:
        return list(cover(problem, plan, [proctor.name for proctor in problem.proctors].index(person), duties, budget))

    def agendas(self, problem: Period, plan: Plan) -> Sequence[Agenda]:
        _require_names(problem, "nobody has duties to export or to cover")
        return agendas(problem, plan)


def _require_names(period: Period, otherwise: str) -> None:
    if not period.proctors:
        raise TassignError(
            f"This plan counts proctors without naming them, so {otherwise}.",
            "List the people on the Proctors sheet, and solve again.",
        )


JOB = ProctorsJob()

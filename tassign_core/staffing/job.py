"""Who teaches what: the job behind the tutorials, instructors and load templates."""

from __future__ import annotations

from collections.abc import Sequence

from tassign_core.findings import Finding
from tassign_core.job import Agenda, Audit, Job, Outcome
from tassign_core.sheets.lookup import position_of
from tassign_core.sheets.results import ResultSheet
from tassign_core.sheets.source import Source
from tassign_core.solving.budget import Budget
from tassign_core.staffing.audit import audit
from tassign_core.staffing.causes import simple_causes
from tassign_core.staffing.plans import read_plan
from tassign_core.staffing.problem import Department, Plan
from tassign_core.staffing.read import read_department
from tassign_core.staffing.report import agendas, report
from tassign_core.staffing.solve import solve
from tassign_core.staffing.why import why


class Staffing(Job[Department, Plan]):
    objective = "Total score (higher is better)"

    def read(self, source: Source) -> Department:
        return read_department(source)

    def read_plan(self, source: Source, problem: Department) -> Plan | None:
        return read_plan(source, problem)

    def solve(self, problem: Department, budget: Budget, current: Plan | None, keep: bool) -> Outcome[Plan]:
        return solve(problem, budget, current, keep)

    def audit(self, problem: Department, plan: Plan) -> Audit:
        return audit(problem, plan)

    def report(self, problem: Department, plan: Plan, replaced: Plan | None) -> Sequence[ResultSheet]:
        return report(problem, plan, replaced)

    def doubts(self, problem: Department) -> Sequence[Finding]:
        return simple_causes(problem)

    def why(self, problem: Department, plan: Plan, person: str, work: str, budget: Budget) -> Sequence[str]:
        who = position_of(person, [someone.name for someone in problem.people], problem.words.person)
        what = position_of(work, [piece.id for piece in problem.work], problem.words.work)
        return why(problem, plan, (who, what), budget)

    def agendas(self, problem: Department, plan: Plan) -> Sequence[Agenda]:
        return agendas(problem, plan)


JOB = Staffing()

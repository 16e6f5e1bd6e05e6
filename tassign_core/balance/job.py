"""The balance template, as the commands see it."""

from collections.abc import Sequence

from tassign_core.balance.audit import audit
from tassign_core.balance.explain.causes import simple_causes
from tassign_core.balance.explain.why import why
from tassign_core.balance.input.read import read_plan, read_workload
from tassign_core.balance.problem import Plan, Workload
from tassign_core.balance.report import agendas, report
from tassign_core.balance.solve.model import whole_model
from tassign_core.balance.solve.run import solve
from tassign_core.findings import Finding
from tassign_core.job import Agenda, Audit, Job, Outcome
from tassign_core.sheets.lookup import position_of
from tassign_core.sheets.results import ResultSheet
from tassign_core.sheets.source import Source
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model


class BalanceJob(Job[Workload, Plan]):
    objective = "Unevenness (lower is fairer)"

    def read(self, source: Source) -> Workload:
        return read_workload(source)

    def read_plan(self, source: Source, problem: Workload) -> Plan | None:
        return read_plan(source, problem)

    def solve(self, problem: Workload, budget: Budget, current: Plan | None, keep: bool) -> Outcome[Plan]:
        return solve(problem, budget, current, keep)

    def audit(self, problem: Workload, plan: Plan) -> Audit:
        return audit(problem, plan)

    def report(self, problem: Workload, plan: Plan, replaced: Plan | None) -> Sequence[ResultSheet]:
        return report(problem, plan, replaced)

    def doubts(self, problem: Workload) -> Sequence[Finding]:
        return simple_causes(problem)

    def model(self, problem: Workload) -> Model | str:
        return whole_model(problem)

    def why(self, problem: Workload, plan: Plan, person: str, work: str, budget: Budget) -> Sequence[str]:
        p = position_of(person, [known.name for known in problem.people], "person")
        t = position_of(work, [task.name for task in problem.tasks], "task")
        return why(problem, plan, p, t, budget)

    def agendas(self, problem: Workload, plan: Plan) -> Sequence[Agenda]:
        return agendas(problem, plan)


JOB = BalanceJob()

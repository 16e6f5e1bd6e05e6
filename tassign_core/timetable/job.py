"""The timetable template as a job."""

from collections.abc import Sequence

from tassign_core.findings import Finding
from tassign_core.job import Agenda, Audit, Cover, Duty, Job, Outcome
from tassign_core.sheets.lookup import position_of
from tassign_core.sheets.results import ResultSheet
from tassign_core.sheets.source import Source
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model
from tassign_core.timetable import audit
from tassign_core.timetable.explain import causes, cover, why
from tassign_core.timetable.input import plan, read
from tassign_core.timetable.problem import Department, Plan
from tassign_core.timetable.report import results
from tassign_core.timetable.solve import run
from tassign_core.timetable.solve.model import whole_model
from tassign_core.timetable.solve.search.parallel import KERNELS


class Timetable(Job[Department, Plan]):
    objective = "Hours at work in a week, from first duty to last each day, over everyone (lower is better)"

    def read(self, source: Source) -> Department:
        return read.read(source)

    def read_plan(self, source: Source, problem: Department) -> Plan | None:
        return plan.read_plan(source, problem)

    def solve(self, problem: Department, budget: Budget, current: Plan | None, keep: bool) -> Outcome[Plan]:
        return run.solve(problem, budget, current, keep)

    def audit(self, problem: Department, plan: Plan) -> Audit:
        return audit.audit(problem, plan)

    def report(self, problem: Department, plan: Plan, replaced: Plan | None) -> Sequence[ResultSheet]:
        return results.report(problem, plan, replaced)

    def prepare(self) -> None:
        KERNELS.prepare()

    def model(self, problem: Department) -> Model | str:
        return whole_model(problem)

    def doubts(self, problem: Department) -> Sequence[Finding]:
        return causes.simple_causes(problem)

    def why(self, problem: Department, plan: Plan, person: str, work: str, budget: Budget) -> Sequence[str]:
        who = position_of(person, [assistant.name for assistant in problem.assistants], "assistant")
        course = position_of(work, [course.name for course in problem.courses], "class")
        return why.why(problem, plan, who, course, budget)

    def cover(
        self, problem: Department, plan: Plan, person: str, duties: Sequence[Duty], budget: Budget
    ) -> Sequence[Cover]:
        absent = [assistant.name for assistant in problem.assistants].index(person)
        return cover.cover(problem, plan, absent, duties, budget)

    def agendas(self, problem: Department, plan: Plan) -> Sequence[Agenda]:
        return results.agendas(problem, plan)


JOB = Timetable()

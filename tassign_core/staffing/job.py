"""Who teaches what: the job behind the tutorials, instructors and load templates."""

from __future__ import annotations

from collections.abc import Sequence

from tassign_core.assigning.model import formulate
from tassign_core.assigning.search.compiled_code import PRICES
from tassign_core.findings import Finding, TassignError
from tassign_core.job import Advice, Agenda, Audit, Cover, Duty, Job, Outcome, Reread
from tassign_core.sheets.course_codes import spelling
from tassign_core.sheets.lookup import position_of
from tassign_core.sheets.names import fold
from tassign_core.sheets.results import ResultSheet
from tassign_core.sheets.source import Source
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model
from tassign_core.staffing.audit import audit
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.input.plan import read_plan
from tassign_core.staffing.input.read import read_department
from tassign_core.staffing.problem import Department, Plan
from tassign_core.staffing.report.results import agendas, report
from tassign_core.staffing.rules import problem_of
from tassign_core.staffing.rules.open_places import shortfall
from tassign_core.staffing.solve.run import solve
from tassign_core.words import listed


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

    def prepare(self) -> None:
        PRICES.prepare()

    def model(self, problem: Department) -> Model | str:
        if shortfall(problem):
            return "No one model states this problem, as the shortfall is settled first and the score after it."
        if problem.fairness == "before score":
            return "No one model states this problem, as even hours are settled first and the score after them."
        return formulate(problem_of(problem)).model

    def doubts(self, problem: Department) -> Sequence[Finding]:
        return simple_causes(problem)

    def why(self, problem: Department, plan: Plan, person: str, work: str, budget: Budget) -> Sequence[str]:
        from tassign_core.staffing.explain.why import why

        who = position_of(person, [someone.name for someone in problem.people], problem.words.person)
        return why(problem, plan, (who, _work_called(work, problem)), budget)

    def cover(
        self, problem: Department, plan: Plan, person: str, duties: Sequence[Duty], budget: Budget
    ) -> Sequence[Cover]:
        from tassign_core.staffing.explain.cover import cover

        return list(cover(problem, plan, [someone.name for someone in problem.people].index(person), duties, budget))

    def advise(self, problem: Department, plan: Plan, reread: Reread[Department], budget: Budget) -> Advice:
        from tassign_core.staffing.explain.advice import advise

        return advise(problem, plan, reread, budget)

    def agendas(self, problem: Department, plan: Plan) -> Sequence[Agenda]:
        return agendas(problem, plan)


def _work_called(text: str, department: Department) -> int:
    """People think in courses, so one with a single piece of work will do for its ID."""
    ids, what = [piece.id for piece in department.work], department.words.work
    courses = [spelling(course.name) == spelling(text) for course in department.courses]
    pieces = [w for w, piece in enumerate(department.work) if courses[piece.course]]
    if not pieces or fold(text) in map(fold, ids):
        return position_of(text, ids, what)
    if len(pieces) > 1:
        raise TassignError(
            f'Several {what}s belong to "{text}".', f"Ask about {listed((ids[w] for w in pieces), 'or')}."
        )
    return pieces[0]


JOB = Staffing()

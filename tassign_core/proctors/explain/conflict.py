"""When no plan exists: the rules that conflict."""

from collections.abc import Sequence

from tassign_core.findings import Finding, conflict
from tassign_core.job import Outcome
from tassign_core.proctors.explain.nearest import bends, kept_row, nearest, nearest_sheet
from tassign_core.proctors.problem import Period, Plan
from tassign_core.proctors.rules import Kind, Rule
from tassign_core.proctors.solve.model import ExamModel, Result
from tassign_core.proctors.solve.overlaps import Overlaps
from tassign_core.proctors.solve.session import seat_all
from tassign_core.solving.budget import Budget
from tassign_core.solving.rules import NOT_NEAREST
from tassign_core.solving.status import Status
from tassign_core.words import counted, listed

_NEAREST_SECONDS = 10.0


def explain(period: Period, overlaps: Overlaps, held: Plan, causes: Sequence[Finding], budget: Budget) -> Outcome[Plan]:
    budget.tell("Finding the rules that conflict")
    seated = seat_all(period, overlaps, held, False, budget.part(0.3, at_most=_NEAREST_SECONDS))
    causes = causes or conflicts(_culprit(period, overlaps, held, seated, budget.part(0.4)), budget.part(0.7))
    budget.tell("Finding the nearest plan")
    status, plan, *_ = nearest(period, overlaps, held, seated, budget.part(at_most=_NEAREST_SECONDS))
    if plan is None:
        return Outcome(Status.INFEASIBLE, findings=causes)
    causes = causes if status is Status.OPTIMAL else [*causes, NOT_NEAREST]
    return Outcome(
        Status.INFEASIBLE, findings=[*causes, *bends(period, held, plan)], sheets=[nearest_sheet(period, plan)]
    )


def _culprit(period: Period, overlaps: Overlaps, held: Plan, seated: Sequence[Result], budget: Budget) -> ExamModel:
    """The smallest model known to have no solution: one session's rooms, the exams short of people, or everything."""
    draft = ExamModel(period, overlaps, held)
    for session, found in zip(overlaps.sessions, seated, strict=True):
        if found.status is Status.INFEASIBLE:
            draft.seats([session], apart=True)
            return draft
    if period.proctors:
        draft.least_rota()
        if draft.model.solve(budget).status is Status.INFEASIBLE:
            suspects = [rule for rule in draft.rules.rows if rule.kind is Kind.STUDENTS]
            exams = {rule.of for rule in draft.rules.conflict(suspects, budget).rules}
            period = period.only(exams | {post.exam for post in held.posts})
    return _whole(period, held)


def _whole(period: Period, held: Plan) -> ExamModel:
    overlaps = Overlaps(period.exams)
    draft = ExamModel(period, overlaps, held)
    draft.seats(overlaps.sessions, apart=True)
    if period.proctors:
        draft.rota()
    return draft


def conflicts(draft: ExamModel, budget: Budget) -> list[Finding]:
    suspects = sorted(rule for rule in draft.rules.rows if rule.kind is not Kind.STAFFED)
    found = draft.rules.conflict(suspects, budget)
    named = any(rule.kind is Kind.STAFFED for rule in draft.rules.rows)
    exams = [rule.of for rule in found.rules if rule.kind is Kind.STUDENTS]
    said = [
        _needs(draft, rule.of, exams, named) if rule.kind is Kind.STUDENTS else _limit(draft.period, draft.held, rule)
        for rule in found.rules
    ]
    return [*said, *found.caveats]


def _needs(draft: ExamModel, e: int, culprits: Sequence[int], named: bool) -> Finding:
    period, exam = draft.period, draft.period.exams[e]
    if exam.allotted:
        problem = (
            f"{exam} takes {period.rooms[exam.allotted.room].name} and {counted(exam.allotted.proctors, 'proctor')}."
        )
        return conflict(exam.allotted.cell, problem, "Lower Proctors needed, or change its room or its time.")
    problem = f"{exam} needs seats for {counted(exam.students, 'student')}"
    remedies = ["Lower Students", "add a room to the Rooms sheet"]
    if named:
        problem += f", and someone from the Proctors sheet for every {period.per_proctor} or fewer in each room"
        remedies.append("add someone to the Proctors sheet")
    problem += "."
    if rivals := [period.exams[other].name for other in culprits if other in draft.overlaps.neighbours[e]]:
        problem += f" It overlaps {listed(rivals)}, so they cannot share a room{' or a proctor' if named else ''}."
        remedies.append("move the exam to another time")
    return conflict(exam.students_cell, problem, f"{listed(remedies, 'or')}.")


def _limit(period: Period, held: Plan, rule: Rule) -> Finding:
    match rule.kind:
        case Kind.ALLOWED:
            exam = period.exams[rule.of]
            rooms = listed(period.rooms[r].name for r in sorted(exam.rooms or ()))
            return conflict(exam.rooms_cell, f"{exam.name} may use only {rooms}.", "Add a room to this list.")
        case Kind.CLOSED:
            room = period.rooms[rule.of]
            problem = f"{room.name} is unavailable during {_exams_during(period, rule)}."
            return conflict(room.unavailable_cell, problem, "Free the room then, if you can.")
        case Kind.MIN_PROCTORS:
            room = period.rooms[rule.of]
            problem = f"Min proctors asks for {room.min_proctors} in a room, however few sit there."
            return conflict(room.min_proctors_cell, problem, "Lower Min proctors.")
        case Kind.AWAY:
            person = period.proctors[rule.of]
            problem = f"{person.name} is unavailable during {_exams_during(period, rule)}."
            return conflict(person.unavailable_cell, problem, "Ask whether they can be free then.")
        case Kind.MAX_DUTIES:
            person = period.proctors[rule.of]
            problem = f"{person.name} may have at most {counted(person.max_duties or 0, 'duty', 'duties')}."
            return conflict(person.max_duties_cell, problem, "Raise their Max duties.")
    row = held.sittings[rule.of] if rule.kind is Kind.KEPT_SITTING else held.posts[rule.of]
    return conflict(row.cell, f"Keep holds {kept_row(period, row)}.", "Clear Keep on this row.")


def _exams_during(period: Period, rule: Rule) -> str:
    busy = (period.rooms[rule.of] if rule.kind is Kind.CLOSED else period.proctors[rule.of]).unavailable
    return listed((str(exam) for exam in period.exams if exam.is_held and busy.clashes(exam.when)), most=4)

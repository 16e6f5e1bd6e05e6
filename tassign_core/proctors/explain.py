"""When no plan exists: the rules that conflict, and the plan that bends them least."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tassign_core.findings import Finding, broken_rule, conflict
from tassign_core.job import Outcome
from tassign_core.proctors.model import Draft
from tassign_core.proctors.overlaps import Overlaps
from tassign_core.proctors.problem import Period, Plan, Post, Sitting
from tassign_core.proctors.report import seating_sheet
from tassign_core.proctors.rules import Kind, Rule
from tassign_core.sheets.results import ResultSheet
from tassign_core.solving.budget import Budget
from tassign_core.solving.conflict import NOT_MINIMAL
from tassign_core.solving.status import Status
from tassign_core.words import counted, listed

# What one step of each bend counts for. Letting go of a Keep is the least; turning a student away is the most.
_PRICES = {Kind.KEPT_SITTING: 0.125, Kind.KEPT_POST: 0.125, Kind.STAFFED: 3.0, Kind.STUDENTS: 8.0}
_NEAREST_SECONDS = 6.0


def explain(period: Period, overlaps: Overlaps, held: Plan, causes: Sequence[Finding], budget: Budget) -> Outcome[Plan]:
    budget.tell("Finding the rules that conflict")
    causes = causes or conflicts(_culprit(period, overlaps, held, budget.part(0.3)), budget.part(0.6))
    budget.tell("Finding the nearest plan")
    plan = nearest(period, overlaps, held, budget.part(at_most=_NEAREST_SECONDS))
    if plan is None:
        return Outcome(Status.INFEASIBLE, findings=causes)
    return Outcome(Status.INFEASIBLE, findings=[*causes, *bends(period, held, plan)], sheets=[_sheet(period, plan)])


def _culprit(period: Period, overlaps: Overlaps, held: Plan, budget: Budget) -> Draft:
    """The smallest model known to have no solution: one session's rooms, or else everything."""
    for session in overlaps.sessions:
        draft = Draft(period, overlaps, held)
        draft.seats([session], apart=True)
        if draft.model.solve(budget).status is Status.INFEASIBLE:
            return draft
    draft = Draft(period, overlaps, held)
    draft.seats(overlaps.sessions, apart=True)
    if period.proctors:
        draft.rota()
    return draft


def conflicts(draft: Draft, budget: Budget) -> list[Finding]:
    suspects = sorted(rule for rule in draft.rules.rows if rule.kind is not Kind.STAFFED)
    found = draft.rules.conflict(suspects, budget)
    named = any(rule.kind is Kind.STAFFED for rule in draft.rules.rows)
    exams = [rule.of for rule in found.rules if rule.kind is Kind.STUDENTS]
    said = [
        _needs(draft, rule.of, exams, named) if rule.kind is Kind.STUDENTS else _limit(draft.period, draft.held, rule)
        for rule in found.rules
    ]
    return said if found.minimal else [*said, NOT_MINIMAL]


def _needs(draft: Draft, e: int, culprits: Sequence[int], named: bool) -> Finding:
    period, exam = draft.period, draft.period.exams[e]
    problem = f"{exam} needs seats for {counted(exam.students, 'student')}"
    remedies = ["Lower Students", "add a room on Rooms"]
    if named:
        problem += f", and in each room one of the people on Proctors for every {period.per_proctor}"
        remedies.append("add someone to Proctors")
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
        case Kind.AWAY:
            person = period.proctors[rule.of]
            problem = f"{person.name} is unavailable during {_exams_during(period, rule)}."
            return conflict(person.unavailable_cell, problem, "Ask whether they can be free then.")
        case Kind.MAX_DUTIES:
            person = period.proctors[rule.of]
            problem = f"{person.name} may have at most {counted(person.max_duties or 0, 'duty', 'duties')}."
            return conflict(person.max_duties_cell, problem, "Raise their Max duties.")
    row = held.sittings[rule.of] if rule.kind is Kind.KEPT_SITTING else held.posts[rule.of]
    return conflict(row.cell, f"Keep holds {_kept(period, row)}.", "Clear Keep on this row.")


def _exams_during(period: Period, rule: Rule) -> str:
    busy = (period.rooms[rule.of] if rule.kind is Kind.CLOSED else period.proctors[rule.of]).unavailable
    return listed((str(exam) for exam in period.exams if busy.clashes(exam.when)), most=4)


def _kept(period: Period, row: Sitting | Post) -> str:
    place = f"in {period.rooms[row.room].name} for {period.exams[row.exam].name}"
    if isinstance(row, Post):
        return f"{period.proctors[row.person].name} {place}"
    return f"{counted(row.students, 'student')} and {counted(row.proctors, 'proctor')} {place}"


def nearest(period: Period, overlaps: Overlaps, held: Plan, budget: Budget) -> Plan | None:
    """Without names, sessions are independent. With them, they share people, and are bent together."""
    parts = [overlaps.sessions] if period.proctors else [[session] for session in overlaps.sessions]
    plans = []
    for n, sessions in enumerate(parts):
        draft = Draft(period, overlaps, held)
        seats = draft.seats(sessions, apart=True)
        if period.proctors:
            draft.rota()
        bending = [
            term
            for rule in draft.rules.rows
            for term in draft.rules.bend(rule, _PRICES.get(rule.kind, 1.0), as_one=rule.kind is Kind.STUDENTS)
        ]
        found = draft.solve([bending], [seats.proctors()], budget.part(2 / (len(parts) - n + 1)))
        if found.plan is None:
            return None
        plans.append(found.plan)
    return Plan(tuple(s for plan in plans for s in plan.sittings), tuple(p for plan in plans for p in plan.posts))


def bends(period: Period, held: Plan, plan: Plan) -> Iterator[Finding]:
    yield from _room_bends(period, plan)
    if period.proctors:
        yield from _people_bends(period, plan)
    honoured = {*(sitting[:4] for sitting in plan.sittings), *(post[:3] for post in plan.posts)}
    rows: list[Sitting | Post] = [*held.sittings, *held.posts]
    for row in rows:
        if row[:-2] not in honoured:
            yield broken_rule(
                row.cell, f"The nearest plan does not keep {_kept(period, row)}.", "Clear Keep on this row."
            )


def _room_bends(period: Period, plan: Plan) -> Iterator[Finding]:
    for e, exam in enumerate(period.exams):
        seated = sum(sitting.students for sitting in plan.sittings if sitting.exam == e)
        if seated < exam.students:
            yield broken_rule(
                exam.students_cell,
                f"The nearest plan leaves {counted(exam.students - seated, 'student')} of {exam.name} without a seat.",
                f"Lower its Students from {exam.students} to {seated}, and seat the rest elsewhere or at another time.",
            )
    for sitting in plan.sittings:
        exam, room = period.exams[sitting.exam], period.rooms[sitting.room]
        uses = f"The nearest plan puts {exam.name} in {room.name}"
        if not exam.allows(sitting.room):
            yield broken_rule(exam.rooms_cell, f"{uses}, which is not on its list.", f"Add {room.name} to its Rooms.")
        if room.unavailable.clashes(exam.when):
            fix = f"Make {room.name} available on {exam.when}."
            yield broken_rule(room.unavailable_cell, f"{uses}, which is unavailable then.", fix)


def _people_bends(period: Period, plan: Plan) -> Iterator[Finding]:
    named = Counter((post.exam, post.room) for post in plan.posts)
    for sitting in plan.sittings:
        exam, room = period.exams[sitting.exam], period.rooms[sitting.room]
        if empty := sitting.proctors - named[sitting.exam, sitting.room]:
            yield broken_rule(
                exam.students_cell,
                f"The nearest plan has nobody for {counted(empty, 'duty', 'duties')} in {room.name} for {exam}.",
                f"Add {counted(empty, 'person', 'people')} to Proctors who can be there.",
            )
    for post in plan.posts:
        person, exam = period.proctors[post.person], period.exams[post.exam]
        if not period.is_free(post.person, post.exam):
            problem = f"The nearest plan gives {exam.name} to {person.name}, who is unavailable then."
            yield broken_rule(person.unavailable_cell, problem, f"Make {person.name} available on {exam.when}.")
    for person, duties in zip(period.proctors, plan.duties(len(period.proctors)), strict=True):
        if person.max_duties is not None and duties > person.max_duties:
            yield broken_rule(
                person.max_duties_cell,
                f"The nearest plan gives {person.name} {counted(duties, 'duty', 'duties')}.",
                f"Raise {person.name}'s Max duties from {person.max_duties} to {duties}.",
            )


def _sheet(period: Period, plan: Plan) -> ResultSheet:
    """Seating's columns and, in place of a second sheet for Duties, the people in each room."""
    sheet = replace(seating_sheet(period, plan), name="Nearest plan", choices={})
    if not period.proctors:
        return sheet
    people = defaultdict(list)
    for post in plan.posts:
        people[post.exam, post.room].append(period.proctors[post.person].name)
    places = sorted(sitting[:2] for sitting in plan.sittings)
    rows = [[*row, ", ".join(people[place]) or None] for row, place in zip(sheet.rows, places, strict=True)]
    return replace(sheet, header=[*sheet.header, "People"], rows=rows)

"""The plan that bends the rules least, and each of its bends in words."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from tassign_core.arithmetic import TOLERANCE
from tassign_core.findings import Finding, broken_rule
from tassign_core.proctors.problem import Period, Plan, Post, Sitting
from tassign_core.proctors.report import seating_sheet
from tassign_core.proctors.rules import Kind
from tassign_core.proctors.solve.model import Aim, ExamModel, Result, affordable
from tassign_core.proctors.solve.overlaps import Overlaps
from tassign_core.sheets.results import NEAREST_PLAN, ResultSheet
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.words import counted

# What one step of each bend counts for. Letting go of a Keep is the least; turning a student away is the most.
_PRICES = {Kind.KEPT_SITTING: 0.125, Kind.KEPT_POST: 0.125, Kind.STAFFED: 3.0, Kind.STUDENTS: 8.0}


def nearest(period: Period, overlaps: Overlaps, held: Plan, seated: Sequence[Result], budget: Budget) -> Result:
    """Sessions that `seated` has no plan for are bent, then the rota, and then both together if that may bend less."""
    sittings = list(period.allotted)
    status, waiting = Status.OPTIMAL, sum(found.plan is None for found in seated)
    for session, found in zip(overlaps.sessions, seated, strict=True):
        if found.plan is None:
            draft = ExamModel(period, overlaps, held)
            seats = draft.seats([session], apart=True)
            found = draft.solve(
                [_bending(draft)], [seats.proctors()], budget.part((0.6 if period.proctors else 1) / waiting)
            )
            waiting -= 1
            status = status if found.status is Status.OPTIMAL else Status.FEASIBLE
        if found.plan is None:
            return found
        sittings += found.plan.sittings
    if not period.proctors:
        return Result(status, Plan(tuple(sittings)))
    draft = ExamModel(period, overlaps, held)
    rota = draft.rota(sittings)
    named = draft.solve([_bending(draft)], [rota.unevenness()], budget)
    plan = named.plan
    leanest = all(found.plan for found in seated) and plan is not None and plan.proctors == period.least
    if status is named.status is Status.OPTIMAL and (leanest or (named.bound or 0) < TOLERANCE):
        return named
    joint = _together(period, overlaps, held, plan, budget)
    return joint if joint.status is Status.OPTIMAL else Result(Status.FEASIBLE, plan)


def _together(period: Period, overlaps: Overlaps, held: Plan, start: Plan | None, budget: Budget) -> Result:
    if not affordable(period, budget):
        return Result(Status.UNKNOWN)
    draft = ExamModel(period, overlaps, held)
    seats, rota = draft.seats(overlaps.sessions, apart=True), draft.rota()
    return draft.solve([_bending(draft)], [seats.proctors(), rota.unevenness()], budget, start)


def _bending(draft: ExamModel) -> Aim:
    return [
        term
        for rule in draft.rules.rows
        if not (rule.kind is Kind.STUDENTS and draft.period.exams[rule.of].allotted)
        for term in draft.rules.bend(rule, _PRICES.get(rule.kind, 1.0), as_one=rule.kind is Kind.STUDENTS)
    ]


def kept_row(period: Period, row: Sitting | Post) -> str:
    place = f"in {period.rooms[row.room].name} for {period.exams[row.exam].name}"
    if isinstance(row, Post):
        return f"{period.proctors[row.person].name} {place}"
    return f"{counted(row.students, 'student')} and {counted(row.proctors, 'proctor')} {place}"


def bends(period: Period, held: Plan, plan: Plan) -> Iterator[Finding]:
    yield from _room_bends(period, plan)
    if period.proctors:
        yield from _people_bends(period, plan)
    honoured = {*(sitting[:4] for sitting in plan.sittings), *(post[:3] for post in plan.posts)}
    rows: list[Sitting | Post] = [*held.sittings, *held.posts]
    for row in rows:
        if row[:-2] not in honoured:
            yield broken_rule(
                row.cell, f"The nearest plan does not keep {kept_row(period, row)}.", "Clear Keep on this row."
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
        if not exam.allotted and sitting.proctors < room.min_proctors:
            fix = f"Lower Min proctors from {room.min_proctors} to {sitting.proctors}."
            yield broken_rule(room.min_proctors_cell, f"{uses} with {counted(sitting.proctors, 'proctor')}.", fix)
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
                exam.demand_cell,
                f"The nearest plan has nobody for {counted(empty, 'duty', 'duties')} in {room.name} for {exam}.",
                f"Add {counted(empty, 'person', 'people')} to the Proctors sheet who can be there.",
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
                f"The nearest plan has {person.name} on duty {counted(duties, 'time')}.",
                f"Raise {person.name}'s Max duties from {person.max_duties} to {duties}.",
            )


def nearest_sheet(period: Period, plan: Plan) -> ResultSheet:
    """Seating's columns and, in place of a second sheet for Duties, the people in each room."""
    sheet = replace(seating_sheet(period, plan), name=NEAREST_PLAN, choices={})
    if not period.proctors:
        return sheet
    people = defaultdict(list)
    for post in plan.posts:
        people[post.exam, post.room].append(period.proctors[post.person].name)
    places = sorted(sitting[:2] for sitting in plan.sittings)
    rows = [[*row, ", ".join(people[place]) or None] for row, place in zip(sheet.rows, places, strict=True)]
    return replace(sheet, header=[*sheet.header, "People"], rows=rows)

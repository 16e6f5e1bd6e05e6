"""The plan that bends the rules least, and each of its bends in words."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tassign_core.arithmetic import exceeds
from tassign_core.assigning.problem import Limit
from tassign_core.findings import Finding, Severity, broken_rule
from tassign_core.proctors import totals
from tassign_core.proctors.audit import broken_limits, broken_pins, broken_teams
from tassign_core.proctors.explain.causes import allotment_faults
from tassign_core.proctors.explain.wording import kept_row
from tassign_core.proctors.problem import Period, Plan, Post, Sitting
from tassign_core.proctors.rules import Kind, Rule
from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.model import ExamModel, Result, affordable
from tassign_core.solving.budget import Budget
from tassign_core.solving.rules import Bend
from tassign_core.solving.status import Status
from tassign_core.words import counted

# What one step of each bend counts for, if not 1. Letting go of a Keep is the least; turning a student away, the most.
_PRICES = {Kind.KEPT_SITTING: 0.125, Kind.KEPT_POST: 0.125, Kind.STAFFED: 3.0, Kind.DEMAND: 8.0}
_SEATING_SHARE = 0.6  # of the time, when people must be named afterwards
_ROTA_SHARE = 0.7  # of the time left, when bending rooms and rota together may follow


def nearest(case: Case, seated: Sequence[Result], budget: Budget) -> Result:
    """Sessions that `seated` has no plan for are bent, then the rota, and then both together if that may bend less."""
    period = case.period

    def bend_of(rule: Rule | Limit) -> Bend | None:
        if isinstance(rule, Limit):
            return rule.give and Bend(rule.give.price, rule.give.step or 1.0, whole_steps=rule.give.step is not None)
        if rule.kind is Kind.DEMAND and period.exams[rule.of].allotted:
            return None
        return Bend(_PRICES.get(rule.kind, 1.0), as_one=rule.kind is Kind.DEMAND)

    sittings, status = list(period.allotted), Status.OPTIMAL
    waiting = sum(found.plan is None for found in seated)
    for session, found in zip(case.clashes.sessions, seated, strict=True):
        if found.plan is None:
            share = (_SEATING_SHARE if period.proctors else 1) / waiting
            found = ExamModel.of_rooms(case, session, apart=True).nearest(bend_of, budget.part(share))
            waiting -= 1
            status = status if found.status is Status.OPTIMAL else Status.FEASIBLE
        if found.plan is None:
            return found
        sittings += found.plan.sittings
    if not period.proctors:
        return Result(status, Plan(tuple(sittings)))
    named = ExamModel.of_rota(case, sittings).nearest(bend_of, budget.part(_ROTA_SHARE if seated else 1.0))
    is_leanest = all(found.plan for found in seated) and Plan(tuple(sittings)).proctors == period.least
    no_seating_helps = not seated or (is_leanest and not period.teams) or not exceeds(named.bound or 0, 0)
    if status is named.status is Status.OPTIMAL and no_seating_helps:
        return named
    if affordable(case, budget):
        joint = ExamModel.whole(case, apart=True).nearest(bend_of, budget, named.plan)
        if joint.status is Status.OPTIMAL:
            return joint
    return Result(Status.FEASIBLE, named.plan)


def bends(case: Case, plan: Plan) -> Iterator[Finding]:
    """Each rule that the nearest plan breaks, with the change that would allow it."""
    period = case.period
    yield from (replace(fault, severity=Severity.BROKEN_RULE) for fault in allotment_faults(period))
    yield from _room_bends(period, plan)
    if period.proctors:
        yield from _people_bends(period, plan)
        for found in (*broken_limits(period, plan), *broken_pins(period, plan), *broken_teams(period, plan)):
            yield replace(found, problem=f"In the nearest plan, {found.problem}")
    honoured = {*(sitting[:4] for sitting in plan.sittings), *(post[:3] for post in plan.posts)}
    rows: list[Sitting | Post] = [*case.held.sittings, *case.held.posts]
    for row in rows:
        if row[: 3 if isinstance(row, Post) else 4] not in honoured:
            problem = f"The nearest plan does not keep {kept_row(period, row)}."
            yield broken_rule(row.cell, problem, "Clear Keep on this row.")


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
        if exam.allotted:
            continue
        uses = f"The nearest plan puts {exam.name} in {room.name}"
        if sitting.proctors < room.min_proctors:
            fix = f"Lower Min proctors from {room.min_proctors} to {sitting.proctors}."
            yield broken_rule(room.min_proctors_cell, f"{uses} with {counted(sitting.proctors, 'proctor')}.", fix)
        if not exam.allows(sitting.room):
            yield broken_rule(exam.rooms_cell, f"{uses}, which is not on its list.", f"Add {room.name} to its Rooms.")
        if room.unavailable.clashes(exam.when):
            fix = f"Make {room.name} available on {exam.when}."
            yield broken_rule(room.unavailable_cell, f"{uses}, which is unavailable then.", fix)


def _people_bends(period: Period, plan: Plan) -> Iterator[Finding]:
    for (e, r), empty in () if period.leaves_places_open else totals.open_places(period, plan).items():
        exam, room = period.exams[e], period.rooms[r]
        yield broken_rule(
            exam.demand_cell,
            f"The nearest plan has nobody for {counted(empty, 'duty', 'duties')} in {room.name} for {exam}.",
            f"Add {counted(empty, 'person', 'people')} to the Proctors sheet who can be there.",
        )
    for post in plan.posts:
        person, exam = period.proctors[post.person], period.exams[post.exam]
        if period.everyone_unavailable.clashes(exam.when):
            problem = f"The nearest plan staffs {exam.name}, though everyone is unavailable then."
            yield broken_rule(period.everyone_unavailable_cell, problem, f"Make everyone available on {exam.when}.")
        if person.unavailable.clashes(exam.when):
            problem = f"The nearest plan gives {exam.name} to {person.name}, who is unavailable then."
            yield broken_rule(person.unavailable_cell, problem, f"Make {person.name} available on {exam.when}.")
    for person, duties in zip(period.proctors, totals.duties_of(period, plan), strict=True):
        if person.max_duties is not None and duties > person.max_duties:
            yield broken_rule(
                person.max_duties_cell,
                f"The nearest plan has {person.name} on duty {counted(duties, 'time')}.",
                f"Raise {person.name}'s Max duties from {person.max_duties} to {duties}.",
            )

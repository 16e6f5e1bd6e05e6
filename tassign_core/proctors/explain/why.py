"""Why a proctor is, or is not, on duty for an exam."""

from dataclasses import replace

from tassign_core.job import WHY_SECONDS, WHY_TIMED_OUT
from tassign_core.proctors.audit import audit
from tassign_core.proctors.explain.conflict import conflicts
from tassign_core.proctors.problem import Period, Plan, unevenness_of
from tassign_core.proctors.report import duty_changes
from tassign_core.proctors.solve.model import ExamModel, Result, affordable, held_part
from tassign_core.proctors.solve.overlaps import Overlaps
from tassign_core.proctors.solve.run import ties
from tassign_core.sheets.common import OFF
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.words import counted, figure


def why(period: Period, plan: Plan, p: int, e: int, budget: Budget) -> list[str]:
    person, exam = period.proctors[p], period.exams[e]
    rooms = [period.rooms[post.room].name for post in plan.posts if (post.person, post.exam) == (p, e)]
    wanted = not rooms
    lines = [f"{person.name} is not on duty for {exam}." if wanted else f"{person.name} is in {rooms[0]} for {exam}."]
    if not exam.is_held:
        return [*lines, f"{exam.name} has no students, so it needs no proctors."]
    if wanted and not period.is_free(p, e):
        return [*lines, f"They cannot be: they are unavailable then ({person.unavailable_cell})."]
    question = _Question(period, plan, p, e, wanted)
    budget = budget.part(at_most=WHY_SECONDS, quiet=True)
    other = question.alternative(budget.part(0.7))
    if other.status is Status.INFEASIBLE:
        verdict = "No plan can give them this duty" if wanted else "No plan can do without them there"
        return [*lines, f"{verdict}, because of these rules together:", *question.obstacles(budget)]
    if other.plan is None:
        return [*lines, WHY_TIMED_OUT]
    same_seating = {s[:4] for s in plan.sittings} == {s[:4] for s in other.plan.sittings}
    best = "best plan" if other.status is Status.OPTIMAL else "best plan found in the time allowed"
    opening = "With the seating as it is, the" if same_seating else "The seating would have to change. The"
    verdict = f"{opening} {best} that {'gives them' if wanted else 'spares them'} this duty"
    return [*lines, f"{verdict} {_cost(period, plan, other.plan)}", *_moves(period, plan, other.plan)]


class _Question:
    """The same period, with one person held on or off one exam."""

    def __init__(self, period: Period, plan: Plan, p: int, e: int, wanted: bool) -> None:
        self.period, self.plan, self.p, self.e, self.wanted = period, replace(plan, strays=()), p, e, wanted
        self.overlaps, self.held = Overlaps(period.exams), held_part(period, plan)

    def alternative(self, budget: Budget) -> Result:
        """With the seating as it stands if that can be done, and otherwise with the best seating that allows it."""
        period, plan = self.period, self.plan
        if not audit(replace(period, proctors=()), plan).broken:
            draft = ExamModel(period, self.overlaps, self.held)
            rota = draft.rota(plan.sittings)
            rota.force(self.p, self.e, self.wanted)
            evenness = [] if period.fairness == OFF else [rota.unevenness()]
            found = draft.solve([*evenness, rota.changes(plan)], [], budget, old=plan)
            if found.status is not Status.INFEASIBLE:
                return found
        draft = ExamModel(period, self.overlaps, self.held)
        draft.least_rota().force(self.p, self.e, self.wanted)
        if draft.model.solve(budget.part(0.5)).status is Status.INFEASIBLE:
            return Result(Status.INFEASIBLE)
        if not affordable(period, budget):
            return Result(Status.UNKNOWN)
        draft = ExamModel(period, self.overlaps, self.held)
        seats, rota = draft.seats(self.overlaps.sessions), draft.rota()
        rota.force(self.p, self.e, self.wanted)
        aims = [*ties(period, seats.rooms(), rota.unevenness()), rota.changes(plan)]
        return draft.solve([seats.proctors()], aims, budget, old=plan)

    def obstacles(self, budget: Budget) -> list[str]:
        """Most lie within the exam's own session and the kept rows, where they are much quicker to narrow down."""
        nearby = next({*session} for session in self.overlaps.sessions if self.e in session)
        nearby |= {row.exam for rows in (self.held.sittings, self.held.posts) for row in rows}
        for period in (self.period.only(nearby), self.period):
            overlaps = Overlaps(period.exams)
            draft = ExamModel(period, overlaps, self.held)
            draft.seats(overlaps.sessions, apart=True)
            draft.rota().force(self.p, self.e, self.wanted)
            if period is self.period or draft.model.solve(budget.part(0.4)).status is Status.INFEASIBLE:
                break
        return [f"{c.problem} ({c.cell})" if c.cell else c.problem for c in conflicts(draft, budget)]


def _cost(period: Period, old: Plan, new: Plan) -> str:
    extra = new.proctors - old.proctors
    before, after = (figure(unevenness_of(period, plan)) for plan in (old, new))
    change = f"{abs(extra)} {'more' if extra > 0 else 'fewer'}"
    total = f"needs {counted(new.proctors, 'proctor')} in all, {change if extra else 'the same as now'}"
    if before == after:
        return f"{total}, and shares the duties just as evenly."
    return f"{total}, and takes the unevenness of the duties from {before} to {after} (lower is fairer)."


def _moves(period: Period, old: Plan, new: Plan) -> list[str]:
    return [
        f"{person} moves to {room} for {exam}." if details else f"{person} {change} {exam} ({room})."
        for person, change, exam, room, details in duty_changes(period, replace(old, strays=()), new)
    ]

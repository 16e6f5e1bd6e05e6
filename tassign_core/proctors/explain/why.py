"""Why a proctor is, or is not, on duty for an exam."""

from collections.abc import Sequence
from dataclasses import replace

from tassign_core.job import WHY_SECONDS, WHY_TIMED_OUT
from tassign_core.proctors import totals
from tassign_core.proctors.audit import broken_by_seating
from tassign_core.proctors.explain.conflict import conflicts
from tassign_core.proctors.explain.wording import bar_in_words
from tassign_core.proctors.problem import Period, Plan
from tassign_core.proctors.report.changes import duty_changes
from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.model import ExamModel, Result, affordable
from tassign_core.solving.aims import Linear
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.words import counted, figure

_SEARCH_SHARE = 0.7  # of the time, for a plan the other way; the rest is for naming the rules if there is none
_TRIAL_SHARE = 0.5  # of the time left, for trying whether a smaller model has no solution either


def why(period: Period, plan: Plan, p: int, rows: Sequence[int], budget: Budget) -> list[str]:
    """`rows` are the exam's rows on Exams: one, unless it is already seated in several rooms."""
    name = period.proctors[p].name
    post = next((post for post in plan.posts if post.person == p and post.exam in rows), None)
    exam, held = period.exams[post.exam if post else rows[0]], [e for e in rows if period.exams[e].is_held]
    lines = [
        f"{name} is in {period.rooms[post.room].name} for {exam}." if post else f"{name} is not on duty for {exam}."
    ]
    if not any(map(period.least_for, rows)):
        return [
            *lines,
            f"{exam.name} needs no proctors." if held else f"{exam.name} has no students, so it needs no proctors.",
        ]
    if not post and not any(period.may_proctor(p, e) for e in held):
        reason, cell = bar_in_words(period, p, held[0])
        return [*lines, f"They cannot be: {reason} ({cell})."]
    question = _Question(Case.of(period, plan), replace(plan, strays=()), p, held, wanted=post is None)
    budget = budget.part(at_most=WHY_SECONDS, quiet=True)
    other = question.alternative(budget.part(_SEARCH_SHARE))
    if other.status is Status.INFEASIBLE:
        verdict = "No plan can do without them there" if post else "No plan can give them this duty"
        return [*lines, f"{verdict}, because of these rules together:", *question.obstacles(budget)]
    if other.plan is None:
        return [*lines, WHY_TIMED_OUT]
    same_seating = {s[:4] for s in plan.sittings} == {s[:4] for s in other.plan.sittings}
    best = "best plan" if other.status is Status.OPTIMAL and other.settled else "best plan found in the time allowed"
    opening = "With the seating as it is, the" if same_seating else "The seating would have to change. The"
    verdict = f"{opening} {best} that {'spares them' if post else 'gives them'} this duty"
    return [*lines, f"{verdict} {_cost(period, plan, other.plan)}", *_moves(period, plan, other.plan)]


class _Question:
    """The same period, with one person held on or off one exam."""

    def __init__(self, case: Case, plan: Plan, p: int, exams: Sequence[int], wanted: bool) -> None:
        self.case, self.plan, self.p, self.exams, self.wanted = case, plan, p, exams, wanted

    def _forced(self, model: ExamModel) -> ExamModel:
        return model.force(self.p, self.exams, self.wanted)

    def alternative(self, budget: Budget) -> Result:
        """With the seating as it stands if that can be done, and otherwise with the best seating that allows it."""
        case, plan = self.case, self.plan
        if not broken_by_seating(case.period, plan):
            found = self._best(ExamModel.of_rota(case, plan.sittings, spare=False), budget)
            if found.status is not Status.INFEASIBLE:
                return found
        if self._forced(ExamModel.of_least_rota(case)).is_impossible(budget.part(_TRIAL_SHARE)):
            return Result(Status.INFEASIBLE)
        return self._best(ExamModel.whole(case), budget) if affordable(case, budget) else Result(Status.UNKNOWN)

    def _best(self, model: ExamModel, budget: Budget) -> Result:
        """By the usual aims and, among equals, with the fewest duties moved."""
        assert model.rota
        ties = [*self._forced(model).ties(), Linear(model.rota.changes(self.plan))]
        return model.solve(model.leading_aims(), ties, budget, old=self.plan)

    def obstacles(self, budget: Budget) -> list[str]:
        """Most lie among the exams that overlap this one, where they are much quicker to narrow down."""
        case, clashes = self.case, self.case.clashes
        nearby = {other for e in self.exams for other in (e, *clashes.neighbours[e])}
        nearby |= {e for session in clashes.sessions if nearby.intersection(session) for e in session}
        model = self._forced(ExamModel.whole(case.only(nearby), apart=True))
        if not model.is_impossible(budget.part(_TRIAL_SHARE)):
            model = self._forced(ExamModel.whole(case, apart=True))
        return [f"{c.problem} ({c.cell})" if c.cell else c.problem for c in conflicts(model, budget)]


def _cost(period: Period, old: Plan, new: Plan) -> str:
    extra = new.proctors - old.proctors
    change = f"{abs(extra)} {'more' if extra > 0 else 'fewer'}"
    total = f"needs {counted(new.proctors, 'proctor')} in all, {change if extra else 'the same as now'}"
    before, after = (figure(totals.shortfall_of(period, plan)) for plan in (old, new))
    if before != after and period.leaves_places_open:
        places = counted(totals.open_places(period, new).total(), "place")
        return f"{total}, and leaves {places} open, which takes the shortfall from {before} to {after}."
    before, after = (figure(totals.unevenness_of(period, plan)) for plan in (old, new))
    if before == after:
        return f"{total}, and shares the duties just as evenly."
    return f"{total}, and takes the unevenness of the duties from {before} to {after} (lower is fairer)."


def _moves(period: Period, old: Plan, new: Plan) -> list[str]:
    return [
        f"{person} moves to {room} for {exam}." if details else f"{person} {change} {exam} ({room})."
        for person, change, exam, room, details in duty_changes(period, replace(old, strays=()), new)
    ]

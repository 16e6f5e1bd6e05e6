"""The fewest proctors, then the fewest rooms, then the most even duties.

Sessions share no rooms, so each is seated alone, and people are then named for that seating. Only when that is not
enough (too few are free, the plan must be kept, or the duties could be more even) is everything solved as one.
"""

import math
from collections import Counter

from tassign_core.arithmetic import TOLERANCE
from tassign_core.job import Outcome
from tassign_core.proctors.explain.causes import simple_causes
from tassign_core.proctors.explain.conflict import explain
from tassign_core.proctors.problem import Period, Plan, unevenness_of
from tassign_core.proctors.solve.greedy_rota import deal, is_level
from tassign_core.proctors.solve.model import Aim, ExamModel, Result, affordable, held_part
from tassign_core.proctors.solve.overlaps import Overlaps
from tassign_core.proctors.solve.session import seat_all
from tassign_core.sheets.common import AFTER_SCORE, BEFORE_SCORE, OFF
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status

_EVENING_SECONDS = 3.0  # spent on trying other seatings for the sake of more even duties


def solve(period: Period, budget: Budget, current: Plan | None = None, keep: bool = False) -> Outcome[Plan]:
    overlaps, held = Overlaps(period.exams), held_part(period, current, keep)
    causes = simple_causes(period, overlaps)
    found = Result(Status.INFEASIBLE) if causes else _Search(period, overlaps, held, keep).run(budget)
    if found.status is Status.INFEASIBLE:
        return explain(period, overlaps, held_part(period, current), causes, budget)
    # With --keep, the solver's bound holds only among plans with as few changes, and so only once those are proved.
    trusted = found.bound is not None and (not keep or found.status is Status.OPTIMAL)
    bound = max(period.least, math.ceil((found.bound or 0) - TOLERANCE)) if trusted else period.least
    if found.plan is None:
        return Outcome(found.status, bound=bound)
    status = Status.OPTIMAL if found.plan.proctors == bound and not keep else found.status
    lines = []
    if keep and status is not Status.OPTIMAL:
        lines.append(("Changes", "The search ended before it could prove that no plan needs fewer changes."))
    elif not found.settled:
        also = " or more even duties" if period.proctors and period.fairness != OFF else ""
        lines.append(("Among equal plans", f"One with as many proctors but fewer rooms{also} may exist."))
    return Outcome(status, found.plan, bound, lines=lines)


class _Search:
    def __init__(self, period: Period, overlaps: Overlaps, held: Plan, keep: bool) -> None:
        self.period, self.overlaps, self.held, self.keep = period, overlaps, held, keep

    def run(self, budget: Budget) -> Result:
        budget.tell("Choosing the rooms")
        seated = self._seat(budget.part(0.7 if self.period.proctors else 1.0))
        if seated.plan is None or not self.period.proctors:
            return seated
        budget.tell("Naming the proctors", seated.plan.proctors, None if self.keep else seated.bound)
        named = self._name(seated.plan, budget)
        if named.plan is None:
            if named.status is Status.INFEASIBLE and self._is_understaffed(budget.part(0.5)):
                return named
            joint = self._all_at_once(budget)
            return joint if self.keep else joint._replace(bound=max(joint.bound or 0, seated.bound or 0))
        best = seated._replace(plan=named.plan, settled=seated.settled and named.settled)
        if self.keep:
            if self._loses_least(named.plan):
                return best
            joint = self._all_at_once(budget, named.plan)
            return joint if joint.status is Status.OPTIMAL else best._replace(status=Status.FEASIBLE)
        # With no proctor to spare in any exam, every seating that is as good gives the same rota to fill.
        if (
            self.period.fairness == OFF
            or named.plan.proctors == self.period.least
            or is_level(self.period, self.overlaps, named.plan)
        ):
            return best
        evened = self._even_out(named.plan, budget.part(at_most=_EVENING_SECONDS))
        return best._replace(
            plan=evened.plan or named.plan, settled=best.settled and evened.settled and bool(evened.plan)
        )

    def _draft(self) -> ExamModel:
        return ExamModel(self.period, self.overlaps, self.held)

    def _seat(self, budget: Budget) -> Result:
        results = seat_all(self.period, self.overlaps, self.held, self.keep, budget)
        statuses = {found.status for found in results}
        status = next(
            (s for s in (Status.INFEASIBLE, Status.UNKNOWN, Status.FEASIBLE) if s in statuses), Status.OPTIMAL
        )
        sittings = (*self.period.allotted, *(s for found in results if found.plan for s in found.plan.sittings))
        bound = sum(math.ceil(max(found.bound or 0, 0) - TOLERANCE) for found in results)
        bound += Plan(self.period.allotted).proctors
        return Result(
            status, Plan(sittings) if status.has_plan else None, bound, all(found.settled for found in results)
        )

    def _name(self, seating: Plan, budget: Budget) -> Result:
        period, overlaps = self.period, self.overlaps
        dealt = None if self.held.pairs else deal(period, overlaps, seating.sittings, budget)
        if dealt and (period.fairness == OFF or is_level(period, overlaps, dealt)):
            return Result(Status.OPTIMAL, dealt)
        draft = self._draft()
        rota = draft.rota(seating.sittings)
        aims = [rota.changes(self.held)] if self.keep else []
        aims += [] if self.period.fairness == OFF else [rota.unevenness()]
        found = draft.solve(aims or [[]], [], budget, dealt)
        if dealt and found.status is not Status.OPTIMAL:
            fairest = min(dealt, found.plan or dealt, key=lambda plan: unevenness_of(period, plan))
            return Result(Status.FEASIBLE, fairest, settled=False)
        return found._replace(settled=found.status is Status.OPTIMAL)

    def _is_understaffed(self, budget: Budget) -> bool:
        draft = self._draft()
        draft.least_rota()
        return draft.model.solve(budget).status is Status.INFEASIBLE

    def _loses_least(self, plan: Plan) -> bool:
        """Whether people lose only duties that their own limits take from them, whatever the seating."""
        period, had, has = self.period, set(self.held.pairs), set(plan.pairs)
        retained = Counter(p for p, _ in had & has)
        return all(not period.is_free(p, e) or retained[p] == period.proctors[p].max_duties for p, e in had - has)

    def _all_at_once(self, budget: Budget, start: Plan | None = None) -> Result:
        if not affordable(self.period, budget):
            return Result(Status.UNKNOWN)
        budget.tell("Choosing rooms and proctors together")
        draft = self._draft()
        seats, rota = draft.seats(self.overlaps.sessions), draft.rota()
        changes = [[*seats.changes(), *rota.changes(self.held)]] if self.keep else []
        aims = ties(self.period, seats.rooms(), rota.unevenness())
        allotted = Plan(self.period.allotted).proctors
        constant = (draft.model.real(allotted, allotted), 1.0)
        return draft.solve([*changes, [*seats.proctors(), constant]], aims, budget, start)

    def _even_out(self, plan: Plan, budget: Budget) -> Result:
        """Look among the seatings that are as good as this one for one that lets the duties be more even."""
        if not affordable(self.period, budget):
            return Result(Status.UNKNOWN)
        draft = self._draft()
        seats, rota = draft.seats(self.overlaps.sessions), draft.rota()
        chosen = plan.proctors - Plan(self.period.allotted).proctors
        draft.model.require(seats.proctors(), chosen, chosen)
        aims = ties(self.period, seats.rooms(), rota.unevenness())
        if self.period.fairness == AFTER_SCORE:
            draft.model.require(aims.pop(0), high=len(plan.sittings) - len(self.period.allotted))
        return draft.solve([], aims, budget, plan)


def ties(period: Period, rooms: Aim, unevenness: Aim) -> list[Aim]:
    """What chooses among plans with equally few proctors. Nobody is ever given a needless duty to even things out."""
    return {OFF: [rooms], BEFORE_SCORE: [unevenness, rooms]}.get(period.fairness, [rooms, unevenness])

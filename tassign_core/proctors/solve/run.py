"""The least shortfall, then the fewest proctors, then the fewest rooms, then the most even duties.

Sessions share no rooms, so each is seated alone, and people are then named for that seating. Only when that is not
enough (too few are free, the plan must be kept, or the duties could be more even) is everything solved as one.
"""

import math
from collections import Counter
from collections.abc import Iterator

from tassign_core.arithmetic import TOLERANCE, exceeds
from tassign_core.findings import Finding, Severity
from tassign_core.job import Outcome
from tassign_core.proctors import totals
from tassign_core.proctors.audit import audit
from tassign_core.proctors.explain.causes import simple_causes
from tassign_core.proctors.explain.conflict import explain
from tassign_core.proctors.problem import Period, Plan
from tassign_core.proctors.solve.aims import best_of, rank
from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.local_search import evened_out, greedy_rota, is_level
from tassign_core.proctors.solve.model import ExamModel, Result, affordable
from tassign_core.proctors.solve.sessions import combined, seat_all
from tassign_core.sheets.common import OFF
from tassign_core.solving.aims import settle
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status

_SEATING_SHARE = 0.7  # of the time, when people must be named afterwards
_NAMING_SHARE = 0.6  # of the time left, when the rules may well call for another seating afterwards
_PROOF_SHARE = 0.4  # for showing that no other seating would help, which spares solving everything as one
_SOLVER_SHARE = 0.9  # the rest is for evening out the solver's plan
_RESEATING_SECONDS = 3.0  # spent on trying other seatings for the sake of more even duties
_LOCAL_SEARCH_SHARE = 0.3  # of the time left; it nearly always ends far sooner
_FEW_PAIRS = 60  # people x slots: up to here the solver breaks ties by hours in a moment, and beyond it swaps do


def solve(period: Period, budget: Budget, current: Plan | None = None, keep: bool = False) -> Outcome[Plan]:
    """`current` is the plan in the sheets. If it breaks no rule, only a better one replaces it."""
    case = Case.of(period, current, keep)
    causes = simple_causes(case)
    legal = None if current is None or audit(period, current).broken else current.as_found()
    found = Result(Status.INFEASIBLE) if causes else _Search(case, legal).run(budget)
    if found.status is Status.INFEASIBLE:
        return explain(Case.of(period, current), causes, budget)
    # With --keep, the solver's bound holds only among plans with as few changes, and so only once those are proved.
    trusted = found.bound is not None and (not keep or found.status is Status.OPTIMAL)
    bound = max(period.least, math.ceil((found.bound or 0) - TOLERANCE)) if trusted else period.least
    plan = best_of(case, legal, found.plan)
    if plan is None:
        return Outcome(found.status, bound=bound)
    is_short = exceeds(totals.shortfall_of(period, plan), 0)
    proved = found.status is Status.OPTIMAL or (plan.proctors == bound and not keep and not is_short)
    lines = []
    if is_short and not proved:
        lines.append(("Open places", "The search ended before it could prove that no plan does better."))
    elif keep and not proved:
        lines.append(("Changes", "The search ended before it could prove that no plan needs fewer changes."))
    elif not found.settled or found.plan is None:
        also = " or more even duties" if period.proctors and period.fairness != OFF else ""
        lines.append(("Among equal plans", f"One with as many proctors but fewer rooms{also} may exist."))
    status = Status.OPTIMAL if proved else Status.FEASIBLE
    return Outcome(status, plan, min(bound, plan.proctors), list(_overruled(period, current)), lines)


def _overruled(period: Period, current: Plan | None) -> Iterator[Finding]:
    """Rows of Seating that are marked Keep, but differ from how Exams itself seats that exam."""
    given = {sitting[:4] for sitting in period.allotted}
    for sitting in current.sittings if current else ():
        if sitting.keep and (allotted := period.exams[sitting.exam].allotted) and sitting[:4] not in given:
            problem = f"Keep did not hold this row, as {allotted.cell} seats {period.exams[sitting.exam].name}."
            yield Finding(Severity.WARNING, sitting.cell, problem, "Make the change on Exams, and solve again.")


class _Search:
    """`legal` is the plan in the sheets, if it breaks no rule."""

    def __init__(self, case: Case, legal: Plan | None) -> None:
        self.case, self.period, self.legal = case, case.period, legal

    def run(self, budget: Budget) -> Result:
        case = self.case
        budget.tell("Choosing the rooms")
        seated = combined(case, seat_all(case, budget.part(_SEATING_SHARE if self.period.proctors else 1.0)))
        if seated.plan is None or not self.period.proctors:
            return seated
        budget.tell("Naming the proctors", seated.plan.proctors, None if case.keep else seated.bound)
        named = self._name(seated.plan, budget.part(_NAMING_SHARE if self._may_need_reseating() else 1.0))
        if not case.clashes.sessions:  # there is no other seating
            return named._replace(bound=seated.bound)
        if named.plan is None:
            if named.status is Status.INFEASIBLE and ExamModel.of_least_rota(case).is_impossible(
                budget.part(_PROOF_SHARE)
            ):
                return named
            return self._all_at_once(seated, self.legal, budget)
        if self._costs_nothing(seated.plan, named.plan):
            best = seated._replace(plan=named.plan, settled=seated.settled and named.settled)
        elif not case.keep and self._is_unbeatable(named.plan, seated, budget.part(_PROOF_SHARE)):
            best = Result(Status.OPTIMAL, named.plan, named.plan.proctors, seated.settled and named.settled)
        else:
            return self._all_at_once(seated, best_of(case, named.plan, self.legal), budget)
        if not self._could_be_fairer_reseated(seated.plan, named.plan):
            return best
        other = self._reseated(named.plan, budget.part(at_most=_RESEATING_SECONDS))
        return best._replace(plan=best_of(case, named.plan, other.plan), settled=best.settled and other.settled)

    def _may_need_reseating(self) -> bool:
        period = self.period
        return bool(self.case.clashes.sessions and (period.leaves_places_open or period.most_spare_proctors))

    def _name(self, seating: Plan, budget: Budget) -> Result:
        """The best rota for this seating."""
        case, period = self.case, self.period
        greedy = greedy_rota(case, seating.sittings, budget.part(_LOCAL_SEARCH_SHARE))
        is_small = len(period.proctors) * len(case.slots) <= _FEW_PAIRS
        even_hours = is_small and not period.shares_hours and any(exam.when for exam in period.exams)
        needs_no_solver = (
            greedy and not even_hours and not period.has_own_solver and self._is_best_rota(seating, greedy)
        )
        if needs_no_solver:
            return Result(Status.OPTIMAL, greedy)
        model = ExamModel.of_rota(case, seating.sittings)
        found = model.solve(model.leading_aims(), model.ties(even_hours=even_hours), budget.part(_SOLVER_SHARE), greedy)
        plan = best_of(case, greedy, found.plan and evened_out(case, found.plan, budget))
        if plan is None:
            return found
        if self._is_best_rota(seating, plan):
            return Result(Status.OPTIMAL, plan)
        return found._replace(plan=plan, status=found.status if found.plan else Status.FEASIBLE)

    def _is_best_rota(self, seating: Plan, plan: Plan) -> bool:
        """Whether counting alone shows that no rota for the same seating is better."""
        is_full = self._costs_nothing(seating, plan) and not totals.open_places(self.period, plan)
        return is_full and (self.period.fairness == OFF or is_level(self.case, plan))

    def _costs_nothing(self, seating: Plan, plan: Plan) -> bool:
        """Whether naming people added no shortfall, proctor or change that another seating might have avoided."""
        is_short = exceeds(totals.shortfall_of(self.period, plan), 0)
        return not is_short and plan.proctors == seating.proctors and self._loses_least(plan)

    def _loses_least(self, plan: Plan) -> bool:
        """Whether people lose only duties that their own limits take from them, whatever the seating."""
        period, had, has = self.period, set(self.case.held.pairs), set(plan.pairs)
        retained = Counter(p for p, _ in had & has)
        return all(not period.may_proctor(p, e) or retained[p] == period.proctors[p].max_duties for p, e in had - has)

    def _is_unbeatable(self, plan: Plan, seated: Result, budget: Budget) -> bool:
        """Whether even one big room for each exam would allow neither less shortfall nor fewer proctors."""
        least = ExamModel.of_least_rota(self.case)
        *shortfall, proctors = settle(least.model, least.leading_aims(), budget).settled
        short = totals.shortfall_of(self.period, plan)
        if any(aim.status is not Status.OPTIMAL or exceeds(short, aim.figure or 0) for aim in shortfall):
            return False
        return not exceeds(plan.proctors, max(proctors.bound or 0, seated.bound or 0))

    def _could_be_fairer_reseated(self, seating: Plan, plan: Plan) -> bool:
        period = self.period
        if plan.proctors > seating.proctors or totals.unattended_rooms(period, plan):
            return True
        # With no proctor to spare in any exam, every seating that is as good gives the same rota to fill.
        if self.case.keep or (plan.proctors == period.least and not period.teams):
            return False
        if totals.open_places(period, plan):
            return True
        is_total_fixed = not period.shares_hours or len({period.exams[e].when.hours for e in self.case.slots}) == 1
        return period.fairness != OFF and not (is_total_fixed and is_level(self.case, plan))

    def _all_at_once(self, seated: Result, start: Plan | None, budget: Budget) -> Result:
        case, found = self.case, Result(Status.UNKNOWN, settled=False)
        if affordable(case, budget):
            budget.tell("Choosing rooms and proctors together")
            model = ExamModel.whole(case)
            if not case.keep:
                model.model.require(model.proctors(), low=seated.bound or 0)
            found = model.solve(model.leading_aims(), model.ties(), budget.part(_SOLVER_SHARE), start)
        if found.plan:
            found = found._replace(plan=evened_out(case, found.plan, budget))
        if start and (found.plan is None or rank(case, start) < rank(case, found.plan)):
            found = found._replace(plan=start, status=found.status if found.plan else Status.FEASIBLE)
        return found if case.keep else found._replace(bound=max(found.bound or 0, seated.bound or 0))

    def _reseated(self, plan: Plan, budget: Budget) -> Result:
        """Look among the seatings that are as good as this one for one that suits the rota better."""
        if not affordable(self.case, budget):
            return Result(Status.UNKNOWN, settled=False)
        model = ExamModel.whole(self.case)
        model.model.require(model.proctors(), plan.proctors, plan.proctors)
        found = model.solve(model.leading_aims()[:-1], model.ties(), budget.part(_SOLVER_SHARE), plan)
        return found._replace(plan=found.plan and evened_out(self.case, found.plan, budget))

"""Seats each session of overlapping exams with the fewest proctors, and then in the fewest rooms."""

import math
from collections import Counter
from collections.abc import Sequence

from tassign_core.arithmetic import TOLERANCE
from tassign_core.proctors.audit import broken_by_seating
from tassign_core.proctors.problem import Plan
from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.model import ExamModel, Result
from tassign_core.proctors.solve.patterns import Patterns
from tassign_core.solving.aims import Linear
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status

_ROUNDS = (0.7, 1.0)  # shares of the time left: the second round is for the sessions that the first left unproved
_FAIR_SHARES = 2  # a session may take this many times its even share of a round, as most need far less
# Shares of what is left of a session's time. A larger one lets its step finish more often, at the cost of the next.
_BOUND_SHARE = 0.4  # for the bound on proctors
_PROCTORS_SHARE = 0.8  # for each search for a plan that meets it
_ROOMS_SHARE = 0.5  # for patterns to save rooms, once it has proved out of reach


def seat_all(case: Case, budget: Budget) -> list[Result]:
    """One result for each session, in their order. What the easy ones leave of their time goes to the hard ones."""
    sessions = case.clashes.sessions
    results = [Result(Status.UNKNOWN)] * len(sessions)
    waiting = sorted(range(len(sessions)), key=lambda n: len(sessions[n]))
    for share in _ROUNDS:
        this_round = budget.part(share)
        for done, n in enumerate(waiting):
            found = _seat(case, sessions[n], this_round.part(_FAIR_SHARES / (len(waiting) - done + 1)))
            if results[n].plan is None or found.status is Status.OPTIMAL:
                results[n] = found
        unseated = [n for n in waiting if results[n].status is Status.UNKNOWN]
        waiting = unseated or [n for n in waiting if results[n].status is Status.FEASIBLE]
        if budget.over:
            break
    return results


def combined(case: Case, results: Sequence[Result]) -> Result:
    """The seating of the whole period, with the exams that were already seated."""
    statuses = {found.status for found in results}
    status = next((s for s in (Status.INFEASIBLE, Status.UNKNOWN, Status.FEASIBLE) if s in statuses), Status.OPTIMAL)
    sittings = (*case.period.allotted, *(s for found in results if found.plan for s in found.plan.sittings))
    bound = sum(math.ceil(max(found.bound or 0, 0) - TOLERANCE) for found in results)
    bound += sum(sitting.proctors for sitting in case.period.allotted)
    return Result(status, Plan(sittings) if status.has_plan else None, bound, all(found.settled for found in results))


def _seat(case: Case, session: Sequence[int], budget: Budget) -> Result:
    holds = any(row.exam in session for rows in (case.held.sittings, case.held.posts) for row in rows)
    counts_changes = case.keep and holds
    if counts_changes and (old := _if_still_legal(case, session)):
        return Result(Status.OPTIMAL, old, old.proctors)
    if not counts_changes and Patterns.can_tabulate(case.period, session):
        return _by_patterns(case, session, holds, budget)
    model = ExamModel.of_rooms(case, session)
    return model.solve(model.leading_aims(), model.ties(), budget)


def _by_patterns(case: Case, session: Sequence[int], holds: bool, budget: Budget) -> Result:
    """Patterns usually settle it. The integer programme closes any gap that they leave.

    It also has the last word if rows are marked Keep, which patterns heed only roughly, or if the user chose a solver.
    """
    patterns = Patterns(case, session)
    least = patterns.fewest_proctors(budget.part(_BOUND_SHARE))
    plan, least_rooms = patterns.fewest_rooms(least, budget.part(_PROCTORS_SHARE))
    best = Result(Status.UNKNOWN, bound=least)
    if plan and not holds:
        status = Status.OPTIMAL if plan.proctors == least else Status.FEASIBLE
        best = Result(status, plan, least, status is Status.OPTIMAL and len(plan.sittings) == least_rooms)
        if (best.settled and not case.period.has_own_solver) or budget.over:
            return best

    model = ExamModel.of_rooms(case, session)
    model.model.require(model.proctors(), low=least)
    if best.status is not Status.OPTIMAL or case.period.has_own_solver:
        found = model.solve([Linear(model.proctors())], [], budget.part(_PROCTORS_SHARE), plan)
        if found.plan and not (best.plan and best.plan.proctors < found.plan.proctors):
            best = found._replace(bound=max(least, found.bound or 0))
        elif best.plan is None:
            return found
    assert best.plan
    proctors = best.plan.proctors
    if proctors > least:
        plan, least_rooms = patterns.fewest_rooms(proctors, budget.part(_ROOMS_SHARE))
    start = _smaller(best.plan, None if holds else plan)
    model.model.require(model.proctors(), proctors, proctors)
    model.model.require(model.rooms(), low=least_rooms)
    tied = model.solve([], model.ties(), budget, start)
    return best._replace(plan=_smaller(start, tied.plan), settled=tied.settled)


def _smaller(plan: Plan, other: Plan | None) -> Plan:
    return min(plan, other or plan, key=lambda plan: (plan.proctors, len(plan.sittings)))


def _if_still_legal(case: Case, session: Sequence[int]) -> Plan | None:
    """The session's seating as it is, if it breaks no rule and has places for the kept duties."""
    period, held = case.period, case.held
    old = Plan(tuple(sitting._replace(cell=None) for sitting in held.sittings if sitting.exam in session))
    kept = Counter(post[:2] for post in held.posts if post.keep and post.exam in session)
    fits = kept <= Counter({sitting[:2]: sitting.proctors for sitting in old.sittings})
    is_free = all(period.may_use(sitting.exam, sitting.room) for sitting in old.sittings)
    return old if fits and is_free and not broken_by_seating(period.only(session), old) else None

"""Seats each session of overlapping exams with the fewest proctors, and then in the fewest rooms."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from tassign_core.proctors.audit import audit
from tassign_core.proctors.problem import Period, Plan
from tassign_core.proctors.solve.model import ExamModel, Result
from tassign_core.proctors.solve.overlaps import Overlaps
from tassign_core.proctors.solve.patterns import Patterns
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status


def seat_all(period: Period, overlaps: Overlaps, held: Plan, keep: bool, budget: Budget) -> list[Result]:
    """One result for each session, in their order. What the easy ones leave of their time goes to the hard ones."""
    sessions = overlaps.sessions
    results = [Result(Status.UNKNOWN)] * len(sessions)
    waiting = sorted(range(len(sessions)), key=lambda n: len(sessions[n]))
    for share in (0.7, 1.0):
        this_round = budget.part(share)
        for done, n in enumerate(waiting):
            found = _seat(period, overlaps, sessions[n], held, keep, this_round.part(2 / (len(waiting) - done + 1)))
            if results[n].plan is None or found.status is Status.OPTIMAL:
                results[n] = found
        unseated = [n for n in waiting if results[n].status is Status.UNKNOWN]
        waiting = unseated or [n for n in waiting if results[n].status is Status.FEASIBLE]
        if budget.over:
            break
    return results


def _seat(period: Period, overlaps: Overlaps, session: Sequence[int], held: Plan, keep: bool, budget: Budget) -> Result:
    holds = any(row.exam in session for rows in (held.sittings, held.posts) for row in rows)
    if keep and holds and (old := _if_still_legal(period, session, held)):
        return Result(Status.OPTIMAL, old, old.proctors)
    draft = ExamModel(period, overlaps, held)
    if not (keep and holds) and Patterns.can_tabulate(period, session):
        return _by_patterns(draft, session, holds, budget)
    seats = draft.seats([session])
    return draft.solve([seats.changes(), seats.proctors()] if keep else [seats.proctors()], [seats.rooms()], budget)


def _by_patterns(draft: ExamModel, session: Sequence[int], holds: bool, budget: Budget) -> Result:
    """Patterns usually settle it. The integer programme closes any gap that they leave, and vouches for kept rows."""
    patterns = Patterns(draft.period, draft.overlaps, session, draft.held)
    least = patterns.fewest_proctors(budget.part(0.4))
    plan, least_rooms = patterns.fewest_rooms(least, budget.part(0.8))
    best = Result(Status.UNKNOWN, bound=least)
    if plan and not holds:
        status = Status.OPTIMAL if plan.proctors == least else Status.FEASIBLE
        best = Result(status, plan, least, status is Status.OPTIMAL and len(plan.sittings) == least_rooms)
        if best.settled or budget.over:
            return best

    seats = draft.seats([session])
    draft.model.require(seats.proctors(), low=least)
    if best.status is not Status.OPTIMAL:
        found = draft.solve([seats.proctors()], [], budget.part(0.8), plan)
        if found.plan and not (best.plan and best.plan.proctors < found.plan.proctors):
            best = found._replace(bound=max(least, found.bound or 0))
        elif best.plan is None:
            return found
    assert best.plan
    proctors, start = best.plan.proctors, best.plan
    if proctors > least:
        plan, least_rooms = patterns.fewest_rooms(proctors, budget.part(0.5))
    if plan and not holds and (plan.proctors, len(plan.sittings)) < (proctors, len(start.sittings)):
        start = plan
    draft.model.require(seats.proctors(), proctors, proctors)
    draft.model.require(seats.rooms(), low=least_rooms)
    tied = draft.solve([], [seats.rooms()], budget, start)
    plan = min(start, tied.plan or start, key=lambda plan: (plan.proctors, len(plan.sittings)))
    return best._replace(plan=plan, settled=tied.plan is not None and tied.settled)


def _if_still_legal(period: Period, session: Sequence[int], held: Plan) -> Plan | None:
    """The session's seating as it is, if it breaks no rule, uses every room, and has room for the kept duties."""
    old = Plan(tuple(sitting._replace(cell=None) for sitting in held.sittings if sitting.exam in session))
    kept = Counter(post[:2] for post in held.posts if post.keep and post.exam in session)
    fits = kept <= Counter({sitting[:2]: sitting.proctors for sitting in old.sittings})
    legal = fits and all(sitting.students for sitting in old.sittings)
    legal = legal and all(period.may_use(sitting.exam, sitting.room) for sitting in old.sittings)
    return old if legal and not audit(replace(period.only(session), proctors=()), old).broken else None

"""Spreads an exam's students over the rooms and proctors that it has been given."""

from collections.abc import Mapping

from tassign_core.proctors.problem import Period, Plan, Sitting


def spread_students(period: Period, e: int, students: int, proctors: Mapping[int, int], held: Plan) -> list[Sitting]:
    """Each room is filled to the same part of what it and its proctors can take. Numbers in `held` move least."""
    most = {r: min(period.rooms[r].capacity, period.per_proctor * count) for r, count in proctors.items()}
    old = {sitting.room: sitting for sitting in held.sittings if sitting.exam == e and sitting.room in most}
    seated = {r: max(1, min(old[r].students, most[r])) if r in old else 1 for r in most}
    kept = {r for r, sitting in old.items() if sitting.keep}
    while short := students - sum(seated.values()):
        sign = 1 if short > 0 else -1
        slack = {r: most[r] - seated[r] if short > 0 else seated[r] - 1 for r in most}
        if not any(slack.values()):
            break
        # The emptiest room gains, or the fullest loses. A kept row changes only in a nearest plan, as a last resort.
        r = min((r for r in most if slack[r]), key=lambda r: (r in kept, sign * (seated[r] + sign / 2) / most[r]))
        # Half of its share at a time, so that a huge exam takes few rounds and the last students go one by one.
        seated[r] += sign * min(slack[r], 1 + abs(short) * most[r] // (2 * sum(most.values())))
    return [Sitting(e, r, seated[r], proctors[r], keep=r in kept) for r in most]

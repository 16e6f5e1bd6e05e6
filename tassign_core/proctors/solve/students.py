"""Spreads an exam's students over the rooms and proctors that it has been given."""

from collections.abc import Mapping

from tassign_core.proctors.problem import Period, Plan, Sitting


def spread(period: Period, e: int, students: int, proctors: Mapping[int, int], held: Plan) -> list[Sitting]:
    """Each room is filled to the same part of what it and its proctors can take. Numbers in `held` move least."""
    most = {r: min(period.rooms[r].capacity, period.per_proctor * count) for r, count in proctors.items()}
    old = {sitting.room: sitting for sitting in held.sittings if sitting.exam == e and sitting.room in most}
    seated = {r: max(1, min(old[r].students, most[r])) if r in old else 1 for r in most}
    kept = {r for r, sitting in old.items() if sitting.keep}
    while short := students - sum(seated.values()):
        way = 1 if short > 0 else -1
        scope = {r: most[r] - seated[r] if short > 0 else seated[r] - 1 for r in most}
        if not any(scope.values()):
            break
        # A kept row moves only in a nearest plan, where nothing else can.
        r = min((r for r in most if scope[r]), key=lambda r: (r in kept, way * (seated[r] + way / 2) / most[r]))
        seated[r] += way * min(scope[r], 1 + abs(short) * most[r] // (2 * sum(most.values())))
    return [Sitting(e, r, seated[r], proctors[r], keep=r in kept) for r in most]

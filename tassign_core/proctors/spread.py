"""Spreads an exam's students over the rooms and proctors that it has been given."""

from collections.abc import Mapping

from tassign_core.proctors.problem import Period, Plan, Sitting


def spread(period: Period, e: int, students: int, proctors: Mapping[int, int], held: Plan) -> list[Sitting]:
    """Each room is filled to the same part of what it and its proctors can take. Numbers in `held` move least."""
    most = {r: min(period.rooms[r].capacity, period.per_proctor * count) for r, count in proctors.items()}
    old = {sitting.room: sitting for sitting in held.sittings if sitting.exam == e and sitting.room in most}
    seated = {r: max(1, min(old[r].students, most[r])) if r in old else 1 for r in most}
    kept = {r for r, sitting in old.items() if sitting.keep}
    short = students - sum(seated.values())
    # A kept row moves only in a nearest plan, where nothing else can.
    for _ in range(short):
        roomy = (r for r in most if seated[r] < most[r])
        seated[min(roomy, key=lambda r: (r in kept, (seated[r] + 0.5) / most[r]))] += 1
    for _ in range(-short):
        seated[max((r for r in most if seated[r] > 1), key=lambda r: (r not in kept, seated[r] / most[r]))] -= 1
    return [Sitting(e, r, seated[r], proctors[r], keep=r in kept) for r in most]

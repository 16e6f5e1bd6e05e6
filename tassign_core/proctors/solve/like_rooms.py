"""Rooms that are interchangeable are counted while solving, and told apart only when the plan is read off."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence

from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.clashes import Clashes

Group = Sequence[int]  # like rooms


def like_rooms(case: Case, session: Sequence[int], *, apart: bool = False) -> list[Group]:
    """A room that a held row names stands alone. So, with `apart`, does one that is closed or taken at some time."""
    period, held = case.period, case.held
    exams = [period.exams[e] for e in session]
    merge = case.clashes.counting_suffices(session)
    named = {row.room for rows in (held.sittings, held.posts) for row in rows if row.exam in session}
    groups: dict[Hashable, list[int]] = defaultdict(list)
    for r, room in enumerate(period.rooms):
        closed = tuple(room.unavailable.clashes(exam.when) for exam in exams)
        taken = tuple(bool(period.occupants(e, r)) for e in session)
        alone = not merge or r in named or (apart and any(closed + taken))
        allowed = tuple(exam.allows(r) for exam in exams)
        minimum = room.min_proctors, room.min_proctors_cell if apart and room.min_proctors > 1 else None
        groups[r if alone else (room.capacity, minimum, closed, taken, allowed)].append(r)
    return list(groups.values())


def hand_out(
    clashes: Clashes, wants: Mapping[int, Iterable[tuple[Group, int]]]
) -> Iterator[tuple[int, dict[int, int]]]:
    """`wants` gives each exam, in its session's order, a (group, proctors) pair for every room that it takes.

    Yields each exam with the proctors of each of its rooms.
    """
    taken: dict[int, dict[int, int]] = {}
    for e, rooms in wants.items():
        busy = {r for other in clashes.neighbours[e] for r in taken.get(other, ())}
        taken[e] = {}
        for group, proctors in rooms:
            taken[e][next(r for r in group if r not in busy and r not in taken[e])] = proctors
        yield e, taken[e]

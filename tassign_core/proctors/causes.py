"""Reasons that no plan exists which counting alone can show."""

from collections.abc import Callable, Iterator, Sequence

from tassign_core.findings import Finding, conflict
from tassign_core.proctors.overlaps import Overlaps
from tassign_core.proctors.problem import Period
from tassign_core.words import counted, listed

Count = Callable[[Period, Sequence[int]], Finding | None]


def simple_causes(period: Period, overlaps: Overlaps) -> list[Finding]:
    causes = list(_shortages(period, overlaps, _too_few_seats))
    if period.proctors:
        causes += [*_shortages(period, overlaps, _too_few_people), *_too_few_duties(period, overlaps)]
    return causes


def _shortages(period: Period, overlaps: Overlaps, count: Count) -> Iterator[Finding]:
    """Each exam alone; then those that pass, wherever they are held at once."""
    alone = {e: count(period, [e]) for e in overlaps.neighbours}
    yield from filter(None, alone.values())
    crowds = overlaps.crowds(e for e, cause in alone.items() if cause is None)
    yield from filter(None, (count(period, crowd) for crowd in sorted(crowds) if len(crowd) > 1))


def _subject(period: Period, crowd: Sequence[int], alone: str, together: str) -> str:
    exams = listed(str(period.exams[e]) for e in crowd)
    return f"{exams} {alone}" if len(crowd) == 1 else f"{exams} overlap and together {together}"


def _too_few_seats(period: Period, crowd: Sequence[int]) -> Finding | None:
    rooms = [room for r, room in enumerate(period.rooms) if any(period.may_use(e, r) for e in crowd)]
    students, seats = sum(period.exams[e].students for e in crowd), sum(room.capacity for room in rooms)
    cell, they = period.exams[crowd[0]].students_cell, "it" if len(crowd) == 1 else "they"
    remedies = ["Add rooms on Rooms"]
    if len(rooms) < len(period.rooms):
        remedies.append("open up rooms that are unavailable or left off a Rooms list")
    if len(crowd) > 1:
        remedies.append("move one of these exams to another time")
    if students > seats:
        return conflict(
            cell,
            f"{_subject(period, crowd, 'has', 'have')} {counted(students, 'student')}, but {they} can have only "
            f"{counted(seats, 'seat')}, in {counted(len(rooms), 'room')}: {students - seats} too few.",
            f"{listed([*remedies, 'lower Students'], 'or')}.",
        )
    if len(crowd) > len(rooms):
        return conflict(
            cell,
            f"{_subject(period, crowd, 'needs', 'need')} at least {len(crowd)} rooms, since exams never share one, "
            f"but they can have only {len(rooms)}.",
            f"{listed(remedies, 'or')}.",
        )
    return None


def _too_few_people(period: Period, crowd: Sequence[int]) -> Finding | None:
    needed = sum(period.needed(period.exams[e].students) for e in crowd)
    free = sum(
        person.max_duties != 0 and any(period.is_free(p, e) for e in crowd) for p, person in enumerate(period.proctors)
    )
    if needed <= free:
        return None
    return conflict(
        period.exams[crowd[0]].students_cell,
        f"{_subject(period, crowd, 'needs', 'need')} at least {counted(needed, 'proctor')}, but Proctors has "
        f"{counted(free, 'person', 'people')} free then: {needed - free} too few.",
        f"Add {counted(needed - free, 'person', 'people')} to Proctors, free some who are unavailable, "
        "or raise Students per proctor in Settings.",
    )


def _too_few_duties(period: Period, overlaps: Overlaps) -> Iterator[Finding]:
    limits = [person.max_duties for person in period.proctors if person.max_duties is not None]
    needed = sum(period.needed(period.exams[e].students) for e in overlaps.neighbours)
    if len(limits) == len(period.proctors) and sum(limits) < needed:
        yield conflict(
            period.proctors[0].max_duties_cell,
            f"The exams need at least {counted(needed, 'duty', 'duties')}, but everyone's Max duties add up to "
            f"{sum(limits)}: {needed - sum(limits)} too few.",
            f"Raise Max duties by at least {needed - sum(limits)} in all, or add people to Proctors.",
        )

"""Reasons that no plan exists which counting alone can show."""

from collections.abc import Callable, Iterator, Sequence

from tassign_core.findings import Finding, conflict
from tassign_core.proctors.problem import Period
from tassign_core.proctors.solve.overlaps import Overlaps
from tassign_core.times.when import DAYS, clock
from tassign_core.words import counted, listed

Count = Callable[[Period, Sequence[int]], Finding | None]


def simple_causes(period: Period, overlaps: Overlaps) -> list[Finding]:
    to_seat = [e for e, exam in enumerate(period.exams) if exam.to_seat]
    causes = [*allotment_faults(period), *_shortages(period, overlaps, to_seat, _too_few_seats)]
    if period.proctors:
        causes += [*_shortages(period, overlaps, list(overlaps.neighbours), _too_few_people), *_too_few_duties(period)]
    return causes


def allotment_faults(period: Period) -> Iterator[Finding]:
    """Exams that are already seated in a room that is too small, unavailable or taken."""
    for e, r, students, *_ in period.allotted:
        exam, room = period.exams[e], period.rooms[r]
        if room.listed and students > room.capacity:
            problem = f"{exam.name} has {counted(students, 'student')} in {room.name}, which seats {room.capacity}."
            yield conflict(exam.students_cell, problem, "Move some of them to another room, on a row of its own.")
        if room.unavailable.clashes(exam.when):
            problem = f"{exam} is in {room.name}, which is unavailable then."
            yield conflict(exam.rooms_cell, problem, f"Change its room, or free the room in {room.unavailable_cell}.")
        if earlier := [str(period.exams[other]) for other in period.occupants(e, r) if other < e]:
            yield conflict(
                exam.rooms_cell,
                f"{exam} is in {room.name}, which holds {listed(earlier)} then.",
                "Change its room or its time. Exams that do share a room go on one row, under both names.",
            )


def _shortages(period: Period, overlaps: Overlaps, exams: Sequence[int], count: Count) -> Iterator[Finding]:
    """Each exam alone; then those that pass, wherever they are held at once."""
    alone = {e: count(period, [e]) for e in exams}
    yield from filter(None, alone.values())
    crowds = overlaps.crowds(e for e, cause in alone.items() if cause is None)
    yield from filter(None, (count(period, crowd) for crowd in sorted(crowds) if len(crowd) > 1))


def _subject(period: Period, crowd: Sequence[int], alone: str, together: str) -> str:
    exams = [period.exams[e] for e in crowd]
    if len(exams) == 1:
        return f"{exams[0]} {alone}"
    moment = ""
    if all(len(exam.when.meetings) == 1 for exam in exams):
        last = max((exam.when.meetings[0] for exam in exams), key=lambda meeting: meeting.start)
        moment = f" on {last.date or DAYS[last.day]} at {clock(last.start)}"
    return f"{listed(map(period.label, crowd))} overlap{moment}. Together they {together}"


def _too_few_seats(period: Period, crowd: Sequence[int]) -> Finding | None:
    rooms = [room for r, room in enumerate(period.rooms) if any(period.may_use(e, r) for e in crowd)]
    students, seats = sum(period.exams[e].students for e in crowd), sum(room.capacity for room in rooms)
    cell, they = period.exams[crowd[0]].students_cell, "it" if len(crowd) == 1 else "they"
    remedies = ["Add rooms to the Rooms sheet"]
    if len(rooms) < len(period.rooms):
        remedies.append("open up rooms that are unavailable or left off a Rooms list")
    if len(crowd) > 1:
        remedies.append("move one of these exams to another time")
    if students > seats:
        return conflict(
            cell,
            f"{_subject(period, crowd, 'has', 'have')} {counted(students, 'student')}, but the "
            f"{counted(len(rooms), 'room')} that {they} can use {'has' if len(rooms) == 1 else 'have'} "
            f"{counted(seats, 'seat')}: {students - seats} too few.",
            f"{listed([*remedies, 'lower Students'], 'or')}.",
        )
    if len(crowd) > len(rooms):
        return conflict(
            cell,
            f"{_subject(period, crowd, 'needs', 'need')} at least {len(crowd)} rooms, since exams never share one, "
            f"but they can use only {len(rooms)}.",
            f"{listed(remedies, 'or')}.",
        )
    return None


def _too_few_people(period: Period, crowd: Sequence[int]) -> Finding | None:
    needed = sum(map(period.least_for, crowd))
    free = sum(
        person.max_duties != 0 and any(period.is_free(p, e) for e in crowd) for p, person in enumerate(period.proctors)
    )
    if needed <= free:
        return None
    return conflict(
        period.exams[crowd[0]].demand_cell,
        f"{_subject(period, crowd, 'needs', 'need')} at least {counted(needed, 'proctor')}, but the Proctors sheet has "
        f"{counted(free, 'person', 'people')} free then: {needed - free} too few.",
        f"Add {counted(needed - free, 'person', 'people')} to the Proctors sheet, free some who are unavailable, "
        "or raise Students per proctor in Settings.",
    )


def _too_few_duties(period: Period) -> Iterator[Finding]:
    limits = [person.max_duties for person in period.proctors if person.max_duties is not None]
    needed = period.least
    if len(limits) == len(period.proctors) and sum(limits) < needed:
        yield conflict(
            period.proctors[0].max_duties_cell,
            f"The exams need at least {counted(needed, 'duty', 'duties')}, but everyone's Max duties add up to "
            f"{sum(limits)}, which is {needed - sum(limits)} too few.",
            f"Raise Max duties by at least {needed - sum(limits)} in all, or add people to the Proctors sheet.",
        )

"""Reasons that no plan exists which counting alone can show."""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate

from tassign_core.assigning.workforce import TeamRow
from tassign_core.findings import Finding, conflict
from tassign_core.proctors.explain.wording import bar_in_words
from tassign_core.proctors.problem import Period
from tassign_core.proctors.solve.case import Case
from tassign_core.times.when import DAYS, clock
from tassign_core.words import counted, listed

Count = Callable[[Case, Sequence[int]], Finding | None]


def simple_causes(case: Case) -> list[Finding]:
    """Any one of these proves that no plan exists."""
    period = case.period
    to_seat = [e for e, exam in enumerate(period.exams) if exam.to_seat]
    causes = [*allotment_faults(period), *_shortages(case, to_seat, _too_few_seats), *_hopeless_pins(period)]
    if period.proctors and not period.leaves_places_open:
        causes += [*_shortages(case, list(case.clashes.neighbours), _too_few_people), *_too_few_duties(period)]
        for team in period.teams:
            held = [e for e in team.work if period.exams[e].is_held]
            causes += _shortages(case, held, partial(_too_few_for_team, team))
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


def _hopeless_pins(period: Period) -> Iterator[Finding]:
    """`must` pins that one other cell rules out."""
    for p, rows, must, cell in period.pins:
        held = [e for e in rows if period.least_for(e)]
        if must and not any(period.may_proctor(p, e) for e in held):
            pinned = f"{period.proctors[p].name} must be on duty for {period.exams[rows[0]]}"
            if not held:
                yield conflict(cell, f"{pinned}, which needs no proctors.", "Delete this pin.")
                continue
            reason, other = bar_in_words(period, p, held[0])
            yield conflict(cell, f"{pinned}, but {reason}.", f"Delete this pin, or change {other}.")
            yield conflict(other, f"{pinned}, but {reason}.", f"Change this cell, or delete the pin in {cell}.")


def _shortages(case: Case, exams: Sequence[int], count: Count) -> Iterator[Finding]:
    """Each exam alone; then those that pass, wherever they are held at once."""
    alone = {e: count(case, [e]) for e in exams}
    yield from filter(None, alone.values())
    cliques = case.clashes.cliques(e for e, cause in alone.items() if cause is None)
    yield from filter(None, (count(case, clique) for clique in cliques if len(clique) > 1))


def _subject(period: Period, clique: Sequence[int], alone: str, together: str) -> str:
    """The opening of a sentence about these exams, up to its verb: `alone` for one, and `together` for several."""
    exams = [period.exams[e] for e in clique]
    if len(exams) == 1:
        return f"{exams[0]} {alone}"
    moment = ""
    if all(len(exam.when.meetings) == 1 for exam in exams):
        last = max((exam.when.meetings[0] for exam in exams), key=lambda meeting: meeting.start)
        moment = f" on {last.date or DAYS[last.day]} at {clock(last.start)}"
    return f"{listed(map(period.label, clique))} overlap{moment}. Together they {together}"


def _too_few_seats(case: Case, clique: Sequence[int]) -> Finding | None:
    period = case.period
    rooms = [room for r, room in enumerate(period.rooms) if any(period.may_use(e, r) for e in clique)]
    students, seats = sum(period.exams[e].students for e in clique), sum(room.capacity for room in rooms)
    cell, they = period.exams[clique[0]].students_cell, "it" if len(clique) == 1 else "they"
    remedies = ["Add rooms to the Rooms sheet"]
    if len(rooms) < sum(room.capacity > 0 for room in period.rooms):
        remedies.append("open up rooms that are unavailable, taken or left off a Rooms list")
    if len(clique) > 1:
        remedies.append("move one of these exams to another time")
    if students > seats:
        return conflict(
            cell,
            f"{_subject(period, clique, 'has', 'have')} {counted(students, 'student')}, but the "
            f"{counted(len(rooms), 'room')} that {they} can use {'has' if len(rooms) == 1 else 'have'} "
            f"{counted(seats, 'seat')}: {students - seats} too few.",
            f"{listed([*remedies, 'lower Students'], 'or')}.",
        )
    if len(clique) > len(rooms):
        return conflict(
            cell,
            f"{_subject(period, clique, 'needs', 'need')} at least {len(clique)} rooms, since exams never share one, "
            f"but they can use only {len(rooms)}.",
            f"{listed(remedies, 'or')}.",
        )
    return None


def _too_few_people(case: Case, clique: Sequence[int]) -> Finding | None:
    period = case.period
    needed = sum(map(period.least_for, clique))
    candidates = set[int]().union(*(case.candidates[slot] for slot in {case.slot_of[e] for e in clique}))
    free = sum(period.proctors[p].max_duties != 0 for p in candidates)
    if needed <= free:
        return None
    exam = period.exams[clique[0]]
    if len(clique) == 1 and period.everyone_unavailable.clashes(exam.when):
        problem = f"{exam} needs proctors, but everyone is unavailable then."
        return conflict(period.everyone_unavailable_cell, problem, "Change these times, or move the exam.")
    barred = " and not barred by a pin" if any(e in pin.exams for pin in period.never.values() for e in clique) else ""
    fewer = "lower Proctors needed" if exam.allotted else "raise Students per proctor in Settings"
    if not exam.allotted and period.least_for(clique[0]) > period.needed(exam.students):
        fewer = "lower Min proctors"
    return conflict(
        exam.demand_cell,
        f"{_subject(period, clique, 'needs', 'need')} at least {counted(needed, 'proctor')}, but the Proctors sheet "
        f"has {counted(free, 'person', 'people')} free then{barred}: {needed - free} too few.",
        f"Add {counted(needed - free, 'person', 'people')} to the Proctors sheet, free some who are unavailable, "
        f"or {fewer}.",
    )


def _too_few_for_team(team: TeamRow, case: Case, clique: Sequence[int]) -> Finding | None:
    if not team.least or not team.least.value:
        return None
    period = case.period
    if team.least.value == math.inf:
        needed, each = sum(map(period.least_for, clique)), ""
    else:
        needed, each = _fewest_rooms(period, clique), ", one for each room"
    free = sum(any(period.may_proctor(p, e) for e in clique) for p in team.people)
    if needed <= free:
        return None
    return conflict(
        team.least.cell,
        f"{_subject(period, clique, 'needs', 'need')} at least {counted(needed, 'person', 'people')} {team.who}"
        f"{each}, but {free} can be there: {needed - free} too few.",
        "Add such people or free them then, or clear this Min.",
    )


def _fewest_rooms(period: Period, clique: Sequence[int]) -> int:
    """A bound on the rooms with a proctor in them that these exams take when they are held at once."""
    seats = list(accumulate(sorted((room.capacity for room in period.rooms), reverse=True), initial=0))
    sizes = [period.exams[e].students for e in clique if period.exams[e].to_seat]
    chosen = max(bisect_left(seats, sum(sizes)), sum(bisect_left(seats, students) for students in sizes))
    return chosen + sum(sitting.exam in clique and sitting.proctors > 0 for sitting in period.allotted)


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

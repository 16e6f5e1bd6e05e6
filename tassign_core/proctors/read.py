"""From sheets to an exam period, and to the plan that they now hold."""

from collections.abc import Iterator, Sequence

from tassign_core.findings import Cell, Findings
from tassign_core.proctors import sheets
from tassign_core.proctors.problem import Exam, Period, Plan, Post, Proctor, Room, Sitting, Stray
from tassign_core.sheets.common import FAIRNESS, SOLVER
from tassign_core.sheets.names import Roster
from tassign_core.sheets.rosters import named_rows, roster_of
from tassign_core.sheets.schema import Column
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.times.when import When


def read_period(source: Source) -> Period:
    room_names = Roster("room", source.findings)
    rooms = tuple(map(_room, named_rows(source.table(sheets.ROOMS), sheets.ROOM, room_names)))
    exam_rows = named_rows(source.table(sheets.EXAMS), sheets.EXAM, Roster("exam", source.findings))
    exams = tuple(_exam(row, room_names) for row in exam_rows)
    staff_rows = named_rows(source.table(sheets.STAFF), sheets.NAME, Roster("proctor", source.findings))
    proctors = tuple(map(_proctor, staff_rows))
    per_proctor = source.setting(sheets.PER_PROCTOR)
    if per_proctor < 1:
        source.findings.error(
            source.setting_cell(sheets.PER_PROCTOR),
            "Students per proctor is 0, so no number of proctors would be enough.",
            "Type 1 or more, or leave it blank for 30.",
        )
    if any(exam.when for exam in exams):
        _warn_of_untimed(exams, source.findings)
    return Period(rooms, exams, proctors, per_proctor, source.setting(FAIRNESS), source.setting(SOLVER))


def _room(row: Row) -> Room:
    return Room(
        row.get(sheets.ROOM, ""),
        row.get(sheets.CAPACITY, 0),
        row.get(sheets.CLOSED, When()),
        row.cell(sheets.CAPACITY),
        row.cell(sheets.CLOSED),
    )


def _exam(row: Row, rooms: Roster) -> Exam:
    listed, cell = row[sheets.ALLOWED], row.cell(sheets.ALLOWED)
    allowed = frozenset(_listed_rooms(listed, rooms, cell)) if listed and rooms else None
    return Exam(
        row.get(sheets.EXAM, ""),
        row.get(sheets.STUDENTS, 0),
        row.when,
        allowed,
        row.cell(sheets.STUDENTS),
        row.when_cell,
        cell,
    )


def _listed_rooms(items: Sequence[str], rooms: Roster, cell: Cell) -> list[int]:
    """A room that has been removed only warns, unless it looks misspelt or leaves the list empty."""
    found = {name: rooms.find(name) for name in _rejoined(items, rooms)}
    known = [room for room in found.values() if room is not None]
    for name in found:
        if found[name] is None:
            (rooms.expect if known and not rooms.suggest(name) else rooms.require)(name, cell)
    return known


def _rejoined(items: Sequence[str], rooms: Roster) -> Iterator[str]:
    """A room's own name may hold commas, as in "Hall, north", so the longest run of items that names one is taken."""
    start = 0
    while start < len(items):
        runs = range(min(len(items), start + 4), start, -1)
        end = next((end for end in runs if rooms.find(", ".join(items[start:end])) is not None), start + 1)
        yield ", ".join(items[start:end])
        start = end


def _proctor(row: Row) -> Proctor:
    return Proctor(
        row.get(sheets.NAME, ""),
        row.get(sheets.AWAY, When()),
        row.get(sheets.CARRIED_OVER, 0.0),
        row[sheets.MAX_DUTIES],
        row.get(sheets.EMAIL, ""),
        row.cell(sheets.AWAY),
        row.cell(sheets.MAX_DUTIES),
    )


def _warn_of_untimed(exams: Sequence[Exam], findings: Findings) -> None:
    """Among timed exams, a missing time is more often forgotten than meant."""
    faulty = {found.cell[:2] for found in findings if found.cell}
    for exam in exams:
        if exam.students and not exam.when and exam.when_cell and exam.when_cell[:2] not in faulty:
            findings.warn(
                exam.when_cell,
                f"{exam.name} has no time, so it may be given rooms and proctors that another exam is using.",
                "Fill in its When, and solve again.",
            )


def read_plan(source: Source, period: Period) -> Plan | None:
    seating = source.plan(sheets.SEATING)
    if not seating:
        return None
    exams = roster_of("exam", sheets.EXAMS.name, (exam.name for exam in period.exams), source.findings)
    rooms = roster_of("room", sheets.ROOMS.name, (room.name for room in period.rooms), source.findings)
    people = roster_of("proctor", sheets.STAFF.name, (person.name for person in period.proctors), source.findings)
    sittings, posts, strays = [], [], []
    for row in seating:
        students, proctors = row.get(sheets.STUDENTS, 0), row.get(sheets.POSTS, 0)
        if not students and not proctors:  # a room that is listed but not used
            continue
        if found := _look_up(row, (sheets.EXAM, exams), (sheets.ROOM, rooms)):
            sittings.append(Sitting(found[0], found[1], students, proctors, _is_kept(row), row.cell(sheets.ROOM)))
        else:
            strays.append(Stray(row.get(sheets.EXAM, ""), row.get(sheets.ROOM, ""), "", students, proctors))
    for row in (period.proctors and source.plan(sheets.DUTIES)) or ():
        if not (person := row[sheets.PERSON]):
            continue
        if found := _look_up(row, (sheets.EXAM, exams), (sheets.ROOM, rooms), (sheets.PERSON, people)):
            posts.append(Post(found[0], found[1], found[2], _is_kept(row), row.cell(sheets.PERSON)))
        else:
            strays.append(Stray(row.get(sheets.EXAM, ""), row.get(sheets.ROOM, ""), person))
    return Plan(tuple(sittings), tuple(posts), tuple(strays))


def _look_up(row: Row, *columns: tuple[Column[str], Roster]) -> list[int] | None:
    """The number of each name in the row; None, with a warning, at the first that is no longer in the input."""
    numbers = []
    for column, names in columns:
        name = row[column]
        if name is None or (number := names.expect(name, row.cell(column))) is None:
            return None
        numbers.append(number)
    return numbers


def _is_kept(row: Row) -> bool:
    return row.get(sheets.KEEP, False)

"""From sheets to an exam period, and to the plan that they now hold."""

from collections.abc import Iterator, Sequence

from tassign_core.findings import Cell, Findings
from tassign_core.proctors.input import sheets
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
    names = _Names(period, source.findings)
    sittings, posts, strays, displaced = [], [], [], []
    for row in seating:
        students, proctors = row.get(sheets.STUDENTS, 0), row.get(sheets.POSTS, 0)
        if not students and not proctors:  # a room that is listed but not used
            continue
        e, r = names.find(row, sheets.EXAM), names.find(row, sheets.ROOM)
        if e is None or r is None:
            strays.append(Stray(row.get(sheets.EXAM, ""), row.get(sheets.ROOM, ""), "", students, proctors))
        else:
            sittings.append(Sitting(e, r, students, proctors, row.get(sheets.KEEP, False), row.cell(sheets.ROOM)))
    duties = source.plan(sheets.DUTIES) if period.proctors else None
    for row in duties or ():
        e, r, p = (names.find(row, column) for column in (sheets.EXAM, sheets.ROOM, sheets.PERSON))
        if e is not None and r is not None and p is not None:
            posts.append(Post(e, r, p, row.get(sheets.KEEP, False), row.cell(sheets.PERSON)))
        elif person := row[sheets.PERSON]:
            strays.append(Stray(row.get(sheets.EXAM, ""), row.get(sheets.ROOM, ""), person))
            if e is not None and p is not None:
                displaced.append((p, e))
    return Plan(tuple(sittings), tuple(posts), tuple(strays), tuple(displaced))


class _Names:
    """Looks up the names in a plan. One that is no longer in the input warns once, however many rows it is in."""

    def __init__(self, period: Period, findings: Findings) -> None:
        self._rosters = {
            sheets.EXAM: roster_of("exam", sheets.EXAMS.name, (exam.name for exam in period.exams), findings),
            sheets.ROOM: roster_of("room", sheets.ROOMS.name, (room.name for room in period.rooms), findings),
            sheets.PERSON: roster_of("proctor", sheets.STAFF.name, (p.name for p in period.proctors), findings),
        }
        self._seen: dict[tuple[str, str], int | None] = {}

    def find(self, row: Row, column: Column[str]) -> int | None:
        name = row[column]
        if name is not None and (column.name, name) not in self._seen:
            self._seen[column.name, name] = self._rosters[column].expect(name, row.cell(column))
        return self._seen.get((column.name, name or ""))

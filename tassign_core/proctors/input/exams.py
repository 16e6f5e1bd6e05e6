"""Reads the Rooms and Exams sheets, which are read together because an exam may bring its own room."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tassign_core.assigning.input.read import read_priority
from tassign_core.assigning.input.sheets import TAGS
from tassign_core.findings import Cell, Findings
from tassign_core.proctors.input import sheets
from tassign_core.proctors.problem import Allotment, Exam, Room
from tassign_core.sheets.layout import find_header
from tassign_core.sheets.names import Roster, fold
from tassign_core.sheets.rosters import named_rows
from tassign_core.sheets.source import Source, find_sheet
from tassign_core.sheets.table import Row, Table
from tassign_core.times.when import When
from tassign_core.words import counted, quoted

_MOST_PARTS = 4  # of one room's name, between commas


def read_rooms_and_exams(source: Source, *, with_priority: bool) -> tuple[tuple[Room, ...], tuple[Exam, ...]]:
    """Priority is read only where places may stay open: elsewhere such a column is the user's own."""
    table = source.table(sheets.SEATED_EXAMS if _has_proctors_needed(source) else sheets.EXAMS)
    all_seated = bool(table) and all(row[sheets.NEEDED] is not None for row in table)
    rooms = _Rooms(source, source.table(replace(sheets.ROOMS, required=not all_seated)))
    read = [_exam(row, table, rooms, source.findings) for row in table]
    if with_priority:
        read = [replace(x, priority=read_priority(row, source.findings)) for x, row in zip(read, table, strict=True)]
    exams = _distinct(read, source.findings)
    if all_seated and not rooms.listed and not source.findings.has_errors and any(exam.to_seat for exam in exams):
        source.table(sheets.ROOMS)  # reports that rooms are needed after all
    if any(exam.when for exam in exams):
        _warn_of_untimed(exams, source.findings)
    return tuple(rooms.rooms), exams


def _has_proctors_needed(source: Source) -> bool:
    sheet = find_sheet(source.book, sheets.EXAMS)
    header = find_header(sheet, sheets.EXAMS.columns) if sheet else None
    return header is not None and sheets.NEEDED.key in header.places


class _Rooms:
    """The rows of the Rooms sheet, followed by the rooms that only a seated exam names."""

    def __init__(self, source: Source, table: Table) -> None:
        self.listed = Roster("room", source.findings)
        self._least = source.setting(sheets.MIN_PROCTORS_SETTING)
        self._least_cell = source.setting_cell(sheets.MIN_PROCTORS_SETTING)
        self.rooms = [self._room(row) for row in named_rows(table, sheets.ROOM, self.listed)]
        self._unlisted: dict[str, int] = {}
        for room in self.rooms:
            if room.min_proctors < 1:
                problem = "Min proctors is 0, but a room in use always has a proctor."
                source.findings.error(room.min_proctors_cell, problem, "Type 1 or more, or leave it blank.")

    def _room(self, row: Row) -> Room:
        return Room(
            row.get(sheets.ROOM, ""),
            row.get(sheets.EXAM_CAPACITY, row.get(sheets.CAPACITY, 0)),
            row.get(sheets.CLOSED, When()),
            row.cell(sheets.CLOSED),
            row.get(sheets.MIN_PROCTORS, self._least),
            self._least_cell if row[sheets.MIN_PROCTORS] is None else row.cell(sheets.MIN_PROCTORS),
        )

    def names_in(self, items: Sequence[str]) -> Iterator[str]:
        """A room's own name may hold commas, as in "Hall, north", so the longest run of items that is one is taken."""
        start = 0
        while start < len(items):
            ends = range(min(len(items), start + _MOST_PARTS), start, -1)
            end = next((end for end in ends if self.listed.find(", ".join(items[start:end])) is not None), start + 1)
            yield ", ".join(items[start:end])
            start = end

    def allowed(self, names: Sequence[str], cell: Cell) -> frozenset[int] | None:
        """A room that has been removed only warns, unless it looks misspelt or leaves the list empty."""
        if not names or not self.listed:
            return None
        found = {name: self.listed.find(name) for name in names}
        known = frozenset(room for room in found.values() if room is not None)
        for name in found:
            if found[name] is None:
                (self.listed.expect if known and not self.listed.suggest(name) else self.listed.require)(name, cell)
        return known

    def allotted(self, name: str, cell: Cell) -> int:
        """The room of a seated exam. It need not be on the Rooms sheet, unless it looks like one there misspelt."""
        if (found := self.listed.find(name)) is not None:
            return found
        if self.listed.suggest(name):
            self.listed.require(name, cell)
        if fold(name) not in self._unlisted:
            self._unlisted[fold(name)] = len(self.rooms)
            self.rooms.append(Room(name, 0, min_proctors=self._least, min_proctors_cell=self._least_cell, listed=False))
        return self._unlisted[fold(name)]


def _exam(row: Row, table: Table, rooms: _Rooms, findings: Findings) -> Exam:
    name, students, needed = row.get(sheets.EXAM, ""), row[sheets.STUDENTS], row[sheets.NEEDED]
    names, cell = list(rooms.names_in(row.get(sheets.ALLOWED, ()))), row.cell(sheets.ALLOWED)
    exam = Exam(name, students or 0, row.when, None, row.cell(sheets.STUDENTS), row.when_cell, cell)
    exam = replace(exam, cell=row.cell(sheets.EXAM), tags=row.get(TAGS, ()))
    if needed is not None and len(names) == 1:
        return replace(exam, allotted=Allotment(rooms.allotted(names[0], cell), needed, row.cell(sheets.NEEDED)))
    if needed is not None:
        problem = f"Proctors needed is for an exam in one room, but this row names {counted(len(names), 'room')}"
        fix = "Give each of its rooms a row, with that room under Rooms."
        if len(names) > 1:
            fix += " If this is one room with a comma in its name, add it to the Rooms sheet."
        if students is None:
            findings.error(cell, f"{problem}.", fix)
        else:
            findings.warn(row.cell(sheets.NEEDED), f"{problem}, so Solve works out its rooms and proctors.", fix)
    elif students is None and table.has(sheets.NEEDED) and not _has_error(row, findings):
        problem = "This row has neither Students nor Proctors needed."
        findings.error(exam.students_cell, problem, "Fill in one of the two, or delete the row.")
    return replace(exam, rooms=rooms.allowed(names, cell))


def _has_error(row: Row, findings: Findings) -> bool:
    return any(found.cell in (row.cell(sheets.STUDENTS), row.cell(sheets.NEEDED)) for found in findings)


def _distinct(rows: Sequence[Exam], findings: Findings) -> tuple[Exam, ...]:
    """Only a seated exam may have several rows, each for another room. They take the first row's spelling."""
    names = Roster("exam", findings)
    first: dict[str, Exam] = {}
    places: dict[tuple[str, int], Cell] = {}
    exams = []
    for exam in rows:
        if not exam.name or not exam.cell:
            continue
        key, cell = fold(exam.name), exam.cell
        earlier = first.setdefault(key, exam)
        is_another_room = earlier is not exam and earlier.allotted and exam.allotted
        if not is_another_room and names.add(exam.name, cell) is None:
            continue
        if exam.allotted and (same := places.setdefault((key, exam.allotted.room), cell)) != cell:
            problem = f"The exam {quoted(exam.name)} is listed twice for one room: here and in {same}."
            findings.error(cell, problem, "Delete one of the rows, or give each sitting a name of its own.")
        elif bool(exam.when) != bool(earlier.when):
            problem = f"The exam {quoted(exam.name)} has a time on some of its rows, and none here."
            findings.error((earlier if exam.when else exam).when_cell, problem, "Fill in When on each of its rows.")
        exams.append(replace(exam, name=earlier.name))
    return tuple(exams)


def _warn_of_untimed(exams: Sequence[Exam], findings: Findings) -> None:
    """Among timed exams, a missing time is more often forgotten than meant."""
    faulty = {found.cell[:2] for found in findings if found.cell}
    for exam in exams:
        if exam.is_held and not exam.when and exam.when_cell and exam.when_cell[:2] not in faulty:
            findings.warn(
                exam.when_cell,
                f"{exam.name} has no time, so it may be given rooms and proctors that another exam is using.",
                "Fill in its When, and solve again.",
            )

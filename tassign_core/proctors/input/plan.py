"""Reads the plan that Seating and Duties now hold."""

from collections.abc import Iterable

from tassign_core.findings import Findings
from tassign_core.proctors.input import sheets
from tassign_core.proctors.problem import Period, Plan, Post, Sitting, Stray, rows_by_name
from tassign_core.sheets.rosters import roster_of
from tassign_core.sheets.schema import Column
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row


def read_plan(source: Source, period: Period) -> Plan | None:
    """Where every exam is already seated, Duties alone is a plan."""
    exams = [exam.name for exam in period.exams]
    seating = source.plan(sheets.SEATED_SEATING if period.allotted else sheets.SEATING, exams)
    if not seating and any(exam.to_seat for exam in period.exams):
        return None
    duties = source.plan(sheets.DUTIES, exams) if period.proctors else None
    if not seating and not duties:
        return None
    names = _Names(period, [*(seating or ()), *(duties or ())], source.findings)
    sittings, posts, strays, displaced = [] if seating else list(period.allotted), [], [], []
    for row in seating or ():
        students, proctors = row.get(sheets.STUDENTS, 0), row.get(sheets.POSTS, 0)
        if not students and not proctors and not names.is_allotted(row):  # a room that is listed but not used
            continue
        e, r = names.place(row)
        if e is None or r is None:
            strays.append(Stray(row.get(sheets.EXAM, ""), row.get(sheets.ROOM, ""), "", students, proctors))
        else:
            sittings.append(Sitting(e, r, students, proctors, row.get(sheets.KEEP, False), row.cell(sheets.ROOM)))
    for row in duties or ():
        (e, r), p = names.place(row), names.find(row, sheets.PERSON)
        if e is not None and r is not None and p is not None:
            posts.append(Post(e, r, p, row.get(sheets.KEEP, False), row.cell(sheets.PERSON)))
        elif person := row[sheets.PERSON]:
            strays.append(Stray(row.get(sheets.EXAM, ""), row.get(sheets.ROOM, ""), person))
            if e is not None and p is not None:
                displaced.append((p, e))
    return Plan(tuple(sittings), tuple(posts), tuple(strays), tuple(displaced))


class _Names:
    """Looks up the names in a plan. One that is no longer in the input warns once, however many rows it is in."""

    def __init__(self, period: Period, rows: Iterable[Row], findings: Findings) -> None:
        by_name = rows_by_name(period.exams)
        self._exams = list(by_name.values())
        self._rosters = {
            sheets.EXAM: roster_of("exam", sheets.EXAMS.name, by_name, findings),
            sheets.ROOM: roster_of("room", sheets.ROOMS.name, (room.name for room in period.rooms), findings),
            sheets.PERSON: roster_of("proctor", sheets.STAFF.name, (p.name for p in period.proctors), findings),
        }
        self._seen: dict[tuple[str, str], int | None] = {}
        exams = self._rosters[sheets.EXAM]
        self._allotted = {(exams.find(period.exams[s.exam].name), s.room): s.exam for s in period.allotted}
        self._in_plan = {self._allotted.get(self._key(row)) for row in rows}

    def find(self, row: Row, column: Column[str]) -> int | None:
        name = row[column]
        if name is not None and (column.name, name) not in self._seen:
            self._seen[column.name, name] = self._rosters[column].expect(name, row.cell(column))
        return self._seen.get((column.name, name or ""))

    def is_allotted(self, row: Row) -> bool:
        return self._key(row) in self._allotted

    def place(self, row: Row) -> tuple[int | None, int | None]:
        """The row's exam and room. Of an exam's several rows on Exams, it means the one with this room or, if that
        room has been changed, one that the plan does not mention."""
        name, r = self.find(row, sheets.EXAM), self.find(row, sheets.ROOM)
        if name is None:
            return None, r
        if self.is_allotted(row):
            return self._allotted[self._key(row)], r
        return min(self._exams[name], key=lambda e: e in self._in_plan), r

    def _key(self, row: Row) -> tuple[int | None, int]:
        exam, room = (self._rosters[column].find(row.get(column, "")) for column in (sheets.EXAM, sheets.ROOM))
        return exam, -1 if room is None else room

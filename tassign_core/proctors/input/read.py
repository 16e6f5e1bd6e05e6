"""From sheets to an exam period."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from tassign_core.assigning.input import sheets as shared
from tassign_core.assigning.input.read import numbers_of, read_rule_rows
from tassign_core.assigning.workforce import Person, Piece, Workforce
from tassign_core.findings import Findings
from tassign_core.proctors.input import sheets
from tassign_core.proctors.input.exams import read_rooms_and_exams
from tassign_core.proctors.problem import Exam, Period, Pin, Proctor, Room, rows_by_name
from tassign_core.sheets.common import FAIRNESS, SOLVER
from tassign_core.sheets.limits import check_pairs
from tassign_core.sheets.names import Roster
from tassign_core.sheets.rosters import named_rows, roster_of
from tassign_core.sheets.schema import Column, Setting
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.times.when import When
from tassign_core.words import Vocabulary, counted

_WORDS = Vocabulary("proctors", "proctor", "exam", "hour")
_UNCOUNTABLE = {  # what Limits counts in other templates only
    "campuses": "Exams have no campus, so this row cannot count campuses.",
    "new courses": "This workbook knows nothing of earlier terms, so this row cannot count new courses.",
}


def read_period(source: Source) -> Period:
    people = Roster("proctor", source.findings)
    staff = named_rows(source.table(sheets.STAFF), sheets.NAME, people)
    leaves_open = source.setting(shared.SHORT_OF_STAFF) == shared.LEAVE_OPEN and bool(staff)
    rooms, exams = read_rooms_and_exams(source, with_priority=leaves_open)
    cells = [exam.cell for exam in exams if exam.cell]
    check_pairs(len(staff), cells, "proctors", "exams")
    check_pairs(sum(room.listed for room in rooms), cells, "rooms", "exams")
    period = Period(
        rooms,
        exams,
        _workforce(source, staff, rooms, exams),
        tuple(map(_proctor, staff)),
        per_proctor=_students_per_proctor(source),
        fairness=source.setting(FAIRNESS),
        solver=source.setting(SOLVER),
        solver_cell=source.setting_cell(SOLVER),
        shares_hours=source.setting(sheets.SHARE_BY) == sheets.BY_HOURS,
        leaves_places_open=leaves_open,
        short_of_staff_cell=source.setting_cell(shared.SHORT_OF_STAFF),
        everyone_unavailable=source.setting(shared.EVERYONE_UNAVAILABLE) or When(),
        everyone_unavailable_cell=source.setting_cell(shared.EVERYONE_UNAVAILABLE),
        pins=tuple(_pins(source, people, exams)),
    )
    _warn_of_thin_staffing(period, source.findings)
    _warn_of_idle_rules(period, source)
    return period


def _students_per_proctor(source: Source) -> int:
    students = source.setting(sheets.PER_PROCTOR)
    if students < 1:
        source.findings.error(
            source.setting_cell(sheets.PER_PROCTOR),
            "Students per proctor is 0, so no number of proctors would be enough.",
            "Type 1 or more, or leave it blank for 30.",
        )
    return max(1, students)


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


def _workforce(source: Source, staff: Sequence[Row], rooms: Sequence[Room], exams: Sequence[Exam]) -> Workforce:
    """Each row of Exams is a piece of work, and the rows under one name are a course."""
    people = tuple(
        Person(row.get(sheets.NAME, ""), row.cell(sheets.NAME), numbers, row.get(shared.TAGS, ()))
        for row, numbers in zip(staff, numbers_of(source, staff, shared.DAY_COLUMNS), strict=True)
    )
    courses = {name: course for course, name in enumerate(rows_by_name(exams))}
    work = tuple(
        Piece(
            id=exam.name,
            course=courses[exam.name],
            hours=exam.when.hours,
            when=exam.when,
            cell=exam.cell,
            when_cell=exam.when_cell,
            tags=(*exam.tags, *([rooms[exam.allotted.room].name] if exam.allotted else ())),
        )
        for exam in exams
    )
    gap = source.setting(shared.BACK_TO_BACK_MINUTES)
    workforce = Workforce(people=people, work=work, course_names=tuple(courses), words=_WORDS, back_to_back=gap)
    limit_rows, team_rows = read_rule_rows(source, workforce)
    for row in limit_rows:
        if (typed := row.most or row.least) and (problem := _UNCOUNTABLE.get(row.what)):
            source.findings.error(typed.cell, problem, "Set this row's Count to hours, pieces or days.")
    return replace(workforce, limit_rows=limit_rows, team_rows=team_rows)


def _pins(source: Source, people: Roster, exams: Sequence[Exam]) -> Iterator[Pin]:
    rows = [row for row in source.table(sheets.PINS) if all(row[column] for column in sheets.PINS.columns)]
    rows = [row for row in rows if row[sheets.RULE] != "off"]
    if not rows:
        return
    by_name = rows_by_name(exams)
    names, rows_of = roster_of("exam", sheets.EXAMS.name, by_name, source.findings), list(by_name.values())
    for row in rows:
        person, exam = _pinned(people, row, sheets.PINNED), _pinned(names, row, sheets.PINNED_EXAM)
        if person is not None and exam is not None:
            yield Pin(person, tuple(rows_of[exam]), row[sheets.RULE] == "must", row.cell(sheets.RULE))


def _pinned(roster: Roster, row: Row, column: Column[str]) -> int | None:
    """A `never` pin about a name that has gone only warns. A misspelt name, or a `must` pin's, is an error."""
    name = row.get(column, "")
    is_misspelt = roster.find(name) is None and roster.suggest(name)
    return (roster.require if row[sheets.RULE] == "must" or is_misspelt else roster.expect)(name, row.cell(column))


def _warn_of_thin_staffing(period: Period, findings: Findings) -> None:
    """Proctors needed is taken as typed, even where the general rules would ask for more."""
    for exam in period.exams:
        if not exam.allotted:
            continue
        room, given, cell = exam.allotted
        usual = period.needed_in(room, exam.students)
        if 0 < given < usual:
            rule = "Students per proctor" if usual == period.needed(exam.students) else "Min proctors"
            findings.warn(
                cell,
                f"{exam.name} is given {counted(given, 'proctor')} in {period.rooms[room].name}, as typed here, "
                f"though {rule} would ask for {usual}.",
                f"If that is too few, type {usual}.",
            )


def _warn_of_idle_rules(period: Period, source: Source) -> None:
    """Rules that have nobody to apply to, or no times to go by."""
    workforce, findings = period.workforce, source.findings
    of_time: list[Setting[Any]] = [sheets.SHARE_BY, shared.EVERYONE_UNAVAILABLE, *sheets.DAY_SETTINGS]
    rows = [typed for row in workforce.limit_rows for typed in (row.least, row.most) if typed]
    if not period.proctors:
        cells = [source.setting_cell(s) for s in (*of_time, shared.SHORT_OF_STAFF) if source.setting(s) != s.default]
        for cell in (*cells, *(typed.cell for typed in rows)):
            problem = "This rule is about named proctors, and there are none, so it has no effect."
            findings.warn(cell, problem, "List the people on the Proctors sheet.")
    elif period.exams and not any(exam.when for exam in period.exams):
        cells = [source.setting_cell(s) for s in of_time if source.setting(s) != s.default]
        timed = [
            row.most or row.least for row in workforce.limit_rows if row.what in ("hours", "days") or row.per == "day"
        ]
        own = [typed for person in workforce.people for typed in person.numbers.values()][:1]
        for cell in (*cells, *(typed.cell for typed in (*timed, *own) if typed)):
            problem = "This rule goes by the exams' times, and no exam has one."
            findings.warn(cell, problem, "Fill in When on the Exams sheet.")

"""From sheets to an exam period."""

from tassign_core.findings import Findings
from tassign_core.proctors.input import sheets
from tassign_core.proctors.input.exams import read_rooms_and_exams
from tassign_core.proctors.problem import Period, Proctor
from tassign_core.sheets.common import FAIRNESS, SOLVER
from tassign_core.sheets.names import Roster
from tassign_core.sheets.rosters import named_rows
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.times.when import When
from tassign_core.words import counted


def read_period(source: Source) -> Period:
    rooms, exams = read_rooms_and_exams(source)
    staff_rows = named_rows(source.table(sheets.STAFF), sheets.NAME, Roster("proctor", source.findings))
    proctors = tuple(map(_proctor, staff_rows))
    per_proctor = source.setting(sheets.PER_PROCTOR)
    if per_proctor < 1:
        source.findings.error(
            source.setting_cell(sheets.PER_PROCTOR),
            "Students per proctor is 0, so no number of proctors would be enough.",
            "Type 1 or more, or leave it blank for 30.",
        )
    period = Period(rooms, exams, proctors, max(1, per_proctor), source.setting(FAIRNESS), source.setting(SOLVER))
    _warn_of_thin_staffing(period, source.findings)
    return period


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

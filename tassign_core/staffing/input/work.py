"""The sheet of work: its rows, their IDs, and the courses that they make up."""

from typing import NamedTuple

from tassign_core.sheets.names import Roster
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.sheets.work_list import list_work
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input.rule_sheets import limit
from tassign_core.staffing.input.sheets import LAYOUTS
from tassign_core.staffing.problem import Limit, Work
from tassign_core.words import counted


class WorkList(NamedTuple):
    rows: list[Row]
    ids: Roster
    work: tuple[Work, ...]
    courses: list[str]


def read_work(source: Source) -> WorkList:
    layout = LAYOUTS[source.template.name]
    ids = Roster(layout.words.work, source.findings)
    listed, courses = list_work(source.table(layout.work), c.NAMING, ids)
    work = []
    for row, name, course in listed:
        needed = Limit(row.get(c.PEOPLE_NEEDED, 1), row.cell(c.PEOPLE_NEEDED))
        experienced = limit(row, c.EXPERIENCED_NEEDED) if needed.value and row[c.EXPERIENCED_NEEDED] else None
        if experienced and experienced.value > needed.value:
            source.findings.error(
                experienced.cell,
                f"{name} needs {counted(needed.value, 'person', 'people')} in all, "
                f"but its Experienced needed is {experienced.value}.",
                "Lower Experienced needed, or raise People needed.",
            )
        work.append(
            Work(
                id=name,
                course=course,
                hours=row.get(c.HOURS, 0.0),
                needed=needed,
                experienced_needed=experienced,
                when=row.when,
                cell=row.cell(c.ID),
                when_cell=row.when_cell,
                title=row.get(c.TITLE, ""),
                kind=row.get(c.KIND, ""),
                campus=row.get(c.CAMPUS, ""),
                room=row.get(c.ROOM, ""),
                numbered=not row[c.ID] and not row[c.SECTION],
            )
        )
    return WorkList([piece.row for piece in listed], ids, tuple(work), courses)

"""The sheet of work: its rows, their IDs, and the courses that they make up."""

from collections import Counter
from typing import NamedTuple

from tassign_core.sheets.names import Roster, fold
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.staffing import columns as c
from tassign_core.staffing.codes import spelling
from tassign_core.staffing.links import limit
from tassign_core.staffing.problem import Limit, Work
from tassign_core.staffing.sheets import LAYOUTS
from tassign_core.words import counted


class WorkList(NamedTuple):
    rows: list[Row]
    ids: Roster
    work: tuple[Work, ...]
    courses: list[str]


def read_work(source: Source) -> WorkList:
    layout = LAYOUTS[source.template.name]
    ids = Roster(layout.words.work, source.findings)
    identified = _identified(list(source.table(layout.work)))
    rows = [row for row, name in identified if ids.add(name, row.cell(c.ID)) is not None]
    return WorkList(rows, ids, *_work(source, rows, ids))


def _typed_ids(rows: list[Row]) -> list[str]:
    """The ID or else the Section. Sections such as 01 or B start afresh in each course, so they follow its code."""
    sections = [row.get(c.SECTION, "") for row in rows]
    filled = [fold(section) for section in sections if section]
    if len(set(filled)) < len(filled) or all(len(section) <= 2 for section in filled):
        sections = [own and f"{row.get(c.COURSE, '')}-{own}" for row, own in zip(rows, sections, strict=True)]
    return [row.get(c.ID, section) for row, section in zip(rows, sections, strict=True)]


def _identified(rows: list[Row]) -> list[tuple[Row, str]]:
    """Each row with its ID. A blank one counts the course's rows, so typing an ID elsewhere does not shift it."""
    typed = _typed_ids(rows)
    taken = set(map(fold, typed))
    counts: Counter[tuple[str, ...]] = Counter()
    identified = []
    for row, name in zip(rows, typed, strict=True):
        course = row.get(c.COURSE, "")
        key = spelling(course)
        counts[key] += 1
        if not name and course:
            while fold(name := f"{course}-{counts[key]:02d}") in taken:
                counts[key] += 1
            taken.add(fold(name))
        if name:
            identified.append((row, name))
    return identified


def _work(source: Source, rows: list[Row], ids: Roster) -> tuple[tuple[Work, ...], list[str]]:
    """The work, and its courses as they are first spelled."""
    positions: dict[tuple[str, ...], int] = {}
    courses: list[str] = []
    work = []
    for row, name in zip(rows, ids.names, strict=True):
        course = row.get(c.COURSE, name)
        if positions.setdefault(spelling(course), len(courses)) == len(courses):
            courses.append(course)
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
                course=positions[spelling(course)],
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
    return tuple(work), courses

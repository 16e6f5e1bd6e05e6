"""The IDs and courses of a sheet of work. Solving and importing must agree on them, running numbers included."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from tassign_core.sheets.course_codes import spelling
from tassign_core.sheets.names import Roster, fold
from tassign_core.sheets.schema import Column
from tassign_core.sheets.table import Row


class NamingColumns(NamedTuple):
    """The columns that say what a row of work is called."""

    id: Column[str]
    section: Column[str]
    course: Column[str]


class ListedWork(NamedTuple):
    """A row of work, with its ID and the position of its course."""

    row: Row
    id: str
    course: int


def list_work(rows: Iterable[Row], columns: NamingColumns, ids: Roster) -> tuple[list[ListedWork], list[str]]:
    """The work, and its courses as they are first spelled. Each ID is added to `ids`, which reports repeats."""
    positions: dict[tuple[str, ...], int] = {}
    courses: list[str] = []
    work = []
    for row, name in _identified(list(rows), columns):
        if (position := ids.add(name, row.cell(columns.id))) is None:
            continue
        course = row.get(columns.course, name)
        if positions.setdefault(spelling(course), len(courses)) == len(courses):
            courses.append(course)
        work.append(ListedWork(row, ids.names[position], positions[spelling(course)]))
    return work, courses


def _typed_ids(rows: list[Row], columns: NamingColumns) -> list[str]:
    """The ID or else the Section. Sections such as 01 or B start afresh in each course, so they follow its code."""
    sections = [row.get(columns.section, "") for row in rows]
    filled = [fold(section) for section in sections if section]
    if len(set(filled)) < len(filled) or all(len(section) <= 2 for section in filled):
        sections = [own and f"{row.get(columns.course, '')}-{own}" for row, own in zip(rows, sections, strict=True)]
    return [row.get(columns.id, section) for row, section in zip(rows, sections, strict=True)]


def _identified(rows: list[Row], columns: NamingColumns) -> list[tuple[Row, str]]:
    """Each row with its ID. A blank one counts the course's rows, so typing an ID elsewhere does not shift it."""
    typed = _typed_ids(rows, columns)
    taken = set(map(fold, typed))
    counts: Counter[tuple[str, ...]] = Counter()
    identified = []
    for row, name in zip(rows, typed, strict=True):
        course = row.get(columns.course, "")
        key = spelling(course)
        counts[key] += 1
        if not name and course:
            while fold(name := f"{course}-{counts[key]:02d}") in taken:
                counts[key] += 1
            taken.add(fold(name))
        if name:
            identified.append((row, name))
    return identified

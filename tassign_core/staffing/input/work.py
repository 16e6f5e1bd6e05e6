"""The sheet of work: its rows, the courses that they make up, and how many people each may have."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from tassign_core.assigning.input import sheets as shared
from tassign_core.assigning.input.read import read_priority, typed_in
from tassign_core.assigning.workforce import Link, Person, TeamRow, Typed, leads
from tassign_core.findings import Findings
from tassign_core.sheets.names import Roster, fold
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.sheets.work_list import ListedWork, list_work
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input.sheets import LAYOUTS
from tassign_core.staffing.problem import Work
from tassign_core.words import counted

EXPERIENCED = "experienced"  # the tag of everyone who is marked Experienced


class WorkList(NamedTuple):
    """The sheet of work as read. `rows`, `ids` and `work` are in the same order."""

    rows: list[Row]
    ids: Roster
    work: tuple[Work, ...]
    courses: list[str]


def read_work(source: Source, people: int) -> WorkList:
    layout = LAYOUTS[source.template.name]
    ids = Roster(layout.words.work, source.findings)
    listed, courses = list_work(source.table(layout.work), c.NAMING, ids)
    leave_open = source.setting(shared.SHORT_OF_STAFF) == shared.LEAVE_OPEN
    work = tuple(_work(piece, people, leave_open, source.findings) for piece in listed)
    return WorkList([piece.row for piece in listed], ids, work, courses)


def _work(listed: ListedWork, people: int, leave_open: bool, findings: Findings) -> Work:
    row, name, course = listed
    needed, wanted = _head_counts(row, name, findings)
    fewest, shared_by = 0 if leave_open else needed, max(needed, 1) if row[c.SPLIT_HOURS] else 1
    return Work(
        id=name,
        course=course,
        hours=row.get(c.HOURS, 0.0) / shared_by,
        shared_by=shared_by,
        needed=Typed(needed, row.cell(c.PEOPLE_NEEDED)),
        wanted=wanted,
        fewest=fewest,
        most=max(fewest, min(wanted, people)),
        priority=read_priority(row, findings) if fewest < wanted else 1.0,
        when=row.when,
        cell=row.cell(c.ID),
        when_cell=row.when_cell,
        title=row.get(c.TITLE, ""),
        kind=row.get(c.KIND, ""),
        campus=row.get(c.CAMPUS, ""),
        room=row.get(c.ROOM, ""),
        tags=row.get(shared.TAGS, ()),
        numbered=not row[c.ID] and not row[c.SECTION],
    )


def _head_counts(row: Row, name: str, findings: Findings) -> tuple[int, int]:
    """The people needed and the people wanted."""
    typed = row.get(c.PEOPLE_NEEDED, c.HeadCount(1))
    needed, wanted, cell = int(typed), row[c.PEOPLE_WANTED], row.cell(c.PEOPLE_WANTED)
    if wanted is None:
        wanted, cell = needed if typed.wanted is None else typed.wanted, row.cell(c.PEOPLE_NEEDED)
    elif typed.wanted not in (None, wanted):
        problem = f"{name} wants {wanted} here, but {typed.wanted} under People needed."
        findings.error(cell, problem, f"Type just {needed} under People needed.")
    if wanted < needed:
        problem = f"{name} wants {counted(wanted, 'person', 'people')}, which is fewer than the {needed} that it needs."
        findings.error(cell, problem, "Raise People wanted, or lower People needed.")
    return needed, max(needed, wanted)


def experience_rows(listed: WorkList, people: Sequence[Person], findings: Findings) -> Iterator[TeamRow]:
    """Experienced needed is a row of Teams for one piece of work."""
    experienced = frozenset(p for p, person in enumerate(people) if EXPERIENCED in map(fold, person.tags))
    for position, (row, piece) in enumerate(zip(listed.rows, listed.work, strict=True)):
        if piece.wanted and (least := typed_in(row, c.EXPERIENCED_NEEDED)) and least.value:
            if least.value > piece.wanted:
                findings.error(
                    least.cell,
                    f"{piece.id} needs {counted(piece.wanted, 'person', 'people')} in all, "
                    f"but its Experienced needed is {least.value}.",
                    "Lower Experienced needed, or raise People needed.",
                )
            yield TeamRow((position,), experienced, "marked Experienced", least)


def tied(work: Sequence[Work], together: Sequence[Link], clashes: Sequence[Link], findings: Findings) -> list[Work]:
    """Work that goes together has the same people, and so only a number of them that suits every piece."""
    lead, joined = leads(len(work), [link[:2] for link in together]), list(work)
    for first, _, cell in together:
        group = [position for position, own in enumerate(lead) if own == lead[first]]
        largest, smallest = (
            max((work[w] for w in group), key=lambda w: w.fewest),
            min((work[w] for w in group), key=lambda w: w.most),
        )
        if largest.fewest > smallest.most:
            findings.error(
                cell,
                f"{largest.id} needs {counted(largest.fewest, 'person', 'people')} and {smallest.id} may have only "
                f"{smallest.most}, so they cannot go to the same people.",
                "Give them the same People needed, or delete this row.",
            )
        for position in group:
            joined[position] = replace(work[position], fewest=largest.fewest, most=smallest.most)
    for first, second, cell in clashes:
        if lead[first] == lead[second]:
            problem = f"{work[first].id} and {work[second].id} are listed as a clash, and on Together too."
            findings.error(cell, problem, "Delete this row, or the one on Together.")
    return joined

"""The plan that stands in the sheets, whether Solve wrote it or somebody typed it."""

from collections.abc import Iterable

from tassign_core.findings import Cell, Findings
from tassign_core.sheets.names import Roster
from tassign_core.sheets.source import Source
from tassign_core.staffing import columns as c
from tassign_core.staffing.problem import Department, Pair, Plan
from tassign_core.staffing.sheets import PLAN


def _roster(what: str, names: Iterable[str]) -> Roster:
    roster = Roster(what, Findings())
    for name in names:
        roster.add(name, Cell(PLAN.name))
    return roster


def read_plan(source: Source, department: Department, *, only_kept: bool = False) -> Plan | None:
    """Rows whose person or work has gone since are normal: they warn, and are remembered as strays."""
    table = source.plan(PLAN)
    if table is None or not table.has(c.PLANNED_PERSON):
        return None
    words = department.words
    people = _roster(words.person, (person.name for person in department.people))
    ids = _roster(words.work, (work.id for work in department.work))
    pairs: list[Pair] = []
    cells: dict[Pair, Cell] = {}
    kept, strays = set(), []
    for row in table:
        name, piece = row[c.PLANNED_PERSON], row[c.PLANNED_WORK]
        if not name or not piece or (only_kept and not row[c.KEEP]):
            continue
        person, work = people.find(name), ids.find(piece)
        if person is None or work is None:
            strays.append((name, piece))
            column, roster, text, what = (
                (c.PLANNED_PERSON, people, name, words.person)
                if person is None
                else (c.PLANNED_WORK, ids, piece, words.work)
            )
            meant = roster.suggest(text)
            source.findings.warn(
                row.cell(column),
                f'The plan gave {piece} to {name}, but "{text}" is not one of the {what}s, so that row was skipped.',
                "Nothing to do if that is a removal." + (f' If "{meant}" is meant, type that.' if meant else ""),
            )
            continue
        pairs.append((person, work))
        cells[person, work] = row.cell(c.PLANNED_PERSON)
        if row[c.KEEP]:
            kept.add((person, work))
            if only_kept:
                cells[person, work] = row.cell(c.KEEP)
    return Plan(tuple(pairs), cells, frozenset(kept), tuple(strays)) if pairs or strays else None

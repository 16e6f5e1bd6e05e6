"""The plan that stands in the sheets, whether Solve wrote it or somebody typed it."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from tassign_core.assigning.problem import Pair
from tassign_core.assigning.workforce import Link
from tassign_core.findings import Findings
from tassign_core.sheets.names import Roster
from tassign_core.sheets.rosters import roster_of
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input.renumbering import TIMED_PLAN, renumbered
from tassign_core.staffing.input.sheets import PLAN
from tassign_core.staffing.problem import Department, Plan
from tassign_core.times.parse import find_when
from tassign_core.words import quoted

_BETWEEN_NAMES = re.compile(r"\s*[,;&/+]\s*|\s+and\s+")
# A half-edited row of the last plan must not stop the Solve that is about to replace it.
_ROUGH_PLAN = replace(PLAN, columns=(replace(c.PLANNED_WORK, required=False), c.PLANNED_PERSON, c.KEEP))


class _Entry(NamedTuple):
    row: Row
    name: str
    id: str
    pair: Pair | None  # None: the person or the work is gone


def read_plan(source: Source, department: Department) -> Plan | None:
    """Rows whose person or work has gone since are normal: they warn, and are remembered as strays."""
    table = source.plan(PLAN, (work.id for work in department.work))
    if not table:
        return None
    if not table.has(c.PLANNED_PERSON):
        problem = f"The {table.sheet} sheet has no Person column, so it is not read as a plan."
        source.findings.warn(table.header_cell(c.PLANNED_WORK), problem, "If it is one, head its names Person.")
    entries = list(_entries(table, department, source))
    placed = [(entry.pair, entry.row) for entry in entries if entry.pair]
    plan = Plan(
        pairs=tuple(pair for pair, _ in placed),
        cells={pair: row.cell(c.PLANNED_PERSON) for pair, row in placed},
        kept=frozenset(pair for pair, row in placed if row[c.KEEP]),
        strays=tuple((entry.name, entry.id) for entry in entries if not entry.pair),
    )
    _doubt_times(source, department, placed)
    is_all_open = any(row[c.PLANNED_WORK] for row in table) and not any(piece.fewest for piece in department.work)
    return plan if entries or is_all_open else None


def _doubt_times(source: Source, department: Department, placed: Iterable[tuple[Pair, Row]]) -> None:
    """The plan's When is a copy, so changing it there moves nothing."""
    table = Source(source.book, source.template).plan(TIMED_PLAN)
    copies = {row.number: row for row in table or () if row[c.PLANNED_WHEN]}
    for (_, work), row in placed:
        piece, copy = department.work[work], copies.get(row.number)
        if not copy or (text := copy.get(c.PLANNED_WHEN, "")) == str(piece.when):
            continue
        if (typed := find_when(text)) and set(typed[0].meetings) != set(piece.when.meetings):
            source.findings.warn(
                copy.cell(c.PLANNED_WHEN),
                f"This says {text}, but {piece.id} is taken to meet {piece.when or 'at no fixed time'}.",
                f"To move it, change {piece.when_cell}. Solving again brings this sheet up to date.",
            )


def read_kept(source: Source, department: Department) -> list[Link]:
    """The rows marked Keep, which are pins like any other."""
    quiet = Source(source.book, source.template)
    table = quiet.plan(_ROUGH_PLAN)
    if not table or not table.has(c.KEEP):
        return []
    keep_cells = {row.cell(c.KEEP) for row in table}
    source.findings.add(*(found for found in quiet.findings if found.cell in keep_cells))
    kept = [row for row in table if row[c.KEEP]]
    entries = _entries(kept, department, source) if kept else ()
    return [Link(*entry.pair, entry.row.cell(c.KEEP)) for entry in entries if entry.pair]


def _names_in(text: str, people: Roster) -> list[str]:
    """By hand, people who share a piece of work are often typed into one cell."""
    names = _BETWEEN_NAMES.split(text)
    return names if people.find(text) is None and all(people.find(name) is not None for name in names) else [text]


def _entries(rows: Iterable[Row], department: Department, source: Source) -> Iterator[_Entry]:
    people = roster_of(department.words.person, PLAN.name, (person.name for person in department.people), Findings())
    ids = roster_of(department.words.work, PLAN.name, (work.id for work in department.work), Findings())
    shifted = renumbered(source, department)
    for row in rows:
        typed, piece = row[c.PLANNED_PERSON], row[c.PLANNED_WORK]
        if not typed or not piece:
            continue
        work = shifted.get(piece, ids.find(piece))
        if work is None and piece in shifted:  # the warning about the shift has named it
            yield _Entry(row, typed, f"the former {piece}", None)
            continue
        for name in _names_in(typed, people):
            person = people.find(name)
            if person is not None and work is not None:
                yield _Entry(row, name, piece, (person, work))
                continue
            column, roster, text = (c.PLANNED_PERSON, people, name) if person is None else (c.PLANNED_WORK, ids, piece)
            meant = roster.suggest(text)
            source.findings.warn(
                row.cell(column),
                f"The plan gave {piece} to {name}, but there is no {roster.what} called {quoted(text)}, "
                "so that row was skipped.",
                (f"Did you mean {quoted(meant)}? " if meant else "")
                + f"If you removed this {roster.what} on purpose, there is nothing to do.",
            )
            yield _Entry(row, name, piece if work is None else department.work[work].id, None)

"""Adds times to someone's Unavailable cell."""

from __future__ import annotations

from collections.abc import Iterable

from tassign_core.importing.draft import Draft
from tassign_core.importing.mapping.readings import UNAVAILABLE
from tassign_core.importing.rows.intervals import joined, without
from tassign_core.importing.workbook.people import People
from tassign_core.sheets.table import Row
from tassign_core.times.when import Meeting, When


def add_busy(draft: Draft, people: People, row: Row, times: Iterable[Meeting]) -> None:
    """Adds to what the cell says already, in the user's own words, since they may know of more than the survey."""
    column = people.table.column(UNAVAILABLE)
    assert column
    cells, busy, old = people.table.cells, When(joined(times)), row[column]
    if not old:
        people.table.put(row, column, busy)
        return
    place, name = people.table.place(column), people.name_of(row)
    more, extra = When(without(busy.meetings, old.meetings)), When(without(old.meetings, busy.meetings))
    if (more or extra) and (old.weeks or draft.replacing or cells.is_fixed(row.number, place)):
        cells.offer(row.number, place, str(busy) or None)
        return
    if extra:
        draft.lines.append(f"{name} stays unavailable {extra}, though the file does not say so.")
    if more:
        typed = cells.value(row.number, place)
        cells.write(row.number, place, f"{typed if isinstance(typed, str) else old}; {more}", "added to")
        draft.lines.append(f"{more} is added to the times at which {name} was already unavailable.")

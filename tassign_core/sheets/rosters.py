"""Rosters made from a table, or from names that were read earlier."""

from collections.abc import Iterable

from tassign_core.findings import Cell, Findings
from tassign_core.sheets.names import Roster
from tassign_core.sheets.schema import Column
from tassign_core.sheets.table import Row, Table


def named_rows(table: Table, column: Column[str], names: Roster) -> list[Row]:
    """The rows that bring a new name, which is added to `names`."""
    return [row for row in table if (name := row[column]) and names.add(name, row.cell(column)) is not None]


def roster_of(what: str, sheet: str, names: Iterable[str], findings: Findings) -> Roster:
    roster = Roster(what, findings)
    for name in names:
        roster.add(name, Cell(sheet))
    return roster

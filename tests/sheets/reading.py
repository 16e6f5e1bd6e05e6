"""Small sheets, and the shortest way to read them."""

from tassign_core.findings import Cell, Findings
from tassign_core.sheets import kinds
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.common import time_columns
from tassign_core.sheets.grid import read_grid
from tassign_core.sheets.names import Roster
from tassign_core.sheets.schema import Column, GridSpec, TableSpec
from tassign_core.sheets.suitability import SUITABILITY
from tassign_core.sheets.table import read_table

NAME = Column("Name", kinds.TEXT, "Who.", ("TA",), required=True)
MIN_HOURS, MAX_HOURS = Column("Min hours", kinds.HOURS, ""), Column("Max hours", kinds.HOURS, "")
PEOPLE = TableSpec("TAs", "", (NAME, MIN_HOURS, MAX_HOURS), required=True, ranges=((MIN_HOURS, MAX_HOURS),))
WORK = TableSpec("Tutorials", "", (Column("ID", kinds.TEXT, "", required=True), *time_columns("")))
GRID = GridSpec("Suitability", "", SUITABILITY)


def said(findings):
    return [f"{found.severity} {found.cell.address}: {found.problem} {found.fix}" for found in findings]


def table(spec, rows, merged=()):
    findings = Findings()
    return read_table(Sheet(spec.name, rows, merged=merged), spec, findings), said(findings)


def people(rows, merged=()):
    found, messages = table(PEOPLE, rows, merged)
    return [(row[NAME], row[MIN_HOURS], row[MAX_HOURS]) for row in found], messages


def grid(rows, names=("TA One", "TA Two"), merged=()):
    findings = Findings()
    roster = Roster("TA", findings)
    for number, name in enumerate(names, 1):
        roster.add(name, Cell("TAs", number))
    found = read_grid(Sheet(GRID.name, rows, merged=merged), GRID, roster, findings, lambda text: text[0] == "L")
    answers = {(row.name, found.labels[at][0]): value for row in found.rows for at, value in row.values.items()}
    return answers, said(findings)


def assert_says(messages, *expected):
    """Each expectation is 'error B2: some words of the message'."""
    assert len(messages) == len(expected), messages
    for message, expectation in zip(messages, expected, strict=True):
        place, words = expectation.split(": ", 1)
        assert message.startswith(f"{place}: ") and words in message, message

"""What is wrong with a table's header: columns that are missing, doubled, misspelt or unreadable."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import islice
from typing import Any

from tassign_core.cell_values import ErrorValue, UnsavedFormula, Value
from tassign_core.findings import Cell, Findings, column_letters
from tassign_core.sheets.common import END, IN_WEEKS, START, WHEN_KEY
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.kinds import TEXT, text_of
from tassign_core.sheets.layout import Header, Rows, at
from tassign_core.sheets.names import fold
from tassign_core.sheets.schema import Column, TableSpec
from tassign_core.sheets.timing import MEETING_KEYS, holds_times
from tassign_core.sheets.values import ValueReader
from tassign_core.words import quoted

_SIDEWAYS_DEPTH = 3  # rows


def lacking(spec: TableSpec, header: Header | None) -> list[Column[Any]]:
    """The required columns that a sheet lacks. Start and End stand in for When."""
    places = set(header.places if header else ())
    if {START.key, END.key} <= places:
        places.add(WHEN_KEY)
    return [column for column in spec.columns if column.required and column.key not in places]


def likeliest_header(rows: Rows) -> Header:
    """Where no heading is known: the first of the widest rows."""
    texts = {n: {c: text for c, value in enumerate(rows[n]) if (text := text_of(value))} for n in islice(rows, 10)}
    number = max(texts, key=lambda n: len(texts[n]), default=0)
    return Header(number, texts.get(number, {}), {}, {})


def check_header(sheet: str, spec: TableSpec, header: Header, rows: Rows, findings: Findings) -> None:
    for place, value in enumerate(rows.get(header.row, ())):
        if isinstance(value, ErrorValue | UnsavedFormula):  # which column it heads cannot be known
            ValueReader(TEXT, (), findings).read(value, Cell(sheet, header.row, place))

    names = {column.key: column.name for column in spec.columns}
    for place, key in header.rivals.items():
        used, cell = header.places[key], Cell(sheet, header.row, place)
        both = f"Columns {column_letters(used)} and {column_letters(place)}"
        if fold(header.texts[place]) == fold(header.texts[used]):
            findings.error(cell, f"{both} are both headed {quoted(header.texts[used])}.", "Rename or delete one.")
        else:
            problem = f"{both} could both be {names[key]}. Only {quoted(header.texts[used])} is read."
            findings.warn(cell, problem, f"If {quoted(header.texts[place])} is the one to use, rename the other.")

    headings = Headings({column.key: (column.name, *column.aliases) for column in spec.columns})
    slips = headings.near_misses(header.texts, [column.key for column in header.missing(spec.columns)])
    needed = lacking(spec, header) or ([] if header.places else list(spec.columns[:1]))
    for place, key in slips.items():
        report = findings.error if any(column.key == key for column in needed) else findings.warn
        report(
            Cell(sheet, header.row, place),
            f"The {sheet} sheet has no {names[key]} column, and the column {quoted(header.texts[place])} is not read.",
            f"Did you mean {quoted(names[key])}? If so, correct the heading.",
        )
    for column in needed:
        if column.key not in slips.values():
            findings.error(
                Cell(sheet, header.row, min(header.texts, default=0)),
                f"The {sheet} sheet has no {column.name} column.",
                f"Add a column headed {quoted(column.name)}, or rename the one that holds this. {column.help}",
            )
    body = [row for number, row in rows.items() if number > header.row]
    if WHEN_KEY in names and not slips:
        _check_times(sheet, header, body, findings)
    if len(header.places) == 1 < len(header.texts):
        _check_upright(sheet, header, body, headings, findings)


def _check_upright(
    sheet: str, header: Header, body: Sequence[Sequence[Value]], headings: Headings, findings: Findings
) -> None:
    ((key, place),) = header.places.items()
    below = (text_of(at(row, place)) for row in body[:_SIDEWAYS_DEPTH])
    if other := next((text for text in below if headings.key_of(text) not in (None, key)), None):
        findings.error(
            Cell(sheet, header.row, place),
            f"This table seems to lie on its side: the heading {quoted(other)} is below {quoted(header.texts[place])}.",
            "Headings go across the top. Copy the table, and paste it with Paste Special, Transpose.",
        )


def _check_times(sheet: str, header: Header, body: Sequence[Sequence[Value]], findings: Findings) -> None:
    """Two ways in which a clash could go unseen: times under no known heading, and counts of weeks."""
    if header.places.keys().isdisjoint(MEETING_KEYS):
        for place, text in header.texts.items():
            if place not in header.places.values() and holds_times(text, (at(row, place) for row in body)):
                problem = f"The column {quoted(text)} seems to hold times, but is not read, so nothing here clashes."
                fix = 'To have them read, put the days and times together in a column headed "When".'
                findings.warn(Cell(sheet, header.row, place), problem, fix)
    if (column := header.places.get(IN_WEEKS.key)) is not None and fold(header.texts[column]).endswith("s"):
        weeks = {text_of(at(row, column)) for row in body} - {""}
        if len(weeks) > 1 and all(map(str.isdigit, weeks)):
            findings.warn(
                Cell(sheet, header.row, column),
                "Each number in this column is read as one week: 6 means week 6 only, not six weeks.",
                'For six weeks, write 1-6. If single weeks are meant, head the column "Week".',
            )

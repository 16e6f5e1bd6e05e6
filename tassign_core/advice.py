"""The Advice sheet: single changes that would give a better plan, and whom to hire."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from tassign_core.cell_values import Plain
from tassign_core.findings import Cell
from tassign_core.job import Advice, Change
from tassign_core.sheets.cells import Book
from tassign_core.sheets.results import ResultSheet, Shown, Styled, Tone
from tassign_core.words import counted, figure

_HEADER = ("Rank", "Change", "Sheet", "Cell", "To", "Places filled", "Score gained")


def with_cell(book: Book, cell: Cell, value: Plain) -> Book:
    """A copy of the workbook in which one cell has a new value."""
    sheets = list(book.sheets)
    at = [sheet.name for sheet in sheets].index(cell.sheet)
    rows = list(sheets[at].rows)
    rows[cell.row] = [*rows[cell.row][: cell.column], value, *rows[cell.row][cell.column + 1 :]]
    sheets[at] = replace(sheets[at], rows=rows)
    return replace(book, sheets=sheets)


def changes_table(advice: Advice) -> ResultSheet:
    """One row for each change, the best first."""
    return ResultSheet("Advice", _HEADER, [_row(*entry) for entry in enumerate(advice.changes, 1)], key=("Change",))


def _row(rank: int, change: Change) -> Sequence[Shown | Styled]:
    cell = change.cell
    return rank, change.says, cell.sheet, Styled(cell.address, link=cell), change.to, change.places, change.score


def hires_table(advice: Advice) -> ResultSheet:
    return ResultSheet("Hires", ("Hire", "Places filled"), advice.hires)


def advice_sheet(advice: Advice) -> ResultSheet:
    """The changes and, after a blank row, whom to hire and how far the figures can be trusted."""
    table = changes_table(advice)
    below: list[tuple[Shown | Styled, Shown]] = [(Styled(says, Tone.BLUE), places) for says, places in advice.hires]
    below += [(Styled(note, Tone.MUTED), None) for note in advice.notes]
    gap = [(None,) * len(_HEADER)] if table.rows else []
    rows = [(None, text, None, None, None, places, None) for text, places in below]
    return replace(table, rows=[*table.rows, *gap, *rows])


def advice_lines(advice: Advice) -> list[str]:
    """The same in sentences."""
    found = counted(len(advice.changes), "change") if advice.changes else "No single change"
    lines = [f"{found} {'was' if len(advice.changes) < 2 else 'were'} found to help. The plan is unchanged."]
    for rank, change in enumerate(advice.changes, 1):
        filled = f"{counted(change.places, 'place')} filled, " if change.places else ""
        score = f"score {'+' if change.score >= 0 else ''}{figure(change.score)}"
        lines.append(f"{rank}. {change.says} ({change.cell}: {filled}{score})")
    return [*lines, *(f"{says} ({counted(places, 'place')} filled)" for says, places in advice.hires), *advice.notes]

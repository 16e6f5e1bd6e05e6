"""The dropdowns of a result sheet.

Excel holds a list inside its rule only up to 255 characters, and with no comma in an item. Any other list goes into
hidden cells far along row 1: no sort, filter or deleted row disturbs them there, and they are copied with the sheet.
"""

from collections import defaultdict
from itertools import groupby

from tassign_core.files import house_style
from tassign_core.files.house_style import CellStyle, SheetWriter
from tassign_core.findings import column_letters
from tassign_core.sheets import limits
from tassign_core.sheets.references import address_of
from tassign_core.sheets.results import LISTS_HEADING, ResultSheet, Styled
from tassign_core.words import listed

_SPARE_COLUMNS = 50  # left between the table and the lists, for the user's own


def add_dropdowns(writer: SheetWriter, result: ResultSheet) -> None:
    """One rule for each different list, over all the cells that offer it."""
    start = len(result.header) + _SPARE_COLUMNS
    stored = [LISTS_HEADING]
    for choices, cells in _cells_by_list(result).items():
        source = house_style.listing(choices)
        first, last = start + len(stored), start + len(stored) + len(choices) - 1
        if source is None and last < limits.MAX_COLUMNS:
            source = f"${column_letters(first)}$1:${column_letters(last)}$1"
            stored += choices
        if source:
            writer.dropdown(" ".join(cells), source, f"Choose {listed(choices, 'or')}.")
    if len(stored) > 1:
        for column, item in enumerate(stored, start):
            writer.write(0, column, item, CellStyle())
        writer.hide_columns(start, start + len(stored) - 1)


def _cells_by_list(result: ResultSheet) -> dict[tuple[str, ...], list[str]]:
    found, rows_of = defaultdict(list), defaultdict(list)
    for column, title in enumerate(result.header):
        if choices := result.choices.get(title):
            found[tuple(choices)].append(house_style.below_header(column))
    for row, cells in enumerate(result.rows, 1):
        for column, cell in enumerate(cells):
            # Two rules on one cell are an error to Excel, so a column's dropdown wins.
            if isinstance(cell, Styled) and cell.choices and not result.choices.get(result.header[column]):
                rows_of[tuple(cell.choices), column].append(row)
    for (choices, column), rows in rows_of.items():
        for _, run in groupby(enumerate(rows), lambda pair: pair[1] - pair[0]):
            together = [row for _, row in run]
            found[choices].append(address_of((together[0], column, together[-1], column)))
    return found

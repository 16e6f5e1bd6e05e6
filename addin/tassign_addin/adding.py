"""Puts an optional sheet, column or setting into an open workbook, with its help and dropdown."""

from tassign_addin import editing
from tassign_addin.excel import xw
from tassign_addin.ranges import cells_of
from tassign_addin.reading import require_unchanged
from tassign_addin.window import held_still
from tassign_addin.writing import go_to, require_format_for_results, scratch_book
from tassign_core.files.adding import scratch_bytes
from tassign_core.sheets import limits
from tassign_core.sheets.cells import Book
from tassign_core.sheets.options import Addition
from tassign_core.sheets.placement import place_edits


def write_addition(live: xw.Book, book: Book, addition: Addition) -> None:
    """Ends where the user is to type."""
    changes, new_sheets = place_edits(book, addition.edits), [option.sheet.name for option in addition.sheets]
    require_format_for_results(live)
    editing.require_editable(live, book, [*changes, *new_sheets])
    with held_still(live.app):
        require_unchanged(live, book, new_sheets)
        with scratch_book(live.app, scratch_bytes(addition)) as scratch:
            editing.enter(live, book, changes)  # as typing does, this makes room in an Excel table
            for name in new_sheets:
                scratch.sheets[name].copy(after=editing.last_input(live, book))
            for name, row, column in addition.columns:
                fresh, heading = scratch.sheets[name], live.sheets[name][row, column]
                cells_of(fresh, (row, column, limits.MAX_ROW_NUMBER - 1, column)).copy(heading)
                heading.column_width = fresh[row, column].column_width
            for cells in addition.settings:
                for name, row, column in cells:
                    scratch.sheets[name][row, column].copy(live.sheets[name][row, column])
                name, row, column = cells.name
                live.sheets[name][row, column].row_height = scratch.sheets[name][row, column].row_height
    go_to(live, addition.cells[0])

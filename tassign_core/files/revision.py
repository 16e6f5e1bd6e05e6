"""A workbook being changed in memory. Nothing reaches the disk from here."""

from __future__ import annotations

from collections.abc import Sequence

from tassign_core.files import plain, results
from tassign_core.files.copying import NewSheets, empty_workbook, open_on
from tassign_core.files.edits import edit_sheet
from tassign_core.files.house_style import GREEN
from tassign_core.files.mentions import needed_sheets
from tassign_core.files.package import Package
from tassign_core.files.read import SavedBook
from tassign_core.files.refill import refill
from tassign_core.files.styles import Styles
from tassign_core.files.workbook import Workbook
from tassign_core.sheets.carrying import Carried
from tassign_core.sheets.cells import Book, SheetEdit
from tassign_core.sheets.placement import MARK, RECORD, mark_for, place_edits
from tassign_core.sheets.previous_plan import is_previous
from tassign_core.sheets.rewriting import REMARKS, Rewrite


class Revision:
    """Starts as `book`: its own file if it has one that can be written, or else a new one with its values."""

    def __init__(self, book: Book) -> None:
        self.book = book
        self.workbook = Workbook(Package(book.content)) if isinstance(book, SavedBook) else empty_workbook()
        self.styles = Styles(self.workbook)
        if not isinstance(book, SavedBook) and book.sheets:
            self._copy_values()

    def needed(self) -> set[str]:
        """tassign's sheets that something of the user's stands on or draws on."""
        return needed_sheets(self.workbook, self.book)

    def edit(self, edits: Sequence[SheetEdit], last: bool = False) -> None:
        """A sheet that is missing is added after the user's others, or else `last`."""
        changes, sheets = place_edits(self.book, edits), {sheet.name: sheet for sheet in self.book.sheets}
        if changes and any(sheet.formulas for sheet in self.book.sheets):
            self.workbook.recalculate_on_opening()
        for tab in self.workbook.tabs():
            if tab.name in changes:
                edit_sheet(self.styles, tab, sheets[tab.name], changes.pop(tab.name))
        if changes:
            new = NewSheets(self.styles)
            for name, values in changes.items():
                plain.lay_out(new.add(name), plain.sheet_of(name, values))
            new.insert(None if last else self.last_input())

    def last_input(self) -> str | None:
        """The last sheet that is neither a result nor the remarks kept from one."""
        tabs = reversed(self.workbook.tabs())
        return next((tab.name for tab in tabs if not tab.ours and not tab.name.startswith(REMARKS)), None)

    def rewrite(self, rewrite: Rewrite, show: bool = True) -> None:
        """With `show`, the workbook will open on the first of the sheets."""
        for tab in self.workbook.tabs():
            if tab.name in rewrite.removed:
                self.workbook.remove(tab)
        self.write(rewrite.sheets)
        self.edit(rewrite.remarks, last=True)
        if show:
            open_on(self.workbook, rewrite.sheets[0].result.name)

    def write(self, sheets: Sequence[Carried]) -> None:
        """Each takes the place of the sheet of its name, or else follows the one before it."""
        new = NewSheets(self.styles)
        for carried in sheets:
            results.lay_out(new.add(carried.result.name), carried.result)
        copier, present, after = new.finished(), {tab.name: tab for tab in self.workbook.tabs()}, None
        self.workbook.need_view()
        for built, carried in zip(copier.source.tabs(), sheets, strict=True):
            if carried.moves:
                refill(self.styles, present[built.name], copier, built, carried)
            else:
                copier.copy(built, None if carried.result.hidden else after)
                self.workbook.show(built.name, not carried.result.hidden)
            self.workbook.define(built.name, MARK, mark_for(built.name), hidden=True)
            self.workbook.define(built.name, RECORD, carried.record, hidden=True)
            after = built.name
        if any(sheet.formulas for sheet in self.book.sheets) or self.workbook.shared_part("pivotCacheDefinition"):
            self.workbook.recalculate_on_opening()

    def packed(self) -> bytes:
        """The whole file."""
        self.styles.save()
        return self.workbook.packed()

    def _copy_values(self) -> None:
        new = NewSheets(self.styles)
        for sheet in self.book.sheets:
            plain.lay_out(built := new.add(sheet.name), sheet)
            built.sheet_properties.tabColor = f"FF{GREEN}" if sheet.ours else None
        new.insert()
        for sheet in self.book.sheets:
            if sheet.ours:
                self.workbook.define(sheet.name, MARK, mark_for(sheet.name), hidden=True)
                self.workbook.show(sheet.name, not is_previous(sheet))

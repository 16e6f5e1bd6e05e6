"""What becomes of the file that `-o` names, when there is one already.

Its result sheets, with all that the user put on them, go on into the new copy, as they would in a workbook solved in
place. If it holds other work that the new copy would lack, the whole file is kept under another name.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from tassign_core.files import notes
from tassign_core.files.copying import SheetCopier
from tassign_core.files.package import Package
from tassign_core.files.read import SavedBook, book_in
from tassign_core.files.revision import Revision
from tassign_core.files.workbook import Tab, Workbook
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.placement import result_name
from tassign_core.sheets.previous_plan import plan_sheets
from tassign_core.sheets.results import MAPPING
from tassign_core.sheets.rewriting import REMARKS
from tassign_core.sheets.written import comparable

UNTOUCHED = b"A copy written by tassign"  # the archive's comment, which any other program drops on saving

# Other things on a sheet, such as pivot tables and slicers, also have parts that belong to the whole workbook.
_SELF_CONTAINED = ("drawing", "vmlDrawing", "comments", "table", "printerSettings", "ctrlProp", "image")
_ATTACHMENTS = ("chart", "image", "table", "pivotTable")


def take_over(revision: Revision, target: Path, content: bytes, has_plan: bool) -> bool:
    """Brings the earlier copy's results into `revision`. Says whether that leaves work behind in the old file.

    `has_plan` is whether this run made or checked a plan. If the workbook also has plan sheets of its own, those go on.
    """
    try:
        earlier = book_in(target, content)
    except TassignError:
        return bool(content)
    if not isinstance(earlier, SavedBook):
        return True
    source, book = Workbook(Package(content)), revision.book
    taking = [sheet for sheet in earlier.sheets if _is_result(sheet)]
    if plan_sheets(book) and (has_plan or not plan_sheets(earlier)):
        taking = [sheet for sheet in taking if sheet.name.startswith(REMARKS) and not _find(book, sheet.name)]
    taking = [sheet for sheet in taking if not (own := _find(book, sheet.name)) or own.ours or not sheet.ours]
    whole = _copy(source, taking, revision) if taking else True
    if not whole or source.package.comment == UNTOUCHED:
        return not whole
    return any(
        _differs(sheet, _find(book, sheet.name))
        or not _attachments(source, sheet) <= _attachments(revision.workbook, sheet)
        for sheet in earlier.sheets
        if sheet not in taking
    )


def _is_result(sheet: Sheet) -> bool:
    return result_name(sheet.name) != MAPPING if sheet.ours else sheet.name.startswith(REMARKS)


def _find(book: Book, name: str) -> Sheet | None:
    return next((sheet for sheet in book.sheets if sheet.name.casefold() == name.casefold()), None)


def _differs(sheet: Sheet, other: Sheet | None) -> bool:
    def contents(each: Sheet) -> object:
        return [[comparable(value) for value in row] for row in each.rows], each.notes, each.formulas

    return other is None or contents(sheet) != contents(other)


def _attachments(workbook: Workbook, sheet: Sheet) -> Counter[object]:
    """What the sheet of this name has besides values: its notes and links, and how many charts, pictures and tables."""
    package, found = workbook.package, Counter[object]()
    for tab in workbook.tabs():
        if tab.name.casefold() == sheet.name.casefold():
            links = package.links(tab.part)
            links += [inner for link in links if link.kind == "drawing" for inner in package.links(link.part)]
            found.update(link.kind for link in links if link.kind in _ATTACHMENTS)
            found.update(package.addresses(tab.part).values())
            found.update((place, comparable(text)) for place, text in notes.read(package, tab.part))
    return found


def _copy(source: Workbook, sheets: Sequence[Sheet], revision: Revision) -> bool:
    """Says whether everything on them came along."""
    workbook, names, whole = revision.workbook, {sheet.name.casefold() for sheet in sheets}, True
    outdated = {sheet.name for sheet in revision.book.sheets if sheet.name.casefold() in names}
    if any(sheet.ours for sheet in sheets):  # the two sets of results are not to be mixed
        outdated |= {
            sheet.name for sheet in revision.book.sheets if sheet.ours and _is_result(sheet)
        } - revision.needed()
    for tab in workbook.tabs():
        if tab.name in outdated and tab.name not in source.names:
            workbook.remove(tab)
    copier = SheetCopier(source, revision.styles)
    for tab in source.tabs():
        if tab.name.casefold() in names:
            whole &= _detach_shared_parts(source, tab)
            copier.copy(tab)
    staying = [sheet for sheet in revision.book.sheets if sheet.name not in outdated]
    revision.book = Book([*staying, *sheets])
    return whole


def _detach_shared_parts(source: Workbook, tab: Tab) -> bool:
    """Says whether there were none."""
    shared = [link for link in source.package.links(tab.part) if link.kind not in _SELF_CONTAINED]
    for link in shared:
        if link.kind not in ("pivotTable", "threadedComment"):  # the only two that the sheet's own XML never mentions
            problem = f'In the earlier copy, the sheet "{tab.name}" holds something that tassign cannot carry over.'
            raise TassignError(problem, "Solve that file itself, or choose another name for the copy.")
        source.package.unlink(tab.part, link.id)
    return not shared

"""Which result sheets cannot be removed: the user's formulas, charts or names draw on them, or stand on them."""

from collections.abc import Collection, Sequence
from html import escape

from tassign_core.files.batches import blocks
from tassign_core.files.drawings import our_charts
from tassign_core.files.package import Link
from tassign_core.files.workbook import Workbook
from tassign_core.sheets.cells import Book
from tassign_core.sheets.written import written_on

_OVERLAP = 256  # longer than any mention, so that none is lost between two blocks
_NO_REASON_TO_STAY = ("printerSettings", "comments", "threadedComment", "vmlDrawing")  # notes are kept as remarks
_WITH_REFERENCES = ("worksheet", "chart", "chartEx", "pivotCacheDefinition", "ctrlProp", "table")


def needed_sheets(workbook: Workbook, book: Book) -> set[str]:
    """`book` is what `workbook` holds."""
    package, sheets = workbook.package, {sheet.name: sheet for sheet in book.sheets if sheet.ours}
    in_use, charts = set(), []
    for tab in (tab for tab in workbook.tabs() if tab.name in sheets):
        for link in package.links(tab.part):
            if link.kind == "drawing":
                drawing, written = package.xml(link.part), written_on(book, sheets[tab.name])
                if len(drawing) == len(our_charts(package, link.part, drawing, written.is_our_chart)):
                    continue
                charts += package.links(link.part, "chart")
            if link.kind not in _NO_REASON_TO_STAY:
                in_use.add(tab.name)
    return in_use | _mentioned(workbook, sheets, charts)


def _mentioned(workbook: Workbook, sheets: Collection[str], charts: Sequence[Link]) -> set[str]:
    """By a plain search of the XML, which at worst finds one too many. `charts` are the user's, on result sheets."""
    if not sheets:
        return set()
    signs = {sheet: _signs(escape(sheet, quote=False)) for sheet in sheets}

    def within(xml: bytes) -> set[str]:
        return {sheet for sheet in signs if any(sign in xml for sign in signs[sheet])}

    found = within(" ".join(workbook.formulas).encode())
    ours = [tab.part for tab in workbook.tabs() if tab.ours]
    for link in (*workbook.package.walk(avoiding=ours), *charts):
        if link.kind in _WITH_REFERENCES and link.part in workbook.package:
            end = b""
            for block in blocks(workbook.package, link.part):
                if b"!" in end + block or link.kind == "pivotCacheDefinition":
                    found |= within(end + block)
                end = block[-_OVERLAP:]
    return found


def _signs(name: str) -> list[bytes]:
    return [sign.encode() for sign in (f"{name}!", f"{name}'!", f"{name}&apos;!", f'sheet="{name}"')]

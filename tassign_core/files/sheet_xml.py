"""A worksheet's part, opened for change. Its rows are parsed only in the batches that change."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, lru_cache

from lxml import etree
from openpyxl.utils.datetime import to_excel

from tassign_core.cell_values import Plain
from tassign_core.files import values
from tassign_core.files.package import MAIN, Element, parse, serialised
from tassign_core.files.styles import Styles
from tassign_core.files.workbook import Tab, Workbook, child
from tassign_core.files.xlsx import column_of, rows_of
from tassign_core.findings import Cell, column_letters
from tassign_core.sheets.cells import Place
from tassign_core.sheets.references import address_of, area_of

Cells = dict[int, Element]  # one row's, by column
RowChange = Callable[[int, Element, Cells], None]  # given a row's number from 0, its element and its cells
NewRow = Callable[[int], bytes | None]  # given a row's number, the XML of its cells

_ORDER = (  # of a worksheet's children
    *("sheetPr", "dimension", "sheetViews", "sheetFormatPr", "cols", "sheetData", "sheetCalcPr", "sheetProtection"),
    *("protectedRanges", "scenarios", "autoFilter", "sortState", "dataConsolidate", "customSheetViews", "mergeCells"),
    *("phoneticPr", "conditionalFormatting", "dataValidations", "hyperlinks", "printOptions", "pageMargins"),
    *("pageSetup", "headerFooter", "rowBreaks", "colBreaks", "customProperties", "cellWatches", "ignoredErrors"),
    *("smartTags", "drawing", "legacyDrawing", "legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls"),
    *("AlternateContent", "webPublishItems", "tableParts", "extLst"),
)
_ROW_NUMBER = re.compile(rb"""<[\w:.-]*row\s[^>]*?\br=["'](\d+)""")


class SheetXml:
    """`frame` is the sheet without its rows."""

    def __init__(self, workbook: Workbook, tab: Tab) -> None:
        self.workbook, self.tab = workbook, tab
        self._batches = rows_of(workbook, tab)
        head, self._pieces = self._batches.head, list(self._batches)
        self.frame = parse(head + self._batches.tail)
        self._closing = self._batches.closing("sheetData")

    def section(self, tag: str) -> Element:
        """The child of that name, added in its place if it is missing."""
        return child(self.frame, tag, _ORDER)

    def add_section(self, element: Element) -> None:
        """After any that there are of its name."""
        later = _ORDER[_ORDER.index(etree.QName(element).localname) + 1 :]
        at = next((i for i, other in enumerate(self.frame) if etree.QName(other).localname in later), len(self.frame))
        self.frame.insert(at, element)

    def remove_sections(self, tag: str) -> None:
        for element in self.frame.findall(f"{{*}}{tag}"):
            self.frame.remove(element)

    def rows(self, wanted: Callable[[bytes], bool] = bool) -> Iterator[tuple[int, Element, Cells]]:
        """Each row's number, element and cells, in the batches whose XML is `wanted`."""
        number = -1
        for piece in self._pieces:
            if wanted(piece) or not _ROW_NUMBER.search(piece):  # rows that bear no number must be counted
                for row in parse(self._batches.wrapped(piece)):
                    number = int(row.get("r", number + 2)) - 1
                    yield number, row, _cells(row)

    def change_rows(self, numbers: Iterable[int], change: RowChange, whole: NewRow = lambda _: None) -> None:
        """Calls `change` on each of these rows, which is added if it is missing.

        A row below the last may be given `whole` instead, since a tree of many thousands takes a gigabyte.
        """
        waiting, number = sorted(numbers, reverse=True), -1
        for index, piece in enumerate(self._pieces):
            if not waiting:  # the rest, which may be a million formatted rows, is copied unparsed
                return
            rows, found = parse(self._batches.wrapped(piece)), {}
            for row in rows:
                number = int(row.get("r", number + 2)) - 1
                row.set("r", str(number + 1))
                found[number] = row
            while waiting and waiting[-1] <= number:
                if (due := waiting.pop()) not in found:
                    found[due] = etree.SubElement(rows, f"{{{MAIN}}}row", r=str(due + 1))
                _change_row(due, found[due], change)
            rows[:] = [found[at] for at in sorted(found)]
            self._pieces[index] = _inside(rows)
        self._pieces += [self._new_row(due, change, whole) for due in reversed(waiting)]

    def _new_row(self, number: int, change: RowChange, whole: NewRow) -> bytes:
        if self._closing == b"</sheetData>" and (cells := whole(number)) is not None:  # tags with no prefix
            return b'<row r="%d">%s</row>' % (number + 1, cells)
        rows = parse(self._batches.wrapped(b""))
        _change_row(number, etree.SubElement(rows, f"{{{MAIN}}}row", r=str(number + 1)), change)
        return _inside(rows)

    def extend_to(self, places: Iterable[Place]) -> None:
        """Readers that stream a sheet stop where its dimension says that it ends."""
        for dimension in self.frame.iterfind("{*}dimension"):
            rows, columns = zip(area_of(dimension.get("ref"))[2:], *places, strict=True)
            dimension.set("ref", address_of((0, 0, max(rows), max(columns))))

    def take_rows(self, other: SheetXml) -> None:
        """In place of its own. `other` is a sheet that openpyxl wrote, and so has no prefix on its tags."""
        self._batches, self._pieces, self._closing = other._batches, other._pieces, b"</sheetData>"
        self.frame.replace(self.section("sheetData"), etree.Element("sheetData", xmlns=MAIN))

    def save(self) -> None:
        self.section("sheetData").text = ""
        before, closing, after = serialised(self.frame).partition(self._closing)
        self.workbook.package.put(self.tab.part, b"".join((before, *self._pieces, closing, after)))


class CellWriter:
    """Fills cells as typing would: each keeps its style."""

    def __init__(self, styles: Styles) -> None:
        self._epoch, self._styles = styles.workbook.epoch, styles
        self._style_for = cache(self._fitting_style)
        self._tail = lru_cache(maxsize=1_000, typed=True)(self._after_address)

    def value(self, cell: Element, value: Plain) -> None:
        style = _emptied(cell)
        if isinstance(value, str) and value:
            cell.set("t", "inlineStr")
            text = etree.SubElement(etree.SubElement(cell, f"{{{MAIN}}}is"), f"{{{MAIN}}}t")
            text.text = values.escaped(value)
            if value != value.strip() or "\n" in value:
                text.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
        elif isinstance(value, bool):
            cell.set("t", "b")
            etree.SubElement(cell, f"{{{MAIN}}}v").text = str(int(value))
        elif isinstance(value, int | float):
            style = self._style_for(style, None)
            etree.SubElement(cell, f"{{{MAIN}}}v").text = repr(values.number(value))
        elif isinstance(value, dt.date | dt.time | dt.timedelta):
            style = self._style_for(style, values.format_for(value))
            etree.SubElement(cell, f"{{{MAIN}}}v").text = str(to_excel(value, self._epoch))
        cell.set("s", str(style))

    def _after_address(self, style: str, value: Plain) -> bytes:
        cell = etree.SubElement(etree.Element(f"{{{MAIN}}}row", nsmap={None: MAIN}), f"{{{MAIN}}}c", s=style)
        self.value(cell, value)
        return _inside(cell.getparent()).removeprefix(b'<c r=""')

    def xml(self, row: int, column: int, style: str, value: Plain) -> bytes:
        """A new cell, as `value` would fill it."""
        return b'<c r="%s%d"%s' % (_letters(column), row + 1, self._tail(style, value))

    def formula(self, cell: Element, formula: str) -> Element:
        """It has no value until Excel calculates it. Returns the formula's element."""
        cell.set("s", str(_emptied(cell)))
        element = etree.SubElement(cell, f"{{{MAIN}}}f")
        element.text = formula.removeprefix("=")
        return element

    def _fitting_style(self, style: int, needed: str | None) -> int:
        """The cell's own style, unless that would show 2 hours as a date, or a date as a number."""
        own = self._styles.number_format(style)
        if values.shows(own) == values.shows(needed or "General"):
            return style
        return self._styles.reformatted(style, needed or "General")


def new_cell(style: str = "0") -> Element:
    """An empty one, which gets its address from its place among a row's cells."""
    return etree.Element(f"{{{MAIN}}}c", r="", s=style)


@cache
def _letters(column: int) -> bytes:
    return column_letters(column).encode()


def _emptied(cell: Element) -> int:
    """Returns the style that it had."""
    style = int(cell.get("s", 0))
    cell.clear()
    cell.set("r", "")  # so that the address comes first, as every spreadsheet program writes it
    return style


def _cells(row: Element) -> Cells:
    cells, column = {}, -1
    for cell in row.findall("{*}c"):
        column = column_of(cell.get("r").rstrip("0123456789")) if cell.get("r") else column + 1
        cells[column] = cell
    return cells


def _change_row(number: int, row: Element, change: RowChange) -> None:
    cells = _cells(row)
    change(number, row, cells)
    for column, cell in cells.items():
        cell.set("r", Cell("", number, column).address)
    row.attrib.pop("spans", None)  # an optional hint, and now perhaps a wrong one
    row[:] = [*(cells[column] for column in sorted(cells)), *row.findall("{*}extLst")]


def _inside(root: Element) -> bytes:
    root.text = ""
    xml: bytes = etree.tostring(root, encoding="UTF-8", xml_declaration=False)
    return xml[xml.index(b">") + 1 : xml.rindex(b"</")]

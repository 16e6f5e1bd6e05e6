"""Changes single cells of a user's sheet, as typing in them would: all else on the sheet stays."""

from __future__ import annotations

import datetime as dt
import re
from collections import defaultdict
from functools import cache

from lxml import etree
from openpyxl.utils.datetime import to_excel

from tassign_core.cell_values import Plain
from tassign_core.files import values
from tassign_core.files.house_style import width_of
from tassign_core.files.package import MAIN, Element, parse, serialised
from tassign_core.files.styles import Styles
from tassign_core.files.workbook import Tab, Workbook, child
from tassign_core.files.xlsx import bounds, column_of, rows_of
from tassign_core.findings import TassignError, column_letters
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.placement import Changes


def edit_sheet(workbook: Workbook, styles: Styles, tab: Tab, sheet: Sheet, changes: Changes) -> None:
    """`sheet` is what `tab` held when it was read."""
    if tab.kind != "worksheet":
        raise TassignError(f'The sheet "{tab.name}" is a chart, and cannot take input.', "Give it another name.")
    batches = rows_of(workbook, tab)
    head, pieces = batches.head, list(batches)
    frame = parse(head + batches.tail)  # the sheet without its rows
    editor = _Editor(workbook, styles, frame, sheet, changes)
    for index, piece in enumerate(pieces):
        if not editor.done:  # the rest, which may be a million formatted rows, is copied unparsed
            rows = parse(batches.wrapped(piece))
            editor.edit(rows, last=index == len(pieces) - 1)
            pieces[index] = _inside(rows)
    for dimension in frame.iterfind("{*}dimension"):
        _, _, bottom, right = bounds(dimension.get("ref"))
        dimension.set("ref", _area(0, 0, max(bottom, *(r for r, _ in changes)), max(right, *(c for _, c in changes))))
    for area in frame.iterfind("{*}autoFilter[@ref]"):
        area.set("ref", _grown(area.get("ref"), changes))
    frame.find("{*}sheetData").text = ""
    before, closing, after = serialised(frame).partition(batches.closing("sheetData"))
    workbook.package.put(tab.part, b"".join((before, *pieces, closing, after)))
    for link in workbook.package.links(tab.part, "table"):
        _follow_with_table(workbook, link.part, changes)


class _Editor:
    def __init__(self, workbook: Workbook, styles: Styles, frame: Element, sheet: Sheet, changes: Changes) -> None:
        self._epoch, self._styles = workbook.epoch, styles
        self._style_for = cache(self._fitting_style)
        self._waiting: defaultdict[int, dict[int, Plain]] = defaultdict(dict)
        self._headers: dict[int, int] = {}  # the row of the first value in each column that was empty
        width = max(map(len, sheet.rows), default=0)
        for (row, column), value in sorted(changes.items(), key=lambda change: change[0]):
            self._waiting[row][column] = value
            if column >= width:
                self._headers.setdefault(column, row)
        self._column_styles = {
            column: span.get("style", "0")
            for span in frame.iterfind("{*}cols/{*}col")
            for column in range(int(span.get("min")) - 1, min(int(span.get("max")), 16_384))
        }
        for column, row in self._headers.items():
            if column not in self._column_styles:
                _widen(frame, column, min(max(width_of(changes[row, column]) + 3, 13), 40))
        self._row = -1

    @property
    def done(self) -> bool:
        return not self._waiting

    def edit(self, rows: Element, last: bool) -> None:
        found = {}
        for row in rows:
            self._row = int(row.get("r", self._row + 2)) - 1
            row.set("r", str(self._row + 1))
            found[self._row] = row
        for index in [index for index in self._waiting if last or index <= self._row]:
            if index not in found:
                found[index] = etree.SubElement(rows, f"{{{MAIN}}}row", r=str(index + 1))
            self._edit_row(found[index], index, self._waiting.pop(index))
        rows[:] = [found[index] for index in sorted(found)]

    def _edit_row(self, row: Element, index: int, changes: dict[int, Plain]) -> None:
        cells, column = {}, -1
        for cell in row.findall("{*}c"):
            column = column_of(cell.get("r").rstrip("0123456789")) if cell.get("r") else column + 1
            cell.set("r", f"{column_letters(column)}{index + 1}")
            cells[column] = cell
        for column, value in changes.items():
            if column not in cells:
                style = self._inherited_style(row, index, column, cells.get(column - 1))
                cells[column] = etree.SubElement(row, f"{{{MAIN}}}c", r=f"{column_letters(column)}{index + 1}", s=style)
            self._fill(cells[column], value)
        row.attrib.pop("spans", None)  # an optional hint, and now perhaps a wrong one
        row[:] = [*(cells[column] for column in sorted(cells)), *row.findall("{*}extLst")]

    def _inherited_style(self, row: Element, index: int, column: int, left: Element | None) -> str:
        if left is not None and self._headers.get(column) == index:
            return str(left.get("s", "0"))
        return str(
            row.get("s", "0") if row.get("customFormat") in ("1", "true") else self._column_styles.get(column, 0)
        )

    def _fill(self, cell: Element, value: Plain) -> None:
        address, style = cell.get("r"), int(cell.get("s", 0))
        cell.clear()
        cell.set("r", address)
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

    def _fitting_style(self, style: int, needed: str | None) -> int:
        """The cell's own style, unless that would show 2 hours as a date, or a date as a number."""
        own = self._styles.number_format(style)
        if values.shows(own) == values.shows(needed or "General"):
            return style
        return self._styles.reformatted(style, needed or "General")


def _widen(frame: Element, column: int, width: float) -> None:
    spans = child(frame, "cols", ("cols", "sheetData"))
    number = str(column + 1)
    etree.SubElement(spans, f"{{{MAIN}}}col", min=number, max=number, width=f"{width:.1f}", customWidth="1")
    spans[:] = sorted(spans, key=lambda span: int(span.get("min")))


def _follow_with_table(workbook: Workbook, part: str, changes: Changes) -> None:
    """An Excel table takes in the rows typed right under it, and must name its columns as their cells do."""
    table = workbook.package.xml(part)
    before = serialised(table)
    top, left, _, _ = bounds(table.get("ref"))
    if table.get("headerRowCount") != "0":
        for column, header in enumerate(table.iterfind("{*}tableColumns/{*}tableColumn"), left):
            if isinstance(name := changes.get((top, column)), str):
                header.set("name", values.escaped(name).replace("\n", "_x000a_"))
    if table.get("totalsRowCount", "0") == "0":
        for area in (table, *table.iterfind("{*}autoFilter[@ref]")):
            area.set("ref", _grown(area.get("ref"), changes))
    if serialised(table) != before:
        workbook.package.put(part, serialised(table))


def _grown(reference: str, changes: Changes) -> str:
    if not re.fullmatch(r"[A-Z]+\d+:[A-Z]+\d+", reference):
        return reference
    top, left, bottom, right = bounds(reference)
    filled = {row for (row, column), value in changes.items() if left <= column <= right and value is not None}
    while bottom + 1 in filled:
        bottom += 1
    return _area(top, left, bottom, right)


def _area(top: int, left: int, bottom: int, right: int) -> str:
    return f"{column_letters(left)}{top + 1}:{column_letters(right)}{bottom + 1}"


def _inside(root: Element) -> bytes:
    root.text = ""
    xml: bytes = etree.tostring(root, encoding="UTF-8", xml_declaration=False)
    return xml[xml.index(b">") + 1 : xml.rindex(b"</")]

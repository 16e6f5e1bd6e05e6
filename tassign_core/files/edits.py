"""Changes single cells of a user's sheet, as typing in them would: tables and filters grow, and all else stays."""

from __future__ import annotations

from collections import Counter, defaultdict

from lxml import etree

from tassign_core.files.growth import Growth
from tassign_core.files.house_style import width_of
from tassign_core.files.package import MAIN, Element
from tassign_core.files.sheet_xml import Cells, CellWriter, SheetXml, new_cell
from tassign_core.files.styles import Styles
from tassign_core.files.workbook import Tab
from tassign_core.findings import TassignError
from tassign_core.sheets import limits
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.placement import Changes

_NARROWEST_NEW, _WIDEST, _MARGIN = 13, 60, 3  # of columns, in digits


def edit_sheet(styles: Styles, tab: Tab, sheet: Sheet, changes: Changes) -> None:
    """`sheet` is what `tab` held when it was read."""
    if tab.kind != "worksheet":
        raise TassignError(f'The sheet "{tab.name}" is a chart, and cannot take input.', "Give it another name.")
    xml = SheetXml(styles.workbook, tab)
    growth = Growth(xml, sheet, changes)
    editor = _Editor(styles, xml, sheet, growth)
    xml.change_rows(editor.columns, editor.edit_row, editor.new_row)
    xml.extend_to(changes)
    if growth.formulas:
        styles.workbook.recalculate_on_opening()
    xml.save()


def widths_needed(sheet: Sheet, changes: Changes) -> dict[int, float]:
    """For each changed column that held at most a heading, from the left. The user has chosen the others' widths."""
    filled = Counter(column for row in sheet.rows for column, value in enumerate(row) if value is not None)
    widths: dict[int, float] = {}
    for column, value in {(column, value) for (_, column), value in changes.items() if filled[column] <= 1}:
        widths[column] = max(widths.get(column, 0), min(width_of(value) + _MARGIN, _WIDEST))
    return dict(sorted(widths.items()))


class _Editor:
    def __init__(self, styles: Styles, xml: SheetXml, sheet: Sheet, growth: Growth) -> None:
        self._writer, self._growth = CellWriter(styles), growth
        self.columns: defaultdict[int, list[int]] = defaultdict(list)  # those that change, by row
        self._headers: dict[int, int] = {}  # the row of the first value in each column that was empty
        width = max(map(len, sheet.rows), default=0)
        for row, column in sorted(growth.values | growth.formulas | growth.styles):
            self.columns[row].append(column)
            if column >= width and (row, column) in growth.values:
                self._headers.setdefault(column, row)
        self._special = {*self._headers.values(), *(row for row, _ in (*growth.formulas, *growth.styles))}
        self._spans = {
            column: span
            for span in xml.frame.iterfind("{*}cols/{*}col")
            for column in range(int(span.get("min")) - 1, min(int(span.get("max")), limits.MAX_COLUMNS))
        }
        self._column_styles = {column: span.get("style", "0") for column, span in self._spans.items()}
        self._fit_columns(styles, xml, sheet)

    def _fit_columns(self, styles: Styles, xml: SheetXml, sheet: Sheet) -> None:
        """A new column is also aligned like its neighbour."""
        for column, needed in widths_needed(sheet, self._growth.values).items():
            if column in self._spans:
                if 0 < float(self._spans[column].get("width", 0)) < needed:
                    set_width(xml, column, needed)
            elif column in self._headers:
                style = str(styles.aligned_like(int(self._column_styles.get(column - 1, 0))))
                set_width(xml, column, max(needed, _NARROWEST_NEW)).set("style", style)
                self._column_styles[column] = style

    def edit_row(self, number: int, row: Element, cells: Cells) -> None:
        for column in self.columns[number]:
            place = number, column
            if column not in cells:
                inherited = self._inherited_style(row, number, column, cells.get(column - 1))
                cells[column] = new_cell(self._growth.styles.get(place, inherited))
            if place in self._growth.formulas:
                self._writer.formula(cells[column], self._growth.formulas[place])
            elif place in self._growth.values:
                self._writer.value(cells[column], self._growth.values[place])

    def new_row(self, number: int) -> bytes | None:
        """None unless it holds only plain values, in their columns' own styles."""
        if number in self._special:
            return None
        values, styles, xml = self._growth.values, self._column_styles, self._writer.xml
        return b"".join(xml(number, c, styles.get(c, "0"), values[number, c]) for c in self.columns[number])

    def _inherited_style(self, row: Element, number: int, column: int, left: Element | None) -> str:
        if left is not None and self._headers.get(column) == number:
            return str(left.get("s", "0"))
        formats_row = row.get("customFormat") in ("1", "true")
        return str(row.get("s", "0") if formats_row else self._column_styles.get(column, 0))


def set_width(xml: SheetXml, column: int, width: float) -> Element:
    """Gives the column an entry of its own, out of any that it shared with its neighbours, and returns it."""
    spans, number = xml.section("cols"), column + 1
    own = etree.Element(f"{{{MAIN}}}col")
    for span in [span for span in spans if int(span.get("min")) <= number <= int(span.get("max"))]:
        own.attrib.update(span.attrib)
        for first, last in ((int(span.get("min")), number - 1), (number + 1, int(span.get("max")))):
            if first <= last:
                etree.SubElement(spans, span.tag, {**span.attrib, "min": str(first), "max": str(last)})
        spans.remove(span)
    own.attrib.update({"min": str(number), "max": str(number), "width": f"{width:.1f}", "customWidth": "1"})
    spans[:] = sorted([*spans, own], key=lambda span: int(span.get("min")))
    return own

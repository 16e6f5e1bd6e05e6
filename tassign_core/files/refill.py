"""Writes a new result onto the sheet that held the old one.

The old sheet's part stays, and only what tassign put there is replaced. So whatever else the user added is kept,
even of a kind that this code has never heard of.
"""

from __future__ import annotations

import re
from collections import defaultdict
from copy import deepcopy

from tassign_core.cell_values import ErrorValue, UnsavedFormula
from tassign_core.files import drawings, notes, ranges, tables
from tassign_core.files.copying import SheetCopier
from tassign_core.files.package import Element
from tassign_core.files.sheet_xml import Cells, CellWriter, SheetXml, new_cell
from tassign_core.files.styles import Styles
from tassign_core.files.workbook import FILTER, PRINT_AREA, PRINT_TITLES, Tab
from tassign_core.sheets.carrying import Carried, UsersCell
from tassign_core.sheets.cells import Place
from tassign_core.sheets.references import Moves, address_of, area_of
from tassign_core.sheets.written import Written

_STYLE_NUMBER = re.compile(rb"""\ss=["'](\d+)""")


def refill(styles: Styles, tab: Tab, copier: SheetCopier, built: Tab, carried: Carried) -> None:
    """`built` is the new result alone, on a sheet of `copier`'s source."""
    workbook, moves, written = styles.workbook, carried.moves, carried.written
    assert moves and written
    copier.source.package.put(built.part, copier.xml(built))
    sheet, fresh = SheetXml(workbook, tab), SheetXml(copier.source, built)
    cells = _UsersCells(styles, carried, moves, written)
    cells.gather(sheet)
    sheet.take_rows(fresh)
    sheet.change_rows(cells.rows, cells.put)
    _merge_widths(sheet, fresh, carried, moves, cells.of_lists)
    _merge_layout(sheet, fresh, carried, written)
    sheet.section("dimension").set("ref", fresh.section("dimension").get("ref"))
    sheet.extend_to(carried.cells)
    ranges.move(sheet, fresh, moves, written)
    in_table = tables.fit(sheet, carried, moves, written)
    notes.move(workbook.package, tab.part, moves)
    drawings.redraw(sheet, fresh, carried, moves)

    names, own = copier.source.names_on(built.name), workbook.names_on(tab.name)
    if in_table:  # an Excel table has a filter of its own, and two would be damage
        sheet.remove_sections("autoFilter")
    for name in (FILTER, PRINT_TITLES):
        workbook.undefine(tab.name, name)
        if name in names and not (in_table and name == FILTER):
            workbook.define(tab.name, name, *names[name])
    if PRINT_AREA in own:
        workbook.define(tab.name, PRINT_AREA, moves.formula(own[PRINT_AREA][0]), hidden=False)
    workbook.forget_formulas(tab)
    sheet.save()


class _UsersCells:
    """The user's cells and highlights, lifted from the old rows and put into the new."""

    def __init__(self, styles: Styles, carried: Carried, moves: Moves, written: Written) -> None:
        self._styles, self._carried, self._moves, self._written = styles, carried, moves, written
        self._writer = CellWriter(styles)
        self._old: dict[Place, Element] = {}
        self._highlights: defaultdict[int, dict[int, int]] = defaultdict(dict)  # old styles, by new row and column
        self._heights: dict[int, float] = {}
        self.rows: defaultdict[int, Cells] = defaultdict(dict)
        self.of_lists: set[int] = set()  # old columns that held the items of dropdowns

    def gather(self, sheet: SheetXml) -> None:
        def matters(xml: bytes) -> bool:
            used = set(_STYLE_NUMBER.findall(xml))
            return bool(self._carried.cells) or any(self._styles.is_highlight(int(style)) for style in used)

        moves, last_column = self._moves, max(self._moves.columns)
        first = next(sheet.rows(), None)
        self.of_lists = {
            column for column, cell in (first[2] if first else {}).items() if len(cell) and column > last_column
        }
        for number, row, cells in sheet.rows(matters):
            for column, cell in cells.items():
                to, style = moves.place(number, column), int(cell.get("s", 0))
                if column in self._written.columns and moves.header <= number <= moves.old_last:
                    if to and self._styles.is_highlight(style):
                        self._highlights[to[0]][to[1]] = style
                        self.rows.setdefault(to[0], {})
                elif column not in self.of_lists:
                    self._old[number, column] = cell
                    if to:
                        self.rows[to[0]][to[1]] = new_cell(str(style))  # one that is only formatted stays so
                        self._heights[to[0]] = float(row.get("ht", 0))
        for (number, column), users in self._carried.cells.items():
            self.rows[number][column] = self._cell(users, (number, column))

    def put(self, number: int, row: Element, cells: Cells) -> None:
        cells.update(self.rows[number])
        for column, old in self._highlights[number].items():
            cell: Element = cells.setdefault(column, new_cell())
            cell.set("s", str(self._styles.highlighted(int(cell.get("s", 0)), like=old)))
        if self._heights.get(number, 0) > float(row.get("ht", 0)):
            row.attrib.update({"ht": f"{self._heights[number]:g}", "customHeight": "1"})

    def _cell(self, users: UsersCell, place: Place) -> Element:
        origin = self._old.get(users.origin) if users.origin else None
        cell = new_cell() if origin is None else deepcopy(origin)
        if users.formula:
            self._set_formula(cell, users, place)
        elif not users.origin or origin is None or users.value != self._written.sheet.value(*users.origin):
            self._writer.value(cell, None if isinstance(users.value, ErrorValue | UnsavedFormula) else users.value)
        return cell

    def _set_formula(self, cell: Element, users: UsersCell, place: Place) -> None:
        old, saved, attributes = cell.find("{*}f"), cell.find("{*}v"), dict(cell.attrib)
        formula = self._writer.formula(cell, users.formula or "")
        if old is not None and old.get("t") == "array":
            top, left, bottom, right = area_of(old.get("ref"))
            formula.set("t", "array")
            formula.set("ref", address_of((*place, place[0] + bottom - top, place[1] + right - left)))
            cell.attrib.update({key: attributes[key] for key in attributes.keys() & {"cm"}})  # it spills
        if saved is not None and users.value is not None:
            cell.attrib.update(attributes)
            cell.append(saved)


def _merge_widths(sheet: SheetXml, fresh: SheetXml, carried: Carried, moves: Moves, of_lists: set[int]) -> None:
    """tassign's columns are as wide as their new contents, and the user's stay as they were."""

    def by_column(frame: Element) -> dict[int, Element]:
        spans = frame.iterfind("{*}cols/{*}col")
        return {column: span for span in spans for column in range(int(span.get("min")) - 1, int(span.get("max")))}

    last, own = max(moves.columns), set(carried.own_columns)
    old = {c: span for c, span in by_column(sheet.frame).items() if (c in own or c > last) and c not in of_lists}
    moved = {to: span for column, span in old.items() if (to := moves.column(column)) is not None}
    used = {column for _, column in carried.cells if column >= len(carried.result.header)}
    spans = moved | {c: span for c, span in by_column(fresh.frame).items() if c not in used}
    merged: list[Element] = []
    for column, span in sorted(spans.items()):
        if spans.get(column - 1) is not span:
            merged.append(deepcopy(span))
            merged[-1].set("min", str(column + 1))
        merged[-1].set("max", str(column + 1))
    sheet.section("cols")[:] = merged
    if not merged:
        sheet.remove_sections("cols")


def _merge_layout(sheet: SheetXml, fresh: SheetXml, carried: Carried, written: Written) -> None:
    """What depends on the table comes from the new sheet. Zoom, margins, footers and paper stay the user's."""
    old_view, view = sheet.frame.find(".//{*}sheetView"), fresh.frame.find(".//{*}sheetView")
    if old_view is not None:
        view.attrib.update({key: value for key, value in old_view.items() if key in ("zoomScale", "rightToLeft")})
    old_page, page = sheet.frame.find("{*}pageSetup"), fresh.frame.find("{*}pageSetup")
    if old_page is not None:
        same_columns = list(written.columns.values()) == [title for title in carried.result.header if title]
        from_table = ("fitToHeight",) if same_columns else ("fitToHeight", "fitToWidth", "orientation")
        page.attrib.update({key: value for key, value in old_page.items() if key not in from_table})
    replaced = ["sheetViews", "autoFilter", "sortState", "printOptions", "pageSetup"]
    if carried.result.grid or carried.result.page_breaks:
        replaced.append("rowBreaks")
    for tag in replaced:
        sheet.remove_sections(tag)
        for element in fresh.frame.findall(f"{{*}}{tag}"):
            sheet.add_section(element)
    for properties in sheet.frame.iterfind("{*}sheetPr"):
        properties.attrib.pop("filterMode", None)  # no filter hides any of the new rows

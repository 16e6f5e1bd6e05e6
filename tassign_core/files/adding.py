"""Adds an optional sheet, column or setting to a workbook, looking as it would in a new one.

Each is first laid out on a sheet of its own, at the cells where it belongs. That is copied into the file here, or
into an open workbook by the add-in.
"""

from __future__ import annotations

from copy import deepcopy

from tassign_core.files import forms, new_notes, ranges
from tassign_core.files.copying import NewSheets, SheetCopier, empty_workbook
from tassign_core.files.edits import set_width
from tassign_core.files.house_style import SheetWriter
from tassign_core.files.package import Element
from tassign_core.files.revision import Revision
from tassign_core.files.sheet_xml import Cells, SheetXml
from tassign_core.files.styles import Styles
from tassign_core.files.workbook import Tab
from tassign_core.sheets.common import SETTINGS
from tassign_core.sheets.options import Addition
from tassign_core.sheets.schema import TableSpec


def add_to(revision: Revision, addition: Addition) -> None:
    revision.edit(addition.edits)  # as typing does, this makes room in Excel tables and filters
    copier = _laid_out(revision.styles, addition, by_name=False).finished()
    present = {tab.name: tab for tab in revision.workbook.tabs()}
    for tab in copier.source.tabs():
        if tab.name in present:
            _overlay(SheetXml(revision.workbook, present[tab.name]), copier, tab)
        else:
            copier.copy(tab, revision.last_input())


def scratch_bytes(addition: Addition) -> bytes:
    """A workbook of the additions alone, for Excel to copy them from."""
    styles = Styles(empty_workbook())
    _laid_out(styles, addition, by_name=True).insert()
    styles.save()
    return styles.workbook.packed()


def _laid_out(styles: Styles, addition: Addition, by_name: bool) -> NewSheets:
    new, lists = NewSheets(styles), forms.lists_of(addition.headers, by_name)
    for spec, part in addition.sheets:
        sheet, asked = new.add(spec.name), [part.name] if part else []
        if spec is SETTINGS:
            forms.settings(sheet, addition.template, [], asked)
        elif isinstance(spec, TableSpec):
            forms.table(sheet, spec, [asked], lists)
        else:
            forms.grid(sheet, spec, [], lists)
    for cell, column in addition.columns.items():
        forms.column(SheetWriter(new.add(cell.sheet)), column, cell.row, cell.column, [], lists)
    for row, setting in addition.settings.items():
        forms.setting(SheetWriter(new.add(row.name.sheet)), setting, row, setting.default)
    return new


def _overlay(sheet: SheetXml, copier: SheetCopier, tab: Tab) -> None:
    """Puts all that is on `tab` in the same place on `sheet`."""
    copier.source.package.put(tab.part, copier.xml(tab))
    fresh = SheetXml(copier.source, tab)
    rows = {number: (row, cells) for number, row, cells in fresh.rows()}

    def fill(number: int, row: Element, cells: Cells) -> None:
        new_row, new_cells = rows[number]
        cells.update(deepcopy(new_cells))
        if height := new_row.get("ht"):
            row.attrib.update({"ht": height, "customHeight": "1"})

    sheet.change_rows(rows, fill)
    sheet.extend_to((number, column) for number, (_, cells) in rows.items() for column in cells)
    for span in fresh.frame.iterfind("{*}cols/{*}col"):
        own = set_width(sheet, int(span.get("min")) - 1, float(span.get("width")))
        own.set("style", span.get("style", "0"))
        own.attrib.pop("hidden", None)
    ranges.add_new(sheet, fresh)
    new_notes.add(sheet, fresh)
    sheet.save()

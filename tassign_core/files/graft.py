"""Moves sheets that openpyxl built into a workbook that openpyxl never touches.

Saving a user's workbook through openpyxl would drop its cached values, buttons, sparklines and slicers. A graft
changes only the list of sheets, its links, the content types and the end of the table of styles.
"""

from __future__ import annotations

import io
import re
import zipfile
from collections.abc import Collection
from functools import cache
from typing import Any

import openpyxl

from tassign_core.files.batches import blocks
from tassign_core.files.house_style import quoted_sheet
from tassign_core.files.package import MAIN, RELATIONS, Package
from tassign_core.files.styles import Styles
from tassign_core.files.workbook import Tab, Workbook
from tassign_core.sheets.placement import MARK, mark_for

_STYLE = re.compile(rb'(<c r="\w+" s=|<(?:col|row) [^>]*?\b(?:style|s)=)"(\d+)"')
_CONDITIONAL_STYLE = re.compile(rb'(<cfRule [^>]*?dxfId=)"(\d+)"')
_SELECTED = re.compile(rb"""(<[\w:.-]*sheetView\s[^>]*?)tabSelected=["'](?:1|true)["']""")
_CODE_NAME = re.compile(rb"""<[\w:.-]*sheetPr\s[^>]*?codeName=["']([^"']+)""")
_CONTENT_TYPES = """<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Default Extension="vml" ContentType="application/vnd.openxmlformats-officedocument.vmlDrawing"/>
</Types>"""
_NO_SHEETS = f"""<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}">
<bookViews><workbookView windowWidth="28800" windowHeight="16000" tabRatio="850"/></bookViews><sheets/>
</workbook>"""
_WORKBOOK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"


def nursery() -> Any:
    """An openpyxl workbook with no sheets, in which to build those that will be grafted."""
    built = openpyxl.Workbook()
    built.remove(built.active)
    return built


def empty_workbook() -> Workbook:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("[Content_Types].xml", _CONTENT_TYPES)
    package = Package(content.getvalue())
    package.put("xl/workbook.xml", _NO_SHEETS.encode(), _WORKBOOK_TYPE)
    package.link("", "xl/workbook.xml", f"{RELATIONS}/officeDocument")
    return Workbook(package)


def graft(
    built: Any, workbook: Workbook, styles: Styles, marked: Collection[str] = (), after: str | None = None
) -> None:
    """Put each built sheet in the place of the one of its name, or else after the last one placed.

    Those `marked` become tassign's own.
    """
    for tab in workbook.tabs():
        if tab.name in built.sheetnames:
            if known_as := _CODE_NAME.search(_head(workbook, tab)):  # to the workbook's macros
                built[tab.name].sheet_properties.codeName = known_as[1].decode()
            workbook.drop_content(tab)
    saved = io.BytesIO()
    built.save(saved)
    donor = Workbook(Package(saved.getvalue()))
    donor_styles = Styles(donor)
    style = cache(lambda number: styles.borrow(donor_styles, int(number)))
    workbook.need_view()
    for tab, sheet in zip(donor.tabs(), built.worksheets, strict=True):
        xml = _SELECTED.sub(rb"\1", donor.package.read(tab.part))
        xml = _STYLE.sub(lambda found: b'%s"%d"' % (found[1], style(found[2])), xml)
        xml = _CONDITIONAL_STYLE.sub(
            lambda found: b'%s"%d"' % (found[1], styles.borrow_conditional(donor_styles, int(found[2]))), xml
        )
        workbook.attach(tab.name, workbook.package.adopt(donor.package, tab.part, xml), after)
        _define_names(workbook, sheet, tab.name in marked)
        after = tab.name


def open_on(workbook: Workbook, name: str) -> None:
    """Unless one of the user's sheets says, in a part that must keep its bytes, that it is the selected one.

    Excel would then open with the two grouped, and whatever was typed on one would overwrite the other too.
    """
    selected = [tab for tab in workbook.tabs() if _SELECTED.search(_head(workbook, tab))]
    if all(tab.ours for tab in selected):
        for tab in selected:
            workbook.package.put(tab.part, _SELECTED.sub(rb"\1", workbook.package.read(tab.part)))
        workbook.open_on(name)


def _head(workbook: Workbook, tab: Tab) -> bytes:
    """The start of a sheet's part, where its properties and views are."""
    return next(blocks(workbook.package, tab.part), b"") if tab.part in workbook.package else b""


def _define_names(workbook: Workbook, sheet: Any, marked: bool) -> None:
    name = sheet.title
    if titles := [part for part in (sheet.print_title_cols, sheet.print_title_rows) if part]:
        workbook.define(name, "_xlnm.Print_Titles", ",".join(f"{quoted_sheet(name)}!{t}" for t in titles), hidden=False)
    if sheet.auto_filter.ref:
        area = openpyxl.utils.absolute_coordinate(sheet.auto_filter.ref)
        workbook.define(name, "_xlnm._FilterDatabase", f"{quoted_sheet(name)}!{area}", hidden=True)
    if marked:
        workbook.define(name, MARK, mark_for(name), hidden=True)

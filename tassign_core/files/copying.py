"""Copies sheets into a workbook from another: from one built with openpyxl, or from an earlier copy of the results.

Saving a user's workbook through openpyxl would drop its cached values, buttons, sparklines and slicers. A copied sheet
changes only the list of sheets, its links, the content types and the end of the table of styles.
"""

from __future__ import annotations

import io
import re
import zipfile
from functools import cache, cached_property

import openpyxl
from lxml import etree

from tassign_core.files.batches import Batches, blocks
from tassign_core.files.house_style import Worksheet
from tassign_core.files.package import MAIN, RELATIONS, Package, parse, serialised
from tassign_core.files.styles import Styles
from tassign_core.files.workbook import Tab, Workbook

_STYLE = re.compile(rb'(<(?:\w+:)?(?:c|row|col) [^>]*?\b(?:s|style)=)"(\d+)"')
_CONDITIONAL_STYLE = re.compile(rb"(<(?:\w+:)?(?:cfRule|table|tableColumn) [^>]*>)")
_CONDITIONAL_NUMBER = re.compile(rb'([dD]xfId=)"(\d+)"')
_SHARED_TEXT = re.compile(rb'(<(?:\w+:)?c [^>]*?\bt=)"s"([^>]*>)\s*<(?:\w+:)?v>(\d+)</(?:\w+:)?v>')
_METADATA = re.compile(rb'(<(?:\w+:)?c [^>]*?) [cv]m="\d+"')  # numbers in a part that is not copied
_SELECTED = re.compile(rb"""(<[\w:.-]*sheetView\s[^>]*?)tabSelected=["'](?:1|true)["']""")
_CONTENT_TYPES = """<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Default Extension="vml" ContentType="application/vnd.openxmlformats-officedocument.vmlDrawing"/>
</Types>"""
_NO_SHEETS = f"""<workbook xmlns="{MAIN}" xmlns:r="{RELATIONS}">
<bookViews><workbookView windowWidth="28800" windowHeight="16000" tabRatio="850"/></bookViews><sheets/>
</workbook>"""
_WORKBOOK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml"


def empty_workbook() -> Workbook:
    """One with no sheets yet."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("[Content_Types].xml", _CONTENT_TYPES)
    package = Package(content.getvalue())
    package.put("xl/workbook.xml", _NO_SHEETS.encode(), _WORKBOOK_TYPE)
    package.link("", "xl/workbook.xml", f"{RELATIONS}/officeDocument")
    return Workbook(package)


class NewSheets:
    """Sheets being built with openpyxl for the workbook whose styles these are."""

    def __init__(self, styles: Styles) -> None:
        self._styles, self._built = styles, openpyxl.Workbook()
        self._built.remove(self._built.active)
        self._built.epoch = styles.workbook.epoch

    def add(self, name: str) -> Worksheet:
        return self._built.create_sheet(name)

    def finished(self) -> SheetCopier:
        saved = io.BytesIO()
        self._built.save(saved)
        return SheetCopier(Workbook(Package(saved.getvalue())), self._styles)

    def insert(self, after: str | None = None) -> None:
        """Put them all into the workbook, after the sheet named or else last."""
        copier = self.finished()
        for tab in copier.source.tabs():
            copier.copy(tab, after)
            after = tab.name


class SheetCopier:
    """Copies from `source` into the workbook whose styles these are."""

    def __init__(self, source: Workbook, styles: Styles) -> None:
        self.source, self._target, own = source, styles.workbook, Styles(source)
        self._style = cache(lambda number: styles.copy(own, int(number)))
        self._conditional = cache(lambda number: styles.copy_conditional(own, int(number)))

    def xml(self, tab: Tab) -> bytes:
        """A sheet's part, as it must read in the other workbook."""
        xml = _SELECTED.sub(rb"\1", b"".join(blocks(self.source.package, tab.part)))
        xml = _STYLE.sub(lambda found: b'%s"%d"' % (found[1], self._style(found[2])), xml)
        if self.source.shared_part("metadata") or self.source.shared_part("sheetMetadata"):
            xml = _METADATA.sub(rb"\1", xml)
        if b't="s"' in xml:
            xml = _SHARED_TEXT.sub(lambda f: b'%s"inlineStr"%s%s' % (f[1], f[2], self._texts[int(f[3])]), xml)
        return self._with_conditional_styles(xml)

    def copy(self, tab: Tab, after: str | None = None) -> None:
        """The sheet, its names and all that is on it take the place of the one of that name, or go after `after`."""
        target, package = self._target, self._target.package
        for existing in target.tabs():
            if existing.name == tab.name:
                target.drop_content(existing)
        target.need_view()
        numbers = [int(package.xml(link.part).get("id")) for link in package.walk() if link.kind == "table"]
        part = package.copy_part(self.source.package, tab.part, self.xml(tab))
        for number, link in enumerate(package.links(part, "table"), max(numbers, default=0) + 1):
            table = parse(self._with_conditional_styles(package.read(link.part)))
            table.set("id", str(number))
            package.put(link.part, serialised(table))
        target.attach(tab.name, part, after)
        target.show(tab.name, not tab.hidden)
        for name, (formula, hidden) in self.source.names_on(tab.name).items():
            target.define(tab.name, name, formula, hidden)

    def _with_conditional_styles(self, xml: bytes) -> bytes:
        def renumbered(tag: re.Match[bytes]) -> bytes:
            return _CONDITIONAL_NUMBER.sub(lambda found: b'%s"%d"' % (found[1], self._conditional(found[2])), tag[0])

        return _CONDITIONAL_STYLE.sub(renumbered, xml) if b"xfId" in xml else xml

    @cached_property
    def _texts(self) -> list[bytes]:
        """The source's shared strings, each as the content of a cell."""
        if not (part := self.source.shared_part("sharedStrings")):
            return []
        batches = Batches(self.source.package, part, "sst", "si")
        items = [item for batch in batches for item in parse(batches.wrapped(batch))]
        for item in items:
            item.tag = f"{{{MAIN}}}is"
        return [etree.tostring(item, with_tail=False) for item in items]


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

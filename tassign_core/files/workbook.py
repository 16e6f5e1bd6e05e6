"""The workbook part of an .xlsx: its list of sheets, its defined names, and the sheet that it opens on."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Sequence
from dataclasses import dataclass

from lxml import etree

from tassign_core.files import values
from tassign_core.files.package import MAIN, RELATIONS, Element, Package, serialised
from tassign_core.sheets.placement import MARK, RECORD, marks

FILTER, PRINT_TITLES, PRINT_AREA = "_xlnm._FilterDatabase", "_xlnm.Print_Titles", "_xlnm.Print_Area"  # Excel's names
_ORDER = (  # of the workbook's children, from `sheets` on
    *("sheets", "functionGroups", "externalReferences", "definedNames", "calcPr", "oleSize", "customWorkbookViews"),
    *("pivotCaches", "smartTagPr", "smartTagTypes", "webPublishing", "fileRecoveryPr", "webPublishObjects", "extLst"),
)


@dataclass(frozen=True)
class Tab:
    """One entry in the list of sheets."""

    name: str
    part: str
    kind: str  # worksheet, chartsheet, ...
    ours: bool
    element: Element

    @property
    def hidden(self) -> bool:
        return bool(self.element.get("state", "visible") != "visible")


def child(parent: Element, tag: str, order: Sequence[str]) -> Element:
    """The child of that name, added in its place in `order` if it is missing."""
    found = parent.find(f"{{*}}{tag}")
    if found is None:
        later = order[order.index(tag) + 1 :]
        at = next((i for i, other in enumerate(parent) if etree.QName(other).localname in later), len(parent))
        found = etree.SubElement(parent, f"{{{MAIN}}}{tag}")
        parent.insert(at, found)
    return found


class Workbook:
    """Changes reach the package when it is `packed`."""

    def __init__(self, package: Package) -> None:
        self.package = package
        self.part = package.links("", "officeDocument")[0].part
        self._root = package.xml(self.part)
        self._sheets = self._root.findall("{*}sheets")[0]
        # Names and the view refer to sheets by position. Held by name here, they survive any change of order.
        order = dict(enumerate(self.names))
        self._defined = [
            (order.get(int(name.get("localSheetId", -1))), name) for name in self._root.iterfind(".//{*}definedName")
        ]
        self._views = [(order.get(int(v.get("activeTab", 0))), v) for v in self._root.iterfind(".//{*}workbookView")]

    @property
    def is_strict(self) -> bool:
        return bool(etree.QName(self._root).namespace != MAIN)

    @property
    def epoch(self) -> dt.datetime:
        return values.epoch(any(p.get("date1904") in ("1", "true") for p in self._root.iterfind("{*}workbookPr")))

    @property
    def names(self) -> list[str]:
        return [values.unescaped(sheet.attrib["name"]) for sheet in self._sheets]

    @property
    def formulas(self) -> list[str]:
        """What the user's defined names stand for."""
        ours = {tab.name for tab in self.tabs() if tab.ours}
        return [name.text or "" for scope, name in self._defined if scope not in ours]

    def tabs(self) -> list[Tab]:
        links = {link.id: link for link in self.package.links(self.part)}
        marked = {s for s, name in self._defined if s and name.get("name") == MARK and marks(name.text or "", s)}
        found = []
        for name, sheet in zip(self.names, self._sheets, strict=True):
            link = links[_link_id(sheet)] if _link_id(sheet) else None  # an old macro module has no part
            found.append(Tab(name, link.part if link else "", link.kind if link else "", name in marked, sheet))
        return found

    def shared_part(self, kind: str) -> str | None:
        """The part of that kind that all sheets use, such as the styles."""
        return next((link.part for link in self.package.links(self.part, kind) if link.part in self.package), None)

    def drop_content(self, tab: Tab) -> None:
        """Remove a sheet's parts and the names that were written with it. Its place stays, for `attach`."""
        self.forget_formulas(tab)
        self.package.unlink(self.part, _link_id(tab.element))
        for name in (MARK, RECORD, FILTER, PRINT_TITLES, PRINT_AREA):
            self.undefine(tab.name, name)

    def remove(self, tab: Tab) -> None:
        self.drop_content(tab)
        self._sheets.remove(tab.element)
        self._defined = [(scope, name) for scope, name in self._defined if scope != tab.name]

    def attach(self, name: str, part: str, after: str | None = None) -> None:
        """Make `part` the sheet of that name. A new sheet goes after the one named, or last."""
        sheets = dict(zip(self.names, self._sheets, strict=True))
        if (sheet := sheets.get(name)) is None:
            number = max((int(other.get("sheetId")) for other in self._sheets), default=0) + 1
            sheet = etree.SubElement(self._sheets, f"{{{MAIN}}}sheet", name=name, sheetId=str(number))
            if after in sheets:
                sheets[after].addnext(sheet)
        sheet.set(f"{{{RELATIONS}}}id", self.package.link(self.part, part, f"{RELATIONS}/worksheet"))

    def names_on(self, sheet: str) -> dict[str, tuple[str, bool]]:
        """The names defined for one sheet: each one's formula, and whether it is hidden."""
        own = (name for scope, name in self._defined if scope == sheet)
        return {name.get("name"): (name.text or "", name.get("hidden") in ("1", "true")) for name in own}

    def undefine(self, sheet: str, name: str) -> None:
        self._defined = [
            (scope, other) for scope, other in self._defined if (scope, other.get("name")) != (sheet, name)
        ]

    def define(self, sheet: str, name: str, formula: str, hidden: bool) -> None:
        """A name that holds on one sheet, in place of any that it had."""
        self.undefine(sheet, name)
        defined = etree.Element(f"{{{MAIN}}}definedName", name=name, **({"hidden": "1"} if hidden else {}))
        defined.text = formula
        self._defined.append((sheet, defined))

    def show(self, name: str, visible: bool = True) -> None:
        sheet = self._sheets[self.names.index(name)]
        sheet.attrib.pop("state", None)
        if not visible:
            sheet.set("state", "hidden")

    def open_on(self, name: str) -> None:
        self.show(name)
        self._views[:1] = [(name, view) for _, view in self._views[:1]]

    def recalculate_on_opening(self) -> None:
        child(self._root, "calcPr", _ORDER).set("fullCalcOnLoad", "1")

    def need_view(self) -> None:
        """Every sheet that tassign writes refers to the first view, which some programs leave out."""
        if not self._views:
            views = child(self._root, "bookViews", ("bookViews", *_ORDER))
            self._views = [(None, etree.SubElement(views, f"{{{MAIN}}}workbookView"))]

    def packed(self) -> bytes:
        """The whole file, with the changes made."""
        position = {name: index for index, name in enumerate(self.names)}
        for sheet, view in self._views:
            active = position.get(sheet or "", 0)
            view.set("activeTab", str(active))
            if int(view.get("firstSheet", 0)) > active:
                view.set("firstSheet", str(active))
        defined = child(self._root, "definedNames", _ORDER)
        defined[:] = [name for _, name in self._defined]
        for scope, name in self._defined:
            if scope is not None:
                name.set("localSheetId", str(position[scope]))
        if not self._defined:
            self._root.remove(defined)
        self.package.put(self.part, serialised(self._root))
        return self.package.packed()

    def forget_formulas(self, tab: Tab) -> None:
        """Excel reports damage if its calculation chain lists a formula that is gone, and rebuilds a missing chain."""
        listed = re.compile(rf"""\si=["']{int(tab.element.get("sheetId"))}["']""".encode())
        for link in self.package.links(self.part, "calcChain"):
            if link.part in self.package and listed.search(self.package.read(link.part)):
                self.package.unlink(self.part, link.id)


def _link_id(sheet: Element) -> str:
    return next((str(value) for key, value in sheet.items() if key.endswith("}id")), "")

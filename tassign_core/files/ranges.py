"""Moves what the user applied to ranges of a result sheet: merged cells, links, rules, colour scales, sparklines."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from lxml import etree

from tassign_core.files.house_style import ALERT_TITLE
from tassign_core.files.package import RELATIONS, Element
from tassign_core.files.sheet_xml import SheetXml
from tassign_core.sheets.cells import Area
from tassign_core.sheets.references import Moves, address_of, area_of
from tassign_core.sheets.written import Written

_FORMULAS = ("{*}formula", "{*}formula1", "{*}formula2", "{*}f")
_LISTS = ("mergeCells", "dataValidations", "hyperlinks", "protectedRanges", "ignoredErrors")  # none may be empty


def move(sheet: SheetXml, fresh: SheetXml, moves: Moves, written: Written) -> None:
    """`fresh` brings tassign's new dropdowns, links and merged cells, which replace its old ones."""

    def is_users(area: Area) -> bool:
        top, left, _, right = area
        return top > moves.old_last or not any(left <= column <= right for column in written.columns)

    def merged(area: Area) -> list[Area]:
        """Cells stay merged as long as their rows stay together."""
        top, left, bottom, right = area
        first, last = moves.place(top, left), moves.place(bottom, right)
        rows = [moves.row(row, left) for row in range(top, bottom + 1)]
        if is_users(area) and first and last and rows == list(range(first[0], last[0] + 1)):
            return [(*first, *last)]
        return []

    def single(area: Area) -> list[Area]:
        return [(*to, *to)] if (to := moves.place(*area[:2])) else []

    for element in sheet.frame.findall("{*}mergeCells/{*}mergeCell"):
        _move(element, merged, moves)
    for link in sheet.frame.findall("{*}hyperlinks/{*}hyperlink"):
        theirs = link.get(f"{{{RELATIONS}}}id") or is_users(area_of(link.get("ref")))  # tassign links only to cells
        _move(link, single if theirs else lambda _: [], moves)
    for element in sheet.frame.xpath(".//*[@sqref or *[local-name()='sqref']][local-name()!='selection']"):
        if element.get("errorTitle") == ALERT_TITLE:  # tassign's dropdown, which the user may have copied
            _move(element, lambda area: moves.areas(area) if is_users(area) else [], moves)
        else:
            _move(element, single if etree.QName(element).localname == "sparkline" else moves.areas, moves)
    add_new(sheet, fresh)


def areas_of(element: Element) -> list[Area]:
    """The cells that a rule, a link or the like applies to."""
    return [
        area_of(text) for text in (element.get("sqref") or element.get("ref") or element.findtext("{*}sqref")).split()
    ]


def set_areas(element: Element, areas: Iterable[Area]) -> None:
    text = " ".join(map(address_of, areas))
    if (inner := element.find("{*}sqref")) is not None:
        inner.text = text
    else:
        element.set("sqref" if element.get("sqref") else "ref", text)


def _move(element: Element, where: Callable[[Area], list[Area]], moves: Moves) -> None:
    old = areas_of(element)
    if not (new := sorted({area for each in old for area in where(each)})):
        element.getparent().remove(element)
        return
    set_areas(element, new)
    # A rule's formula is written for its first cell, and holds for the others as if copied to them.
    for formula in element.iter(*_FORMULAS):
        if formula.text:
            formula.text = moves.formula(formula.text, down=new[0][0] - min(old)[0])


def add_new(sheet: SheetXml, fresh: SheetXml) -> None:
    """Brings in the dropdowns, links and merges of `fresh`. A cell can have only one of each, and the user's wins."""
    for tag in ("mergeCells", "dataValidations", "hyperlinks"):
        section = sheet.section(tag)
        taken = [area for element in section for area in areas_of(element)]
        for element in fresh.frame.findall(f"{{*}}{tag}/*"):
            if not any(_overlap(area, other) for other in taken for area in areas_of(element)):
                section.append(element)
    _drop_empty_lists(sheet)


def _overlap(one: Area, other: Area) -> bool:
    return one[0] <= other[2] and other[0] <= one[2] and one[1] <= other[3] and other[1] <= one[3]


def _drop_empty_lists(sheet: SheetXml) -> None:
    for lines in list(sheet.frame.iter("{*}sparklines")):
        if not len(lines):
            (group := lines.getparent()).getparent().remove(group)
    for tag in (*_LISTS, "conditionalFormattings", "sparklineGroups", "ext", "extLst"):
        for element in list(sheet.frame.iter(f"{{*}}{tag}")):
            if not len(element):
                element.getparent().remove(element)
            elif element.get("count"):
                element.set("count", str(len(element)))

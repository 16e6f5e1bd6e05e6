"""The charts, shapes and pictures on a result sheet. tassign's charts are drawn again, and the user's stay."""

from __future__ import annotations

from collections.abc import Callable

from tassign_core.files.package import RELATIONS, Element, Package, serialised
from tassign_core.files.sheet_xml import SheetXml
from tassign_core.sheets.carrying import Carried
from tassign_core.sheets.references import Moves

_ID = f"{{{RELATIONS}}}id"


def our_charts(package: Package, part: str, drawing: Element, is_ours: Callable[[str], bool]) -> list[Element]:
    """The anchors of the charts that tassign drew. A second chart of one title is the user's copy."""
    parts = {link.id: link.part for link in package.links(part, "chart")}
    found: dict[str, Element] = {}
    for anchor in drawing:
        chart = anchor.find("{*}graphicFrame/{*}graphic/{*}graphicData/{*}chart")
        if chart is not None and chart.get(_ID) in parts:
            texts = package.xml(parts[chart.get(_ID)]).iterfind("{*}chart/{*}title//{*}t")
            if is_ours(title := "".join(text.text or "" for text in texts)):
                found.setdefault(title, anchor)
    return list(found.values())


def redraw(sheet: SheetXml, fresh: SheetXml, carried: Carried, moves: Moves) -> None:
    """Puts the charts of `fresh` in place of tassign's old ones, and keeps the user's things clear of the table."""
    package, source = sheet.workbook.package, fresh.workbook.package
    old, new = (next(iter(each.workbook.package.links(each.tab.part, "drawing")), None) for each in (sheet, fresh))
    if old is None:
        if new:
            sheet.section("drawing").set(
                _ID, package.link(sheet.tab.part, package.copy_part(source, new.part), new.type)
            )
        return
    drawing = package.xml(old.part)
    before = serialised(drawing)
    for anchor in drawing:
        _shift(anchor, moves, len(carried.result.header))
    replaced = our_charts(package, old.part, drawing, carried.is_our_chart)
    for anchor in replaced:
        package.unlink(old.part, anchor.find(".//{*}chart").get(_ID))
        drawing.remove(anchor)
    for link in package.links(old.part, "chart"):
        _fit_ranges(package, link.part, moves)
    # Among the user's things a chart stays where they have seen it, or put it.
    places = replaced if len(drawing) or carried.cells else []
    charts = {link.id: link for link in source.links(new.part)} if new else {}
    for index, anchor in enumerate(list(source.xml(new.part)) if new else ()):
        link = charts[(chart := anchor.find(".//{*}chart")).get(_ID)]
        chart.set(_ID, package.link(old.part, package.copy_part(source, link.part), link.type))
        numbers = [int(shape.get("id")) for shape in drawing.iter("{*}cNvPr")]
        anchor.find(".//{*}cNvPr").set("id", str(max(numbers, default=0) + 1))
        if index < len(places):
            places[index].replace(places[index].find("{*}graphicFrame"), anchor.find("{*}graphicFrame"))
        drawing.append(places[index] if index < len(places) else anchor)
    if not len(drawing):
        package.unlink(sheet.tab.part, old.id)
        sheet.remove_sections("drawing")
    elif serialised(drawing) != before:
        package.put(old.part, serialised(drawing))


def _shift(anchor: Element, moves: Moves, width: int) -> None:
    """What was under the table stays under it, and what was beside it stays beside it."""
    if (corner := anchor.find("{*}from")) is None:
        return
    row, column = int(corner.findtext("{*}row")), int(corner.findtext("{*}col"))
    new_column = moves.column(column) or column
    down = moves.new_last - moves.old_last if row > moves.old_last and new_column < width else 0
    for tag, step in (("row", down), ("col", new_column - column)):
        for number in anchor.iterfind(f"*/{{*}}{tag}"):
            number.text = str(max(int(number.text) + step, 0))


def _fit_ranges(package: Package, part: str, moves: Moves) -> None:
    """A chart of the whole table goes on showing all of it."""
    chart = package.xml(part)
    before = serialised(chart)
    for reference in chart.iter("{*}f"):
        reference.text = moves.formula(reference.text or "")
    if serialised(chart) != before:
        package.put(part, serialised(chart))

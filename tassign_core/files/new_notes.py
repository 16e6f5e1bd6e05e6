"""Adds notes to a sheet that may have notes, or buttons, of its own. See notes.py for how they are stored."""

from __future__ import annotations

import re
from itertools import count

from lxml import etree

from tassign_core.files.package import MAIN, RELATIONS, serialised
from tassign_core.files.sheet_xml import SheetXml

_SHAPE_ID = re.compile(rb"_x0000_s(\d+)")


def add(sheet: SheetXml, fresh: SheetXml) -> None:
    """The notes of `fresh`, which openpyxl wrote. A cell that has a note already keeps it."""
    source, package, part = fresh.workbook.package, sheet.workbook.package, sheet.tab.part
    if not (links := source.links(fresh.tab.part, "comments")):
        return
    texts, boxes = links[0], source.links(fresh.tab.part, "vmlDrawing")[0]
    if not (own := package.links(part, "comments")):
        package.link(part, package.copy_part(source, texts.part), texts.type)
    else:
        root, new = package.xml(own[0].part), source.xml(texts.part).findall("{*}commentList/*")
        notes, authors = root.find("{*}commentList"), root.find("{*}authors")
        if {note.get("ref") for note in notes} & {note.get("ref") for note in new}:
            return
        etree.SubElement(authors, f"{{{MAIN}}}author").text = "tassign"
        for note in new:
            note.set("authorId", str(len(authors) - 1))
        notes.extend(new)
        package.put(own[0].part, serialised(root))
    legacy, key = sheet.section("legacyDrawing"), f"{{{RELATIONS}}}id"
    if drawing := next((link.part for link in package.links(part) if link.id == legacy.get(key)), None):
        package.put(drawing, _with_boxes(package.read(drawing), source.read(boxes.part)))
    else:
        legacy.set(key, package.link(part, package.copy_part(source, boxes.part), boxes.type))


def _with_boxes(drawing: bytes, new: bytes) -> bytes:
    """The new shapes go last, with numbers of their own, and each declares its prefixes: the drawing's may differ."""
    numbers = count(max(map(int, _SHAPE_ID.findall(drawing)), default=1024) + 1)
    tags = ["{*}shape"] if b'id="_x0000_t202"' in drawing else ["{*}shapetype", "{*}shape"]
    shapes = b"".join(etree.tostring(shape) for shape in etree.fromstring(new).iterchildren(*tags))
    end = drawing.rindex(b"</")
    return drawing[:end] + _SHAPE_ID.sub(lambda _: b"_x0000_s%d" % next(numbers), shapes) + drawing[end:]

"""Notes and comments on cells. Each has its text in one part, and its box in a drawing of Excel's old kind (VML)."""

from __future__ import annotations

import re
from collections.abc import Iterator

from tassign_core.files import values
from tassign_core.files.package import Package, serialised
from tassign_core.sheets.cells import Place
from tassign_core.sheets.references import Moves, address_of, area_of

# Excel's VML is not always well-formed XML, so it is changed as text.
_SHAPE = re.compile(rb"<(\w+:)?shape\b(?:(?!<(?:\w+:)?shape\b).)*?</(?:\w+:)?shape>", re.DOTALL)
_ROW, _COLUMN, _ANCHOR = (re.compile(rb"(<(?:\w+:)?%s>)([^<]*)" % tag) for tag in (b"Row", b"Column", b"Anchor"))


def read(package: Package, sheet_part: str) -> Iterator[tuple[Place, str]]:
    """The text of each. A comment with replies has a copy of them all among the notes."""
    for link in package.links(sheet_part, "comments"):
        for note in package.xml(link.part).iterfind("{*}commentList/{*}comment") if link.part in package else ():
            yield area_of(note.get("ref"))[:2], values.unescaped("".join(t.text or "" for t in note.iter("{*}t")))


def move(package: Package, sheet_part: str, moves: Moves) -> None:
    """Each goes with its cell. The text of one whose cell has gone is by now among the kept remarks."""
    for link in package.links(sheet_part):
        if link.kind in ("comments", "threadedComment") and link.part in package:
            root = package.xml(link.part)
            before = serialised(root)
            for note in list(root.iter("{*}comment", "{*}threadedComment")):
                if to := moves.place(*area_of(note.get("ref"))[:2]):
                    note.set("ref", address_of((*to, *to)))
                else:
                    note.getparent().remove(note)
            if serialised(root) != before:
                package.put(link.part, serialised(root))
        elif link.kind == "vmlDrawing" and link.part in package:
            package.put(link.part, _SHAPE.sub(lambda shape: _moved_box(shape[0], moves), package.read(link.part)))


def _moved_box(shape: bytes, moves: Moves) -> bytes:
    row, column = _ROW.search(shape), _COLUMN.search(shape)
    if not row or not column or not re.search(rb"""ObjectType=["']Note""", shape):  # a button, say
        return shape
    if (to := moves.place(int(row[2]), int(column[2]))) is None:
        return b""
    down, across = to[0] - int(row[2]), to[1] - int(column[2])

    def shifted(anchor: re.Match[bytes]) -> bytes:
        steps = (across, 0, down, 0) * 2  # each corner is a column, an offset, a row and an offset
        numbers = (max(int(number) + step, 0) for number, step in zip(anchor[2].split(b","), steps, strict=False))
        return anchor[1] + b", ".join(b"%d" % number for number in numbers)

    if not down and not across:
        return shape
    shape = _ROW.sub(rb"\g<1>%d" % to[0], _COLUMN.sub(rb"\g<1>%d" % to[1], shape))
    return _ANCHOR.sub(shifted, shape)

"""What a user may put on an open result sheet besides values: notes, highlights, tables and drawings."""

from collections.abc import Iterator
from contextlib import suppress

from tassign_addin import native, ranges
from tassign_addin.excel import xw
from tassign_addin.ranges import Block, Place
from tassign_core.sheets.results import Tone
from tassign_core.sheets.written import Written

Colour = tuple[int, ...]  # red, green, blue

_OUR_COLOURS = {tuple(bytes.fromhex(tone.value)) for tone in Tone}
_NOT_DRAWINGS = ("chart", "comment", "form_control")  # Excel counts notes and the arrows of dropdowns as shapes


def notes(sheet: xw.Sheet) -> dict[Place, str]:
    """The text of each note, and of each comment with its replies."""
    found = {ranges.block_of(note.location)[:2]: note.text for note in sheet.notes}
    with suppress(AttributeError, NotImplementedError):  # Excel before 2021 has no comments, and a Mac withholds them
        for comment in sheet.comments:
            found[ranges.block_of(comment.location)[:2]] = "\n".join(each.text for each in (comment, *comment.replies))
    return found


def tables(sheet: xw.Sheet) -> list[Block]:
    """Excel tables and pivot tables."""
    return [ranges.block_of(table.range) for table in (*sheet.tables, *sheet.pivot_tables)]


def highlights(cells: xw.Range) -> Iterator[tuple[Place, Colour]]:
    """The cells that have a fill which is none of tassign's."""
    if native.has_no_fill(cells):
        return
    height, width = cells.shape
    if height > 1 or width > 1:
        halves = (cells[: height // 2, :], cells[height // 2 :, :]) if height > 1 else (cells[0, :1], cells[0, 1:])
        for half in halves:
            yield from highlights(half)
    elif (colour := tuple(cells.color)) not in _OUR_COLOURS:
        yield ranges.block_of(cells)[:2], colour


def has_drawings(sheet: xw.Sheet, written: Written) -> bool:
    """Whether it has a chart, picture or shape of the user's."""
    titles = [chart.title or "" for chart in sheet.charts]
    ours = set(filter(written.is_our_chart, titles))
    return len(titles) > len(ours) or any(shape.type not in _NOT_DRAWINGS for shape in sheet.shapes)

"""Lays a timetable out on a worksheet, with a merged cell for each meeting."""

import math
from collections.abc import Mapping

from openpyxl.worksheet.cell_range import CellRange

from tassign_core.files.house_style import HEADER, LINE, CellStyle, SheetWriter, height_of, styled, width_of
from tassign_core.sheets.results import ResultSheet, Styled, Wall, shown

_NARROWEST, _WIDEST = 9, 22  # characters to a lane
_BLOCK = CellStyle(size=10, across="center", down="center", wrap=True, lines="box")
_UNSEEN = ";;;"  # a number format that shows nothing


def lay_out_wall(writer: SheetWriter, result: ResultSheet, wall: Wall) -> float:
    """Returns the width of the sheet, in characters."""
    side = min(max(width_of(shown(row[0])) for row in [result.header, *result.rows]), _WIDEST) + 4
    texts = (shown(cell) for row in result.rows for cell in row[1:])
    lane = min(max(_NARROWEST, *map(width_of, texts)) + 1.5, _WIDEST)
    titles = {column: title for column, title in enumerate(result.header) if title}
    for column, title in titles.items():
        # Every column needs a heading of its own to be known as tassign's, but a day's name is shown once.
        is_shown = title in wall.days or not column
        style = HEADER._replace(indent=1, wrap=False, lines="divider" * (title in wall.days))
        writer.write(0, column, title, style if is_shown else style._replace(number_format=_UNSEEN))
        writer.column(column, lane if column else side)
    writer.height(0, LINE + 8)
    _write_rows(writer, result, wall, titles)
    _set_heights(writer, result, wall, side, lane)
    return side + lane * (len(titles) - 1)


def _write_rows(writer: SheetWriter, result: ResultSheet, wall: Wall, titles: Mapping[int, str]) -> None:
    """Rules mark the hours and the days."""
    for column, title in titles.items():
        row = 1
        while row <= len(result.rows):
            cell, minute = result.rows[row - 1][column], wall.minutes.get(row - 1)
            cell = cell if isinstance(cell, Styled) else Styled(cell)
            style = CellStyle(lines="" if minute and minute % 60 else "over")
            if not column:
                style = style._replace(across="left", down="center" if minute is None else "top", indent=1, wrap=True)
            elif cell.value:
                style = _BLOCK
            if title in wall.days:
                style = style._replace(lines=f"{style.lines} divider")
            if row == len(result.rows):
                style = style._replace(lines=f"{style.lines} under")
            for offset in range(cell.rows):  # a merged cell takes its borders from all the cells that it covers
                writer.write(row + offset, column, None if offset else cell.value, styled(style, cell))
            if cell.rows > 1:
                writer.sheet.merged_cells.ranges.add(CellRange(None, column + 1, row + 1, column + 1, row + cell.rows))
            row += cell.rows


def _set_heights(writer: SheetWriter, result: ResultSheet, wall: Wall, side: float, lane: float) -> None:
    """The timed rows are all as tall as the fullest block needs."""
    heights = [
        max(
            LINE if index in wall.minutes else 2 + height_of(str(shown(first)), side - 2),
            *(height_of(str(c.value), lane - 1, _BLOCK.size) / c.rows if isinstance(c, Styled) else 0 for c in cells),
        )
        for index, (first, *cells) in enumerate(result.rows)
    ]
    even = max((heights[index] for index in wall.minutes), default=0)
    for index, height in enumerate(heights):
        writer.height(index + 1, math.ceil(even if index in wall.minutes else height))

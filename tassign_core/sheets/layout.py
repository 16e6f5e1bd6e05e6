"""Where a table lies on its sheet: its filled rows, its merged cells and its header."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

from tassign_core.cell_values import Value
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.schema import Column
from tassign_core.sheets.values import is_blank

Rows = Mapping[int, Sequence[Value]]  # by row number, from 0, in order

HEADER_DEPTH = 40  # filled rows in which a header is looked for


def at(row: Sequence[Value], column: int) -> Value:
    return row[column] if column < len(row) else None


def filled_rows(sheet: Sheet) -> dict[int, Sequence[Value]]:
    """The rows that hold something. TRUE becomes text, as Python would otherwise take it for the number 1."""
    return {
        number: [text_of(v) if isinstance(v, bool) else v for v in row] if bool in set(map(type, row)) else row
        for number, row in enumerate(sheet.rows)
        if row and not all(map(is_blank, row))
    }


def unmerged(rows: Rows, merged: Iterable[tuple[int, int, int, int]], width: int) -> Rows:
    """`rows` with each merged cell's value in all the cells that it covers, within the first `width` columns."""
    spread, numbers = dict(rows), list(rows)
    for top, left, bottom, right in merged:
        if top not in rows or left >= width or is_blank(value := at(rows[top], left)):
            continue
        end = min(right + 1, width)
        for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
            row = spread[number]
            cells = row if isinstance(row, list) and row is not rows[number] else list(row)
            cells += [None] * (end - len(cells))
            cells[left:end] = [value] * (end - left)
            spread[number] = cells
    return spread


@dataclass(frozen=True)
class Header:
    row: int  # the last, where it takes two
    texts: Mapping[int, str]  # every heading, by column number
    places: Mapping[str, int]  # the number of each known column, by its key
    rivals: Mapping[int, str]  # further columns that answer to a key that is already placed

    def missing(self, columns: Iterable[Column[Any]]) -> list[Column[Any]]:
        return [column for column in columns if column.key not in self.places]


def find_header(sheet: Sheet, columns: Sequence[Column[Any]], rows: Rows | None = None) -> Header | None:
    """The row that names most of `columns`, wherever it starts and whatever stands above it."""
    rows = filled_rows(sheet) if rows is None else rows
    headings = Headings({column.key: (column.name, *column.aliases) for column in columns})
    best: Header | None = None
    best_score = (0, False, False)
    for number in islice(rows, HEADER_DEPTH):
        words = {value for value in rows[number] if isinstance(value, str)}
        if not (sheet.merged or any(headings.match(text_of(word)) for word in words)):
            continue  # a wide grid of figures is passed over quickly
        texts = _texts(rows[number])
        worded = all(isinstance(rows[number][column], str) for column in texts)
        for heads in (texts, _under_groups(sheet, rows, number, texts, headings)):
            places, rivals = headings.place(heads)
            # Of rows that name as much the first is the header, unless it holds figures or is a title standing alone.
            score = (len(places), worded, len(heads) > 1)
            if places and score > best_score:
                best, best_score = Header(number, heads, places, rivals), score
        if best and len(best.places) == len(columns):
            break
    return best


def _texts(row: Sequence[Value]) -> dict[int, str]:
    return {column: text for column, value in enumerate(row) if value is not None and (text := text_of(value))}


def _under_groups(
    sheet: Sheet, rows: Rows, number: int, texts: Mapping[int, str], headings: Headings
) -> dict[int, str]:
    """A header in two rows, with Hours merged above Min and Max, read as one. Empty if it is not of that shape."""
    above = _texts(rows.get(number - 1, ()))
    groups = [area for area in sheet.merged if area[0] == number - 1] if len(above) > 1 else []
    for _, left, _, right in groups:
        above.update({column: above[left] for column in texts if left < column <= right and left in above})
    joined = {column: f"{text} {above[column]}" for column, text in texts.items() if column in above}
    joined = {column: text for column, text in joined.items() if headings.key_of(text)}
    is_header = joined or any(bottom == number for _, _, bottom, _ in groups)
    return dict(sorted({**above, **texts, **joined}.items())) if groups and is_header else {}

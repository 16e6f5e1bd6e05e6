"""The cells of an open range, as the plain values that the same cells of a file would give.

Each call into Excel is slow, so cells are read in blocks. Excel describes a block's format or merging only when it is
the same throughout, so a mixed block is halved until it is: calls follow changes of format, not rows.
"""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any

from tassign_addin import native
from tassign_addin.excel import xw
from tassign_core.cell_values import ErrorValue, Plain, Value
from tassign_core.files.values import epoch, meaning
from tassign_core.sheets.kinds import text_of

Place = tuple[int, int]  # row, column; from 0
Block = tuple[int, int, int, int]  # top, left, bottom, right; inclusive, from 0

_ERROR = re.compile(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!|SPILL!|CALC!)")
_COM_ERRORS = range(-2146826288, -2146826200)  # how Windows hands over the errors that xlwings has no name for
_ELAPSED = re.compile(r"\[([^\W\d_])\1*\]")  # [h] or [mm], in any language
_DECORATION = re.compile(r'"[^"]*"|[\\_*].|\[(?!([^\W\d_])\1*\])[^\]]*\]|am/pm|a/p|(?<=[^\W\d_])\]?[.,]0+')
_MOST_CLOCK_LETTERS = 3  # hours, minutes and seconds


def read_range(cells: xw.Range) -> list[list[Value]]:
    """Excel hands over 1:30 as 0.0625 and 007 as 7, so the format decides what a number stands for."""
    rows = values(cells)
    numbers = {place: n for place, n in each(rows) if isinstance(n, int | float) and not isinstance(n, bool)}
    for places, number_format in _formats(cells, list(numbers)):
        if meant := meaning(in_english(number_format), epoch(from_1904=False)):
            for row, column in places:
                rows[row][column] = meant(numbers[row, column])
    return rows


def in_english(number_format: str) -> str:
    """A format that means the same as this one, which Excel may have given in its own language.

    Dates arrive as dates, so a number whose format is made of letters is either General (Standard, Yleinen, G/標準)
    or a time (t.mm, u:mm, ч:мм). Every language's word for General has more different letters than a time can.
    """
    code = _DECORATION.sub("", number_format.lower()).partition(";")[0]
    letters = {letter for letter in code if letter.isalpha()}
    if not letters or re.search("yy|mmm", code):
        return number_format
    if len(letters) > _MOST_CLOCK_LETTERS or code.startswith("g/") or re.search("[0#?]", code):
        return "General"
    return "[h]:mm" if _ELAPSED.search(code) else "h:mm"


def plain(value: Any) -> Value:
    """A live value as a file would give it."""
    if isinstance(value, str):
        return ErrorValue(value) if _ERROR.fullmatch(value) else value or None
    if isinstance(value, float | Decimal):
        return int(value) if value == int(value) else float(value)
    if isinstance(value, int) and value in _COM_ERRORS:
        return ErrorValue("an error")
    if isinstance(value, dt.datetime) and value.year < 1900:
        return value.time()
    result: Value = value
    return result


def as_entered(value: Plain) -> Plain:
    """Excel reads what it is given as if typed. An apostrophe keeps 007, 1-2 and =1+1 as they are, and is not shown."""
    if value is None or isinstance(value, int | float):
        return value
    text = value if isinstance(value, str) else text_of(value)
    return f"'{text}" if text else None


def values(cells: xw.Range) -> list[list[Value]]:
    """Without regard to formats."""
    if native.MAC:
        return _values_around_errors(cells)
    return [[plain(value) for value in row] for row in native.table_of(cells.options(ndim=2, err_to_str=True).value)]


def _values_around_errors(cells: xw.Range) -> list[list[Value]]:
    """Excel for Mac leaves error cells out of a block's values, or crashes on them, so no block may hold one."""
    texts = native.shown_on_mac(cells)
    rows: list[list[Value]] = [[ErrorValue(text) if _ERROR.fullmatch(text) else None for text in row] for row in texts]

    def fill(places: list[Place]) -> None:
        top, left, bottom, right = block = around(places)
        shown = [text for row in texts[top : bottom + 1] for text in row[left : right + 1]]
        # Besides a known error, a text that starts with # may be one in another language, or a narrow column.
        safe = len(places) == 1 or not any(text.startswith("#") for text in shown)
        found = _whole(part(cells, block)) if safe else None
        if found is None and len(places) > 1:
            for half in _halves(places):
                fill(half)
            return
        for row, column in places:
            value = plain(found[row - top][column - left]) if found else None
            is_error = value is None and (not found or texts[row][column].startswith("#"))
            rows[row][column] = ErrorValue(texts[row][column] or "an error") if is_error else value

    if unread := [place for place, value in each(rows) if value is None]:
        fill(unread)
    return rows


def _whole(cells: xw.Range) -> list[list[Any]] | None:
    """None if Excel has left some of the cells out."""
    with suppress(IndexError):  # how xlwings fails when all are left out
        found: list[list[Any]] = cells.options(ndim=2).value
        height, width = cells.shape
        if len(found) == height and all(len(row) == width for row in found):
            return found
    return None


def _formats(cells: xw.Range, places: list[Place]) -> Iterator[tuple[list[Place], str]]:
    if not places:
        return
    number_format = part(cells, around(places)).number_format
    if number_format or len(places) == 1:
        yield places, number_format or ""
    else:
        for half in _halves(places):
            yield from _formats(cells, half)


def merged_blocks(cells: xw.Range, filled: list[Place]) -> set[Block]:
    """The merged areas that hold any of the `filled` cells."""
    if not filled:
        return set()
    spanned = part(cells, around(filled))
    if spanned.merge_cells is False:
        return set()
    if len(filled) > 1:
        first, second = _halves(filled)
        return merged_blocks(cells, first) | merged_blocks(cells, second)
    return {block_of(spanned.merge_area)}


def each(rows: Sequence[Sequence[Any]]) -> Iterator[tuple[Place, Any]]:
    """Every cell with its place."""
    return (((r, c), value) for r, row in enumerate(rows) for c, value in enumerate(row))


def around(places: Sequence[Place]) -> Block:
    """The smallest block that holds them all."""
    rows, columns = zip(*places, strict=True)
    return min(rows), min(columns), max(rows), max(columns)


def block_of(cells: xw.Range) -> Block:
    top, left, (height, width) = cells.row - 1, cells.column - 1, cells.shape
    return top, left, top + height - 1, left + width - 1


def cells_of(sheet: xw.Sheet, block: Block) -> xw.Range:
    """The reverse of `block_of`."""
    top, left, bottom, right = block
    return sheet.range((top + 1, left + 1), (bottom + 1, right + 1))


def runs(numbers: Sequence[int]) -> Iterator[tuple[int, int]]:
    """1, 2, 3, 7 -> (1, 3), (7, 7)."""
    among = set(numbers)
    firsts, lasts = (n for n in numbers if n - 1 not in among), (n for n in numbers if n + 1 not in among)
    return zip(firsts, lasts, strict=True)


def part(cells: xw.Range, block: Block) -> xw.Range:
    """A block, counted from the corner of `cells`."""
    top, left, bottom, right = block
    return cells[top : bottom + 1, left : right + 1]


def _halves(places: list[Place]) -> tuple[list[Place], list[Place]]:
    """By columns first, as a column mostly has one format."""
    top, left, bottom, right = around(places)
    axis, middle = (1, (left + right) // 2) if left < right else (0, (top + bottom) // 2)
    return [p for p in places if p[axis] <= middle], [p for p in places if p[axis] > middle]

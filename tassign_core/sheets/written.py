"""Which columns and rows of a result sheet tassign wrote, and so which are the user's.

A hidden name on each result sheet records a short digest of every heading, chart title and row. A sheet that has no
record is judged by the headings that tassign is known to write; see unrecorded.py.
"""

from __future__ import annotations

import base64
import re
import zlib
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass

from tassign_core.cell_values import Value
from tassign_core.sheets import unrecorded
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.results import KEEP, ResultSheet, shown

_DIGEST = 4  # characters: two different texts share one about once in 17 million
_MOST_DIGESTS = 1_950  # so that the record fits Excel's 8,192 characters for a formula
_LONGEST_TEXT = 250  # in a formula, Excel allows 255 characters between quotation marks
_HEADER_DEPTH = 10  # rows in which the header is looked for: the user may have put a title above it
_FORM = re.compile(r"(\d+);([\w-]*);([\w-]*);([\w-]*)")


def comparable(value: Value) -> str:
    """A value in a form that no spreadsheet program changes by opening and saving it."""
    if isinstance(value, int | float):
        return f"{value + 0.0:.9g}"
    return "" if value is None else " ".join(str(value)[:1_000].split())


def record_of(result: ResultSheet) -> str:
    """The formula, without its "=", of the record of this result. What would not fit is left out, rows first."""
    columns = {column: title for column, title in enumerate(result.header) if title}
    titles, charts = list(columns.values()), [chart.title for chart in result.charts]
    if len(titles) > _MOST_DIGESTS:
        return '""'
    fits = len(titles) + len(result.rows) <= _MOST_DIGESTS
    rows = [_row_text([shown(cell) for cell in row], columns) for row in result.rows] if fits else []
    text = ";".join([str(len(result.rows)), *("".join(map(_digest, texts)) for texts in (titles, charts, rows))])
    return "&".join(f'"{text[at : at + _LONGEST_TEXT]}"' for at in range(0, len(text), _LONGEST_TEXT))


@dataclass(frozen=True)
class Written:
    """tassign's part of a result sheet as it stands now."""

    sheet: Sheet
    header: int
    columns: Mapping[int, str]  # tassign's headings, by column
    row_count: int | None  # as written; None if there is no record
    _charts: Collection[str]
    _rows: Collection[str] | None

    def is_our_chart(self, title: str) -> bool:
        return _digest(title) in self._charts

    def is_as_written(self, row: int) -> bool | None:
        """Whether tassign's cells in this row are as tassign left them, Keep apart. None if that cannot be told."""
        return None if self._rows is None else _digest(_row_text(self.sheet.rows[row], self.columns)) in self._rows

    def cells(self, row: int) -> dict[str, str]:
        """The filled cells of a row in tassign's columns, by heading."""
        values = self.sheet.rows[row] if row < len(self.sheet.rows) else ()
        return filled_cells(values, self.columns)


def filled_cells(row: Sequence[Value], columns: Mapping[int, str]) -> dict[str, str]:
    """By heading, in their comparable form."""
    filled = ((column, comparable(value)) for column, value in enumerate(row) if value is not None)
    return {columns[column]: text for column, text in filled if text and column in columns}


def written_on(book: Book, sheet: Sheet, coming: Sequence[str] = ()) -> Written:
    """`coming` is the header that is about to be written there."""
    record = _FORM.fullmatch(re.sub(r'["&=\s]', "", sheet.record))
    headings, charts, rows = map(_split, record.groups()[1:]) if record else ([], [], [])

    def ours(row: int) -> dict[int, str]:
        titles = {column: text for column, value in enumerate(sheet.rows[row]) if (text := comparable(value))}
        if record:
            return _first_of_each(titles, headings)
        return _first_of_each(titles, map(_digest, unrecorded.headings(book, sheet, row, titles, coming)))

    candidates = [(row, ours(row)) for row in range(min(len(sheet.rows), _HEADER_DEPTH))]
    header, columns = max(candidates, key=lambda candidate: len(candidate[1]), default=(0, {}))
    if not record:
        return Written(sheet, header, columns, None, set(map(_digest, unrecorded.CHART_TITLES)), None)
    # With one of tassign's columns deleted or renamed, every row would seem to have been edited.
    can_tell = len(columns) == len(headings) and len(rows) == int(record[1])
    return Written(sheet, header, columns, int(record[1]), set(charts), set(rows) if can_tell else None)


def _first_of_each(titles: Mapping[int, str], digests: Iterable[str]) -> dict[int, str]:
    """A further column under one of tassign's headings is the user's copy."""
    left, found = Counter(digests), {}
    for column, title in titles.items():
        if left[_digest(title)]:
            left[_digest(title)] -= 1
            found[column] = title
    return found


def _row_text(row: Sequence[Value], columns: Mapping[int, str]) -> str:
    cells = filled_cells(row, columns).items()
    return "|".join(sorted(f"{comparable(title)}={text}" for title, text in cells if title != KEEP))


def _digest(text: str) -> str:
    number = zlib.crc32(" ".join(text.split()).encode(errors="replace"))
    return base64.urlsafe_b64encode(number.to_bytes(4)[:3]).decode()


def _split(digests: str) -> list[str]:
    return [digests[at : at + _DIGEST] for at in range(0, len(digests), _DIGEST)]

"""The cell references in a formula, and how they change when it is copied or when the cells that they name move."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from tassign_core.findings import column_letters
from tassign_core.sheets import limits
from tassign_core.sheets.cells import Area, Place

_CELL, _COLUMN, _ROW = r"\$?[A-Z]{1,3}\$?\d+", r"\$?[A-Z]{1,3}", r"\$?\d+"
_TOKEN = re.compile(
    r'"(?:[^"]|"")*"'  # text
    r"|\[(?:[^\[\]']|'.|\[(?:[^\[\]']|'.)*\])*\]"  # a column of an Excel table
    r"|(?<![\w.$])(?P<sheet>'(?:[^']|'')+'!|[\w.]+!)?"
    rf"(?P<area>{_CELL}(?::{_CELL})?|{_COLUMN}:{_COLUMN}|{_ROW}:{_ROW})(?![\w.(!\[])"
)
_CORNER = re.compile(r"(?:(\$?)([A-Z]+))?(?:(\$?)(\d+))?")
_LAST_ROW, _LAST_COLUMN = limits.MAX_ROW_NUMBER - 1, limits.MAX_COLUMNS - 1


class Corner(NamedTuple):
    """One end of a reference. A whole column has no row, and a whole row no column."""

    row: int | None
    column: int | None
    fixed_row: bool = False
    fixed_column: bool = False

    def __str__(self) -> str:
        letters = "" if self.column is None else "$" * self.fixed_column + column_letters(self.column)
        return letters + ("" if self.row is None else f"{'$' * self.fixed_row}{self.row + 1}")


Reference = tuple[Corner, ...]  # one corner for a cell, two for a range


def references(formula: str, sheet: str) -> Iterator[Reference]:
    """Those that a formula on `sheet` makes to that sheet."""
    return (_corners(found["area"]) for found in _TOKEN.finditer(formula) if found["area"] and _is_on(found, sheet))


def copied(formula: str, down: int, across: int = 0) -> str:
    """The formula as Excel would paste it that far away."""

    def shifted(corner: Corner) -> Corner:
        row = corner.row if corner.row is None or corner.fixed_row else corner.row + down
        column = corner.column if corner.column is None or corner.fixed_column else corner.column + across
        return corner._replace(row=row, column=column)

    return _rewritten(formula, lambda _, reference: tuple(map(shifted, reference)))


def area_of(address: str) -> Area:
    """B2:C4 -> top, left, bottom, right, from 0."""
    return _area(_corners(address))


def address_of(area: Area) -> str:
    """The reverse of `area_of`."""
    first, last = Corner(*area[:2]), Corner(*area[2:])
    return str(first) if first == last else f"{first}:{last}"


@dataclass(frozen=True)
class Moves:
    """Where the cells of a result sheet go when its table is written again. None means that they are gone."""

    sheet: str
    rows: Mapping[int, int]  # old -> new, for the header and each row of the table that is still there
    columns: Mapping[int, int]  # old -> new; the last, and all after it, move together
    header: int  # the old header's row; the new one's is 0
    old_last: int  # the last row of the table; whatever lies under it stays as far under it
    new_last: int
    still: Collection[int] = ()  # old columns that stand apart from the table, and whose cells keep their rows

    def row(self, row: int, column: int | None = None) -> int | None:
        if column in self.still:
            return row
        return self.rows.get(row) if row <= self.old_last else min(row + self.new_last - self.old_last, _LAST_ROW)

    def column(self, column: int) -> int | None:
        if column in self.columns or column < (last := max(self.columns)):
            return self.columns.get(column)
        return min(column - last + self.columns[last], _LAST_COLUMN)

    def place(self, row: int, column: int) -> Place | None:
        new_row, new_column = self.row(row, column), self.column(column)
        return None if new_row is None or new_column is None else (new_row, new_column)

    def area(self, area: Area) -> Area | None:
        """A range that reached the end of the table still does. One that ended inside it keeps its length."""
        top, left, bottom, right = area
        columns = [new for old, new in self.columns.items() if left <= old <= right]
        if right >= max(self.columns):
            columns += [new for old in (left, right) if (new := self.column(old)) is not None]
        if not columns:
            return None
        if left not in self.still:
            top = max(top - self.header, 0) if top <= self.old_last else self.row(top) or 0
            if bottom < _LAST_ROW:
                reaches_end = bottom >= self.old_last
                bottom = bottom + self.new_last - self.old_last if reaches_end else bottom - self.header
        return top, min(columns), min(max(top, bottom), _LAST_ROW), max(columns)

    def areas(self, area: Area) -> list[Area]:
        """Where formats that covered `area` belong. On some of the table's rows only, they follow each of those."""
        top, left, bottom, _ = area
        if (whole := self.area(area)) is None:
            return []
        if left in self.still or top > self.old_last or top <= self.header + 1 <= self.old_last <= bottom:
            return [whole]
        rows = sorted(new for old, new in self.rows.items() if top <= old <= bottom)
        under = [(self.new_last + 1, whole[1], whole[2], whole[3])] if bottom > self.old_last else []
        return [*((row, whole[1], row, whole[3]) for row in rows), *under]

    def formula(self, formula: str, down: int | None = None) -> str:
        """The formula, pointing at the same cells in their new places.

        With `down` it is one of a column filled down, and its relative rows move by that much instead.
        """

        def moved(found: re.Match[str], reference: Reference) -> Reference | None:
            new = self._reference(reference) if _is_on(found, self.sheet) else reference
            if down is None:
                return new
            if new is None and not any(corner.fixed_row for corner in reference):  # its row is gone, which is no matter
                new = self._reference(tuple(corner._replace(row=None) for corner in reference))
            return new and tuple(
                after if before.row is None or before.fixed_row else after._replace(row=before.row + down)
                for before, after in zip(reference, new, strict=True)
            )

        return _rewritten(formula, moved)

    def _reference(self, reference: Reference) -> Reference | None:
        first, last = reference[0], reference[-1]
        if (area := self.area(_area(reference))) is None:
            return None
        top, left, bottom, right = area
        covers_table = (
            len(reference) > 1 and last.row == self.old_last == self.header + 1 and first.column == last.column
        )
        if first.row is not None and first.row == last.row and not covers_table:
            if (row := self.row(first.row, first.column)) is None:
                return None
            top = bottom = row
        return tuple(
            corner._replace(row=None if corner.row is None else row, column=None if corner.column is None else column)
            for corner, row, column in zip(reference, (top, bottom), (left, right), strict=False)
        )


def _corners(address: str) -> Reference:
    found = []
    for text in address.split(":"):
        if not (parts := _CORNER.fullmatch(text)):
            raise ValueError(address)
        column = sum((ord(letter) - ord("A") + 1) * 26**at for at, letter in enumerate(reversed(parts[2] or ""))) - 1
        row = int(parts[4]) - 1 if parts[4] else None
        found.append(Corner(row, column if parts[2] else None, bool(parts[3]), bool(parts[1])))
    return tuple(found)


def _area(reference: Reference) -> Area:
    first, last = reference[0], reference[-1]
    bottom, right = _LAST_ROW if last.row is None else last.row, _LAST_COLUMN if last.column is None else last.column
    return first.row or 0, first.column or 0, bottom, right


def _is_on(found: re.Match[str], sheet: str) -> bool:
    named = found["sheet"]
    return not named or named[:-1].strip("'").replace("''", "'").casefold() == sheet.casefold()


def _rewritten(formula: str, change: Callable[[re.Match[str], Reference], Reference | None]) -> str:
    def spelt(found: re.Match[str]) -> str:
        if not found["area"] or _area(old := _corners(found["area"]))[3] > _LAST_COLUMN:  # a name, such as ZZZ1
            return found[0]
        new = change(found, old)
        if new is None or any(min(corner.row or 0, corner.column or 0) < 0 for corner in new):
            return "#REF!"
        return (found["sheet"] or "") + ":".join(map(str, new))

    return _TOKEN.sub(spelt, formula)

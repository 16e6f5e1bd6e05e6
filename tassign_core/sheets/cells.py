"""A workbook as plain values, whether it came from a file, an open Excel window or DataFrames."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from tassign_core.cell_values import Plain, Value

Place = tuple[int, int]  # row, column; from 0
Area = tuple[int, int, int, int]  # top, left, bottom, right; inclusive, from 0


@dataclass(frozen=True)
class Sheet:
    """`rows[0][0]` is A1; rows may be ragged or empty."""

    name: str
    rows: Sequence[Sequence[Value]]
    ours: bool = False  # a result sheet that tassign wrote, and so may replace
    merged: Sequence[Area] = ()
    formulas: frozenset[Place] = frozenset()  # cells that an import must leave alone
    # The rest is read for result sheets only, so that what the user put on them can be kept.
    record: str = ""  # the formula that says what tassign wrote here; see written.py
    formula_texts: Mapping[Place, str] = field(default_factory=dict)  # "=E2*2"
    notes: Mapping[Place, str] = field(default_factory=dict)  # notes, comments and the addresses of links
    blocks: Sequence[Area] = ()  # Excel tables, pivot tables and array formulas

    @property
    def height(self) -> int:
        """The first row under all of its values, formulas and merged cells."""
        return max([len(self.rows), *(row + 1 for row, _ in self.formulas), *(area[2] + 1 for area in self.merged)])

    def value(self, row: int, column: int) -> Value:
        """None beyond the filled cells."""
        return self.rows[row][column] if row < len(self.rows) and column < len(self.rows[row]) else None


@dataclass(frozen=True)
class Book:
    """The sheets, in the order of their tabs."""

    sheets: Sequence[Sheet]

    @classmethod
    def of(cls, sheets: Mapping[str, Sequence[Sequence[Value]]]) -> Book:
        return cls([Sheet(name, rows) for name, rows in sheets.items()])


@dataclass
class SheetEdit:
    """New values for some cells of one input sheet, which is added if the workbook lacks it."""

    sheet: str
    values: dict[Place, Plain] = field(default_factory=dict)

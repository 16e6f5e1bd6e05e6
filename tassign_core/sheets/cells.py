"""A workbook as plain values, whether it came from a file, an open Excel window or DataFrames."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from tassign_core.cell_values import Plain, Value


@dataclass(frozen=True)
class Sheet:
    """`rows[0][0]` is A1; rows may be ragged or empty."""

    name: str
    rows: Sequence[Sequence[Value]]
    ours: bool = False  # a result sheet that tassign wrote, and so may replace
    merged: Sequence[tuple[int, int, int, int]] = ()  # top, left, bottom, right; inclusive, from 0
    formulas: frozenset[tuple[int, int]] = frozenset()  # (row, column) of cells that an import must leave alone


@dataclass(frozen=True)
class Book:
    sheets: Sequence[Sheet]

    @classmethod
    def of(cls, sheets: Mapping[str, Sequence[Sequence[Value]]]) -> Book:
        return cls([Sheet(name, rows) for name, rows in sheets.items()])


@dataclass
class SheetEdit:
    """New values for some cells of one input sheet, which is added if the workbook lacks it."""

    sheet: str
    values: dict[tuple[int, int], Plain] = field(default_factory=dict)  # by (row, column), from 0

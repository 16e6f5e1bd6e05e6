"""Between DataFrames and sheets. A frame's column names are row 1, so its first row is row 2 in any message."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from tassign_core.cell_values import ErrorValue, Plain, UnsavedFormula, Value
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.layout import filled_rows, unmerged
from tassign_core.sheets.results import ResultSheet, shown

_OURS = "tassign_result"  # in a frame's attrs: the mark of a result sheet


def book_of(frames: Mapping[str, Any]) -> Book:
    if not isinstance(frames, Mapping):
        raise TassignError("A workbook is a file name, or a dict of DataFrames by sheet name.")
    return Book([_sheet(str(name), frame) for name, frame in frames.items()])


def _sheet(name: str, frame: Any) -> Sheet:
    if name.casefold() == "settings" and isinstance(frame, Mapping):
        frame = pd.DataFrame(list(frame.items()), columns=["Setting", "Value"], dtype=object)
    if not isinstance(frame, pd.DataFrame):
        raise TassignError(f'The sheet "{name}" is a {type(frame).__name__}.', "Give a DataFrame.")
    header, rows = list(frame.columns), frame.itertuples(index=False, name=None)
    if any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index):  # labels, and not mere row numbers
        header = [*(label or "Name" for label in frame.index.names), *header]
        rows = frame.reset_index(allow_duplicates=True).itertuples(index=False, name=None)
    return Sheet(name, [[_value(cell) for cell in row] for row in (header, *rows)], ours=bool(frame.attrs.get(_OURS)))


def _value(cell: Any) -> Value:
    if pd.isna(cell) is True:
        return None
    if isinstance(cell, pd.Timestamp):
        cell = cell.to_pydatetime()
    elif isinstance(cell, pd.Timedelta):
        cell = cell.to_pytimedelta()
    elif isinstance(cell, np.generic):
        cell = cell.item()
    return cell if isinstance(cell, Plain | ErrorValue | UnsavedFormula) else str(cell)


def frames_of(book: Book) -> dict[str, pd.DataFrame]:
    return {sheet.name: _frame(sheet) for sheet in book.sheets}


def _frame(sheet: Sheet) -> pd.DataFrame:
    """Columns hold objects, so that every cell keeps its type. A frame has no merged cells, so they are filled in."""
    width = max(map(len, sheet.rows), default=0)
    filled = unmerged(filled_rows(sheet), sheet.merged, width)
    rows = [filled.get(number, ()) for number in range(max(filled, default=0) + 1)]
    header, *body = ([*row, *[None] * (width - len(row))] for row in rows)
    frame = pd.DataFrame(body, columns=pd.Index(header, dtype=object), dtype=object)
    frame.attrs[_OURS] = sheet.ours
    return frame


def frame_of_result(sheet: ResultSheet) -> pd.DataFrame:
    frame = pd.DataFrame(
        [[shown(cell) for cell in row] for row in sheet.rows], columns=list(sheet.header), dtype=object
    )
    # Numbers become numbers to pandas; an empty column such as Keep stays open to any value.
    frame = frame.infer_objects()
    frame.attrs[_OURS] = True
    return frame

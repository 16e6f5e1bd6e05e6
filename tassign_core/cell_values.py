"""What one cell of a workbook can hold."""

import datetime as dt
from dataclasses import dataclass


@dataclass(frozen=True)
class ErrorValue:
    """A cell that shows an error such as #REF!."""

    code: str


@dataclass(frozen=True)
class UnsavedFormula:
    """A formula whose result was never stored in the file."""


Plain = str | int | float | bool | dt.datetime | dt.date | dt.time | dt.timedelta | None
Value = Plain | ErrorValue | UnsavedFormula

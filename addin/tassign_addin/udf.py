"""What every worksheet function shares: its help, the reading of its arguments, and an error with its reason."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from inspect import Parameter, Signature
from textwrap import shorten
from typing import Any, TypeVar

from tassign_addin.excel import xw
from tassign_addin.native import error_value, table_of
from tassign_addin.ranges import plain, read_range
from tassign_core.cell_values import ErrorValue, UnsavedFormula, Value
from tassign_core.findings import BadValue, TassignError
from tassign_core.sheets.schema import Kind

T = TypeVar("T")
Blank = TypeVar("Blank")  # what a blank cell reads as
Shape = tuple[int, int]  # rows, columns
_REQUIRED: Any = object()
_LONGEST_TEXT = 255  # characters; a longer text turns the whole array that a macro returns into one bare #VALUE!


@dataclass(frozen=True)
class WorksheetFunction:
    """What the add-in needs to write a function's VBA wrapper and help."""

    name: str
    help: str
    arguments: Mapping[str, str]  # the help of each, in order
    optional: frozenset[str]


FUNCTIONS: list[WorksheetFunction] = []


@dataclass(frozen=True)
class Argument:
    """A range, an array or a single value, under the name that the formula bar shows for it."""

    name: str
    rows: list[list[Value]]

    @property
    def shape(self) -> Shape:
        return len(self.rows), len(self.rows[0])

    @property
    def length(self) -> int:
        """Of a row or a column."""
        return max(self.shape)

    def grid(self, kind: Kind[T], blank: Blank = _REQUIRED) -> list[list[T | Blank]]:
        """Every cell, read as `kind`. A blank one gives `blank` or, without that, is refused."""
        height, width = self.shape
        return [[self._read(row, column, kind, blank) for column in range(width)] for row in range(height)]

    def line(self, kind: Kind[T], blank: Blank = _REQUIRED) -> list[T | Blank]:
        """One row or one column."""
        if min(self.shape) > 1:
            raise self.misshapen("one row or one column")
        return [value for row in self.grid(kind, blank) for value in row]

    def each(self, count: int, of: str, kind: Kind[T], blank: Blank = _REQUIRED) -> list[T | Blank]:
        """One value for each of `count` things. A single value stands for all."""
        values = self.line(kind, blank)
        if len(values) not in (1, count):
            raise self.misshapen(f"one value, or one for each {of} ({count})")
        return values * (count // len(values))

    def one(self, kind: Kind[T], blank: Blank = _REQUIRED) -> T | Blank:
        if self.shape != (1, 1):
            raise self.misshapen("a single value")
        return self._read(0, 0, kind, blank)

    def misshapen(self, wanted: str) -> TassignError:
        return TassignError("{} is {} by {} cells.".format(self.name, *self.shape), f"It must be {wanted}.")

    def _read(self, row: int, column: int, kind: Kind[T], blank: Blank) -> T | Blank:
        value = self.rows[row][column]
        where = self.name if self.shape == (1, 1) else f"{self.name} (row {row + 1}, column {column + 1})"
        if isinstance(value, ErrorValue | UnsavedFormula):
            raise TassignError(f"{where} shows an error.", "Put that cell right first.")
        if value is None or not str(value).strip():
            if blank is _REQUIRED:
                raise TassignError(f"{where} is blank.", "Fill it in, or leave it out of the range.")
            return blank
        try:
            return kind.parse(value)
        except BadValue as bad:
            raise TassignError(f"{where}: {bad.problem}", bad.fix) from bad


class Cells(xw.conversion.Accessor):  # type: ignore[misc]
    """Has xlwings read a range as Solve does, so that 1:30 is an hour and a half."""

    @classmethod
    def reader(cls, options: Mapping[str, Any]) -> Callable[[Any], None]:
        def read(context: Any) -> None:
            if context.range is not None:
                context.value = read_range(context.range)

        return read


def worksheet_function(
    spills: Callable[[Mapping[str, Argument]], Shape], /, **helps: str
) -> Callable[[Callable[..., object]], Callable[..., object]]:
    """Publish a function of `Argument`s to Excel. Its docstring and `helps` are what Insert Function shows.

    `spills` gives the shape of the result from the arguments, so that a failure can fill the same cells.
    An argument whose help starts with "Optional" may be left out, and then reads as one blank cell.
    """

    def publish(function: Callable[..., object]) -> Callable[..., object]:
        optional = frozenset(name for name, text in helps.items() if text.startswith("Optional"))
        FUNCTIONS.append(WorksheetFunction(function.__name__, " ".join(str(function.__doc__).split()), helps, optional))
        parameters = [
            Parameter(name, Parameter.POSITIONAL_OR_KEYWORD, default=None if name in optional else Parameter.empty)
            for name in helps
        ]

        def called(*values: object) -> object:
            given = dict(zip(helps, values, strict=False))
            arguments = {name: Argument(name, _rows(given.get(name))) for name in helps}
            try:
                return function(**arguments)
            except TassignError as error:
                reason = str(error)
            except Exception as error:  # the alternative is a traceback in a cell
                reason = f"an unexpected fault ({type(error).__name__}: {error}). Please report it."
            return _failure(reason, spills(arguments))

        # xlwings takes the name and arguments from these, and would take type hints for conversions.
        called.__name__, called.__annotations__ = function.__name__, {}
        called.__signature__ = Signature(parameters)  # type: ignore[attr-defined]
        published: Callable[..., object] = xw.func(called)
        for name in helps:
            published = xw.arg(name, Cells)(published)
        return published

    return publish


def _failure(reason: str, shape: Shape) -> list[list[object]]:
    """Errors where the result would be, so that no sum takes a failure for 0. The second cell gives the reason."""
    height, width = (1, 2) if shape == (1, 1) else shape
    cells = [error_value()] * (height * width)
    cells[1] = shorten(f"tassign: {reason}", _LONGEST_TEXT, placeholder=" ...")
    return [cells[start : start + width] for start in range(0, len(cells), width)]


def _rows(value: Any) -> list[list[Value]]:
    return [[plain(cell) for cell in row] for row in table_of(value)]

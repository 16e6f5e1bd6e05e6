"""Reads the cells of one column or grid, parsing each distinct value once."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from typing import Generic, TypeVar

from tassign_core.cell_values import ErrorValue, Plain, UnsavedFormula, Value
from tassign_core.findings import BadValue, Cell, Finding, Findings, Severity
from tassign_core.sheets.names import tidy
from tassign_core.sheets.schema import Kind
from tassign_core.times.parse import Doubts

T = TypeVar("T")
Parser = Callable[[Plain, Doubts], T]

MOST_REPEATS = 50  # cells; a grid full of one unknown word must not bury the other messages

_DITTO = frozenset({'"', "''", "“", "”", "〃", "ditto"})
# What error cells become in a CSV file, or after Paste Values.
_ERROR_CODES = frozenset({"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"})


@dataclass(frozen=True)
class SettledKind(Kind[T]):
    """A kind whose cells are read in the light of their neighbours, as 14/01/2027 settles 03/04/2027."""

    settle: Callable[[Collection[Value]], Parser[T]] | None = None


def settled(
    name: str,
    settle: Callable[[Collection[Value]], Parser[T]],
    choices: tuple[str, ...] = (),
    *,
    numeric: bool = False,
    whole: bool = False,
    least: float | None = None,
) -> Kind[T]:
    """`settle` takes all the values of a column, and returns the parser for each of them."""
    return SettledKind(name, lambda value: settle([value])(value, []), choices, numeric, whole, least, settle=settle)


def is_blank(value: Value) -> bool:
    if isinstance(value, str):
        return not (value.strip() if value.isascii() else tidy(value))
    return value is None or value != value  # NaN is how a DataFrame says blank


def usable(value: Value) -> Plain:
    """The value itself, unless the cell shows an error, has never been calculated or only points to another."""
    if isinstance(value, UnsavedFormula):
        raise BadValue(
            "This cell holds a formula with no saved value.",
            "Open the workbook in Excel and save it, so that the result is stored, or type the value itself.",
        )
    if isinstance(value, ErrorValue) or (isinstance(value, str) and value.strip() in _ERROR_CODES):
        code = value.code if isinstance(value, ErrorValue) else value.strip()
        raise BadValue(f"This cell shows the error {code}.", "Repair its formula, or type the value itself.")
    if isinstance(value, str) and value.strip().casefold() in _DITTO:
        raise BadValue("This cell holds a ditto mark, which is not read.", "Copy the value from the cell above.")
    return value


class ValueReader(Generic[T]):
    """Reads cells of one kind. `values` are all that it will be given, and any others that help to settle them."""

    def __init__(self, kind: Kind[T], values: Iterable[Value], findings: Findings) -> None:
        self._findings = findings
        self._parse: Parser[T] = lambda value, _: kind.parse(value)
        if isinstance(kind, SettledKind) and kind.settle:
            self._parse = kind.settle(set(values))
        self.clean: dict[Value, T | None] = {None: None}  # values seen so far that need no message; blanks are None
        self._noted: dict[Value, tuple[T | None, Severity, Doubts]] = {}  # and those that do
        self._times_noted: Counter[Value] = Counter()

    def read(self, value: Value, cell: Cell) -> T | None:
        """None for a blank, and for a bad value, which is reported."""
        if value not in self.clean and value not in self._noted:
            self._learn(value)
        if value in self.clean:
            return self.clean[value]
        result, severity, notes = self._noted[value]
        self._times_noted[value] += 1
        if (times := self._times_noted[value]) <= MOST_REPEATS:
            rest = " Any further cells that hold the same are not listed." if times == MOST_REPEATS else ""
            self._findings.add(*(Finding(severity, cell, problem + rest, fix) for problem, fix in notes))
        return result

    def _learn(self, value: Value) -> None:
        doubts: Doubts = []
        try:
            result = None if is_blank(value) else self._parse(usable(value), doubts)
        except BadValue as bad:
            self._noted[value] = None, Severity.ERROR, [(bad.problem, bad.fix)]
        else:
            if doubts:
                self._noted[value] = result, Severity.WARNING, doubts
            else:
                self.clean[value] = result

"""How sheets, columns and settings are declared.

Each is declared once, in its problem's folder. The template, its dropdowns, the reader, validation and the reference
page are all made from the declaration.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Generic, TypeVar

from tassign_core.cell_values import Plain
from tassign_core.sheets.results import Tone

T = TypeVar("T")


@dataclass(frozen=True)
class Kind(Generic[T]):
    """What a cell may hold. `parse` never sees a blank, and raises BadValue rather than guess."""

    name: str  # as the reference page says it: "whole number"
    parse: Callable[[Plain], T]
    choices: tuple[str, ...] = ()  # offered in a dropdown
    numeric: bool = False
    whole: bool = False
    least: float | None = None
    takes_range: bool = False  # also typed as 1 to 3, which Excel must not refuse


@dataclass(frozen=True)
class Column(Generic[T]):
    name: str
    kind: Kind[T]
    help: str
    aliases: tuple[str, ...] = ()
    required: bool = False  # the column must exist, and every row must fill it
    blank_skips_row: bool = False  # a row that lacks this required value is only warned of
    shown: bool = True  # False: understood, but left out of a new workbook unless its example uses it
    width: float | None = None
    lists: tuple[str, str] | None = None  # a dropdown of another sheet's column: (sheet, header)
    key: str = ""  # what the code calls it, in every vocabulary; the name by default
    wish: str = ""  # what it is for, as a coordinator would ask: "Nobody teaches more than 4 hours a day"
    offered: bool = True  # False: recognised only so that a message can say that it has no effect here

    def __post_init__(self) -> None:
        object.__setattr__(self, "key", self.key or self.name)

    def called(self, name: str) -> Column[T]:
        """The same column in another vocabulary; the old name is still understood."""
        return replace(self, name=name, aliases=tuple(a for a in (self.name, *self.aliases) if a != name))


@dataclass(frozen=True)
class TableSpec:
    """A sheet with one header row and one record in each row below it."""

    name: str
    help: str
    columns: tuple[Column[Any], ...]
    aliases: tuple[str, ...] = ()
    required: bool = False  # the sheet must exist and hold a row
    shown: bool = True
    ranges: tuple[tuple[Column[Any], Column[Any]], ...] = ()  # (min, max) pairs: a min above its max is an error
    # For a name that users may have given to a sheet of their own: it is read only if it has a column of each group.
    known_by: tuple[tuple[Column[Any], ...], ...] = ()
    wish: str = ""

    def is_known_by(self, keys: Collection[str]) -> bool:
        """Whether a sheet with these columns is this one, and not the user's own."""
        return all(any(column.key in keys for column in group) for group in self.known_by)


@dataclass(frozen=True)
class GridSpec(Generic[T]):
    """A sheet with people down the side, work across the top, and one kind of value between."""

    name: str
    help: str
    kind: Kind[T]
    corner: str = "Name"
    aliases: tuple[str, ...] = ()
    required: bool = False
    shown: bool = True
    tones: Mapping[str, Tone] = field(default_factory=dict)  # the colour that each word takes in the template
    wish: str = ""
    may_be_users_own: bool = False  # a sheet of this name that is plainly no such grid is left alone


@dataclass(frozen=True)
class Setting(Generic[T]):
    name: str
    kind: Kind[Any]
    default: T
    help: str
    aliases: tuple[str, ...] = ()
    shown: bool = True
    wish: str = ""


@dataclass(frozen=True)
class Template:
    """One of the six workbooks that `tassign new` writes."""

    name: str
    title: str
    purpose: str
    steps: tuple[str, ...]  # the "Start here" sheet; the last step, Solve, is added for all
    sheets: tuple[TableSpec | GridSpec[Any], ...]
    settings: tuple[Setting[Any], ...]  # its own; those of every workbook are added
    # Rows by sheet name, header first. "Settings" holds (Setting, Value) rows for what differs from the defaults.
    example: Callable[[], Mapping[str, Sequence[Sequence[Plain]]]]
    blank: Callable[[], Mapping[str, Sequence[Sequence[Plain]]]] = dict  # rows that even a blank workbook starts with

"""The sheets, columns and settings that a new workbook leaves out, and where one goes when it is asked for."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

from tassign_core.findings import Cell, TassignError
from tassign_core.sheets.cells import Book, Sheet, SheetEdit
from tassign_core.sheets.common import COMMON_SETTINGS, COMMON_SHEETS, SETTINGS
from tassign_core.sheets.header_checks import lacking
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.layout import find_header
from tassign_core.sheets.names import fold
from tassign_core.sheets.schema import Column, GridSpec, Setting, TableSpec, Template
from tassign_core.sheets.settings import SettingRow, names_on, row_for
from tassign_core.sheets.source import Spec, find_sheet
from tassign_core.words import listed, quoted


class Option(NamedTuple):
    """A whole sheet, or one column or setting on it."""

    sheet: Spec
    part: Column[Any] | Setting[Any] | None = None

    @property
    def declared(self) -> Spec | Column[Any] | Setting[Any]:
        return self.part or self.sheet

    def __str__(self) -> str:
        if isinstance(self.part, Column):
            return f"the column {self.part.name} on {self.sheet.name}"
        return f"the setting {self.part.name}" if self.part else f"the sheet {self.sheet.name}"


def options(template: Template) -> Iterator[Option]:
    """All that the template obeys, shown or not."""
    sheets = (*template.sheets, *COMMON_SHEETS)
    for sheet in sheets:
        yield Option(sheet)
        if isinstance(sheet, TableSpec):
            yield from (Option(sheet, column) for column in sheet.columns if column.offered)
    yield from (Option(SETTINGS, setting) for setting in (*template.settings, *COMMON_SETTINGS))


def wishes(template: Template) -> dict[str, str]:
    """What a new workbook leaves out, by the name that adds it, each with the wish that it serves."""
    found: dict[str, str] = {}
    for option in options(template):
        if option.declared.wish and not option.declared.shown:
            found.setdefault(option.declared.name, option.declared.wish)
    return found


@dataclass
class Addition:
    """What adding one name does to a workbook. Nothing that the workbook holds is moved or changed."""

    template: Template
    headers: Mapping[tuple[str, str], Cell]  # of the columns that dropdowns may list, by sheet and column as declared
    sheets: list[Option] = field(default_factory=list)  # each is a new sheet, with any column or setting asked for
    columns: dict[Cell, Column[Any]] = field(default_factory=dict)  # by the cell of the heading
    settings: dict[SettingRow, Setting[Any]] = field(default_factory=dict)
    message: str = ""

    @property
    def edits(self) -> list[SheetEdit]:
        """The values that go on sheets that are there already."""
        typed = [(cell, column.name) for cell, column in self.columns.items()]
        typed += [(row.name, setting.name) for row, setting in self.settings.items()]
        return [SheetEdit(cell.sheet, {(cell.row, cell.column): text}) for cell, text in typed]

    @property
    def cells(self) -> list[Cell]:
        """Where the user goes on: one for each thing added."""
        return [*(Cell(new.sheet.name) for new in self.sheets), *self.columns, *(row.value for row in self.settings)]


def plan_addition(book: Book, template: Template, name: str) -> Addition:
    """A name that is both a setting and a column, or a column of two sheets, adds each. "TAs: Tags" adds one."""
    addition = Addition(template, dict(_headers(book, template)))
    grids = [find_sheet(book, spec) for spec in template.sheets if isinstance(spec, GridSpec)]
    named = _named(template, name, [option for option in options(template) if not _is_on_grid(book, option, grids)])
    missing = [option for option in named if not _is_present(book, template, option)]
    whole_sheets = [option for option in missing if option.part is None]
    on_present_sheets = [option for option in missing if find_sheet(book, option.sheet) or option.sheet is SETTINGS]
    chosen = whole_sheets[:1] or on_present_sheets or (missing[:1] if missing == named else [])
    said = [f"{option}{_place(book, option, addition)}" for option in chosen]
    present = listed(dict.fromkeys(str(option) for option in named if option not in missing))
    addition.message = f"Added {listed(said)}." if said else f"The workbook already has {present}."
    if addition.settings:
        addition.message += " The setting changes nothing until you give it a Value of your own."
    return addition


def _is_on_grid(book: Book, option: Option, grids: Sequence[Sheet | None]) -> bool:
    """A list and a grid may share a name. If the workbook's sheet is the grid, the list's columns have no place."""
    if not isinstance(option.part, Column) or not isinstance(option.sheet, TableSpec):
        return False
    if (sheet := find_sheet(book, option.sheet)) is None or not any(sheet is grid for grid in grids):
        return False
    header = find_header(sheet, option.sheet.columns)
    return header is None or bool(lacking(option.sheet, header))


def _named(template: Template, name: str, every: Sequence[Option]) -> list[Option]:
    sheet, colon, wanted = name.rpartition(":")
    among = [o for o in every if not colon or (o.part and _answers(sheet, o.sheet.name, *o.sheet.aliases))]
    found = [o for o in among if fold(wanted) == fold(o.declared.name)]
    found = found or [o for o in among if _answers(wanted, o.declared.name)]
    found = found or [o for o in among if _answers(wanted, *o.declared.aliases) or fold(wanted) == _wish(o)]
    if not found:
        names = {option.declared.name: (option.declared.name,) for option in every if not _comes_with_sheet(option)}
        meant = Headings(names).near_misses({0: wanted}, list(names))
        hint = f"Did you mean {quoted(meant[0])}? " if meant else ""
        raise TassignError(
            f"A {template.name} workbook has no sheet, column or setting called {quoted(name)}.",
            f"{hint}You can add {listed(wishes(template), 'or', most=len(every))}.",
        )
    return [option for option in found if option.declared.wish] or found


def _comes_with_sheet(option: Option) -> bool:
    """A column of an optional sheet, such as Min on Limits, is not what a slip is likely to have meant."""
    return bool(option.part and option.sheet.wish)


def _answers(text: str, *names: str) -> bool:
    return bool(names) and Headings({"": names}).match(text) is not None


def _wish(option: Option) -> str | None:
    return fold(option.declared.wish) or None


def _is_present(book: Book, template: Template, option: Option) -> bool:
    sheet, spec = find_sheet(book, option.sheet), option.sheet
    if sheet is None or option.part is None:
        return sheet is not None
    if isinstance(option.part, Setting):
        return option.part.name in names_on(sheet, _settings(template))
    header = find_header(sheet, spec.columns) if isinstance(spec, TableSpec) else None
    return header is not None and option.part.key in header.places


def _place(book: Book, option: Option, addition: Addition) -> str:
    """Enters the option in `addition`, and says where it goes."""
    sheet, spec = find_sheet(book, option.sheet), option.sheet
    if sheet is None:
        if taken := [other.name for other in book.sheets if fold(other.name) == fold(spec.name)]:
            problem = f"The workbook has another sheet called {quoted(taken[0])}, which tassign will not change."
            raise TassignError(problem, "Rename it, and add this again.", Cell(taken[0]))
        addition.sheets.append(option)
        return ", a new sheet" if isinstance(option.part, Column) else ""
    if isinstance(option.part, Setting):
        row = row_for(sheet, _settings(addition.template))
        addition.settings[row] = option.part
        return f" ({row.value.address})"
    assert isinstance(spec, TableSpec) and option.part
    if (header := find_header(sheet, spec.columns)) is None:
        problem = f"The sheet {quoted(sheet.name)} has no row of headings, so no column can be added to it."
        raise TassignError(problem, f"Give it a row that starts with {spec.columns[0].name}.", Cell(sheet.name))
    cell = Cell(sheet.name, header.row, _free_column(sheet, header.row, max(header.places.values()) + 1))
    addition.columns[cell] = option.part
    return f" ({cell.address})"


def _free_column(sheet: Sheet, top: int, start: int) -> int:
    """The first from `start` on that holds nothing from the row `top` down, as that would be read as its values."""
    used = {column for row in sheet.rows[top:] for column in range(start, len(row)) if row[column] is not None}
    used |= {column for row, column in sheet.formulas if row >= top}
    used |= {column for _, left, bottom, right in sheet.merged if bottom >= top for column in range(left, right + 1)}
    return next(column for column in count(start) if column not in used)


def _settings(template: Template) -> Sequence[Setting[Any]]:
    return *COMMON_SETTINGS, *template.settings


def _headers(book: Book, template: Template) -> Iterator[tuple[tuple[str, str], Cell]]:
    for spec in template.sheets:
        if not isinstance(spec, TableSpec) or (sheet := find_sheet(book, spec)) is None:
            continue
        if header := find_header(sheet, spec.columns):
            for column in spec.columns:
                if column.key in header.places:
                    yield (spec.name, column.name), Cell(sheet.name, header.row, header.places[column.key])

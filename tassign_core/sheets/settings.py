"""The Settings sheet: a name and a value in each row."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeVar

from tassign_core.cell_values import Value
from tassign_core.findings import Cell, Findings
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.common import SETTING_NAME, SETTING_NOTES, SETTING_VALUE, SETTINGS
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.layout import at, filled_rows, find_header
from tassign_core.sheets.names import fold
from tassign_core.sheets.schema import Setting, Template
from tassign_core.sheets.values import ValueReader, is_blank
from tassign_core.words import listed, quoted

T = TypeVar("T")


class SettingRow(NamedTuple):
    """The cells of one setting."""

    name: Cell
    value: Cell
    notes: Cell


class Settings:
    """The values of the `known` settings. A row that names none of them warns, and names any `others` that obey it."""

    def __init__(
        self, sheet: Sheet | None, known: Sequence[Setting[Any]], findings: Findings, others: Sequence[Template] = ()
    ) -> None:
        self._sheet = sheet.name if sheet else SETTINGS.name
        self._findings = findings
        self._headings = _headings(known)
        self._given: dict[str, tuple[Value, Cell]] = {}
        unknown: dict[int, str] = {}
        entries = _entries(sheet, self._headings) if sheet else []
        for index, (text, value, cell, _) in enumerate(entries):
            if name := self._headings.key_of(text):
                self._add(name, value, cell)
            elif not is_blank(value):
                unknown[index] = text
        slips = self._headings.near_misses(unknown, [setting.name for setting in known])
        for index, text in unknown.items():
            hint = f"Did you mean {quoted(slips[index])}? " if index in slips else ""
            problem = f"This kind of workbook has no setting called {quoted(text)}, so it has no effect."
            if obeying := [other.name for other in others if _headings(other.settings).match(text)]:
                problem = only_elsewhere(f"The setting {quoted(text)}", obeying)
            findings.warn(entries[index][3], problem, f"{hint}Correct the name, or delete the row.")

    def _add(self, name: str, value: Value, cell: Cell) -> None:
        earlier, earlier_cell = self._given.get(name, (None, cell))
        if is_blank(earlier):
            self._given[name] = value, cell
        elif not is_blank(value) and fold(text_of(value)) != fold(text_of(earlier)):
            problem = f"{name} is set twice, to different values: here and in {earlier_cell.address}."
            self._findings.error(cell, problem, "Delete one of the two rows.")

    def value(self, setting: Setting[T], findings: Findings | None = None) -> T:
        """The default stands in for a blank, and for a bad value, which is reported: to `findings`, if given."""
        value, cell = self._given.get(setting.name, (None, Cell(self._sheet)))
        others = (other for other, _ in self._given.values())
        found: T | None = ValueReader(setting.kind, others, findings or self._findings).read(value, cell)
        return setting.default if found is None else found

    def cell(self, setting: Setting[Any]) -> Cell:
        return self._given[setting.name][1] if setting.name in self._given else Cell(self._sheet)


def only_elsewhere(what: str, templates: Sequence[str]) -> str:
    """The sentence for a sheet, column or setting that other templates obey."""
    return f"{what} is obeyed in {listed(templates)} workbooks, but has no effect in this one."


def _headings(settings: Sequence[Setting[Any]]) -> Headings:
    return Headings({setting.name: (setting.name, *setting.aliases) for setting in settings})


def row_for(sheet: Sheet, known: Sequence[Setting[Any]]) -> SettingRow:
    """Where one more setting would go: under all that the sheet holds."""
    _, *columns = _layout(sheet, _headings(known))
    return SettingRow(*(Cell(sheet.name, sheet.height, column) for column in columns))


def names_on(sheet: Sheet, known: Sequence[Setting[Any]]) -> set[str]:
    """The settings that have a row, even with no value."""
    headings = _headings(known)
    return {name for text, *_ in _entries(sheet, headings) if (name := headings.key_of(text))}


def _layout(sheet: Sheet, headings: Headings) -> tuple[int, int, int, int]:
    """The first row of settings, and the columns of names, values and notes. With no header they stand side by side."""
    rows = filled_rows(sheet)
    header = find_header(sheet, SETTINGS.columns, rows)
    if header and {SETTING_NAME.key, SETTING_VALUE.key} <= header.places.keys():
        names, values = header.places[SETTING_NAME.key], header.places[SETTING_VALUE.key]
        return header.row + 1, names, values, header.places.get(SETTING_NOTES.key, max(header.texts) + 1)
    known = ((n, c) for n, row in rows.items() for c, value in enumerate(row) if headings.match(text_of(value)))
    top, names = next(known, (len(sheet.rows), 0))
    return top, names, names + 1, names + 2


def _entries(sheet: Sheet, headings: Headings) -> list[tuple[str, Value, Cell, Cell]]:
    """Each row's name and value, the value's cell and the name's."""
    top, names, values, _ = _layout(sheet, headings)
    return [
        (text, at(row, values), Cell(sheet.name, number, values), Cell(sheet.name, number, names))
        for number, row in filled_rows(sheet).items()
        if number >= top and (text := text_of(at(row, names)))
    ]

"""The input sheets of a new workbook: tables, grids and Settings, each made from its declaration."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from openpyxl.comments import Comment
from openpyxl.formatting.rule import CellIsRule, ColorScaleRule
from openpyxl.styles import PatternFill

from tassign_core.cell_values import Plain
from tassign_core.files import house_style
from tassign_core.files.house_style import GREY, HEADER, NAVY, CellStyle, SheetWriter, Worksheet, below_header, width_of
from tassign_core.findings import Cell, column_letters
from tassign_core.sheets import limits
from tassign_core.sheets.common import COMMON_SETTINGS, SETTINGS, TEMPLATE
from tassign_core.sheets.references import address_of
from tassign_core.sheets.results import Tone
from tassign_core.sheets.schema import Column, GridSpec, Kind, Setting, TableSpec, Template
from tassign_core.sheets.settings import SettingRow
from tassign_core.words import listed

Rows = Sequence[Sequence[Plain]]
Lists = Mapping[tuple[str, str], str]  # the source of a dropdown of a column, by its sheet and heading as declared

_OPTIONAL = HEADER._replace(fill=Tone.HEADING.value, colour=NAVY)
_GRID_ROWS, _GRID_COLUMNS = 2_000, 700  # how far a grid's dropdowns and colours reach
_BLANK_GRID_COLUMNS = 8
_VALUE_WIDTH, _NOTES_WIDTH = 18, 84  # on Settings


def columns_of(spec: TableSpec, rows: Rows) -> list[Column[Any]]:
    used = rows[0] if rows else ()
    if unknown := set(used) - {column.name for column in spec.columns}:
        raise ValueError(f"{spec.name} declares no column {unknown}")
    return [column for column in spec.columns if column.shown or column.name in used]


def lists_of(headers: Mapping[tuple[str, str], Cell], by_name: bool = False) -> Lists:
    """Each list grows with the column under its header.

    `by_name` is for a sheet that Excel will copy to another workbook, where a reference would lead back to this one.
    """

    def source(header: Cell) -> str:
        letters, sheet = column_letters(header.column), house_style.quoted_sheet(header.sheet)
        top, whole = f"{sheet}!${letters}${header.row + 1}", f"{sheet}!${letters}:${letters}"
        if by_name:
            top, whole = ('INDIRECT("' + cells.replace('"', '""') + '")' for cells in (top, whole))
        return f"OFFSET({top},1,0,MAX(1,COUNTA({whole})-1),1)"

    return {key: source(header) for key, header in headers.items()}


def table(sheet: Worksheet, spec: TableSpec, rows: Rows, lists: Lists) -> None:
    writer, total = SheetWriter(sheet), 0.0
    records = [dict(zip(rows[0], row, strict=False)) for row in rows[1:]]
    for index, declared in enumerate(columns_of(spec, rows)):
        total += column(writer, declared, 0, index, [record.get(declared.name) for record in records], lists)
    _finish(writer, total, frozen_columns=int(total > 120))


def column(writer: SheetWriter, spec: Column[Any], top: int, index: int, cells: Sequence[Plain], lists: Lists) -> float:
    """One column of a table, with its heading in the row `top`. Returns its width."""
    style = _style_for(spec.kind)
    header = (HEADER if spec.required else _OPTIONAL)._replace(across=style.across, indent=style.indent, lines="box")
    _add_note(writer.write(top, index, spec.name, header), f"{'Required. ' * spec.required}{spec.help}")
    for row, value in enumerate(cells, top + 1):
        if value is not None:
            writer.write(row, index, value, style)
    width = max(spec.width or 11, width_of(spec.name) + 4, *(width_of(value) + 3 for value in cells))
    writer.column(index, width, style)
    body = address_of((top + 1, index, limits.MAX_ROW_NUMBER - 1, index))
    if spec.lists and spec.lists in lists:
        _dropdown_from(writer, body, spec.lists, lists)
    else:
        _validate(writer, body, spec.kind)
    return width


def grid(sheet: Worksheet, spec: GridSpec[Any], rows: Rows, lists: Lists) -> None:
    writer = SheetWriter(sheet)
    across = list(rows[0][1:]) if rows else []
    titles = [str(title) for title in across]
    width = max([10, *(house_style.heading_width(title, 12) for title in titles)]) + 3
    side, body = (
        CellStyle(across="left", indent=1, bold=True, number_format=house_style.TEXT),
        CellStyle(across="center"),
    )
    _add_note(writer.write(0, 0, spec.corner, HEADER._replace(indent=1)), spec.help)
    writer.column(0, 22, side)
    across += [None] * (0 if across else _BLANK_GRID_COLUMNS)
    for index, title in enumerate(across, 1):
        writer.write(0, index, title, _OPTIONAL._replace(across="center", lines="box", number_format=house_style.TEXT))
        writer.column(index, width, body)
    for row, cells in enumerate(rows[1:], 1):
        for index, value in enumerate(cells):
            if value is not None:
                writer.write(row, index, value, body if index else side)
    if people := next((key for key in lists if key[1] == spec.corner), None):
        _dropdown_from(writer, below_header(0), people, lists)
    area = f"B2:{column_letters(_GRID_COLUMNS)}{_GRID_ROWS}"
    _validate(writer, area, spec.kind)
    for word, tone in spec.tones.items():
        fill = PatternFill("solid", bgColor=f"FF{tone.value}")
        sheet.conditional_formatting.add(area, CellIsRule("equal", [f'"{word}"'], fill=fill))
    if spec.tones and not spec.kind.choices:  # scores: the higher, the greener
        scale = ColorScaleRule("min", None, "FFFFFFFF", end_type="max", end_color="FF8FD0A0")
        sheet.conditional_formatting.add(area, scale)
    _finish(writer, 22 + width * len(across), frozen_columns=1)
    writer.height(0, 6 + max(house_style.height_of(title, width - 1) for title in (spec.corner, *titles)))


def settings(sheet: Worksheet, template: Template, rows: Rows, also: Collection[str] = ()) -> None:
    """`also` names settings to show at their defaults."""
    writer = SheetWriter(sheet)
    given = {TEMPLATE.name: template.name} | {row[0]: row[1] for row in rows if tuple(row[:2]) != ("Setting", "Value")}
    declared = {spec.name: spec for spec in (TEMPLATE, *template.settings, *COMMON_SETTINGS)}
    if unknown := set(given) - set(declared):
        raise ValueError(f"{template.name} declares no setting {unknown}")
    chosen = [spec for spec in declared.values() if spec.shown or spec.name in (*given, *also)]
    widths = (max(width_of(spec.name) for spec in declared.values()) + 5, _VALUE_WIDTH, _NOTES_WIDTH)
    for index, heading in enumerate(SETTINGS.columns):
        _add_note(writer.write(0, index, heading.name, HEADER._replace(indent=1)), heading.help)
        writer.column(index, widths[index])
    for row, spec in enumerate(chosen, 1):
        cells = SettingRow(*(Cell(sheet.title, row, index) for index in range(len(widths))))
        setting(writer, spec, cells, given.get(spec.name, spec.default))
    _finish(writer, sum(widths), frozen_columns=0)
    sheet.sheet_view.showGridLines = sheet.print_options.gridLines = False


def setting(writer: SheetWriter, spec: Setting[Any], cells: SettingRow, value: Plain) -> None:
    """One row of Settings."""
    line, row = CellStyle(across="left", down="center", indent=1, lines="under"), cells.name.row
    field = line._replace(fill="FFFBEA", lines="box", number_format=_style_for(spec.kind).number_format)
    writer.write(row, cells.name.column, spec.name, line._replace(bold=True))
    writer.write(row, cells.value.column, ("yes" if value else "no") if isinstance(value, bool) else value, field)
    writer.write(row, cells.notes.column, spec.help, line._replace(colour=GREY, wrap=True))
    writer.height(row, house_style.height_of(spec.help, _NOTES_WIDTH - 2) + 3)
    _validate(writer, cells.value.address, spec.kind)


def _style_for(kind: Kind[Any]) -> CellStyle:
    if kind.numeric or kind.choices:
        return CellStyle(across="center")
    # As text, or Excel would turn 007 into 7, and weeks 1-6 into a day in June.
    return CellStyle(across="left", indent=1, number_format="yyyy-mm-dd" if kind.name == "date" else house_style.TEXT)


def _add_note(cell: Any, text: str) -> None:
    cell.comment = Comment(text, "tassign", height=40 + 18 * (len(text) // 38), width=300)


def _dropdown_from(writer: SheetWriter, cells: str, source: tuple[str, str], lists: Lists) -> None:
    sheet, header = source
    writer.dropdown(cells, lists[source], f"This is not under {header} on {sheet}.")


def _validate(writer: SheetWriter, cells: str, kind: Kind[Any]) -> None:
    if source := house_style.listing(kind.choices):
        writer.dropdown(cells, source, f"Choose {listed(kind.choices, 'or')}.")
    elif kind.numeric and not kind.takes_range:
        advice = f"Type a {'whole ' * kind.whole}number{'' if kind.least is None else f', {kind.least:g} or more'}."
        least = f"{-1e15 if kind.least is None else kind.least:.15g}"
        rule = {"type": "whole" if kind.whole else "decimal", "operator": "greaterThanOrEqual", "formula1": least}
        writer.validate(cells, advice, **rule)


def _finish(writer: SheetWriter, width: float, frozen_columns: int) -> None:
    writer.height(0, 24)
    writer.freeze(frozen_columns)
    writer.sheet.print_options.gridLines = True
    writer.set_up_printing(width)

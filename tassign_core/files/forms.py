"""The input sheets of a new workbook: tables, grids and Settings, each made from its declaration."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl.comments import Comment
from openpyxl.formatting.rule import CellIsRule, ColorScaleRule
from openpyxl.styles import PatternFill

from tassign_core.cell_values import Plain
from tassign_core.files import house_style
from tassign_core.files.house_style import GREY, HEADER, NAVY, CellStyle, SheetWriter, Worksheet, below_header, width_of
from tassign_core.findings import column_letters
from tassign_core.sheets.common import COMMON_SETTINGS, SETTINGS, TEMPLATE
from tassign_core.sheets.results import Tone
from tassign_core.sheets.schema import Column, GridSpec, Kind, TableSpec, Template
from tassign_core.words import listed

Rows = Sequence[Sequence[Plain]]
Tables = Mapping[str, Sequence[Column[Any]]]  # the columns of each table in the workbook

_OPTIONAL = HEADER._replace(fill=Tone.HEADING.value, colour=NAVY)
_GRID_ROWS, _GRID_COLUMNS = 2_000, 700  # how far a grid's dropdowns and colours reach
_BLANK_GRID_COLUMNS = 8


def columns_of(spec: TableSpec, rows: Rows) -> list[Column[Any]]:
    used = rows[0] if rows else ()
    if unknown := set(used) - {column.name for column in spec.columns}:
        raise ValueError(f"{spec.name} declares no column {unknown}")
    return [column for column in spec.columns if column.shown or column.name in used]


def table(sheet: Worksheet, spec: TableSpec, rows: Rows, tables: Tables) -> None:
    writer, total = SheetWriter(sheet), 0.0
    records = [dict(zip(rows[0], row, strict=False)) for row in rows[1:]]
    for index, column in enumerate(tables[spec.name]):
        style, cells = _style_for(column.kind), [record.get(column.name) for record in records]
        header = (HEADER if column.required else _OPTIONAL)._replace(
            across=style.across, indent=style.indent, lines="box"
        )
        _add_note(writer.write(0, index, column.name, header), f"{'Required. ' * column.required}{column.help}")
        for row, value in enumerate(cells, 1):
            if value is not None:
                writer.write(row, index, value, style)
        width = max(column.width or 11, width_of(column.name) + 4, *(width_of(value) + 3 for value in cells))
        writer.column(index, width, style)
        total += width
        if column.lists and column.lists[0] in tables:
            _dropdown_from(writer, below_header(index), *column.lists, tables)
        else:
            _validate(writer, below_header(index), column.kind)
    _finish(writer, total, frozen_columns=int(total > 120))


def grid(sheet: Worksheet, spec: GridSpec[Any], rows: Rows, tables: Tables) -> None:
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
    for column, title in enumerate(across, 1):
        writer.write(0, column, title, _OPTIONAL._replace(across="center", lines="box", number_format=house_style.TEXT))
        writer.column(column, width, body)
    for row, cells in enumerate(rows[1:], 1):
        for column, value in enumerate(cells):
            if value is not None:
                writer.write(row, column, value, body if column else side)
    people, columns = next(iter(tables.items()))
    _dropdown_from(writer, below_header(0), people, columns[0].name, tables)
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


def settings(sheet: Worksheet, template: Template, rows: Rows) -> None:
    writer = SheetWriter(sheet)
    given = {TEMPLATE.name: template.name} | {row[0]: row[1] for row in rows if tuple(row[:2]) != ("Setting", "Value")}
    declared = {setting.name: setting for setting in (TEMPLATE, *template.settings, *COMMON_SETTINGS)}
    if unknown := set(given) - set(declared):
        raise ValueError(f"{template.name} declares no setting {unknown}")
    chosen = [setting for setting in declared.values() if setting.shown or setting.name in given]
    widths = (max(width_of(setting.name) for setting in chosen) + 5, 18, 84)
    for index, column in enumerate(SETTINGS.columns):
        _add_note(writer.write(0, index, column.name, HEADER._replace(indent=1)), column.help)
        writer.column(index, widths[index])
    line = CellStyle(across="left", down="center", indent=1, lines="under")
    for row, setting in enumerate(chosen, 1):
        value = given.get(setting.name, setting.default)
        writer.write(row, 0, setting.name, line._replace(bold=True))
        field = line._replace(fill="FFFBEA", lines="box", number_format=_style_for(setting.kind).number_format)
        writer.write(row, 1, ("yes" if value else "no") if isinstance(value, bool) else value, field)
        writer.write(row, 2, setting.help, line._replace(colour=GREY, wrap=True))
        writer.height(row, house_style.height_of(setting.help, widths[2] - 2) + 3)
        _validate(writer, f"B{row + 1}", setting.kind)
    _finish(writer, sum(widths), frozen_columns=0)
    sheet.sheet_view.showGridLines = sheet.print_options.gridLines = False


def _style_for(kind: Kind[Any]) -> CellStyle:
    if kind.numeric or kind.choices:
        return CellStyle(across="center")
    # As text, or Excel would turn 007 into 7, and weeks 1-6 into a day in June.
    return CellStyle(across="left", indent=1, number_format="yyyy-mm-dd" if kind.name == "date" else house_style.TEXT)


def _add_note(cell: Any, text: str) -> None:
    cell.comment = Comment(text, "tassign", height=40 + 18 * (len(text) // 38), width=300)


def _dropdown_from(writer: SheetWriter, cells: str, sheet: str, header: str, tables: Tables) -> None:
    """A dropdown that grows with another sheet's column."""
    letters = column_letters([column.name for column in tables[sheet]].index(header))
    top, whole = (f"{house_style.quoted_sheet(sheet)}!{part}" for part in (f"${letters}$1", f"${letters}:${letters}"))
    writer.dropdown(cells, f"OFFSET({top},1,0,MAX(1,COUNTA({whole})-1),1)", f"This is not under {header} on {sheet}.")


def _validate(writer: SheetWriter, cells: str, kind: Kind[Any]) -> None:
    if source := house_style.listing(kind.choices):
        writer.dropdown(cells, source, f"Choose {listed(kind.choices, 'or')}.")
    elif kind.numeric:
        advice = f"Type a {'whole ' * kind.whole}number{'' if kind.least is None else f', {kind.least:g} or more'}."
        least = f"{-1e15 if kind.least is None else kind.least:.15g}"
        rule = {"type": "whole" if kind.whole else "decimal", "operator": "greaterThanOrEqual", "formula1": least}
        writer.validate(cells, advice, **rule)


def _finish(writer: SheetWriter, width: float, frozen_columns: int) -> None:
    writer.height(0, 24)
    writer.freeze(frozen_columns)
    writer.sheet.print_options.gridLines = True
    writer.set_up_printing(width)

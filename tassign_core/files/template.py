"""Makes a new workbook from a template's declaration."""

from __future__ import annotations

import os
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any

from tassign_core.files import disk, forms
from tassign_core.files.copying import NewSheets, empty_workbook
from tassign_core.files.house_style import GREY, HEADER, NAVY, CellStyle, SheetWriter, Worksheet, height_of
from tassign_core.files.styles import Styles
from tassign_core.findings import Cell, TassignError
from tassign_core.sheets.common import SETTINGS
from tassign_core.sheets.options import wishes
from tassign_core.sheets.results import Tone
from tassign_core.sheets.schema import GridSpec, TableSpec, Template

START_HERE = "Start here"
_LABELS, _PROSE = 24, 92  # column widths
_TIPS = (
    (
        "Help",
        "Point at a header to see what goes under it. Dark headers mark the columns that must be filled.",
    ),
    (
        "Your own things",
        "Add any sheets, columns, formulas or charts. Solve writes only on the sheets with green tabs, "
        "and there your own columns stay with their rows.",
    ),
    ("Lists you have", "Paste them in, or let Import bring in a registrar's listing or a survey's export."),
    ("Without the add-in", "Every button is also a command. In a terminal, type: tassign --help"),
)
_AFTERWARDS = (
    ("Change it by hand", "Edit the sheet that follows Summary (the others are only views of it), and press Check."),
    ("Something changes", "Edit your own sheets and press Re-solve, which moves as little as it can."),
    ("Go back", "Restore plan brings back the plan that the last Solve replaced."),
    ("Someone asks", "Select their row of the plan and press Why?"),
    ("Hand it out", "Export writes a page and a calendar for each person. Fill in the term in Settings first."),
)
_ADDING = (
    "To add one",
    "Find your wish below, and choose it under Add a rule on the tassign tab. Or type, with the name beside it:\n"
    'tassign add "the name of this file.xlsx" "Holidays"',
)


def write_template(template: Template, path: Path, example: bool) -> None:
    if os.path.lexists(path):
        raise disk.already_there(path)
    if path.suffix.lower() != ".xlsx":
        raise TassignError(f"A new workbook is an .xlsx file, which {path.name} is not.", f"Call it {path.stem}.xlsx.")
    disk.check_writable(path)
    with disk.explaining(path):
        content = template_bytes(template, example)
    disk.create(path, content)


def template_bytes(template: Template, example: bool) -> bytes:
    rows = (template.example if example else template.blank)()
    specs = _specs(template, rows)
    styles = Styles(empty_workbook())
    new = NewSheets(styles)
    _start_here(new.add(START_HERE), template, [*specs, SETTINGS], example)
    tables = {s.name: forms.columns_of(s, rows.get(s.name, ())) for s in specs if isinstance(s, TableSpec)}
    lists = forms.lists_of({(name, c.name): Cell(name, 0, at) for name in tables for at, c in enumerate(tables[name])})
    for spec in specs:
        sheet = new.add(spec.name)
        if isinstance(spec, TableSpec):
            forms.table(sheet, spec, rows.get(spec.name, ()), lists)
        else:
            forms.grid(sheet, spec, rows.get(spec.name, ()), lists)
    forms.settings(new.add(SETTINGS.name), template, rows.get(SETTINGS.name, ()))
    new.insert()
    styles.save()
    return styles.workbook.packed()


def _specs(template: Template, rows: Collection[str]) -> list[TableSpec | GridSpec[Any]]:
    """A table and a grid may share a name. The one that is declared first is the one that is shown."""
    chosen: dict[str, TableSpec | GridSpec[Any]] = {}
    for spec in template.sheets:
        if spec.shown or spec.name in rows:
            chosen.setdefault(spec.name, spec)
    return list(chosen.values())


def _start_here(
    sheet: Worksheet, template: Template, specs: Sequence[TableSpec | GridSpec[Any]], example: bool
) -> None:
    writer = SheetWriter(sheet)
    for column, width in enumerate((2, _LABELS, _PROSE)):
        writer.column(column, width)
    writer.write(1, 1, template.title, CellStyle(colour=NAVY, bold=True, size=20, down="center"))
    writer.height(1, 34)
    writer.write(2, 1, template.purpose, CellStyle(colour=GREY, wrap=True))
    sheet.merge_cells("B3:C3")
    writer.height(2, height_of(template.purpose, _LABELS + _PROSE))
    solve = (
        "Press Solve on Excel's tassign tab. Without the tab, save and close this file. Then right-click it and "
        "choose Send to, Solve with tassign (on Windows), or type in a terminal:\n"
        'tassign solve "the name of this file.xlsx"\n'
        "The plan arrives as new sheets. Read Summary first; Errors lists anything to put right."
    )
    steps = [(f"Step {number}", step) for number, step in enumerate((*template.steps, solve), 1)]
    if example:
        steps.insert(0, ("Try it first", "The sheets hold an example. Solve it as it is, then type over it."))
    row = _section(writer, 4, "What to do", steps)
    row = _section(writer, row, "Once you have a plan", _AFTERWARDS)
    row = _section(writer, row, "The sheets", [(spec.name, spec.help) for spec in specs], linked=True)
    row = _section(writer, row, "Good to know", _TIPS)
    _section(writer, row, "More rules", [_ADDING, *wishes(template).items()])
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.tabColor = f"FF{Tone.ORANGE.value}"
    writer.set_up_printing(_PROSE, titles=False)


def _section(writer: SheetWriter, top: int, title: str, lines: Sequence[tuple[str, str]], linked: bool = False) -> int:
    """The row at which the next section starts."""
    heading, prose = HEADER._replace(indent=1), CellStyle(across="left", down="center", wrap=True, lines="under")
    writer.write(top, 1, title, heading)
    writer.write(top, 2, None, heading)
    writer.height(top, 22)
    label = prose._replace(bold=True, colour=NAVY, indent=1)
    for row, (name, text) in enumerate(lines, top + 1):
        if linked:
            writer.link(row, 1, name, label, Cell(name))
        else:
            writer.write(row, 1, name, label)
        writer.write(row, 2, text, prose)
        writer.height(row, height_of(text, _PROSE) + 4)
    return top + len(lines) + 2

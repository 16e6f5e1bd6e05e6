"""The reference page, written from the same declarations as the workbooks."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from tassign_core import catalog
from tassign_core.sheets.common import COMMON_SETTINGS, COMMON_SHEETS
from tassign_core.sheets.schema import Column, GridSpec, Setting, TableSpec, Template
from tassign_core.words import figure, listed

_OPENING = """\
# Sheets, columns and settings

<!-- Made by `python -m workbook_templates.rebuild`. Change the declarations in tassign_core, not this page. -->

Names in **bold** are required. Those in *italics* are not in a new workbook: add them when you need them.
The order of sheets and columns never matters, nor do case and spacing.
"""
_MOST_ALIASES = 4


def reference_page() -> str:
    templates = [catalog.template(name) for name in catalog.TEMPLATE_NAMES]
    contents = [f"- [{template.name}](#{template.name}): {template.title}" for template in templates]
    blocks = [_OPENING.rstrip(), "\n".join(contents), "## Settings of every workbook", _settings(COMMON_SETTINGS)]
    blocks += ["## Sheets of every workbook", *(block for spec in COMMON_SHEETS for block in _sheet(spec, ()))]
    for index, template in enumerate(templates):
        blocks += _template(template, templates[:index])
    return "\n\n".join(blocks) + "\n"


def _template(template: Template, earlier: Sequence[Template]) -> Iterator[str]:
    yield f"## {template.name}"
    yield template.purpose
    for spec in template.sheets:
        yield from _sheet(spec, earlier)
    if template.settings:
        yield f"### Settings of {template.name}"
        yield _settings(template.settings)


def _sheet(spec: TableSpec | GridSpec[Any], earlier: Sequence[Template]) -> Iterator[str]:
    yield f"### {_named(spec)}"
    yield " ".join(filter(None, (spec.help, _also(spec.aliases))))
    if isinstance(spec, GridSpec):
        yield f"Each cell holds: {spec.kind.name}."
    else:
        yield from _columns(spec, earlier)


def _columns(spec: TableSpec, earlier: Sequence[Template]) -> Iterator[str]:
    """Templates that share a model share most columns. Each is described once, unless a new workbook shows it."""
    own = [column for column in spec.columns if column.offered]
    for template in earlier:
        described = {_row(c)[1:] for sheet in template.sheets if isinstance(sheet, TableSpec) for c in sheet.columns}
        shared = [column for column in own if not (column.shown and spec.shown) and _row(column)[1:] in described]
        own = [column for column in own if column not in shared]
        if shared:
            names = listed((_named(column) for column in shared), most=len(shared))
            yield f"As in [{template.name}](#{template.name}): {names}."
    if own:
        yield _table(("Column", "Holds", "Meaning"), map(_row, own))


def _row(column: Column[Any]) -> tuple[str, ...]:
    return _named(column), column.kind.name, f"{column.help} {_also(column.aliases)}".strip()


def _settings(settings: Iterable[Setting[Any]]) -> str:
    rows = ((s.name if s.shown else f"*{s.name}*", s.kind.name, _default(s.default), s.help) for s in settings)
    return _table(("Setting", "Holds", "Default", "Meaning"), rows)


def _default(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "" if value is None else figure(value) if isinstance(value, int | float) else str(value)


def _named(thing: Column[Any] | TableSpec | GridSpec[Any]) -> str:
    mark = "**" if thing.required else "" if thing.shown else "*"
    return f"{mark}{thing.name}{mark}"


def _also(aliases: Sequence[str]) -> str:
    if not aliases:
        return ""
    others = " and the like" if len(aliases) > _MOST_ALIASES else ""
    return f"Also read as {', '.join(f'`{alias}`' for alias in aliases[:_MOST_ALIASES])}{others}."


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = (header, ["---"] * len(header), *rows)
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)

"""Warns of what looks like a rule but is not obeyed: a column that nothing reads, or a sheet of another template."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from typing import Any

from tassign_core.findings import Cell, Findings
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.header_checks import lacking
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.kinds import TEXT, text_of
from tassign_core.sheets.layout import filled_rows, find_header
from tassign_core.sheets.names import fold
from tassign_core.sheets.schema import GridSpec, TableSpec, Template
from tassign_core.sheets.settings import only_elsewhere
from tassign_core.sheets.table import Table, UnreadColumn
from tassign_core.sheets.timing import holds_times, parts_held
from tassign_core.times.days import NAMES
from tassign_core.times.tokens import Part
from tassign_core.words import listed, quoted

_LIMIT = re.compile(
    r"\b(?:max|maximum|min|minimum|most|least|fewest|limits?|cap|capacity|quota|ceiling|seats|allowed|allowance"
    r"|(?:more|less|fewer) than|up to|needed|required|wanted|(?:per|a|each) (?:day|week|month|term|semester|year)"
    r"|weekly|daily)\b"
)
_BAR = re.compile(r"\b(?:(?:un)?availab\w+|busy|cannot|can t|must|never|absent|absences?|away|clash\w*|conflicts?)\b")
_TIME = re.compile(r"\b(?:when|times?|starts?|begins?|ends?|finish|from|until|off|leave|holidays?|meets|meetings?)\b")
_DATES = re.compile(r"\b(?:dates|except\w*|exclud\w+|skip\w*|cancell?ed|no class\w*|not on)\b")
_SWITCH = re.compile(  # whole headings that say whether, how often or to whom a row applies
    r"(?:is )?(?:(?:in)?active|cancell?ed|withdrawn|(?:on )?(?:leave|sabbatical)|(?:ex|in)cluded?|exempt)"
    r"|frequency|repeats?|recurrence|fortnightly|biweekly|(?:pre ?)?assigned to|pinned(?: to)?|fixed to"
)
_LENGTH = re.compile(r"\b(?:duration|length|weeks)\b")
_DAY = re.compile("|".join(f"{name[:3]}(?:{name[3:]})?" for name in map(str.lower, NAMES)))
_WORK_SHEETS = frozenset({"Tutorials", "Sections", "Units", "Exams", "Tasks", "Classes"})
_LEAVE_IT = "If it is only a note, there is nothing to do."


def check_columns(table: Table, spec: TableSpec, own: Template, others: Sequence[Template], findings: Findings) -> None:
    """`others`: the templates that this workbook is not."""
    settings = {fold(setting.name) for setting in own.settings}
    reported = {finding.cell for finding in findings} if table.unread else set()
    for column in table.unread:
        if column.cell in reported:
            continue
        name = quoted(column.heading)
        if templates := [other.name for other in others if _obeys(other, spec, column.heading)]:
            findings.warn(column.cell, only_elsewhere(f"The column {name}", templates), _LEAVE_IT)
        elif fold(column.heading) in settings:
            problem = f"{name} is a setting. As a column of this sheet it is not read, and so has no effect."
            findings.warn(column.cell, problem, f"Give it a row on Settings. {_LEAVE_IT}")
        elif likeness := _looks_like(column):
            problem = f"The column {name} {likeness}, but is not read, and so has no effect."
            known = listed((quoted(c.name) for c in spec.columns if c.offered and not c.required), "or", most=6)
            fix = f"If it is one of the columns that this sheet may have ({known}), give it that heading. " * bool(
                known
            )
            findings.warn(column.cell, problem, fix + _LEAVE_IT)


def _obeys(template: Template, like: TableSpec, heading: str) -> bool:
    """Whether its counterpart of a sheet has such a rule. Columns that only name or describe a row are none."""
    specs = [spec for spec in template.sheets if isinstance(spec, TableSpec) and _role(spec) == _role(like)]
    columns = [column for spec in specs for column in spec.columns if column.offered and not column.required]
    rules = {column.name: (column.name,) for column in columns if column.wish or column.kind is not TEXT}
    return Headings(rules).match(heading) is not None


def _role(spec: TableSpec) -> str:
    return "work" if spec.name in _WORK_SHEETS else "people" if spec.columns[0].name == "Name" else spec.name


def _looks_like(column: UnreadColumn) -> str:
    words = " ".join(re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", column.heading).casefold()))
    parts = parts_held(column.sample) - {Part.TO}
    has_figures = any(char.isdigit() for value in column.sample for char in text_of(value))
    is_stamp = parts == {Part.DATE, Part.CLOCK}  # as a survey puts on each answer
    has_names_of_days = parts == {Part.DAYS} and any(len(text_of(value)) > 2 for value in column.sample)
    if holds_times(column.heading, column.sample) or has_names_of_days or _DAY.fullmatch(words):
        return "seems to hold times"
    if _LIMIT.search(words) and has_figures:
        return "looks like a limit"
    if (_TIME.search(words) and Part.OTHER not in parts and not is_stamp) or (_LENGTH.search(words) and has_figures):
        return "seems to hold times"
    if _DATES.search(words) and Part.DATE in parts:
        return "seems to hold times"
    return "looks like a rule" if _BAR.search(words) or _SWITCH.fullmatch(words) else ""


def check_sheets(unread: Iterable[Sheet], others: Sequence[Template], findings: Findings) -> None:
    """`unread`: the sheets whose names mean nothing to this template."""
    for sheet in unread:
        if templates := [other.name for other in others if any(_fits(sheet, spec) for spec in other.sheets)]:
            findings.warn(Cell(sheet.name), only_elsewhere(f"The sheet {quoted(sheet.name)}", templates), _LEAVE_IT)


def _fits(sheet: Sheet, spec: TableSpec | GridSpec[Any]) -> bool:
    """Whether the sheet has this name, and something on it to obey."""
    if not Headings({spec.name: (spec.name,)}).match(sheet.name) or len(rows := filled_rows(sheet)) < 2:
        return False
    if isinstance(spec, GridSpec):
        return True
    header = find_header(sheet, spec.columns, rows)
    return bool(header and len(header.places) > 1 and not lacking(spec, header) and spec.is_known_by(header.places))

"""The `import` command: from a workbook and a file to the edits that bring the file in."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from functools import partial
from typing import NamedTuple

from tassign_core.findings import Cell, Finding, Severity, TassignError
from tassign_core.importing.availability import import_times
from tassign_core.importing.draft import Draft
from tassign_core.importing.people import import_last_term, import_people, is_solved
from tassign_core.importing.preferences import import_preferences
from tassign_core.importing.respondents import people_spec
from tassign_core.importing.work import import_work, work_specs
from tassign_core.runs import open_source
from tassign_core.sheets.cells import Book, Sheet, SheetEdit
from tassign_core.sheets.layout import filled_rows
from tassign_core.sheets.results import ResultSheet
from tassign_core.sheets.schema import Template
from tassign_core.sheets.source import Spec, find_sheet
from tassign_core.staffing.input.sheets import LAYOUTS
from tassign_core.words import listed, quoted

_IMPORTERS: dict[str, Callable[[Draft, Sheet], None]] = {
    "people": import_people,
    "work": import_work,
    "preferences": import_preferences,
    "unavailable": partial(import_times, free=False),
    "available": partial(import_times, free=True),
}
ROLES = tuple(_IMPORTERS)
_ONE_AT_A_TIME = (
    "Each import takes one kind of answer. For the others, import the file again as preferences, unavailable, "
    "available, or people (with headings as in the workbook, such as Max hours)."
)


class ImportStatus(StrEnum):
    IMPORTED = "imported"
    QUESTIONS = "questions"
    INVALID = "invalid"


@dataclass(frozen=True)
class Imported:
    edits: list[SheetEdit]  # none unless the status is imported
    lines: list[str]  # what was matched, added and skipped
    findings: list[Finding]
    mapping: ResultSheet | None = None  # the whole Mapping sheet; None if it stays as it is
    first_question: Cell | None = None  # on that sheet

    @property
    def status(self) -> ImportStatus:
        severities = {found.severity for found in self.findings}
        if Severity.QUESTION in severities:
            return ImportStatus.QUESTIONS
        return ImportStatus.INVALID if Severity.ERROR in severities else ImportStatus.IMPORTED


class Waiting(NamedTuple):
    """An import that stopped at its questions."""

    source: str  # the `name` that it was given
    role: str


def waiting_import(book: Book) -> Waiting | None:
    """The latest import that stopped at its questions, whether or not they have been answered since."""
    return None


def plan_import(book: Book, incoming: Book, role: str, replace: bool = False, *, name: str = "") -> Imported:
    """`replace`: where the file and a filled cell disagree, take the file's value. Either way, a warning gives both."""
    try:
        if role not in _IMPORTERS:
            raise TassignError(f"A file cannot be imported as {quoted(role)}.", f"Choose {listed(ROLES, 'or')}.")
        draft = _drafted(partial(Draft, book, open_source(book).template, replace), incoming, role)
    except TassignError as error:
        return Imported([], ["Nothing was imported."], [error.finding])
    if draft.findings.has_errors:
        return Imported([], ["Nothing was imported."], list(draft.findings))
    ending = [] if draft.edits else ["Nothing in the workbook was changed."]
    if role != "work" and draft.skipped_columns:
        ending.insert(0, _ONE_AT_A_TIME)
    return Imported(draft.edits, [*draft.lines, *draft.totals(), *ending], list(draft.findings))


def _drafted(fresh: Callable[[], Draft], incoming: Book, role: str) -> Draft:
    """From the first of the file's sheets that has the right shape."""
    draft = fresh()
    if role == "people" and is_solved(draft, incoming):
        import_last_term(draft, incoming)
        return draft
    sheets = [sheet for sheet in incoming.sheets if not sheet.ours and filled_rows(sheet)]
    named = [sheet for spec in _usual_sheets(draft.template, role) if (sheet := find_sheet(Book(sheets), spec))]
    refusals = []
    for sheet in named or sheets:
        draft = fresh()
        try:
            _IMPORTERS[role](draft, sheet)
        except TassignError as refusal:
            refusals.append(refusal)
            continue
        if named and len(sheets) > 1:
            draft.lines.insert(0, f"Read the sheet {quoted(sheet.name)}.")
        elif others := [quoted(other.name) for other in sheets if other is not sheet]:
            problem = f"Only the sheet {quoted(sheet.name)} was read, not {listed(others, 'or')}."
            draft.findings.warn(Cell(sheet.name), problem, "To import another, save it as a file of its own.")
        return draft
    raise refusals[0] if refusals else TassignError("The file is empty.", "Save or download it again.")


def _usual_sheets(template: Template, role: str) -> Sequence[Spec]:
    """Where another tassign workbook would keep this."""
    if role == "work":
        return work_specs(template)
    if role == "preferences":
        return [LAYOUTS[template.name].ranked, LAYOUTS[template.name].grid] if template.name in LAYOUTS else []
    return [people_spec(template)] if role == "people" else []

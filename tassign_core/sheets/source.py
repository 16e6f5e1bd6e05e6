"""A workbook seen through its template: the one door by which every problem reads its input."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar, cast

from tassign_core.findings import BadValue, Cell, Findings, Severity, TassignError
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.common import COMMON_SETTINGS, COMMON_SHEETS, HOLIDAYS, SETTINGS, TEMPLATE
from tassign_core.sheets.dating import as_absence
from tassign_core.sheets.grid import Grid, IsWork, read_grid
from tassign_core.sheets.header_checks import lacking
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.kinds import BUSY, WHEN, choice
from tassign_core.sheets.layout import find_header
from tassign_core.sheets.names import Roster, fold
from tassign_core.sheets.schema import GridSpec, Setting, TableSpec, Template
from tassign_core.sheets.settings import Settings
from tassign_core.sheets.table import Table, read_table
from tassign_core.sheets.term_settings import check_unread_holidays, read_holidays, read_term_dates
from tassign_core.sheets.unread import check_columns, check_sheets
from tassign_core.sheets.users_cells import without_footer
from tassign_core.sheets.written import written_on
from tassign_core.times.term_dates import TermDates
from tassign_core.times.when import When
from tassign_core.words import listed, quoted

T = TypeVar("T")
Spec = TableSpec | GridSpec[Any]


def _headings(specs: Iterable[Spec]) -> Headings:
    names: dict[str, tuple[str, ...]] = {}
    for spec in specs:
        names[spec.name] = (*names.get(spec.name, (spec.name,)), *spec.aliases)
    return Headings(names)


def _input_names(book: Book) -> dict[int, str]:
    return {position: sheet.name for position, sheet in enumerate(book.sheets) if not sheet.ours}


def find_sheet(book: Book, spec: Spec) -> Sheet | None:
    """The input sheet that best answers to the name. A result sheet is never input."""
    headings = _headings([spec])
    names = {at: name for at, name in _input_names(book).items() if headings.match(name)}
    places, _ = headings.place({at: name for at, name in names.items() if not _is_users_own(book.sheets[at], spec)})
    return book.sheets[places[spec.name]] if places else None


def _is_users_own(sheet: Sheet, spec: Spec) -> bool:
    """Whether a sheet lacks the headings by which the spec is known. A misspelt heading counts, to be reported."""
    if isinstance(spec, GridSpec) or not spec.known_by:
        return False
    header = find_header(sheet, spec.columns)
    if header is None:
        return True
    headings = Headings({column.key: (column.name, *column.aliases) for column in spec.columns})
    slips = headings.misspelt(header.texts, [column.key for column in header.missing(spec.columns)])
    return not spec.is_known_by({*header.places, *slips.values()})


class Source:
    """Everything wrong with the input goes to `findings`, so that one run reports it all."""

    def __init__(self, book: Book, template: Template, templates: Sequence[Template] = ()) -> None:
        """`templates`: all that there are, so that what only the others obey can be pointed out."""
        self.book, self.template = book, template
        self.findings = Findings()
        self._others = [other for other in templates if other.name != template.name]
        known = (*COMMON_SETTINGS, *template.settings)
        self._settings = Settings(find_sheet(book, SETTINGS), known, self.findings, self._others)
        self._misspelt = self._check_sheet_names()

    @cached_property
    def term_dates(self) -> TermDates:
        """The calendar in which every time that is read here is placed."""
        sheet = find_sheet(self.book, HOLIDAYS)
        holidays = read_holidays(sheet, self._people(), self.findings) if sheet else ()
        return read_term_dates(self._settings, holidays, self.findings)

    def has(self, spec: Spec) -> bool:
        return find_sheet(self.book, spec) is not None

    def fits(self, spec: Spec) -> bool:
        """Whether the sheet exists and has the required columns. Reports nothing."""
        sheet = find_sheet(self.book, spec)
        return sheet is not None and (isinstance(spec, GridSpec) or _has_columns(sheet, spec))

    def table(self, spec: TableSpec) -> Table:
        sheet = self._sheet(spec)
        table = self._read(sheet, spec) if sheet else Table(spec.name)
        check_columns(table, spec, self.template, self._others, self.findings)
        return table

    def grid(self, spec: GridSpec[T], people: Roster, is_work: IsWork | None = None) -> Grid[T]:
        sheet = self._sheet(spec)
        return read_grid(sheet, spec, people, self.findings, is_work) if sheet else Grid(spec.name)

    def plan(self, spec: TableSpec, names: Iterable[str] | None = None) -> Table | None:
        """Our result sheet of that name or, failing that, the user's own with that name and columns.

        `names`: what its first column may hold, by which its rows are told from the user's lines under the table.
        """
        for sheet in self.book.sheets:
            if sheet.ours and fold(sheet.name).partition("(tassign")[0] == fold(spec.name):
                if names is not None:
                    sheet = without_footer(written_on(self.book, sheet), spec.columns[0].name, names)
                return self._read(sheet, spec)
        theirs = find_sheet(self.book, spec)
        header = find_header(theirs, spec.columns) if theirs else None
        if theirs is None or header is None:
            return None
        if missing := listed((column.name for column in lacking(spec, header)), "or"):
            problem = f"The {theirs.name} sheet has no {missing} column, so it is not read as a plan."
            self.findings.warn(Cell(theirs.name, header.row), problem, "If it is one, add what is missing.")
            return None
        return self._read(theirs, spec)

    def setting(self, setting: Setting[T]) -> T:
        value = self._settings.value(setting)
        return cast(T, as_absence(value, self.term_dates)) if isinstance(value, When) else value

    def setting_cell(self, setting: Setting[Any]) -> Cell:
        """The cell of its value, or the corner of the Settings sheet if it is not set."""
        return self._settings.cell(setting)

    def _read(self, sheet: Sheet, spec: TableSpec) -> Table:
        timed = any(column.kind in (WHEN, BUSY) for column in spec.columns)
        return read_table(sheet, spec, self.findings, self.term_dates if timed else None)

    def _people(self) -> set[str]:
        """The folded names on the template's sheet of people, found without reading or reporting the rest of it."""
        for spec in self.template.sheets:
            if (
                isinstance(spec, TableSpec)
                and spec.columns[0].name == "Name"
                and (sheet := find_sheet(self.book, spec))
            ):
                name = spec.columns[0]
                return {
                    fold(row.get(name, ""))
                    for row in read_table(sheet, replace(spec, columns=(name,), ranges=()), Findings())
                } - {""}
        return set()

    def _sheet(self, spec: Spec) -> Sheet | None:
        sheet = find_sheet(self.book, spec)
        if sheet is None and spec.required and spec.name not in self._misspelt:
            fix = f"Add a sheet called {quoted(spec.name)}, or rename the one that holds this. {spec.help}"
            self.findings.error(Cell(spec.name), f"The workbook has no {spec.name} sheet.", fix)
        return sheet

    def _check_sheet_names(self) -> set[str]:
        """Reports sheets that seem meant as input but are not read. Returns the names that were misspelt."""
        specs = (*self.template.sheets, *COMMON_SHEETS, SETTINGS)
        headings, names = _headings(specs), _input_names(self.book)
        read = {spec.name: sheet.name for spec in specs if (sheet := find_sheet(self.book, spec))}
        named = {spec.name: spec for spec in specs}
        unread = [self.book.sheets[at] for at, name in names.items() if name not in read.values()]
        check_sheets([sheet for sheet in unread if not headings.match(sheet.name)], self._others, self.findings)
        for sheet in unread:
            name, key = sheet.name, headings.key_of(sheet.name)
            if key == HOLIDAYS.name and key not in read:
                check_unread_holidays(sheet, self.findings)
            elif key and key in read and not _is_users_own(sheet, named[key]):
                problem = (
                    f"The sheets {quoted(read[key])} and {quoted(name)} could both be {key}. Only the first is read."
                )
                self.findings.warn(Cell(name), problem, f"If {quoted(name)} is the one to use, rename the other.")
        slips = headings.near_misses(names, [spec.name for spec in specs if spec.name not in read])
        slips = {at: meant for at, meant in slips.items() if not _is_users_own(self.book.sheets[at], named[meant])}
        required = {spec.name for spec in specs if spec.required}
        for position, meant in slips.items():
            report = self.findings.error if meant in required else self.findings.warn
            report(
                Cell(names[position]),
                f"The workbook has no {meant} sheet, and the sheet {quoted(names[position])} is not read.",
                f"Did you mean {quoted(meant)}? If so, rename the sheet.",
            )
        return set(slips.values())


def _has_columns(sheet: Sheet, spec: TableSpec) -> bool:
    header = find_header(sheet, spec.columns)
    return header is not None and not lacking(spec, header)


def template_name(book: Book, templates: Iterable[Template]) -> str:
    """The Template setting or, without one, the template whose sheet names the workbook has."""
    known = list(templates)
    names = [template.name for template in known]
    findings = Findings()
    settings = Settings(find_sheet(book, SETTINGS), [TEMPLATE], findings)
    if typed := settings.value(TEMPLATE):
        try:
            return choice(*names).parse(typed)
        except BadValue as bad:
            raise TassignError(
                f"There is no template called {quoted(typed)}.", bad.fix, settings.cell(TEMPLATE)
            ) from None
    for found in findings:
        if found.severity is Severity.ERROR:
            raise TassignError(found.problem, found.fix, found.cell)

    scores = {template.name: _resemblance(book, template) for template in known}
    best = [name for name in names if scores[name] == max(scores.values()) and any(scores[name][:2])]
    if len(best) == 1:
        return best[0]
    raise TassignError(
        "The sheet names do not show which kind of workbook this is.",
        f"On a sheet called Settings, add a row with Template and, beside it, {listed(best or names, 'or')}. "
        "Or start from a workbook made by New (tassign new), and import this file into it.",
        settings.cell(TEMPLATE),
    )


def _resemblance(book: Book, template: Template) -> tuple[float, int, int]:
    """The share of its required sheets that are there; how many go by its own names; how many of all its sheets do."""
    found = [(spec, sheet) for spec in template.sheets if (sheet := find_sheet(book, spec))]
    own = [spec for spec, sheet in found if fold(sheet.name) == fold(spec.name)]
    required = max(1, sum(spec.required for spec in template.sheets))
    return sum(spec.required for spec, _ in found) / required, sum(spec.required for spec in own), len(own)

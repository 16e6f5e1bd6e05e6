"""`--as people`: a staff list, a form about limits, or last term's solved workbook."""

from collections import defaultdict
from dataclasses import replace

from tassign_core import runs
from tassign_core.findings import TassignError
from tassign_core.importing.availability import UNAVAILABLE, add_busy
from tassign_core.importing.draft import Draft
from tassign_core.importing.respondents import People, people_spec
from tassign_core.importing.survey import Response, read_survey
from tassign_core.importing.tables import has_columns, relaxed
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.kinds import NUMBER, TEXT
from tassign_core.sheets.names import fold
from tassign_core.sheets.results import shown
from tassign_core.sheets.schema import Column, TableSpec
from tassign_core.sheets.source import Source, find_sheet
from tassign_core.sheets.table import Row, read_table
from tassign_core.timetable.input import sheets as timetable
from tassign_core.words import figure

_NAME = Column("Name", TEXT, "Whose total it is.", ("Person",), required=True)
_TOTAL = Column("Total", NUMBER, "All that they did.")
_HOURS = Column("Hours", NUMBER, "The same, where nothing was carried over and so there is no Total.", ("Credits",))
_ERROR = Column("Error", NUMBER, "How far that was from their share.", ("Error from fair share",))
_WORKLOADS = TableSpec("Workloads", "What each person did last term.", (_NAME, _TOTAL, _HOURS, _ERROR))
_CARRIED_OVER = "Carried over"


def import_people(draft: Draft, sheet: Sheet) -> None:
    if has_columns(sheet, _WORKLOADS, _NAME, _ERROR):  # Workloads, saved on its own
        _carry_over(draft, People(draft), Book([replace(sheet, name=_WORKLOADS.name)]))
    else:
        _list_people(draft, People(draft), sheet)


def is_solved(draft: Draft, incoming: Book) -> bool:
    return _totals(Source(incoming, draft.template)) is not None or _schedule(draft, incoming) is not None


def _totals(source: Source) -> dict[str, tuple[Row, float | None]] | None:
    table = source.plan(_WORKLOADS)
    column = next((column for column in (_TOTAL, _HOURS) if table and table.has(column)), None)
    return {str(row[_NAME]): (row, row[column]) for row in table} if table and column else None


def import_last_term(draft: Draft, incoming: Book) -> None:
    """An empty people sheet is filled from last term's. In a filled one, whoever is missing is taken to have left."""
    people = People(draft)
    if not people.listed and (sheet := find_sheet(incoming, people_spec(draft.template))):
        _list_people(draft, people, sheet, but=(UNAVAILABLE, _CARRIED_OVER, timetable.TAUGHT.key))
    if draft.template.name == timetable.TIMETABLE.name:
        _note_classes(draft, people, incoming)
    else:
        _carry_over(draft, people, incoming)


def _list_people(draft: Draft, people: People, sheet: Sheet, but: tuple[str, ...] = ()) -> None:
    survey = read_survey(sheet, draft.findings)
    if not survey.is_headed:
        fix = 'Head the column of names "Name", or use "First name" and "Last name".'
        raise TassignError("The file has no Name column.", fix, survey.header)
    spec = relaxed(people.table.spec)
    details = [c for c in spec.columns if c.key not in (people.name.key, people.email.key, *but)]
    # The survey has found the people. Under a plain Name heading, the table reader gives their details their kinds.
    rows = {response.cell.row: response.values for response in survey.responses}
    top, side = survey.header.row, survey.header.column
    asked = {question.column: question.item for question in survey.questions} | {side: people.name.name}
    rows[top] = [asked.get(column) for column in range(max(asked) + 1)]
    plain = Sheet(sheet.name, [rows.get(number, ()) for number in range(max(rows) + 1)])
    table = read_table(plain, replace(spec, columns=(people.name, *details)), draft.findings)
    given = {row.number: row for row in table}
    for row, response in people.latest(survey.responses, strict=False):
        for column in details if response.cell.row in given else ():
            value = given[response.cell.row][column]
            if column.key == UNAVAILABLE and value:
                add_busy(draft, people, row, value.meetings)
            else:
                people.table.put(row, column, value)
    draft.skip_columns(q.text for q in survey.questions if q.column not in table.places.values())


def _carry_over(draft: Draft, people: People, incoming: Book) -> None:
    source, column = Source(incoming, draft.template), people.table.column(_CARRIED_OVER)
    source.findings = draft.findings
    totals = _totals(source)
    if column is None or totals is None:
        raise TassignError(
            f"The file's results cannot be carried over into a {draft.template.name} workbook.",
            "Import last term's workbook of the same kind, or a plain list of people.",
        )
    _doubt_totals(draft, incoming, totals)
    named = {name: row for name, (row, _) in totals.items()}
    for person, name in _still_here(draft, people, named):
        people.table.put(person, column, totals[name][1], overrule=True)
    draft.lines.append("Each person's Total from last term's Workloads is now their Carried over.")
    known = set(map(fold, named))
    new = [row for row in people.listed if fold(people.name_of(row)) not in known and row[column] is None]
    for row in new:
        draft.findings.warn(
            row.cell(column),
            f"{people.name_of(row)} was not here last term, so carries over nothing and will be given more work.",
            "To start them level with the others, type the others' average here.",
        )


def _doubt_totals(draft: Draft, incoming: Book, totals: dict[str, tuple[Row, float | None]]) -> None:
    """Workloads holds values and not formulas, so it does not follow a plan that was edited by hand."""
    try:
        views = runs.views(incoming)
    except TassignError:  # its input or its plan is not there to compare with
        return
    fresh = {view.name: [view.header, *([shown(cell) for cell in row] for row in view.rows)] for view in views}
    for name, (_, planned) in (_totals(Source(Book.of(fresh), draft.template)) or {}).items():
        row, total = totals.get(name, (None, None))
        if row and total is not None and planned is not None and abs(total - planned) > 1e-3:
            draft.findings.warn(
                row.cell_of(_TOTAL.key if _TOTAL.key in row.places else _HOURS.key),
                f"{name} carries over {figure(total)}, as Workloads says, but the plan in that file now comes to "
                f"{figure(planned)}.",
                f"If the plan is right, type {figure(planned)} under Carried over.",
            )


def _schedule(draft: Draft, incoming: Book) -> list[Row] | None:
    table = Source(incoming, draft.template).plan(timetable.SCHEDULE)
    return None if table is None else list(table)


def _note_classes(draft: Draft, people: People, incoming: Book) -> None:
    """A timetable carries over what was taught, not hours."""
    if (schedule := _schedule(draft, incoming)) is None:
        raise TassignError("The file has no Schedule sheet.", "Import last term's timetable, or a list of people.")
    named = {str(row[timetable.PERSON]): row for row in schedule}
    taught = defaultdict(set)
    for row in schedule:
        if name := row[timetable.TAUGHT_CLASS]:
            taught[row[timetable.PERSON]].add(name)
    for person, name in _still_here(draft, people, named):
        people.table.put(person, timetable.TAUGHT, tuple(sorted(taught[name])) or None, overrule=True)
    draft.lines.append("Each person's classes on last term's Schedule are now their Taught last term.")


def _still_here(draft: Draft, people: People, named: dict[str, Row]) -> list[tuple[Row, str]]:
    if not people.table.rows:
        people.match([Response(name, "", None, row.cell_of(""), ()) for name, row in named.items()])
    elif people.listed:
        draft.tell("People matched", (name for name in named if people.named(name)))
    gone = (name for name in named if not people.named(name))
    draft.tell(f"People skipped, as they are no longer on {people.table.cells.sheet.name}", gone)
    return [(row, name) for name in named if (row := people.named(name))]

"""Last term's solved workbook, imported as people: what each person did is carried over."""

from collections import defaultdict
from dataclasses import replace

from tassign_core import runs
from tassign_core.findings import TassignError
from tassign_core.importing.draft import Draft
from tassign_core.importing.mapping.readings import UNAVAILABLE
from tassign_core.importing.workbook.people import People, people_spec
from tassign_core.importing.workbook.tables import has_columns, relaxed
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.kinds import NUMBER, TEXT
from tassign_core.sheets.names import fold
from tassign_core.sheets.results import shown
from tassign_core.sheets.schema import Column, TableSpec
from tassign_core.sheets.source import Source, find_sheet
from tassign_core.sheets.table import Row, read_table
from tassign_core.staffing.input import columns as c
from tassign_core.timetable.input import sheets as timetable
from tassign_core.words import figure

_NAME = Column("Name", TEXT, "Whose total it is.", ("Person",), required=True)
_TOTAL = Column("Total", NUMBER, "All that they did.")
_HOURS = Column("Hours", NUMBER, "The same, where nothing was carried over and so there is no Total.", ("Credits",))
_PERSONAL = Column("Personal hours", NUMBER, "The part of those that fairness leaves out, and so is not carried over.")
_ERROR = Column("Error", NUMBER, "How far that was from their share.", ("Error from fair share",))
_WORKLOADS = TableSpec("Workloads", "What each person did last term.", (_NAME, _TOTAL, _PERSONAL, _HOURS, _ERROR))
_ASSIGNMENTS = relaxed(TableSpec("Assignments", "Who taught what.", (c.PLANNED_PERSON, c.COURSE)))
_CARRIED_OVER = c.CARRIED_OVER.key


def as_last_term(draft: Draft, incoming: Book) -> Book | None:
    """The file, if it is a solved workbook, or its Workloads saved on their own."""
    if _totals(Source(incoming, draft.template)) is not None or _schedule(draft, incoming) is not None:
        return incoming
    alone = (sheet for sheet in incoming.sheets if has_columns(sheet, _WORKLOADS, _NAME, _ERROR))
    return next((Book([replace(sheet, name=_WORKLOADS.name)]) for sheet in alone), None)


def _totals(source: Source) -> dict[str, tuple[Row, float | None]] | None:
    table = source.plan(_WORKLOADS)
    column = next((column for column in (_TOTAL, _HOURS) if table and table.has(column)), None)
    if not table or not column:
        return None
    return {str(row[_NAME]): (row, _less_personal(row, column)) for row in table}


def _less_personal(row: Row, column: Column[float]) -> float | None:
    return None if (total := row[column]) is None else total - row.get(_PERSONAL, 0.0)


def import_last_term(draft: Draft, incoming: Book) -> None:
    """An empty people sheet is filled from last term's. In a filled one, whoever is missing is taken to have left."""
    people = People(draft)
    if not people.listed and (sheet := find_sheet(incoming, people_spec(draft.template))):
        _list_people(draft, people, sheet)
    if draft.template.name == timetable.TIMETABLE.name:
        _note_classes(draft, people, incoming)
    else:
        _carry_over(draft, people, incoming)
        _note_courses(draft, people, incoming)


def _list_people(draft: Draft, people: People, sheet: Sheet) -> None:
    """Without what held for last term alone."""
    past = (UNAVAILABLE, _CARRIED_OVER, timetable.TAUGHT.key)
    for given in read_table(sheet, relaxed(people.table.spec), draft.findings):
        if name := given[people.name]:
            row = people.named(name) or people.add(name)
            people.table.put_all(row, given, but=[own for own in people.table.spec.columns if own.key in past])
    draft.tell(f"People added to {people.table.cells.sheet.name}", map(people.name_of, people.table.rows))


def _note_courses(draft: Draft, people: People, incoming: Book) -> None:
    """Adds the courses of last term's plan to each person's Courses taught."""
    column, plan = people.table.column(c.COURSES_TAUGHT.key), Source(incoming, draft.template).plan(_ASSIGNMENTS)
    if column is None or plan is None:
        return
    taught = defaultdict[str, list[str]](list)
    for given in plan:
        if (name := given[c.PLANNED_PERSON]) and (course := given[c.COURSE]):
            taught[name].append(course)
    for name, courses in taught.items():
        if row := people.named(name):
            known = {fold(course): course for course in (*row.get(column, ()), *courses)}
            place = people.table.place(column)
            if len(known) > len(row.get(column, ())) and not people.table.cells.is_fixed(row.number, place):
                people.table.cells.write(row.number, place, ", ".join(known.values()), "added to")
    draft.lines.append("Each person's courses on last term's Assignments are among their Courses taught.")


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
                row.cell(next(column for column in (_TOTAL, _HOURS) if column.key in row.places)),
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
        for name in named:
            people.add(name)
    elif people.listed:
        draft.tell("People matched", (name for name in named if people.named(name)))
    gone = (name for name in named if not people.named(name))
    draft.tell(f"People skipped, as they are no longer on {people.table.cells.sheet.name}", gone)
    return [(row, name) for name in named if (row := people.named(name))]

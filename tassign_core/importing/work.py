"""`--as work`: a registrar's listing of sections, or a list of exams, rooms, tasks or classes."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace

from tassign_core.balance.input.sheets import TASKS
from tassign_core.findings import Cell, TassignError
from tassign_core.importing.draft import Draft
from tassign_core.importing.listing import read_listing
from tassign_core.importing.tables import TableDraft, has_columns, read_incoming
from tassign_core.proctors.input.sheets import EXAM, EXAMS, ROOMS
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.common import TERM
from tassign_core.sheets.course_codes import spelling
from tassign_core.sheets.names import Roster, fold
from tassign_core.sheets.schema import TableSpec, Template
from tassign_core.sheets.table import Row
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input.sheets import LAYOUTS
from tassign_core.timetable.input.sheets import CLASSES, HELP
from tassign_core.words import counted, listed, quoted

_OTHER_NAMES = (*c.ID.aliases, c.COURSE.name, *c.COURSE.aliases)  # what a registrar calls an exam or a class
_LISTS = {"proctors": (EXAMS, ROOMS), "balance": (TASKS,), "timetable": (CLASSES,)}


def work_specs(template: Template) -> tuple[TableSpec, ...]:
    return _LISTS.get(template.name) or (LAYOUTS[template.name].work,)


def import_work(draft: Draft, sheet: Sheet) -> None:
    if draft.template.name in _LISTS:
        _import_list(draft, sheet)
    else:
        _import_listing(draft, sheet)


def _import_listing(draft: Draft, sheet: Sheet) -> None:
    layout = LAYOUTS[draft.template.name]
    table, sections = TableDraft(draft, layout.work), read_listing(draft, sheet, layout.work)
    by_id = {fold(f"{row[c.COURSE]}-{row[c.SECTION]}"): row for row in table.rows if row[c.SECTION]}
    by_id |= {fold(name): row for row in table.rows if (name := row[c.ID])}
    unnamed: dict[tuple[object, ...], list[Row]] = {}
    for row in table.rows:
        unnamed.setdefault(_likeness(row), []).append(row)
    uses = Counter(fold(name) for section in sections if (name := section[c.ID]))
    matched, added, timed = [], [], []
    for section in sections:
        if name := section[c.ID]:
            name = section.values[c.ID.key] = _unique(name, section[TERM], uses[fold(name)] > 1, by_id)
        alike = [row for row in unnamed.get(_likeness(section), ()) if not (name and row[c.ID])]
        if found := (by_id.get(fold(name)) if name else None) or next(iter(alike), None):
            if found in alike:
                unnamed[_likeness(section)].remove(found)
            matched.append(_label(section))
        else:
            added.append(_label(section))
        row = found or table.add_row()
        if section[c.HOURS] is None and row[c.HOURS] is None:
            if section.when:
                section.values[c.HOURS.key] = round(section.when.hours, 2)
                timed.append(_label(section))
            else:
                problem = f"The file gives {_label(section)} neither {layout.words.hour}s nor a time."
                draft.findings.warn(row.cell(c.HOURS), problem, f"Type its {layout.words.hour}s before you solve.")
        table.put_all(row, section, but=[c.SECTION])
    courses = {spelling(section.get(c.COURSE, "")) for section in sections}
    total = counted(sum(section.get(c.HOURS, 0.0) for section in sections), layout.words.hour)
    read = f"{counted(len(sections), layout.words.work)} in {counted(len(courses), 'course')}, {total} in all"
    draft.lines.insert(0, f"The file has {read}.")
    _report(draft, table, matched, added)
    draft.tell(f"{layout.words.hour.capitalize()}s taken from the length of the meetings", timed)


def _label(section: Row) -> str:
    return section.get(c.ID, section.get(c.COURSE, ""))


def _likeness(row: Row) -> tuple[object, ...]:
    """What tells one row from another where there is no ID."""
    words = (fold(row.get(column, "")) for column in (c.KIND, TERM))
    return spelling(row.get(c.COURSE, "")), frozenset(row.when.meetings), *words


def _unique(name: str, term: str | None, recurs: bool, by_id: dict[str, Row]) -> str:
    """An ID that recurs in another term, in the file or in the workbook, gets its term added."""
    if not term:
        return name
    longer, holder = f"{name} ({term})", by_id.get(fold(name))
    held_in = holder[TERM] if holder else None
    if held_in and fold(held_in) == fold(term):
        return name
    return longer if recurs or held_in or fold(longer) in by_id else name


def _import_list(draft: Draft, sheet: Sheet) -> None:
    """A table whose first column names its rows."""
    specs = [_with_other_names(spec) for spec in work_specs(draft.template)]
    needs = {spec: [column for column in spec.columns if column.required or column is HELP] for spec in specs}
    spec = next((spec for spec in specs if has_columns(sheet, spec, *needs[spec])), None)
    if spec is None:
        shapes = (f"{listed(quoted(column.name) for column in needs[spec])} for {spec.name}" for spec in specs)
        problem = f"The file lacks the columns that work needs in a {draft.template.name} workbook."
        raise TassignError(problem, f"Head its columns {', or '.join(shapes)}.", Cell(sheet.name))
    table, key = TableDraft(draft, spec), spec.columns[0]
    existing = {fold(name): row for row in table.rows if (name := row[key])}
    seen, matched, added = Roster(key.name.lower(), draft.findings), list[str](), list[str]()
    for given in read_incoming(draft, sheet, spec):
        if (name := given[key]) and seen.add(name, given.cell(key)) is not None:
            (matched if fold(name) in existing else added).append(name)
            table.put_all(existing.get(fold(name)) or table.add_row(), given)
    _report(draft, table, matched, added)


def _with_other_names(spec: TableSpec) -> TableSpec:
    key, *rest = spec.columns
    if key is not EXAM and spec is not CLASSES:
        return spec
    return replace(spec, columns=(replace(key, aliases=(*key.aliases, *_OTHER_NAMES)), *rest))


def _report(draft: Draft, table: TableDraft, matched: list[str], added: list[str]) -> None:
    sheet = table.cells.sheet.name
    draft.tell(f"Matched on {sheet} ({len(matched)})", matched)
    draft.tell(f"Added to {sheet} ({len(added)})", added)

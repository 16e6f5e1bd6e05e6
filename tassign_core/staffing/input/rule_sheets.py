"""The optional sheets of rules: Courses, Pins, Clashes, Together and Keep apart."""

from collections import defaultdict
from collections.abc import Sequence

from tassign_core.assigning.input.read import typed_in
from tassign_core.assigning.workforce import Link
from tassign_core.findings import Cell
from tassign_core.sheets.schema import TableSpec
from tassign_core.sheets.source import Source
from tassign_core.sheets.table import Row
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input.directory import Directory
from tassign_core.staffing.problem import Course
from tassign_core.words import listed, quoted


def read_courses(source: Source, spec: TableSpec, directory: Directory) -> tuple[Course, ...]:
    """Every course of the workbook, with its limits if it has a row."""
    courses = [Course(name) for name in directory.codes.names]
    seen: dict[int, Cell] = {}
    for row in source.table(spec):
        name, cell = row[c.RULED_COURSE], row.cell(c.RULED_COURSE)
        if not name or (row[c.MAX_PEOPLE] is None and row[c.MAX_PER_PERSON] is None):
            continue
        course = directory.one_course(directory.codes.named(name), name, cell, "this row was skipped")
        if course is None:
            continue
        if seen.setdefault(course, cell) != cell:
            problem = f"{courses[course].name} already has a row, at {seen[course].address}."
            source.findings.error(cell, problem, "Put both limits on one row, and delete the other.")
        courses[course] = Course(courses[course].name, typed_in(row, c.MAX_PEOPLE), typed_in(row, c.MAX_PER_PERSON))
    return tuple(courses)


def read_pins(source: Source, spec: TableSpec, directory: Directory) -> tuple[list[Link], dict[int, dict[int, Cell]]]:
    """The `must` pins, and the cells of the `never` pins by person and work."""
    rows = [row for row in source.table(spec) if row[c.PINNED_PERSON] and row[c.PINNED_WORK]]
    musts = [link for row in rows if row[c.RULE] == "must" and (link := _must(row, directory))]
    rows = [row for row in rows if row[c.RULE] == "never"]
    never: defaultdict[int, dict[int, Cell]] = defaultdict(dict)
    for person, row in zip(directory.people_under(c.PINNED_PERSON, rows), rows, strict=True):
        for work in _work_or_course(row.get(c.PINNED_WORK, ""), row.cell(c.PINNED_WORK), directory):
            if person is not None:
                never[person].setdefault(work, row.cell(c.RULE))
    return musts, dict(never)


def _must(row: Row, directory: Directory) -> Link | None:
    person = directory.people.require(row.get(c.PINNED_PERSON, ""), row.cell(c.PINNED_PERSON))
    text, cell = row.get(c.PINNED_WORK, ""), row.cell(c.PINNED_WORK)
    if directory.ids.find(text) is None and (courses := directory.codes.named(text)):
        ids = listed((directory.work[work].id for course in courses for work in directory.pieces[course]), "or")
        problem = f"{quoted(text)} is a whole course, and a must pin is for one {directory.words.work}."
        directory.findings.error(cell, problem, f"Type the ID instead: {ids}.")
        return None
    work = directory.ids.require(text, cell)
    return None if person is None or work is None else Link(person, work, row.cell(c.RULE))


def _work_or_course(text: str, cell: Cell, directory: Directory) -> Sequence[int]:
    if (work := directory.ids.find(text)) is not None:
        return [work]
    if courses := directory.codes.named(text):
        course = directory.one_course(courses, text, cell, "this pin was skipped")
        return [] if course is None else directory.pieces[course]
    directory.skip(text, cell, f"the ID or course of any {directory.words.work}")
    return []


def read_clashes(source: Source, spec: TableSpec, directory: Directory) -> tuple[Link, ...]:
    rows = _filled_pairs(source, spec)
    found = [directory.ids.expect(row.get(side, ""), row.cell(side)) for row in rows for side in (c.FIRST, c.SECOND)]
    return _links(rows, found, directory)


def read_together(source: Source, spec: TableSpec, directory: Directory) -> tuple[Link, ...]:
    rows = _filled_pairs(source, spec)
    found = [directory.ids.require(row.get(side, ""), row.cell(side)) for row in rows for side in (c.FIRST, c.SECOND)]
    return _links(rows, found, directory)


def read_apart(source: Source, spec: TableSpec, directory: Directory) -> tuple[Link, ...]:
    rows = _filled_pairs(source, spec)
    found = directory.people.match_rows(
        [(row.get(side, ""), row.cell(side)) for row in rows for side in (c.FIRST, c.SECOND)]
    )
    return _links(rows, found, directory)


def _filled_pairs(source: Source, spec: TableSpec) -> list[Row]:
    return [row for row in source.table(spec) if row[c.FIRST] and row[c.SECOND]]


def _links(rows: list[Row], found: list[int | None], directory: Directory) -> tuple[Link, ...]:
    """`found` holds each row's first and second in turn. A pair that is listed twice, either way round, counts once."""
    links: dict[frozenset[int], Link] = {}
    for row, first, second in zip(rows, found[::2], found[1::2], strict=True):
        if first is None or second is None:
            continue
        if first == second:
            problem = f"This row names {row[c.FIRST]} twice, so it was skipped."
            directory.findings.warn(row.cell(c.SECOND), problem, "Change one of the two, or delete the row.")
        else:
            links.setdefault(frozenset((first, second)), Link(first, second, row.cell(c.FIRST)))
    return tuple(links.values())

"""A sheet with people along one edge and work along the other, whichever way round it is."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain, islice, zip_longest
from typing import Generic, TypeVar

from tassign_core.cell_values import Value
from tassign_core.findings import Cell, Findings
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.kinds import TEXT, text_of
from tassign_core.sheets.layout import HEADER_DEPTH, Rows, at, filled_rows, unmerged
from tassign_core.sheets.names import Roster, fold
from tassign_core.sheets.schema import GridSpec
from tassign_core.sheets.totals import is_total
from tassign_core.sheets.values import ValueReader, is_blank
from tassign_core.words import quoted

T = TypeVar("T")
IsWork = Callable[[str], bool]

_EDGE = 12  # filled rows, or columns, in which the names are looked for
_CORNERS = ("Name", "Person", "TA", "Tutor", "Instructor", "Teacher", "Faculty", "Assistant", "Staff", "Full name")
_ASIDES = Headings({"": ("Notes", "Comments", "Remarks", "Email", "Email address", "Timestamp", "#", "No.")})


@dataclass(frozen=True)
class _Frame:
    """Turns a place in the grid, held with its people down the side, into its cell on the sheet."""

    sheet: str
    turned: bool

    def cell(self, line: int, place: int) -> Cell:
        return Cell(self.sheet, place, line) if self.turned else Cell(self.sheet, line, place)


@dataclass(frozen=True)
class GridRow(Generic[T]):
    person: int  # their number in the roster
    name: str  # as the roster spells it
    cell: Cell
    values: dict[int, T]  # by label index, without blanks
    labels: Sequence[tuple[str, Cell]]
    turned: bool

    def cell_at(self, label: int) -> Cell:
        heading = self.labels[label][1]
        return self.cell._replace(row=heading.row) if self.turned else self.cell._replace(column=heading.column)


@dataclass(frozen=True)
class Grid(Generic[T]):
    sheet: str
    labels: Sequence[tuple[str, Cell]] = ()
    rows: Sequence[GridRow[T]] = ()  # one for each person on the roster who has one


def read_grid(
    sheet: Sheet, spec: GridSpec[T], people: Roster, findings: Findings, is_work: IsWork | None = None
) -> Grid[T]:
    """Unknown and repeated people are reported and left out.

    Labels are left to the caller to match and report, but what stands under one that fails `is_work` is not read.
    """
    rows: Rows = filled_rows(sheet)
    merged = sheet.merged
    frame = _Frame(sheet.name, _is_turned(rows, people))
    if frame.turned:
        rows, merged = _turned(rows), [(left, top, right, bottom) for top, left, bottom, right in merged]
    if not rows:
        return Grid(sheet.name)
    corners = Headings({"": (spec.corner, *_CORNERS)})
    side = _name_column(rows, people, corners)
    corner = [(top, left, bottom, left) for top, left, bottom, _ in merged if left == side]  # may span two header rows
    top = _label_row(unmerged(rows, corner, side + 1), side, people, corners, is_work)
    if top is None:
        findings.error(
            frame.cell(next(iter(rows)), side),
            f"The {sheet.name} sheet has no headings to say which work each value is for.",
            "Add a row above the first person, with an ID, a course or a time over each column.",
        )
        return Grid(sheet.name)

    places = _label_places(rows[top], top, side, frame, findings, is_work)
    labels = [(text_of(rows[top][place]), frame.cell(top, place)) for place in places]
    wanted = [(index, place) for index, place in enumerate(places) if not is_work or is_work(labels[index][0])]
    body = unmerged({line: row for line, row in rows.items() if line > top}, merged, max([side, *places]) + 1)
    lines = _people_lines(body, rows[top], side, [place for _, place in wanted], people, frame, findings)
    _check_unlabelled({line: body[line] for line in lines.values()}, rows[top], side, frame, findings)

    reader = ValueReader(spec.kind, chain.from_iterable(body[line] for line in lines.values()), findings)
    records = []
    for person, line in lines.items():
        values = _values(body[line], line, wanted, reader, frame)
        records.append(GridRow(person, people.names[person], frame.cell(line, side), values, labels, frame.turned))
    return Grid(sheet.name, labels, records)


def _values(
    row: Sequence[Value], line: int, wanted: Sequence[tuple[int, int]], reader: ValueReader[T], frame: _Frame
) -> dict[int, T]:
    """The inner loop of the largest sheets, so a value that has been seen before costs one look-up."""
    clean, values, size = reader.clean, {}, len(row)
    for index, place in wanted:
        if place >= size:
            break
        try:
            value = clean[row[place]]
        except KeyError:
            value = reader.read(row[place], frame.cell(line, place))
        if value is not None:
            values[index] = value
    return values


def _people_in(values: Sequence[Value], people: Roster) -> int:
    return len({people.find(text_of(value)) for value in set(values)} - {None})


def _last_filled(row: Sequence[Value]) -> int:
    return next(column for column in reversed(range(len(row))) if not is_blank(row[column]))


def _edge_columns(rows: Rows) -> dict[int, list[Value]]:
    """Where the names may be: in one of the first few columns, or in the last."""
    first = min((next(c for c, value in enumerate(row) if not is_blank(value)) for row in rows.values()), default=0)
    last = max((_last_filled(row) for row in islice(rows.values(), HEADER_DEPTH)), default=0)
    edges = (*range(first, first + _EDGE), last)
    columns = {c: [v for row in rows.values() if not is_blank(v := at(row, c))] for c in edges}
    return {column: values for column, values in columns.items() if values}


def _is_turned(rows: Rows, people: Roster) -> bool:
    """Whether the people run across the top. Where numbers name both people and work, the usual way round stands."""
    across = max((_people_in(row, people) for row in islice(rows.values(), _EDGE)), default=0)
    down, length = max(
        ((_people_in(values, people), len(values)) for values in _edge_columns(rows).values()), default=(0, 0)
    )
    if across == down == 1:  # a lone person: their answers lie beside them, or below them
        line, place = next(
            (line, place)
            for line, row in rows.items()
            for place, value in enumerate(row)
            if people.find(text_of(value)) is not None
        )
        above = any(not is_blank(v) for n, row in rows.items() if n < line for v in row[place + 1 :])
        return not above and any(not is_blank(v) for n, row in rows.items() if n > line for v in row[:place])
    return across > down and (down <= 1 or 2 * down < length)


def _turned(rows: Rows) -> Rows:
    columns = zip_longest(*(rows.get(line, ()) for line in range(max(rows) + 1)))
    return {line: column for line, column in enumerate(columns) if not all(map(is_blank, column))}


def _name_column(rows: Rows, people: Roster, corners: Headings) -> int:
    def likelihood(column: int) -> tuple[int, bool]:
        values = columns[column]
        return _people_in(values, people), any(corners.match(text_of(value)) for value in values[:_EDGE])

    columns = _edge_columns(rows)
    return max(columns, key=likelihood)


def _label_row(rows: Rows, side: int, people: Roster, corners: Headings, is_work: IsWork | None) -> int | None:
    """Of the rows above the first person, the one that looks most like a row of headings."""
    scores: dict[int, tuple[bool, int, int]] = {}
    for line, row in islice(rows.items(), HEADER_DEPTH):
        corner = text_of(at(row, side))
        if people.find(corner) is not None and (scores or not corners.match(corner)):
            break
        texts = _texts(row[side + 1 :]) or _texts(row[:side])
        known = sum(map(is_work, texts)) if is_work else 0
        scores[line] = (bool(corners.match(corner) and texts), known, len(texts))
    return max(scores, key=scores.__getitem__, default=None)


def _texts(values: Sequence[Value]) -> set[str]:
    return set(map(text_of, set(values))) - {""}


def _label_places(
    heads: Sequence[Value], top: int, side: int, frame: _Frame, findings: Findings, is_work: IsWork | None
) -> list[int]:
    """The columns that stand for work, and not for totals or notes."""
    reader = ValueReader(TEXT, (), findings)
    texts = {c: text for c, v in enumerate(heads) if c != side and (text := reader.read(v, frame.cell(top, c)))}
    places: dict[str, int] = {}
    last = max(texts, default=0)
    for place, text in texts.items():
        aside = place < side < last or is_total(text, place == last) or _ASIDES.match(text)
        if aside and not (is_work and is_work(text)):
            continue
        if (first := places.setdefault(fold(text), place)) != place:
            problem = f"The heading {quoted(text)} stands twice: here and in {frame.cell(top, first).address}."
            findings.error(frame.cell(top, place), problem, "Keep one of them, or correct the heading.")
    return list(places.values())


def _people_lines(
    body: Rows,
    heads: Sequence[Value],
    side: int,
    places: Sequence[int],
    people: Roster,
    frame: _Frame,
    findings: Findings,
) -> dict[int, int]:
    """The line of each person who has one."""
    reader, last, named = ValueReader(TEXT, (), findings), max(body, default=0), {}
    corner = fold(text_of(at(heads, side)))
    for line, row in body.items():
        cell = frame.cell(line, side)
        name = reader.read(at(row, side), cell)
        if name and (people.find(name) is not None or not (is_total(name, line == last) or fold(name) == corner)):
            named[line] = name, cell
        elif is_blank(at(row, side)) and any(not is_blank(at(row, place)) for place in places):
            findings.warn(cell, "There is no name beside these values, so they are skipped.", "Fill in the name.")
    lines: dict[int, int] = {}
    for (line, (name, cell)), person in zip(named.items(), people.match_rows(list(named.values())), strict=True):
        if person is not None and (first := lines.setdefault(person, line)) != line:
            problem = f"{quoted(name)} is on this sheet twice: here and in {frame.cell(first, side).address}."
            findings.error(cell, problem, "Keep the answers that count, and delete the others.")
    return lines


def _check_unlabelled(body: Rows, heads: Sequence[Value], side: int, frame: _Frame, findings: Findings) -> None:
    width = max(map(len, body.values()), default=0)
    bare = [place for place in range(side + 1, width) if is_blank(at(heads, place))]
    strays: dict[int, list[int]] = defaultdict(list)
    for line, row in body.items():
        for place in bare:
            if not is_blank(at(row, place)):
                strays[place].append(line)
    for place, lines in strays.items():
        findings.warn(
            frame.cell(lines[0], place),
            "This value has no heading to say which work it is for, so it is skipped, with any others in line with it.",
            "Give it an ID, a course or a time as its heading.",
        )

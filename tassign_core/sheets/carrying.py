"""Carries what the user put on a result sheet over to the result that replaces it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from tassign_core.cell_values import ErrorValue, Plain, UnsavedFormula, Value
from tassign_core.sheets.cells import Book, Place, Sheet
from tassign_core.sheets.placement import result_name
from tassign_core.sheets.references import Moves
from tassign_core.sheets.results import KEEP, MAPPING, ResultSheet, shown
from tassign_core.sheets.row_matching import key_of, match_rows
from tassign_core.sheets.users_cells import Survey
from tassign_core.sheets.written import Written, comparable, filled_cells, record_of, written_on


class UsersCell(NamedTuple):
    """A cell of the user's in its new place."""

    origin: Place | None  # the old cell whose format it has
    value: Value  # for a formula, None if the value that was saved with it may no longer hold
    formula: str | None = None


class Remark(NamedTuple):
    """Something of the user's that has no place on the new sheet."""

    sheet: str
    row: str  # what identified it: "T1, TA 2"
    column: str
    text: Plain


@dataclass(frozen=True)
class Carried:
    """A sheet to write. Without `moves` it is new, or replaces the old one outright."""

    result: ResultSheet  # under its sheet's name, with a column that has no heading for each of the user's
    record: str
    moves: Moves | None = None
    written: Written | None = None
    cells: Mapping[Place, UsersCell] = field(default_factory=dict)
    own_columns: Sequence[int] = ()  # the user's, as numbered on the old sheet
    remarks: Sequence[Remark] = ()
    handed_on: Sequence[Place] = ()  # new places of the user's entries in rows that now have another person

    @property
    def rows(self) -> Mapping[int, int]:
        """Old -> new, for the table's rows and those of the user's under it."""
        if self.moves is None:
            return {}
        under = (cell.origin[0] for cell in self.cells.values() if cell.origin and cell.origin[0] > self.moves.old_last)
        return {**self.moves.rows, **{row: self.moves.row(row) or 0 for row in under}}

    @property
    def columns(self) -> Mapping[int, int]:
        """Old -> new."""
        return self.moves.columns if self.moves else {}

    def is_our_chart(self, title: str) -> bool:
        """Whether tassign drew the chart of this title on the old sheet."""
        drawn = self.written is not None and self.written.is_our_chart(title)
        return drawn or any(title == chart.title for chart in self.result.charts)


def carry(book: Book, sheet: Sheet, result: ResultSheet) -> Carried:
    """`result`, which is to replace `sheet`, with the user's cells beside the rows that they were beside."""
    written = written_on(book, sheet, result.header)
    titles = {column: comparable(title) for column, title in enumerate(result.header)}
    new = {row: filled_cells([shown(cell) for cell in cells], titles) for row, cells in enumerate(result.rows, 1)}
    shared = [title for title in titles.values() if title in set(written.columns.values())]
    key = [title for title in key_of(result) if title in shared]
    leading = key[0] if key else ""
    coming = {cells[leading] for cells in new.values() if leading in cells}
    survey = Survey(written, leading, coming, KEEP in result.header, result.grid)
    matching = match_rows(survey.table_rows, new, shared, key)
    order, columns = _column_order(survey, list(titles.values()))
    rows = {written.header: 0, **matching.rows}
    moves = Moves(sheet.name, rows, columns, written.header, survey.last_row, max(len(new), 1), survey.still_columns)

    unchanged = survey.table_rows == new and len(shared) == len(titles) == len(written.columns)
    filled_down = [column for column in survey.columns if new and survey.filled_down(column)]
    cells, lost = _moved_cells(survey, moves, filled_down, len(new), unchanged)
    for (row, column), cell in cells.items():  # two columns of one name would confuse readers and Excel tables alike
        if row == 0 and comparable(cell.value) in titles.values():
            cells[row, column] = cell._replace(value=f"{cell.value} (yours)")
    entries = (place for place in (*survey.filled, *sheet.notes) if place[1] not in (*filled_down, *moves.still))
    handed_on = sorted({to for at in entries if at[0] in matching.handed_on and (to := moves.place(*at))})
    remarks = [*_remarks(survey, moves, key, lost), *_edited_rows(survey, key, matching.rows, new)]
    own = [column for column in columns if column not in written.columns]
    return Carried(_spread(result, order), record_of(result), moves, written, cells, own, remarks, handed_on)


def _column_order(survey: Survey, header: Sequence[str]) -> tuple[list[int | None], dict[int, int]]:
    """The new table as indexes into `header`, with None for a column of the user's; and where each old column goes.

    One of the user's stays after the column of tassign's that it followed, or after them all if it was there.
    """
    ours, index = survey.written.columns, {title: at for at, title in reversed(list(enumerate(header)))}
    end = max(ours, default=-1) + 1
    following: dict[int, list[int]] = {at: [] for at in range(-1, len(header))}
    after = -1
    for column in range(end):
        if column in ours:
            after = index.get(ours[column], after)
        else:
            following[after].append(column)
    order: list[int | None] = []
    columns, was = {}, {index[title]: column for column, title in ours.items() if title in index}
    for at, own in following.items():
        if at in was:
            columns[was[at]] = len(order)
        order += [at] * (at >= 0)
        columns.update({column: len(order) + offset for offset, column in enumerate(own)})
        order += [None] * len(own)
    beyond = range(end, max([end, *survey.columns]) + 1)
    columns.update({column: len(order) + column - end for column in beyond})
    # Those that touch the table belong to it, so that its filter sorts them with their rows.
    joined = set(survey.columns) - survey.still_columns
    order += [None] * next((count for count, column in enumerate(beyond) if column not in joined), len(beyond))
    return order, columns


def _spread(result: ResultSheet, order: Sequence[int | None]) -> ResultSheet:
    if None not in order:
        return result
    rows = [[None if at is None or at >= len(row) else row[at] for at in order] for row in result.rows]
    return replace(result, header=["" if at is None else result.header[at] for at in order], rows=rows)


def _moved_cells(
    survey: Survey, moves: Moves, filled_down: Sequence[int], row_count: int, unchanged: bool
) -> tuple[dict[Place, UsersCell], list[Place]]:
    """The user's cells by their new places, and the old places of those that have none."""
    sheet, cells, lost = survey.written.sheet, {}, []
    for place in sorted(survey.filled):
        formula, target = sheet.formula_texts.get(place), moves.place(*place)
        if place[1] in filled_down and place[0] in survey.table_rows:
            continue
        if target is None:
            lost.append(place)
        elif formula:
            cells[target] = UsersCell(place, sheet.value(*place) if unchanged else None, moves.formula(formula))
        else:
            cells[target] = UsersCell(place, sheet.value(*place))
    first, was = min(survey.table_rows, default=0), {new: old for old, new in moves.rows.items()}
    for column in filled_down:
        for row in range(1, row_count + 1):
            origin, formula = (was.get(row, first), column), sheet.formula_texts[first, column]
            value = sheet.value(*origin) if unchanged else None
            cells[row, moves.columns[column]] = UsersCell(origin, value, moves.formula(formula, down=row - first))
    return cells, lost


def _remarks(survey: Survey, moves: Moves, key: Sequence[str], lost: Sequence[Place]) -> Iterator[Remark]:
    sheet = survey.written.sheet
    texts = [(place, sheet.formula_texts.get(place) or _plain(sheet.value(*place))) for place in lost]
    texts += [(place, text) for place, text in sheet.notes.items() if moves.place(*place) is None]
    for (row, column), text in sorted(texts, key=lambda entry: entry[0]):
        yield Remark(sheet.name, _label(survey, key, row), comparable(sheet.value(survey.written.header, column)), text)


def _edited_rows(
    survey: Survey, key: Sequence[str], pairs: Mapping[int, int], new: Mapping[int, Mapping[str, str]]
) -> Iterator[Remark]:
    """What was typed over tassign's cells. Changes to a plan's own rows are not remarks: the previous plan has them."""
    written, sheet = survey.written, survey.written.sheet
    if result_name(sheet.name) == MAPPING:  # what is typed there is an answer, which the new sheet holds
        return
    for row, cells in survey.table_rows.items():
        if written.is_as_written(row) is False and not (survey.is_plan and cells.get(survey.leading) in survey.coming):
            now = new.get(pairs.get(row, 0), {})
            for column, title in written.columns.items():
                if title in cells and cells[title] != now.get(title):
                    text = sheet.formula_texts.get((row, column)) or _plain(sheet.value(row, column))
                    yield Remark(sheet.name, _label(survey, key, row), title, text)


def _label(survey: Survey, key: Sequence[str], row: int) -> str:
    cells = survey.table_rows.get(row, {})
    return ", ".join(cells[title] for title in key if title in cells) or f"row {row + 1}"


def _plain(value: Value) -> Plain:
    return value.code if isinstance(value, ErrorValue) else None if isinstance(value, UnsavedFormula) else value

"""Writes a new result onto the open sheet that held the old one, around what the user has put there.

`tassign_core.sheets.carrying` says where each of the user's cells belongs. Excel moves them, by copying them from a
spare copy of the old sheet, so each keeps its format, note, link and dropdown. If anything fails, that copy stays.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import count, groupby

from tassign_addin import furnishings, native, ranges
from tassign_addin.excel import xw
from tassign_addin.ranges import Place, cells_of
from tassign_core.cell_values import ErrorValue, UnsavedFormula
from tassign_core.findings import TassignError
from tassign_core.sheets import limits
from tassign_core.sheets.carrying import Carried, UsersCell
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.placement import RECORD
from tassign_core.sheets.references import Moves
from tassign_core.sheets.results import KEEP, Styled
from tassign_core.sheets.written import Written

_BOTTOM = limits.MAX_ROW_NUMBER - 1
_LONGEST_STEM = 21  # Excel allows a sheet's name 31 characters, and " (kept 99)" takes the rest


def overwrite(sheet: xw.Sheet, fresh: xw.Sheet, carried: Carried) -> None:
    """The sheet itself stays, for the sake of whatever the user has built on it."""
    native.remove_filter(sheet)
    sheet.clear()
    fresh.cells.copy(sheet.range("A1"))  # all the cells, so that widths and heights come too
    _finish(sheet, fresh, carried)


class Refill:
    """One sheet's rewriting. Making it only looks at the sheet, and raises if the new result cannot go there."""

    def __init__(self, sheet: xw.Sheet, carried: Carried, moves: Moves, written: Written) -> None:
        self._sheet, self._carried, self._moves, self._written = sheet, carried, moves, written
        self._table = self._table_around_result()
        spans = ranges.runs(self._plain_columns()) if moves.old_last > moves.header else ()
        bodies = [cells_of(sheet, (moves.header + 1, left, moves.old_last, right)) for left, right in spans]
        self._highlights = {place: colour for body in bodies for place, colour in furnishings.highlights(body)}
        columns = cells_of(sheet, (0, min(written.columns, default=0), _BOTTOM, max(written.columns, default=0)))
        # Only on a plan is every font that is not plain the user's: elsewhere tassign writes links.
        marked = KEEP in written.columns.values() and not all(map(native.has_plain_font, bodies))
        self._loses_formats = marked or len(columns.conditional_formats) > 0

    @property
    def keeps_anything(self) -> bool:
        """Whether any of the sheet's cells are the user's."""
        old = self._written.sheet
        return any((self._carried.cells, old.notes, old.blocks, self._highlights, self._loses_formats))

    def write(self, fresh: xw.Sheet) -> list[str]:
        """`fresh` is the new result alone. Returns a warning about anything that could not stay on the sheet."""
        sheet = self._sheet
        if not self.keeps_anything:
            overwrite(sheet, fresh, self._carried)
            return []
        native.remove_filter(sheet)  # Excel would copy only the rows that it shows
        if self._table is not None and native.is_filtered(sheet):
            self._table.autofilter.clear()
        spare = sheet.copy(after=sheet, name=_spare_name(sheet))
        try:
            with native.copying_cells_alone(sheet.book.app):
                self._move_columns(spare)
                self._write_result(fresh)
                self._move_rows(spare)
            self._enter_formulas()
            self._annotate()
            _finish(sheet, fresh, self._carried, filtered=self._table is None)
        except Exception as error:
            problem = f'"{sheet.name}" was only partly written ({error}). All that it held is on "{spare.name}".'
            raise TassignError(problem, "Press the button again, then copy back what you need.") from error
        if not self._loses_formats:
            spare.delete()
            return []
        return [
            f'Your fonts, links or colour rules cannot stay on tassign\'s columns of "{sheet.name}". '
            f'The sheet as it was is kept as "{spare.name}". Delete that when you no longer need it.'
        ]

    def _table_around_result(self) -> xw.main.Table | None:
        """The Excel table that the user has made of the result, which can change only in length."""
        moves, ours = self._moves, self._written.columns
        for table in self._sheet.tables if self._written.sheet.blocks else ():
            top, left, bottom, right = ranges.block_of(table.range)
            if top > moves.old_last or not any(left <= column <= right for column in ours):
                continue
            same_columns = ours == {at: title for at, title in enumerate(self._carried.result.header) if title}
            if top or not same_columns or (bottom != moves.old_last and moves.old_last != moves.new_last):
                problem = f'The result does not fit the Excel table on "{self._sheet.name}", so nothing was written.'
                fix = "Click in that table, choose Convert to Range on the Table Design tab, and try again."
                raise TassignError(problem, fix)
            return table
        return None

    def _plain_columns(self) -> list[int]:
        """tassign's old columns that it does not colour. Looking for highlights in others would take a call a cell."""
        result = self._carried.result
        toned = {
            result.header[column]
            for row in result.rows
            for column, cell in enumerate(row)
            if isinstance(cell, Styled) and cell.tone
        }
        columns = sorted(self._written.columns.items())
        return [column for column, title in (columns[:1] if result.grid else columns) if title not in toned]

    def _own_columns(self) -> dict[int, int]:
        """Old -> new."""
        return {column: self._moves.columns[column] for column in self._carried.own_columns}

    def _move_columns(self, spare: xw.Sheet) -> None:
        """Whole, for their widths. Those that stand apart are cut, as only that takes a table along."""
        still = self._moves.still
        shifted = {old: new for old, new in self._own_columns().items() if old != new}
        apart = list(_stretches({old: new for old, new in shifted.items() if old in still}))
        for left, right, to in sorted(apart, key=lambda run: -run[0] if run[2] > run[0] else run[0]):
            cells_of(self._sheet, (0, left, _BOTTOM, right)).move(self._sheet[0, to])
        for left, right, to in _stretches({old: new for old, new in shifted.items() if old not in still}):
            cells_of(spare, (0, left, _BOTTOM, right)).copy(self._sheet[0, to])

    def _write_result(self, fresh: xw.Sheet) -> None:
        """Into every column that is not the user's. The blank ones of `fresh` wipe out those that have gone."""
        moves, sheet = self._moves, self._sheet
        width = max(max(moves.columns), *(ranges.block_of(each.used_range)[3] for each in (sheet, fresh))) + 1
        spans = list(ranges.runs(sorted(set(range(width)) - set(self._own_columns().values()))))
        rows = [(0, _BOTTOM)]
        if self._table is not None:
            _, left, bottom, right = ranges.block_of(self._table.range)
            if bottom == moves.old_last != moves.new_last:
                self._table.resize(cells_of(sheet, (0, left, moves.new_last, right)))
            rows = [(0, 0), (1, max(moves.old_last, moves.new_last))]  # one paste over all of a table would replace it
        for top, bottom in rows:
            for left, right in spans:
                cells_of(sheet, (top, left, bottom, right)).unmerge()  # cells merged another way refuse a paste
                cells_of(fresh, (top, left, bottom, right)).copy(sheet[top, left])

    def _move_rows(self, spare: xw.Sheet) -> None:
        """The user's cells beside the table follow their rows, and all that is under it stays under it."""
        moves, sheet = self._moves, self._sheet
        end = max(ranges.block_of(spare.used_range)[2], moves.old_last)
        under = {row: row + moves.new_last - moves.old_last for row in range(moves.old_last + 1, end + 1)}
        moving = {old: new for old, new in moves.columns.items() if old not in moves.still}
        own = {old: new for old, new in moving.items() if old in self._carried.own_columns}
        ours = {old: new for old, new in moving.items() if old not in own}
        rows = {**moves.rows, **under}
        empty = sorted(set(range(max(end, *rows.values()) + 1)) - set(rows.values()))
        for left, right in ranges.runs(sorted(own.values())):
            for top, bottom in ranges.runs(empty):
                cells_of(sheet, (top, left, bottom, right)).clear()
        _copy(spare, sheet, {old: new for old, new in rows.items() if old != new}, own)
        if self._table is None or moves.new_last != moves.old_last:
            for left, right in ranges.runs(sorted(ours.values())) if under else ():
                cells_of(sheet, (moves.new_last + 1, left, max(end, *under.values()), right)).clear()
            _copy(spare, sheet, under, ours)
        have_moved = any(old != new for old, new in moves.rows.items()) or moves.new_last != moves.old_last
        if have_moved and not self._carried.result.wall:  # whose rows stand for equal lengths of time
            cells_of(sheet, (1, 0, moves.new_last, 0)).rows.autofit()

    def _enter_formulas(self) -> None:
        """Copying points a formula at the wrong cells, so they are entered anew, a stretch of a column at a time."""
        old, texts = self._written.sheet, dict[Place, str]()
        for place, cell in self._carried.cells.items():
            is_still = cell.origin is not None and cell.origin[1] in self._moves.still
            if cell.formula:
                if not (is_still and cell.origin == place and cell.formula == old.formula_texts[place]):
                    texts[place] = cell.formula
            elif _is_new(cell, old) and not isinstance(cell.value, ErrorValue | UnsavedFormula):
                self._sheet[place].value = ranges.as_entered(cell.value)
        for column in {column for _, column in texts}:
            for top, bottom in ranges.runs(sorted(row for row, at in texts if at == column)):
                stretch = [[texts[row, column]] for row in range(top, bottom + 1)]
                native.set_formulas(cells_of(self._sheet, (top, column, bottom, column)), stretch)

    def _annotate(self) -> None:
        """Notes and highlights on tassign's own cells. The text of a note whose row has gone is among the remarks."""
        for (row, column), text in self._written.sheet.notes.items():
            on_result = column in self._written.columns and row <= self._moves.old_last
            if on_result and text and (to := self._moves.place(row, column)):
                if (cell := self._sheet[to]).note is None:
                    cell.add_note(text)
                else:
                    cell.note.text = text
        for place, colour in self._highlights.items():
            if to := self._moves.place(*place):
                self._sheet[to].color = colour


def _is_new(cell: UsersCell, old: Sheet) -> bool:
    """A remark that is back from the previous plan, or a heading that had to change."""
    return cell.origin is None or cell.value != old.value(*cell.origin)


def _finish(sheet: xw.Sheet, fresh: xw.Sheet, carried: Carried, filtered: bool = True) -> None:
    """Renew what belongs to the sheet and not to its cells."""
    if filtered and native.has_filter(fresh):
        native.add_filter(cells_of(sheet, (0, 0, len(carried.result.rows), len(carried.result.header) - 1)))
    for name in [name for name in sheet.names if name.name.rpartition("!")[2] == RECORD]:
        name.delete()
    with suppress(Exception):  # with no record, the next run goes by the headings
        native.hide_name(sheet.names.add(f"'{sheet.name}'!{RECORD}", f"={carried.record}"))


def _spare_name(sheet: xw.Sheet) -> str:
    taken, stem = {name.casefold() for name in sheet.book.sheet_names}, sheet.name[:_LONGEST_STEM]
    names = (f"{stem} (kept{f' {number}' if number > 1 else ''})" for number in count(1))
    return next(name for name in names if name.casefold() not in taken)


def _copy(source: xw.Sheet, target: xw.Sheet, rows: Mapping[int, int], columns: Mapping[int, int]) -> None:
    for left, right, to_column in _stretches(columns):
        for top, bottom, to_row in _stretches(rows):
            cells_of(source, (top, left, bottom, right)).copy(target[to_row, to_column])


def _stretches(moves: Mapping[int, int]) -> Iterator[tuple[int, int, int]]:
    """Neighbours that stay neighbours: the first and last of each stretch, and where the first goes."""
    for _, group in groupby(enumerate(sorted(moves)), lambda pair: (pair[1] - pair[0], moves[pair[1]] - pair[1])):
        olds = [old for _, old in group]
        yield olds[0], olds[-1], moves[olds[0]]

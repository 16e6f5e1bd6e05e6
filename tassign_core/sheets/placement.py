"""Where results and imports go: tassign replaces the sheets that it wrote, and never one of the user's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from tassign_core.cell_values import Plain
from tassign_core.findings import Cell, TassignError
from tassign_core.sheets import limits
from tassign_core.sheets.cells import Book, Sheet, SheetEdit
from tassign_core.sheets.results import MAPPING, NEAREST_PLAN, ResultSheet

Changes = Mapping[tuple[int, int], Plain]  # new values by (row, column)

MARK = "tassign_result"  # a defined name, scoped to each sheet that tassign wrote
RECORD = "tassign_written"  # another, for what tassign wrote there; see written.py


def mark_for(sheet: str) -> str:
    """The formula of a sheet's mark, without its "=": the sheet's own name, as text."""
    return '"' + sheet.replace('"', '""') + '"'


def marks(formula: str, sheet: str) -> bool:
    """Excel copies the mark with its sheet. A copy or a renamed sheet no longer matches it, and so is the user's."""
    return formula.removeprefix("=") == mark_for(sheet)


@dataclass(frozen=True)
class Placement:
    """Which sheets a run writes, and which of tassign's earlier ones it outdates."""

    names: dict[str, str]  # the sheet that each result takes: "Summary" -> "Summary (tassign)"
    stale: tuple[str, ...]  # our sheets that this run neither rewrites nor keeps


def place(book: Book, results: Sequence[ResultSheet], keep_others: bool) -> Placement:
    """`keep_others` leaves tassign's other sheets where they are, as a run that made no plan must."""
    ours = [sheet.name for sheet in book.sheets if sheet.ours]
    taken = {sheet.name.strip().casefold() for sheet in book.sheets}
    names = {result.name: _name_for(result.name, ours, taken) for result in results}
    others = [name for name in ours if name not in names.values() and result_name(name) != MAPPING]
    if not keep_others:
        return Placement(names, tuple(others))
    # Without its list of bends, which is on Errors, a nearest plan would pass for a valid one.
    return Placement(names, tuple(name for name in others if result_name(name) == NEAREST_PLAN and "Errors" in names))


def result_name(sheet: str) -> str:
    """The result that a sheet of tassign's holds: "Summary (tassign 2)" -> "Summary"."""
    return sheet.partition(" (tassign")[0]


def result_sheet(book: Book, result: str) -> Sheet | None:
    """The sheet on which tassign last wrote that result."""
    return next((sheet for sheet in book.sheets if sheet.ours and result_name(sheet.name) == result), None)


def _name_for(result: str, ours: Sequence[str], taken: set[str]) -> str:
    # A result keeps the name that it had, so that the user's formulas still find it.
    earlier = [name for name in ours if result_name(name) == result]
    return earlier[0] if earlier else next(name for name in _spellings(result) if name.casefold() not in taken)


def _spellings(result: str) -> Iterator[str]:
    yield result
    yield f"{result} (tassign)"
    yield from (f"{result} (tassign {number})" for number in count(2))


def place_edits(book: Book, edits: Sequence[SheetEdit]) -> dict[str, Changes]:
    """The changes to each sheet, under the workbook's own spelling of its name. One that would do harm stops all."""
    spelling = {sheet.name.casefold(): sheet.name for sheet in book.sheets}
    changes: dict[str, Changes] = {}
    for edit in edits:
        if edit.values:
            name = spelling.setdefault(edit.sheet.casefold(), edit.sheet)
            changes[name] = {**changes.get(name, {}), **edit.values}
    for name, values in changes.items():
        _check_size(name, values)
    for sheet in book.sheets:
        if sheet.name in changes:
            _check(sheet, changes[sheet.name])
    return changes


def _check_size(sheet: str, changes: Changes) -> None:
    for (row, column), value in changes.items():
        if row >= limits.MAX_ROW_NUMBER or column >= limits.MAX_COLUMNS:
            problem = f'The sheet "{sheet}" would need more rows or columns than Excel has, so nothing was changed.'
            raise TassignError(problem, "Bring in less at once.", Cell(sheet))
        if isinstance(value, str) and limits.length_of(value) > limits.MAX_TEXT:
            cell = Cell(sheet, row, column)
            problem = f"{cell} would hold more than Excel's {limits.MAX_TEXT:,} characters, so nothing was changed."
            raise TassignError(problem, "Shorten what goes there, or spread it over several rows.", cell)


def _check(sheet: Sheet, changes: Changes) -> None:
    if sheet.ours:
        raise TassignError(f'The sheet "{sheet.name}" holds results, and cannot take input.', "Give it another name.")
    if taken := sheet.formulas & changes.keys():
        cell = Cell(sheet.name, *min(taken))
        raise TassignError(f"{cell} holds a formula, which tassign will not overwrite.", "Clear or move it.", cell)
    for top, left, bottom, right in sheet.merged:
        for row, column in changes:
            if top <= row <= bottom and left <= column <= right and (row, column) != (top, left):
                cell = Cell(sheet.name, row, column)
                raise TassignError(f"{cell} is inside a merged cell, where no value would show.", "Unmerge it.", cell)

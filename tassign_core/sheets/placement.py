"""Where results and imports go: tassign replaces the sheets that it wrote, and never one of the user's."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import count

from tassign_core.cell_values import Plain
from tassign_core.findings import Cell, TassignError
from tassign_core.sheets.cells import Book, Sheet, SheetEdit
from tassign_core.sheets.results import NEAREST_PLAN, ResultSheet

Changes = Mapping[tuple[int, int], Plain]  # new values by (row, column)

MARK = "tassign_result"  # a defined name, scoped to each sheet that tassign wrote


def mark_for(sheet: str) -> str:
    """The formula of a sheet's mark, without its "=": the sheet's own name, as text."""
    return '"' + sheet.replace('"', '""') + '"'


def marks(formula: str, sheet: str) -> bool:
    """Excel copies the mark with its sheet. A copy or a renamed sheet no longer matches it, and so is the user's."""
    return formula.removeprefix("=") == mark_for(sheet)


@dataclass(frozen=True)
class Placement:
    names: dict[str, str]  # the sheet that each result takes: "Summary" -> "Summary (tassign)"
    stale: tuple[str, ...]  # our sheets that this run neither rewrites nor keeps


def place(book: Book, results: Sequence[ResultSheet], keep_others: bool) -> Placement:
    ours = [sheet.name for sheet in book.sheets if sheet.ours]
    taken = {sheet.name.strip().casefold() for sheet in book.sheets}
    names = {result.name: _name_for(result.name, ours, taken) for result in results}
    # Errors is always rewritten, and without its list of bends a nearest plan would pass for a valid one.
    outdated = [name for name in ours if not keep_others or name.startswith(NEAREST_PLAN)]
    return Placement(names, tuple(name for name in outdated if name not in names.values()))


def _name_for(result: str, ours: Sequence[str], taken: set[str]) -> str:
    # A result keeps the name that it had, so that the user's formulas still find it.
    earlier = [name for name in ours if name == result or name.startswith(f"{result} (tassign")]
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
    for sheet in book.sheets:
        if sheet.name in changes:
            _check(sheet, changes[sheet.name])
    return changes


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

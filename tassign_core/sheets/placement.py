"""Where results go in a workbook: tassign replaces the sheets that it wrote, and never one of the user's."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from tassign_core.sheets.cells import Book
from tassign_core.sheets.results import ResultSheet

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
    return Placement(names, () if keep_others else tuple(name for name in ours if name not in names.values()))


def _name_for(result: str, ours: Sequence[str], taken: set[str]) -> str:
    # A result keeps the name that it had, so that the user's formulas still find it.
    earlier = [name for name in ours if name == result or name.startswith(f"{result} (tassign")]
    return earlier[0] if earlier else next(name for name in _spellings(result) if name.casefold() not in taken)


def _spellings(result: str) -> Iterator[str]:
    yield result
    yield f"{result} (tassign)"
    yield from (f"{result} (tassign {number})" for number in count(2))

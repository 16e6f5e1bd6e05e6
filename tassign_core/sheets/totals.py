"""Which rows are totals: those that are labelled so, unless their figures show them to be records."""

from __future__ import annotations

import math
import re
from bisect import bisect_left, bisect_right
from collections.abc import Collection, Sequence
from enum import Enum, auto
from itertools import accumulate

from tassign_core.cell_values import Value
from tassign_core.findings import Cell, Findings
from tassign_core.sheets.kinds import HOURS, NUMBER, text_of
from tassign_core.sheets.layout import Header, Rows, at
from tassign_core.sheets.schema import TableSpec
from tassign_core.sheets.values import ValueReader, is_blank
from tassign_core.words import quoted

_COUNTED = "hours|hrs|credits|load|students|seats|capacity|needed|tas|people|staff|tutorials|sections|units|rooms"
_TOTAL = re.compile(rf"(?:grand |sub[- ]?)?totals?(?: (?:{_COUNTED}))?(?: ?[:=(].*| \d[\d.,]*(?: \w+)?)?")
_BARE_TOTAL = re.compile(rf"(?:grand |sub[- ]?)?totals?(?: \(?(?:{_COUNTED})\)?)?(?: ?[:=].*| \d.*)?|.* total")
_STATISTIC = re.compile(r"(?:sum|count|average|mean|overall|summe|gesamt|totaal) ?:?")
ROUNDING = 0.01  # by which a typed total may differ from the sum


def is_total(text: str, last: bool = False) -> bool:
    """Whether a row or column with this label sums the others. Sum and Count may be names, unless they come `last`."""
    return bool(_TOTAL.fullmatch(text.casefold()) or (last and _STATISTIC.fullmatch(text.casefold())))


def label_of(row: Sequence[Value], places: Sequence[int]) -> tuple[int, str]:
    """The first filled cell, in or to the left of the table."""
    return next(((c, text_of(v)) for c, v in enumerate(row[: places[-1] + 1]) if not is_blank(v)), (places[0], ""))


def only_figures_after(row: Sequence[Value], label: int, places: Sequence[int]) -> bool:
    """Whether the known columns to the right of the label hold no words."""
    return not any(letter.isalpha() for place in places if place > label for letter in text_of(at(row, place)))


def total_rows(sheet: str, spec: TableSpec, header: Header, body: Rows, findings: Findings) -> set[int]:
    """The rows labelled as totals, less those that are records. Where the figures are not sums, it warns either way."""
    places = sorted(header.places.values())
    labelled = _labelled_totals(body, places)
    sums = _Sums(spec, header, body, labelled) if labelled else None
    required = [header.places[c.key] for c in spec.columns if c.required and c.key in header.places]
    totals = set(labelled)
    for number in sorted(labelled):
        row = body[number]
        place, label = label_of(row, places)
        is_whole = all(not is_blank(at(row, column)) for column in required)
        has_words = not only_figures_after(row, place, places)
        could_be_record = is_whole and (has_words or not _BARE_TOTAL.fullmatch(label.casefold()))
        verdict = sums and sums.verdict(number, place)
        if verdict is _Verdict.SUMS or not (could_be_record or verdict is _Verdict.OTHER_FIGURES):
            continue
        if could_be_record and verdict is _Verdict.OTHER_FIGURES:
            totals.remove(number)
            problem = f"The row {quoted(label)} does not hold the sums of other rows, so it is read like them."
            fix = "If it is a total, label it Total and nothing more. If not, another name will end this warning."
        else:
            problem = f"The row {quoted(label)} is skipped as a total, though it does not add up several other rows."
            fix = "If it belongs to the table, give it another name."
        findings.warn(Cell(sheet, number, place), problem, fix)
    return totals


class _Verdict(Enum):
    SUMS = auto()
    OTHER_FIGURES = auto()
    UNCLEAR = auto()  # it has no figures, or just those of the one row above it


class _Sums:
    """Running sums of a table's columns of figures, leaving out the rows that are labelled as totals."""

    def __init__(self, spec: TableSpec, header: Header, body: Rows, totals: Collection[int]) -> None:
        self._position = {number: position for position, number in enumerate(body)}
        self._totals = [0, *sorted(self._position[number] for number in totals), len(body)]
        self._counts = [0, *accumulate(number not in totals for number in body)]
        self._figures: dict[int, list[float | None]] = {}
        self._running: dict[int, list[float]] = {}
        for column in spec.columns:
            if column.kind.numeric and (place := header.places.get(column.key)) is not None:
                values = [at(row, place) for row in body.values()]
                reader = ValueReader(HOURS if column.kind is HOURS else NUMBER, values, Findings())
                self._figures[place] = figures = [reader.read(value, Cell("")) for value in values]
                parts = (0.0 if n in totals else figure or 0.0 for n, figure in zip(body, figures, strict=True))
                self._running[place] = [0.0, *accumulate(parts)]

    def verdict(self, number: int, label: int) -> _Verdict:
        """A total may sum the rows since the last total, those until the next, all above it, or all."""
        row = self._position[number]
        own = {place: figures[row] for place, figures in self._figures.items() if place != label}
        figures = {place: figure for place, figure in own.items() if figure is not None}
        before = self._totals[max(0, bisect_left(self._totals, row) - 1)]
        after = self._totals[bisect_right(self._totals, row)]
        summed = [
            self._counts[end] - self._counts[start]
            for start, end in ((before, row), (row, after), (0, row), (0, len(self._position)))
            if all(
                math.isclose(self._running[place][end] - self._running[place][start], figure, abs_tol=ROUNDING)
                for place, figure in figures.items()
            )
        ]
        if not summed:
            return _Verdict.OTHER_FIGURES
        return _Verdict.SUMS if figures and max(summed) > 1 else _Verdict.UNCLEAR


def _labelled_totals(body: Rows, places: Sequence[int]) -> set[int]:
    labels = {number: label_of(row, places)[1] for number, row in body.items()}
    totals = {number for number, label in labels.items() if is_total(label)}
    # Excel's Subtotal command labels its rows "MATH 101 Total".
    groups = {number: label[:-6] for number, label in labels.items() if label.casefold().endswith(" total")}
    seen = {text_of(at(row, place)) for row in body.values() for place in places} if groups else set()
    return totals | {number for number, group in groups.items() if group in seen}

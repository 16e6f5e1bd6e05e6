"""Which rows below a header are records, and which are totals, banners, notes or the header again."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from tassign_core.cell_values import Value
from tassign_core.findings import Cell, Findings
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.kinds import HOURS, text_of
from tassign_core.sheets.layout import Header, Rows, at, unmerged
from tassign_core.sheets.names import fold
from tassign_core.sheets.schema import TableSpec
from tassign_core.sheets.totals import ROUNDING, label_of, only_figures_after, total_rows
from tassign_core.sheets.totals import is_total as is_total
from tassign_core.sheets.values import ValueReader, is_blank
from tassign_core.words import quoted

_NOTE = re.compile(
    r"\*+ ?\w.* .+|(?:notes?|nb|n\.b\.|source|key|legend) ?:.*|page \d+ of \d+|end of report|[-=_*`~]{3,}"
    r"|(?:last )?(?:updated|printed|generated|exported|prepared)[ :].+",
    re.IGNORECASE,
)
_SENTENCE = 7  # words


def records(sheet: Sheet, spec: TableSpec, header: Header, rows: Rows, findings: Findings) -> Rows:
    """The records, with merged cells filled in. Where a skipped row might have been one, it warns."""
    places = sorted(header.places.values())
    body = {n: row for n, row in rows.items() if n > header.row and any(not is_blank(at(row, c)) for c in places)}
    banners = {top for top, left, _, right in sheet.merged if left <= places[0] and right >= places[-1] > places[0]}
    totals = total_rows(sheet.name, spec, header, body, findings)
    asides = banners | totals | {n for n, row in body.items() if _repeats(header, row)}
    kept = dict(unmerged({n: row for n, row in body.items() if n not in asides}, sheet.merged, places[-1] + 1))
    while len(kept) > 1:
        number = next(reversed(kept))
        place, label = label_of(kept[number], places)
        if is_total(label):  # its figures have shown it to be a record
            break
        if _is_note(rows, number):
            what = "a note below the table"
        elif is_total(label, last=True) and only_figures_after(kept[number], place, places):
            what = "" if _adds_up(spec, header, kept, place) else "a total"
        elif "total" in label.casefold().split() and _adds_up(spec, header, kept, place):
            what = "a total"
        elif _is_named(spec) and _adds_up(spec, header, kept, None):
            what = ""
        else:
            break
        del kept[number]
        if what:
            fix = "If it belongs to the table, move it up among the other rows."
            problem = f"The row {quoted(label)} looks like {what}, so it is skipped."
            findings.warn(Cell(sheet.name, number, place), problem, fix)
    if len(totals) == 1 and kept and min(kept) < (total := min(totals)) < max(kept):
        _warn_of_workings(sheet.name, kept, total, label_of(body[total], places), findings)
    return kept


def _warn_of_workings(sheet: str, kept: Rows, total: int, label: tuple[int, str], findings: Findings) -> None:
    """People keep their own sums below a total, but they also add late records there."""
    place, text = label
    if not text.casefold().startswith("sub"):
        findings.warn(
            Cell(sheet, next(number for number in kept if number > total), place),
            f"The rows from here on stand below {quoted(text)}, but are read as part of the table.",
            "If they are workings of your own, move them to another sheet.",
        )


def _repeats(header: Header, row: Sequence[Value]) -> bool:
    return all(fold(text_of(at(row, place))) == fold(header.texts[place]) for place in header.places.values())


def _is_note(rows: Rows, number: int) -> bool:
    """A lone cell that is worded as a note, or a lone sentence below a blank row."""
    texts = [text_of(value) for value in rows[number] if not is_blank(value)]
    apart = number - 1 not in rows
    return len(texts) == 1 and bool(_NOTE.fullmatch(texts[0]) or (apart and len(texts[0].split()) >= _SENTENCE))


def _is_named(spec: TableSpec) -> bool:
    return any(column.required and not column.kind.numeric for column in spec.columns)


def _adds_up(spec: TableSpec, header: Header, body: Rows, label: int | None) -> bool:
    """Whether the last row holds, but for its `label`, nothing but sums of the columns above it."""
    last = body[max(body)]
    places = {place: column for column in spec.columns if (place := header.places.get(column.key)) is not None}
    filled = [place for place in places if place != label and not is_blank(at(last, place))]
    if not filled or not all(places[place].kind.numeric for place in filled):
        return False
    for place in filled:
        values = [at(row, place) for row in body.values()]
        reader = ValueReader(HOURS, values, Findings())
        *parts, total = (reader.read(value, Cell("")) or 0.0 for value in values)
        if sum(map(bool, parts)) < 2 or not math.isclose(sum(parts), total, abs_tol=ROUNDING):
            return False
    return True

"""All that writing results does to a workbook, worked out on plain values so that a file and Excel get the same."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from tassign_core.cell_values import Plain
from tassign_core.findings import Cell, Finding, Severity
from tassign_core.sheets import previous_plan
from tassign_core.sheets.carrying import Carried, Remark, carry
from tassign_core.sheets.cells import Book, Sheet, SheetEdit
from tassign_core.sheets.placement import place
from tassign_core.sheets.results import KEEP, ResultSheet
from tassign_core.sheets.written import record_of, written_on
from tassign_core.words import counted, listed

REMARKS = "Kept remarks"  # the user's own sheet from the start: tassign only ever adds rows to it
_REMARKS_HEADER = ("From sheet", "Row", "Column", "Remark")


@dataclass(frozen=True)
class Rewrite:
    """The sheets to write, the first being the one to show, and what else changes with them."""

    sheets: list[Carried]
    removed: list[str]
    remarks: list[SheetEdit]
    findings: list[Finding]


def plan_rewrite(
    book: Book, results: Sequence[ResultSheet], keep_others: bool, needed: Collection[str] = ()
) -> Rewrite:
    """`keep_others` leaves tassign's other sheets in place. One that is `needed` is emptied rather than removed."""
    present = {sheet.name: sheet for sheet in book.sheets}
    copies = [] if keep_others else previous_plan.put_aside(book, results)
    placement = place(book, [*results, *(copy for copy, _ in copies)], keep_others)
    sheets = [_rewritten(book, replace(r, name=placement.names[r.name]), present) for r in results]
    sheets += [Carried(replace(copy, name=placement.names[copy.name]), record) for copy, record in copies]
    remarks = [remark for sheet in sheets for remark in sheet.remarks]
    formulas = "\n".join(text for sheet in book.sheets for text in sheet.formula_texts.values())
    removed = []
    for sheet in (present[name] for name in placement.stale):
        if previous_plan.is_previous(sheet) and not copies:
            continue
        emptied = carry(book, sheet, ResultSheet(sheet.name, list(written_on(book, sheet).columns.values()), ()))
        if previous_plan.is_previous(sheet):
            emptied = Carried(emptied.result, emptied.record)
        remarks += emptied.remarks
        if emptied.cells or sheet.name in needed or f"{sheet.name}!" in formulas or f"{sheet.name}'!" in formulas:
            sheets.append(emptied)
        else:
            removed.append(sheet.name)
    edits, findings = _put_aside(book, remarks) if remarks else ([], [])
    return Rewrite(sheets, removed, edits, [*findings, *_handed_on(sheets)])


def _rewritten(book: Book, result: ResultSheet, present: dict[str, Sheet]) -> Carried:
    if result.name not in present:
        return Carried(result, record_of(result))
    carried = carry(book, present[result.name], result)
    return previous_plan.with_returning_remarks(book, carried, result) if KEEP in result.header else carried


def _put_aside(book: Book, remarks: Sequence[Remark]) -> tuple[list[SheetEdit], list[Finding]]:
    """Rows for the end of the sheet of remarks, and a warning for each sheet that they come from."""
    sheet = _remarks_sheet(book)
    top = sheet.height
    lines: list[Sequence[Plain]] = [*([] if top else [_REMARKS_HEADER]), *remarks]
    values = {(row, column): value for row, line in enumerate(lines, top) for column, value in enumerate(line)}
    findings, origins = [], [remark.sheet for remark in remarks]
    for origin in dict.fromkeys(origins):
        rows = listed(dict.fromkeys(f'"{remark.row}"' for remark in remarks if remark.sheet == origin), most=3)
        problem = (
            f"What you typed on {origin} at {rows} has no place there now, as its row is gone or was written again. "
            f"It is kept on the sheet {sheet.name} ({counted(origins.count(origin), 'cell')})."
        )
        cell = Cell(sheet.name, max(top, 1) + origins.index(origin), _REMARKS_HEADER.index("Remark"))
        findings.append(Finding(Severity.WARNING, cell, problem, "Copy back what you still need, and delete the rest."))
    return [SheetEdit(sheet.name, values)], findings


def _remarks_sheet(book: Book) -> Sheet:
    """The one that tassign began earlier, or a new one. Another sheet of that name is left alone."""
    present, name, number = {sheet.name.casefold(): sheet for sheet in book.sheets}, REMARKS, 1
    while sheet := present.get(name.casefold()):
        if tuple(sheet.value(0, column) for column in range(len(_REMARKS_HEADER))) == _REMARKS_HEADER:
            return sheet
        name = f"{REMARKS} {(number := number + 1)}"
    return Sheet(name, ())


def _handed_on(sheets: Sequence[Carried]) -> Iterator[Finding]:
    for sheet in sheets:
        if cells := [Cell(sheet.result.name, *place) for place in sheet.handed_on]:
            problem = (
                f"What you typed in {listed((cell.address for cell in cells), most=5)} of {sheet.result.name} "
                "stayed with its work, which now has another person."
            )
            yield Finding(Severity.WARNING, cells[0], problem, "See that it still holds.")

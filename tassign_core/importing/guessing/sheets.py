"""Proposes a mapping for the one of a file's sheets that holds what is being imported."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from tassign_core.findings import TassignError
from tassign_core.importing.guessing.availability import guess_times
from tassign_core.importing.guessing.known import Known
from tassign_core.importing.guessing.people import guess_people
from tassign_core.importing.guessing.preferences import guess_preferences
from tassign_core.importing.guessing.proposal import Proposal
from tassign_core.importing.guessing.work import guess_work
from tassign_core.importing.mapping import readings as r
from tassign_core.importing.mapping.answers import Answers
from tassign_core.importing.mapping.model import Item
from tassign_core.importing.source.table import Table
from tassign_core.importing.workbook.people import people_spec
from tassign_core.importing.workbook.work import work_specs
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.names import fold
from tassign_core.sheets.source import Spec, find_sheet
from tassign_core.staffing.input.sheets import LAYOUTS
from tassign_core.words import listed, quoted

_GUESSERS: dict[str, Callable[[Proposal, Known], None]] = {
    "people": guess_people,
    "work": guess_work,
    "preferences": guess_preferences,
    "unavailable": guess_times,
    "available": guess_times,
}


def propose(tables: Sequence[Table], answers: Answers, known: Known) -> Proposal:
    """Where several sheets fit and disagree, it asks which, and about the one that says the most."""
    given = answers.about(Item.SHEET)
    chosen = [table for table in tables if given and fold(table.sheet) == fold(given.reading)]
    proposals, refusals = [], []
    for table in chosen or _usually_named(tables, known) or tables:
        proposal = Proposal(table, answers, known.readings)
        try:
            _GUESSERS[known.role](proposal, known)
            proposals.append(proposal)
        except TassignError as refusal:
            refusals.append(refusal)
    if not proposals:
        raise refusals[0]
    fitting = [proposal for proposal in proposals if proposal.fits] or proposals
    best = max(fitting, key=_columns_read)
    doubt = ""
    if any(other.table.lines != best.table.lines for other in fitting):
        doubt = f"{listed(quoted(proposal.table.sheet) for proposal in fitting)} could each be the sheet to read."
    best.layout(Item.SHEET, best.table.sheet, [table.sheet for table in tables], doubt)
    if best.table.origins:
        best.offer(Item.HEADER, "a week's table", "Each of its cells is read as a row, with its day and its time.", "")
    if not best.view().records and not best.outcome()[1]:
        problem = f"The sheet {quoted(best.table.sheet)} has nothing below its headings."
        raise TassignError(problem, "If its first row is not headings, say so: --header 0.")
    return best


def _columns_read(proposal: Proposal) -> int:
    return len(set(proposal.view().fields.values()) - {r.IGNORE})


def _usually_named(tables: Sequence[Table], known: Known) -> list[Table]:
    """Those that are called what another tassign workbook would call this."""
    specs: Sequence[Spec] = ()
    if known.role == "work":
        specs = work_specs(known.template)
    elif known.role == "people":
        specs = [people_spec(known.template)]
    elif known.role == "preferences" and known.is_staffing:
        specs = [LAYOUTS[known.template.name].ranked, LAYOUTS[known.template.name].grid]
    book = Book([Sheet(table.sheet, list(table.lines.values())) for table in tables])
    names = [sheet.name for spec in specs if (sheet := find_sheet(book, spec))]
    return [table for table in tables if table.sheet in names[:1]]

"""The Matrix sheet: people against work."""

from tassign_core.sheets.results import ResultSheet, Shown, Styled
from tassign_core.staffing.totals import Totals

MOST_MATRIX_CELLS, MOST_MATRIX_COLUMNS = 200_000, 1_000
_MOST_LISTED = 20  # columns of IDs beside one person


def matrix(totals: Totals) -> ResultSheet:
    """1 where the person has the work."""
    people, work = totals.department.people, totals.department.work
    if len(people) * len(work) > MOST_MATRIX_CELLS or len(work) > MOST_MATRIX_COLUMNS:
        return _matrix_without_blanks(totals)
    rows = []
    for position, person in enumerate(people):
        cells: list[Shown | Styled] = [None] * len(work)
        for held in totals.held[position]:
            cells[held] = Styled(1, totals.tone(position, held))
        rows.append((person.name, *cells))
    return ResultSheet("Matrix", ("Name", *(piece.id for piece in work)), rows, grid=True)


def _matrix_without_blanks(totals: Totals) -> ResultSheet:
    """Each person's IDs side by side, running on to a further row if they are many."""
    department = totals.department
    width = max(1, min(_MOST_LISTED, max(map(len, totals.held))))
    rows = []
    for position, (person, held) in enumerate(zip(department.people, totals.held, strict=True)):
        cells = [Styled(department.work[work].id, totals.tone(position, work)) for work in held]
        for start in range(0, len(cells) or 1, width):
            line = cells[start : start + width]
            rows.append((person.name, *line, *[None] * (width - len(line))))
    header = (f"{department.words.work.capitalize()} {number}" for number in range(1, width + 1))
    return ResultSheet("Matrix", ("Name", *header), rows)

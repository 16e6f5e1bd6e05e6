"""The plan that a Solve replaced. It waits on hidden sheets, one for each sheet of the plan, until it is restored."""

from collections.abc import Sequence
from dataclasses import replace

from tassign_core.cell_values import ErrorValue, UnsavedFormula, Value
from tassign_core.findings import Cell, TassignError
from tassign_core.sheets.carrying import Carried, UsersCell, carry
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.layout import HEADER_DEPTH
from tassign_core.sheets.names import fold
from tassign_core.sheets.placement import result_name, result_sheet
from tassign_core.sheets.results import KEEP, NEAREST_PLAN, PREVIOUS, ResultSheet, Shown, shown
from tassign_core.sheets.row_matching import key_of
from tassign_core.sheets.users_cells import Survey
from tassign_core.sheets.written import Written, comparable, filled_cells, record_of, written_on

_PLANS = ("Assignments", "Seating", "Duties", "Schedule")  # Workloads is one too where it has Keep, as in balance


def is_previous(sheet: Sheet) -> bool:
    return sheet.ours and sheet.name.startswith(PREVIOUS)


def plan_sheets(book: Book) -> list[Sheet]:
    """tassign's sheets that hold the plan itself, and are not views of it."""
    ours = (sheet for sheet in book.sheets if sheet.ours and not sheet.name.startswith((PREVIOUS, NEAREST_PLAN)))
    return [s for s in ours if result_name(s.name) in _PLANS or KEEP in written_on(book, s).columns.values()]


def is_under_keep(book: Book, cell: Cell | None) -> bool:
    """Whether the cell says if a row of the plan is to be kept, and so is input to the next Solve."""
    sheet = next((sheet for sheet in book.sheets if cell and sheet.name == cell.sheet), None)
    if cell is None or sheet is None:
        return False
    above = (sheet.value(row, cell.column) for row in range(min(cell.row, HEADER_DEPTH)))
    return any(isinstance(heading, str) and fold(heading) == fold(KEEP) for heading in above)


def put_aside(book: Book, results: Sequence[ResultSheet]) -> list[tuple[ResultSheet, str]]:
    """Copies of the plan that `results` replace, each with its record.

    There are none if the plan stays as it is, so that solving twice does not lose the plan before.
    """
    coming = {result.name: result for result in results}
    copies, differs = [], False
    for sheet in plan_sheets(book):
        result = coming.get(result_name(sheet.name), ResultSheet("", (), ()))
        survey = _survey(written_on(book, sheet, result.header), result)
        had = set(survey.written.columns.values())  # a further column does not make it another plan
        titles = {column: title for column, title in enumerate(map(comparable, result.header)) if title in had}
        new = [filled_cells([shown(cell) for cell in row], titles) for row in result.rows]
        differs |= _unordered(list(survey.table_rows.values())) != _unordered(new)
        if survey.table_rows:
            ours = survey.written.columns
            columns = sorted({*ours, *survey.columns} - survey.still_columns)
            copy = _table(survey, PREVIOUS + result_name(sheet.name), columns)
            copies.append((replace(copy, hidden=True), record_of(_table(survey, "", list(ours)))))
    return copies if differs else []


def restore(book: Book) -> tuple[Book, list[ResultSheet]]:
    """The workbook as it would be with the previous plan in place of today's, and that plan's sheets."""
    results = []
    for sheet in filter(is_previous, book.sheets):
        written = written_on(book, sheet)
        survey = Survey(written, "", (), is_plan=True, is_grid=True)
        result = _table(survey, result_name(sheet.name).removeprefix(PREVIOUS), list(written.columns))
        results.append(replace(result, choices={KEEP: ("yes", "no")}))
    if not results:
        problem = "This workbook has no earlier plan to restore."
        raise TassignError(problem, "One is put aside whenever Solve replaces a plan with a different one.")
    current = {result_name(sheet.name): sheet.name for sheet in plan_sheets(book)}
    others = [sheet for sheet in book.sheets if sheet.name not in current.values()]
    plans = [
        Sheet(current.get(result.name, result.name), [result.header, *([*map(shown, r)] for r in result.rows)], True)
        for result in results
    ]
    return Book([*others, *plans]), results


def with_returning_remarks(book: Book, carried: Carried, result: ResultSheet) -> Carried:
    """A row that comes back from the previous plan brings what the user had typed beside it."""
    previous = result_sheet(book, PREVIOUS + result_name(result.name))
    if previous is None or carried.moves is None or not carried.cells:
        return carried
    earlier, stayed = carry(book, previous, result).cells, set(carried.moves.rows.values())
    columns = {cell.value: column for (row, column), cell in carried.cells.items() if row == 0}
    returning = {
        (row, columns[heading.value]): UsersCell(None, cell.value)
        for (row, column), cell in earlier.items()
        if row not in stayed and (heading := earlier.get((0, column))) and heading.value in columns
    }
    return replace(carried, cells={**returning, **carried.cells})


def _survey(written: Written, result: ResultSheet) -> Survey:
    leading = next(iter(key_of(result)), "")
    coming = {comparable(shown(row[list(result.header).index(leading)])) for row in result.rows}
    return Survey(written, leading, coming, is_plan=True, is_grid=False)


def _unordered(rows: Sequence[dict[str, str]]) -> list[list[tuple[str, str]]]:
    return sorted(sorted(cells.items()) for cells in rows)


def _table(survey: Survey, name: str, columns: Sequence[int]) -> ResultSheet:
    sheet = survey.written.sheet
    header = [comparable(sheet.value(survey.written.header, column)) for column in columns]
    return ResultSheet(name, header, [[_shown(sheet.value(row, c)) for c in columns] for row in survey.table_rows])


def _shown(value: Value) -> Shown:
    if isinstance(value, ErrorValue | UnsavedFormula):
        return value.code if isinstance(value, ErrorValue) else None
    if isinstance(value, bool):
        return str(value).upper()
    return value if value is None or isinstance(value, str | int | float) else str(value).removesuffix(" 00:00:00")

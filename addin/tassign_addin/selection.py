"""Which person and which piece of work the selected cell is about."""

from tassign_core.findings import Cell, TassignError
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.kinds import TEXT, text_of
from tassign_core.sheets.layout import at, filled_rows, find_header, unmerged
from tassign_core.sheets.schema import Column

WHAT_TO_SELECT = "Select a row of the plan, or a cell of Matrix or of another grid of people and IDs."
WHOM_TO_SELECT = "Select a name, or a row of the plan."

_PERSON = Column("Person", TEXT, "", ("Name", "Faculty", "TA", "Instructor", "Teacher", "Assistant", "Proctor"))
_WORK = Column("ID", TEXT, "", ("Exam", "Class", "Task", "Tutorial", "Section", "Unit", "Course code", "Course"))


def pair_at(book: Book, cell: Cell) -> tuple[str, str]:
    sheet = next(sheet for sheet in book.sheets if sheet.name == cell.sheet)
    person, work = _names_at(sheet, cell)
    if not person or not work:
        raise not_a_pair(cell)
    return person, work


def person_at(book: Book, cell: Cell) -> str:
    """The person whom the row is about or, failing that, whatever the cell itself says."""
    sheet = next(sheet for sheet in book.sheets if sheet.name == cell.sheet)
    if person := _names_at(sheet, cell)[0] or text_of(sheet.value(cell.row, cell.column)):
        return person
    raise TassignError(f"{cell} is not about a person.", WHOM_TO_SELECT)


def not_a_pair(cell: Cell) -> TassignError:
    return TassignError(f"{cell} is not about one person and one piece of work.", WHAT_TO_SELECT)


def _names_at(sheet: Sheet, cell: Cell) -> tuple[str, str]:
    rows = filled_rows(sheet)
    rows = dict(unmerged(rows, sheet.merged, max(map(len, rows.values()), default=0)))

    def text(row: int, column: int) -> str:
        return text_of(at(rows.get(row, ()), column))

    if header := find_header(sheet, (_PERSON, _WORK)):
        top, places = header.row, header.places
    else:  # a grid with nothing in its corner
        top = next((number for number, row in rows.items() if len(set(map(text_of, row)) - {""}) > 1), cell.row)
        places = {_PERSON.key: next((c for c in range(cell.column) if text(cell.row, c)), cell.column)}
    if cell.row <= top:
        return "", ""

    def name(wanted: Column[str]) -> str:
        """From its own column if it has one, and otherwise from the top of the grid."""
        if wanted.key in places:
            return text(cell.row, places[wanted.key])
        return "" if cell.column in places.values() else text(top, cell.column)

    return name(_PERSON), name(_WORK)

"""Knows tassign's result sheets and columns by their looks, where no record or mark says whose they are.

Workbooks of the first format have marks but no records. One saved as .ods, .xls or CSV is read with neither.
A column that is in doubt counts as the user's, and so is kept.
"""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.placement import result_name, result_sheet
from tassign_core.sheets.results import ANSWER, KEEP, MAPPING, NEAREST_PLAN, PREVIOUS

_ASSIGNMENTS = "ID|Course|When|Person|Hours|Score|Keep"
_SCHEDULE = "Person|Activity|Class|Group|When|Campus|Keep"
_SEATING = "Exam|Room|Capacity|Students|Proctors|When|Keep"
_LOADS = "Carried over|New hours|Total|Error"
_COUNTED = "hours|credits|tutorials|sections|units|courses|days|duties"
_HEADINGS = {  # by result, as patterns that ignore case
    "Summary": "Item|Value|Meaning",
    "Errors": "Severity|Sheet|Cell|Problem|Fix",
    "Assignments": _ASSIGNMENTS,
    "Schedule": _SCHEDULE,
    "Seating": _SEATING,
    "Duties": "Exam|Room|When|Person|Keep",
    NEAREST_PLAN: f"{_ASSIGNMENTS}|{_SCHEDULE}|{_SEATING}|Name|{_LOADS}|Term|Weeks|From|Until",
    "Changes": "Person|Change|ID|Course|When|Note|Exam|Room|Details|Activity|Class|Campus|Task|Units|Before|After",
    "Workloads": f"Name|Teaches|Score|(Min |Max |Assigned |Personal )?({_COUNTED})|{_LOADS}|Fair share|Exams|Keep"
    "|Classes"
    "|Error from fair share|(Weekly|Min weekly|Max weekly|Teaching|Lab|Office|Idle) hours|Weekly span|Campus trips",
    "Week": r"Time|Name|No fixed time|(Mon|Tue|Wed|Thu|Fri|Sat|Sun|Tutorials|Sections|Units)( \d+)?",
    "Matrix": r"Name|(Tutorial|Section|Unit) \d+",
    "Lab rota": "When|On duty|Lab min|Lab max|People",
    "Trade-offs": "Course limit|Objective|Bound|Status",
    "Trade-off plans": f"Course limit|{_ASSIGNMENTS}",
    "Methods": "Method|SSE|Notes",
    "Error terms": f"Method|Name|{_LOADS}|Squared error",
    MAPPING: "Source|As|Item|In the file|Sample|Read as|Note",
}
_PLAN_DETAILS = {"Title", "Room"}
_LAST_OF_WORKLOADS = ("Score", "Exams", "Classes", KEEP)  # in each template
CHART_TITLES = (
    *(f"{unit} against fair shares" for unit in ("Hours", "Credits")),
    *(f"{unit} above or below each fair share" for unit in ("Hours", "Credits")),
    *("Hours before and after", "Duties before and after", "Score at each course limit"),
)


def headings(book: Book, sheet: Sheet, row: int, titles: Mapping[int, str], coming: Sequence[str]) -> set[str]:
    """Those of `titles`, which stand in `row`, that tassign wrote."""
    result = result_name(sheet.name).removeprefix(PREVIOUS)
    if result == "Workloads" and (ends := [c for c, title in titles.items() if title in _LAST_OF_WORKLOADS]):
        titles = {column: title for column, title in titles.items() if column <= ends[0]}
    # The first format had neither column on a plan, and people added their own under these very names.
    expected = {*coming, ANSWER, *_PLAN_DETAILS} if ANSWER in titles.values() else set(coming) - _PLAN_DETAILS
    if result == "Matrix" and (plan := result_sheet(book, "Assignments")):
        expected |= {str(cell) for cells in plan.rows for cell in cells[:3]}  # the IDs, even if a column was put first
    found = {title for title in titles.values() if title in expected or _is_heading(result, title)}
    columns = {title: column for column, title in reversed(list(titles.items()))}
    if {"Name", "Carried over", "New hours"} <= columns.keys():  # in balance, the tasks stand between the first two
        tasks = [column for column in titles if columns["Name"] < column < columns["Carried over"]]
        found |= {titles[column] for column in tasks if _holds_counts(sheet, row, column, columns["Carried over"])}
    return found


def marked(book: Book) -> Book:
    """A workbook read without marks, with tassign's sheets known again, if its Summary or Errors is among them."""
    if not any(map(_is_report, book.sheets)):
        return book
    # "Summary (tassign)" sorts after "Summary", which in that case is the user's.
    fitting = sorted((sheet.name for sheet in book.sheets if _looks_like_result(sheet)), key=len)
    ours = set({result_name(name): name for name in fitting}.values())
    return Book([replace(sheet, ours=True) if sheet.name in ours else sheet for sheet in book.sheets])


def _is_heading(result: str, title: object) -> bool:
    return result in _HEADINGS and bool(re.fullmatch(_HEADINGS[result], str(title), re.IGNORECASE))


def _holds_counts(sheet: Sheet, header: int, column: int, like: int) -> bool:
    """Whether the column has a plain number wherever the column `like` has one."""

    def is_number(row: int, at: int) -> bool:
        return (row, at) not in sheet.formulas and bool(re.fullmatch(r"-?[\d.,]+", str(sheet.value(row, at))))

    return all(is_number(row, column) for row in range(header + 1, len(sheet.rows)) if is_number(row, like))


def _is_report(sheet: Sheet) -> bool:
    if result_name(sheet.name) == "Errors":
        return "|".join(str(sheet.value(0, column)) for column in range(5)) == _HEADINGS["Errors"]
    items = [sheet.value(row, 0) for row in range(5)]
    return result_name(sheet.name) == "Summary" and items == ["Item", "Status", "Objective", "Bound", "Gap"]


def _looks_like_result(sheet: Sheet) -> bool:
    result = result_name(sheet.name).removeprefix(PREVIOUS)
    if result in ("Summary", "Errors"):
        return _is_report(sheet)
    known = sum(_is_heading(result, title) for row in sheet.rows[:1] for title in row)
    return known >= (1 if result in ("Week", "Matrix") else 3)

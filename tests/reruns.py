"""Result sheets read as records, and put back into a workbook for the next run."""

from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.results import shown


def rows_of(report, name):
    """Header first, as lists that a test may edit."""
    sheet = next(sheet for sheet in report.sheets if sheet.name == name)
    return [list(sheet.header), *([shown(cell) for cell in row] for row in sheet.rows)]


def records(report, name):
    header, *rows = rows_of(report, name)
    return [dict(zip(header, row, strict=True)) for row in rows]


def book_with(sheets, report, **edited):
    """The input `sheets` and the results of `report`, some of them replaced by `edited` rows."""
    results = {sheet.name: rows_of(report, sheet.name) for sheet in report.sheets} | edited
    return Book([*Book.of(sheets).sheets, *(Sheet(name, rows, ours=True) for name, rows in results.items())])


def said(report, severity):
    """Each finding of one severity as (cell, problem and fix)."""
    return [(str(f.cell), f"{f.problem} {f.fix}") for f in report.findings if f.severity == severity]

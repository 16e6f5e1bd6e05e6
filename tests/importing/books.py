"""Workbooks and files to import, held in memory."""

import csv
import io
import tempfile
from functools import cache
from pathlib import Path

from tassign_core import catalog
from tassign_core.files.read import read_book
from tassign_core.files.template import write_template
from tassign_core.importing.draft import applied
from tassign_core.importing.run import plan_import
from tassign_core.sheets.cells import Book

INPUTS = Path(__file__).parent / "inputs"


@cache
def new(template, example=False):
    with tempfile.TemporaryDirectory() as folder:
        write_template(catalog.template(template), path := Path(folder, "new.xlsx"), example)
        return read_book(path)


def rows(text, separator="|"):
    lines = csv.reader(io.StringIO("\n".join(line.strip() for line in text.strip().splitlines())), delimiter=separator)
    return [[cell or None for cell in line] for line in lines]


def file(source):
    """One of the sample files by its name, or a table with | between its cells."""
    if isinstance(source, Book):
        return source
    return read_book(INPUTS / source) if source.endswith(".csv") else Book.of({"file": rows(source)})


def own(template, **sheets):
    return Book.of({"Settings": [["Template", template]], **{name: rows(text) for name, text in sheets.items()}})


def imported(book, source, role, replace=False):
    """The workbook after the import, and all that was said. Also holds that importing again changes nothing."""
    result = plan_import(book, file(source), role, replace)
    assert not [found for found in result.findings if found.severity == "error"]
    after = applied(book, result.edits)
    assert plan_import(after, file(source), role, replace).edits == []
    return after, "\n".join([*result.lines, *(f"{found.cell}: {found.problem}" for found in result.findings)])


def refusal(book, source, role):
    result = plan_import(book, file(source), role)
    assert result.edits == []
    (error,) = (found for found in result.findings if found.severity == "error")
    return f"{error.cell}: {error.problem} {error.fix}"


def table(book, name, *headers):
    """The rows below the header, as the values under `headers` or else as dicts without blanks."""
    head, *body = next(sheet.rows for sheet in book.sheets if sheet.name == name)
    records = [{h: v for h, v in zip(head, row, strict=False) if v is not None} for row in body]
    return [tuple(map(record.get, headers)) if headers else record for record in records if record]


@cache
def with_sections(template="tutorials"):
    return imported(new(template), "registrar.csv", "work")[0]

"""Imports into a workbook that lives on disk."""

from pathlib import Path

from tassign_core.files.read import read_book
from tassign_core.files.write import write_edits
from tassign_core.importing.run import Imported, plan_import


def import_file(path: Path, source: Path, role: str, overwrite: bool = False) -> Imported:
    """Changes nothing if anything in `source` is in error."""
    book = read_book(path)
    imported = plan_import(book, read_book(source), role, overwrite)
    if imported.edits:
        write_edits(path, book, imported.edits)
    return imported

"""What every generator returns, and how it is saved."""

from pathlib import Path
from typing import Any

import openpyxl

Sheets = dict[str, list[list[Any]]]  # rows by sheet name, the header first


def settings(template: str, others: dict[str, Any]) -> list[list[Any]]:
    return [["Setting", "Value"], ["Template", template], *map(list, others.items())]


def save(sheets: Sheets, path: Path) -> Path:
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path

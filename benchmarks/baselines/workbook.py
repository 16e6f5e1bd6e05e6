"""A tidy workbook as lists of records."""

from pathlib import Path
from typing import Any, NamedTuple

import openpyxl

Record = dict[str, Any]  # by header, without blanks


class Workbook:
    def __init__(self, path: Path) -> None:
        self._sheets: dict[str, list[Record]] = {}
        book = openpyxl.load_workbook(path, read_only=True, data_only=True)
        for sheet in book:
            header, *rows = list(sheet.values) or [()]
            records = ({h: v for h, v in zip(header, row, strict=False) if v is not None} for row in rows)
            self._sheets[sheet.title] = [record for record in records if record]
        book.close()
        self.settings = self.column("Settings", "Setting", "Value")

    def __getitem__(self, sheet: str) -> list[Record]:
        return self._sheets.get(sheet, [])

    def column(self, sheet: str, key: str, header: str) -> dict[str, Any]:
        return {record[key]: record[header] for record in self[sheet] if header in record}

    def grid(self, sheet: str) -> dict[str, Record]:
        return {record["Name"]: record for record in self[sheet]}

    def groups(self, sheet: str, header: str) -> dict[str, list[Record]]:
        found: dict[str, list[Record]] = {}
        for record in self[sheet]:
            found.setdefault(record[header], []).append(record)
        return found


class Period(NamedTuple):
    day: str
    start: float  # hours after midnight
    end: float


def periods(text: str | None) -> list[Period]:
    """'Mon Wed 09:00-10:30; Fri 08:00-09:00'."""
    found = []
    for part in text.split(";") if text else ():
        *days, span = part.split()
        start, end = (int(clock[:2]) + int(clock[3:]) / 60 for clock in span.split("-"))
        found += [Period(day, start, end) for day in days]
    return found


def collide(these: list[Period], those: list[Period]) -> bool:
    return any(a.day == b.day and max(a.start, b.start) < min(a.end, b.end) for a in these for b in those)


def save(path: Path, rows: list[list[Any]], name: str = "Plan") -> None:
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet(name)
    for row in rows:
        sheet.append(row)
    book.save(path)

"""Reads CSV files, each as one sheet of text. Numbers and dates are left for the column's own reader to judge."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import islice
from pathlib import Path

from tassign_core.cell_values import ErrorValue, Value
from tassign_core.files.collect import Collector, SheetBuilder, SizeCounter, check_lengths, check_sheet_count
from tassign_core.files.encoding import encoding_of
from tassign_core.findings import Cell, TassignError
from tassign_core.sheets import limits
from tassign_core.sheets.cells import Book

_SEPARATORS = "\t;,|"  # on a tie the earlier wins: commas also turn up in names and numbers
_ERRORS = {code: ErrorValue(code) for code in ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#SPILL!")}
_FORCED_TEXT = re.compile(r'="([^"]*)"')  # how exports keep Excel from dropping the zeros of 007
_WORTH_COUNTING = limits.MEGABYTE // 2


def read_delimited(files: Mapping[Path, bytes]) -> Book:
    check_sheet_count(len(files))
    tables = [_Table(path, content) for path, content in files.items()]
    names = _sheet_names(list(files))
    if sum(map(len, files.values())) > _WORTH_COUNTING:
        counter = SizeCounter()
        for name, table in zip(names, tables, strict=True):
            table.count(name, counter)
    collector = Collector()
    for name, table in zip(names, tables, strict=True):
        table.read(collector.foreign_sheet(name))
    return collector.book()


def _sheet_names(paths: list[Path]) -> list[str]:
    """Google Sheets and LibreOffice put the workbook's name in front of each sheet's."""
    stems = [path.stem for path in paths]
    fronts = {found[0] if (found := re.match(r".+-\s*(?=\S)", stem)) else "" for stem in stems}
    return [stem.removeprefix(*fronts) for stem in stems] if len(stems) > 1 and len(fronts) == 1 else stems


class _Table:
    def __init__(self, path: Path, content: bytes) -> None:
        self._path, self._content, self._encoding = path, content, encoding_of(path.name, content)
        sample = "".join(line[:100_000] for line in islice(self._lines(), 100))
        declared = re.match(r'"?sep=(.)"?[,;\t]*[\r\n]', sample, re.IGNORECASE)
        self._skip = 1 if declared else 0
        self._separator = declared[1] if declared else max(_SEPARATORS, key=lambda mark: _regularity(sample, mark))

    def count(self, sheet: str, counter: SizeCounter) -> None:
        for index, row in enumerate(self.rows(sheet)):
            if cells := len(row) - row.count(""):
                counter.add(sheet, 1, cells, len(row) - next(at for at, text in enumerate(reversed(row)) if text))
                if len("".join(row)) > limits.MAX_TEXT:
                    check_lengths(sheet, index, enumerate(row))

    def read(self, draft: SheetBuilder) -> None:
        for index, row in enumerate(self.rows(draft.name)):
            draft.add(index, {column: _value(text) for column, text in enumerate(row) if text})

    def rows(self, sheet: str) -> Iterator[list[str]]:
        ended = False

        def lines() -> Iterator[str]:
            nonlocal ended
            yield from islice(self._lines(), self._skip, None)
            ended = True

        index = -1
        try:
            for index, row in enumerate(csv.reader(lines(), delimiter=self._separator, skipinitialspace=True)):
                if ended:  # only an open quotation makes the reader look past the last line
                    raise TassignError(
                        f"In {self._path.name}, a quotation mark in row {index + 1} is never closed.",
                        "Close it, or export the file again.",
                        Cell(sheet, index, len(row) - 1),
                    )
                if index >= limits.MAX_ROW_NUMBER:
                    raise limits.too_large(self._path.name, limits.MAX_ROW_NUMBER, "rows")
                yield row
        except csv.Error as error:  # the module's own limit on a field, which is above ours
            subject = f"A cell in row {index + 2} of {self._path.name}"
            raise limits.too_large(subject, limits.MAX_TEXT, "characters", Cell(sheet, index + 1)) from error

    def _lines(self) -> Iterator[str]:
        text = io.TextIOWrapper(io.BytesIO(self._content), self._encoding)
        while line := text.readline(limits.MAX_PIECE_BYTES):
            if len(line) == limits.MAX_PIECE_BYTES:
                raise limits.too_large(f"A line of {self._path.name}", limits.MAX_PIECE_BYTES, "characters")
            yield line.replace("\0", "")


def _regularity(sample: str, separator: str) -> int:
    """The right separator splits the most rows, into equal numbers of cells, and leaves no quotation marks behind."""
    try:
        rows = list(csv.reader(io.StringIO(sample), delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return 0
    widths = Counter(len(row) for row in rows if len(row) > 1)
    torn = sum(any(cell.count('"') % 2 for cell in row) for row in rows)
    return widths.total() + max(widths.values(), default=0) - torn


def _value(text: str) -> Value:
    if text[0] == "=" and (forced := _FORCED_TEXT.fullmatch(text)):
        return forced[1] or None
    return _ERRORS.get(text, text)

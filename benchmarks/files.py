"""Time reading and writing at one and at ten times the cells of tutorials-600, by repeating its rows."""

import tempfile
import time
from dataclasses import replace
from pathlib import Path

import openpyxl

from benchmarks.solvers import ROOT
from tassign_core import runs
from tassign_core.files.read import read_book
from tassign_core.files.write import write_results


def main(folder: Path) -> None:
    original = read_book(ROOT / "benchmarks" / "cases" / "tutorials-600.xlsx")
    results = runs.solve(original, time_limit=15).sheets
    for times in (1, 10):
        path, repeated = folder / f"{times}.xlsx", openpyxl.Workbook(write_only=True)
        for sheet in original.sheets:
            copy = repeated.create_sheet(sheet.name)
            for row in [sheet.rows[0], *list(sheet.rows[1:]) * times]:
                copy.append(list(row))
        repeated.save(path)
        started = time.monotonic()
        book = read_book(path)
        read = time.monotonic()
        write_results(path, path, book, [replace(result, rows=list(result.rows) * times) for result in results], False)
        written = time.monotonic()
        cells = sum(value is not None for sheet in book.sheets for row in sheet.rows for value in row)
        print(f"{cells:,} filled cells: read in {read - started:.2f} s, results written in {written - read:.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))

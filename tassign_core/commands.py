"""Runs on workbooks that live on disk: read the file, run, and write the results back."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from tassign_core import runs
from tassign_core.files.read import read_book
from tassign_core.files.write import destination, write_results
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.summary import Report


def solve_file(
    path: Path, out: Path | None, budget: Budget, *, time_limit: float | None = None, keep: bool = False
) -> tuple[Report, Path | None]:
    """The report, and the file that now holds it, if one could be written."""
    return _run_on(path, out, budget, lambda book: runs.solve(book, budget=budget, time_limit=time_limit, keep=keep))


def check_file(path: Path, out: Path | None, budget: Budget) -> tuple[Report, Path | None]:
    return _run_on(path, out, budget, lambda book: runs.check(book, budget))


def _run_on(path: Path, out: Path | None, budget: Budget, run: Callable[[Book], Report]) -> tuple[Report, Path | None]:
    try:
        book = read_book(path)
        target = destination(path, out)
        report = run(book)
        write_results(path, target, book, report.sheets, report.keeps_plan)
    except TassignError as error:
        return Report(Status.INVALID, "Nothing was written.", budget.elapsed, findings=[error.finding]), None
    return replace(report, seconds=budget.elapsed), target

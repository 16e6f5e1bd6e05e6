"""Runs on workbooks that live on disk: read the file, run, and write the results back."""

from __future__ import annotations

import datetime as dt
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from tassign_core import runs
from tassign_core.files.read import read_book
from tassign_core.files.write import Output, destination, revising
from tassign_core.findings import TassignError
from tassign_core.sheets import previous_plan
from tassign_core.sheets.cells import Book
from tassign_core.sheets.results import ResultSheet
from tassign_core.sheets.rewriting import Rewrite, plan_rewrite
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.summary import Report

if TYPE_CHECKING:
    from tassign_core.importing.run import Imported


def import_file(path: Path, source: Path, role: str, overwrite: bool = False) -> Imported:
    """Import `source` into the workbook. Only its Mapping sheet answers any question about how to read it."""
    from tassign_core.importing import on_disk

    return on_disk.import_file(path, source, role, overwrite)


def solve_file(
    path: Path, out: Path | None, budget: Budget, *, time_limit: float | None = None, keep: bool = False
) -> tuple[Report, Path | None]:
    """The report, and the file that now holds it, if one could be written."""
    return _run_on(path, out, budget, lambda book: runs.solve(book, budget=budget, time_limit=time_limit, keep=keep))


def check_file(path: Path, out: Path | None, budget: Budget) -> tuple[Report, Path | None]:
    """As `solve_file`, for Check."""
    return _run_on(path, out, budget, lambda book: runs.check(book, budget))


def cover_file(
    path: Path, out: Path | None, budget: Budget, person: str, on: str | dt.date | None = None
) -> tuple[Report, Path | None]:
    """As `solve_file`, for the Cover sheet."""
    return _run_on(path, out, budget, lambda book: runs.cover(book, person, on, budget))


def advise_file(
    path: Path, out: Path | None, budget: Budget, time_limit: float | None = None
) -> tuple[Report, Path | None]:
    """As `solve_file`, for the Advice sheet."""
    return _run_on(path, out, budget, lambda book: runs.advise(book, budget, time_limit))


def restore_file(path: Path) -> tuple[Report, Path | None]:
    """As `solve_file`, for the plan that the last Solve replaced."""
    return _run_on(path, None, Budget(), restored)


def restored(book: Book) -> Report:
    """The plan that the last Solve replaced, checked against today's input, to be written as a Solve's report is."""
    earlier, plans = previous_plan.restore(book)
    views: dict[str, ResultSheet] = {}
    with suppress(TassignError):  # the input has errors, which Check lists
        views = {view.name: view for view in runs.views(earlier)}
    for index, plan in enumerate(plans):
        if (view := views.pop(plan.name, None)) and set(view.header) == set(plan.header):
            plans[index] = replace(plan, charts=view.charts, choices=view.choices, key=view.key)
    report = runs.check(earlier)
    message = f"The previous plan is back. {report.message}"
    return replace(report, message=message, results=[*plans, *views.values()], keeps_plan=False)


def add_file(path: Path, name: str) -> str:
    """Adds the optional sheet, column or setting of that name, and says what was done."""
    from tassign_core.files.adding import add_to
    from tassign_core.sheets.options import plan_addition

    book = read_book(path)
    addition = plan_addition(book, runs.open_source(book).template, name)
    if addition.cells:
        with revising(path, book) as revision:
            add_to(revision, addition)
    return addition.message


def prepare(book: Book, report: Report, needed: Collection[str] = ()) -> tuple[Report, Rewrite]:
    """What writing the report does to `book`, and the report with any warnings about that.

    `needed` are those of tassign's sheets that must not be removed.
    """
    rewrite = plan_rewrite(book, report.sheets, report.keeps_plan, needed)
    if not rewrite.findings:
        return report, rewrite
    report = replace(report, findings=[*report.findings, *rewrite.findings])  # which changes Errors and Summary
    return report, plan_rewrite(book, report.sheets, report.keeps_plan, needed)


def _run_on(path: Path, out: Path | None, budget: Budget, run: Callable[[Book], Report]) -> tuple[Report, Path | None]:
    try:
        book = read_book(path)
        target = destination(path, out)
        output = Output(path, target, book)
        report = run(book)
        written_into, needed = output.open(has_plan=report.objective is not None)
        report, rewrite = prepare(written_into, replace(report, findings=[*report.findings, *output.findings]), needed)
        output.save(rewrite)
    except TassignError as error:
        return Report(Status.INVALID, "Nothing was written.", budget.elapsed, findings=[error.finding]), None
    return replace(report, seconds=budget.elapsed), target

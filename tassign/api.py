"""The functions of the Python API. Imports wait until they are needed, since `python -m tassign` loads this too."""

from __future__ import annotations

import datetime as dt
import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

from tassign_core import catalog
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book
from tassign_core.solving.budget import Budget
from tassign_core.words import listed

if TYPE_CHECKING:
    from pandas import DataFrame

    from tassign_core.exporting.run import Exported
    from tassign_core.summary import Report

File: TypeAlias = "str | PathLike[str]"
Workbook: TypeAlias = "File | Mapping[str, DataFrame | Mapping[str, object]]"
Answers: TypeAlias = "Mapping[Any, object] | Sequence[str]"


@dataclass(frozen=True)
class Result:
    """How a run ended. `result["Assignments"]` is that result sheet."""

    status: str  # optimal, feasible, infeasible, unknown or invalid
    objective: float | None
    bound: float | None
    gap: float | None
    seconds: float
    message: str
    sheets: dict[str, DataFrame] = field(repr=False, compare=False)
    shortfall: float = 0.0  # of the places that the plan leaves open

    @property
    def errors(self) -> DataFrame:
        return self.sheets["Errors"]

    def __getitem__(self, sheet: str) -> DataFrame:
        if sheet not in self.sheets:
            raise KeyError(f"This {self.status} result has no {sheet} sheet, only {listed(self.sheets, most=20)}.")
        return self.sheets[sheet]


@dataclass(frozen=True)
class ImportResult:
    """How an import ended. `status` and `errors` are as `import --json` prints them."""

    status: str  # imported, questions or invalid
    errors: list[dict[str, str | None]]
    message: str

    def __getitem__(self, key: str) -> object:
        return vars(self)[key]


def example(template: str) -> dict[str, DataFrame]:
    """The sheets of a template's example, by name."""
    from tassign.frames import frames_of

    sheets = dict(catalog.template(template).example())
    settings = [row for row in sheets.get("Settings", ()) if row[0] not in ("Setting", "Template")]
    return frames_of(Book.of({**sheets, "Settings": [("Setting", "Value"), ("Template", template), *settings]}))


def read(file: File) -> dict[str, DataFrame]:
    """A workbook's sheets, by name. Unlike `pandas.read_excel`, this leaves text such as 007 and NA as it is."""
    from tassign.frames import frames_of

    return frames_of(_book(file))


def solve(
    workbook: Workbook, *, time_limit: float | None = None, keep: bool = False, out: File | None = None
) -> Result:
    """Find the best plan. Nothing is written unless `out` names a file, which may be `workbook` itself."""
    from tassign_core import commands, runs

    with _budget(time_limit) as budget:
        if out is None:
            return _result(runs.solve(_book(workbook), budget=budget, time_limit=time_limit, keep=keep))
        return _written(*commands.solve_file(_path(workbook), Path(out), budget, time_limit=time_limit, keep=keep))


def check(workbook: Workbook, *, out: File | None = None) -> Result:
    """Check the input, and the plan now in the sheets, against every rule."""
    from tassign_core import commands, runs

    if out is None:
        return _result(runs.check(_book(workbook)))
    return _written(*commands.check_file(_path(workbook), Path(out), Budget()))


def add(file: File, name: str) -> str:
    """Add an optional sheet, column or setting to the file, with its help and dropdowns. Says what was added."""
    from tassign_core import commands

    return commands.add_file(Path(file), name)


def restore(file: File) -> Result:
    """Bring back, in the file itself, the plan that the last Solve replaced, and check it."""
    from tassign_core import commands

    return _written(*commands.restore_file(Path(file)))


def why(workbook: Workbook, person: str, work: str) -> str:
    """Why this person does or does not have this work in the workbook's plan."""
    from tassign_core import runs

    with _budget() as budget:
        return "\n".join(runs.why(_book(workbook), str(person), str(work), budget))


def cover(workbook: Workbook, person: str, *, on: str | dt.date | None = None, out: File | None = None) -> Result:
    """Who could take each of a person's duties, or those `on` a day or a date. See `result["Cover"]`."""
    from tassign_core import commands, runs

    if out is None:
        return _result(runs.cover(_book(workbook), str(person), on))
    return _written(*commands.cover_file(_path(workbook), Path(out), Budget(), str(person), on))


def advise(workbook: Workbook, *, time_limit: float | None = None, out: File | None = None) -> Result:
    """The single changes that would most improve the workbook's plan. See `result["Advice"]`."""
    from tassign_core import commands, runs

    with _budget(time_limit) as budget:
        if out is None:
            return _result(runs.advise(_book(workbook), budget, time_limit))
        return _written(*commands.advise_file(_path(workbook), Path(out), budget, time_limit))


def import_file(
    workbook: File,
    source: File,
    role: str,
    *,
    replace: bool = False,
    sheet: str | None = None,
    header: int | None = None,
    people: str | None = None,
    work: str | None = None,
    map: Answers = (),
    row: Answers = (),
    means: Answers = (),
    default: Answers = (),
) -> ImportResult:
    """Bring a department's own file into the workbook's input sheets, as `tassign import` does.

    `role` is what --as takes. The other arguments are the flags of the same names: `map={"Hired for": "Max hours"}`.
    """
    from tassign_core.importing import on_disk
    from tassign_core.importing.mapping.answers import answers_from

    layout = answers_from(sheet=sheet, header=header, people=people, work=work)
    answers = [*layout, *answers_from(map=map, row=row, means=means, default=default)]
    imported = on_disk.import_file(Path(workbook), Path(source), role, replace, answers)
    errors = [finding.record() for finding in imported.findings]
    return ImportResult(imported.status.value, errors, "\n".join(imported.lines))


def export(workbook: Workbook, to: File, *, mail: bool = False, changed: bool = False) -> Exported:
    """Write a calendar and a page for each person in the workbook's plan, and return the list of files.

    `mail` adds a draft of a mail to each, and `changed` only to those affected since the last export to that folder.
    The list's `lines` say what was done, and who got no draft. Nothing is sent.
    """
    from tassign_core.exporting.run import export as export_book

    return export_book(_book(workbook), Path(to), mail=mail, changed=changed)


@contextmanager
def _budget(time_limit: float | None = None) -> Iterator[Budget]:
    if time_limit is not None and not 0 < time_limit < math.inf:
        raise TassignError("time_limit must be a number of seconds above 0.")
    budget = Budget()
    try:
        yield budget
    finally:
        budget.stop()  # so that no search runs on after a KeyboardInterrupt


def _book(workbook: Workbook) -> Book:
    from tassign.frames import book_of
    from tassign_core.files.read import read_book

    return read_book(Path(workbook)) if isinstance(workbook, str | PathLike) else book_of(workbook)


def _path(workbook: Workbook) -> Path:
    if not isinstance(workbook, str | PathLike):
        raise TassignError("`out` copies a workbook file, and these are DataFrames.", "Save result.sheets with pandas.")
    return Path(workbook)


def _written(report: Report, file: Path | None) -> Result:
    if file is None:
        found = report.findings[0]
        raise TassignError(found.problem, found.fix, found.cell)
    return _result(report)


def _result(report: Report) -> Result:
    from tassign.frames import frame_of_result

    sheets = {sheet.name: frame_of_result(sheet) for sheet in report.sheets}
    return Result(
        report.status.value,
        report.objective,
        report.bound,
        report.gap,
        report.seconds,
        report.message,
        sheets,
        report.shortfall,
    )

"""The `tassign` command. Each command imports what it needs, so that none pays for the others."""

import gc
import json
import math
from enum import StrEnum
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from tassign_core import catalog
from tassign_core.findings import Severity, TassignError
from tassign_core.solving.status import Status
from tassign_core.terminal import list_findings, say, watched_budget
from tassign_core.words import figure

if TYPE_CHECKING:
    from tassign_core.summary import Report

app = typer.Typer(no_args_is_help=True, add_completion=False, pretty_exceptions_enable=False)

File = Annotated[Path, typer.Argument(metavar="FILE", help="The workbook.", readable=False)]
Out = Annotated[Path | None, typer.Option("--out", "-o", help="Write into a copy here, and leave FILE as it is.")]
Json = Annotated[bool, typer.Option("--json", help="Print the result as one JSON object.")]


class Role(StrEnum):
    PEOPLE = "people"
    WORK = "work"
    PREFERENCES = "preferences"
    UNAVAILABLE = "unavailable"
    AVAILABLE = "available"


def _version(asked: bool) -> None:
    if asked:
        say(f"tassign {import_module('importlib.metadata').version('tassign')}")
        raise typer.Exit


@app.callback()
def _about(
    version: Annotated[bool, typer.Option("--version", callback=_version, help="Show the version.")] = False,
) -> None:
    """Teaching assignment, solved inside the spreadsheet where departments already do it."""


def _positive(seconds: float | None) -> float | None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise typer.BadParameter("give a number of seconds above 0")
    return seconds


@app.command()
def new(
    template: Annotated[str, typer.Argument(metavar="TEMPLATE", help=", ".join(catalog.TEMPLATE_NAMES))],
    file: File,
    example: Annotated[bool, typer.Option("--example", help="Fill it with an example department.")] = False,
) -> None:
    """Write a blank or filled workbook. Never overwrites."""
    from tassign_core.files.template import write_template

    write_template(catalog.template(template.casefold()), file, example)
    say(f'Wrote {file}. Open it and read the "Start here" sheet.')


@app.command()
def solve(
    file: File,
    out: Out = None,
    time_limit: Annotated[
        float | None, typer.Option(help="Seconds for the whole run, instead of the setting.", callback=_positive)
    ] = None,
    keep: Annotated[bool, typer.Option("--keep", help="Change as little of the current plan as possible.")] = False,
    as_json: Json = False,
) -> None:
    """Find the best plan, and write it into the workbook."""
    with watched_budget() as budget:
        from tassign_core.commands import solve_file

        report, written = solve_file(file, out, budget, time_limit=time_limit, keep=keep)
    _finish(report, written, as_json)


@app.command()
def check(file: File, out: Out = None, as_json: Json = False) -> None:
    """Check the input, and the plan now in the sheets, against every rule."""
    from tassign_core.commands import check_file
    from tassign_core.solving.budget import Budget

    _finish(*check_file(file, out, Budget()), as_json)


def _finish(report: "Report", written: Path | None, as_json: bool) -> None:
    list_findings(report.findings, aside=as_json, in_sheet=written is not None)
    objective = "" if report.objective is None else f", objective {figure(report.objective)}"
    say(f"{report.status}{objective}: {report.message}", aside=as_json)
    if written:
        say(f"Results are in {written}.", aside=as_json)
    if as_json:
        say(json.dumps(report.record()))
    raise typer.Exit(report.status.exit_code)


@app.command(context_settings={"allow_extra_args": True})
def why(
    context: typer.Context,
    file: File,
    person: Annotated[str, typer.Argument(metavar="PERSON", help="A name, as on the people sheet.")],
    work: Annotated[str, typer.Argument(metavar="ID", help="The piece of work: its ID, exam, task or class.")],
) -> None:
    """Say why this person does or does not have this work."""
    if context.args:
        raise TassignError("A name or ID with a space in it needs quotes.", 'Type it as in: why plan.xlsx "TA 7" T1')
    with watched_budget() as budget:
        from tassign_core import runs
        from tassign_core.files.read import read_book

        answer = runs.why(read_book(file), person, work, budget)
    say(*answer)


@app.command("import")
def import_(
    file: File,
    source: Annotated[Path, typer.Argument(metavar="SOURCE", help="A survey or registrar export.", readable=False)],
    role: Annotated[Role, typer.Option("--as", case_sensitive=False, help="What SOURCE holds.")],
    replace: Annotated[bool, typer.Option("--replace", help="Where a filled cell disagrees, let SOURCE win.")] = False,
) -> None:
    """Bring a survey or registrar export into the input sheets."""
    from tassign_core.commands import import_file

    imported = import_file(file, source, role.value, replace)
    say(*imported.lines)
    list_findings(imported.findings)
    if any(found.severity is Severity.ERROR for found in imported.findings):
        raise typer.Exit(Status.INVALID.exit_code)


@app.command()
def export(file: File, to: Annotated[Path, typer.Option(metavar="DIR", help="The folder to write into.")]) -> None:
    """Write one calendar and one printable page for each person."""
    from tassign_core.exporting.run import export as export_book
    from tassign_core.files.read import read_book

    say(f"Wrote {len(export_book(read_book(file), to))} files to {to}. Start with index.html.")


@cache
def whole_app() -> typer.Typer:
    """The add-in brings its own commands. It is loaded by name because the core must work without knowing it."""
    addin = import_module("tassign_addin.cli")
    app.add_typer(addin.app, name="addin")
    app.command()(addin.doctor)
    return app


def main() -> None:
    try:
        whole_app()(prog_name="tassign")
    except TassignError as error:
        list_findings([error.finding], aside=True)
        raise SystemExit(Status.INVALID.exit_code) from None
    finally:
        gc.freeze()  # or Python spends a third of a second tidying what it is about to drop

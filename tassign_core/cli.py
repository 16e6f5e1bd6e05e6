"""The `tassign` command. Each command imports what it needs, so that none pays for the others."""

import gc
import json
import math
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

import click

from tassign_core import catalog
from tassign_core.findings import Severity, TassignError
from tassign_core.solving.status import Status
from tassign_core.terminal import list_findings, say, watched_budget
from tassign_core.words import figure

if TYPE_CHECKING:
    from tassign_core.summary import Report

ROLES = ("people", "work", "preferences", "unavailable", "available")

_PATH = click.Path(path_type=Path, readable=False)  # the readers say what is wrong with a file
_file = click.argument("file", type=_PATH)
_out = click.option("--out", "-o", type=_PATH, help="Write into a copy here, and leave FILE as it is.")
_json = click.option("--json", "as_json", is_flag=True, help="Print the result as one JSON object.")


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="tassign", message="tassign %(version)s")
def app() -> None:
    """Teaching assignment, solved inside the spreadsheet where departments already do it."""


def _positive(_context: click.Context, _option: click.Parameter, seconds: float | None) -> float | None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise click.BadParameter("give a number of seconds above 0")
    return seconds


@app.command(epilog=f"TEMPLATE is one of: {', '.join(catalog.TEMPLATE_NAMES)}.")
@click.argument("template")
@_file
@click.option("--example", is_flag=True, help="Fill it with an example department.")
def new(template: str, file: Path, example: bool) -> None:
    """Write a blank or filled workbook. Never overwrites."""
    from tassign_core.files.template import write_template

    write_template(catalog.template(template.casefold()), file, example)
    say(f'Wrote {file}. Open it and read the "Start here" sheet.')


@app.command()
@_file
@_out
@click.option("--time-limit", type=float, callback=_positive, metavar="S", help="Seconds for the whole run.")
@click.option("--keep", is_flag=True, help="Change as little of the current plan as possible.")
@_json
def solve(file: Path, out: Path | None, time_limit: float | None, keep: bool, as_json: bool) -> None:
    """Find the best plan, and write it into the workbook."""
    with watched_budget() as budget:
        from tassign_core.commands import solve_file

        report, written = solve_file(file, out, budget, time_limit=time_limit, keep=keep)
    _finish(report, written, as_json)


@app.command()
@_file
@_out
@_json
def check(file: Path, out: Path | None, as_json: bool) -> None:
    """Check the input and the current plan against every rule."""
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
    raise SystemExit(report.status.exit_code)


@app.command(context_settings={"allow_extra_args": True})
@_file
@click.argument("person")
@click.argument("work", metavar="ID")
def why(file: Path, person: str, work: str) -> None:
    """Say why this person does or does not have this work."""
    if click.get_current_context().args:
        raise TassignError("A name or ID with a space in it needs quotes.", 'Type it as in: why plan.xlsx "TA 7" T1')
    with watched_budget() as budget:
        from tassign_core import runs
        from tassign_core.files.read import read_book

        answer = runs.why(read_book(file), person, work, budget)
    say(*answer)


@app.command("import")
@_file
@click.argument("source", type=_PATH)
@click.option("--as", "role", type=click.Choice(ROLES, case_sensitive=False), required=True, help="What SOURCE holds.")
@click.option("--replace", is_flag=True, help="Where a filled cell disagrees, let SOURCE win.")
def import_(file: Path, source: Path, role: str, replace: bool) -> None:
    """Bring a survey or registrar export into the input sheets."""
    from tassign_core.commands import import_file

    imported = import_file(file, source, role, replace)
    say(*imported.lines)
    list_findings(imported.findings)
    if any(found.severity is Severity.ERROR for found in imported.findings):
        raise SystemExit(Status.INVALID.exit_code)


@app.command()
@_file
@click.option("--to", type=_PATH, required=True, metavar="DIR", help="The folder to write into.")
def export(file: Path, to: Path) -> None:
    """Write one calendar and one printable page for each person."""
    from tassign_core.exporting.run import export as export_book
    from tassign_core.files.read import read_book

    say(f"Wrote {len(export_book(read_book(file), to))} files to {to}. Start with index.html.")


@cache
def whole_app() -> click.Group:
    """The add-in brings its own commands. It is loaded by name because the core must work without knowing it."""
    addin = import_module("tassign_addin.cli")
    app.add_command(addin.app)
    app.add_command(addin.doctor)
    return app


def main() -> None:
    gc.set_threshold(50_000)  # imports and readers make many objects, and almost no cycles
    try:
        whole_app()(prog_name="tassign", windows_expand_args=False)  # a name such as A* is not a pattern
    except TassignError as error:
        list_findings([error.finding], aside=True)
        raise SystemExit(Status.INVALID.exit_code) from None
    finally:
        gc.freeze()  # or Python spends a third of a second tidying what it is about to drop

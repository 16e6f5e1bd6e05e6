"""Commands that solve, check and explain a plan."""

import json
import math
from pathlib import Path
from typing import TYPE_CHECKING

import click

from tassign_core.findings import TassignError
from tassign_core.terminal import list_findings, say, watched_budget
from tassign_core.words import figure

if TYPE_CHECKING:
    from tassign_core.summary import Report

from tassign_core.cli.options import PATH, file_argument, json_option, out_option


def _positive(_context: click.Context, _option: click.Parameter, seconds: float | None) -> float | None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise click.BadParameter("give a number of seconds above 0")
    return seconds


_time_limit = click.option(
    "--time-limit", type=float, callback=_positive, metavar="S", help="Seconds for the whole run."
)


@click.command()
@file_argument
@out_option
@_time_limit
@click.option("--keep", is_flag=True, help="Change as little of the current plan as possible.")
@click.option("--model", type=PATH, metavar="FILE.lp", help="Also write the model, as .lp or .mps, for any solver.")
@json_option
def solve(
    file: Path, out: Path | None, time_limit: float | None, keep: bool, model: Path | None, as_json: bool
) -> None:
    """Find the best plan, and write it into the workbook."""
    if model:
        _write_model(file, model, aside=as_json)
    with watched_budget() as budget:
        from tassign_core.commands import solve_file

        report, written = solve_file(file, out, budget, time_limit=time_limit, keep=keep)
    _finish(report, written, as_json)


@click.command()
@file_argument
@out_option
@json_option
def check(file: Path, out: Path | None, as_json: bool) -> None:
    """Check the input and the current plan against every rule."""
    from tassign_core.commands import check_file
    from tassign_core.solving.budget import Budget

    _finish(*check_file(file, out, Budget()), as_json)


def _write_model(file: Path, model: Path, aside: bool) -> None:
    """A fault in the workbook is left for the solve to report in full."""
    from tassign_core import runs
    from tassign_core.files.read import read_book

    if model.suffix.lower() not in (".lp", ".mps"):
        raise click.BadParameter("give a file name that ends in .lp or .mps", param_hint="--model")
    try:
        say(runs.write_model(read_book(file), model), aside=aside)
    except TassignError as error:
        say(f"{model.name} was not written. {error.problem}", aside=aside)


def _finish(report: "Report", written: Path | None, as_json: bool) -> None:
    from tassign_core.answer import Answer

    list_findings(report.findings, aside=as_json, in_sheet=written is not None)
    objective = "" if report.objective is None else f", objective {figure(report.objective)}"
    if isinstance(report, Answer):
        say(report.message, *report.details, aside=as_json)
    else:
        say(f"{report.status}{objective}: {report.message}", aside=as_json)
    if written:
        say(f"Results are in {written}.", aside=as_json)
    if as_json:
        say(json.dumps(report.record()))
    raise SystemExit(report.status.exit_code)


@click.command(context_settings={"allow_extra_args": True})
@file_argument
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


@click.command(context_settings={"allow_extra_args": True})
@file_argument
@click.argument("person")
@click.option("--on", metavar="DAY_OR_DATE", help="Only the duties of this day: Mon, today or 2027-03-14.")
@out_option
@json_option
def cover(file: Path, person: str, on: str | None, out: Path | None, as_json: bool) -> None:
    """List who could take each of a person's duties."""
    if click.get_current_context().args:
        raise TassignError("A name with a space in it needs quotes.", 'Type it as in: cover plan.xlsx "TA 7"')
    from tassign_core.commands import cover_file
    from tassign_core.solving.budget import Budget

    _finish(*cover_file(file, out, Budget(), person, on), as_json)


@click.command()
@file_argument
@out_option
@_time_limit
@json_option
def advise(file: Path, out: Path | None, time_limit: float | None, as_json: bool) -> None:
    """List the single changes that would improve the plan most."""
    with watched_budget() as budget:
        from tassign_core.commands import advise_file

        report, written = advise_file(file, out, budget, time_limit)
    _finish(report, written, as_json)


COMMANDS = [solve, check, why, cover, advise]

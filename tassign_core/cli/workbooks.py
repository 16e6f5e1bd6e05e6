"""Commands that make a workbook, add to it, and bring back its previous plan."""

from pathlib import Path

import click

from tassign_core import catalog
from tassign_core.cli.options import file_argument
from tassign_core.findings import TassignError
from tassign_core.terminal import list_findings, say


@click.command(epilog=f"TEMPLATE is one of: {', '.join(catalog.TEMPLATE_NAMES)}.")
@click.argument("template")
@file_argument
@click.option("--example", is_flag=True, help="Fill it with an example department.")
def new(template: str, file: Path, example: bool) -> None:
    """Write a blank or filled workbook. Never overwrites."""
    from tassign_core.files.template import write_template

    write_template(catalog.template(template.casefold()), file, example)
    say(f'Wrote {file}. Open it and read the "Start here" sheet.')


@click.command()
@file_argument
@click.argument("name", nargs=-1)
def add(file: Path, name: tuple[str, ...]) -> None:
    """Add an optional sheet, column or setting. With no NAME, list them."""
    from tassign_core import commands, runs
    from tassign_core.files.read import read_book
    from tassign_core.sheets.options import wishes

    if name:
        say(commands.add_file(file, " ".join(name)))
    else:
        offered = wishes(runs.open_source(read_book(file)).template)
        say(*(f"{each:<{max(map(len, offered))}}  {wish}" for each, wish in offered.items()))


@click.command()
@file_argument
def restore(file: Path) -> None:
    """Bring back the plan that the last Solve replaced. Run it again to undo that."""
    from tassign_core.commands import restore_file

    report, written = restore_file(file)
    if written is None:
        raise TassignError(report.findings[0].problem, report.findings[0].fix, report.findings[0].cell)
    list_findings(report.findings, in_sheet=True)
    say(report.message, f"Results are in {written}.")


COMMANDS = [new, add, restore]

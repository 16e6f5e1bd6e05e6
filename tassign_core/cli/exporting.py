"""The command that publishes a plan."""

from pathlib import Path

import click

from tassign_core.cli.options import PATH, file_argument
from tassign_core.terminal import say


@click.command()
@file_argument
@click.option("--to", type=PATH, required=True, metavar="DIR", help="The folder to write into.")
@click.option("--mail", is_flag=True, help="Also write a draft mail for each person. Nothing is sent.")
@click.option("--changed", is_flag=True, help="Write drafts only for those affected since the last export to DIR.")
def export(file: Path, to: Path, mail: bool, changed: bool) -> None:
    """Write one calendar and one printable page for each person."""
    from tassign_core.exporting.run import export as export_book
    from tassign_core.files.read import read_book

    for line in export_book(read_book(file), to, mail=mail, changed=changed).lines:
        say(line)


COMMANDS = [export]

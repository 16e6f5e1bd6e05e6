"""The command that publishes a plan."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from tassign_core.terminal import say

if TYPE_CHECKING:
    pass

from tassign_core.cli.options import PATH, file_argument


@click.command()
@file_argument
@click.option("--to", type=PATH, required=True, metavar="DIR", help="The folder to write into.")
def export(file: Path, to: Path) -> None:
    """Write one calendar and one printable page for each person."""
    from tassign_core.exporting.run import export as export_book
    from tassign_core.files.read import read_book

    say(f"Wrote {len(export_book(read_book(file), to))} files to {to}. Start with index.html.")


COMMANDS = [export]

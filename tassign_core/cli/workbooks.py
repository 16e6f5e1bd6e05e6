"""Commands that make a workbook."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from tassign_core import catalog
from tassign_core.terminal import say

if TYPE_CHECKING:
    pass

from tassign_core.cli.options import file_argument


@click.command(epilog=f"TEMPLATE is one of: {', '.join(catalog.TEMPLATE_NAMES)}.")
@click.argument("template")
@file_argument
@click.option("--example", is_flag=True, help="Fill it with an example department.")
def new(template: str, file: Path, example: bool) -> None:
    """Write a blank or filled workbook. Never overwrites."""
    from tassign_core.files.template import write_template

    write_template(catalog.template(template.casefold()), file, example)
    say(f'Wrote {file}. Open it and read the "Start here" sheet.')


COMMANDS = [new]

"""The command that brings a department's own files in."""

import json
from pathlib import Path
from typing import Any

import click

from tassign_core.cli.options import PATH, file_argument, json_option
from tassign_core.findings import TassignError
from tassign_core.solving.status import Status
from tassign_core.terminal import list_findings, say

ROLES = ("people", "work", "preferences", "unavailable", "available")
_WAYS = click.Choice(("across", "down"), case_sensitive=False)


@click.command("import")
@file_argument
@click.argument("source", type=PATH)
@click.option("--as", "role", type=click.Choice(ROLES, case_sensitive=False), required=True, help="What SOURCE holds.")
@click.option("--replace", is_flag=True, help="Where a filled cell disagrees, let SOURCE win.")
@click.option("--sheet", metavar="NAME", help="Which sheet of SOURCE to read.")
@click.option("--header", type=click.IntRange(min=0), metavar="N", help="The row of the headings; 0 is none.")
@click.option("--people", type=_WAYS, help="Which way the people run.")
@click.option("--work", type=_WAYS, help="Which way the work runs.")
@click.option("--map", multiple=True, metavar="COLUMN=AS", help='What a column is: "Hired for=Max hours".')
@click.option("--row", multiple=True, metavar="ROW=AS", help='What a row is: "5=People needed", "2-4=Mon".')
@click.option("--means", multiple=True, metavar="WORD=AS", help='What a value in the cells means: "3=best".')
@click.option("--default", multiple=True, metavar="COLUMN=VALUE", help='A value that SOURCE lacks: "Hours=2".')
@json_option
def import_(file: Path, source: Path, role: str, replace: bool, as_json: bool, **flags: Any) -> None:
    """Bring a survey or registrar export into the input sheets.

    Where the reading is in doubt, it asks. Answer on the Mapping sheet or with these flags, which may be repeated.
    """
    from tassign_core.importing.mapping.answers import answers_from
    from tassign_core.importing.on_disk import import_file
    from tassign_core.importing.run import Imported, ImportStatus

    try:
        imported = import_file(file, source, role, replace, answers_from(**flags))
    except TassignError as error:
        if not as_json:
            raise
        imported = Imported([], [], [error.finding])
    say(*imported.lines, aside=as_json)
    list_findings(imported.findings, aside=as_json)
    if as_json:
        say(json.dumps(imported.record()))
    if imported.status is not ImportStatus.IMPORTED:
        raise SystemExit(Status.INVALID.exit_code)


COMMANDS = [import_]

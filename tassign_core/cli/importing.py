"""The command that brings a department's own files in."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from tassign_core.findings import Severity
from tassign_core.solving.status import Status
from tassign_core.terminal import list_findings, say

if TYPE_CHECKING:
    pass

from tassign_core.cli.options import PATH, file_argument

ROLES = ("people", "work", "preferences", "unavailable", "available")


@click.command("import")
@file_argument
@click.argument("source", type=PATH)
@click.option("--as", "role", type=click.Choice(ROLES, case_sensitive=False), required=True, help="What SOURCE holds.")
@click.option("--replace", is_flag=True, help="Where a filled cell disagrees, let SOURCE win.")
def import_(file: Path, source: Path, role: str, replace: bool) -> None:
    """Bring a survey or registrar export into the input sheets."""
    from tassign_core.importing.on_disk import import_file

    imported = import_file(file, source, role, replace)
    say(*imported.lines)
    list_findings(imported.findings)
    if any(found.severity is Severity.ERROR for found in imported.findings):
        raise SystemExit(Status.INVALID.exit_code)


COMMANDS = [import_]

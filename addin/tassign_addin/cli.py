"""`tassign addin` and `tassign doctor`. Every `tassign` command loads this file, so it imports little."""

from pathlib import Path
from typing import Annotated

import typer

from tassign_core import catalog
from tassign_core.findings import TassignError
from tassign_core.terminal import say

app = typer.Typer(no_args_is_help=True, help="Install, remove or build the Excel add-in.")


@app.command()
def install() -> None:
    """Add the tassign tab to Excel, for you alone."""
    from tassign_addin import installer

    say(*(f"Wrote and verified {path}." for path in installer.install(installer.Places.here())))
    say("Preparing the search. This takes up to a minute, and only once.")
    catalog.prepare()
    say('Restart Excel and look for the tassign tab. If it is not there, run "tassign doctor".')


@app.command()
def remove() -> None:
    """Take the tassign tab out of Excel. Workbooks are not touched."""
    from tassign_addin import installer

    removed = [f"Removed {path}." for path in installer.remove(installer.Places.here())]
    say(*removed or ["The add-in is not installed, so there was nothing to remove."])


@app.command()
def build(out: Annotated[Path, typer.Option("--out", "-o", metavar="FILE", help="The .xlam file to write.")]) -> None:
    """Write the add-in, made for this Python, to a file."""
    from tassign_addin import installer, xlam

    if out.suffix.lower() != ".xlam":
        raise TassignError("Excel loads an add-in only from a file whose name ends in .xlam.", "Use -o tassign.xlam.")
    installer.write_verified(out, xlam.build())
    say(f"Wrote {out}. It runs the Python that built it, so it works on this computer only.")


def doctor() -> None:
    """Check Python, the solver, xlwings, Excel and the add-in, and name the fix for each fault."""
    from tassign_addin.doctor import Health, examine

    faulty = False
    for part, verdict in examine():
        say(f"{verdict.health:<7} {part}: {verdict.text}")
        faulty |= verdict.health is Health.FAULT
    raise typer.Exit(int(faulty))

"""`tassign addin` and `tassign doctor`. Every `tassign` command loads this file, so it imports little."""

from pathlib import Path

import click

from tassign_addin.places import Places
from tassign_core import catalog
from tassign_core.findings import TassignError
from tassign_core.terminal import say

app = click.Group("addin", help="Install, remove or build the Excel add-in.")


@app.command()
@click.option("--no-compile", is_flag=True, help="Leave compiling the searches to the first Solve that needs them.")
def install(no_compile: bool) -> None:
    """Add the tassign tab to Excel, for you alone."""
    from tassign_addin import installer, repair

    say(*(f"Wrote and verified {path}." for path in installer.install(Places.here())))
    if not no_compile:
        _compile_searches()
    say(f"Restart Excel and look for the tassign tab. If it is not there, {repair.run_doctor()}.")


@app.command("compile")
def compile_() -> None:
    """Compile the searches now, so that no Solve waits for that."""
    raise SystemExit(0 if _compile_searches() else 1)  # the Windows installer goes by this


def _compile_searches() -> bool:
    from tassign_addin.doctor import Health, examine_compiler

    if (verdict := examine_compiler()).health is Health.FAULT:
        say(f"Solve works, but without its compiled searches. {verdict.text}", aside=True)
        return False
    for step, name in enumerate(catalog.TEMPLATE_NAMES, start=1):
        say(f"Preparing the searches, step {step} of {len(catalog.TEMPLATE_NAMES)}: {name}.")
        catalog.job(name).prepare()
    say("The searches are ready.")
    return True


@app.command()
def remove() -> None:
    """Take the tassign tab out of Excel. Workbooks are not touched."""
    from tassign_addin import installer, remembered

    remembered.forget_all()
    removed = [f"Removed {path}." for path in installer.remove(Places.here())]
    say(*removed or ["The add-in is not installed, so there was nothing to remove."])


@app.command()
@click.option("--out", "-o", type=click.Path(path_type=Path), required=True, help="The .xlam file to write.")
def build(out: Path) -> None:
    """Write the add-in, made for this Python, to a file."""
    from tassign_addin import installer, xlam

    if out.suffix.lower() != ".xlam":
        raise TassignError("Excel loads an add-in only from a file whose name ends in .xlam.", "Use -o tassign.xlam.")
    installer.write_verified(out, xlam.build())
    say(f"Wrote {out}. It runs the Python that built it, so it works on this computer only.")


@click.command()
def doctor() -> None:
    """Check the installation, and name the fix for each fault."""
    from tassign_addin.doctor import Health, examine

    faulty = False
    for part, verdict in examine():
        say(f"{verdict.health:<7} {part}: {verdict.text}")
        faulty |= verdict.health is Health.FAULT
    raise SystemExit(int(faulty))

"""The `tassign` command. Each command imports what it needs, so that none pays for the others."""

import gc
from functools import cache
from importlib import import_module

import click

from tassign_core.cli import exporting, importing, solving, workbooks
from tassign_core.findings import TassignError
from tassign_core.solving.status import Status
from tassign_core.terminal import list_findings


@click.group(
    commands=[*workbooks.COMMANDS, *solving.COMMANDS, *importing.COMMANDS, *exporting.COMMANDS],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(package_name="tassign", message="tassign %(version)s")
def app() -> None:
    """Teaching assignment, solved inside the spreadsheet where departments already do it."""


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

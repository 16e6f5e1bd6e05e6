"""Send to > "Solve with tassign": solves workbooks from File Explorer, and opens the results. It needs no Excel.

Windows runs this in a console window that closes when it ends, so it waits whenever there is something to read.
"""

import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from tassign_core.findings import TassignError
from tassign_core.terminal import list_findings, say, watched_budget

_HOW_TO_USE = 'Right-click a workbook in File Explorer, and choose Send to, then "Solve with tassign".'


def main(names: Sequence[str]) -> int:
    """Solve each file. Returns the exit code: 0 if each now has a plan and is open."""
    if not names:
        say(_HOW_TO_USE)
    went_well = [_solve_and_open(Path(name)) for name in names]
    if names and all(went_well):
        return 0
    say("", "Press Enter to close this window.")
    with suppress(EOFError, KeyboardInterrupt):
        input()
    return 1


def _solve_and_open(path: Path) -> bool:
    say(f"Solving {path.name}")
    try:
        with watched_budget() as budget:
            from tassign_core.commands import solve_file

            _require_template(path)
            report, written = solve_file(path, None, budget)
    except TassignError as error:
        say(error.problem, error.fix, f"{path.name} was not changed.")
        return False
    except KeyboardInterrupt:
        say("Stopped.")
        return False
    except Exception as error:  # a traceback would close with the window
        say(
            'tassign could not finish. Choose "tassign doctor" in the Start menu.', f"({type(error).__name__}: {error})"
        )
        return False
    list_findings(report.findings, in_sheet=written is not None)
    say(report.message)
    if written is None:
        return False
    say(f"Results are in {written}.")
    try:
        open_in_spreadsheet(written)
    except OSError:
        say("Windows has no program to open it with.", "Use Excel or LibreOffice, or upload it to Google Sheets.")
        return False
    return report.status.has_plan


def _require_template(path: Path) -> None:
    """A staff list or a survey is easily sent by mistake, and must not gain Summary and Errors sheets."""
    from tassign_core.files.read import read_book
    from tassign_core.runs import open_source

    open_source(read_book(path))


def open_in_spreadsheet(path: Path) -> None:
    """As a double click would."""
    if sys.platform == "win32":
        os.startfile(path.resolve())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

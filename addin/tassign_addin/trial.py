"""Doctor's last check: open an example as a user would, and press Solve.

An Excel that a program starts through automation skips its start-up folder and allows every macro, so it would prove
little. And any call into an Excel that shows a dialog may never return, so the calls are made by a child process,
`python -m tassign_addin.trial WORKBOOK PID`, which is given a fixed time.
"""

import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from tassign_addin import native, policy
from tassign_addin.excel import xw
from tassign_addin.places import ADDIN_NAME
from tassign_core import catalog
from tassign_core.findings import TassignError

EXAMPLE = "proctors"
PATIENCE = 120  # seconds for a cold start of Excel, then of Python, and a Solve
_POLL = 0.5  # seconds
_EXCEL_PATH = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"


def excel_command(system: str) -> list[str] | None:
    """What opens the file named after it in Excel; None if Excel is not installed."""
    if system == "darwin":
        programs = (folder / "Microsoft Excel.app" for folder in (Path("/Applications"), Path.home() / "Applications"))
        return next((["/usr/bin/open", "-a", str(program)] for program in programs if program.exists()), None)
    paths = (
        policy.registry_value(rf"{hive}\{_EXCEL_PATH}", "") for hive in ("HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE")
    )
    return next(([str(path).strip('"'), "/x"] for path in paths if path), None)  # /x: apart from any that is open


def solve_in_excel(excel: list[str]) -> str:
    """What happened, in a sentence. An Excel that does not answer is left open, to show what it is waiting for."""
    from tassign_core.files.template import write_template

    with native.scratch_folder() as folder:
        path = Path(folder, f"{Path(folder).name}.xlsx")  # a name that no open workbook has
        write_template(catalog.template(EXAMPLE), path, True)
        started = subprocess.Popen([*excel, str(path)], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        try:
            done = subprocess.run(
                _child_command(path.name, started.pid), capture_output=True, encoding="utf-8", timeout=PATIENCE
            )
        except subprocess.TimeoutExpired:
            problem = f"Excel did not solve an example within {PATIENCE} seconds, and has been left open."
            raise TassignError(problem, "Answer any dialog that it shows, close it, and try again.") from None
    if done.returncode:
        raise TassignError(done.stderr.strip().rpartition("\n")[2])
    return done.stdout.strip()


def _child_command(workbook: str, excel_pid: int) -> list[str]:
    return [sys.executable, "-P", "-X", "utf8", "-m", __name__, workbook, str(excel_pid)]


def press_solve(workbook: str, started_pid: int) -> str:
    """Waits for the workbook to open, and closes it afterwards. Only the Excel that was started for it is closed."""
    while (book := _open_workbook(workbook)) is None:
        time.sleep(_POLL)
    app = book.app
    try:
        try:
            app.macro(f"'{ADDIN_NAME}'!Press")("solve")
        except Exception:
            raise TassignError("Excel started, but did not load the add-in or did not let its macros run.") from None
        while "Summary" not in book.sheet_names or app.status_bar:  # on a Mac, the button returns before Python ends
            if not native.MAC:
                raise TassignError("Solve was pressed on an example, but no Summary appeared.")
            time.sleep(_POLL)
        return f"Excel {app.version} solved the {EXAMPLE} example: {book.sheets['Summary']['B2'].value}."
    finally:
        is_ours = not native.MAC and app.pid == started_pid
        book.close()
        if is_ours:
            app.api.Quit()  # unlike xlwings' quit, this asks about anything unsaved


def _open_workbook(name: str) -> xw.Book | None:
    for app in xw.apps:
        with suppress(Exception):  # not in this Excel, or Excel is still starting
            return app.books[name]
    return None


if __name__ == "__main__":
    try:
        print(press_solve(sys.argv[1], int(sys.argv[2])))
    except TassignError as error:
        raise SystemExit(error.problem) from None

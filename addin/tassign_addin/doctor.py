"""`tassign doctor`: each link between a button and a plan, tried in turn."""

import platform
import sys
import time
import zipfile
from collections.abc import Callable, Iterator
from enum import StrEnum
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from tassign_core import catalog
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book

if TYPE_CHECKING:
    from tassign_addin.installer import Places

_EXAMPLE = "proctors"
_REINSTALL = 'Run "pip install --force-reinstall tassign".'
_INSTALL_ADDIN = 'Close Excel and run "tassign addin install".'
_PATIENCE = 90  # seconds to wait for Solve in Excel


class Health(StrEnum):
    OK = "ok"
    FAULT = "FAULT"
    SKIPPED = "skipped"


class Verdict(NamedTuple):
    health: Health
    text: str


def examine(system: str = sys.platform) -> Iterator[tuple[str, Verdict]]:
    """Each check imports what it tests, so that a broken package is a fault with a fix and not a traceback."""
    checks: list[tuple[str, Callable[[], str], str]] = [
        ("Python", _python, "Install Python 3.11 or later from python.org, then tassign."),
        ("Solver", _solver, _REINSTALL),
        ("xlwings", lambda: _xlwings(system), _REINSTALL),
    ]
    has_excel = system in ("win32", "darwin")
    if has_excel:
        checks += [
            ("Excel", lambda: _excel(system), "Install the desktop Excel of Microsoft 365, or Excel 2016 or later."),
            ("Add-in", lambda: installed_addin(_places(system)), _INSTALL_ADDIN),
        ]
    sound = True
    for part, check, fix in checks:
        verdict = _tried(check, fix)
        sound &= verdict.health is Health.OK
        yield part, verdict
    if not has_excel:
        yield "Excel and the add-in", Verdict(Health.SKIPPED, "They need Windows or a Mac. The commands work without.")
    elif not sound:
        yield "Solve in Excel", Verdict(Health.SKIPPED, "Put the faults above right first.")
    else:
        fix = "Close any dialog in Excel and allow macros from add-ins, then run this command again."
        yield "Solve in Excel", _tried(lambda: solve_in_excel(_places(system).addin), fix)


def _tried(check: Callable[[], str], fix: str) -> Verdict:
    try:
        return Verdict(Health.OK, check())
    except TassignError as error:
        return Verdict(Health.FAULT, f"{error.problem} {error.fix or fix}")
    except Exception as error:
        return Verdict(Health.FAULT, f"It does not work ({type(error).__name__}: {error}). {fix}")


def _python() -> str:
    if sys.maxsize < 2**32:
        raise TassignError("This Python is 32-bit, and the solver needs 64.", "Install a 64-bit Python, then tassign.")
    return f"{platform.python_version()} at {sys.executable}, with tassign {version('tassign')}."


def _solver() -> str:
    from tassign_core import runs

    report = runs.solve(Book.of(catalog.template(_EXAMPLE).example()))
    if not report.status.has_plan:
        raise TassignError(f"The {_EXAMPLE} example was not solved. {report.message}")
    return f"PuLP {version('pulp')} and HiGHS {version('highspy')} solved the {_EXAMPLE} example: {report.status}."


def _xlwings(system: str) -> str:
    from tassign_addin import xlam

    xlam.build()
    release = version("xlwings")
    folders = Path(sys.executable).parents[:2]  # where the add-in looks for it
    if system == "win32" and not any((folder / f"xlwings64-{release}.dll").exists() for folder in folders):
        raise TassignError(
            f"The xlwings DLL is not beside {sys.executable}, so the buttons work but the worksheet functions do not.",
            'Install tassign in an environment of its own, as "pipx install tassign" does.',
        )
    return f"{release} builds the add-in."


def _excel(system: str) -> str:
    if sys.platform == "win32":
        import winreg

        try:
            return f"{winreg.QueryValue(winreg.HKEY_CLASSES_ROOT, 'Excel.Application')} is installed."
        except OSError:
            pass
    for folder in (Path("/Applications"), Path.home() / "Applications") if system == "darwin" else ():
        if (folder / "Microsoft Excel.app").exists():
            return f"It is installed in {folder}."
    raise TassignError("It is not installed. Excel in a browser cannot run the add-in.")


def _places(system: str) -> "Places":
    from tassign_addin.installer import Places

    return Places.here(system)


def installed_addin(places: "Places") -> str:
    from tassign_addin import installer, xlam

    if not places.addin.exists():
        raise TassignError("It is not installed.")
    try:
        found = xlam.settings_in(places.addin)
    except (zipfile.BadZipFile, KeyError, ValueError) as error:
        raise TassignError(f"{places.addin} is damaged.") from error
    if found.get("INTERPRETER_WIN") != sys.executable:
        raise TassignError(f"It runs another Python, {found.get('INTERPRETER_WIN')}.")
    if found != xlam.settings_for(sys.executable):
        raise TassignError("It was built for another version of tassign or xlwings.")
    if places.script and not (places.script.exists() and places.script.read_bytes() == installer.applescript()):
        raise TassignError(f"{places.script}, which lets Excel start Python, is missing or out of date.")
    return f"{places.addin} is up to date."


def solve_in_excel(addin: Path) -> str:
    """Press Solve on an example, in an Excel of its own that leaves the user's workbooks alone."""
    import xlwings as xw

    from tassign_addin.native import scratch_folder
    from tassign_core.files.template import write_template

    with scratch_folder() as folder, xw.App(visible=True) as excel:
        path = Path(folder, "tassign doctor.xlsx")
        write_template(catalog.template(_EXAMPLE), path, True)
        if sys.platform == "win32":  # an Excel that a program starts loads no add-ins
            excel.books.open(addin)
        book = excel.books.open(path)
        excel.macro(f"'{addin.name}'!Press")("solve")
        deadline = time.monotonic() + _PATIENCE
        while book.sheets.active.name != "Summary":  # on a Mac, the button returns before Python ends
            if time.monotonic() > deadline:
                raise TassignError("Solve was pressed on an example, but no Summary appeared.")
            time.sleep(0.5)
        return f"Excel {excel.version} solved the {_EXAMPLE} example: {book.sheets.active['B2'].value}."

"""`tassign doctor`: each link between a button and a plan, tried in turn."""

import platform
import sys
import zipfile
from collections.abc import Callable, Iterator
from enum import StrEnum
from importlib.metadata import version
from pathlib import Path
from typing import NamedTuple

from tassign_addin import policy, repair
from tassign_addin.places import Places
from tassign_core import catalog
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book
from tassign_core.words import listed

_EXAMPLE = "proctors"
_RUNTIME = "Install Microsoft's Visual C++ Redistributable, https://aka.ms/vs/17/release/vc_redist.x64.exe."
_ALLOW_ADDIN = "In Excel, look under File > Options > Add-ins > Disabled Items, and at the Trust Center's settings."


class Health(StrEnum):
    OK = "ok"
    FAULT = "FAULT"
    SKIPPED = "skipped"


class Verdict(NamedTuple):
    health: Health
    text: str


def examine(system: str = sys.platform) -> Iterator[tuple[str, Verdict]]:
    """Each check imports what it tests, so that a broken package is a fault with a fix and not a traceback."""
    has_excel, sound = system in ("win32", "darwin"), True
    for part, verdict in _examine_parts(system, has_excel):
        sound &= verdict.health is Health.OK
        yield part, verdict
    if not has_excel:
        yield "Excel and the add-in", Verdict(Health.SKIPPED, "They need Windows or a Mac. The commands work without.")
    elif not sound:
        yield "Solve in Excel", Verdict(Health.SKIPPED, "Put the faults above right first.")
    else:
        from tassign_addin.trial import solve_in_excel

        fix = _ALLOW_ADDIN if system == "win32" else "Restart Excel, allow the add-in's macros, and try again."
        yield "Solve in Excel", _tried(lambda: solve_in_excel(_excel_command(system)), fix)


def _examine_parts(system: str, has_excel: bool) -> Iterator[tuple[str, Verdict]]:
    reinstall = repair.reinstall()
    yield "Python", _tried(_python, reinstall)
    yield "Solver", _tried(_solver, reinstall)
    yield "Compiled search", examine_compiler(system)
    yield "xlwings", _tried(lambda: _xlwings(system), reinstall)
    if has_excel:
        yield "Excel", _tried(lambda: _excel(system), reinstall)
        yield "Add-in", _tried(lambda: installed_addin(Places.here(system)), repair.reinstall_addin())
    if system == "win32":
        yield "Policy", _tried(_policy, repair.WITHOUT_THE_ADDIN)


def examine_compiler(system: str = sys.platform) -> Verdict:
    """Whether Numba works. On Windows it needs a runtime that python.org's Python lacks."""
    first = f"{_RUNTIME} If that does not help: " if system == "win32" else ""
    return _tried(_compiled_search, first + repair.reinstall())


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


def _compiled_search() -> str:
    try:
        import numba

        numba.njit(lambda number: number + 1)(1)
    except Exception as error:
        reason = str(error).strip().partition("\n")[0]
        raise TassignError(f"Numba does not load ({reason}), so hard workbooks get worse plans, or none.") from error
    return f"Numba {version('numba')} compiles and runs."


def _xlwings(system: str) -> str:
    from tassign_addin import xlam

    xlam.build()
    release = version("xlwings")
    folders = Path(sys.executable).parents[:2]  # where the add-in looks for it
    if system == "win32" and not any((folder / f"xlwings64-{release}.dll").exists() for folder in folders):
        raise TassignError(
            f"The xlwings DLL is not beside {sys.executable}, so the buttons work but the worksheet functions do not.",
            "Install tassign with tassign-setup.exe, or in a virtual environment of its own.",
        )
    return f"{release} builds the add-in."


def _excel(system: str) -> str:
    _excel_command(system)
    return "It is installed."


def _excel_command(system: str) -> list[str]:
    from tassign_addin.trial import excel_command

    if command := excel_command(system):
        return command
    raise TassignError(
        "It is not installed. Excel in a browser cannot run the add-in.",
        "Install the desktop Excel of Microsoft 365, or Excel 2016 or later.",
    )


def _policy() -> str:
    if blocking := list(policy.blocking_settings()):
        raise TassignError(
            f"The buttons cannot work because of {listed(blocking)}.",
            f"Ask whoever looks after this computer. {repair.WITHOUT_THE_ADDIN}",
        )
    return "No setting of Office or Microsoft Defender that tassign knows of blocks the add-in."


def installed_addin(places: Places) -> str:
    """Raises unless the add-in's files are there, and were made by this Python and these versions."""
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

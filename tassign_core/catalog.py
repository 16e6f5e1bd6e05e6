"""The six templates and the jobs that solve them, imported only when asked for."""

from importlib import import_module
from typing import Any

from tassign_core.findings import TassignError
from tassign_core.job import Job
from tassign_core.sheets.schema import Template
from tassign_core.words import listed

_FOLDERS = {
    "tutorials": "staffing",
    "instructors": "staffing",
    "load": "staffing",
    "proctors": "proctors",
    "balance": "balance",
    "timetable": "timetable",
}
TEMPLATE_NAMES = tuple(_FOLDERS)


def template(name: str) -> Template:
    """The sheets, columns and settings of the template of this name."""
    if name not in _FOLDERS:
        raise TassignError(f'There is no template called "{name}".', f"Choose {listed(TEMPLATE_NAMES, 'or')}.")
    found: Template = getattr(import_module(f"tassign_core.{_FOLDERS[name]}.input.sheets"), name.upper())
    return found


def job(name: str) -> Job[Any, Any]:
    """What reads, solves and explains the template of this name."""
    found: Job[Any, Any] = import_module(f"tassign_core.{_FOLDERS[name]}.job").JOB
    return found


def prepare() -> None:
    """Compile the searches, which is otherwise left to the first Solve that needs each."""
    for name in TEMPLATE_NAMES:
        job(name).prepare()

"""With a fault at any one step of writing, each file is the old one or the new one, whole."""

import errno
import os
import shutil
from contextlib import suppress
from itertools import count
from pathlib import Path

import pytest

from tassign_core import commands, runs
from tassign_core.files.package import Package
from tassign_core.files.read import read_book
from tassign_core.files.sheet_xml import SheetXml
from tassign_core.findings import TassignError
from tassign_core.importing.on_disk import import_file
from tassign_core.solving.budget import Budget
from tests.files.making import cells, changed, saved

STEPS = [(SheetXml, "save"), (Package, "packed"), (Path, "touch"), (Path, "open"), (os, "fsync"), (Path, "replace")]
COMMANDS = {
    "solve": lambda folder: commands.solve_file(folder / "a.xlsx", None, Budget()),
    "solve to a new copy": lambda folder: commands.solve_file(folder / "a.xlsx", folder / "new.xlsx", Budget()),
    "solve to an old copy": lambda folder: commands.solve_file(folder / "a.xlsx", folder / "out.xlsx", Budget()),
    "import": lambda folder: import_file(folder / "a.xlsx", folder / "staff.csv", "people"),
    "add": lambda folder: commands.add_file(folder / "a.xlsx", "Weeks"),
}


@pytest.fixture
def folder(tmp_path, monkeypatch):
    (folder := tmp_path / "before").mkdir()
    path = saved(
        folder / "a.xlsx",
        TAs=[["Name"], ["TA 1"]],
        Tutorials=[["ID", "Hours"], ["T1", 1]],
        Suitability=[["Name", "T1"], ["TA 1", "best"]],
    )
    saved(folder / "out.xlsx", Budget=[["worth keeping"]])
    (folder / "staff.csv").write_text("Name,Max hours\nTA 2,4\n")
    report = runs.solve(read_book(path))
    monkeypatch.setattr(runs, "solve", lambda *_, **__: report)  # so that every run writes the same
    return folder


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def run_failing(command, folder, failing, fault):
    """Says whether the step of that number was reached."""
    steps = count()

    def watched(real):
        def step(*args, **kwargs):
            if next(steps) == failing:
                raise fault
            return real(*args, **kwargs)

        return step

    with pytest.MonkeyPatch.context() as patch, suppress(TassignError, KeyboardInterrupt):
        for owner, name in STEPS:
            patch.setattr(owner, name, watched(getattr(owner, name)))
        command(folder)
    return next(steps) > failing


@pytest.mark.parametrize("fault", [OSError(errno.ENOSPC, "No space"), KeyboardInterrupt()], ids=["disk", "ctrl-c"])
@pytest.mark.parametrize("name", COMMANDS)
def test_a_fault_at_any_step(folder, name, fault):
    before, outcomes = contents(folder), []
    for failing in count():
        copy = shutil.copytree(folder, folder.with_name(f"step {failing}"))
        if not run_failing(COMMANDS[name], copy, failing, fault):
            break
        outcomes.append(contents(copy))
    after = contents(copy)
    assert (len(outcomes) > len(STEPS), after != before) == (True, True)
    assert [step for step, outcome in enumerate(outcomes) if outcome not in (before, after)] == []


@pytest.mark.parametrize("name", ["solve", "solve to an old copy", "import", "add"])
def test_a_save_made_while_the_new_file_is_being_written_wins(folder, monkeypatch, name):
    target, real, names = folder / ("out.xlsx" if "copy" in name else "a.xlsx"), os.fsync, set(contents(folder))

    def save_meanwhile(descriptor):
        monkeypatch.setattr(os, "fsync", real)
        changed(target, lambda workbook: workbook.create_sheet("Just saved"))

    monkeypatch.setattr(os, "fsync", save_meanwhile)
    with suppress(TassignError):
        assert "changed while" in COMMANDS[name](folder)[0].findings[0].problem
    assert (list(cells(target))[-1], set(contents(folder))) == ("Just saved", names)

"""Install and remove, on folders shaped like those of Windows and of a Mac."""

import subprocess
import sys

import pytest
from click.testing import CliRunner

from tassign_addin import cli, doctor, installer, xlam
from tassign_addin.places import Places
from tassign_core.findings import TassignError

OFFICE = "Library/Group Containers/UBF8T346G9.Office/User Content.localized/Startup.localized/Excel"
FILES = {
    "win32": ["AppData/Roaming/Microsoft/Excel/XLSTART/tassign.xlam"],
    "darwin": ["Library/Application Scripts/com.microsoft.Excel/tassign.applescript", f"{OFFICE}/tassign.xlam"],
}


def files_in(home):
    return sorted(path.relative_to(home).as_posix() for path in home.rglob("*") if path.is_file())


def tassign(*words):
    return subprocess.run([sys.executable, "-m", "tassign", *map(str, words)], capture_output=True, text=True)


@pytest.mark.parametrize("system", FILES)
def test_install_twice_then_remove_leaves_other_files_alone(home, system):
    places = Places.here(system)
    for _ in range(2):
        installer.install(places)
        assert files_in(home) == FILES[system]
    assert doctor.installed_addin(places).endswith("is up to date.")
    theirs = places.addin.with_name("PERSONAL.XLSB")
    theirs.write_bytes(b"macros")
    assert len(installer.remove(places)) == len(FILES[system])
    assert files_in(home) == [theirs.relative_to(home).as_posix()]
    assert installer.remove(places) == []


def test_a_failed_install_names_the_file_and_leaves_nothing_for_excel_to_open(home):
    places = Places.here("win32")
    places.addin.mkdir(parents=True)
    with pytest.raises(TassignError, match=r"could not write .*tassign\.xlam.* Close Excel"):
        installer.install(places)
    assert files_in(home) == []


def test_a_store_python_is_told_that_excel_cannot_see_its_files(home):
    with pytest.raises(TassignError, match="Microsoft Store"):
        installer.install(Places.on_windows(home / "AppData/Local/Packages/Python/LocalCache/Roaming"))
    assert files_in(home) == []


def test_other_systems_are_pointed_to_the_command_line():
    with pytest.raises(TassignError, match="tassign solve FILE"):
        Places.here("linux")


def test_build_works_on_any_system(home):
    assert tassign("addin", "build", "-o", home / "my add-in.xlam").returncode == 0
    assert xlam.settings_in(home / "my add-in.xlam")["INTERPRETER_WIN"] == sys.executable


def test_install_succeeds_and_says_what_is_missing_where_numba_cannot_load(home, monkeypatch):
    monkeypatch.setattr(Places, "here", lambda: Places.on_windows(home))
    monkeypatch.setitem(sys.modules, "numba", None)
    done = CliRunner().invoke(cli.app, ["install"])
    assert (done.exit_code, files_in(home)) == (0, ["Microsoft/Excel/XLSTART/tassign.xlam"])
    assert "Solve works, but without its compiled searches. Numba does not load" in done.stderr
    assert CliRunner().invoke(cli.app, ["compile"]).exit_code == 1

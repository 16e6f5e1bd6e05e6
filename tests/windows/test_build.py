"""The parts of the installer's build that need neither NSIS nor a download."""

import subprocess
import sys

import pytest

from tests.support import ROOT

SCRIPTS = ROOT / "addin/windows"


def run(script, *arguments, **options):
    command = [sys.executable, SCRIPTS / script, *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


def test_the_pins_cover_pyproject():
    done = run("pins.py", ROOT / "pyproject.toml", SCRIPTS / "requirements.txt")
    assert (done.returncode, done.stderr) == (0, "")


def test_a_new_dependency_stops_the_build_and_is_named(tmp_path):
    (tmp_path / "pyproject.toml").write_text('[project]\ndependencies = ["Et_Xmlfile", "unheard-of>=2", "numpy<1"]')
    done = run("pins.py", tmp_path / "pyproject.toml", SCRIPTS / "requirements.txt")
    _heading, too_new, missing, fix = done.stderr.splitlines()
    assert done.returncode == 1
    assert too_new.startswith("  pyproject.toml needs numpy<1, but 2.")
    assert missing == "  pyproject.toml needs unheard-of>=2, which is not pinned."
    assert fix.endswith("requirements.txt with the command at its top.")


def test_the_libraries_own_needs_are_judged_as_on_windows(build_script):
    libraries = {
        "a": ['b; sys_platform == "win32"', 'mac; sys_platform == "darwin"', 'x; extra == "fast"', 'y; extra == "doc"'],
        "b": ["a", 'c; platform_system == "Windows"'],
    }
    faults = build_script("pins").unmet(["a[fast]"], {"a": "1", "b": "1"}, libraries)
    assert set(faults) == {"a needs x, which is not pinned.", "b needs c, which is not pinned."}


@pytest.mark.skipif(sys.platform != "linux", reason="the installer is built on Linux")
def test_the_build_names_each_tool_that_it_lacks(tmp_path):
    done = run("build.py", "-o", tmp_path / "tassign-setup.exe", env={"PATH": str(tmp_path)})
    assert done.returncode == 1
    assert [line.split(",")[0].strip() for line in done.stderr.splitlines()[1:]] == ["makensis", "micromamba"]


def test_the_uninstaller_names_each_file_and_empties_only_caches(build_script, tmp_path):
    (tmp_path / "lib/__pycache__").mkdir(parents=True)
    (tmp_path / "lib/__pycache__/a.pyc").touch()
    (tmp_path / "lib/a$b.py").touch()
    assert list(build_script("build").removals(tmp_path)) == [
        r'Delete "$INSTDIR\lib\a$$b.py"',
        r'RMDir /r "$INSTDIR\lib\__pycache__"',
        r'RMDir "$INSTDIR\lib"',
    ]

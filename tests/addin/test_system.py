"""What the add-in asks of the system around Excel: other programs, a Mac's dialogs, and output to a pipe."""

import os
import re
import subprocess
import tomllib
from pathlib import Path
from types import SimpleNamespace

import pytest
from packaging.requirements import Requirement

import tassign_addin
from tassign_addin import dialogs
from tests.addin.child import python_running
from tests.support import ROOT

# xlwings' real engine for Windows, on stubs of pywin32, with an Excel running that has no workbook window.
AS_ON_WINDOWS = """
import ctypes, subprocess, sys, xlwings
from unittest.mock import MagicMock
for name in "pywintypes win32api win32con pythoncom win32com win32com.client win32gui win32process".split():
    sys.modules[name] = MagicMock(__file__="")
sys.modules["win32timezone"] = sys.modules["xlwings._win32patch"] = MagicMock()
ctypes.oledll = ctypes.windll = ctypes.PyDLL = MagicMock()
subprocess.CREATE_NO_WINDOW, xlwings.apps = 0, []
subprocess.run = lambda words, **_: print(*words) or MagicMock(stdout="\\n\\n\\nEXCEL.EXE 4242 Console 1 9 K")
from xlwings import _xlwindows
"""
QUIT = "_xlwindows.App.quit(MagicMock())"


def commands_run_by(code):
    return subprocess.run(python_running(AS_ON_WINDOWS + code), capture_output=True, text=True, check=True).stdout


def test_xlwings_is_kept_from_ending_other_excels():
    assert commands_run_by(QUIT).count("taskkill /PID 4242 /F") == 2  # on its own: at quit, and again at exit
    assert commands_run_by(f"import tassign_addin.buttons; {QUIT}") == ""


def test_only_one_module_imports_xlwings():
    sources = Path(tassign_addin.__file__).parent.glob("*.py")
    importing = re.compile(r"^\s*(import|from) xlwings", re.MULTILINE)
    assert [path.name for path in sources if importing.search(path.read_text(encoding="utf-8"))] == ["excel.py"]


@pytest.mark.parametrize(("pressed", "confirmed"), [("Yes\n", True), ("No\n", False), ("", False)])
def test_a_macs_dialogs_wait_and_take_text_as_text(monkeypatch, pressed, confirmed):
    commands, text = [], '" & (beep) & "'
    monkeypatch.setattr(dialogs, "sys", SimpleNamespace(platform="darwin"))
    monkeypatch.setattr(subprocess, "run", lambda words, **_: commands.append(words) or SimpleNamespace(stdout=pressed))
    assert dialogs.confirm(None, text, question="Go on?") == confirmed
    dialogs.tell(None, text)
    dialogs.warn(None, text)
    dialogs.choose_folder(None, text)
    assert len(commands) == 4
    for _, _, script, *wording in commands:
        assert int(re.search(r"with timeout of (\d+) seconds", script)[1]) > 24 * 3600
        assert text not in script
        assert text in wording[-1]


@pytest.mark.parametrize("stream", ["stdout", "stderr"])
def test_names_survive_a_pipe_with_a_narrow_code_page(stream):
    name = "Łucja 李明"
    code = f"from tassign_core.terminal import say; say({name!a}, aside={stream == 'stderr'})"
    done = subprocess.run(python_running(code), capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert getattr(done, stream).decode().strip() == name


@pytest.mark.parametrize(("machine", "capped"), [("x86_64", True), ("arm64", False)])
def test_an_intel_mac_is_given_a_numba_that_has_wheels_for_it(machine, capped):
    listed = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    mac, numbas = (
        {"sys_platform": "darwin", "platform_machine": machine},
        [r for r in map(Requirement, listed) if r.name == "numba"],
    )
    applying = [each.specifier for each in numbas if not each.marker or each.marker.evaluate(mac)]
    assert [all(release in allowed for allowed in applying) for release in ("0.62.1", "0.63")] == [True, not capped]

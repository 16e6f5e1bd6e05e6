"""The calls that only Windows answers, on real pywin32 and with no Excel. Wine will do."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from tassign_addin import native, policy
from tassign_addin.lock import RunLock
from tests.addin.child import python_running

pytestmark = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows")


def test_no_program_is_run_as_python_exits():
    spy = "import subprocess; subprocess.run = lambda words, **_: print(words[0])"

    def run_at_exit(module):
        code = f"import {module}; {spy}"
        return subprocess.run(python_running(code), input="", capture_output=True, text=True, check=True).stdout

    assert run_at_exit("xlwings").strip() == "tasklist"  # the first step of its clean-up
    for module in ("buttons", "functions", "xlam", "trial"):
        assert run_at_exit(f"tassign_addin.{module}") == ""


def test_a_failure_crosses_com_as_an_error_and_a_sentence():
    from win32com.client import Dispatch
    from win32com.server.util import wrap
    from xlwings.com_server import XLPython

    def hours(times):
        return Dispatch(wrap(XLPython())).CallUDF("tassign_addin.functions", "TASSIGN_HOURS", [times], None, None)

    missing = -2147352572  # the one error that pywin32 sends
    assert hours("Mon 09:00-10:30") == 1.5
    error, reason = hours("Moonday")
    assert (error, reason[:16]) == (missing, "tassign: times: ")
    (first,), (reason,), (last,) = hours((("Mon 09:00-10:30",), ("Moonday",), (None,)))
    assert (first, reason[:15], last) == (missing, "tassign: times ", missing)


def test_the_lock_refuses_a_second_holder_and_leaves_no_file():
    lock = RunLock(os.getpid())
    with lock.taken() as first, lock.taken() as second:
        assert (first, second) == (True, False)
    assert list(Path(tempfile.gettempdir()).glob(f"tassign-{os.getpid()}.*")) == []


def test_escape_counts_only_with_that_excel_in_front(monkeypatch):
    assert not native.escape_is_down(os.getpid())
    monkeypatch.setattr("win32api.GetAsyncKeyState", lambda key: -32768)
    assert not native.escape_is_down(-1)
    monkeypatch.setattr("win32process.GetWindowThreadProcessId", lambda window: (1, 4242))
    assert native.escape_is_down(4242)


def test_the_registry_is_read():
    key = r"HKEY_LOCAL_MACHINE\Software\Microsoft\Windows NT\CurrentVersion"
    assert "Windows" in policy.registry_value(key, "ProductName")
    assert policy.registry_value(key, "No such value") is policy.registry_value(rf"{key}\No such key", "") is None

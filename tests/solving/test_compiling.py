"""The cache of compiled code, and doing without Numba."""

import importlib
import sys

import numba
import pytest

from tassign_core.solving import compiling
from tassign_core.solving.budget import Budget
from tassign_core.solving.loading import CompiledCode

KERNEL = """
from shared_constants import STEP
from tassign_core.solving.compiling import kept_on_disk

@kept_on_disk
def stepped(x):
    return x + STEP
"""


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Imports a small compiled function afresh, as a new process would. Returns its result, and if it was cached."""
    (tmp_path / "small_kernel.py").write_text(KERNEL)
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def run(step=1):
        (tmp_path / "shared_constants.py").write_text(f"STEP = {step}")
        importlib.invalidate_caches()
        stepped = importlib.import_module("small_kernel").stepped
        try:
            return stepped(1), bool(stepped.stats.cache_hits)
        finally:
            del sys.modules["small_kernel"], sys.modules["shared_constants"]

    return run


def test_a_new_constant_or_version_is_compiled_anew(run, monkeypatch):
    assert [run(), run(), run(step=5), run(step=5)] == [(2, False), (2, True), (6, False), (6, True)]
    monkeypatch.setattr(compiling, "_version", lambda: "99")
    assert run(step=5) == (6, False)


@pytest.mark.parametrize("files", ["*.nbi", "*.nbc"])
@pytest.mark.parametrize("damage", [lambda _: b"", lambda data: data[:200] + bytes(40) + data[240:]])
def test_a_damaged_cache_is_made_again(run, tmp_path, files, damage):
    run()
    (path,) = tmp_path.rglob(files)
    path.write_bytes(damage(path.read_bytes()))
    assert [run(), run()] == [(2, False), (2, True)]


def test_a_cache_that_cannot_be_saved_is_done_without(run, monkeypatch):
    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.replace", full)
    assert [run(), run()] == [(2, False), (2, False)]


@pytest.mark.parametrize(("platform", "advice"), [("win32", "Visual C++ Redistributable"), ("darwin", "pip install")])
def test_code_that_cannot_load_says_what_to_install(monkeypatch, platform, advice):
    def warm_up():
        raise OSError("Could not find llvmlite.dll\nand much more")

    code = CompiledCode(warm_up)
    assert not code.ready(Budget())
    monkeypatch.setattr(sys, "platform", platform)
    (warning,) = code.caveats(has_plan=True)
    assert "(Could not find llvmlite.dll)" in warning.problem
    assert advice in warning.fix

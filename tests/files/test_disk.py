"""The old file stays whole, whatever happens."""

import errno
import os
import stat
import subprocess
import sys

import pytest

from tassign_core import commands, runs
from tassign_core.files import disk
from tassign_core.files.read import read_book
from tassign_core.files.write import destination, write_results
from tassign_core.findings import TassignError
from tassign_core.solving.budget import Budget
from tests.files.making import SUMMARY, cells, saved, write

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and permissions")


@pytest.fixture
def path(tmp_path):
    return saved(tmp_path / "a.xlsx")


@pytest.mark.parametrize(
    ("obstruct", "cause"),
    [
        (lambda path: path.with_name("~$a.xlsx").touch(), "a.xlsx is open in Excel."),
        (lambda path: path.with_name(".~lock.a.xlsx#").touch(), "a.xlsx is open in LibreOffice."),
        (lambda path: path.chmod(0o444), "a.xlsx is read-only."),
    ],
)
def test_a_file_that_cannot_be_written_is_refused_before_solving(path, monkeypatch, obstruct, cause):
    monkeypatch.setattr(runs, "solve", lambda *_, **__: pytest.fail("solved first"))
    obstruct(path)
    report, written = commands.solve_file(path, None, Budget())
    assert ([finding.problem for finding in report.findings], written) == ([cause], None)
    assert "Summary" in cells(write(path, out=path.with_name("copy.xlsx")))


def test_a_file_opened_during_the_solve_is_left(path):
    book, before = read_book(path), path.read_bytes()
    path.with_name("~$a.xlsx").touch()
    with pytest.raises(TassignError, match="open in Excel"):
        write_results(path, path, book, [SUMMARY], False)
    assert path.read_bytes() == before


def test_a_missing_folder(path):
    with pytest.raises(TassignError, match="no folder called"):
        destination(path, path.parent / "missing" / "b.xlsx")


def test_a_full_disk(path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    before = path.read_bytes()
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(TassignError, match="disk is full"):
        write(path)
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


def test_a_run_that_dies_while_writing(path):
    before = path.read_bytes()
    script = """import os, pathlib, sys
from tassign_core.files import disk
os.fsync = lambda _: os._exit(9)
path = pathlib.Path(sys.argv[1])
disk.replace(path, b"new", path.read_bytes())"""
    assert subprocess.run([sys.executable, "-c", script, path], check=False).returncode == 9
    assert path.read_bytes() == before


def test_a_new_file_never_takes_the_place_of_another(path):
    before = path.read_bytes()
    with pytest.raises(TassignError, match="already exists"):
        disk.create(path, b"new")
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


@posix
def test_permissions_and_links_stay_and_the_date_moves(path):
    path.chmod(0o640)
    os.utime(path, (0, 0))
    (link := path.with_name("link.xlsx")).symlink_to(path)
    write(link)
    assert link.is_symlink()
    assert (stat.S_IMODE(path.stat().st_mode), "Summary" in cells(path)) == (0o640, True)
    assert path.stat().st_mtime > 0

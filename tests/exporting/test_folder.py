"""A fault at any step of an export leaves the earlier one whole, or the new one."""

import errno
import itertools
import os
import re
import shutil
from pathlib import Path

import pytest

from tassign_core.exporting.run import export
from tassign_core.findings import TassignError
from tests.exporting.plans import events, planned

OLD = planned(["Mon 9-10"], ["Tue 9-10"], people=("TA 1", "TA 2"))
NEW = planned(["Mon 11-12"], ["Tue 9-10"], people=("TA 1", "TA 3"))  # one changes, one leaves and one joins
STEPS = [(Path, "mkdir"), (Path, "open"), (os, "fsync"), (os, "link"), (shutil, "copy2"), (Path, "replace")]
STEPS += [(Path, "unlink")]
DISK_FULL = OSError(errno.ENOSPC, "No space left on device")


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


def timeless(files):
    """Drafts and calendars differ from run to run in their time stamps."""
    return {
        name: b"" if name.endswith(".eml") else re.sub(rb"(DTSTAMP|SEQUENCE):.*", b"", files[name]) for name in files
    }


def fail(patch, fault, fails, steps=STEPS):
    """Makes the nth call to any of the steps raise, if `fails(n)`. Returns the names of those that did."""
    calls, failed = itertools.count(), []

    def failing(name, step):
        def call(*arguments, **options):
            if fails(next(calls)):
                failed.append(name)
                raise fault
            return step(*arguments, **options)

        return call

    for owner, name in steps:
        patch.setattr(owner, name, failing(name, getattr(owner, name)))
    return failed


@pytest.fixture
def earlier(tmp_path):
    export(OLD, tmp_path / "earlier", mail=True)
    (tmp_path / "earlier" / "notes.txt").write_text("mine")
    return tmp_path / "earlier"


@pytest.mark.parametrize(("fault", "has_links"), [(DISK_FULL, True), (DISK_FULL, False), (KeyboardInterrupt(), True)])
def test_a_fault_at_each_step(earlier, tmp_path, monkeypatch, fault, has_links):
    whole = shutil.copytree(earlier, tmp_path / "whole")
    export(NEW, whole, mail=True)
    hit = set()
    for step in itertools.count():
        folder = shutil.copytree(earlier, tmp_path / str(step))
        with monkeypatch.context() as patch:
            failed = fail(patch, fault, step.__eq__)
            if not has_links:
                fail(patch, OSError(errno.EPERM, "No links"), lambda _: True, [(os, "link")])
            try:
                export(NEW, folder, mail=True)
            except (TassignError, KeyboardInterrupt):
                stopped = True
            else:
                stopped = False
        if stopped:
            assert contents(folder) == contents(earlier), failed
        else:
            assert timeless(contents(folder)) == timeless(contents(whole)), failed
        assert all(path.is_file() for path in folder.iterdir())
        if not failed:
            break
        hit.update(failed)
    assert hit == {"mkdir", "open", "fsync", "link" if has_links else "copy2", "replace", "unlink"}


def test_a_full_disk_is_said_in_a_sentence(earlier, monkeypatch):
    before = contents(earlier)
    fail(monkeypatch, DISK_FULL, lambda n: n > 1, [(os, "fsync")])
    with pytest.raises(TassignError, match=r"No space left on device\. Any earlier export is as it was"):
        export(NEW, earlier)
    assert contents(earlier) == before


def test_if_the_drive_goes_halfway_nothing_is_lost_and_the_next_export_mends_it(earlier, monkeypatch):
    before = contents(earlier)
    with monkeypatch.context() as patch:
        fail(patch, OSError(errno.EIO, "Input/output error"), lambda n: n > 1, [(Path, "replace")])
        with pytest.raises(TassignError, match="not all of the earlier one could be put back"):
            export(NEW, earlier, mail=True)
    (kept,) = earlier.glob(".tassign-*/old")
    assert contents(earlier) | contents(kept) == before
    written = export(NEW, earlier, changed=True)
    assert [path.name for path in written if path.suffix == ".eml"] == ["TA-1.eml", "TA-3.eml"]
    assert [event.dtstart.value.hour for event in events(earlier / "TA-1.ics")] == [11]


def test_a_name_that_changes_only_in_case_keeps_its_events(tmp_path):
    export(planned(["Mon 9-10"], people=["ta 1"]), tmp_path)
    (before,) = events(tmp_path / "ta-1.ics")
    export(planned(["Mon 9-10"], people=["TA 1"]), tmp_path)
    (after,) = events(tmp_path / "TA-1.ics")
    assert (after.uid.value, after.sequence.value) == (before.uid.value, before.sequence.value)
    assert sorted(name.casefold() for name in contents(tmp_path)) == ["index.html", "ta-1.html", "ta-1.ics"]

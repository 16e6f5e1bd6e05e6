"""Replaces a file all at once or not at all, and says beforehand what would stand in the way."""

import errno
import os
import secrets
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tassign_core.findings import TassignError

_ELSEWHERE = "or (in a terminal) write to another file with -o"


def check_writable(path: Path) -> None:
    """Raises, with the cause and what to do, unless a file of this name could be written now."""
    path = path.resolve()
    if not path.parent.is_dir():
        raise TassignError(f"There is no folder called {path.parent}.", "Make it first, or choose another.")
    if path.is_dir():
        raise TassignError(f"{path} is a folder.", "Give the name of a file.")
    with explaining(path):
        if path.exists():
            _check_free(path)
        with _draft_of(path):
            pass


def content_of(path: Path) -> bytes | None:
    """None if there is no such file."""
    with explaining(path):
        return path.read_bytes() if path.exists() else None


def replace(path: Path, content: bytes, expected: bytes | None, set_aside: Path | None = None) -> None:
    """Provided that the file still holds `expected`. With `set_aside`, the old content is kept under that name."""
    path = path.resolve()  # a link stays a link
    check_writable(path)
    with explaining(path), _draft_of(path) as draft:
        if path.exists():
            _inherit(draft, path)
        _write(draft, content)
        if set_aside and expected:
            create(set_aside, expected, like=path)
        try:
            # Writing takes time, in which someone may have opened the file or saved it. So look again, last of all.
            if path.exists():
                _check_free(path)
            if content_of(path) != expected:
                raise changed_meanwhile(path)
            draft.replace(path)
        except BaseException:
            if set_aside and expected and draft.exists():  # nothing was replaced, so no copy of it is needed
                set_aside.unlink()
            raise


def create(path: Path, content: bytes, like: Path | None = None) -> None:
    """Never over a file that exists, even one that appears at the last moment. It is as private as the file `like`."""
    with explaining(path), _draft_of(path) as draft:
        if like:
            _inherit(draft, like)
        _write(draft, content)
        try:
            path.touch(exist_ok=False)
        except FileExistsError:
            raise already_there(path) from None
        try:
            draft.replace(path)
        except BaseException:
            if draft.exists():  # or the empty file that holds the name would pass for the workbook
                path.unlink()
            raise


def changed_meanwhile(path: Path) -> TassignError:
    problem = f"{path.name} was changed while tassign was working, so it was left as it is."
    return TassignError(problem, "Run the command again.")


def already_there(path: Path) -> TassignError:
    return TassignError(f"{path.name} already exists, and tassign will not overwrite it.", "Choose another name.")


@contextmanager
def explaining(path: Path) -> Iterator[None]:
    """Turns what the system says about a failed write into a sentence for the user."""
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
            raise TassignError(f"The disk is full, so {path.name} was not written.", "Free some space.") from error
        problem = f"{path.name} cannot be written in {path.parent} ({error.strerror})."
        raise TassignError(problem, "Close it in other programs, and check that you may write there.") from error


def _check_free(path: Path) -> None:
    for program, note in (("Excel", f"~${path.name}"), ("LibreOffice", f".~lock.{path.name}#")):
        if os.path.lexists(path.with_name(note)):
            raise TassignError(
                f"{path.name} is open in {program}.",
                f"Close it, {_ELSEWHERE}. If nobody has it open, delete the hidden file {note} beside it.",
            )
    if not path.stat().st_mode & (stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH) or not os.access(path, os.W_OK):
        raise TassignError(f"{path.name} is read-only.", f"Allow changes to it, {_ELSEWHERE}.")
    try:
        path.open("r+b").close()
    except PermissionError:  # how Windows says that another program has it
        raise TassignError(f"{path.name} is open in another program.", f"Close it, {_ELSEWHERE}.") from None


@contextmanager
def _draft_of(path: Path) -> Iterator[Path]:
    """An empty file in the same folder: only there is renaming atomic."""
    draft = path.with_name(f".tassign-{secrets.token_hex(4)}.tmp")
    draft.touch(exist_ok=False)
    try:
        yield draft
    finally:
        draft.unlink(missing_ok=True)


def _inherit(draft: Path, original: Path) -> None:
    """Whoever could open the old file can open the new one, and nobody else. Not every drive allows this."""
    if hasattr(os, "chown"):
        owner = original.stat()
        for user in (-1, owner.st_uid):
            with suppress(OSError):
                os.chown(draft, user, owner.st_gid)
    with suppress(OSError):
        shutil.copystat(original, draft)


def _write(draft: Path, content: bytes) -> None:
    with draft.open("r+b") as stream:
        stream.write(content)
        stream.flush()
        os.fsync(stream.fileno())

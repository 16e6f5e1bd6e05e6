"""One button at a time in each Excel, and a way for a second press to stop the first.

On a Mac the ribbon stays live while Python works, and each press is a process of its own. The lock is the system's,
so it is given up however its holder ends.
"""

import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class RunLock:
    """Held by the button that is working in the Excel with this process ID."""

    def __init__(self, excel_pid: int) -> None:
        self._lock_file = Path(tempfile.gettempdir(), f"tassign-{excel_pid}.lock")
        self._stop_file = self._lock_file.with_suffix(".stop")

    @contextmanager
    def taken(self) -> Iterator[bool]:
        """True while this process holds the lock; False, at once, if another does."""
        deleted_on_closing = getattr(os, "O_TEMPORARY", 0)  # Windows only; a Mac clears its own temporary folder
        descriptor = os.open(self._lock_file, os.O_CREAT | os.O_RDWR | deleted_on_closing, 0o600)
        try:
            if held := _try_to_lock(descriptor):
                self._stop_file.unlink(missing_ok=True)  # a request that was meant for an earlier run
            yield held
        finally:
            os.close(descriptor)

    def ask_to_stop(self) -> None:
        self._stop_file.touch()

    def stop_was_asked(self) -> bool:
        return self._stop_file.exists()


def _try_to_lock(descriptor: int) -> bool:
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(descriptor, msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True

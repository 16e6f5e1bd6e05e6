"""Excel's state while a button works: progress in the status bar, and settings that are always put back."""

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, TypeVar

from tassign_addin import native
from tassign_addin.excel import xw
from tassign_addin.lock import RunLock
from tassign_core.solving.budget import Budget, Progress

T = TypeVar("T")

_REFRESH = 0.25  # seconds between updates of the status bar, each a call into Excel
_KEY_POLL = 0.03  # seconds; shorter than a tap on a key
_HELD_STILL = {"screen_updating": False, "enable_events": False, "calculation": "manual", "display_alerts": False}


@contextmanager
def held_still(app: xw.App) -> Iterator[None]:
    """No redrawing, macros, recalculation or prompts. Each is restored, even if restoring another fails."""
    with ExitStack() as restore:
        for setting, value in _HELD_STILL.items():
            restore.callback(setattr, app, setting, getattr(app, setting))
            setattr(app, setting, value)
        yield


class StatusBar:
    """Shows how a run is going, and stops it when the user asks. The run's clock starts when this is made."""

    def __init__(self, app: xw.App) -> None:
        self._app, self._excel_pid = app, app.pid
        self._latest = Progress("Checking")
        self.budget = Budget(listener=self._note)

    def _note(self, progress: Progress) -> None:
        """Called from any thread, so it must not touch Excel."""
        self._latest = progress

    def show(self, text: str) -> None:
        self._set(f"tassign: {text}")

    def clear(self) -> None:
        self._set(False)

    def _set(self, text: str | bool) -> None:
        with suppress(Exception):  # Excel refuses while a cell is being edited, which is no reason to lose a plan
            self._app.status_bar = text

    def during(self, work: Callable[[], T]) -> T:
        """Run `work` on another thread, as only this one may speak to Excel."""
        how_to_stop = f"{'Stop' if native.MAC else 'Esc'} keeps the best so far"
        with ThreadPoolExecutor(2) as pool:
            running = pool.submit(work)
            pool.submit(self._stop_when_asked, running)  # apart, as a busy Excel can hold this thread up
            try:
                while not wait([running], _REFRESH).done:
                    hint = "Stopping" if self.budget.stopped else how_to_stop
                    self.show(f"{self._latest} ({self.budget.elapsed:.0f} s). {hint}.")
            except BaseException:
                self.budget.stop()
                raise
            return running.result()

    def _stop_when_asked(self, running: Future[Any]) -> None:
        lock = RunLock(self._excel_pid)
        while not wait([running], _KEY_POLL).done:
            if lock.stop_was_asked() or native.escape_is_down(self._excel_pid):
                self.budget.stop()
                return

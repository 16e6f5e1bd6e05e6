"""Excel's state while a button works: progress in the status bar, and settings that are always put back."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager, suppress
from typing import TypeVar

import xlwings as xw

from tassign_core.solving.budget import Budget, Progress

T = TypeVar("T")

_REFRESH = 0.25  # seconds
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
    """Shows how a run is going. The run's clock starts when this is made."""

    def __init__(self, app: xw.App) -> None:
        self._app = app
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
        with ThreadPoolExecutor(1) as pool:
            running = pool.submit(work)
            try:
                while not wait([running], _REFRESH).done:
                    self.show(f"{self._latest} ({self.budget.elapsed:.0f} s)")
            except BaseException:
                self.budget.stop()
                raise
            return running.result()

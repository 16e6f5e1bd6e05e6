"""Gets compiled code ready in the background. Importing this does not load Numba.

From the cache that takes a moment. The first run after installing compiles it, which takes some seconds, while the
searches that need no compiling go on.
"""

from __future__ import annotations

import atexit
import sys
import threading
from collections.abc import Callable
from typing import Any

from tassign_core.findings import Finding, Severity
from tassign_core.solving.budget import Budget

_SECONDS_FROM_CACHE = 3.0  # a longer wait means compiling, and the user is told so
_STILL_PREPARING = Finding(
    Severity.WARNING,
    None,
    "The time went on preparing the search, which is slow the first time after installing, or on a busy computer.",
    "Solve again.",
)


class CompiledCode:
    """One body of compiled code, loaded once for the process. `warm_up` imports it and calls each function once."""

    def __init__(self, warm_up: Callable[[], object], after: CompiledCode | None = None) -> None:
        self._warm_up, self._after = warm_up, after
        self._thread = threading.Thread(target=self._load, name="tassign compiler", daemon=True)
        self._begun, self._ended, self._exiting = threading.Lock(), threading.Event(), threading.Event()
        self._failure: Exception | None = None
        self._finish_before_exit = False

    def begin(self) -> None:
        """Start loading, unless that has begun already."""
        if self._after:
            self._after.begin()
        if self._begun.acquire(blocking=False):
            self._thread.start()
            atexit.register(self._at_exit)

    @property
    def ended(self) -> bool:
        """Whether loading is over, well or badly."""
        return self._ended.is_set()

    @property
    def loaded(self) -> bool:
        return self.ended and self._failure is None

    def ready(self, budget: Budget) -> bool:
        """Load the code, waiting as long as the budget lasts. False means that the search must do without it."""
        self.begin()
        if not budget.part(at_most=_SECONDS_FROM_CACHE).wait(self._ended.is_set) and not budget.over:
            budget.tell("Preparing the fast search, which is slow the first time")
            budget.wait(self._ended.is_set)
        return self.loaded and not budget.over

    def prepare(self) -> None:
        """Compile and cache everything now, so that no later search is the first."""
        self.ready(Budget())

    def caveats(self, *, has_plan: bool) -> list[Finding]:
        """What to tell the user if a search wanted this code and went without."""
        if self._failure:
            return [_unavailable(self._failure)]
        if has_plan or self.ended or not self._begun.locked():
            return []
        self._finish_before_exit = True  # the advice is to solve again, so the next run must find it in the cache
        return [_STILL_PREPARING]

    def _load(self) -> None:
        try:
            if self._after:
                self._after._ended.wait()
            self._warm_up_unless_exiting()
        except Exception as error:  # whatever it is, the solver can still work alone
            self._failure = error
        finally:
            self._ended.set()

    def _warm_up_unless_exiting(self) -> None:
        from numba.core import event

        exiting, this_thread = self._exiting, self._thread

        class BetweenPasses(event.Listener):  # type: ignore[misc]
            def on_start(self, _: Any) -> None:
                if exiting.is_set() and threading.current_thread() is this_thread:
                    raise SystemExit

            def on_end(self, _: Any) -> None:
                pass

        with event.install_listener("numba:run_pass", BetweenPasses()):
            self._warm_up()

    def _at_exit(self) -> None:
        """Python can crash if it exits while a thread is inside LLVM, so that thread first ends its compiler pass."""
        if not self._finish_before_exit:
            self._exiting.set()
        if self._after:
            self._after._at_exit()
        self._thread.join()


def _unavailable(error: Exception) -> Finding:
    reason = next(iter(str(error).splitlines()), "") or type(error).__name__
    problem = f"The fast search could not be loaded ({reason}), so a large department may get a worse plan, or none."
    if sys.platform == "win32" and isinstance(error, ImportError | OSError):  # python.org's Python lacks msvcp140.dll
        fix = "Install the Microsoft Visual C++ Redistributable (x64) from Microsoft's website, and solve again."
    else:
        fix = "Install Numba again with: pip install --force-reinstall numba"
    return Finding(Severity.WARNING, None, problem, fix)

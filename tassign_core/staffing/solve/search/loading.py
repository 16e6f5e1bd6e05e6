"""Gets the compiled code ready in the background, once for the process. Nothing here imports Numba until asked.

From the cache that takes a moment. On a first run it is a compile of some seconds, which no search waits for and
which carries on from one search to the next.
"""

from __future__ import annotations

import atexit
import threading
import warnings
from concurrent.futures import Future
from typing import Any

from tassign_core.solving.budget import Budget
from tassign_core.staffing.problem import Course, Department, Offer, Person, Suitability, Work
from tassign_core.staffing.solve.search.arrays import tabulate

annealing: Future[None] = Future()
prices: Future[None] = Future()

_once, _leaving = threading.Lock(), threading.Event()


def begin() -> None:
    if _once.acquire(blocking=False):
        thread = threading.Thread(target=_load, name="tassign compiler", daemon=True)
        thread.start()
        atexit.register(_abandon, thread)


def prepare() -> None:
    """Compile and cache everything now, so that no later search is the first."""
    begin()
    prices.result()


def under_way() -> bool:
    return _once.locked() and not annealing.done()


def _abandon(thread: threading.Thread) -> None:
    """Python can crash if it exits while a thread is inside LLVM, so let that thread get to the end of its step."""
    _leaving.set()
    thread.join()


def _load() -> None:
    try:
        _load_each()
    except Exception as error:  # the solver can still work alone
        warnings.warn(f"The fast search is not available: {error}", stacklevel=1)
        for stage in annealing, prices:
            if not stage.done():
                stage.set_exception(error)


def _load_each() -> None:
    from numba.core import event

    from tassign_core.staffing.solve.search.annealing import Annealer
    from tassign_core.staffing.solve.search.prices import Prices

    class Exit(event.Listener):  # type: ignore[misc]
        def on_start(self, _: Any) -> None:
            if _leaving.is_set() and threading.current_thread() is this_thread:
                raise SystemExit

        def on_end(self, _: Any) -> None:
            pass

    this_thread = threading.current_thread()
    sample = Department((Person(""),), (Work("", 0, 1.0),), (Course(""),), Suitability(({0: Offer(0.0, 1.0)},)))
    tables = tabulate(sample)
    with event.install_listener("numba:run_pass", Exit()):
        annealer = Annealer(tables)
        annealer.seat(())
        annealer.find_legal(Budget(), 1, 1.0)
        annealing.set_result(None)
        Prices(tables)
        prices.set_result(None)

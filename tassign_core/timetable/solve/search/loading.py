"""Gets the compiled kernels ready in the background, once for the process.

From the cache that takes a moment. The first run ever compiles them, which takes seconds and cannot be interrupted. A
search that runs out of time does not wait for that, but the process does, so the next run finds them in the cache.
"""

from __future__ import annotations

from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache

from tassign_core.solving.budget import Budget

_FROM_CACHE = 4.0  # seconds, at most


def _load() -> None:
    from tassign_core.timetable.solve.search.kernels import warm_up

    warm_up()


@cache
def begin() -> Future[None]:
    pool = ThreadPoolExecutor(1)
    loading = pool.submit(_load)
    pool.shutdown(wait=False)
    return loading


def prepare() -> None:
    """Compile and cache everything now, so that no later search is the first."""
    begin().result()


def _wait(budget: Budget) -> bool:
    while not budget.over and not wait([begin()], 0.05).done:
        pass
    return begin().done()


def ready(budget: Budget) -> bool:
    """Waits for as long as the budget lasts."""
    quiet = budget.part(at_most=_FROM_CACHE)
    if not _wait(quiet) and not budget.over:
        budget.tell("Preparing the search, which is slow only the first time")
        _wait(budget)
    if budget.over:
        return False
    prepare()
    return True


def under_way() -> bool:
    return bool(begin.cache_info().currsize) and not begin().done()

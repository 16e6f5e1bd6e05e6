"""Runs searches side by side. Threads are enough, as HiGHS and compiled code both release Python's lock."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait

from threadpoolctl import threadpool_limits

from tassign_core.solving.budget import Budget

_SECONDS_TO_STOP = 0.25  # longer lets a search hand in a last plan; shorter keeps closer to the time limit


def side_by_side(budget: Budget, *searches: Callable[[], object]) -> None:
    """Run each search in a thread until all have returned, one has failed, or the budget is over.

    The budget is then stopped, so pass a part of your own, such as a board's. A failure is raised here. A solver that
    cannot be interrupted at once is left to end by itself.
    """
    pool = ThreadPoolExecutor(len(searches), "tassign search")
    with threadpool_limits(1):  # the matrices are small, so BLAS's own threads would only compete with the searches
        running = [pool.submit(search) for search in searches]

        def ended() -> bool:
            done = [search for search in running if search.done()]
            return len(done) == len(running) or any(search.exception() for search in done)

        try:
            budget.wait(ended)
        finally:
            budget.stop()
            pool.shutdown(wait=False)
        for search in wait(running, _SECONDS_TO_STOP).done:
            search.result()

"""One deadline for the whole run, a way to stop early, and a line back to whoever shows progress."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from tassign_core.words import figure

_POLL_SECONDS = 0.01  # shorter answers sooner, and takes more from the searches


@dataclass(frozen=True)
class Progress:
    """What a run is doing, with its best objective and bound so far."""

    stage: str
    best: float | None = None
    bound: float | None = None

    def __str__(self) -> str:
        known = {"best plan": self.best, "bound": self.bound}
        figures = ", ".join(f"{name} {figure(value)}" for name, value in known.items() if value is not None)
        return f"{self.stage}: {figures}" if figures else self.stage


class Budget:
    """Time to spend. Safe to share between threads, and so `listener` may be called from any of them."""

    def __init__(self, seconds: float = float("inf"), listener: Callable[[Progress], None] | None = None) -> None:
        self.started = time.monotonic()
        self.seconds = seconds
        self.other_solver_ran = threading.Event()  # shared with every part: a Solver other than HiGHS was given a model
        self._listener = listener
        self._stopped = threading.Event()
        self._whole: Budget | None = None

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def stopped(self) -> bool:
        return self._stopped.is_set() or (self._whole is not None and self._whole.stopped)

    @property
    def left(self) -> float:
        return 0.0 if self.stopped else max(0.0, self.seconds - self.elapsed)

    @property
    def over(self) -> bool:
        return self.left <= 0

    def stop(self) -> None:
        """End this budget and its parts now. Searches return the best that they have."""
        self._stopped.set()

    def part(self, share: float = 1.0, *, at_most: float = float("inf"), quiet: bool = False) -> Budget:
        """A share of the time left. It can be stopped on its own, and stops when the whole does."""
        part = Budget(min(self.left * share, at_most), None if quiet else self._listener)
        part._whole, part.other_solver_ran = self, self.other_solver_ran
        return part

    def wait(self, until: Callable[[], bool] = lambda: False) -> bool:
        """Sleep until something is so, or the budget is over. Returns whether it is so."""
        while not (reached := until()) and not self.over:
            time.sleep(min(_POLL_SECONDS, self.left))
        return reached

    def until_a_plan(self) -> Budget:
        """A quiet part that stops as soon as it is told of a plan."""
        part = self.part()
        part._listener = lambda progress: None if progress.best is None else part.stop()
        return part

    def tell(self, stage: str, best: float | None = None, bound: float | None = None) -> None:
        """Pass on progress to whoever shows it."""
        if self._listener:
            self._listener(Progress(stage, best, bound))

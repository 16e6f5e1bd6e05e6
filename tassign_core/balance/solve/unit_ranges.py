"""The fewest and most units of each task that each person may have, which is how Keep and `why` narrow a search."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tassign_core.balance.problem import Plan, Units, Workload

Counts = NDArray[np.int64]  # [person, task]


class UnitRanges(NamedTuple):
    """Both are by person and task."""

    low: Counts
    high: Counts

    @classmethod
    def of(cls, workload: Workload, current: Plan | None = None) -> UnitRanges:
        """Max per person, and the rows of `current` that are marked Keep."""
        high = np.array([[task.most for task in workload.tasks]] * len(workload.people), np.int64)
        low = np.zeros_like(high)
        if current:
            for p in current.kept:
                low[p], high[p] = np.ceil(current.units[p]), np.minimum(high[p], np.floor(current.units[p]))
        return cls(low, high)

    def near(self, old: Units, workload: Workload) -> UnitRanges:
        """Only the plans that take away no more than they must: each task's units are just added, or just removed."""
        had = np.clip(np.floor(old).astype(np.int64), self.low, self.high)
        grows = had.sum(axis=0) <= [task.count for task in workload.tasks]
        return UnitRanges(np.where(grows, np.maximum(had, self.low), self.low), np.where(grows, self.high, had))

    def narrowed(self, p: int, t: int, low: int, high: int) -> UnitRanges:
        """With person p held to between `low` and `high` units of task t as well."""
        ranges = UnitRanges(self.low.copy(), self.high.copy())
        ranges.low[p, t], ranges.high[p, t] = max(low, self.low[p, t]), min(high, self.high[p, t])
        return ranges

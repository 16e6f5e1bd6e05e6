"""The rules that tie assistants' times together: Max per slot, and the lab's staffing."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from tassign_core.timetable.solve.search.layout import Layout, Prices, Week


class PostLimits(NamedTuple):
    """How many assistants must and may hold each post."""

    lows: Prices
    highs: Prices
    penalty: float  # the minutes that are worth spending to mend one miss

    @classmethod
    def of(cls, layout: Layout, penalty: float) -> PostLimits:
        lows, highs = (np.array([staff[side] for staff in layout.staff], float) for side in (0, 1))
        return cls(lows, highs, penalty)

    def counts(self, weeks: Iterable[Week]) -> Prices:
        """How many of these weeks hold each post."""
        return np.bincount([post for week in weeks for post in week], minlength=len(self.lows)).astype(float)

    def misses(self, counts: Prices) -> Prices:
        """By how many people each post is over or under its limits."""
        return np.maximum(counts - self.highs, 0) + np.maximum(self.lows - counts, 0)

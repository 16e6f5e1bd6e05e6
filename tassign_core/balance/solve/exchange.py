"""Evens out a legal plan by letting two people at a time share their units anew, as evenly as they can."""

from __future__ import annotations

import random
from collections.abc import Callable

import numpy as np

from tassign_core.balance.problem import Workload
from tassign_core.balance.solve.unit_ranges import Counts, UnitRanges
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Values

_REACH = 4  # the most units of one task that change hands at once; more finds better trades, but more slowly
_FINEST = 2000  # steps to the longest task, where hours share no larger step; likewise


class Exchange:
    """Hours are counted in whole steps, so that the amounts that can change hands are the set bits of an integer."""

    def __init__(self, workload: Workload, ranges: UnitRanges, grain: float) -> None:
        self._workload, self._random = workload, random.Random(0)
        self._low, self._high = ranges.low.tolist(), ranges.high.tolist()
        self._step = max(grain, max(task.hours for task in workload.tasks) / _FINEST) or 1.0
        self._tasks = [(t, round(task.hours / self._step)) for t, task in enumerate(workload.tasks) if task.hours]
        self._caps = [person.capacity for person in workload.people]

    def even_out(
        self, plan: Counts, weigh: Callable[[Counts], Values], enough: float, patience: int, budget: Budget
    ) -> Counts:
        """Stops at an SSE of `enough`, or after `patience` fruitless sweeps. `weigh` says who should trade most."""
        units, everyone = plan.tolist(), range(len(plan))
        hours = [self._workload.hours(row) for row in units]
        sse, fruitless = self._workload.sse(units), 0
        while sse > enough and fruitless < patience and len(plan) > 1 and not budget.over:
            weights = np.maximum(weigh(np.array(units)), 0.0) + 1e-12
            mixed = self._random.choices(everyone, (weights / weights.sum() + 1 / len(plan)).tolist(), k=2 * len(plan))
            gain = sum(self._trade(units, hours, p, q) for p, q in zip(mixed[::2], mixed[1::2], strict=True) if p != q)
            sse, fruitless = sse - gain, 0 if gain > 1e-9 else fruitless + 1
        return np.array(units, np.int64)

    def _trade(self, units: list[list[int]], hours: list[float], p: int, q: int) -> float:
        """Returns the fall in SSE. A trade that gains nothing is made too, as it opens the way for others."""
        people, giver, taker = self._workload.people, units[p], units[q]
        low_p, high_p, low_q, high_q = self._low[p], self._high[p], self._low[q], self._high[q]
        # A subset sum over the tasks. Bit n of `possible` is set if p can pass q exactly origin + n steps.
        layers, possible, origin = [], 1, 0
        for t, steps in self._tasks:
            least = max(giver[t] - high_p[t], low_q[t] - taker[t], -_REACH)
            most = min(giver[t] - low_p[t], high_q[t] - taker[t], _REACH)
            if least < most:
                layers.append((t, steps, least, most, possible))
                origin += least * steps
                for _ in range(most - least):
                    possible |= possible << steps
        lead = people[p].carried_over + hours[p] - people[q].carried_over - hours[q]
        bit = self._nearest(possible, origin, lead / 2, hours[p] - self._caps[p], self._caps[q] - hours[q])
        passed = []  # by task, traced back from the chosen sum, at random where there are several ways
        for t, steps, least, most, before in reversed(layers):
            ways = [n for n in range(most - least + 1) if bit >= n * steps and before >> (bit - n * steps) & 1]
            n = ways[int(self._random.random() * len(ways))]
            bit -= n * steps
            passed.append((t, least + n))
        moved = sum(self._workload.tasks[t].hours * count for t, count in passed)
        gain = 2 * moved * (lead - moved)
        # Steps are only approximate for hours such as 1.3333, so the trade is judged again in true hours.
        if gain < -1e-12 or hours[p] - moved > self._caps[p] or hours[q] + moved > self._caps[q]:
            return 0.0
        for t, count in passed:
            giver[t] -= count
            taker[t] += count
        hours[p], hours[q] = hours[p] - moved, hours[q] + moved
        return gain

    def _nearest(self, possible: int, origin: int, ideal: float, least: float, most: float) -> int:
        """The set bit whose hours lie nearest to `ideal`, from `least` to `most`. No trade at all is always one."""
        aim = min(max(ideal, least), most) / self._step - origin
        split = min(max(int(aim + 1e-6) + 1, 0), possible.bit_length())
        below, above = possible & ((1 << split) - 1), possible >> split
        bits = [below.bit_length() - 1] * bool(below) + [split + (above & -above).bit_length() - 1] * bool(above)
        legal = [bit for bit in bits if least <= (origin + bit) * self._step <= most]
        return min(legal, key=lambda bit: (round(abs(bit - aim), 6), bit == -origin), default=-origin)

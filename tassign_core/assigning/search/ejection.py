"""Fits work into a crowded week by an ejection pool (Nagata and Bräysy, 2009). Compiled.

Each waiting piece is put where it ejects the least, and what it ejects joins the pool. Work weighs more each time that
it fails to fit, so the pool comes to hold what is easy to place. This knows only of clashes, hours and counts: the
annealer mends any other limit afterwards.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.search.arrays import Array, Tables
from tassign_core.assigning.search.compiled import compiled, inner

_PINNED = 1e18  # the weight of work that may not be ejected
_LEAST_COST = 0.01  # so that chance also chooses among those who would eject nothing
_NOISE = 0.6  # at most this share is added at random to each cost, which stops the pool from cycling


class Pool(NamedTuple):
    """A plan with no clashes, and the work that waits to be fitted into it."""

    allowed: Array  # by offer
    held: Array  # each person's offers, from their `first`
    counts: Array  # by person
    waiting: Array  # work, in a stack
    weights: Array  # by work
    random_state: Array

    @classmethod
    def of(cls, t: Tables, kept: Array, allowed: Array, seed: int) -> tuple[Pool, int]:
        """A pool of the places that the `kept` offers leave empty, and their number."""
        kept = kept[np.argsort(t.offers["person"][kept], kind="stable")]
        owners = t.offers["person"][kept]
        counts = np.bincount(owners, minlength=len(t.people)).astype(np.int32)
        held, waiting = np.zeros(len(t.offers), np.int32), np.zeros(t.seats, np.int32)
        held[t.people["first"][owners] + np.arange(len(kept)) - (np.cumsum(counts) - counts)[owners]] = kept
        places = t.work["places"] - np.bincount(t.offers["work"][kept], minlength=len(t.work))
        empty = np.repeat(np.arange(len(t.work)), places)
        waiting[: len(empty)] = empty
        return cls(allowed, held, counts, waiting, np.ones(len(t.work)), np.array([seed], np.uint64)), len(empty)

    def plan(self, t: Tables) -> Array:
        return np.concatenate([self.held[at : at + n] for at, n in zip(t.people["first"], self.counts, strict=True)])


@inner
def _random(pool: Pool) -> Any:
    """As in moves.py: compiled functions never call across files."""
    pool.random_state[0] = pool.random_state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(pool.random_state[0] >> np.uint64(11)) * 2.0**-53


@inner
def _ejection(t: Tables, pool: Pool, offer: Any) -> Any:
    """The weight of all that this offer would eject, and the position of what goes besides its clashes, or -1."""
    person, time = t.people[offer.person], t.work[offer.work].time
    cost, hours, count = 0.0, offer.hours, 1
    for position in range(person.first, person.first + pool.counts[offer.person]):
        other = t.offers[pool.held[position]]
        if other.work == offer.work:
            return _PINNED, -1
        if person.is_person and t.clash[time, t.work[other.work].time]:
            cost += _PINNED if other.must else pool.weights[other.work]
        else:
            hours, count = hours + other.hours, count + 1
    if hours <= person.max_hours + TOLERANCE and count <= person.max_count:
        return cost, -1
    lightest, chosen = _PINNED, -1
    for position in range(person.first, person.first + pool.counts[offer.person]):
        other = t.offers[pool.held[position]]
        enough = hours - other.hours <= person.max_hours + TOLERANCE and not other.must
        if enough and not t.clash[time, t.work[other.work].time] and pool.weights[other.work] < lightest:
            lightest, chosen = pool.weights[other.work], position
    return cost + lightest, chosen


@compiled
def drain(t: Tables, pool: Pool, size: int, steps: int) -> Any:
    """Place the waiting work for at most so many steps. Returns how much still waits."""
    while size and steps:
        steps -= 1
        slot = int(_random(pool) * size)
        piece = pool.waiting[slot]
        least, best, also = _PINNED, -1, -1
        for index in range(t.work[piece].first, t.work[piece].end):
            if pool.allowed[index]:
                cost, position = _ejection(t, pool, t.offers[index])
                cost = (cost + _LEAST_COST) * (1 + _NOISE * _random(pool))
                if cost < least:
                    least, best, also = cost, index, position
        if best < 0:
            break
        size -= 1
        pool.waiting[slot] = pool.waiting[size]
        who = t.offers[best].person
        first, kept = t.people[who].first, 0
        for position in range(first, first + pool.counts[who]):
            other = t.offers[pool.held[position]].work
            if position == also or (t.people[who].is_person and t.clash[t.work[piece].time, t.work[other].time]):
                pool.waiting[size] = other
                size += 1
            else:
                pool.held[first + kept] = pool.held[position]
                kept += 1
        pool.weights[piece] += kept < pool.counts[who]
        pool.held[first + kept] = best
        pool.counts[who] = kept + 1
    return size

"""Mends weeks that are each legal but do not fit together, by letting assistants bid for what is in dispute."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.timetable.solve.search.layout import Seat, Week
from tassign_core.timetable.solve.search.pricers import Pricers
from tassign_core.timetable.solve.search.shared_rows import Cover

FIRST_FINE = 1 / 30  # of the penalty: low enough that someone who can give way at no cost does so first
GROWTH = 1.25
NUDGE = 1 / 60  # of the penalty: enough to steer a week clear of other people where that is free


def repair(
    shop: Pricers,
    cover: Cover,
    seats: Sequence[Seat],
    start: Sequence[Week],
    lab: int,
    budget: Budget,
    turns: int | None = None,
) -> list[Week]:
    """In turn, someone takes their cheapest week given everybody else's and a fine on each post whose cover is missed.

    A fine grows for as long as the miss lasts, until giving way is cheaper for somebody. Returns the weeks that came
    closest.
    """
    layout, weeks, turns = shop.layout, list(start), turns or 200 + 15 * len(start)
    fines = np.full(len(cover.lows), FIRST_FINE * cover.penalty)
    closest, fewest = list(weeks), np.inf
    for turn in range(turns + 1):
        counts = cover.counts(weeks)
        misses = cover.misses(counts)
        if misses.sum() < fewest:
            closest, fewest = list(weeks), misses.sum()
        if not fewest or budget.over or turn == turns:
            break
        post = layout.random.choice(np.flatnonzero(misses))
        crowded = counts[post] > cover.highs[post]
        fines[post] = min(fines[post] * GROWTH, 100 * cover.penalty)
        if not (able := [p for p, week in enumerate(weeks) if (post in week) == crowded]):
            continue
        person = layout.random.choice(able)
        others = counts - cover.counts([weeks[person]])
        prices = fines * (cover.misses(others + 1) - cover.misses(others))
        now = layout.cost(seats[person][0], weeks[person]) + prices[list(weeks[person])].sum()
        if found := shop.price(seats[person], lab, prices, budget, now + 0.01).weeks:
            weeks[person] = found[-1][1]
    return closest


def tighten(
    shop: Pricers,
    cover: Cover,
    seats: Sequence[Seat],
    start: Sequence[Week],
    ideal: Sequence[float],
    lab: int,
    budget: Budget,
) -> list[Week]:
    """Each assistant whose week costs more than its `ideal` takes a better one, if the others can make room."""
    layout, weeks = shop.layout, list(start)

    def cost(some: Sequence[Week]) -> tuple[float, float]:
        own = (layout.cost(profile, week) for (profile, _), week in zip(seats, some, strict=True))
        return cover.misses(cover.counts(some)).sum(), sum(own)

    if cost(weeks)[0]:
        return weeks
    for person, seat in [*enumerate(seats)] * 2:
        now = layout.cost(seat[0], weeks[person])
        if now <= ideal[person] or budget.over:
            continue
        others = cover.counts(weeks) - cover.counts([weeks[person]])
        prices = NUDGE * cover.penalty * (cover.misses(others + 1) - cover.misses(others))
        found = [week for _, week in shop.price(seat, lab, prices, budget).weeks if layout.cost(seat[0], week) < now]
        found = found or [shop.solo(seat[0], (lab, lab)).week(seat[1]) or ()]
        trial = repair(shop, cover, seats, [*weeks[:person], found[-1], *weeks[person + 1 :]], lab, budget, turns=40)
        weeks = min(trial, weeks, key=cost)
    return weeks

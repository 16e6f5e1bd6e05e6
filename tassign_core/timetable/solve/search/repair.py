"""Mends weeks that are each legal but do not fit together, by growing penalties on the posts in dispute."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.timetable.solve.search.layout import Allotment, Week
from tassign_core.timetable.solve.search.post_limits import PostLimits
from tassign_core.timetable.solve.search.pricers import Pricers

# The first three are shares of the penalty for a wrongly staffed post.
_FIRST_PENALTY = 1 / 30  # low enough that someone who can give way at no cost does so first
_HIGHEST_PENALTY = 100
_AVOIDANCE = 1 / 60  # enough to steer a week clear of other people where that is free
_GROWTH = 1.25  # faster settles a dispute sooner, but less often in the cheapest way
_TURNS, _TURNS_EACH, _TURNS_TO_MAKE_ROOM = 200, 15, 40  # before a repair gives up
_PASSES = 2  # over the assistants when tightening, as one's better week may make room for another's
_AS_CHEAP = 0.01  # minutes; a move that gains nothing is made too, as it may open the way for others


def repair(
    pricers: Pricers,
    limits: PostLimits,
    allotments: Sequence[Allotment],
    start: Sequence[Week],
    lab: int,
    budget: Budget,
    turns: int | None = None,
) -> list[Week]:
    """In turn, someone takes their cheapest week given everybody else's and a penalty on each wrongly staffed post.

    A penalty grows for as long as the fault lasts, until giving way is cheaper for somebody. Returns the weeks that
    came closest.
    """
    layout, weeks, turns = pricers.layout, list(start), turns or _TURNS + _TURNS_EACH * len(start)
    penalties = np.full(len(limits.lows), _FIRST_PENALTY * limits.penalty)
    closest, fewest = list(weeks), np.inf
    for turn in range(turns + 1):
        counts = limits.counts(weeks)
        misses = limits.misses(counts)
        if misses.sum() < fewest:
            closest, fewest = list(weeks), misses.sum()
        if not fewest or budget.over or turn == turns:
            break
        post = layout.random.choice(np.flatnonzero(misses))
        crowded = counts[post] > limits.highs[post]
        penalties[post] = min(penalties[post] * _GROWTH, _HIGHEST_PENALTY * limits.penalty)
        if not (able := [p for p, week in enumerate(weeks) if (post in week) == crowded]):
            continue
        person = layout.random.choice(able)
        others = counts - limits.counts([weeks[person]])
        prices = penalties * (limits.misses(others + 1) - limits.misses(others))
        now = layout.cost(allotments[person][0], weeks[person]) + prices[list(weeks[person])].sum()
        if found := pricers.price(allotments[person], lab, prices, budget, now + _AS_CHEAP).weeks:
            weeks[person] = found[-1][1]
    return closest


def tighten(
    pricers: Pricers,
    limits: PostLimits,
    allotments: Sequence[Allotment],
    start: Sequence[Week],
    ideal: Sequence[float],
    lab: int,
    budget: Budget,
) -> list[Week]:
    """Each assistant whose week costs more than its `ideal` takes a better one, if the others can make room."""
    layout, weeks = pricers.layout, list(start)

    def cost(some: Sequence[Week]) -> tuple[float, float]:
        own = (layout.cost(profile, week) for (profile, _), week in zip(allotments, some, strict=True))
        return limits.misses(limits.counts(some)).sum(), sum(own)

    if cost(weeks)[0]:
        return weeks
    for person, (profile, load) in [*enumerate(allotments)] * _PASSES:
        now = layout.cost(profile, weeks[person])
        if now <= ideal[person] or budget.over:
            continue
        others = limits.counts(weeks) - limits.counts([weeks[person]])
        prices = _AVOIDANCE * limits.penalty * (limits.misses(others + 1) - limits.misses(others))
        found = pricers.price((profile, load), lab, prices, budget).weeks
        better = [week for _, week in found if layout.cost(profile, week) < now]
        trial = list(weeks)
        trial[person] = better[-1] if better else pricers.bounds(profile, (lab, lab)).week(load) or ()
        weeks = min(repair(pricers, limits, allotments, trial, lab, budget, _TURNS_TO_MAKE_ROOM), weeks, key=cost)
    return weeks

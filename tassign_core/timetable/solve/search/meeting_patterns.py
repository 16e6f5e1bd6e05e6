"""A slot's *type* is the days on which it meets and for how long; a load's *patterns* give each section a type.

Once a pattern is chosen, letting each meeting pick its own hour frees the days from each other. That is far quicker
to price than the real thing and hardly ever cheaper, so it gives a load a good floor.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations_with_replacement, product
from typing import NamedTuple

import numpy as np

from tassign_core.times.when import When
from tassign_core.timetable.problem import Demand, Department, Post, Range
from tassign_core.timetable.solve.search.layout import Layout, Load, Profile
from tassign_core.timetable.solve.search.pricing import Need

_MOST_PATTERNS = 60  # of one load; with more, pricing each is slower than pricing the load whole


class Pattern(NamedTuple):
    """The posts from which a load's sections must be taken, once each has a type of slot."""

    sections: list[Need]
    meetings: list[Need] | None  # the same, meeting by meeting; None if that is not worth pricing


class _SlotType(NamedTuple):
    lengths: tuple[tuple[int, int], ...]  # (day, minutes)
    posts: frozenset[int]
    meetings: list[frozenset[int]]  # for each of those, the posts of the layout in which meetings stand apart


def meeting_by_meeting(department: Department) -> Department:
    """The same department, with a slot for each meeting of each slot."""
    slots = {
        group: tuple(dict.fromkeys(When((meeting,)) for when in whens for meeting in when.meetings))
        for group, whens in department.slots.items()
    }
    demands = tuple(Demand(demand.course, demand.group, Range(1, 1)) for demand in department.demands)
    return replace(department, slots=slots, demands=demands)


def _lengths(post: Post) -> tuple[tuple[int, int], ...]:
    """Slots that meet once are all alike: they tie no days together."""
    meetings = post.when.meetings
    return tuple(sorted((m.day, m.end - m.start) for m in meetings)) if len(meetings) > 1 else ()


class Patterns:
    """The patterns open to one profile. `apart` is the layout of `meeting_by_meeting`."""

    def __init__(self, layout: Layout, apart: Layout, profile: Profile) -> None:
        self.layout, self.apart, self.profile = layout, apart, profile
        usable = np.isfinite(layout.surcharges(profile))
        self.offers = [np.flatnonzero(usable & (layout.demand == row)).tolist() for row in range(len(layout.sections))]
        free = {post for index in np.flatnonzero(usable) for post in self._meetings(layout.posts[index])}
        barred = frozenset(range(len(apart.posts))) - free
        self.profile_apart = profile.always_free._replace(barred=barred)
        self._by_row = [self._slot_types(offer) for offer in self.offers]
        days = layout.department.days
        self._most_taught = {day: min(rule.hours.minutes[1], rule.teaching.minutes[1]) for day, rule in days.items()}

    def _meetings(self, post: Post) -> list[int]:
        return [self.apart.index[post._replace(when=When((meeting,)))] for meeting in post.when.meetings]

    def _slot_types(self, offer: list[int]) -> list[_SlotType]:
        posts, found = self.layout.posts, []
        for lengths in dict.fromkeys(_lengths(posts[post]) for post in offer):
            mine = frozenset(post for post in offer if _lengths(posts[post]) == lengths)
            meetings = {m: self.apart.posts[m].when.meetings[0] for post in mine for m in self._meetings(posts[post])}
            by_length = [
                frozenset(m for m, at in meetings.items() if (at.day, at.end - at.start) == one) for one in lengths
            ]
            found.append(_SlotType(lengths, mine, by_length or [frozenset(meetings)]))
        return found

    def _fits(self, chosen: list[_SlotType]) -> bool:
        """Whether no day has more teaching than it may."""
        taught: Counter[int] = Counter()
        for day, minutes in (length for slot_type in chosen for length in slot_type.lengths):
            taught[day] += minutes
        return all(taught[day] <= most for day, most in self._most_taught.items())

    def of(self, load: Load) -> list[Pattern]:
        rows = [(row, count) for row, count in enumerate(load) if count]
        many = math.prod(math.comb(len(self._by_row[row]) + count - 1, count) for row, count in rows)
        if not self.profile.plain or many > _MOST_PATTERNS:
            return [Pattern([(frozenset(self.offers[row]), count) for row, count in rows], None)]
        choices = product(*(combinations_with_replacement(self._by_row[row], count) for row, count in rows))
        return [
            Pattern(_pooled(r.posts for r in chosen), _pooled(posts for r in chosen for posts in r.meetings))
            for chosen in ([slot_type for of_row in choice for slot_type in of_row] for choice in choices)
            if self._fits(chosen)
        ]


def _pooled(offers: Iterable[frozenset[int]]) -> list[Need]:
    """One post from each offer. Offers that overlap are pooled, since a post counts towards one need only."""
    needs: dict[frozenset[int], int] = {}
    for offer in offers:
        overlapping = [posts for posts in needs if posts & offer]
        needs[offer.union(*overlapping)] = 1 + sum(map(needs.pop, overlapping))
    return list(needs.items())

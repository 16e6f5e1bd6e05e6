"""What a load costs an assistant who has every slot to themselves. No plan can give them a cheaper week for it."""

from __future__ import annotations

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.timetable.help_hours import subset_sums
from tassign_core.timetable.problem import MINUTES_A_WEEK, length
from tassign_core.timetable.solve.search.layout import Labs, Load, Loads, Prices, Week
from tassign_core.timetable.solve.search.meeting_patterns import Patterns
from tassign_core.timetable.solve.search.pricing import CAREFUL, EXACT, QUICK, Effort, Need, Priced, Pricer

# Minutes of idle time up to which a floor is raised. Showing that a load wastes this much is quick, and mostly enough.
_FIRST_REACH, _LAST_REACH = 100.0, 400.0  # it doubles with each call, and after the last there is no limit
_PATTERNS_AT_FLOOR = 3  # tried by `find_at_floor`; more finds a week more often, but makes each failure slower


class LoadBound:
    """One load's best week and proved floor, which close in with each call. True means that a call had work to do.

    `wider` is the same load under looser rules, whose floors hold here too.
    """

    def __init__(self, patterns: Patterns, load: Load, owed: list[int], labs: Labs, wider: LoadBound | None) -> None:
        self.patterns, self.owed, self.labs = patterns, owed, labs
        self._own, minutes = patterns.of(load), patterns.layout.length

        def contact_minutes(needs: list[Need]) -> float:
            return float(sum(owed) + sum(n * minutes[list(posts)].min(initial=MINUTES_A_WEEK) for posts, n in needs))

        self.floors = [contact_minutes(pattern.sections) for pattern in self._own]  # one for each of its patterns
        if wider:
            same = wider.patterns is patterns
            self.floors = list(wider.floors) if same else [max(floor, wider.floor) for floor in self.floors]
        self._has_wider = wider is not None
        self.floor: float = min(self.floors, default=np.inf)  # proved
        self.cost = np.nan  # of the best week found: infinity if none was, NaN if none was looked for
        self.week: Week | None = None
        self._reach = _FIRST_REACH
        self._raised = {place for place, pattern in enumerate(self._own) if pattern.meetings is None}
        self._proved: set[int] = set()

    def _price(self, place: int, cutoff: float, effort: Effort, budget: Budget, *, apart: bool = False) -> Priced:
        """Search one pattern below `cutoff`. With `apart`, each meeting picks its own hour, for a floor only."""
        patterns, (sections, meetings) = self.patterns, self._own[place]
        layout, profile = (patterns.apart, patterns.profile_apart) if apart else (patterns.layout, patterns.profile)
        pricer = Pricer(layout, profile, (meetings or []) if apart else sections, self.owed, self.labs)
        priced = pricer.cheapest(np.zeros(len(layout.posts)), (self.floors[place], cutoff), effort, budget)
        self.floors[place] = layout.rounded_up(priced.floor)
        self.floor = min(self.floors)
        if priced.weeks and not apart:
            self.cost, self.week = round(priced.weeks[-1][0]), priced.weeks[-1][1]
        return priced

    def _lowest(self) -> list[int]:
        return sorted(range(len(self.floors)), key=self.floors.__getitem__)

    def raise_floor(self, budget: Budget) -> bool:
        """Raise the floor by pricing patterns meeting by meeting."""
        cutoff, start = self.floor + self._reach, self.floor
        if start >= self.cost or start == np.inf or any(self.floors[place] == start for place in self._raised):
            return False
        cutoff = min([cutoff, *(self.floors[place] for place in self._raised)])
        for place in self._lowest():
            if self.floors[place] < cutoff:
                priced = self._price(place, cutoff, EXACT, budget, apart=True)
                if not budget.over and (priced.weeks or self.floors[place] < cutoff):
                    self._raised.add(place)
                    cutoff = self.floors[place]
        self._reach = 2 * self._reach if self._reach < _LAST_REACH else np.inf
        return True

    def find_at_floor(self, budget: Budget) -> None:
        """Look only for a week that costs no more than the floor, which is quick."""
        floor = self.floor
        for place in self._lowest()[:_PATTERNS_AT_FLOOR]:
            if self.week is None and self.floors[place] == floor < np.inf:
                self._price(place, floor + 1, QUICK, budget)

    def find(self, budget: Budget) -> bool:
        """Look for a good week."""
        if not np.isnan(self.cost):
            return False
        if self._has_wider:
            self.find_at_floor(budget)
        while self.raise_floor(budget) and not budget.over:
            pass
        self.cost = np.inf if self.week is None else self.cost
        for effort in (QUICK, CAREFUL) if self.patterns.profile.plain else (CAREFUL,):
            for place in self._lowest():
                if self.floors[place] < self.cost:
                    self._price(place, self.cost, effort, budget)
            if self.week is not None:
                break
        if budget.over and self.week is None:
            self.cost = np.nan
        return True

    def prove(self, budget: Budget) -> bool:
        """Close in on the best week from both sides."""
        if self.find(budget):
            return True
        places = [place for place in self._lowest() if self.floors[place] == self.floor < self.cost]
        if not places or self._proved.intersection(places):
            return False
        self._price(places[0], self.cost, EXACT, budget)
        if not budget.over:
            self._proved.add(places[0])
        return True


class LoadBounds:
    """The LoadBound of each load, for one profile's free times and one range of lab minutes.

    Rows of Demand with the same campus and times have one *shape*. Loads alike in shapes and in help share a LoadBound.
    """

    def __init__(self, patterns: Patterns, labs: Labs, wider: LoadBounds | None) -> None:
        self.patterns, self.labs, self.wider, self.offers = patterns, labs, wider, patterns.offers
        self.layout = layout = patterns.layout
        shapes = [[(layout.posts[post].campus, layout.posts[post].when) for post in offer] for offer in self.offers]
        self.first_alike = [shapes.index(shape) if patterns.profile.plain else row for row, shape in enumerate(shapes)]
        slots = [length(slot.when) for slot in layout.department.help_slots]
        bits = f"0{subset_sums(slots):b}"[::-1]
        self.can_give = np.array([bit == "1" for bit in bits])  # by minutes; the last entry stands for all the rest
        self.longest_help = max(slots, default=MINUTES_A_WEEK)
        self._by_needs: dict[Load, LoadBound] = {}
        width = len(shapes) + len(layout.department.campuses)
        self._hash_weights = np.random.default_rng(0).integers(1 << 62, size=width)  # to look up many loads at once

    def _needs(self, loads: Loads) -> Loads:
        """Sections by shape, then help minutes by campus."""
        shapes = np.zeros((len(self.first_alike), len(loads)), np.int64)
        for row, shape in enumerate(self.first_alike):
            shapes[shape] += loads[:, row]
        return np.hstack((shapes.T, self.layout.owed(loads)))

    def _key(self, load: Load) -> Load:
        return tuple(self._needs(np.array([load], dtype=np.int64))[0].tolist())

    def nearest(self, load: Load) -> LoadBound | None:
        """The load's bound here or, failing that, under looser rules."""
        return self._by_needs.get(self._key(load)) or (self.wider.nearest(load) if self.wider else None)

    def of(self, load: Load) -> LoadBound:
        if (needs := self._key(load)) not in self._by_needs:
            wider = self.wider.nearest(load) if self.wider else None
            shapes, owed = needs[: len(load)], list(needs[len(load) :])
            self._by_needs[needs] = LoadBound(self.patterns, shapes, owed, self.labs, wider)
        return self._by_needs[needs]

    def known(self, loads: Loads) -> tuple[Prices, Prices]:
        """The `floor` and `cost` of each load; 0 and NaN where there is none yet."""
        needs = self._needs(loads)
        figures = np.tile([0, np.nan], (len(loads), 1))
        if self._by_needs:
            keys = np.array(list(self._by_needs), dtype=np.int64)
            codes = keys @ self._hash_weights
            order = np.argsort(codes)
            places = order[codes[order].searchsorted(needs @ self._hash_weights) % len(codes)]
            same = (keys[places] == needs).all(axis=1)
            figures[same] = np.array([(each.floor, each.cost) for each in self._by_needs.values()])[places[same]]
        figures[~self.can_give[np.clip(needs[:, len(self.offers) :], -1, len(self.can_give) - 1)].all(axis=1)] = np.inf
        return figures[:, 0], figures[:, 1]

    def new_help(self, loads: Loads) -> Prices:
        """With --keep, the least that each load pays for lab and office slots that the assistant does not hold."""
        layout, profile = self.layout, self.patterns.profile
        if profile.held is None:
            return np.zeros(len(loads))
        posts = [post for post in profile.held - profile.barred if layout.demand[post] < 0]
        in_lab = layout.length[posts] * layout.is_lab[posts]
        offices = np.bincount(layout.campus[posts], layout.length[posts] - in_lab, len(layout.department.campuses))
        lacking = layout.owed(loads) - offices
        lacking[:, 0] -= self.labs[1]
        lacking = np.column_stack((lacking, np.full(len(loads), self.labs[0] - in_lab.sum())))
        return np.asarray(layout.change * np.ceil(np.maximum(lacking, 0) / self.longest_help).sum(axis=1))

    def week(self, load: Load) -> Week | None:
        """The best week found, with each section given back to its own row of Demand."""
        if (week := self.of(load).week) is None:
            return None
        posts, left = [], list(load)
        for post in week:
            if (shape := int(self.layout.demand[post])) >= 0:
                row = next(row for row, count in enumerate(left) if count and self.first_alike[row] == shape)
                left[row] -= 1
                post = self.offers[row][self.offers[shape].index(post)]
            posts.append(post)
        return tuple(sorted(posts))

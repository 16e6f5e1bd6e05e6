"""Makes plans with one number of lab minutes: shares out the sections, then finds times that fit together."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run
from tassign_core.timetable.solve.search.layout import Load, Loads, Prices, Profile, Seat, Week
from tassign_core.timetable.solve.search.master import dive
from tassign_core.timetable.solve.search.pricers import Pricers
from tassign_core.timetable.solve.search.repair import repair, tighten
from tassign_core.timetable.solve.search.shared_rows import Cover
from tassign_core.timetable.solve.search.split import Splits

Ties = Callable[[Seat, float], float]  # a little to add to a seat of this cost, to choose among equal splits

_DOUBT = 3.0  # minutes added to a load that is yet to be studied, so that a known one wins a tie
_TRIP = 90.0  # minutes of idle time to be wary of, for each further campus of such a load
_SHORTLIST = 300
_TRIES = 4  # splits that may turn out dearer than they looked before one is taken anyway
_UNEVEN_SPAN = 1 / 60  # with `before score`: minutes for each squared minute by which a span strays from the mean


class Planner:
    """`even_first`: put even hours and spans before short ones. `partial`: sections may be left untaught."""

    def __init__(
        self, shop: Pricers, profiles: Sequence[Profile], lab: int, *, even_first: bool = False, partial: bool = False
    ) -> None:
        self.shop, self.profiles, self.lab, self.even_first, self.partial = shop, profiles, lab, even_first, partial
        self.layout = layout = shop.layout
        self.cover = Cover.of(layout, 180.0 if profiles[0].held is None else 10.0 * layout.change)
        # Unavailability seldom changes which loads are good, so loads are generated as if there were none.
        kinds = [profile.unhindered if profile.plain else profile for profile in profiles]
        # The first of these hopes for the best from loads that are yet to be studied. The others are wary of them.
        self.hopes, self.kinds = self._splits(kinds, wary=False), self._splits(kinds, wary=True)
        self.people = self.kinds if kinds == list(profiles) else self._splits(profiles, wary=True)
        self.mean_span, self.best_split = 0.0, np.inf
        self.friction: dict[Seat, float] = defaultdict(float)  # what a seat has lost to other people's claims
        self.used: dict[Seat, float] = {}  # in earlier splits
        self.settled, self.rounds, self.width = False, 0, _SHORTLIST

    def _splits(self, profiles: Sequence[Profile], wary: bool) -> Splits:
        graph = functools.partial(self.shop.graph, lab=self.lab, even_first=self.even_first)
        return Splits(profiles, self.layout.sections, graph, functools.partial(self._expected, wary))

    def _expected(self, wary: bool, profile: Profile, loads: Loads, least: Prices) -> Prices:
        shop, labs, free = self.shop, (self.lab, self.lab), profile.unhindered
        unevenness = self.even_first * self.layout.unevenness(loads @ self.layout.hours)
        own = shop.solo(profile, labs)
        floors, costs = own.known(loads)
        guesses = [least - unevenness + own.new_help(loads), floors, shop.solo(free, shop.any_lab).known(loads)[0]]
        if profile != free:
            guesses += shop.solo(free, labs).known(loads)
        doubts = np.full(len(loads), _DOUBT)
        if wary and profile.plain:
            campuses = (self.layout.owed(loads) > 0).sum(axis=1)
            doubts += _TRIP * np.maximum(campuses - 1, 0.1) * (np.nanmax(guesses[1:], axis=0) == 0)
        costs = np.where(np.isnan(costs), np.nanmax(guesses, axis=0) + doubts, costs)
        if self.even_first and self.mean_span:
            costs += _UNEVEN_SPAN * (costs - self.mean_span) ** 2
        return np.asarray(costs + unevenness)

    def refine(self, budget: Budget) -> None:
        """LoadBound some loads that the relaxation wants. It is `settled` once it wants only known ones."""
        self.settled = not self.hopes.learn(self._study, budget)

    def _study(self, seats: Iterable[Seat], budget: Budget) -> bool:
        solo = self.shop.solo
        shared = (solo(profile, self.shop.any_lab).study(load) for profile, load in seats if profile.plain)
        own = (solo(profile, (self.lab, self.lab)).study(load) for profile, load in seats)
        return bool(sum(study.sketch(budget) for study in shared) or sum(study.find(budget) for study in own))

    def audition(self, shares: Mapping[Seat, float], budget: Budget) -> float:
        """The minutes that these loads, chosen with lab hours left open, lose by having this number of them."""
        loss = 0.0
        for (profile, load), share in shares.items():
            wide = self.shop.solo(profile, self.shop.any_lab).study(load)
            wide.sketch(budget)
            study = self.shop.solo(profile, (self.lab, self.lab)).study(load)
            study.glance(budget)
            loss += share * _TRIP * (not study.cost <= wide.floor)
        return loss

    def _candidates(self, budget: Budget) -> dict[Seat, float]:
        """With their least costs."""
        if (wanted := self.kinds.relax(budget)) is None:
            return {}
        random = self.layout.random
        seats = {**self.kinds.shortlist(self.width, random)[0], **{seat: self.kinds.least[seat] for seat in wanted}}
        if self.people is not self.kinds:
            loads = self._choose(self.kinds, seats, budget.part(0.6), None)
            chosen = {seat: seats[seat] for seat in zip(self.kinds.profiles, loads or (), strict=False)}
            self.people.fill(self.kinds.worth, budget, afresh=True)
            seats = self.people.shortlist(self.width, random)[0]
            for profile, kind in dict(zip(self.profiles, self.kinds.profiles, strict=True)).items():
                seats.update({(profile, load): least for (of, load), least in chosen.items() if of == kind})
        return {**self.used, **seats}

    def _choose(self, splits: Splits, seats: dict[Seat, float], budget: Budget, ties: Ties | None) -> list[Load] | None:
        """The best split among `seats`, to which more are added for as long as it leaves sections over."""
        layout, loads, unmet = self.layout, None, 100.0 * self.layout.change
        gap = 0.001 * layout.grain if ties else max(0.7 * layout.grain, len(self.profiles))  # a minute each
        run = Run(gap=gap, nodes=self.width // 3)
        for attempt in range(_TRIES):
            costs = splits.appraised(seats)
            for seat in costs:
                costs[seat] += self.friction.get(seat, 0) + (ties(seat, costs[seat]) if ties else 0)
            loads, _ = splits.choose(costs, budget.part(0.5), run, unmet)
            if loads and tuple(np.sum(loads, axis=0)) == layout.sections:
                return loads
            if budget.over or (loads and self.partial and attempt):
                break
            around = set(zip(splits.profiles, loads, strict=True)) if loads else splits.shares or [*seats][:20]
            seats.update(splits.near(around, self.width, layout.random))
        return loads if self.partial else None

    def _split(self, budget: Budget, ties: Ties | None) -> list[Load] | None:
        """A load for each assistant, each of which has a week."""
        patience = budget.part(0.15)
        least, labs, tries = self._candidates(budget), (self.lab, self.lab), 0
        while least and not budget.over:
            tries += 1
            if (loads := self._choose(self.people, least, budget, ties)) is None:
                self.width = min(2 * self.width, 8 * _SHORTLIST)
                return None
            chosen = {seat: least[seat] for seat in zip(self.profiles, loads, strict=True)}
            before = self.people.appraised(chosen)
            for profile, load in chosen:
                self.shop.solo(profile, labs).study(load).find(budget)
            after = self.people.appraised(chosen)
            hurried = tries >= _TRIES or patience.over or not self.rounds
            if len(after) == len(chosen) and (hurried or sum(after.values()) <= sum(before.values())):
                self.used.update(chosen)
                return loads
        return None

    def plan(self, budget: Budget, ties: Ties | None = None) -> list[Week] | None:
        """Weeks that are each legal. Together they may still miss the cover."""
        shop, layout, lab = self.shop, self.layout, self.lab
        loads = self._split(budget, ties)
        self.rounds += 1
        if loads is None or budget.over:
            return None
        seats = list(zip(self.profiles, loads, strict=True))
        weeks = [shop.solo(profile, (lab, lab)).week(load) or () for profile, load in seats]
        ideal = [layout.cost(profile, week) for profile, week in zip(self.profiles, weeks, strict=True)]
        self.best_split = min(self.best_split, sum(ideal))
        if self.rounds % 2 == (self.profiles[0].held is not None):  # repair alone is quicker, and often as good
            weeks = dive(shop, self.cover, seats, weeks, lab, budget.part(0.7))
        weeks = repair(shop, self.cover, seats, weeks, lab, budget)
        weeks = tighten(shop, self.cover, seats, weeks, ideal, lab, budget)
        crowded = self.cover.counts(weeks) > self.cover.highs
        for seat, week, cost in zip(seats, weeks, ideal, strict=True):
            loss = layout.cost(seat[0], week) - cost + self.cover.penalty * crowded[list(week)].sum()
            self.friction[seat] += loss / 2 / seats.count(seat)
        if self.even_first and not self.mean_span:
            self.mean_span, self.settled = sum(map(layout.span, weeks)) / len(weeks), False
        return weeks

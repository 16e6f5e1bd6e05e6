"""Makes plans with one number of lab minutes: shares out the sections, then finds times that fit together."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run
from tassign_core.timetable.search.cover import Cover
from tassign_core.timetable.search.layout import Load, Loads, Prices, Profile, Seat, Week
from tassign_core.timetable.search.master import dive
from tassign_core.timetable.search.repair import repair, tighten
from tassign_core.timetable.search.split import Splits
from tassign_core.timetable.search.workshop import Workshop

Ties = Callable[[Seat, float], float]  # a little to add to a seat of this cost, to choose among equal splits

_DOUBT = 3.0  # minutes added to a load that is yet to be studied, so that a known one wins a tie
_SHORTLIST = 300
_TRIES = 4  # splits that may turn out dearer than they looked before one is taken anyway
_UNEVEN_SPAN = 1 / 60  # with `before score`: minutes for each squared minute by which a span strays from the mean


class Planner:
    """`evening`: put even hours and spans before short ones. `partial`: sections may be left untaught."""

    def __init__(
        self, shop: Workshop, profiles: Sequence[Profile], lab: int, *, evening: bool = False, partial: bool = False
    ) -> None:
        self.shop, self.profiles, self.lab, self.evening, self.partial = shop, profiles, lab, evening, partial
        self.layout = layout = shop.layout
        self.cover = Cover.of(layout, 180.0 if profiles[0].held is None else 10.0 * layout.change)
        # Unavailability seldom changes which loads are good, so loads are generated as if there were none.
        kinds = [profile.unhindered if profile.plain else profile for profile in profiles]
        self.kinds, self.people = (
            Splits(some, layout.sections, lambda profile: shop.graph(profile, lab, evening), self._expected)
            for some in (kinds, profiles)
        )
        self.mean_span = 0.0
        self.friction: dict[Seat, float] = defaultdict(
            float
        )  # what a seat has been seen to lose to other people's claims
        self.wanted: dict[Seat, float] = {}  # by the relaxation
        self.used: dict[Seat, float] = {}  # in earlier splits
        self.settled, self.rounds, self.width = False, 0, _SHORTLIST

    def _expected(self, profile: Profile, loads: Loads, least: Prices) -> Prices:
        shop, labs, free = self.shop, (self.lab, self.lab), profile.unhindered
        unevenness = self.evening * self.layout.unevenness(loads @ self.layout.hours)
        own = shop.solo(profile, labs)
        floors, costs = own.known(loads)
        guesses = [least - unevenness + own.new_help(loads), floors, shop.solo(free, shop.any_lab).known(loads)[0]]
        if profile != free:
            guesses += shop.solo(free, labs).known(loads)
        costs = np.where(np.isnan(costs), np.nanmax(guesses, axis=0) + _DOUBT, costs)
        if self.evening and self.mean_span:
            costs += _UNEVEN_SPAN * (costs - self.mean_span) ** 2
        return np.asarray(costs + unevenness)

    def refine(self, budget: Budget) -> None:
        """One round of studying the loads that the relaxation wants. It is `settled` once it wants only known ones."""
        shop = self.shop
        if (seats := self.kinds.relax(budget)) is None:
            return
        shared = (shop.solo(profile, shop.any_lab).study(load) for profile, load in seats if profile.plain)
        own = (shop.solo(profile, (self.lab, self.lab)).study(load) for profile, load in seats)
        learnt = sum(study.sketch(budget) for study in shared) or sum(study.find(budget) for study in own)
        self.settled = not learnt and not budget.over
        self.wanted = {seat: self.kinds.least[seat] for seat in seats}

    def _candidates(self, budget: Budget) -> dict[Seat, float]:
        """With their least costs."""
        if self.kinds.relax(budget) is None:
            return {}
        random = self.layout.random
        seats = {**self.kinds.shortlist(self.width, random)[0], **self.wanted}
        if self.kinds.profiles != self.profiles:
            loads, _ = self.kinds.choose(self.kinds.appraised(seats), budget.part(0.3), self._run(), self._unmet)
            chosen = {seat: seats[seat] for seat in zip(self.kinds.profiles, loads or (), strict=False)}
            self.people.fill(self.kinds.worth, budget, afresh=True)
            seats = self.people.shortlist(self.width, random)[0]
            for profile, kind in dict(zip(self.profiles, self.kinds.profiles, strict=True)).items():
                seats.update({(profile, load): least for (of, load), least in chosen.items() if of == kind})
        return {**self.used, **seats}

    @property
    def _unmet(self) -> float:
        return 100.0 * self.layout.change

    def _run(self, share_of_grain: float = 0.7) -> Run:
        return Run(gap=share_of_grain * self.layout.grain, nodes=50)

    def _split(self, budget: Budget, ties: Ties | None) -> list[Load] | None:
        """A load for each assistant, each of which has a week."""
        least, labs, tries = self._candidates(budget), (self.lab, self.lab), 0
        while least and not budget.over:
            tries += 1
            costs = self.people.appraised(least)
            for seat in costs:
                costs[seat] += self.friction[seat] + (ties(seat, costs[seat]) if ties else 0)
            run = self._run(0.001 if ties else 0.7)
            loads, _ = self.people.choose(costs, budget.part(0.3), run, self._unmet)
            if loads is None or not (self.partial or tuple(np.sum(loads, axis=0)) == self.layout.sections):
                self.width = min(3 * self.width, 30 * _SHORTLIST)
                return None
            chosen = {seat: least[seat] for seat in zip(self.profiles, loads, strict=True)}
            before = self.people.appraised(chosen)
            for profile, load in chosen:
                self.shop.solo(profile, labs).study(load).find(budget)
            after = self.people.appraised(chosen)
            hurried = tries >= _TRIES or not self.rounds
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
        if self.rounds % 2 == (self.profiles[0].held is not None):  # repair alone is quicker, and often as good
            weeks = dive(shop, self.cover, seats, weeks, lab, budget.part(0.7))
        weeks = repair(shop, self.cover, seats, weeks, lab, budget)
        weeks = tighten(shop, self.cover, seats, weeks, ideal, lab, budget)
        crowded = self.cover.counts(weeks) > self.cover.highs
        for seat, week, cost in zip(seats, weeks, ideal, strict=True):
            loss = layout.cost(seat[0], week) - cost + self.cover.penalty * crowded[list(week)].sum()
            self.friction[seat] += loss / 2 / seats.count(seat)
        if self.evening and not self.mean_span:
            self.mean_span, self.settled = sum(map(layout.span, weeks)) / len(weeks), False
        return weeks

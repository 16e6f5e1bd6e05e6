"""Makes plans with one number of lab minutes: shares out the sections, then finds times that fit together."""

from __future__ import annotations

import functools
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run
from tassign_core.timetable.solve.search.layout import Allotment, Load, Loads, Prices, Profile, Week
from tassign_core.timetable.solve.search.master import dive
from tassign_core.timetable.solve.search.post_limits import PostLimits
from tassign_core.timetable.solve.search.pricers import Pricers
from tassign_core.timetable.solve.search.repair import repair, tighten
from tassign_core.timetable.solve.search.splits import Splits

Ties = Callable[[Allotment, float], float]  # a little to add to an allotment of this cost, to choose among equal splits
Costs = dict[Allotment, float]

_DOUBT = 3.0  # minutes added to a load that is yet to be priced, so that a known one wins a tie
_TRIP = 90.0  # minutes of idle time that a cautious estimate adds for each further campus of such a load,
_ONE_CAMPUS = 0.1  # and the part of that which it adds even for one campus
_MISS, _MISS_IN_CHANGES = 180.0, 10.0  # what a wrongly staffed post costs: in minutes or, with --keep, in changes
_UNTAUGHT_IN_CHANGES = 100.0  # what a section that nobody takes costs
_SHORTLIST, _LONGEST_SHORTLIST = 300, 2400  # loads in one integer program; it doubles after a failure
_LOADS_A_NODE = 3  # on the shortlist, for each node that its search may take
_GAP, _GAP_WITH_TIES = 0.7, 0.001  # in least steps of the objective; a split is only a means, so near enough will do
_FEW_LOADS = 20  # whose neighbours are added when there is no split at all to start from
_TRIES = 4  # splits that may turn out dearer than they looked before one is taken anyway
_UNEVEN_SPAN = 1 / 60  # with `before score`: minutes for each squared minute by which a span strays from the mean
# Shares of the time left: for a split that ignores unavailability, one try at a split, all careful tries, and a dive.
_FREE_SPLIT_SHARE, _TRY_SHARE, _PATIENT_SHARE, _DIVE_SHARE = 0.6, 0.5, 0.15, 0.7


class Planner:
    """`even_first`: put even hours and spans before short ones. `partial`: sections may be left untaught."""

    def __init__(
        self, pricers: Pricers, profiles: list[Profile], lab: int, *, even_first: bool = False, partial: bool = False
    ) -> None:
        self.pricers, self.profiles, self.lab = pricers, profiles, lab
        self.even_first, self.partial = even_first, partial
        self.layout = layout = pricers.layout
        self.limits = PostLimits.of(layout, _MISS if profiles[0].held is None else _MISS_IN_CHANGES * layout.change)
        # Unavailability seldom changes which loads are good, so loads are generated as if there were none.
        kinds = [profile.always_free if profile.plain else profile for profile in profiles]
        # Optimism about a load that is yet to be priced shows what to price next; caution, what to build a plan on.
        self.optimistic, self.kinds = self._splits(kinds, cautious=False), self._splits(kinds, cautious=True)
        self.people = self.kinds if kinds == profiles else self._splits(profiles, cautious=True)
        self.mean_span, self.best_split = 0.0, np.inf
        self.crowding: Costs = defaultdict(float)  # minutes lost in earlier plans because others wanted the same slots
        self.used: Costs = {}  # in earlier splits
        self.converged, self.rounds, self.width = False, 0, _SHORTLIST

    def _splits(self, profiles: Sequence[Profile], cautious: bool) -> Splits:
        graph = functools.partial(self.pricers.graph, lab=self.lab, even_first=self.even_first)
        return Splits(profiles, self.layout.sections, graph, functools.partial(self._expected, cautious))

    def _expected(self, cautious: bool, profile: Profile, loads: Loads, least: Prices) -> Prices:
        """Each load's cost if it has been priced; otherwise the best floor known for it, and a little more."""
        pricers, labs, free = self.pricers, (self.lab, self.lab), profile.always_free
        unevenness = self.even_first * self.layout.unevenness(loads @ self.layout.hours)
        own, widest = pricers.bounds(profile, labs), pricers.bounds(free, pricers.any_lab)
        floors, costs = own.known(loads)
        guesses = [least - unevenness + own.new_help(loads), floors, widest.known(loads)[0]]
        if profile != free:
            guesses += pricers.bounds(free, labs).known(loads)
        doubts = np.full(len(loads), _DOUBT)
        if cautious and profile.plain:
            campuses = (self.layout.owed(loads) > 0).sum(axis=1)
            doubts += _TRIP * np.maximum(campuses - 1, _ONE_CAMPUS) * (np.nanmax(guesses[1:], axis=0) == 0)
        costs = np.where(np.isnan(costs), np.nanmax(guesses, axis=0) + doubts, costs)
        if self.even_first and self.mean_span:
            costs += _UNEVEN_SPAN * (costs - self.mean_span) ** 2
        return np.asarray(costs + unevenness)

    def refine(self, budget: Budget) -> None:
        """Price some loads that the relaxation wants. It has `converged` once it wants only known ones."""
        self.converged = not self.optimistic.learn(self._price, budget)

    def _price(self, allotments: Iterable[Allotment], budget: Budget) -> bool:
        bounds = self.pricers.bounds
        shared = (bounds(profile, self.pricers.any_lab).of(load) for profile, load in allotments if profile.plain)
        own = (bounds(profile, (self.lab, self.lab)).of(load) for profile, load in allotments)
        return bool(sum(each.raise_floor(budget) for each in shared) or sum(each.find(budget) for each in own))

    def loss_on(self, shares: Mapping[Allotment, float], budget: Budget) -> float:
        """The minutes that these loads, chosen with lab hours left open, lose by having this number of them."""
        loss = 0.0
        for (profile, load), share in shares.items():
            wide = self.pricers.bounds(profile, self.pricers.any_lab).of(load)
            wide.raise_floor(budget)
            own = self.pricers.bounds(profile, (self.lab, self.lab)).of(load)
            own.find_at_floor(budget)
            loss += share * _TRIP * (not own.cost <= wide.floor)
        return loss

    def _candidates(self, budget: Budget) -> Costs:
        """The allotments from which to choose a split, with their least costs."""
        if (wanted := self.kinds.relax(budget)) is None:
            return {}
        random = self.layout.random
        least = self.kinds.shortlist(self.width, random)[0] | {each: self.kinds.least[each] for each in wanted}
        if self.people is not self.kinds:  # offer each person the loads of a split that ignores unavailability
            loads = self._choose(self.kinds, least, budget.part(_FREE_SPLIT_SHARE), None)
            chosen = {each: least[each] for each in zip(self.kinds.profiles, loads or (), strict=False)}
            self.people.fill(self.kinds.duals, budget, afresh=True)
            least = self.people.shortlist(self.width, random)[0]
            for profile, kind in dict(zip(self.profiles, self.kinds.profiles, strict=True)).items():
                least.update({(profile, load): cost for (of, load), cost in chosen.items() if of == kind})
        return self.used | least

    def _choose(self, splits: Splits, allotments: Costs, budget: Budget, ties: Ties | None) -> list[Load] | None:
        """The best split among `allotments`, to which more are added for as long as it leaves sections over."""
        layout, loads, unmet = self.layout, None, _UNTAUGHT_IN_CHANGES * self.layout.change
        a_minute_each = len(self.profiles)
        gap = _GAP_WITH_TIES * layout.grain if ties else max(_GAP * layout.grain, a_minute_each)
        run = Run(gap=gap, nodes=self.width // _LOADS_A_NODE)
        for attempt in range(_TRIES):
            costs = splits.estimated(allotments)
            for allotment in costs:
                costs[allotment] += self.crowding.get(allotment, 0) + (ties(allotment, costs[allotment]) if ties else 0)
            loads, _ = splits.choose(costs, budget.part(_TRY_SHARE), run, unmet)
            if loads and tuple(np.sum(loads, axis=0)) == layout.sections:
                return loads
            if budget.over or (loads and self.partial and attempt):
                break
            chosen = set(zip(splits.profiles, loads or (), strict=False))
            around = chosen or splits.shares or [*allotments][:_FEW_LOADS]
            allotments.update(splits.near(around, self.width, layout.random))
        return loads if self.partial else None

    def _split(self, budget: Budget, ties: Ties | None) -> list[Load] | None:
        """A load for each assistant, each of which has a week."""
        patience = budget.part(_PATIENT_SHARE)
        least, labs, tries = self._candidates(budget), (self.lab, self.lab), 0
        while least and not budget.over:
            tries += 1
            if (loads := self._choose(self.people, least, budget, ties)) is None:
                self.width = min(2 * self.width, _LONGEST_SHORTLIST)
                return None
            chosen = {allotment: least[allotment] for allotment in zip(self.profiles, loads, strict=True)}
            before = self.people.estimated(chosen)
            for profile, load in chosen:
                self.pricers.bounds(profile, labs).of(load).find(budget)
            after = self.people.estimated(chosen)
            hurried = tries >= _TRIES or patience.over or not self.rounds
            if len(after) == len(chosen) and (hurried or sum(after.values()) <= sum(before.values())):
                self.used.update(chosen)
                return loads
        return None

    def plan(self, budget: Budget, ties: Ties | None = None) -> list[Week] | None:
        """Weeks that are each legal. Together they may still staff some posts wrongly."""
        pricers, layout, lab = self.pricers, self.layout, self.lab
        loads = self._split(budget, ties)
        self.rounds += 1
        if loads is None or budget.over:
            return None
        allotments = list(zip(self.profiles, loads, strict=True))
        weeks = [pricers.bounds(profile, (lab, lab)).week(load) or () for profile, load in allotments]
        ideal = [layout.cost(profile, week) for profile, week in zip(self.profiles, weeks, strict=True)]
        self.best_split = min(self.best_split, sum(ideal))
        # Every other round goes without a dive: repair alone is quicker, and often as good.
        if self.rounds % 2 == (self.profiles[0].held is not None):
            weeks = dive(pricers, self.limits, allotments, weeks, lab, budget.part(_DIVE_SHARE))
        weeks = repair(pricers, self.limits, allotments, weeks, lab, budget)
        weeks = tighten(pricers, self.limits, allotments, weeks, ideal, lab, budget)
        crowded = self.limits.counts(weeks) > self.limits.highs
        for allotment, week, cost in zip(allotments, weeks, ideal, strict=True):
            loss = layout.cost(allotment[0], week) - cost + self.limits.penalty * crowded[list(week)].sum()
            self.crowding[allotment] += loss / 2 / allotments.count(allotment)
        if self.even_first and not self.mean_span:
            self.mean_span, self.converged = sum(map(layout.span, weeks)) / len(weeks), False
        return weeks

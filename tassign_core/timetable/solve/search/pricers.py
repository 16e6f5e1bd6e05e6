"""The load graphs, load bounds and pricers of one department, each made once and shared by the whole search."""

from __future__ import annotations

from functools import cache, lru_cache

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.timetable.help_hours import lab_choices
from tassign_core.timetable.problem import ANY, Plan
from tassign_core.timetable.solve.search.layout import Allotment, Labs, Layout, Prices, Profile
from tassign_core.timetable.solve.search.load_bounds import LoadBounds
from tassign_core.timetable.solve.search.loads import LoadGraph
from tassign_core.timetable.solve.search.meeting_patterns import Patterns, meeting_by_meeting
from tassign_core.timetable.solve.search.pricing import QUICK, Priced, Pricer

_PRICERS_KEPT = 500  # more saves setting them up again, and takes memory


class Pricers:
    """`labs` are the numbers of lab minutes to consider; by default, all that the rules allow."""

    def __init__(self, layout: Layout, labs: list[int] | None = None) -> None:
        self.layout, self.labs = layout, labs or lab_choices(layout.department)
        self.any_lab = min(self.labs, default=0), max(self.labs, default=0)
        apart = Layout(meeting_by_meeting(layout.department))
        self._patterns = cache(lambda profile: Patterns(layout, apart, profile))
        self._bounds = cache(self._new_bounds)
        self._graph = cache(lambda profile, lab, even_first: LoadGraph(layout, profile, lab, even_first))
        self._pricer = lru_cache(maxsize=_PRICERS_KEPT)(self._new_pricer)

    def labs_in_order(self, old: Plan | None = None) -> list[int]:
        """Nearest to the old plan's. Otherwise fewest first, as office hours are the easier to place."""
        usual = [self.layout.lab_minutes(self.layout.week(week)) for week in old.weeks if week] if old else []
        return sorted(self.labs, key=lambda lab: abs(lab - np.median(usual or [0])))

    def graph(self, profile: Profile, lab: int, even_first: bool = False) -> LoadGraph:
        return self._graph(profile, lab, even_first)

    def bounds(self, profile: Profile, labs: Labs) -> LoadBounds:
        """Shared by all who are free at the same times, whatever loads they may carry."""
        return self._bounds(profile._replace(weekly=ANY, taught=frozenset(), must=None), labs)

    def _new_bounds(self, profile: Profile, labs: Labs) -> LoadBounds:
        wider = (profile.always_free, labs if profile != profile.always_free else self.any_lab)
        within = self.any_lab[0] <= labs[0] and labs[1] <= self.any_lab[1]
        has_wider = within and wider != (profile, labs)
        return LoadBounds(self._patterns(profile), labs, self.bounds(*wider) if has_wider else None)

    def _new_pricer(self, allotment: Allotment, lab: int) -> Pricer:
        layout, (profile, load) = self.layout, allotment
        needs = [(frozenset(np.flatnonzero(layout.demand == row).tolist()), n) for row, n in enumerate(load) if n]
        return Pricer(layout, profile, needs, layout.owed(np.array([load]))[0].tolist(), (lab, lab))

    def price(self, allotment: Allotment, lab: int, prices: Prices, budget: Budget, cutoff: float = np.inf) -> Priced:
        """A quick search for weeks that cost less than `cutoff` at these prices."""
        return self._pricer(allotment, lab).cheapest(prices, (-np.inf, cutoff), QUICK, budget)

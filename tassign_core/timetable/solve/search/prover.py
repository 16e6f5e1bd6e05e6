"""The bound: no plan costs less than the best split of the sections, with each load at its floor.

It starts with everyone free at all times and with lab hours of their own choosing. Then each number of lab hours
gets a case of its own, with people as they are. The bound is that of the weakest case.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

import numpy as np

from tassign_core.solving.aims import gap_for
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run
from tassign_core.solving.status import Status
from tassign_core.timetable.solve.search.layout import Allotment, Labs, Loads, Prices, Profile
from tassign_core.timetable.solve.search.pricers import Pricers
from tassign_core.timetable.solve.search.splits import Splits

_SHORTLISTS = (500, 2000, 8000)  # loads in each integer program in turn; more prove more, but slowly
_SEARCH_SHARE, _LONGEST_SEARCH = 0.5, 4.0  # for one of them: a share of the time left, and seconds


class _Case:
    """The bound on the plans whose lab minutes lie within `labs`."""

    def __init__(self, pricers: Pricers, profiles: Sequence[Profile], labs: Labs, bound: float) -> None:
        self.pricers, self.labs, self.bound = pricers, labs, bound
        self.splits = Splits(profiles, pricers.layout.sections, partial(pricers.graph, lab=labs[0]), self._floors)
        self.stage = 0  # fractions of loads; then whole ones, from each of the shortlists in turn

    def _looser(self, profile: Profile) -> list[tuple[Profile, Labs]]:
        """Whose floors hold for this profile too, most widely shared first."""
        free = profile.always_free
        return list(dict.fromkeys([(free, self.pricers.any_lab), (free, self.labs), (profile, self.labs)]))

    def _floors(self, profile: Profile, loads: Loads, least: Prices) -> Prices:
        floors = [self.pricers.bounds(*looser).known(loads)[0] for looser in self._looser(profile)]
        return np.asarray(np.max([least, *floors], axis=0))

    def _raise_floors(self, allotments: Iterable[Allotment], budget: Budget) -> bool:
        """Do the cheapest kind of work that is left on these allotments."""
        bounds, labs = self.pricers.bounds, self.labs
        for depth in (1, 2, 3):
            loose = [bounds(*self._looser(profile)[:depth][-1]).of(load) for profile, load in allotments]
            if sum(each.raise_floor(budget) for each in loose if not budget.over):
                return True
        own = (bounds(profile, labs).of(load) for profile, load in allotments if not budget.over)
        return bool(sum(each.prove(budget) for each in own))

    def prove(self, bound: float) -> None:
        self.bound = max(self.bound, self.pricers.layout.rounded_up(bound))

    def step(self, budget: Budget) -> None:
        learning = self.splits.learn(self._raise_floors, budget)
        self.prove(self.splits.bound)
        if not (learning or (self.stage and self._whole_loads(budget)) or budget.over):
            self.stage += 1

    def _whole_loads(self, budget: Budget) -> bool:
        """Bound the splits into whole loads. Returns whether any load of the best one had a floor left to raise."""
        least, beyond = self.splits.shortlist(_SHORTLISTS[self.stage - 1], self.pricers.layout.random)
        if beyond <= self.bound:
            return False
        run, turn = Run(gap=gap_for(self.pricers.layout.grain)), budget.part(_SEARCH_SHARE, at_most=_LONGEST_SEARCH)
        loads, solution = self.splits.choose(self.splits.estimated(least), turn, run)
        self.prove(min(beyond, np.inf if solution.status is Status.INFEASIBLE else solution.bound or 0.0))
        return self._raise_floors(list(zip(self.splits.profiles, loads or (), strict=False)), budget)


class Prover:
    """Each `step` raises the weakest case. Bounds are in minutes."""

    def __init__(self, pricers: Pricers, profiles: Sequence[Profile], budget: Budget) -> None:
        self.pricers, self.profiles = pricers, profiles
        self._root = _Case(pricers, [profile.always_free for profile in profiles], pricers.any_lab, 0.0)
        self._root.splits.relax(budget)
        self._root.prove(self._root.splits.bound)  # the fewest contact hours
        self._cases: dict[int, _Case] = {}

    @property
    def bound(self) -> float:
        return min(map(self.bound_with, self.pricers.labs), default=np.inf)

    @property
    def root_finished(self) -> bool:
        """Whether the case with lab hours left open is done."""
        return bool(self._cases)

    @property
    def shares(self) -> dict[Allotment, float]:
        """The fractions of loads in that case's relaxation."""
        return self._root.splits.shares

    def bound_with(self, lab: int) -> float:
        return self._cases.get(lab, self._root).bound

    @property
    def _weakest(self) -> _Case:
        return min(self._cases.values(), key=lambda case: (case.bound, -case.stage), default=self._root)

    @property
    def finished(self) -> bool:
        """Whether the bound has gone as far as it can."""
        return self._weakest.stage > len(_SHORTLISTS)

    def step(self, budget: Budget) -> None:
        self._weakest.step(budget)
        if self._root.stage and not self._cases:
            self._cases = {m: _Case(self.pricers, self.profiles, (m, m), self._root.bound) for m in self.pricers.labs}

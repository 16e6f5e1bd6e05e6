"""The bound: no plan costs less than the best split of the sections, with each load at its floor.

It starts with everyone free at all times and with lab hours of their own choosing. Then each number of lab hours
gets a case of its own, with people as they are. The bound is that of the weakest case.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run
from tassign_core.solving.status import Status
from tassign_core.timetable.solve.search.layout import Labs, Loads, Prices, Profile, Seat
from tassign_core.timetable.solve.search.pricers import Pricers
from tassign_core.timetable.solve.search.split import Splits

_SHORTLISTS = (500, 2000, 8000)


class _Case:
    def __init__(self, shop: Pricers, profiles: Sequence[Profile], labs: Labs, bound: float) -> None:
        self.shop, self.labs, self.bound = shop, labs, bound
        self.splits = Splits(profiles, shop.layout.sections, lambda profile: shop.graph(profile, labs[0]), self._floors)
        self.stage = 0  # fractions of loads; then whole ones, from each of the shortlists in turn

    def _looser(self, profile: Profile) -> list[tuple[Profile, Labs]]:
        """Whose floors hold for this profile too, most widely shared first."""
        free = profile.unhindered
        return list(dict.fromkeys([(free, self.shop.any_lab), (free, self.labs), (profile, self.labs)]))

    def _floors(self, profile: Profile, loads: Loads, least: Prices) -> Prices:
        floors = [self.shop.solo(*looser).known(loads)[0] for looser in self._looser(profile)]
        return np.asarray(np.max([least, *floors], axis=0))

    def _raise_floors(self, seats: Iterable[Seat], budget: Budget) -> bool:
        """Do the cheapest kind of work that is left on these seats."""
        solo, labs = self.shop.solo, self.labs
        for depth in (1, 2, 3):
            studies = [solo(*self._looser(profile)[:depth][-1]).study(load) for profile, load in seats]
            if sum(study.sketch(budget) for study in studies if not budget.over):
                return True
        return bool(sum(solo(profile, labs).study(load).prove(budget) for profile, load in seats if not budget.over))

    def prove(self, bound: float) -> None:
        grain = self.shop.layout.grain
        self.bound = max(self.bound, float(np.ceil(bound / grain - 0.01) * grain))

    def step(self, budget: Budget) -> None:
        learning = self.splits.learn(self._raise_floors, budget)
        self.prove(self.splits.bound)
        if not (learning or (self.stage and self._whole_loads(budget)) or budget.over):
            self.stage += 1

    def _whole_loads(self, budget: Budget) -> bool:
        """Returns whether the best split had anything left to learn."""
        least, beyond = self.splits.shortlist(_SHORTLISTS[self.stage - 1], self.shop.layout.random)
        if beyond <= self.bound:
            return False
        run = Run(gap=0.9 * self.shop.layout.grain)
        loads, solution = self.splits.choose(self.splits.appraised(least), budget.part(0.5, at_most=4), run)
        self.prove(min(beyond, np.inf if solution.status is Status.INFEASIBLE else solution.bound or 0.0))
        return self._raise_floors(list(zip(self.splits.profiles, loads or (), strict=False)), budget)


class Prover:
    """Costs are in minutes."""

    def __init__(self, shop: Pricers, profiles: Sequence[Profile], budget: Budget) -> None:
        self.shop, self.profiles = shop, profiles
        self._root = _Case(shop, [profile.unhindered for profile in profiles], shop.any_lab, 0.0)
        self._root.splits.relax(budget)
        self._root.prove(self._root.splits.bound)  # the fewest contact hours
        self._cases: dict[int, _Case] = {}

    @property
    def bound(self) -> float:
        return min(map(self.bound_with, self.shop.labs), default=np.inf)

    @property
    def rooted(self) -> bool:
        """Whether the case with lab hours left open is done."""
        return bool(self._cases)

    @property
    def shares(self) -> dict[Seat, float]:
        """The loads that it uses."""
        return self._root.splits.shares

    def bound_with(self, lab: int) -> float:
        return self._cases.get(lab, self._root).bound

    @property
    def _weakest(self) -> _Case:
        return min(self._cases.values(), key=lambda case: (case.bound, -case.stage), default=self._root)

    @property
    def spent(self) -> bool:
        """Whether the bound has gone as far as it can."""
        return self._weakest.stage > len(_SHORTLISTS)

    def step(self, budget: Budget) -> None:
        self._weakest.step(budget)
        if self._root.stage and not self._cases:
            self._cases = {m: _Case(self.shop, self.profiles, (m, m), self._root.bound) for m in self.shop.labs}

"""A *split* says who teaches how many sections of what, before any times are chosen."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model, Run, Solution
from tassign_core.solving.status import Status
from tassign_core.timetable.solve.search.layout import Allotment, Load, Loads, Prices, Profile
from tassign_core.timetable.solve.search.loads import LoadGraph

_UNMET = 1e7  # the price of a section that nobody takes; far above the cost of any week
_NO_LOAD, _IMPOSSIBLE = 100 * _UNMET, 1000 * _UNMET  # of an assistant with no load, and of a load that has no week
_ROUNDING = 1e-3
_ROUNDS_TO_A_FILL = 4  # of pricing loads, before the pools are filled again, which is slow
_POOL, _LEAST_POOL = 24_000, 500  # loads looked at in one round: over all profiles, and for each
_NEW_COLUMNS = 30  # a round, over all profiles; more needs fewer rounds, but makes each slower
_LEAST_SHORTLIST, _LEAST_NEIGHBOURS = 12, 8  # loads for each profile or allotment, however many there are
_NEIGHBOUR_DISTANCE, _NEIGHBOUR_NOISE = 3, 2  # sections added or taken away; and added at random, for variety

Estimate = Callable[[Profile, Loads, Prices], Prices]  # what loads are taken to cost, given the least that they can


class _Pool(NamedTuple):
    """One profile's most promising loads, from which columns are drawn."""

    loads: Loads
    least: Prices
    costs: Prices
    others: float  # no load outside the pool costs less than this, once the duals of its sections are taken off


class Splits:
    """The ways to share `sections` among assistants with these profiles. Loads are generated from the duals."""

    def __init__(
        self, profiles: Sequence[Profile], sections: Load, graph: Callable[[Profile], LoadGraph], estimate: Estimate
    ) -> None:
        self.profiles, self.sections, self.graph, self.estimate = profiles, sections, graph, estimate
        self.people = Counter(profiles)
        self.relaxation = self._model(_UNMET)
        for row in range(len(sections), len(sections) + len(self.people)):
            self.relaxation.real(cost=_NO_LOAD, rows=[(row, 1.0)])
        self.columns: dict[Profile, dict[Load, int]] = {profile: {} for profile in self.people}
        self.least: dict[Allotment, float] = {}
        self.shares: dict[Allotment, float] = {}  # of the latest relaxation
        self.cost = 0.0  # and its cost
        self.pools: dict[Profile, _Pool] = {}
        self.duals = np.zeros(len(sections))  # one for each row of Demand, as the pools were last filled
        self.bound = 0.0  # at those duals; proved if the estimate never overstates a cost

    def _model(self, unmet: float | None) -> Model:
        model = Model()
        for count in self.sections:
            row = model.require([], count, count)
            if unmet is not None:
                model.real(cost=unmet, rows=[(row, 1.0)])
        for count in self.people.values():
            model.require([], count, count)
        return model

    def _add_column(self, model: Model, kind: int, load: Load, cost: float) -> int:
        entries = [(len(self.sections) + kind, 1.0), *((row, float(n)) for row, n in enumerate(load) if n)]
        return model.integer(cost=cost, rows=entries)

    def relax(self, budget: Budget, *, refill: bool = True) -> dict[Allotment, float] | None:
        """Allow fractions of loads, and generate those that lower the cost until none does. Returns the fractions."""
        self._estimate_again()
        while (solution := self.relaxation.solve(budget, Run(relax=True))).status is Status.OPTIMAL:
            if self._generate(solution):
                continue
            if refill:
                self.fill(solution.duals[: len(self.sections)], budget)
            if not budget.over and not self._generate(solution):
                shares = {(p, load): solution[x] for p, own in self.columns.items() for load, x in own.items()}
                self.shares = {allotment: share for allotment, share in shares.items() if share > 1e-6}
                self.cost = solution.objective or 0.0
                return self.shares
        return None

    def learn(self, price: Callable[[Iterable[Allotment], Budget], bool], budget: Budget) -> bool:
        """A few rounds of having the loads in use priced. Returns False once nothing more can be learnt."""
        for turn in range(_ROUNDS_TO_A_FILL):
            allotments = self.relax(budget, refill=not turn)
            if allotments is None or not price(allotments, budget):
                return turn > 0 or budget.over
        return True

    def _estimate_again(self) -> None:
        for profile, pool in self.pools.items():
            columns = self.columns[profile]
            loads = np.array(list(columns), dtype=np.int64).reshape(len(columns), len(self.sections))
            least = [self.least[profile, load] for load in columns]
            costs = self.estimate(profile, np.vstack((loads, pool.loads)), np.append(least, pool.least))
            self.pools[profile] = pool._replace(costs=costs[len(columns) :])
            for column, cost in zip(columns.values(), costs, strict=False):
                self.relaxation.program.costs[column] = min(cost, _IMPOSSIBLE)

    def fill(self, duals: Prices, budget: Budget, *, afresh: bool = False) -> None:
        """Pool each profile's cheapest loads at these duals. A pool that has them all is estimated only if `afresh`."""
        pools, bound = dict(self.pools), float(duals @ self.sections)
        for profile, count in self.people.items():
            if budget.over:
                return
            if afresh or profile not in pools or pools[profile].others < np.inf:
                most = max(_LEAST_POOL, _POOL // len(self.people))
                loads, least, others = self.graph(profile).cheapest(duals, self.sections, most)
                pools[profile] = _Pool(loads, least, self.estimate(profile, loads, least), others)
            pool = pools[profile]
            bound += count * (pool.costs - pool.loads @ duals).min(initial=pool.others)
        self.pools, self.duals, self.bound = pools, duals, bound

    def _generate(self, solution: Solution) -> bool:
        rows, grew = len(self.sections), False
        for kind, (profile, (loads, least, costs, _)) in enumerate(self.pools.items()):
            reduced = costs - loads @ solution.duals[:rows] - solution.duals[rows + kind]
            better = np.flatnonzero(reduced < -_ROUNDING)
            for best in better[np.argsort(reduced[better])[: 2 + _NEW_COLUMNS // len(self.people)]]:
                if (load := tuple(loads[best].tolist())) not in self.columns[profile]:
                    self.columns[profile][load] = self._add_column(self.relaxation, kind, load, costs[best])
                    self.least[profile, load], grew = least[best], True
        return grew

    def shortlist(self, most: int, random: np.random.Generator) -> tuple[dict[Allotment, float], float]:
        """About `most` of the loads of least reduced cost, with their least costs; and a bound on other splits."""
        allotments: dict[Allotment, float] = {}
        waste, room = np.inf, max(_LEAST_SHORTLIST, most // len(self.people))
        for profile, (loads, least, costs, others) in self.pools.items():
            reduced = costs - loads @ self.duals
            order = np.argsort(reduced + random.random(len(costs)))  # up to a minute of noise, to break ties
            allotments |= {(profile, tuple(loads[i].tolist())): least[i] for i in order[:room] if costs[i] < np.inf}
            if (best := reduced.min(initial=others)) < np.inf:
                waste = min(waste, reduced[order[room:]].min(initial=others) - best)
        return allotments, self.bound + waste

    def near(self, allotments: Collection[Allotment], most: int, random: np.random.Generator) -> dict[Allotment, float]:
        """About `most` loads that differ little from these, with their least costs.

        The loads of least reduced cost are often too alike to add up to the sections. Neighbours make up the rest.
        """
        found = {}
        for profile, load in (allotment for allotment in allotments if allotment[0] in self.pools):
            loads, least, costs, _ = self.pools[profile]
            steps = np.abs(loads - load).sum(axis=1)
            close = np.flatnonzero((steps <= _NEIGHBOUR_DISTANCE) & np.isfinite(costs))
            room = max(_LEAST_NEIGHBOURS, most // len(allotments))
            order = np.argsort(steps[close] + _NEIGHBOUR_NOISE * random.random(len(close)))[:room]
            found.update({(profile, tuple(loads[i].tolist())): least[i] for i in close[order]})
        return found

    def estimated(self, allotments: Mapping[Allotment, float]) -> dict[Allotment, float]:
        """From least costs to present ones, without the allotments that have turned out to be impossible."""
        by_profile: dict[Profile, list[Allotment]] = {}
        for allotment in allotments:
            by_profile.setdefault(allotment[0], []).append(allotment)
        costs: dict[Allotment, float] = {}
        for profile, own in by_profile.items():
            loads = np.array([load for _, load in own], dtype=np.int64)
            least = np.array([allotments[allotment] for allotment in own])
            costs.update(zip(own, self.estimate(profile, loads, least).tolist(), strict=True))
        return {allotment: cost for allotment, cost in costs.items() if cost < np.inf}

    def choose(
        self, costs: Mapping[Allotment, float], budget: Budget, run: Run, unmet: float | None = None
    ) -> tuple[list[Load] | None, Solution]:
        """A load for each assistant from those in `costs`. Sections may be left over only if `unmet` prices that."""
        model, kinds = self._model(unmet), {profile: kind for kind, profile in enumerate(self.people)}
        variables = {(p, load): self._add_column(model, kinds[p], load, cost) for (p, load), cost in costs.items()}
        solution = model.solve(budget, run)
        if not solution.status.has_plan:
            return None, solution
        loads: dict[Profile, list[Load]] = {profile: [] for profile in self.people}
        for (profile, load), variable in variables.items():
            loads[profile] += [load] * round(solution[variable])
        return [loads[profile].pop() for profile in self.profiles], solution

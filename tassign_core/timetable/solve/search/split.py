"""Who teaches how many sections of what, before any times are chosen."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model, Run, Solution
from tassign_core.solving.status import Status
from tassign_core.timetable.solve.search.layout import Load, Loads, Prices, Profile, Seat
from tassign_core.timetable.solve.search.loads import LoadGraph

UNMET = 1e7  # the price of a section that nobody takes; far above the cost of any week
_ROUNDING = 1e-3
_ROUNDS_TO_A_FILL = 4
_POOL = 24_000  # loads looked at in one round, over all profiles

Appraisal = Callable[[Profile, Loads, Prices], Prices]  # from the least that loads can cost, to what they are taken to


class _Pool(NamedTuple):
    loads: Loads
    least: Prices
    costs: Prices
    others: float  # no load outside the pool costs less than this, once the worth of its sections is taken off


class Splits:
    """The ways to share `sections` among assistants with these profiles. Loads are generated from the duals."""

    def __init__(
        self, profiles: Sequence[Profile], sections: Load, graph: Callable[[Profile], LoadGraph], appraise: Appraisal
    ) -> None:
        self.profiles, self.sections, self.graph, self.appraise = profiles, sections, graph, appraise
        self.people = Counter(profiles)
        self.relaxation = self._model(UNMET)
        for row in range(len(sections), len(sections) + len(self.people)):
            self.relaxation.real(cost=100 * UNMET, rows=[(row, 1.0)])
        self.columns: dict[Profile, dict[Load, int]] = {profile: {} for profile in self.people}
        self.least: dict[Seat, float] = {}
        self.shares: dict[Seat, float] = {}  # of the latest relaxation
        self.cost = 0.0  # and its cost
        self.pools: dict[Profile, _Pool] = {}
        self.worth = np.zeros(len(sections))  # of one section of each row, as the pools were last filled
        self.bound = 0.0  # at that worth; proved if the appraisal never overstates a cost

    def _model(self, unmet: float | None) -> Model:
        model = Model()
        for count in self.sections:
            row = model.require([], count, count)
            if unmet is not None:
                model.real(cost=unmet, rows=[(row, 1.0)])
        for count in self.people.values():
            model.require([], count, count)
        return model

    def _offer(self, model: Model, kind: int, load: Load, cost: float) -> int:
        entries = [(len(self.sections) + kind, 1.0), *((row, float(n)) for row, n in enumerate(load) if n)]
        return model.integer(cost=cost, rows=entries)

    def relax(self, budget: Budget, *, refill: bool = True) -> dict[Seat, float] | None:
        """Allow fractions of loads, and generate those that lower the cost until none does. Returns the fractions."""
        self._reappraise()
        while (solution := self.relaxation.solve(budget, Run(relax=True))).status is Status.OPTIMAL:
            if self._generate(solution):
                continue
            if refill:
                self.fill(solution.duals[: len(self.sections)], budget)
            if not budget.over and not self._generate(solution):
                shares = {(p, load): solution[x] for p, own in self.columns.items() for load, x in own.items()}
                self.shares = {seat: share for seat, share in shares.items() if share > 1e-6}
                self.cost = solution.objective or 0.0
                return self.shares
        return None

    def learn(self, study: Callable[[Iterable[Seat], Budget], bool], budget: Budget) -> bool:
        """A few rounds of having the loads in use studied. Returns False once nothing more can be learnt."""
        for turn in range(_ROUNDS_TO_A_FILL):
            seats = self.relax(budget, refill=not turn)
            if seats is None or not study(seats, budget):
                return turn > 0 or budget.over
        return True

    def _reappraise(self) -> None:
        for profile, pool in self.pools.items():
            columns = self.columns[profile]
            loads = np.array(list(columns), dtype=np.int64).reshape(len(columns), len(self.sections))
            least = [self.least[profile, load] for load in columns]
            costs = self.appraise(profile, np.vstack((loads, pool.loads)), np.append(least, pool.least))
            self.pools[profile] = pool._replace(costs=costs[len(columns) :])
            for column, cost in zip(columns.values(), costs, strict=False):
                self.relaxation.program.costs[column] = min(cost, 1000 * UNMET)

    def fill(self, worth: Prices, budget: Budget, *, afresh: bool = False) -> None:
        """Pool each profile's cheapest loads at this worth. A pool that has them all is appraised only if `afresh`."""
        pools, bound = dict(self.pools), float(worth @ self.sections)
        for profile, count in self.people.items():
            if budget.over:
                return
            if afresh or profile not in pools or pools[profile].others < np.inf:
                most = max(500, _POOL // len(self.people))
                loads, least, others = self.graph(profile).cheapest(worth, self.sections, most)
                pools[profile] = _Pool(loads, least, self.appraise(profile, loads, least), others)
            pool = pools[profile]
            bound += count * (pool.costs - pool.loads @ worth).min(initial=pool.others)
        self.pools, self.worth, self.bound = pools, worth, bound

    def _generate(self, solution: Solution) -> bool:
        rows, grew = len(self.sections), False
        for kind, (profile, (loads, least, costs, _)) in enumerate(self.pools.items()):
            reduced = costs - loads @ solution.duals[:rows] - solution.duals[rows + kind]
            better = np.flatnonzero(reduced < -_ROUNDING)
            for best in better[np.argsort(reduced[better])[: 2 + 30 // len(self.people)]]:
                if (load := tuple(loads[best].tolist())) not in self.columns[profile]:
                    self.columns[profile][load] = self._offer(self.relaxation, kind, load, costs[best])
                    self.least[profile, load], grew = least[best], True
        return grew

    def shortlist(self, most: int, random: np.random.Generator) -> tuple[dict[Seat, float], float]:
        """About `most` of the least wasteful loads with their least costs, and a bound on splits with any other."""
        seats, waste = {}, np.inf
        for profile, (loads, least, costs, others) in self.pools.items():
            reduced = costs - loads @ self.worth
            order, room = np.argsort(reduced + random.random(len(costs))), max(12, most // len(self.people))
            seats.update({(profile, tuple(loads[i].tolist())): least[i] for i in order[:room] if costs[i] < np.inf})
            if (best := reduced.min(initial=others)) < np.inf:
                waste = min(waste, reduced[order[room:]].min(initial=others) - best)
        return seats, self.bound + waste

    def near(self, seats: Collection[Seat], most: int, random: np.random.Generator) -> dict[Seat, float]:
        """About `most` loads that differ little from these, with their least costs.

        The least wasteful loads are often too alike to add up to the sections. Neighbours can take up the difference.
        """
        found = {}
        for profile, load in (seat for seat in seats if seat[0] in self.pools):
            loads, least, costs, _ = self.pools[profile]
            steps = np.abs(loads - load).sum(axis=1)
            close = np.flatnonzero((steps <= 3) & np.isfinite(costs))
            order = np.argsort(steps[close] + 2 * random.random(len(close)))[: max(8, most // len(seats))]
            found.update({(profile, tuple(loads[i].tolist())): least[i] for i in close[order]})
        return found

    def appraised(self, seats: Mapping[Seat, float]) -> dict[Seat, float]:
        """From least costs to present ones, without the seats that have turned out to be impossible."""
        by_profile: dict[Profile, list[Seat]] = {}
        for seat in seats:
            by_profile.setdefault(seat[0], []).append(seat)
        costs: dict[Seat, float] = {}
        for profile, own in by_profile.items():
            loads, least = np.array([load for _, load in own], dtype=np.int64), np.array([seats[seat] for seat in own])
            costs.update(zip(own, self.appraise(profile, loads, least).tolist(), strict=True))
        return {seat: cost for seat, cost in costs.items() if cost < np.inf}

    def choose(
        self, costs: Mapping[Seat, float], budget: Budget, run: Run, unmet: float | None = None
    ) -> tuple[list[Load] | None, Solution]:
        """A load for each assistant from those in `costs`. Sections may be left over only if `unmet` prices that."""
        model, kinds = self._model(unmet), {profile: kind for kind, profile in enumerate(self.people)}
        variables = {(p, load): self._offer(model, kinds[p], load, cost) for (p, load), cost in costs.items()}
        solution = model.solve(budget, run)
        if not solution.status.has_plan:
            return None, solution
        loads: dict[Profile, list[Load]] = {profile: [] for profile in self.people}
        for (profile, load), variable in variables.items():
            loads[profile] += [load] * round(solution[variable])
        return [loads[profile].pop() for profile in self.profiles], solution

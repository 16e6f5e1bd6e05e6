"""Seats a session by choosing one whole set of rooms for each exam (column generation).

A model that counts rooms can take a fraction of a large one, and so proves little about the fewest rooms. One that
mixes whole sets cannot. Its relaxation gives bounds that are nearly always met, and fixing one exam after another to
the set that it uses most gives a plan that nearly always meets them.
"""

from __future__ import annotations

import math
import random
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from tassign_core.proctors.problem import Period, Plan
from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.knapsack import Knapsack, Offer, Pattern
from tassign_core.proctors.solve.like_rooms import hand_out, like_rooms
from tassign_core.proctors.solve.students import spread_students
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import INF, Model, Run, Solution

_UNSEATED, _OVERSTAFFED = 1e5, 1e2  # penalties that keep the relaxation solvable
_ROUNDING = 1e-4  # the error allowed for in the relaxation's figures
_DIVES = 12  # more find the bound's plan more often, and delay the integer programme where none exists
_ROOT_SHARE, _STEP_SHARE = 0.6, 0.3  # of the time left: for the first relaxation, and for each one during a dive
_LEAST_WEIGHT = 0.2  # of a set in a random dive: lower strays further from what the relaxation favours
_PROCTOR_IN_SEATS = 0.1  # what a proctor costs when seats are to be saved: so little that it only breaks ties
_LARGEST_TABLE = 2e7  # entries of one knapsack; a larger exam goes straight to the integer programme

Choice = Mapping[int, Pattern]  # by exam


class Packing(NamedTuple):
    """A seating, and a bound on its rooms."""

    plan: Plan | None  # not checked against the rows that are marked Keep
    bound: int  # proved


class Patterns:
    """The master problem: a row for each exam, for each group of rooms in each clique of exams, and for proctors."""

    def __init__(self, case: Case, session: Sequence[int]) -> None:
        self.period, self.clashes, self.held, self.session = case.period, case.clashes, case.held, session
        self._groups = like_rooms(case, session)
        self._offers = {e: list(self._offers_to(e)) for e in session}
        self._hardest_first = sorted(session, key=self._freedom)
        cliques = case.clashes.cliques(session)
        self._cliques = {e: [c for c, clique in enumerate(cliques) if e in clique] for e in session}
        self._model = model = Model()
        self._seated = {e: model.require((), 1, 1) for e in session}
        self._booked = [[model.require((), high=len(group)) for group in self._groups] for _ in cliques]
        self._staffed = model.require(())
        self._penalties = [(model.real(rows=[(row, 1)]), _UNSEATED) for row in self._seated.values()]
        self._penalties.append((model.real(rows=[(self._staffed, -1)]), _OVERSTAFFED))
        self._columns: dict[tuple[int, Pattern], int] = {}
        self._room_cost, self._random = 0, random.Random(0)
        self._best: Choice | None = None

    @staticmethod
    def can_tabulate(period: Period, session: Sequence[int]) -> bool:
        """Whether the knapsack's table is small enough for the session's largest exam."""
        students = max(period.exams[e].students for e in session)
        return students * sum(period.needed(min(room.capacity, students)) for room in period.rooms) < _LARGEST_TABLE

    def fewest_proctors(self, budget: Budget) -> int:
        """A proved bound."""
        self._keep_if_best(self._complete({}))
        least = sum(map(self.period.least_for, self.session))
        if self._best and _size(self._best)[0] == least:
            return least
        self._aim(room_cost=0)
        return max(least, self._relax({}, budget, least)[1])

    def fewest_rooms(self, proctors: int, budget: Budget) -> Packing:
        """The best plan found, and a bound on the rooms of any plan with exactly so many proctors."""
        self._model.limit_row(self._staffed, high=proctors)
        self._aim(room_cost=1)
        relaxed, bound = self._relax({}, budget.part(_ROOT_SHARE), 0)
        self._dive(relaxed, (proctors, bound - proctors), budget)
        return Packing(self._plan(self._best) if self._best else None, bound - proctors)

    def _dive(self, root: Solution, goal: tuple[int, int], budget: Budget) -> None:
        """Fix one exam after another. Each dive that falls short starts again with random choices."""
        for attempt in range(_DIVES):
            relaxed, fixed = root, dict[int, Pattern]()
            while relaxed.status.has_plan and not self._meets(goal) and self._fix_largest(relaxed, fixed, attempt > 0):
                self._keep_if_best(self._complete(fixed))
                relaxed, bound = self._relax(fixed, budget.part(_STEP_SHARE), sum(goal))
                if self._best and bound >= sum(_size(self._best)) + _OVERSTAFFED * (_size(self._best)[0] - goal[0]):
                    break
            for column in fixed.items():
                self._model.limit(self._columns[column], 0, INF)
            if self._meets(goal) or budget.over:
                return

    def _meets(self, goal: tuple[int, int]) -> bool:
        return self._best is not None and _size(self._best) <= goal

    def _offers_to(self, e: int) -> Iterator[Offer]:
        """One for each group that the exam may use, as yet without a price."""
        period = self.period
        kept = {sitting.room: sitting for sitting in self.held.sittings if sitting.exam == e}
        present = Counter(post.room for post in self.held.posts if post.exam == e)
        for g, (r, *_) in enumerate(self._groups):
            seats = min(period.rooms[r].capacity, kept[r].students if r in kept else INF)
            fewest = kept[r].proctors if r in kept else max(period.rooms[r].min_proctors, present[r])
            counts = range(fewest, max(fewest, 0 if r in kept else period.needed(int(seats))) + 1)
            if seats and fewest and period.may_use(e, r):
                ways = tuple((count, int(min(seats, count * period.per_proctor))) for count in counts)
                yield Offer(g, 0.0, ways, forced=r in kept or r in present)

    def _freedom(self, e: int) -> tuple[bool, bool, int]:
        """Sorts first the exams that have least choice: with kept rows, with a list of rooms, and then the largest."""
        exam = self.period.exams[e]
        return not any(offer.forced for offer in self._offers[e]), exam.rooms is None, -exam.students

    def _open_offers(self, e: int, prices: Sequence[float], used: Counter[tuple[int, int]]) -> tuple[Offer, ...]:
        """One for each room that is still free for the exam."""
        offers: list[Offer] = []
        for g, _, ways, forced in self._offers[e]:
            free = len(self._groups[g]) - max(used.get((c, g), 0) for c in self._cliques[e])
            offers += [Offer(g, prices[g], ways, forced)] * free
        return tuple(offers)

    def _used(self, chosen: Choice) -> Counter[tuple[int, int]]:
        """The rooms taken, by clique and group."""
        return Counter((c, g) for e, pattern in chosen.items() for c in self._cliques[e] for g, _ in pattern)

    def _complete(self, fixed: Choice) -> Choice | None:
        """Seat the other exams greedily: to save proctors or, if the rooms then run out, to save seats."""
        capacities = [self.period.rooms[group[0]].capacity for group in self._groups]
        shares = [capacity / (max(capacities) + 1) for capacity in capacities]
        return self._greedily(fixed, [1 + share / 2 for share in shares], _OVERSTAFFED) or self._greedily(
            fixed, shares, _PROCTOR_IN_SEATS / (max(capacities) + 1)
        )

    def _greedily(self, fixed: Choice, prices: Sequence[float], proctor_price: float) -> Choice | None:
        chosen = dict(fixed)
        for e in self._hardest_first:
            if e not in chosen:
                students = self.period.exams[e].students
                knapsack = Knapsack(self._open_offers(e, prices, self._used(chosen)), proctor_price, students)
                if knapsack.cost(students) == INF:
                    return None
                chosen[e] = knapsack.pattern(students)
                self._add(e, chosen[e])
        return chosen

    def _keep_if_best(self, choice: Choice | None) -> None:
        if choice and (self._best is None or _size(choice) < _size(self._best)):
            self._best = choice

    def _add(self, e: int, pattern: Pattern) -> bool:
        """Returns whether the column is new."""
        if (e, pattern) in self._columns:
            return False
        proctors, rooms = _size({e: pattern})
        rows = [(self._booked[c][g], 1.0) for c in self._cliques[e] for g, _ in pattern]
        rows += [(self._seated[e], 1), (self._staffed, proctors)]
        self._columns[e, pattern] = self._model.real(cost=proctors + self._room_cost * rooms, rows=rows)
        return True

    def _aim(self, room_cost: int) -> None:
        """Minimise proctors, plus this much for each room."""
        self._room_cost = room_cost
        costs = [(v, _size({e: pattern})[0] + room_cost * len(pattern)) for (e, pattern), v in self._columns.items()]
        self._model.aim([*self._penalties, *costs], maximise=False)

    def _relax(self, fixed: Choice, budget: Budget, bound: int) -> tuple[Solution, int]:
        """Add the sets that are cheap at the rooms' dual prices, until the rounded bound can rise no further."""
        last = relaxed = self._model.solve(budget, Run(relax=True))
        used = self._used(fixed)
        while relaxed.objective is not None and relaxed.objective > bound + _ROUNDING:
            saving, added = 0.0, False
            for e, knapsack in self._priced(relaxed, fixed, used):
                students = self.period.exams[e].students
                if (gain := relaxed.duals[self._seated[e]] - knapsack.cost(students)) > 0:
                    saving += gain
                    added |= gain > _ROUNDING / 100 and self._add(e, knapsack.pattern(students))
            bound = max(bound, math.ceil(relaxed.objective - saving - _ROUNDING))
            if not added:
                break
            last, relaxed = relaxed, self._model.solve(budget, Run(relax=True))
        return relaxed if relaxed.status.has_plan else last, bound

    def _priced(
        self, relaxed: Solution, fixed: Choice, used: Counter[tuple[int, int]]
    ) -> Iterator[tuple[int, Knapsack]]:
        """The pricing problem of each exam that is not yet fixed. Exams with the same offers share one."""
        alike: dict[tuple[Offer, ...], list[int]] = defaultdict(list)
        for e in self.session:
            if e not in fixed:
                prices = self._room_cost - relaxed.duals[[self._booked[c] for c in self._cliques[e]]].sum(axis=0)
                alike[self._open_offers(e, prices.tolist(), used)].append(e)
        for offers, exams in alike.items():
            knapsack = Knapsack(
                offers, 1 - relaxed.duals[self._staffed], max(self.period.exams[e].students for e in exams)
            )
            yield from ((e, knapsack) for e in exams)

    def _fix_largest(self, relaxed: Solution, fixed: dict[int, Pattern], randomised: bool) -> bool:
        """Fix the set that the relaxation uses most, and any that it takes whole, if they fit beside those fixed."""
        before = len(fixed)
        parts = [
            (relaxed[v], column)
            for column, v in self._columns.items()
            if v < len(relaxed.values) and relaxed[v] > _ROUNDING
        ]
        parts.sort(key=lambda entry: -entry[0] * (self._random.uniform(_LEAST_WEIGHT, 1) if randomised else 1))
        for part, (e, pattern) in parts:
            if len(fixed) > before and (randomised or part < 1 - _ROUNDING):
                break
            used = self._used({**fixed, e: pattern})
            if e not in fixed and all(count <= len(self._groups[g]) for (_, g), count in used.items()):
                fixed[e] = pattern
                self._model.limit(self._columns[e, pattern], 1, 1)
        return len(fixed) > before

    def _plan(self, choice: Choice) -> Plan:
        period = self.period
        wants = {e: [(self._groups[g], proctors) for g, proctors in choice[e]] for e in self.session}
        rooms = hand_out(self.clashes, wants)
        return Plan(
            tuple(s for e, own in rooms for s in spread_students(period, e, period.exams[e].students, own, self.held))
        )


def _size(choice: Choice) -> tuple[int, int]:
    """Its proctors and its rooms."""
    counts = [proctors for pattern in choice.values() for _, proctors in pattern]
    return sum(counts), len(counts)

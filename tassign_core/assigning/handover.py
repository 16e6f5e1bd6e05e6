"""What it would break to hand an absent person's work to others, and chains of swaps that break nothing."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from tassign_core.arithmetic import exceeds
from tassign_core.assigning.problem import Limit, Pair, Problem
from tassign_core.assigning.sums import EVERYONE, PairIndex
from tassign_core.solving.budget import Budget

_CHAINS_A_PLACE = 20  # that are followed on from each vacant place: more find rarer chains, and take longer


class Step(NamedTuple):
    """One person's work goes to another, with all that goes together with it."""

    work: int
    giver: int
    taker: int


class Handover:
    """A plan from which one person is away. Their own limits do not count, nor does what is broken already."""

    def __init__(self, problem: Problem, pairs: Collection[Pair], absent: int, lead: Sequence[int]) -> None:
        self._problem, self._absent, self._lead = problem, absent, lead
        self._index = PairIndex(dict.fromkeys(pairs, 0), problem.offer)
        self._tied: dict[int, list[int]] = defaultdict(list)
        for work, first in enumerate(lead):
            self._tied[first].append(work)
        self._of_person: dict[int, list[Limit]] = defaultdict(list)  # limits about one person
        self._of_work: dict[int, list[Limit]] = defaultdict(list)  # the others
        for limit in problem.limits:
            if len(limit.sum) == 1 and len(people := limit.sum[0].people) == 1:
                self._of_person[min(people)].append(limit)
            else:
                for work in limit.work:
                    self._of_work[work].append(limit)
        self._of_person.pop(absent, None)

    def tied_to(self, work: int) -> list[int]:
        """The work, with all that goes together with it."""
        return self._tied[self._lead[work]]

    def takers(self, work: int) -> list[int]:
        """Those who do not have this work, and whom nothing bars from it."""
        holders, offers = self._index.of_work.get(work, {}), self._problem.offers
        others = (person for person in range(self._problem.people) if person not in holders and person != self._absent)
        return [person for person in others if all(piece in offers[person] for piece in self.tied_to(work))]

    def breaches(self, steps: Sequence[Step]) -> Iterator[tuple[Limit, int]]:
        """Each limit that these steps would break, or break further, with its person or EVERYONE."""
        people = {person for step in steps for person in (step.giver, step.taker)} - {self._absent}
        work = [piece for step in steps for piece in self.tied_to(step.work)]
        limits = [limit for person in people for limit in self._of_person[person]]
        limits += dict.fromkeys(limit for piece in work for limit in self._of_work[piece])
        return self._worsened(limits, people, steps)

    def _worsened(
        self, limits: Sequence[Limit], people: Collection[int], steps: Sequence[Step]
    ) -> Iterator[tuple[Limit, int]]:
        moves = [(piece, giver, taker) for work, giver, taker in steps for piece in self.tied_to(work)]
        lost, gained = {(giver, piece) for piece, giver, _ in moves}, {(taker, piece) for piece, _, taker in moves}
        theirs = {(person, work) for person in people for work in self._index.of_person.get(person, ())}
        own = self._indexes(theirs, lost, {pair for pair in gained if pair[0] in people})
        for limit in limits:
            before, after = own
            if not limit.each:
                staff = {(person, work) for work in limit.work for person in self._index.of_work.get(work, ())}
                before, after = self._indexes(staff, lost, gained)
            if now := _excesses(after, limit):
                was = _excesses(before, limit)
                yield from ((limit, who) for who in now if who in (*people, EVERYONE) and exceeds(now[who], was[who]))

    def _indexes(self, pairs: set[Pair], lost: set[Pair], gained: set[Pair]) -> tuple[PairIndex, PairIndex]:
        before, after = (dict.fromkeys(some, 0) for some in (pairs, (pairs - lost) | gained))
        return PairIndex(before, self._problem.offer), PairIndex(after, self._problem.offer)

    def _suits(self, taking: Step, giving: Step) -> bool:
        """Whether one link of a chain is within the limits of the person who makes it."""
        limits = [*self._of_person[taking.taker], *(limit for limit in self._of_work[taking.work] if limit.each)]
        return not any(self._worsened(limits, {taking.taker}, (taking, giving)))

    def shortest_chain(self, work: int, budget: Budget) -> list[Step]:
        """Someone takes the work and gives up a piece of their own to the next, and so on. Empty if none is found."""
        # Breadth first. Each entry is the steps so far, and the place that they leave to be filled.
        chains: list[tuple[list[Step], int, int]] = [([], work, self._absent)]
        reached: Counter[tuple[int, int]] = Counter()
        while chains:
            growing = []
            for steps, vacant, giver in chains:
                involved = {step.taker for step in steps}
                for taker in (person for person in self.takers(vacant) if person not in involved):
                    longer = [*steps, Step(vacant, giver, taker)]
                    if budget.over:
                        return []
                    if not any(self.breaches(longer)):
                        return longer
                    growing.append(longer)
            chains = []
            for steps in growing:
                last = steps[-1]
                for piece in sorted({self._lead[own] for own in self._index.of_person.get(last.taker, ())}):
                    wanted = reached[piece, last.taker] < _CHAINS_A_PLACE and not budget.over
                    if wanted and self._suits(last, Step(piece, last.taker, self._absent)):
                        reached[piece, last.taker] += 1
                        chains.append((steps, piece, last.taker))
        return []


def _excesses(index: PairIndex, limit: Limit) -> dict[int, float]:
    """By person: how far the limit is passed, over all its periods."""
    found: dict[int, float] = defaultdict(float)
    for person, row in index.rows(limit):
        if excess := limit.excess(sum(row.amounts())):
            found[person] += abs(excess)
    return found

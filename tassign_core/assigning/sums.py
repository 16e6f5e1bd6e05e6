"""Writes limits and scores out over a given set of pairs. The model, the search and plain evaluation all start here."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple

from tassign_core.assigning.problem import Count, Limit, Offer, Pair, Problem, Sum

EVERYONE = -1  # in place of a person, for a row that adds people up


class Group(NamedTuple):
    """An amount that counts if any, or all, of several pairs are in the plan."""

    amount: float
    members: tuple[int, ...]
    needs_all: bool


class Row(NamedTuple):
    """One sum, over the numbers that a PairIndex gives to pairs."""

    singles: list[tuple[int, float]]  # (pair, amount)
    groups: list[Group]

    def amounts(self) -> list[float]:
        return [amount for _, amount in self.singles] + [group.amount for group in self.groups]

    def can_break(self, limit: Limit) -> bool:
        """Whether its sum could lie outside the limit, if just the wrong terms counted."""
        amounts = self.amounts()
        return bool(limit.excess(sum(a for a in amounts if a > 0)) or limit.excess(sum(a for a in amounts if a < 0)))


class PairIndex:
    """The pairs under discussion, each with a number: its variable, say. Any other pair is simply not taken."""

    def __init__(self, numbers: Mapping[Pair, int], offer: Callable[[int, int], Offer]) -> None:
        self.numbers, self.offer = numbers, offer
        self.of_person: dict[int, dict[int, int]] = {}  # person -> work -> number
        self.of_work: dict[int, dict[int, int]] = {}  # work -> person -> number
        for (person, work), number in numbers.items():
            self.of_person.setdefault(person, {})[work] = number
            self.of_work.setdefault(work, {})[person] = number

    def rows(self, limit: Limit) -> Iterator[tuple[int, Row]]:
        """Each sum that the limit holds, with its person or EVERYONE. Empty sums are left out if 0 is allowed."""
        rows = self._rows(limit.sum, limit.each)
        if limit.excess(0.0):
            for person in limit.sum[0].people if limit.each else (EVERYONE,):
                for period in limit.sum[0].measure.periods:
                    rows.setdefault((person, period), Row([], []))
        return ((person, row) for (person, _), row in rows.items())

    def row(self, score: Sum) -> Row:
        """A score as one sum."""
        rows = self._rows(score, each=False).values()
        return Row([single for row in rows for single in row.singles], [group for row in rows for group in row.groups])

    def _rows(self, counts: Sum, each: bool) -> dict[tuple[int, int], Row]:
        rows: dict[tuple[int, int], Row] = defaultdict(lambda: Row([], []))
        for count in counts:
            terms, by_work, times = count.measure.terms, count.measure.by_work, count.measure.times
            members: dict[tuple[int, int], list[int]] = defaultdict(list)  # by (person, term)
            for person, work, number in self._pairs_in(count):
                for position in by_work[work]:
                    amount, pieces, period, _ = terms[position]
                    if count.once or len(pieces) > 1:
                        members[EVERYONE if count.once else person, position].append(number)
                    elif amount := amount * count.weight * (getattr(self.offer(person, work), times) if times else 1):
                        rows[person if each else EVERYONE, period].singles.append((number, amount))
            for (person, position), numbers in members.items():
                amount, pieces, period, needs_all = terms[position]
                if needs_all and len(numbers) < len(pieces):
                    continue
                row, distinct = rows[person if each else EVERYONE, period], tuple(sorted(set(numbers)))
                if len(distinct) == 1:
                    row.singles.append((distinct[0], amount * count.weight))
                else:
                    row.groups.append(Group(amount * count.weight, distinct, needs_all))
        return rows

    def _pairs_in(self, count: Count) -> Iterator[tuple[int, int, int]]:
        """Goes by person or by work, whichever is the smaller share of the whole."""
        people, measured = count.people, count.measure.by_work
        if len(people) * len(self.of_work) <= len(measured) * len(self.of_person):
            for person in people:
                yield from ((person, w, n) for w, n in self.of_person.get(person, {}).items() if w in measured)
        else:
            for work in measured:
                yield from ((p, work, n) for p, n in self.of_work.get(work, {}).items() if p in people)


class Evaluation:
    """What limits and scores come to under one plan."""

    def __init__(self, problem: Problem, pairs: Collection[Pair]) -> None:
        # With only the plan's own pairs under discussion, every term that is written out counts.
        self._index = PairIndex({pair: number for number, pair in enumerate(pairs)}, problem.offer)
        self._limits = problem.limits

    def score(self, score: Sum) -> float:
        return round(math.fsum(self._index.row(score).amounts()), 9)

    def excess(self, limit: Limit) -> float:
        """How far the plan lies outside the limit at worst: negative for below, and 0 if it holds."""
        return max((limit.excess(sum(row.amounts())) for _, row in self._index.rows(limit)), key=abs, default=0.0)

    def is_tight(self, limit: Limit) -> bool:
        """Whether the plan is within one step of the limit."""
        values = [sum(row.amounts()) for _, row in self._index.rows(limit)] or [0.0]
        return bool(limit.excess(max(values) + limit.step) or limit.excess(min(values) - limit.step))

    def breaches(self) -> Iterator[tuple[Limit, float]]:
        """Each of the problem's limits that the plan breaks, with its excess."""
        return ((limit, excess) for limit in self._limits if (excess := self.excess(limit)))

    @property
    def is_legal(self) -> bool:
        return next(self.breaches(), None) is None

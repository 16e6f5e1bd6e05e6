"""An assignment problem in the few kinds of statement that every rule comes down to.

A *term* is an amount that counts if a person has any (or all) of some pieces of work. A *limit* holds a sum of terms
between two bounds, and a *score* is a sum to be raised. People, work and courses are referred to by their position.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

from tassign_core.arithmetic import exceeds
from tassign_core.findings import Cell

Pair = tuple[int, int]  # (person, work)
Pairs = frozenset[Pair]


class Offer(NamedTuple):
    """What it means for a person to take a piece of work."""

    score: float
    hours: float


class Bar(NamedTuple):
    """Why a person may not take a piece of work, and what would lift that."""

    cell: Cell | None
    problem: str
    fix: str
    unsuited: bool = False  # the grid says so, as against a time, a pin or a rank getting in the way


class Suitability:
    """Who may take what. `offers[person]` holds only the work that nothing bars them from.

    A university has millions of barred pairs, so the reasons are worked out on request by the reader's subclass.
    """

    def __init__(self, offers: Sequence[Mapping[int, Offer]]) -> None:
        self.offers = offers

    def bars(self, person: int, work: int) -> list[Bar]:
        """Every reason that this pair is not on offer."""
        return [] if work in self.offers[person] else [Bar(None, "This pair is not on offer.", "Allow it.", True)]

    def offer_if_allowed(self, person: int, work: int) -> Offer:
        """The score and hours that this pair has or, if it is barred, would have."""
        return self.offers[person].get(work, Offer(0.0, 0.0))


class Term(NamedTuple):
    """An amount that counts once for a person who has any of this work or, with `needs_all`, all of it."""

    amount: float
    work: tuple[int, ...]
    period: int = 0  # a limit holds for each period by itself: each day, say, or each course
    needs_all: bool = False


class Measure:
    """Terms that make up one quantity, such as days on campus. People who are measured alike share one.

    With `times`, each term is one piece of work, and its amount is multiplied by the person's own hours or score.
    """

    def __init__(self, terms: Iterable[Term], times: Literal["hours", "score"] | None = None) -> None:
        self.terms, self.times = tuple(terms), times

    @classmethod
    def pieces(cls, work: Iterable[int], times: Literal["hours", "score"] | None = None) -> Measure:
        """One for each of these pieces of work."""
        return cls((Term(1.0, (piece,)) for piece in work), times)

    @cached_property
    def periods(self) -> list[int]:
        return sorted({term.period for term in self.terms}) or [0]

    @cached_property
    def by_work(self) -> dict[int, list[int]]:
        """The positions of the terms in which each piece of work has a part."""
        found = defaultdict(list)
        for position, term in enumerate(self.terms):
            for work in term.work:
                found[work].append(position)
        return dict(found)

    @cached_property
    def amounts(self) -> set[float]:
        return {term.amount for term in self.terms}


class Count(NamedTuple):
    """A measure, added up over some people."""

    measure: Measure
    people: Collection[int]
    weight: float = 1.0
    once: bool = False  # a term counts once, however many of these people have it


Sum = tuple[Count, ...]


class Edit(NamedTuple):
    """A change to the cell of a limit."""

    sentence: str
    value: float | None = None  # None: the cell's row is to be removed


class Give(NamedTuple):
    """How a limit may give way. `edit` is told how far a plan is outside it, and the plan."""

    edit: Callable[[float, Collection[Pair]], Edit]
    step: float | None = None  # for an amount that is not a count: how much of it makes one step
    price: float = 1.0  # of one step, against the steps of other limits


@dataclass(frozen=True, eq=False)
class Limit:
    """One cell's demand that a sum stays between two bounds, in each of its periods."""

    sum: Sum
    low: float = -math.inf
    high: float = math.inf
    each: bool = False  # it holds for each of its people by themselves, and not for them all together
    cell: Cell | None = None
    heading: str = ""  # the column or setting that it comes from
    says: str = ""  # the rule, and how to loosen it, as sentences
    fix: str = ""
    give: Give | None = None  # None: not even the nearest plan may break it
    # For a limit that stands for several, such as a crowd of clashes: those that concern the given work.
    parts: Callable[[Collection[int]], Iterable[Limit]] | None = None

    @property
    def is_need(self) -> bool:
        """Whether it calls for work to be given out, so that the empty plan breaks it."""
        return exceeds(self.low, 0.0)

    @property
    def step(self) -> float:
        """How much of its sum makes one step: 1 of a count, or else what a typical piece of work adds."""
        return (self.give and self.give.step) or 1.0

    @property
    def work(self) -> set[int]:
        """Every piece that has a part in its sum."""
        return {work for count in self.sum for work in count.measure.by_work}

    def excess(self, value: float) -> float:
        """How far a sum lies above the limit or, as a negative number, below it."""
        return value - self.high if exceeds(value, self.high) else value - self.low if exceeds(self.low, value) else 0.0

    def moved(self, excess: float) -> Limit:
        """The limit, loosened to allow that excess. A number of places stays exact."""
        if self.low == self.high:
            low, high = (-abs(excess), abs(excess)) if self.each else (excess, excess)
            return replace(self, low=self.low + low, high=self.high + high)
        return replace(self, low=self.low + min(excess, 0.0), high=self.high + max(excess, 0.0))


@dataclass(frozen=True, eq=False)
class Problem:
    """Every piece of work has a limit that says exactly how many take it.

    A place that may stay open is offered to a *nobody*: one of the positions after the last of the `people`.
    """

    people: int
    course_of: Sequence[int]  # by work
    offers: Sequence[Mapping[int, Offer]]  # by person, and then by nobody
    suitability: Suitability
    limits: Sequence[Limit]
    score: Sum
    solver: str = "HiGHS"
    moments: Sequence[int] = ()  # by work: the minute of the week at which it first meets. It only guides the search

    def pairs(self) -> list[Pair]:
        """Every pair that a plan could hold."""
        return [(person, work) for person, offers in enumerate(self.offers) for work in offers]

    def offer(self, person: int, work: int) -> Offer:
        """The score and hours of a pair, even a barred one."""
        return self.offers[person].get(work) or self.suitability.offer_if_allowed(person, work)

    def with_limits(self, *limits: Limit) -> Problem:
        """The problem with these limits as well as its own."""
        return replace(self, limits=(*self.limits, *limits))

    def with_excesses(self, excesses: Mapping[Limit, float]) -> Problem:
        """The problem with these limits loosened by so much."""
        return replace(self, limits=[each.moved(excesses[each]) if each in excesses else each for each in self.limits])

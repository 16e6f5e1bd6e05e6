"""Parts of a department small enough for the solver: the best plan, and a few ways to change it."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from tassign_core.assigning.search.arrays import Array, Tables

_SHRINK, _GROW = 0.75, 1.35  # of a neighbourhood that the solver could not finish, or finished to no purpose
_MEMORY = 0.6  # how much of its record a neighbourhood keeps at each attempt
_OFFERS_A_SEAT = 4  # of the most promising: a part of the department is not freed to more than these


class Draw(NamedTuple):
    """What a neighbourhood is picked from."""

    tables: Tables
    plan: Array  # offers
    others: Array  # the offers that could be in a better plan, by falling promise
    random: np.random.Generator

    @property
    def holders(self) -> Array:
        """By other offer: one of those who now have its work."""
        t, holder = self.tables, np.zeros(len(self.tables.work), dtype=np.int32)
        shuffled = t.offers[self.random.permutation(self.plan)]
        holder[shuffled["work"]] = shuffled["person"]
        return holder.take(t.offers["work"][self.others])


def anywhere(draw: Draw) -> Array:
    """The most promising changes, wherever they are."""
    return np.zeros(len(draw.others))


def few_people(draw: Draw) -> Array:
    """Changes within a circle that grows from someone at random, by way of those from whom they could take work."""
    takers, givers = draw.tables.offers["person"][draw.others], draw.holders
    joined = _joining_order(takers, givers, len(draw.tables.people), draw.random)
    return np.asarray(np.maximum(joined[takers], joined[givers]))


def few_courses(draw: Draw) -> Array:
    """Changes to the work of courses that are linked by people who have one and could have another."""
    t = draw.tables
    course_held = draw.random.integers(len(t.courses), size=len(t.people))
    shuffled = t.offers[draw.random.permutation(draw.plan)]
    course_held[shuffled["person"]] = shuffled["course"]
    offers = t.offers[draw.others]
    joined = _joining_order(offers["course"], course_held[offers["person"]], len(t.courses), draw.random)
    return joined.take(offers["course"])


def part_of_week(draw: Draw) -> Array:
    """Changes to the work that meets nearest to some moment: a day, or more or less of one."""
    t = draw.tables
    moments = t.work["moment"][t.offers["work"][draw.others]]
    return np.asarray(abs(moments - draw.random.choice(moments)))


def _joining_order(firsts: Array, seconds: Array, count: int, random: np.random.Generator) -> Array:
    """By node: when a breadth-first walk from a node at random reaches it, along links from `firsts` to `seconds`."""
    leads_to = defaultdict(list)
    order = random.permutation(len(firsts))
    for first, second in zip(firsts[order].tolist(), seconds[order].tolist(), strict=True):
        leads_to[first].append(second)
    joined: dict[int, int] = {}
    for start in random.permutation(count).tolist():
        waiting = deque([start])
        while waiting:
            if (node := waiting.popleft()) not in joined:
                joined[node] = len(joined)
                waiting += leads_to[node]
    return np.array([joined[node] for node in range(count)])


@dataclass
class Neighbourhood:
    """One way to pick the changes, sized by how the solver has coped with it and valued by what it has gained."""

    distances: Callable[[Draw], Array]  # by other offer: the nearest are freed first
    seconds: float  # for one attempt
    size: float  # in offers
    spent: float = 0.0
    success: float = 0.5  # the share of recent attempts that found a better plan

    def pick(self, draw: Draw) -> Array:
        draw = draw._replace(others=draw.others[: max(_OFFERS_A_SEAT * draw.tables.seats, int(2 * self.size))])
        nearest = np.argsort(self.distances(draw), kind="stable")[: int(self.size) + 1]
        return np.union1d(draw.plan, draw.others[nearest])

    def learn(self, seconds: float, improved: bool) -> None:
        """Time counts for less against a neighbourhood that is doing well, so it is picked again sooner."""
        self.success = _MEMORY * self.success + (1 - _MEMORY) * improved
        self.spent += seconds / (0.15 + self.success)
        self.size *= _SHRINK if seconds >= self.seconds else 1.0 if improved else _GROW


def neighbourhoods_for(t: Tables, seconds: float) -> list[Neighbourhood]:
    """Those that suit the department. `seconds` is about how long the whole search has."""
    local = [few_people]
    local += [few_courses] if 1 < len(t.courses) < len(t.work) else []
    local += [part_of_week] if t.work["time"].any() else []
    wide = Neighbourhood(anywhere, max(seconds / 10, 1.0), 0.4 * t.seats)
    return [wide, *(Neighbourhood(kind, 0.5 + t.seats / 2000, min(0.6 * t.seats, 300)) for kind in local)]

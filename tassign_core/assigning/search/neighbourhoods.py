"""Parts of a department small enough for the solver: the best plan, and a few ways to change it."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from tassign_core.assigning.search.arrays import Array, Tables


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


Distances = Callable[[Draw], Array]  # by other offer: the nearest are freed first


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


def local_kinds(t: Tables) -> list[Distances]:
    """Those that suit the department."""
    by_course, by_time = 1 < len(t.courses) < len(t.work), t.work["time"].any()
    return [few_people, *([few_courses] if by_course else []), *([part_of_week] if by_time else [])]

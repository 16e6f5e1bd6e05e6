"""Parts of a department small enough for the solver: the best plan, and a few ways to change it."""

from __future__ import annotations

from collections import defaultdict, deque
from dataclasses import dataclass

import numpy as np

from tassign_core.assigning.search.arrays import Array, Tables


@dataclass
class Neighbourhood:
    """One way to pick the changes, sized by how the solver has coped with it."""

    local: bool  # many changes among a few people, as against the most promising anywhere
    seconds: float  # for one attempt
    size: float
    spent: float = 0.0

    def pick(self, t: Tables, plan: Array, others: Array, random: np.random.Generator) -> Array:
        """`plan` and `others` are offers, the others by falling promise."""
        if self.local:
            others = others[: max(3 * t.seats, int(2 * self.size))]
            holder = np.zeros(len(t.work), dtype=np.int32)
            shuffled = t.offers[random.permutation(plan)]
            holder[shuffled["work"]] = shuffled["person"]
            takers, givers = t.offers["person"][others], holder[t.offers["work"][others]]
            joined = _joining_order(takers, givers, len(t.people), random)
            others = others[np.argsort(np.maximum(joined[takers], joined[givers]), kind="stable")]
        return np.union1d(plan, others[: int(self.size) + 1])

    def learn(self, seconds: float, improved: bool) -> None:
        self.spent += seconds
        self.size *= 0.8 if seconds >= self.seconds else 1.0 if improved else 1.3


def _joining_order(takers: Array, givers: Array, people: int, random: np.random.Generator) -> Array:
    """By person: when they join a circle that grows from someone at random, by way of those they could take from."""
    takes_from = defaultdict(list)
    for link in random.permutation(len(takers)):
        takes_from[int(takers[link])].append(int(givers[link]))
    joined: dict[int, int] = {}
    for first in random.permutation(people).tolist():
        waiting = deque([first])
        while waiting:
            if (person := waiting.popleft()) not in joined:
                joined[person] = len(joined)
                waiting += takes_from[person]
    return np.array([joined[person] for person in range(people)])

"""The cheapest set of rooms for one exam when rooms and proctors have prices: a knapsack, by dynamic programming."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

Pattern = tuple[tuple[int, int], ...]  # one exam's rooms, each as (group, proctors)


class Offer(NamedTuple):
    """One room that the exam may take."""

    group: int
    price: float
    ways: tuple[tuple[int, int], ...]  # (proctors, the students that the room then seats)
    forced: bool = False


class Knapsack:
    """One table answers for every exam of up to `students` that has the same offers."""

    def __init__(self, offers: Sequence[Offer], proctor_price: float, students: int) -> None:
        self._offers = offers
        widest = max((seats for offer in offers for _, seats in offer.ways), default=0)
        costs = np.full(widest + students + 1, np.inf)  # of seating at least n, where n starts at -widest
        costs[: widest + 1] = 0.0
        self._choices = []
        for offer in offers:
            options = np.empty((1 + len(offer.ways), len(costs) - widest))
            options[0] = np.inf if offer.forced else costs[widest:]
            for n, (proctors, seats) in enumerate(offer.ways, 1):
                np.add(costs[widest - seats : len(costs) - seats], offer.price + proctor_price * proctors, options[n])
            self._choices.append(options.argmin(axis=0))
            costs[widest:] = options.min(axis=0)
            costs[:widest] = costs[widest]
        self._costs = costs[widest:]

    def cost(self, students: int) -> float:
        """Infinite if the rooms cannot seat so many."""
        return float(self._costs[students])

    def pattern(self, students: int) -> Pattern:
        """The rooms that give that cost."""
        rooms = []
        for offer, choices in zip(reversed(self._offers), reversed(self._choices), strict=True):
            if choice := choices[max(students, 0)]:
                proctors, seats = offer.ways[choice - 1]
                rooms.append((offer.group, proctors))
                students -= seats
        return tuple(sorted(rooms))

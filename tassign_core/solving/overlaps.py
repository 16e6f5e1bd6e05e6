"""Which pieces of work overlap in time, and the cliques of them: groups of which one person or room can have one."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from tassign_core.times.calendar import real_weeks
from tassign_core.times.when import Meeting, When


class Overlaps:
    """Work is known by its index in `whens`. Pieces at the very same time are handled as one, the first of them."""

    def __init__(self, whens: Sequence[When]) -> None:
        same: dict[When, list[int]] = defaultdict(list)
        for index, when in enumerate(whens):
            same[when].append(index)
        alike = list(same.values())
        self._moments = list(
            dict.fromkeys(
                frozenset(alike[time][0] for time in moment)
                for week in real_weeks(list(same))
                for day in week.days.values()
                for moment in _busiest_moments(day)
            )
        )
        self._near: dict[int, set[int]] = defaultdict(set)  # each first piece, and those that it overlaps, itself too
        for moment in self._moments:
            for first in moment:
                self._near[first] |= moment
        self._alike = {pieces[0]: pieces for pieces in alike}

    @cached_property
    def cliques(self) -> list[tuple[int, ...]]:
        """Groups whose members all overlap one another, none inside another. Every overlapping pair is in one.

        They are the pieces under way at each busiest moment and, since work that meets several times can overlap in
        pairs without sharing any moment, each piece with its earlier neighbours in `order`, where those form a clique.
        For a chordal graph that makes them all of its maximal cliques.
        """
        candidates = dict.fromkeys([*self._moments, *filter(self._is_clique, self._with_earlier_neighbours())])
        holding: dict[int, list[frozenset[int]]] = defaultdict(list)
        for clique in candidates:
            for first in clique:
                holding[first].append(clique)
        largest = (clique for clique in candidates if not any(clique < other for other in holding[min(clique)]))
        groups = (tuple(sorted(piece for first in clique for piece in self._alike[first])) for clique in largest)
        return [group for group in groups if len(group) > 1]

    @cached_property
    def order(self) -> list[int]:
        """All pieces in the order of a maximum cardinality search, in which each connected part is one run."""
        placed_neighbours, order = dict.fromkeys(self._alike, 0), []
        while placed_neighbours:
            first = max(placed_neighbours, key=placed_neighbours.__getitem__)
            del placed_neighbours[first]
            order += self._alike[first]
            for other in self._near.get(first, set()) & placed_neighbours.keys():
                placed_neighbours[other] += 1
        return order

    def _with_earlier_neighbours(self) -> Iterator[frozenset[int]]:
        placed = set()
        for piece in self.order:
            placed.add(piece)
            if piece in self._near:
                yield frozenset(self._near[piece] & placed)

    def _is_clique(self, firsts: frozenset[int]) -> bool:
        return all(firsts <= self._near[first] for first in firsts)


def _busiest_moments(day: Iterable[tuple[int, Meeting]]) -> Iterator[set[int]]:
    """The work under way just before each meeting ends, if any has started since the last one ended."""
    under_way: list[tuple[int, int]] = []  # (end, work)
    for work, meeting in sorted(day, key=lambda held: held[1].start):
        if any(end <= meeting.start for end, _ in under_way):
            yield {other for _, other in under_way}
            under_way = [(end, other) for end, other in under_way if end > meeting.start]
        under_way.append((meeting.end, work))
    if under_way:
        yield {other for _, other in under_way}

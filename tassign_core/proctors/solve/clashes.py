"""Which exams overlap, in the forms that the choice of rooms and the rota need."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from itertools import combinations

from tassign_core.proctors.problem import Exam
from tassign_core.solving.overlaps import Overlaps


class Clashes:
    """Covers the exams that are held; the others need neither rooms nor proctors.

    A session is a set of exams to be seated that overlaps tie together. No room is contested between two sessions.
    """

    def __init__(self, exams: Sequence[Exam]) -> None:
        self._exams = exams
        self._cliques: dict[tuple[int, ...], list[tuple[int, ...]]] = {}
        self.neighbours: dict[int, set[int]] = {e: set() for e, exam in enumerate(exams) if exam.is_held}
        for clique in self.cliques(self.neighbours):
            for e in clique:
                self.neighbours[e].update(other for other in clique if other != e)
        self.sessions: list[list[int]] = []
        to_seat = [e for e in self.neighbours if exams[e].to_seat]
        for position in Overlaps([exams[e].when for e in to_seat]).order:
            if not self.sessions or self.neighbours[to_seat[position]].isdisjoint(self.sessions[-1]):
                self.sessions.append([])
            self.sessions[-1].append(to_seat[position])

    def cliques(self, exams: Iterable[int]) -> list[tuple[int, ...]]:
        """Groups of these exams that all overlap one another. Every exam, and every overlapping pair, is in one."""
        among = tuple(sorted(exams))
        if among not in self._cliques:
            timed = Overlaps([self._exams[e].when for e in among]).cliques
            cliques = [tuple(among[position] for position in clique) for clique in timed]
            covered = {e for clique in cliques for e in clique}
            rest: dict[str | int, list[int]] = defaultdict(list)
            for e in among:
                if e not in covered:  # with no time, the rows of one exam are still held at once
                    rest[e if self._exams[e].when else self._exams[e].name].append(e)
            self._cliques[among] = sorted([*cliques, *map(tuple, rest.values())])
        return self._cliques[among]

    def counting_suffices(self, session: Sequence[int]) -> bool:
        """Whether, given enough like rooms at every moment, the exams can take them in order and never be stuck.

        That holds when each exam's earlier neighbours all overlap one another (a chordal graph), as they do whenever
        every exam is one stretch of time. Exams that meet several times can overlap in a ring, and then it fails.
        """
        return all(
            b in self.neighbours[a]
            for n, exam in enumerate(session)
            for a, b in combinations(self.neighbours[exam].intersection(session[:n]), 2)
        )

"""Which exams overlap, in the forms that the model and the choice of rooms need."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, combinations_with_replacement, product

from tassign_core.proctors.problem import Exam
from tassign_core.times.when import When


class Overlaps:
    """Covers the exams that are held; the others need neither rooms nor proctors."""

    def __init__(self, exams: Sequence[Exam]) -> None:
        self.neighbours: dict[int, set[int]] = {e: set() for e, exam in enumerate(exams) if exam.is_held}
        slots: dict[When | str, list[int]] = defaultdict(list)
        for e in self.neighbours:
            when = exams[e].when
            slots[when if when.clashes(when) else f"{e}" if when else f"={exams[e].name}"].append(e)
        self.slot_of = {e: slot[0] for slot in slots.values() for e in slot}  # the first exam at the very same time
        for one, other in combinations_with_replacement(slots.values(), 2):
            if exams[one[0]].overlaps(exams[other[0]]):
                for a, b in product(one, other):
                    if a != b:
                        self.neighbours[a].add(b)
                        self.neighbours[b].add(a)
        self.sessions = list(self._sessions([e for e in self.neighbours if exams[e].to_seat]))

    def _sessions(self, exams: Sequence[int]) -> Iterator[list[int]]:
        """Sets of exams tied together by overlaps, each in the order of a maximum cardinality search."""
        placed_neighbours = dict.fromkeys(exams, 0)
        session: list[int] = []
        while placed_neighbours:
            exam = max(placed_neighbours, key=placed_neighbours.__getitem__)
            if placed_neighbours.pop(exam) == 0 and session:
                yield session
                session = []
            session.append(exam)
            for other in self.neighbours[exam] & placed_neighbours.keys():
                placed_neighbours[other] += 1
        if session:
            yield session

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

    def crowds(self, exams: Iterable[int]) -> list[list[int]]:
        """Every largest set of these exams that all overlap one another (Bron and Kerbosch, with a pivot)."""

        def grow(crowd: list[int], joiners: set[int], done: set[int]) -> Iterator[list[int]]:
            if not joiners and not done:
                yield sorted(crowd)
                return
            pivot = max(joiners | done, key=lambda e: len(self.neighbours[e] & joiners))
            for e in sorted(joiners - self.neighbours[pivot]):
                yield from grow([*crowd, e], joiners & self.neighbours[e], done & self.neighbours[e])
                joiners, done = joiners - {e}, done | {e}

        return [crowd for crowd in grow([], set(exams), set()) if crowd]

"""The half of the model that names the proctors. It says who is on duty at each time; their rooms follow afterwards."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from tassign_core.proctors.problem import Period, Plan, Post, Sitting
from tassign_core.proctors.rules import Kind, Rule
from tassign_core.proctors.solve.overlaps import Overlaps
from tassign_core.solving.model import Terms, Values, ones
from tassign_core.solving.rules import Rules


class Rota:
    """`demand` holds the terms that count each exam's proctors.

    Exams at the very same time are one slot, known by its first exam. A person is tied to one exam of a slot only where
    that matters: for a row marked Keep, for counting changes, and for `why`.
    """

    def __init__(
        self, rules: Rules[Rule], period: Period, overlaps: Overlaps, demand: Mapping[int, Terms], held: Plan
    ) -> None:
        self.rules, self.model, self.period, self.held = rules, rules.model, period, held
        self._demand = {e: list(terms) for e, terms in demand.items()}
        self._slot_of = overlaps.slot_of
        self._slots: dict[int, list[int]] = defaultdict(list)
        for e in demand:
            self._slots[self._slot_of[e]].append(e)
        self._on_duty = [{slot: self.model.binary() for slot in self._slots} for _ in period.proctors]
        self._ties: dict[tuple[int, int], int] = {}  # by (person, exam)
        self._one_exam: dict[tuple[int, int], int] = {}  # rows, by (person, slot)
        self._places = {e: self.model.require(_negated(terms), high=0) for e, terms in self._demand.items()}
        self._staff_every_slot()
        self._book_people_once(overlaps.crowds(self._slots))
        self._respect_limits()
        for n, post in enumerate(held.posts):
            if post.keep:
                rules.require(Rule(Kind.KEPT_POST, n), ones([self._tie(post.person, post.exam)]), low=1)

    def _staff_every_slot(self) -> None:
        for slot, exams in self._slots.items():
            surplus = ones(slots[slot] for slots in self._on_duty)
            surplus += _negated(term for e in exams for term in self._demand[e])
            self.model.require(surplus, high=0)
            self.rules.require(Rule(Kind.STAFFED, slot), surplus, low=0)

    def _book_people_once(self, crowds: Sequence[Sequence[int]]) -> None:
        for crowd in crowds:
            if len(crowd) > 1:
                for slots in self._on_duty:
                    self.model.require(ones(slots[slot] for slot in crowd), high=1)

    def _respect_limits(self) -> None:
        for p, (person, slots) in enumerate(zip(self.period.proctors, self._on_duty, strict=True)):
            if away := [duty for slot, duty in slots.items() if not self.period.is_free(p, slot)]:
                self.rules.require(Rule(Kind.AWAY, p), ones(away), high=0)
            if person.max_duties is not None:
                self.rules.require(Rule(Kind.MAX_DUTIES, p), ones(slots.values()), high=person.max_duties)

    def _tie(self, p: int, e: int) -> int:
        """The variable that puts a person on this very exam."""
        slot = self._slot_of[e]
        if (p, slot) not in self._one_exam:
            self._one_exam[p, slot] = self.model.require([(self._on_duty[p][slot], -1)], high=0)
        if (p, e) not in self._ties:
            self._ties[p, e] = self.model.binary(rows=[(self._one_exam[p, slot], 1), (self._places[e], 1)])
        return self._ties[p, e]

    def force(self, p: int, e: int, wanted: bool) -> None:
        """Hold a person on an exam, or off it."""
        slot = self._slot_of[e]
        for other in self._slots[slot]:
            self._tie(p, other)
        self.model.limit_row(self._one_exam[p, slot], 0, 0)
        self.model.limit(self._tie(p, e), wanted, wanted)

    def unevenness(self) -> list[tuple[int, float]]:
        """The sum of squared totals, less a constant. Each further duty costs more, so the cheap ones fill first."""
        least = min(person.carried_over for person in self.period.proctors)
        terms: list[tuple[int, float]] = []
        for person, slots in zip(self.period.proctors, self._on_duty, strict=True):
            steps = [self.model.real(0, 1) for _ in slots]
            self.model.require([*ones(slots.values()), *_negated(ones(steps))], 0, 0)
            terms += [(step, 2 * (person.carried_over - least + n) + 1) for n, step in enumerate(steps)]
        return terms

    def changes(self, old: Plan) -> list[tuple[int, float]]:
        """The number of duties taken from those who had them, less a constant."""
        return [(self._tie(p, e), -1.0) for p, e in old.pairs if e in self._demand]

    def start(self, posts: Sequence[Post]) -> dict[int, float]:
        exams = {(post.person, post.exam) for post in posts}
        on = {(p, self._slot_of[e]) for p, e in exams}
        start = {duty: float((p, slot) in on) for p, own in enumerate(self._on_duty) for slot, duty in own.items()}
        return start | {tie: float(pair in exams) for pair, tie in self._ties.items()}

    def read(self, values: Values, sittings: Sequence[Sitting], old: Plan) -> Iterator[Post]:
        """People stay with the exam and room that they had in `old` while it has a place for them, kept rows first."""
        places = {e: Counter[int]() for e in self._demand}
        for sitting in sittings:
            if sitting.exam in places:
                places[sitting.exam][sitting.room] += sitting.proctors
        waiting = self._exams(values, {e: rooms.total() for e, rooms in places.items()}, old)
        for e, r, p, keep, _ in sorted(old.posts, key=lambda post: not post.keep):
            if (e, p) in waiting and places[e][r]:
                waiting.remove((e, p))
                places[e][r] -= 1
                yield Post(e, r, p, keep)
        for e, p in sorted(waiting):
            r = next(r for r, left in places[e].items() if left)
            places[e][r] -= 1
            yield Post(e, r, p)

    def _exams(self, values: Values, places: dict[int, int], old: Plan) -> set[tuple[int, int]]:
        """An (exam, person) pair for everyone on duty: those who are tied first, then the exams that they had."""
        waiting = {(p, slot) for p, own in enumerate(self._on_duty) for slot, duty in own.items() if values[duty]}
        wishes = [pair for pair, tie in self._ties.items() if values[tie]]
        wishes += [(p, e) for p, e in old.pairs if e in places]
        wishes += [(p, e) for p, slot in sorted(waiting) for e in self._slots[slot]]
        pairs = set()
        for p, e in wishes:
            if places[e] and (p, self._slot_of[e]) in waiting:
                waiting.remove((p, self._slot_of[e]))
                places[e] -= 1
                pairs.add((e, p))
        return pairs


def _negated(terms: Terms) -> list[tuple[int, float]]:
    return [(variable, -coefficient) for variable, coefficient in terms]

"""The half of the model that names the proctors of each exam. Which of its rooms they get is settled afterwards."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from tassign_core.proctors.overlaps import Overlaps
from tassign_core.proctors.problem import Period, Plan, Post, Sitting
from tassign_core.proctors.rules import Kind, Rule
from tassign_core.solving.model import Terms, Values, ones
from tassign_core.solving.rules import Rules


class Rota:
    """`demand` holds the terms that count each exam's proctors."""

    def __init__(
        self, rules: Rules[Rule], period: Period, overlaps: Overlaps, demand: Mapping[int, Terms], held: Plan
    ) -> None:
        self.rules, self.model, self.period, self.held = rules, rules.model, period, held
        self.on_duty = [{e: self.model.binary() for e in demand} for _ in period.proctors]  # [person][exam]
        for e, terms in demand.items():
            surplus = [*ones(exams[e] for exams in self.on_duty), *((v, -c) for v, c in terms)]
            self.model.require(surplus, high=0)
            rules.require(Rule(Kind.STAFFED, e), surplus, low=0)
        self._book_people_once(overlaps.crowds(demand))
        self._respect_limits()
        for n, post in enumerate(held.posts):
            if post.keep:
                rules.require(Rule(Kind.KEPT_POST, n), ones([self.on_duty[post.person][post.exam]]), low=1)

    def _book_people_once(self, crowds: Sequence[Sequence[int]]) -> None:
        for crowd in crowds:
            if len(crowd) > 1:
                for exams in self.on_duty:
                    self.model.require(ones(exams[e] for e in crowd), high=1)

    def _respect_limits(self) -> None:
        for p, (person, exams) in enumerate(zip(self.period.proctors, self.on_duty, strict=True)):
            if away := [duty for e, duty in exams.items() if not self.period.is_free(p, e)]:
                self.rules.require(Rule(Kind.AWAY, p), ones(away), high=0)
            if person.max_duties is not None:
                self.rules.require(Rule(Kind.MAX_DUTIES, p), ones(exams.values()), high=person.max_duties)

    def unevenness(self) -> list[tuple[int, float]]:
        """The sum of squared totals, less a constant. Each further duty costs more, so the cheap ones fill first."""
        least = min(person.carried_over for person in self.period.proctors)
        terms: list[tuple[int, float]] = []
        for person, exams in zip(self.period.proctors, self.on_duty, strict=True):
            steps = [self.model.real(0, 1) for _ in exams]
            self.model.require([*ones(exams.values()), *((step, -1) for step in steps)], 0, 0)
            terms += [(step, 2 * (person.carried_over - least + n) + 1) for n, step in enumerate(steps)]
        return terms

    def changes(self, old: Plan) -> list[tuple[int, float]]:
        """The number of duties taken from those who had them, less a constant."""
        had = {self.on_duty[post.person].get(post.exam) for post in old.posts}
        return [(duty, -1.0) for duty in had if duty is not None]

    def start(self, posts: Sequence[Post]) -> dict[int, float]:
        on = {(post.person, post.exam) for post in posts}
        return {duty: float((p, e) in on) for p, exams in enumerate(self.on_duty) for e, duty in exams.items()}

    def read(self, values: Values, sittings: Sequence[Sitting], old: Plan) -> Iterator[Post]:
        """People stay in the room that they had in `old` while it has a place for them, kept rows first."""
        places = Counter({(sitting.exam, sitting.room): sitting.proctors for sitting in sittings})
        waiting = {(e, p) for p, exams in enumerate(self.on_duty) for e, duty in exams.items() if values[duty]}
        for e, r, p, keep, _ in sorted(old.posts, key=lambda post: not post.keep):
            if (e, p) in waiting and places[e, r]:
                waiting.remove((e, p))
                places[e, r] -= 1
                yield Post(e, r, p, keep)
        for e, p in sorted(waiting):
            r = next(r for (exam, r), left in places.items() if exam == e and left)
            places[e, r] -= 1
            yield Post(e, r, p)

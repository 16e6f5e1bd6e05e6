"""A plan added up by person and by piece of work, for the audit and the result sheets."""

import math
from collections import Counter

from tassign_core.sheets.results import Tone
from tassign_core.staffing import capacity
from tassign_core.staffing.problem import Department, Offer, Pair, Plan


def offer(department: Department, person: int, work: int) -> Offer:
    """A hand-made plan may hold a barred pair, whose hours still count."""
    return department.suitability.offer_if_allowed(person, work) or Offer(0.0, department.work[work].hours)


class Totals:
    """A pair that stands twice in the plan counts once."""

    def __init__(self, department: Department, plan: Plan) -> None:
        self.department, self.plan = department, plan
        self.offers: dict[Pair, Offer] = {pair: offer(department, *pair) for pair in sorted(plan.pairs)}
        self.held: list[list[int]] = [[] for _ in department.people]  # work, by person
        self.staff: list[list[int]] = [[] for _ in department.work]  # people, by work
        self.hours = [0.0] * len(department.people)  # without personal hours
        self.scores = [0.0] * len(department.people)  # without the repeat bonus
        for (person, work), taken in self.offers.items():
            self.held[person].append(work)
            self.staff[work].append(person)
            self.hours[person] += taken.hours
            self.scores[person] += taken.score
        self.courses = [Counter(department.work[work].course for work in held) for held in self.held]
        self.repeats = [len(held) - len(courses) for held, courses in zip(self.held, self.courses, strict=True)]
        self.bonuses = [person.repeat_bonus * n for person, n in zip(department.people, self.repeats, strict=True)]
        self.objective = round(math.fsum([*self.scores, *self.bonuses]), 9)
        self.errors = capacity.errors(department.people, self.hours)
        self._tops: dict[int, float] = {}

    def tone(self, person: int, work: int) -> Tone:
        """Green for work that the person has scored, and as high as any that is open to them; otherwise yellow."""
        if person not in self._tops:
            self._tops[person] = max((open_.score for open_ in self.department.offers[person].values()), default=0.0)
        score = self.offers[person, work].score
        return Tone.GOOD if score >= self._tops[person] and score != 0 else Tone.FAIR

    def days(self, person: int) -> list[int]:
        return sorted({day for work in self.held[person] for day in self.department.work[work].when.days})

    def best_choice(self, person: int) -> int | None:
        """The highest place in their ranked list of anything that the person has."""
        choices = (self.department.suitability.choice(person, work) for work in self.held[person])
        return min((choice for choice in choices if choice), default=None)

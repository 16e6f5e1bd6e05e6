"""A plan added up by person and by piece of work, for the audit and the result sheets."""

import math
from collections import Counter

from tassign_core.assigning.problem import Offer, Pair
from tassign_core.assigning.usage import gaps, weekdays
from tassign_core.sheets.results import Tone
from tassign_core.staffing import capacity
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.problem import Department, Plan


class Totals:
    """A pair that stands twice in the plan counts once. A barred pair, in a plan made by hand, still counts."""

    def __init__(self, department: Department, plan: Plan) -> None:
        self.department, self.plan = department, plan
        people, offer = department.people, department.suitability.offer_if_allowed
        self.offers: dict[Pair, Offer] = {pair: offer(*pair) for pair in sorted(plan.pairs)}
        self.held: list[dict[int, float]] = [{} for _ in people]  # by person: their work, with its hours
        self.staff: list[list[int]] = [[] for _ in department.work]  # people, by work
        for (person, work), taken in self.offers.items():
            self.held[person][work] = taken.hours
            self.staff[work].append(person)
        self.hours = [sum(held.values(), 0.0) for held in self.held]  # without personal hours
        self.courses = [Counter(department.work[work].course for work in held) for held in self.held]
        self.repeats = [len(held) - len(courses) for held, courses in zip(self.held, self.courses, strict=True)]
        self.parts = {  # of the score, by person
            "Preference score": [math.fsum(self.offers[p, w].score for w in held) for p, held in enumerate(self.held)],
            c.REPEAT_BONUS.name: [someone.get(c.REPEAT_BONUS) * self.repeats[p] for p, someone in enumerate(people)],
            c.BACK_TO_BACK_BONUS.name: list(map(self._back_to_back_bonus, range(len(people)))),
            c.DAY_COST.name: list(map(self._day_cost, range(len(people)))),
        }
        self.scores = [math.fsum(own) for own in zip(*self.parts.values(), strict=True)]
        self.objective = round(math.fsum(self.scores), 9)
        self.open = [
            max(0, piece.wanted - len(staff)) for piece, staff in zip(department.work, self.staff, strict=True)
        ]
        # The k-th open place counts k times, so that a shortage is spread over the work.
        shortfalls = (piece.priority * k * (k + 1) / 2 for piece, k in zip(department.work, self.open, strict=True))
        self.shortfall = round(math.fsum(shortfalls), 9)
        self.errors = capacity.errors(people, self.hours)
        self._tops: dict[int, float] = {}

    def _back_to_back_bonus(self, person: int) -> float:
        if not (bonus := self.department.people[person].get(c.BACK_TO_BACK_BONUS)):
            return 0.0
        close = (
            gap for gap in gaps(self.department, self.held[person]) if 0 <= gap.minutes <= self.department.back_to_back
        )
        return bonus * len({frozenset((gap.first, gap.second)) for gap in close})

    def _day_cost(self, person: int) -> float:
        meetings = (meeting for work in self.held[person] for meeting in self.department.work[work].when.meetings)
        cost = self.department.people[person].get(c.DAY_COST)
        return -cost * len({meeting.date or meeting.day for meeting in meetings}) if cost else 0.0

    def tone(self, person: int, work: int) -> Tone:
        """Green for work that the person has scored, and as high as any that is open to them; otherwise yellow."""
        if person not in self._tops:
            self._tops[person] = max((open_.score for open_ in self.department.offers[person].values()), default=0.0)
        score = self.offers[person, work].score
        return Tone.GOOD if score >= self._tops[person] and score != 0 else Tone.FAIR

    def days(self, person: int) -> list[int]:
        """The weekdays on which they come in during their fullest real week."""
        return weekdays(self.department, self.held[person])

    def best_choice(self, person: int) -> int | None:
        """The highest place in their ranked list of anything that the person has."""
        choices = (self.department.suitability.choice(person, work) for work in self.held[person])
        return min((choice for choice in choices if choice), default=None)

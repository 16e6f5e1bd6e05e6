"""The decisions of a staffing model: who takes what, and what follows from that."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable

import numpy as np

from tassign_core.solving.model import Model, Values, ones
from tassign_core.staffing.problem import Department, Offer, Pair


def offered(department: Department) -> list[Pair]:
    """Every pair that a plan could hold."""
    work = department.work
    return [(p, w) for p, offers in enumerate(department.offers) for w in offers if work[w].places]


class Choices:
    """A yes-or-no variable for each given pair, in a model with no rules yet. Any other pair is simply not taken."""

    def __init__(self, department: Department, pairs: Iterable[Pair]) -> None:
        self.department = department
        self.model = Model(maximise=True, solver=department.solver)
        self.takes: dict[Pair, int] = {}
        self.of_person: dict[int, dict[int, int]] = defaultdict(dict)  # person -> work -> variable
        self.of_work: dict[int, dict[int, int]] = defaultdict(dict)  # work -> person -> variable
        self.of_course: dict[int, dict[int, list[int]]] = defaultdict(dict)  # course -> person -> variables
        self._any: dict[tuple[int, ...], int] = {}
        for person, work in pairs:
            variable = self.takes[person, work] = self.model.binary()
            self.of_person[person][work] = self.of_work[work][person] = variable
            self.of_course[department.work[work].course].setdefault(person, []).append(variable)

    def offer(self, person: int, work: int) -> Offer:
        department = self.department
        found = department.offers[person].get(work) or department.suitability.offer_if_allowed(person, work)
        return found or Offer(0.0, department.work[work].hours)

    def any_of(self, variables: Iterable[int]) -> int:
        """A variable that is 1 exactly when one of these is."""
        key = tuple(variables)
        if len(key) == 1:
            return key[0]
        if key not in self._any:
            either = self._any[key] = self.model.binary()
            for variable in key:
                self.model.require([(variable, 1.0), (either, -1.0)], high=0.0)
            self.model.require([*ones(key), (either, -1.0)], low=0.0)
        return self._any[key]

    def teaches(self, person: int, course: int) -> int:
        return self.any_of(self.of_course[course][person])

    def courses_of(self, person: int) -> list[int]:
        return list(dict.fromkeys(self.department.work[work].course for work in self.of_person[person]))

    def hours(self, person: int) -> list[tuple[int, float]]:
        return [(variable, self.offer(person, work).hours) for work, variable in self.of_person[person].items()]

    def score(self) -> list[tuple[int, float]]:
        """Every piece of work earns the repeat bonus, and each course taught gives one back."""
        terms = [(variable, self.offer(*pair).score) for pair, variable in self.takes.items()]
        for course, team in self.of_course.items():
            for person, variables in team.items():
                if (bonus := self.department.people[person].repeat_bonus) and len(variables) > 1:
                    terms += [(variable, bonus) for variable in variables]
                    terms.append((self.teaches(person, course), -bonus))
        return terms

    def pairs_in(self, values: Values) -> frozenset[Pair]:
        return frozenset(pair for pair, variable in self.takes.items() if values[variable] > 0.5)

    def values_of(self, pairs: Collection[Pair]) -> Values:
        """A plan as a solution of the model. Variables that others have added are left at 0."""
        values = np.zeros(len(self.model.program.costs))
        values[[self.takes[pair] for pair in pairs if pair in self.takes]] = 1.0
        for variables, either in self._any.items():
            values[either] = any(values[variable] for variable in variables)
        return values

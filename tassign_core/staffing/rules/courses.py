"""Rules about the team of a course."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace

from tassign_core.solving.model import ones
from tassign_core.staffing.problem import Department, Limit
from tassign_core.staffing.rules.base import Rule, Sum, edited
from tassign_core.staffing.solve.choices import Choices
from tassign_core.words import counted, figure, listed


@dataclass(frozen=True)
class MaxPeople(Rule):
    course: int
    attribute, heading = "max_people", "Max people"

    @property
    def name(self) -> str:
        return self.department.courses[self.course].name

    def sums(self, choices: Choices) -> Iterable[Sum]:
        team = choices.of_course[self.course]
        if len(team) > self.limit.value:
            yield ones(choices.teaches(person, self.course) for person in team)

    def says(self) -> tuple[str, str]:
        most = counted(self.limit.value, "person", "people")
        return f"{self.name} may be shared among at most {most}.", f"Raise its {self.heading}."

    def bent_to(self, value: float) -> str:
        return f"Raise {self.name}'s {self.heading} from {figure(self.limit.value)} to {figure(value)}."

    def bent(self, department: Department, value: float) -> Department:
        return replace(department, courses=edited(department.courses, self.course, {self.attribute: Limit(value)}))


class MaxPerPerson(MaxPeople):
    attribute, heading = "max_per_person", "Max per person"

    def sums(self, choices: Choices) -> Iterable[Sum]:
        return map(ones, choices.of_course[self.course].values())

    def says(self) -> tuple[str, str]:
        most = counted(self.limit.value, self.department.words.work)
        return f"Nobody may have more than {most} of {self.name}.", f"Raise its {self.heading}."


@dataclass(frozen=True)
class KeepApart(Rule):
    people: tuple[int, int]

    def sums(self, choices: Choices) -> Iterable[Sum]:
        first, second = self.people
        for course in choices.courses_of(first):
            if second in choices.of_course[course]:
                yield ones(choices.teaches(person, course) for person in self.people)

    def says(self) -> tuple[str, str]:
        names = listed(self.department.people[person].name for person in self.people)
        return f"{names} may not share a course.", f"Take {names} off the Keep apart sheet."

    def bent(self, department: Department, value: float) -> Department:
        return replace(department, apart=tuple(link for link in department.apart if link[:2] != self.people))

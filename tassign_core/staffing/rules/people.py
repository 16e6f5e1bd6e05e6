"""Rules about one person's load: hours, pieces of work, days and courses."""

from __future__ import annotations

from abc import abstractmethod
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import ClassVar

from tassign_core.solving.model import ones
from tassign_core.staffing.capacity import course_shares
from tassign_core.staffing.problem import Department, Limit, Pair
from tassign_core.staffing.rules.base import Rule, Sum, edited
from tassign_core.staffing.solve.choices import Choices
from tassign_core.words import counted, enough, figure

_HIGHEST_COURSE_LIMIT = 1000


@dataclass(frozen=True)
class PersonalLimit(Rule):
    person: int
    attribute: ClassVar[str]  # of Person

    @property
    @abstractmethod
    def unit(self) -> str:
        """What is counted, in the singular."""

    @property
    def name(self) -> str:
        return self.department.people[self.person].name

    @property
    def heading(self) -> str:
        return f"{'Min' if self.floor else 'Max'} {self.unit}s"

    @property
    def _loosen(self) -> str:
        return f"{'Lower' if self.floor else 'Raise'} {self.name}'s {self.heading}"

    def calls_for(self) -> Iterable[Pair]:
        work = self.department.work if self.floor else ()
        return ((self.person, w) for w, piece in enumerate(work) if piece.places)

    def says(self) -> tuple[str, str]:
        demand = "must have at least" if self.floor else "may have at most"
        personal = f", counting {figure(self.head_start)} Personal hours" if self.head_start else ""
        return f"{self.name} {demand} {counted(self.limit.value, self.unit)}{personal}.", f"{self._loosen}."

    def bent_to(self, value: float) -> str:
        return f"{self._loosen} from {figure(self.limit.value)} to {enough(value, below=self.floor)}."

    def bent(self, department: Department, value: float) -> Department:
        return replace(department, people=edited(department.people, self.person, {self.attribute: Limit(value)}))


class MaxHours(PersonalLimit):
    attribute = "max_hours"

    @property
    def unit(self) -> str:
        return self.department.words.hour

    @property
    def head_start(self) -> float:
        return self.department.people[self.person].personal_hours

    def sums(self, choices: Choices) -> Iterable[Sum]:
        yield choices.hours(self.person)


class MinHours(MaxHours):
    attribute = "min_hours"
    floor, ceiling = True, False


class MaxCount(PersonalLimit):
    attribute = "max_count"

    @property
    def unit(self) -> str:
        return self.department.words.work

    def sums(self, choices: Choices) -> Iterable[Sum]:
        yield ones(choices.of_person[self.person].values())


class MinCount(MaxCount):
    attribute = "min_count"
    floor, ceiling = True, False


class MaxDays(PersonalLimit):
    attribute, unit = "max_days", "day"

    def sums(self, choices: Choices) -> Iterable[Sum]:
        on_day: dict[int, list[int]] = defaultdict(list)
        for work, variable in choices.of_person[self.person].items():
            for day in self.department.work[work].when.days:
                on_day[day].append(variable)
        if len(on_day) > self.limit.value:
            yield ones(map(choices.any_of, on_day.values()))

    def says(self) -> tuple[str, str]:
        return f"{self.name} may teach on at most {counted(self.limit.value, 'day')}.", f"{self._loosen}."


class MaxCourses(PersonalLimit):
    attribute, unit = "max_courses", "course"

    def sums(self, choices: Choices) -> Iterable[Sum]:
        courses = choices.courses_of(self.person)
        if len(courses) > self.limit.value:
            yield ones(choices.teaches(self.person, course) for course in courses)


class ShareOfCourseLimit(MaxCourses):
    """`limit` is this person's part of the department's Course limit. Bend it only after `with_shares_held`."""

    def says(self) -> tuple[str, str]:
        return f"The Course limit allows {self.name} {counted(self.limit.value, 'course')}.", "Raise Course limit."

    def bent_to(self, value: float) -> str:
        def enough(y: int) -> bool:
            return course_shares(self.department, y)[self.person] >= value

        y = bisect_left(range(_HIGHEST_COURSE_LIMIT), True, key=enough)
        how = f"raise Course limit to {y}" if y < _HIGHEST_COURSE_LIMIT else "set Course limit rule to equal"
        return f"Allow {self.name} {counted(value, 'course')}: {how}."

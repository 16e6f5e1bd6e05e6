"""Rows that every plan obeys anyway. They cut off fractional plans, so bounds are closer and proofs shorter."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from itertools import accumulate

from tassign_core.arithmetic import TOLERANCE
from tassign_core.solving.model import ones
from tassign_core.staffing.problem import Department, Pair
from tassign_core.staffing.solve.choices import Choices
from tassign_core.staffing.solve.model import formulate
from tassign_core.staffing.solve.search.arrays import Tables


def tight_model(department: Department, tables: Tables, pairs: Iterable[Pair] | None = None) -> Choices:
    choices = formulate(department, pairs)
    counted = _courses_counted(tables)
    for course, team in choices.of_course.items():
        if counted[course]:
            _tighten_course(choices, tables, course, team)
    return choices


def _courses_counted(t: Tables) -> list[bool]:
    """By course: whether anything hangs on how many people share it."""
    anywhere = bool(t.people["bonus"].any() or (t.people["max_courses"] < len(t.courses)).any())
    return [anywhere or most < len(t.people) for most in t.courses["max_people"].tolist()]


def _tighten_course(choices: Choices, t: Tables, course: int, team: Mapping[int, list[int]]) -> None:
    model, limits = choices.model, t.courses[course]
    if limits["min_people"] > 1:
        model.require(ones(choices.teaches(person, course) for person in team), low=float(limits["min_people"]))
    for person, variables in team.items():
        if len(variables) > 1:
            # Someone who is half in a course may have only half of what would fit them.
            room, teaches = float(t.people[person]["max_hours"]), choices.teaches(person, course)
            hours = [term for term in choices.hours(person) if term[0] in variables]
            fitting = bisect_right(list(accumulate(sorted(own for _, own in hours))), room + TOLERANCE)
            most = float(min(fitting, t.people[person]["max_count"], limits["max_per_person"]))
            if most < len(variables):
                model.require([*ones(variables), (teaches, -most)], high=0.0)
            if fitting < len(variables) and len({own for _, own in hours}) > 1:
                model.require([*hours, (teaches, -room)], high=0.0)

"""What follows from each person's capacity: their limit on courses and their fair share of the hours."""

import math
from collections.abc import Sequence
from dataclasses import replace

from tassign_core.arithmetic import TOLERANCE
from tassign_core.staffing.problem import CourseLimit, Department, Limit, Person


def _blank_as_largest(sizes: Sequence[float | None]) -> list[float]:
    largest = max((size for size in sizes if size is not None), default=0.0)
    return [largest if size is None else size for size in sizes] if largest > 0 else [1.0] * len(sizes)


def capacities(people: Sequence[Person]) -> list[float]:
    """Max hours less Personal hours. A blank counts as the largest, and all blank as equal."""
    return _blank_as_largest([max(0.0, p.max_hours.value - p.personal_hours) if p.max_hours else None for p in people])


def course_shares(department: Department, y: float) -> list[int]:
    """The courses that a Course limit of `y` allows each person."""
    rule, sizes = department.course_limit, capacities(department.people)
    largest = max(sizes, default=1.0)
    return [math.floor((y if rule.equal else y * size / largest + rule.rounding) + TOLERANCE) for size in sizes]


def course_caps(department: Department) -> list[Limit | None]:
    """The most courses that each person may have: the lower of their Max courses and their part of the Course limit."""
    limit, own = department.course_limit.limit, [person.max_courses for person in department.people]
    if limit is None:
        return own
    shares = course_shares(department, limit.value)
    return [
        cap if cap and cap.value <= share else Limit(share, limit.cell) for cap, share in zip(own, shares, strict=True)
    ]


def with_course_limit(department: Department, y: int) -> Department:
    return replace(department, course_limit=replace(department.course_limit, limit=Limit(y)))


def with_shares_held(department: Department) -> Department:
    """The same rules, but with each person's limit on courses as their own, so that new Max hours leave it be."""
    caps = zip(department.people, course_caps(department), strict=True)
    people = tuple(replace(person, max_courses=cap) for person, cap in caps)
    return replace(department, people=people, course_limit=CourseLimit())


def share_weights(people: Sequence[Person]) -> list[float]:
    """Each person's fraction of the total: by capacity or, with no Max hours at all, by Max count."""
    by_count = [p.max_count.value if p.max_count else None for p in people]
    sizes = capacities(people) if any(p.max_hours for p in people) else _blank_as_largest(by_count)
    total = sum(sizes)
    return [size / total for size in sizes]


def errors(people: Sequence[Person], hours: Sequence[float]) -> list[float]:
    """How far each person's assigned hours, with what they carry over, lie above their fair share."""
    loads = [person.carried_over + own for person, own in zip(people, hours, strict=True)]
    total = sum(loads)
    return [load - weight * total for load, weight in zip(loads, share_weights(people), strict=True)]

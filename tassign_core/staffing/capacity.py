"""What follows from each person's capacity: their limit on courses and their fair share of the hours."""

import math
from collections.abc import Sequence
from dataclasses import replace

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.workforce import Person, Typed
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.problem import Department


def _blank_as_largest(sizes: Sequence[float | None]) -> list[float]:
    largest = max((size for size in sizes if size is not None), default=0.0)
    return [largest if size is None else size for size in sizes] if largest > 0 else [1.0] * len(sizes)


def _hours_on_offer(people: Sequence[Person]) -> list[float | None]:
    """Max hours less Personal hours or, if nobody has a Max hours, the Max hours per week."""
    if not any(person[c.MAX_HOURS] for person in people):
        return [typed.value if (typed := person[c.MAX_HOURS_A_WEEK]) else None for person in people]
    return [max(0.0, typed.value - p.get(c.PERSONAL_HOURS)) if (typed := p[c.MAX_HOURS]) else None for p in people]


def course_shares(department: Department, course_limit: float) -> list[int]:
    """The courses that this Course limit allows each person. A blank capacity counts as the largest."""
    rule, sizes = department.course_limit, _blank_as_largest(_hours_on_offer(department.people))
    largest = max(sizes, default=1.0)
    shares = (course_limit if rule.equal else course_limit * size / largest + rule.rounding for size in sizes)
    return [math.floor(share + TOLERANCE) for share in shares]


def course_caps(department: Department) -> list[Typed | None]:
    """The most courses that each person may have: the lower of their Max courses and their part of the Course limit."""
    limit, own = department.course_limit.limit, [person[c.MAX_COURSES] for person in department.people]
    if limit is None:
        return own
    shares = zip(own, course_shares(department, limit.value), strict=True)
    return [cap if cap and cap.value <= share else limit._replace(value=share) for cap, share in shares]


def with_course_limit(department: Department, limit: int) -> Department:
    typed = Typed(limit, None, "Course limit")
    return replace(department, course_limit=replace(department.course_limit, limit=typed))


def share_weights(people: Sequence[Person]) -> list[float]:
    """Each person's fraction of the total: by capacity or, with no limit on hours at all, by Max count."""
    by_hours, by_count = _hours_on_offer(people), [typed.value if (typed := p[c.MAX_COUNT]) else None for p in people]
    sizes = _blank_as_largest(by_count if all(size is None for size in by_hours) else by_hours)
    total = sum(sizes)
    return [size / total for size in sizes]


def errors(people: Sequence[Person], hours: Sequence[float]) -> list[float]:
    """How far each person's assigned hours, with what they carry over, lie above their fair share."""
    loads = [person.get(c.CARRIED_OVER) + own for person, own in zip(people, hours, strict=True)]
    total = sum(loads)
    return [load - weight * total for load, weight in zip(loads, share_weights(people), strict=True)]

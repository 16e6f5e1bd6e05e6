"""Rules about one person's load, each from a column of the people sheet."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Collection, Iterator
from functools import partial

from tassign_core.assigning.problem import Count, Edit, Give, Limit, Pair
from tassign_core.assigning.rules import quantities
from tassign_core.assigning.rules.personal import column_limits, personal_limit
from tassign_core.staffing.capacity import course_shares
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.problem import Department
from tassign_core.staffing.rules.registry import rule
from tassign_core.words import counted

_HIGHEST_COURSE_LIMIT = 1000


@rule
def hours(department: Department) -> Iterator[Limit]:
    """Personal hours count inside both limits."""
    quantity = quantities.hours(department)
    for position, person in enumerate(department.people):
        for typed, least in (person[c.MIN_HOURS], True), (person[c.MAX_HOURS], False):
            if typed:
                fixed = person.get(c.PERSONAL_HOURS)
                yield from personal_limit(department, position, quantity, typed, least=least, fixed=fixed)


@rule
def pieces(department: Department) -> Iterator[Limit]:
    quantity = quantities.pieces(department)
    yield from column_limits(department, c.MIN_COUNT, quantity, least=True)
    yield from column_limits(department, c.MAX_COUNT, quantity)


@rule
def max_days(department: Department) -> Iterator[Limit]:
    return column_limits(department, c.MAX_DAYS, quantities.days(department))


@rule
def max_courses(department: Department) -> Iterator[Limit]:
    return column_limits(department, c.MAX_COURSES, quantities.courses(department))


@rule
def max_campuses(department: Department) -> Iterator[Limit]:
    return column_limits(department, c.MAX_CAMPUSES, quantities.campuses(department))


@rule
def course_limit(department: Department) -> Iterator[Limit]:
    """Each person's part of the department's Course limit."""
    if (typed := department.course_limit.limit) is None:
        return
    measure = quantities.courses(department).measure
    for position, share in enumerate(course_shares(department, typed.value)):
        yield Limit(
            (Count(measure, (position,)),),
            high=share,
            each=True,
            cell=typed.cell,
            heading="Course limit",
            says=f"The Course limit allows {department.people[position].name} {counted(share, 'course')}.",
            fix="Raise Course limit.",
            give=Give(partial(_higher_course_limit, department, position, share)),
        )


def _higher_course_limit(department: Department, person: int, share: int, excess: float, _: Collection[Pair]) -> Edit:
    def is_enough(limit: int) -> bool:
        return course_shares(department, limit)[person] >= share + excess

    limit = bisect_left(range(_HIGHEST_COURSE_LIMIT), True, key=is_enough)
    how = f"raise Course limit to {limit}" if limit < _HIGHEST_COURSE_LIMIT else "set Course limit rule to equal"
    return Edit(f"Allow {department.people[person].name} {counted(share + excess, 'course')}: {how}.", limit)

"""Every rule of a department. Solving, explaining a conflict, the nearest plan and `why` all start from this list."""

from __future__ import annotations

from collections.abc import Iterator

from tassign_core.staffing.capacity import course_shares
from tassign_core.staffing.problem import Department, Limit
from tassign_core.staffing.rules.base import Rule
from tassign_core.staffing.rules.cliques import simultaneous
from tassign_core.staffing.rules.courses import KeepApart, MaxPeople, MaxPerPerson
from tassign_core.staffing.rules.people import (
    MaxCount,
    MaxCourses,
    MaxDays,
    MaxHours,
    MinCount,
    MinHours,
    ShareOfCourseLimit,
)
from tassign_core.staffing.rules.work import Clash, Experienced, MinimumScore, Must, Places


def rules_of(department: Department) -> Iterator[Rule]:
    """In the order in which an explanation reads best: what is needed, and then what stands in its way."""
    yield from _needs(department)
    yield from _personal_limits(department)
    yield from _teams(department)
    yield from _clashes(department)
    if department.minimum_score:
        yield MinimumScore(department, department.minimum_score)


def _needs(d: Department) -> Iterator[Rule]:
    for w, piece in enumerate(d.work):
        if piece.places:
            yield Places(d, Limit(piece.places, piece.needed.cell or piece.cell), w)
        if piece.experienced_needed and piece.experienced_needed.value:
            yield Experienced(d, piece.experienced_needed, w)
    for person, work, cell in d.musts:
        yield Must(d, Limit(1, cell), (person, work))


def _personal_limits(d: Department) -> Iterator[Rule]:
    for p, person in enumerate(d.people):
        if person.min_hours and person.min_hours.value > person.personal_hours:
            yield MinHours(d, person.min_hours, p)
        if person.min_count and person.min_count.value:
            yield MinCount(d, person.min_count, p)
        if person.max_hours:
            yield MaxHours(d, person.max_hours, p)
        if person.max_count:
            yield MaxCount(d, person.max_count, p)
        if person.max_days:
            yield MaxDays(d, person.max_days, p)
        if person.max_courses:
            yield MaxCourses(d, person.max_courses, p)
    if limit := d.course_limit.limit:
        for p, share in enumerate(course_shares(d, limit.value)):
            yield ShareOfCourseLimit(d, Limit(share, limit.cell), p)


def _teams(d: Department) -> Iterator[Rule]:
    for c, course in enumerate(d.courses):
        if course.max_people:
            yield MaxPeople(d, course.max_people, c)
        if course.max_per_person:
            yield MaxPerPerson(d, course.max_per_person, c)
    for first, second, cell in d.apart:
        yield KeepApart(d, Limit(1, cell), (first, second))


def _clashes(d: Department) -> Iterator[Rule]:
    for first, second, cell in d.clashes:
        yield Clash(d, Limit(1, cell), (first, second), timed=False)
    for group in simultaneous(d.work):
        yield Clash(d, Limit(1, d.work[group[-1]].when_cell), group, timed=True)

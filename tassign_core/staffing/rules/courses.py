"""Rules about the team of a course."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator

from tassign_core.assigning.problem import Count, Limit, Measure, Term
from tassign_core.assigning.rules.personal import moving, removing
from tassign_core.staffing.problem import Department
from tassign_core.staffing.rules.registry import rule
from tassign_core.words import counted


def _work_by_course(department: Department) -> dict[int, tuple[int, ...]]:
    found = defaultdict(list)
    for work, piece in enumerate(department.work):
        found[piece.course].append(work)
    return {course: tuple(work) for course, work in found.items()}


@rule
def course_teams(department: Department) -> Iterator[Limit]:
    """Max people and Max per person."""
    everyone = range(len(department.people))
    for position, work in _work_by_course(department).items():
        course = department.courses[position]
        if typed := course.max_people:
            yield Limit(
                (Count(Measure([Term(1.0, work)]), everyone),),
                high=typed.value,
                cell=typed.cell,
                heading=typed.heading,
                says=f"{course.name} may be shared among at most {counted(typed.value, 'person', 'people')}.",
                fix="Raise its Max people.",
                give=moving(typed, f"Raise {course.name}'s Max people"),
            )
        if typed := course.max_per_person:
            yield Limit(
                (Count(Measure.pieces(work), everyone),),
                high=typed.value,
                each=True,
                cell=typed.cell,
                heading=typed.heading,
                says=f"Nobody may have more than {counted(typed.value, department.words.work)} of {course.name}.",
                fix="Raise its Max per person.",
                give=moving(typed, f"Raise {course.name}'s Max per person"),
            )


@rule
def keep_apart(department: Department) -> Iterator[Limit]:
    in_each_course = Measure(Term(1.0, work, course) for course, work in _work_by_course(department).items())
    for first, second, cell in department.apart:
        names = f"{department.people[first].name} and {department.people[second].name}"
        says, fix = f"{names} may not share a course.", f"Take {names} off the Keep apart sheet."
        both = (Count(in_each_course, (first, second)),)
        yield Limit(both, high=1, cell=cell, heading="Keep apart", says=says, fix=fix, give=removing(fix))

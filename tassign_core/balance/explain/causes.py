"""Reasons that no plan exists which counting alone can show."""

from collections.abc import Iterator

from tassign_core.balance.problem import Task, Workload
from tassign_core.findings import Finding, conflict
from tassign_core.words import counted, figure, listed


def simple_causes(workload: Workload) -> list[Finding]:
    return [*_too_few_hours(workload), *(cause for task in workload.tasks for cause in _too_many_units(workload, task))]


def _too_few_hours(workload: Workload) -> Iterator[Finding]:
    if workload.new_hours > sum(person.capacity for person in workload.people):
        limits = [person.max_hours or 0.0 for person in workload.people]
        short = workload.new_hours - sum(limits)
        yield conflict(
            workload.people[0].max_hours_cell,
            f"The tasks come to {counted(workload.new_hours, 'hour')}, but everyone's Max hours add up to "
            f"{figure(sum(limits))}, which is {figure(short)} too few.",
            f"Raise Max hours by at least {figure(short)} in all, add people, or lower a Count on Tasks.",
        )


def _too_many_units(workload: Workload, task: Task) -> Iterator[Finding]:
    fits = [task.fits_in(person.capacity) for person in workload.people]
    room = sum(min(units, task.most) for units in fits)
    if room >= task.count:
        return
    limits = {}
    if any(units > task.most for units in fits) or task.most * len(fits) < task.count:
        limits["Max per person"] = f"its Max per person of {task.most} ({task.max_per_person_cell})"
    if sum(fits) < task.count or any(units < task.most for units in fits):
        limits["Max hours on People"] = "their Max hours"
    yield conflict(
        task.count_cell,
        f"{task.name} has {counted(task.count, 'unit')} of {counted(task.hours, 'hour')}, but with "
        f"{listed(limits.values())}, the {counted(len(fits), 'person', 'people')} can take only {room}, "
        f"which is {task.count - room} too few.",
        f"Raise {listed(limits, 'or')}, add people, or lower this Count to {room}.",
    )

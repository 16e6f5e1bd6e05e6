"""Every rule and the sum of squared errors, recomputed from a plan by plain arithmetic."""

from collections.abc import Iterator

from tassign_core.arithmetic import TOLERANCE, exceeds
from tassign_core.balance.problem import Plan, Workload
from tassign_core.findings import Finding, broken_rule
from tassign_core.job import Audit, Lines
from tassign_core.meanings import UNEVENNESS
from tassign_core.words import counted, enough, figure

_SHOWN_ROUNDING = 1e-3  # Workloads shows totals to four decimals
_STALE = "Its Total column is out of date. Solving with --keep works it out again, and moves only what it must."


def audit(workload: Workload, plan: Plan) -> Audit:
    broken = [*_counts(workload, plan), *_shares(workload, plan), *_hours(workload, plan)]
    return Audit(round(workload.sse(plan.units), 9), broken, _headlines(workload, plan))


def _counts(workload: Workload, plan: Plan) -> Iterator[Finding]:
    for t, task in enumerate(workload.tasks):
        extra = sum(row[t] for row in plan.units) - task.count
        if abs(extra) > TOLERANCE:
            units = counted(abs(extra), "unit")
            yield broken_rule(
                task.count_cell,
                f"{task.name} has a Count of {task.count}, but the plan hands out {figure(task.count + extra)}.",
                f"Take back {units} of it on Workloads." if extra > 0 else f"Give out {units} more on Workloads.",
            )


def _shares(workload: Workload, plan: Plan) -> Iterator[Finding]:
    for p, (person, row) in enumerate(zip(workload.people, plan.units, strict=True)):
        for t, (task, units) in enumerate(zip(workload.tasks, row, strict=True)):
            cell, has = plan.cells.get((p, t)), f"{person.name} has {counted(units, 'unit')} of {task.name}"
            if units < 0 or units != int(units):
                yield broken_rule(cell, f"{has}, but a unit cannot be split.", "Type a whole number, 0 or more.")
            if task.max_per_person is not None and units > task.max_per_person:
                yield broken_rule(
                    cell or task.max_per_person_cell,
                    f"{has}, but its Max per person is {task.max_per_person}.",
                    f"Give {figure(units - task.max_per_person)} to someone else, or raise Max per person.",
                )


def _hours(workload: Workload, plan: Plan) -> Iterator[Finding]:
    for person, row in zip(workload.people, plan.units, strict=True):
        hours = workload.hours(row)
        if person.max_hours is not None and exceeds(hours, person.max_hours):
            yield broken_rule(
                person.max_hours_cell,
                f"{person.name} has {counted(hours, 'new hour')}, but their Max hours is {figure(person.max_hours)}.",
                f"Give some of their work to someone else, or raise Max hours to {enough(hours)}.",
            )


def _headlines(workload: Workload, plan: Plan) -> Lines:
    before = [person.carried_over for person in workload.people]
    after = [hours + workload.hours(row) for hours, row in zip(before, plan.units, strict=True)]
    errors = workload.errors(plan.units)
    furthest = max(range(len(errors)), key=lambda p: abs(errors[p]))
    distance, side = abs(errors[furthest]), "above" if errors[furthest] > 0 else "below"
    who = f"{workload.people[furthest].name}, {counted(distance, 'hour')} {side}"
    stale = any(abs(total - after[p]) > _SHOWN_ROUNDING for p, total in plan.shown_totals.items())
    return [
        *([("Workloads", _STALE)] if stale else []),
        (UNEVENNESS, round(workload.sse(plan.units), 4)),
        ("Target", round(workload.target, 4)),
        ("Mean total", round(sum(after) / len(after), 4)),
        ("Hours handed out", round(sum(after) - sum(before), 4)),
        ("Totals before", f"{figure(min(before))} to {counted(max(before), 'hour')}"),
        ("Totals after", f"{figure(min(after))} to {counted(max(after), 'hour')}"),
        ("Furthest from the target", who if distance > TOLERANCE else "Nobody: everyone is exactly on it"),
    ]

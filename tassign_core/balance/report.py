"""The result sheets of the balance template."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from tassign_core.balance.input.sheets import CARRIED_OVER, ERROR, KEEP, NAME, NEW_HOURS, TOTAL
from tassign_core.balance.problem import Plan, Units, Workload
from tassign_core.job import Agenda, Duty
from tassign_core.sheets.results import Chart, ResultSheet, Shown, Styled, Tone
from tassign_core.times.when import When
from tassign_core.words import counted

_UNITS_FORMAT = "General"  # whole units stay whole beside the continuous block's fractions
_LOAD_HEADER = (CARRIED_OVER.name, NEW_HOURS.name, TOTAL.name, ERROR.name)


class MethodResult(NamedTuple):
    """What one method came to."""

    method: str
    units: Units | None
    note: str


class Move(NamedTuple):
    person: str
    task: str
    before: float
    after: float

    def __str__(self) -> str:
        verb = "gains" if self.after > self.before else "loses"
        return f"{self.person} {verb} {counted(abs(self.after - self.before), 'unit')} of {self.task}"


def report(workload: Workload, plan: Plan, replaced: Plan | None) -> list[ResultSheet]:
    sheets = [plan_sheet(workload, plan)]
    return [*sheets, _changes(workload, replaced, plan)] if replaced else sheets


def plan_sheet(workload: Workload, plan: Plan) -> ResultSheet:
    rows: list[list[Shown]] = [
        [workload.people[p].name, *map(_tidy, figures), "yes" if p in plan.kept else None]
        for p, figures in enumerate(_figures(workload, plan.units))
    ]
    chart = Chart("bar", "Hours before and after", NAME.name, (CARRIED_OVER.name, TOTAL.name), y_title="Hours")
    header = (NAME.name, *(task.name for task in workload.tasks), *_LOAD_HEADER, KEEP.name)
    return ResultSheet("Workloads", header, rows, [chart], {KEEP.name: ("yes", "no")})


def agendas(workload: Workload, plan: Plan) -> list[Agenda]:
    def duties(row: Sequence[float]) -> Iterator[Duty]:
        for task, units in zip(workload.tasks, row, strict=True):
            if units:
                yield Duty(task.name, f"{task.name}: {counted(units, 'unit')}", When(), hours=units * task.hours)

    rows = zip(workload.people, plan.units, strict=True)
    return [Agenda(person.name, list(duties(row)), person.email) for person, row in rows]


def comparison(workload: Workload, results: Sequence[MethodResult], chosen: str) -> list[ResultSheet]:
    """Methods, and Error terms: a block for the loads as they stand, then one for each method that gave a plan."""
    methods: list[list[Shown | Styled]] = [
        [
            Styled(method, Tone.GOOD, bold=True) if method == chosen else method,
            None if units is None else round(workload.sse(units), 6),
            f"{note} This is the plan on Workloads." if method == chosen else note,
        ]
        for method, units, note in results
    ]
    nothing = [[0] * len(workload.tasks)] * len(workload.people)
    blocks = [("before", nothing), *((method, units) for method, units, _ in results if units is not None)]
    terms: list[list[Shown | Styled]] = []
    for method, units in blocks:
        rows = [[*figures, figures[-1] ** 2] for figures in _figures(workload, units)]
        for person, row in zip(workload.people, rows, strict=True):
            counts = (Styled(_tidy(count), number_format=_UNITS_FORMAT) for count in row[: len(workload.tasks)])
            terms.append([method, person.name, *counts, *map(_tidy, row[len(workload.tasks) :])])
        total: list[Shown] = [method, "Sum", *(_tidy(sum(column)) for column in zip(*rows, strict=True))]
        formats = [None, None, *[_UNITS_FORMAT] * len(workload.tasks)]
        terms.append([Styled(value, Tone.HEADING, True, number_format=f) for value, f in zip_longest(total, formats)])
    header = ("Method", NAME.name, *(task.name for task in workload.tasks), *_LOAD_HEADER, "Squared error")
    return [ResultSheet("Methods", ("Method", "SSE", "Notes"), methods), ResultSheet("Error terms", header, terms)]


def moves(workload: Workload, old: Plan, new: Plan) -> Iterator[Move]:
    """Each person and task whose units differ between two plans."""
    for stray in old.strays:
        yield Move(*stray, 0)
    for person, before, after in zip(workload.people, old.units, new.units, strict=True):
        for task, was, now in zip(workload.tasks, before, after, strict=True):
            if was != now:
                yield Move(person.name, task.name, was, now)


def _changes(workload: Workload, old: Plan, new: Plan) -> ResultSheet:
    gains, loses = Styled("gains", Tone.GOOD), Styled("loses", Tone.BAD)
    rows: list[list[Shown | Styled]] = [
        [person, gains if after > before else loses, task, *map(_tidy, (abs(after - before), before, after))]
        for person, task, before, after in moves(workload, old, new)
    ]
    return ResultSheet("Changes", ("Person", "Change", "Task", "Units", "Before", "After"), rows)


def _figures(workload: Workload, units: Units) -> Iterator[list[float]]:
    """For each person: their units, and then the columns of _LOAD_HEADER."""
    for person, row, error in zip(workload.people, units, workload.errors(units), strict=True):
        hours = workload.hours(row)
        yield [*row, person.carried_over, hours, person.carried_over + hours, error]


def _tidy(number: float) -> float:
    rounded = round(number, 4)
    return int(rounded) if rounded == int(rounded) else rounded

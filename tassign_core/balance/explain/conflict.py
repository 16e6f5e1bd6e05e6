"""When no plan exists: the simple causes or the rules that conflict, and the plan that bends them least."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from tassign_core.balance.problem import Person, Plan, Units, Workload
from tassign_core.balance.report import plan_sheet
from tassign_core.balance.solve.exact import fairest
from tassign_core.balance.solve.model import BalanceModel, Kind, Rule
from tassign_core.balance.solve.unit_ranges import UnitRanges
from tassign_core.findings import Finding, broken_rule, conflict
from tassign_core.job import Outcome
from tassign_core.sheets.results import NEAREST_PLAN
from tassign_core.solving.board import Found
from tassign_core.solving.budget import Budget
from tassign_core.solving.rules import NOT_NEAREST, Bend
from tassign_core.solving.status import Status
from tassign_core.words import counted, enough, figure, listed

_NEAREST_SECONDS = 5.0  # whoever asked is waiting to mend the input
_CONFLICT_SHARE, _START_SHARE = 0.7, 0.3  # of the time left: for the conflict, and for the nearest plan's head start
_TIE_SECONDS, _TIE_NODES, _TIE_ROUNDS = 1.0, 50, 3  # for fairness, in a plan that is only an illustration
_UNKEPT_UNIT, _UNDONE_HOUR = 0.01, 1.5  # what each counts for, against an hour over a limit


def explain(workload: Workload, current: Plan | None, causes: Sequence[Finding], budget: Budget) -> Outcome[Plan]:
    """For a workload that has no plan. `causes` are those that counting found, if any."""
    budget.tell("Finding the rules that conflict")
    causes = causes or conflicts(BalanceModel(workload, current), budget.part(_CONFLICT_SHARE))
    budget.tell("Finding the nearest plan")
    found = nearest(workload, current, budget.part(at_most=_NEAREST_SECONDS))
    if (units := found.plan) is None:
        return Outcome(Status.INFEASIBLE, findings=causes)
    causes = causes if found.status is Status.OPTIMAL else [*causes, NOT_NEAREST]
    sheet = replace(plan_sheet(workload, Plan(units)), name=NEAREST_PLAN, choices={})
    return Outcome(Status.INFEASIBLE, findings=[*causes, *bends(workload, current, units)], sheets=[sheet])


def conflicts(stated: BalanceModel, budget: Budget) -> list[Finding]:
    """One set of the model's rules that cannot all hold, and from which none can be dropped."""
    found = stated.rules.conflict(sorted(stated.rules.rows), budget)
    return [*(_in_words(stated, rule) for rule in found.rules), *found.caveats]


def _in_words(stated: BalanceModel, rule: Rule) -> Finding:
    workload = stated.workload
    if rule.kind is Kind.COUNT:
        task = workload.tasks[rule.of]
        units = f"{counted(task.count, 'unit')} of {counted(task.hours, 'hour')}"
        problem = f"{task.name} has {units} to hand out, and a unit cannot be split."
        return conflict(task.count_cell, problem, "Lower this Count, or add people.")
    if rule.kind is Kind.MAX_PER_PERSON:
        task = workload.tasks[rule.of]
        problem = f"Nobody may have more than {counted(task.most, 'unit')} of {task.name}."
        return conflict(task.max_per_person_cell, problem, "Raise this Max per person.")
    person = workload.people[rule.of]
    if rule.kind is Kind.MAX_HOURS:
        problem = f"{person.name} may have at most {counted(person.max_hours or 0, 'new hour')}."
        return conflict(person.max_hours_cell, problem, "Raise their Max hours.")
    assert stated.current
    row = zip(workload.tasks, stated.current.units[rule.of], strict=True)
    held = listed(f"{counted(units, 'unit')} of {task.name}" for task, units in row if units) or "no new work"
    return conflict(stated.current.kept[rule.of], f"Keep holds {person.name} at {held}.", "Clear Keep on this row.")


def nearest(workload: Workload, current: Plan | None, budget: Budget) -> Found[Units]:
    """The least bending, in hours of work; then the most even bends; then, with a little effort, the fairest."""
    stated = BalanceModel(workload, current)
    start = _least_overtime(workload, budget.part(_START_SHARE, quiet=True))
    hint = {x: units for pair in zip(stated.units, start, strict=False) for x, units in zip(*pair, strict=True)}
    order = stated.rules.nearest(lambda rule: _bend(workload, rule), budget, hint or None)
    if order.values is not None:
        squares, _ = stated.squares(stated.read(order.values))
        order.settle(squares, budget.part(at_most=_TIE_SECONDS), nodes=_TIE_NODES, rounds=_TIE_ROUNDS)
    return Found(order.status(1), None if order.values is None else stated.read(order.values))


def _least_overtime(workload: Workload, budget: Budget) -> Units:
    """A head start for the solver: everyone as near to their Max hours as can be. Empty if there is none."""
    limits = [workload.new_hours if person.max_hours is None else person.max_hours for person in workload.people]
    people = tuple(Person(person.name, -limit) for person, limit in zip(workload.people, limits, strict=True))
    overtime = replace(workload, people=people, set_target=None)
    return fairest(overtime, UnitRanges.of(overtime), budget.part(at_most=_TIE_SECONDS)).plan or []


def _bend(workload: Workload, rule: Rule) -> Bend:
    if rule.kind in (Kind.MAX_HOURS, Kind.KEEP):
        return Bend(1.0 if rule.kind is Kind.MAX_HOURS else _UNKEPT_UNIT)
    hours = workload.tasks[rule.of].hours or 1.0
    return Bend(_UNDONE_HOUR * hours) if rule.kind is Kind.COUNT else Bend(hours, as_one=True)


def bends(workload: Workload, current: Plan | None, units: Units) -> Iterator[Finding]:
    """Each rule that the nearest plan breaks, with the edit that would allow it."""
    for t, task in enumerate(workload.tasks):
        shares = [int(row[t]) for row in units]
        if undone := task.count - sum(shares):
            problem = f"The nearest plan leaves {counted(undone, 'unit')} of {task.name} undone."
            yield broken_rule(task.count_cell, problem, f"Lower its Count from {task.count} to {sum(shares)}.")
        if max(shares) > task.most:
            problem = f"The nearest plan gives one person as many as {counted(max(shares), 'unit')} of {task.name}."
            fix = f"Raise its Max per person from {task.most} to {max(shares)}."
            yield broken_rule(task.max_per_person_cell, problem, fix)
    for p, (person, row) in enumerate(zip(workload.people, units, strict=True)):
        hours = workload.hours(row)
        if person.max_hours is not None and hours > person.capacity:
            problem = f"The nearest plan has {person.name} working {counted(hours, 'new hour')}."
            fix = f"Raise {person.name}'s Max hours from {figure(person.max_hours)} to {enough(hours)}."
            yield broken_rule(person.max_hours_cell, problem, fix)
        if current and p in current.kept and list(row) != list(current.units[p]):
            problem = f"The nearest plan changes {person.name}'s units, which are marked Keep."
            yield broken_rule(current.kept[p], problem, "Clear Keep on this row.")

"""Why a person has, or does not have, any of a task."""

from dataclasses import replace

from tassign_core.balance.explain.conflict import conflicts
from tassign_core.balance.problem import Plan, Units, Workload
from tassign_core.balance.report import moves
from tassign_core.balance.solve.exact import fairest
from tassign_core.balance.solve.model import BalanceModel
from tassign_core.balance.solve.unit_ranges import UnitRanges
from tassign_core.job import WHY_SECONDS, WHY_TIMED_OUT
from tassign_core.solving.aims import Linear, OrderedAims
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.words import counted, figure

_SEARCH_SHARE = 0.6  # of the time; the rest is for naming the rules, or for moving fewer units


def why(workload: Workload, plan: Plan, p: int, t: int, budget: Budget) -> list[str]:
    """Sentences on person p and task t: the fairest plan the other way, or the rules that forbid one."""
    person, task, has = workload.people[p], workload.tasks[t], plan.units[p][t]
    total = person.carried_over + workload.hours(plan.units[p])
    lines = [
        f"{person.name} has {counted(has, 'unit') if has else 'none'} of {task.name}, and a total of "
        f"{counted(total, 'hour')} against a target of {figure(workload.target)}."
    ]
    if not task.count:
        return [*lines, f"There is none to give: its Count is 0 ({task.count_cell})."]

    low, high = (0, 0) if has else (1, task.count)
    ranges = UnitRanges.of(workload, plan).narrowed(p, t, low, high)
    budget = budget.part(at_most=WHY_SECONDS, quiet=True)
    other = fairest(workload, ranges, budget.part(_SEARCH_SHARE))
    outcome = "spares them this task" if has else "gives them some of it"
    if other.status is Status.INFEASIBLE:
        stated = BalanceModel(workload, plan)
        stated.model.limit(stated.units[p][t], low, high)
        rules = [f"{c.problem} ({c.cell})" if c.cell else c.problem for c in conflicts(stated, budget)]
        return [*lines, f"No plan {outcome}, because of these rules together:", *rules]
    if other.plan is None:
        return [*lines, WHY_TIMED_OUT]
    units = _as_fair_but_near(workload, ranges, other.plan, plan.units, budget)
    before, after = figure(workload.sse(plan.units)), figure(workload.sse(units))
    best = "fairest plan" if other.status is Status.OPTIMAL else "fairest plan found in the time allowed"
    cost = (
        f"is just as fair: the unevenness stays at {before}"
        if before == after
        else f"takes the unevenness from {before} to {after} (lower is fairer)"
    )
    changes = moves(workload, replace(plan, strays=()), Plan(units))
    return [*lines, f"The {best} that {outcome} {cost}.", *(f"{move}." for move in changes)]


def _as_fair_but_near(workload: Workload, ranges: UnitRanges, fair: Units, old: Units, budget: Budget) -> Units:
    """Of the plans as fair as `fair`, the one found that moves the fewest units."""
    stated = BalanceModel(workload, ranges=ranges)
    losses = stated.losses(old)
    order = OrderedAims(stated.model, stated.values_of(fair))
    order.settle(stated.squares(fair)[0], budget, rounds=0)  # no search: the aim is only held
    order.settle(Linear(losses, grain=1.0), budget)
    return fair if order.values is None else stated.read(order.values)

"""Why a person has, or does not have, any of a task."""

from dataclasses import replace

from tassign_core.arithmetic import TOLERANCE
from tassign_core.balance.explain.conflict import conflicts
from tassign_core.balance.problem import Plan, Units, Workload
from tassign_core.balance.report import moves
from tassign_core.balance.solve.exact import fairest
from tassign_core.balance.solve.model import Sharing
from tassign_core.balance.solve.unit_ranges import Limits
from tassign_core.job import WHY_SECONDS, WHY_TIMED_OUT
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.words import counted, figure


def why(workload: Workload, plan: Plan, p: int, t: int, budget: Budget) -> list[str]:
    person, task, has = workload.people[p], workload.tasks[t], plan.units[p][t]
    total = person.carried_over + workload.hours(plan.units[p])
    lines = [
        f"{person.name} has {counted(has, 'unit') if has else 'none'} of {task.name}, and a total of "
        f"{counted(total, 'hour')} against a target of {figure(workload.target)}."
    ]
    if not task.count:
        return [*lines, f"There is none to give: its Count is 0 ({task.count_cell})."]

    low, high = (0, 0) if has else (1, task.count)
    limits = Limits.of(workload, plan).narrowed(p, t, low, high)
    budget = budget.part(at_most=WHY_SECONDS, quiet=True)
    other = fairest(workload, limits, budget.part(0.6))
    outcome = "spares them this task" if has else "gives them some of it"
    if other.status is Status.INFEASIBLE:
        sharing = Sharing(workload, plan)
        sharing.model.limit(sharing.units[p][t], low, high)
        rules = [f"{c.problem} ({c.cell})" if c.cell else c.problem for c in conflicts(sharing, budget)]
        return [*lines, f"No plan {outcome}, because of these rules together:", *rules]
    if other.plan is None:
        return [*lines, WHY_TIMED_OUT]
    units = _as_fair_but_near(workload, limits, other.plan, plan.units, budget)
    before, after = figure(workload.sse(plan.units)), figure(workload.sse(units))
    best = "fairest plan" if other.status is Status.OPTIMAL else "fairest plan found in the time allowed"
    cost = (
        f"is just as fair: the sum of squared errors stays at {before}"
        if before == after
        else f"takes the sum of squared errors from {before} to {after} (lower is fairer)"
    )
    changes = moves(workload, replace(plan, strays=()), Plan(units))
    return [*lines, f"The {best} that {outcome} {cost}.", *(f"{move}." for move in changes)]


def _as_fair_but_near(workload: Workload, limits: Limits, fair: Units, old: Units, budget: Budget) -> Units:
    """Of the plans as fair as `fair`, the one found that moves the fewest units."""
    sharing = Sharing(workload, limits=limits)
    squares, _ = sharing.squares(fair)
    losses = sharing.losses(old)
    start = squares.minimise(budget, sharing.values_of(fair), rounds=0)
    near = sharing.read(squares.holding(start, losses, budget, maximise=False).values)
    return near if workload.sse(near) <= workload.sse(fair) + 100 * TOLERANCE else fair

"""Why a person has, or does not have, any of a task."""

from dataclasses import replace

from tassign_core.balance.exact import Search
from tassign_core.balance.explain import conflicts
from tassign_core.balance.model import Sharing
from tassign_core.balance.problem import Plan, Workload
from tassign_core.balance.report import moves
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

    def otherwise() -> Sharing:
        sharing = Sharing(workload, plan)
        sharing.model.limit(sharing.units[p][t], *((0, 0) if has else (1, task.count)))
        return sharing

    search = Search(otherwise())
    other = search.fairest(budget.part(0.6), frozen=[(p, t)])
    outcome = f"gives them {'none' if has else 'some'} of it"
    if other.status is Status.INFEASIBLE:
        rules = [f"{c.problem} ({c.cell})" if c.cell else c.problem for c in conflicts(otherwise(), budget)]
        return [*lines, f"No plan {outcome}, because of these rules together:", *rules]
    if other.plan is None:
        return [*lines, "Time ran out before another plan was found. Raise Time limit in Settings and ask again."]
    units = search.as_fair_but_near(plan.units, budget.part(at_most=5.0))
    before, after = figure(workload.sse(plan.units)), figure(workload.sse(units))
    best = "fairest plan" if other.status is Status.OPTIMAL else "fairest plan found in the time allowed"
    cost = (
        f"is just as fair: the sum of squared errors stays at {before}"
        if before == after
        else f"takes the sum of squared errors from {before} to {after} (lower is fairer)"
    )
    changes = moves(workload, replace(plan, strays=()), Plan(units))
    return [*lines, f"The {best} that {outcome} {cost}.", *(f"{move}." for move in changes)]

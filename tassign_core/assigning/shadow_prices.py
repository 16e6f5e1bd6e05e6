"""What each limit seems to cost, from the linear relaxation. It is a guide to what is worth trying, and no promise."""

from __future__ import annotations

from collections.abc import Sequence

from tassign_core.assigning.model import Choices
from tassign_core.assigning.problem import Limit, Problem, Sum
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run

_LEEWAY = 1e-3  # by which an aim that is held may slip, so that rounding cannot make the next one impossible


def shadow_prices(problem: Problem, aims: Sequence[Sum], budget: Budget) -> dict[Limit, list[float]]:
    """For each aim that there was time for: what one step more of each limit would gain."""
    choices = Choices.among(problem, problem.pairs())
    rows = choices.rules(problem.limits).rows
    prices: dict[Limit, list[float]] = {limit: [] for limit in problem.limits}
    for aim in aims:
        choices.model.aim(terms := choices.terms(aim), maximise=True)
        relaxed = choices.model.solve(budget, Run(relax=True))
        if relaxed.objective is None:
            break
        for limit, own in prices.items():
            own.append(round(limit.step * sum(abs(relaxed.duals[row.row]) for row in rows.get(limit, ())), 6))
        choices.model.require(terms, low=relaxed.objective - _LEEWAY)
    return prices

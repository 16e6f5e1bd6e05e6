"""The linear relaxation of the whole model. Where clashes and not hours are what binds, it is often whole already."""

from __future__ import annotations

import numpy as np

from tassign_core.assigning.search.arrays import Tables
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.cuts import tight_model
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run
from tassign_core.solving.status import Status

_LARGEST = 150_000  # offers, which take about half a gigabyte
_OFFERS_A_SECOND = 15_000  # building and solving it cannot be interrupted


def relaxes_quickly(t: Tables, budget: Budget) -> bool:
    """Indicators, of a course or a day, make a relaxation both slow and loose. Prices do far better there."""
    indicators = t.people["bonus"].any() or len(t.links) > len(t.terms) or t.courses["min_people"].any()
    return not indicators and len(t.offers) <= min(_LARGEST, budget.left * _OFFERS_A_SECOND)


def relax(board: SearchBoard, budget: Budget) -> None:
    """If it is solved in time: posts its bound, its guidance and, if it is whole, its plan."""
    t = board.tables
    choices = tight_model(board.problem, t, sorted(t.pairs(np.arange(len(t.offers)))))
    solution = choices.model.solve(budget, Run(relax=True))
    if solution.status is Status.INFEASIBLE:
        board.exhausted()
    if solution.objective is None:
        return
    board.offer(choices.pairs_in(solution.values))
    board.prove(solution.objective)
    program = choices.model.program
    reduced_costs = list(program.costs)
    for row in np.flatnonzero(solution.duals).tolist():
        for variable, coefficient in program.rows[row].items():
            reduced_costs[variable] -= solution.duals[row] * coefficient
    variables = [
        choices.takes[pair] for pair in zip(t.offers["person"].tolist(), t.offers["work"].tolist(), strict=True)
    ]
    board.guide(solution.objective + np.array(reduced_costs)[variables].clip(max=0.0), solution.values[variables])

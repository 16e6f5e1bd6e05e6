"""The linear relaxation of the whole model. Where clashes and not hours are what binds, it is often whole already."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tassign_core.assigning.search.arrays import Array
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.cuts import tight_model
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run
from tassign_core.solving.status import Status


class Guide(NamedTuple):
    """What a bound has learnt about each offer."""

    ceilings: Array  # no plan that has it scores more
    usage: Array  # how much of it the bound's own solution takes, from 0 to 1


def relax(board: SearchBoard, budget: Budget) -> Guide | None:
    """Posts its bound and, if it is whole, its plan. None if it was not solved in time."""
    t = board.tables
    choices = tight_model(board.problem, t, sorted(t.pairs(np.arange(len(t.offers)))))
    solution = choices.model.solve(budget, Run(relax=True))
    if solution.status is Status.INFEASIBLE:
        board.exhausted()
    if solution.objective is None:
        return None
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
    return Guide(solution.objective + np.array(reduced_costs)[variables].clip(max=0.0), solution.values[variables])

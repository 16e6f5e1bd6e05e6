"""In a large department the last broken rules may need more than a chain. The solver gets all the work near them."""

from __future__ import annotations

import numpy as np

from tassign_core.assigning.search.arrays import Array
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.submodel import Submodel
from tassign_core.solving.budget import Budget

_FEW_TROUBLED = 0.02  # of the seats
_MOST_NEAR = 8_000  # offers
_MOST_SECONDS = 4.0


def repair(board: SearchBoard, plan: Array, troubled: Array, budget: Budget) -> bool:
    """`troubled` are the offers of `plan` that break a rule. Returns whether a better plan was posted."""
    t, work, people = board.tables, board.tables.offers["work"], board.tables.offers["person"]
    if not 0 < len(troubled) <= _FEW_TROUBLED * t.seats or budget.over:
        return False
    instead = np.isin(work, work[troubled])
    theirs = plan[np.isin(people[plan], people[instead])]  # what those who could step in might have to give up
    near = np.flatnonzero(instead | np.isin(work, work[theirs]))
    if len(near) > _MOST_NEAR:
        return False
    part = Submodel(board, np.union1d(plan, near))
    part.solve(budget.part(at_most=_MOST_SECONDS), until=lambda: part.improved)
    return part.improved

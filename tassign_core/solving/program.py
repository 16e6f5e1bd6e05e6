"""A linear program as plain lists, the ways to run one, and what comes back."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from tassign_core.solving.status import Status

Terms = Iterable[tuple[int, float]]  # (variable, coefficient); a variable may appear more than once
Sum = Sequence[tuple[int, float]]  # terms that can be read more than once
Values = NDArray[np.float64]
INF = math.inf

_FILE_PRECISION = 1e-5  # relative: GLPK prints six digits


@dataclass
class Program:
    """Variables and rows are known by position, so nothing that a user typed ever reaches a solver."""

    maximise: bool = False
    constant: float = 0.0
    strict: bool = False  # some limit needs the solver's tolerance far below the audit's, at a cost in speed
    costs: list[float] = field(default_factory=list)
    lows: list[float] = field(default_factory=list)
    highs: list[float] = field(default_factory=list)
    whole: list[bool] = field(default_factory=list)
    rows: list[dict[int, float]] = field(default_factory=list)
    row_lows: list[float] = field(default_factory=list)
    row_highs: list[float] = field(default_factory=list)
    columns: dict[int, dict[int, float]] = field(default_factory=dict)  # entries of variables added to older rows

    @property
    def sign(self) -> float:
        """HiGHS is always asked to minimise, which hides how PuLP's versions differ over maximising."""
        return -1.0 if self.maximise else 1.0

    def objective_at(self, values: Values) -> float:
        return float(np.dot(self.costs, values)) + self.constant

    def rounded(self, raw: Sequence[float]) -> Values:
        """A solver's values, with the integer variables exactly whole."""
        values = np.array(raw, np.float64)
        return np.where(self.whole, values.round(), values)

    def allows(self, values: Values) -> bool:
        """Whether every row holds, to the few digits that a solver's answer file may have."""
        for row, low, high in zip(self.rows, self.row_lows, self.row_highs, strict=True):
            terms = [coefficient * values[variable] for variable, coefficient in row.items()]
            margin = _FILE_PRECISION * (1 + sum(map(abs, terms)))
            if not low - margin <= sum(terms) <= high + margin:
                return False
        return True


@dataclass(frozen=True)
class Run:
    """How to solve, beyond the time allowed. Solvers other than HiGHS heed only `gap`."""

    relax: bool = False  # drop integrality, and return duals
    start: Mapping[int, float] | Values | None = None  # a partial start is completed by the solver
    gap: float = 1e-6  # absolute; raise it only to just under the least step by which the objective can improve
    nodes: int | None = None  # a limit on work that, unlike time, gives the same result on every machine
    on_plan: Callable[[float, Values], None] | None = None
    on_bound: Callable[[float], None] | None = None
    feed: Callable[[], Values | None] | None = None  # asked now and then for a plan found elsewhere
    options: Mapping[str, bool | int | float | str] = field(default_factory=dict)  # HiGHS's own


@dataclass(frozen=True)
class Solution:
    """How a run ended. Index it by a variable for that variable's value."""

    status: Status
    objective: float | None = None
    bound: float | None = None  # proved
    values: Values = field(default_factory=lambda: np.empty(0))  # integer variables are rounded
    duals: Values = field(default_factory=lambda: np.empty(0))  # d objective / d row limit, in the model's own sense

    def __getitem__(self, variable: int) -> float:
        return float(self.values[variable])

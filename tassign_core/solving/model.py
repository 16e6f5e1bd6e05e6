"""The one way to state and solve an optimisation model."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from tassign_core.arithmetic import TOLERANCE, grain_of
from tassign_core.findings import Cell, Finding, Severity, TassignError
from tassign_core.solving.budget import Budget
from tassign_core.solving.highs import LoadedHighs
from tassign_core.solving.program import INF, Program, Run, Solution, Sum, Terms, Values
from tassign_core.solving.pulp_bridge import HIGHS, solve_with, solver_named, write
from tassign_core.solving.status import Status

__all__ = ["HIGHS", "INF", "Model", "Run", "Solution", "Sum", "Terms", "Values", "ones", "solver_not_used"]

_RELAXATION_SHARE = 0.2  # of the time, for the bound that HiGHS gives when another solver does the search


def solver_not_used(name: str, cell: Cell | None, reason: str = "") -> Finding:
    """The warning for a Solver that was named and never ran. `reason` follows "because"."""
    reason = reason or "tassign's own counting and search left no integer program for it to solve"
    problem = f"The solver {name} was not used, because {reason}."
    return Finding(Severity.WARNING, cell, problem, f"Set Solver to {HIGHS} to silence this.")


def ones(variables: Iterable[int]) -> list[tuple[int, float]]:
    """The terms of a plain sum."""
    return [(variable, 1.0) for variable in variables]


def _merged(terms: Terms) -> dict[int, float]:
    merged: dict[int, float] = {}
    for index, coefficient in terms:
        merged[index] = merged.get(index, 0.0) + coefficient
    return merged


class Model:
    """Variables and rows are ints. Anything may be added or changed between solves. One thread at a time."""

    def __init__(self, *, maximise: bool = False, solver: str = HIGHS) -> None:
        self.program = Program(maximise)
        self._solver = solver_named(solver)
        self._highs: LoadedHighs | None = None

    @property
    def size(self) -> int:
        """The number of variables."""
        return len(self.program.costs)

    def grain_of(self, terms: Sum) -> float:
        """The step in which a sum moves; 0 if it can take any value."""
        whole = all(self.program.whole[variable] for variable, coefficient in terms if coefficient)
        return grain_of(coefficient for _, coefficient in terms) if whole else 0.0

    def real(self, low: float = 0.0, high: float = INF, cost: float = 0.0, *, rows: Terms = ()) -> int:
        """A new variable. `rows` gives its (row, coefficient) entries in rows that already exist."""
        program = self.program
        variable = len(program.costs)
        program.costs.append(cost)
        program.lows.append(low)
        program.highs.append(high)
        program.whole.append(False)
        if rows:
            program.columns[variable] = _merged(rows)
            for row, coefficient in program.columns[variable].items():
                program.rows[row][variable] = coefficient
        return variable

    def integer(self, low: float = 0.0, high: float = INF, cost: float = 0.0, *, rows: Terms = ()) -> int:
        variable = self.real(low, high, cost, rows=rows)
        self.program.whole[variable] = True
        return variable

    def binary(self, cost: float = 0.0, *, rows: Terms = ()) -> int:
        return self.integer(0.0, 1.0, cost, rows=rows)

    def require(self, terms: Terms, low: float = -INF, high: float = INF) -> int:
        """A new row: low <= the sum of the terms <= high."""
        self.program.rows.append(_merged(terms))
        self.program.row_lows.append(low)
        self.program.row_highs.append(high)
        return len(self.program.rows) - 1

    def limit(self, variable: int, low: float, high: float) -> None:
        """Move a variable's bounds."""
        self.program.lows[variable], self.program.highs[variable] = low, high

    def allow_fractions(self) -> None:
        """Drop integrality for good. `Run.relax` does so for one run."""
        self.program.whole = [False] * self.size

    def limit_row(self, row: int, low: float = -INF, high: float = INF) -> None:
        """Move a row's limits; with none given, switch it off."""
        self.program.row_lows[row], self.program.row_highs[row] = low, high

    def aim(self, terms: Terms, *, maximise: bool, constant: float = 0.0) -> None:
        """Replace the objective."""
        program = self.program
        program.maximise, program.constant = maximise, constant
        program.costs = [0.0] * len(program.costs)
        for variable, coefficient in terms:
            program.costs[variable] += coefficient

    def solve(self, budget: Budget, run: Run | None = None) -> Solution:
        """Raises SolverError if a solver other than HiGHS fails."""
        run = run or Run()
        if not self.program.costs:
            return self._without_variables()
        if budget.over:
            return Solution(Status.UNKNOWN)
        if self._solver != HIGHS and not run.relax:
            return self._with_other_solver(budget, run)
        self._highs = self._highs or LoadedHighs(self.program)
        return self._highs.solve(budget, run)

    def write(self, path: Path) -> None:
        """Write the model through PuLP, as .lp or .mps, for any other solver to read."""
        if path.suffix.lower() not in (".lp", ".mps"):
            raise TassignError(f"A model cannot be written as {path.name}.", "End the file's name in .lp or .mps.")
        if not self.size:  # neither format can state an objective or a row without a variable
            self.real(0.0, 0.0)
        unfinished = path.with_name(f"~{path.name}")
        try:
            write(self.program, unfinished)
            unfinished.replace(path)
        except OSError as error:
            with suppress(OSError):
                unfinished.unlink()
            problem = f"The model could not be written to {path}: {error.strerror or error}."
            raise TassignError(problem, "Choose a folder that exists, and in which you may save.") from error

    def _without_variables(self) -> Solution:
        program = self.program
        if any(low > TOLERANCE for low in program.row_lows) or any(high < -TOLERANCE for high in program.row_highs):
            return Solution(Status.INFEASIBLE)
        return Solution(Status.OPTIMAL, program.constant, program.constant, duals=np.zeros(len(program.rows)))

    def _with_other_solver(self, budget: Budget, run: Run) -> Solution:
        """PuLP does not pass on every solver's bound or duals, so relaxations always go to HiGHS."""
        relaxed = self.solve(budget.part(_RELAXATION_SHARE), Run(relax=True))
        if relaxed.status is Status.INFEASIBLE:
            return relaxed
        budget.other_solver_ran.set()
        found = solve_with(self._solver, self.program, budget.left, run)
        if run.on_plan and found.objective is not None:
            run.on_plan(found.objective, found.values)
        if run.on_bound and relaxed.bound is not None:
            run.on_bound(relaxed.bound)
        return replace(found, bound=relaxed.bound) if found.status in (Status.FEASIBLE, Status.UNKNOWN) else found

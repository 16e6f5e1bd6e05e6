"""Hands a program to PuLP. Every difference between PuLP 3 and PuLP 4 is confined to this module."""

from __future__ import annotations

import time
from typing import Any

import numpy as np
import pulp

from tassign_core.findings import TassignError
from tassign_core.solving.program import INF, Program, Run, Solution
from tassign_core.solving.status import Status
from tassign_core.words import listed

_PULP_4 = hasattr(pulp, "LpSolveStats")


def solver_named(name: str) -> str:
    """PuLP's name for an installed solver. A part such as `cbc` or `gurobi` is enough."""
    if name.casefold() == "highs":
        return "HiGHS"
    installed: list[str] = pulp.listSolvers(onlyAvailable=True)
    wanted = ("cbc", "coin_cmd") if name.casefold() == "cbc" else (name.casefold(),)
    for candidate in sorted(installed, key=len):
        if any(word == candidate.casefold() or word in candidate.casefold().split("_") for word in wanted):
            return candidate
    raise TassignError(f'The solver "{name}" is not installed.', f"Choose {listed(installed, 'or')}.")


def _state(program: Program) -> tuple[Any, list[Any]]:
    """A PuLP problem with the program's variables and objective, but no rows yet."""
    problem = pulp.LpProblem("tassign", pulp.LpMinimize)
    variables = [
        # PuLP 3 orders columns by name, hence the padding.
        problem.add_variable(
            f"v{index:09d}",
            None if low == -INF else low,
            None if high == INF else high,
            "Integer" if whole else "Continuous",
        )
        for index, (low, high, whole) in enumerate(zip(program.lows, program.highs, program.whole, strict=True))
    ]
    problem.setObjective(_sum(variables, {index: program.sign * cost for index, cost in enumerate(program.costs)}))
    return problem, variables


def _sum(variables: list[Any], row: dict[int, float]) -> Any:
    terms = [(variables[index], float(coefficient)) for index, coefficient in row.items()] or [(variables[0], 0.0)]
    return pulp.LpAffineExpression.from_list(terms) if _PULP_4 else pulp.LpAffineExpression(terms)


def load_highs(program: Program) -> Any:
    """A `highspy.Highs` that PuLP has loaded, with columns and rows in the program's order.

    A PuLP constraint has one side only, so the caller sets the rows' limits.
    """
    problem, variables = _state(program)
    for row in program.rows:
        problem.addConstraint(_sum(variables, row) <= 0)
    solver = pulp.HiGHS(msg=False)
    if not _PULP_4:
        solver.createAndConfigureSolver(problem)
    solver.buildSolverModel(problem)
    return problem.solverModel


def solve_with(solver: str, program: Program, seconds: float, run: Run) -> Solution:
    """Solve with any solver that PuLP finds. It gives a bound only by finishing."""
    problem, variables = _state(program)
    for row, low, high in zip(program.rows, program.row_lows, program.row_highs, strict=True):
        if low > -INF:
            problem.addConstraint(_sum(variables, row) >= low)
        if high < INF:
            problem.addConstraint(_sum(variables, row) <= high)
    limit = max(1, int(min(seconds, 1e6)))
    command = pulp.getSolver(solver, msg=False, timeLimit=limit)
    command.optionsDict.update(gapRel=0.0, gapAbs=run.gap)
    started = time.monotonic()
    result = problem.solve(command)
    # CBC has called a solvable problem infeasible on running out of time: trust only a search that ended early.
    finished = time.monotonic() - started < 0.9 * limit
    if _PULP_4:
        code, found, best = int(result.status), result.has_solution, int(result.status) == 1
    else:
        code, found, best = problem.status, problem.sol_status in (1, 2), problem.sol_status == 1
    if not found:
        return Solution(Status.INFEASIBLE if code == -1 and finished else Status.UNKNOWN)
    values = np.array([variable.varValue or 0.0 for variable in variables])
    values = np.where(program.whole, values.round(), values)
    objective = program.objective_at(values)
    if best and finished:
        return Solution(Status.OPTIMAL, objective, objective, values)
    return Solution(Status.FEASIBLE, objective, None, values)

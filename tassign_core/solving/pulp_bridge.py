"""States a program in PuLP, from where it goes to HiGHS, to another solver or to a file.

Every difference between PuLP 3 and PuLP 4 is confined to this module.
"""

from __future__ import annotations

import time
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import highspy
import numpy as np
import pulp

from tassign_core.solving.program import INF, Program, Run, Solution
from tassign_core.solving.status import SolverError, Status
from tassign_core.words import listed

HIGHS = "HiGHS"

_PULP_4 = hasattr(pulp, "LpSolveStats")
_NO_LIMIT = 1e30  # PuLP refuses an infinite right-hand side, and solvers take this for one
_LONGEST_LIMIT = 1e6  # seconds; some solvers overflow on more
_TIME_SHARE = 0.9  # for another solver: it cannot be interrupted, and its files take time to write and read


def solver_named(name: str) -> str:
    """PuLP's name for an installed solver. A part such as `cbc` or `gurobi` is enough."""
    if name.casefold() == HIGHS.casefold():
        return HIGHS
    installed: list[str] = pulp.listSolvers(onlyAvailable=True)
    is_cbc = name.casefold() in ("cbc", "coin_cmd", "pulp_cbc_cmd")
    wanted = {name.casefold(), *(("cbc", "coin_cmd") if is_cbc else ())}
    for candidate in sorted(installed, key=len):
        if wanted & {candidate.casefold(), *candidate.casefold().split("_")}:
            return candidate
    install = 'add CBC with: pip install "pulp[cbc]"' if is_cbc else "install that solver so that PuLP finds it."
    raise SolverError(
        f'The solver "{name}" is not installed.', f"Set Solver to {listed(installed, 'or')}, or {install}"
    )


class PulpProblem:
    """The whole program as a PuLP problem: its sense, objective, bounds, integers and right-hand sides.

    A PuLP constraint has one side, so a row with two different limits is two constraints; the second of each such pair
    comes after all the rows. Rows that are switched off are left out, unless `every_row`.
    """

    def __init__(self, program: Program, *, every_row: bool = False) -> None:
        self.problem = pulp.LpProblem("tassign", pulp.LpMaximize if program.maximise else pulp.LpMinimize)
        self.variables = [
            self.problem.add_variable(
                f"v{index:09d}",  # PuLP 3 orders columns by name
                None if low == -INF else float(low),
                None if high == INF else float(high),
                "Integer" if whole else "Continuous",
            )
            for index, (low, high, whole) in enumerate(zip(program.lows, program.highs, program.whole, strict=True))
        ]
        objective = self._sum(dict(enumerate(program.costs)))
        self.problem.setObjective(objective + program.constant if program.constant else objective)
        self.two_sided: list[int] = []
        for index, (row, low, high) in enumerate(zip(program.rows, program.row_lows, program.row_highs, strict=True)):
            if low > -INF:
                self._require(row, pulp.LpConstraintEQ if low == high else pulp.LpConstraintGE, low)
                self.two_sided += [index] if low != high < INF else []
            elif high < INF or every_row:
                self._require(row, pulp.LpConstraintLE, min(high, _NO_LIMIT))
        for index in self.two_sided:
            self._require(program.rows[index], pulp.LpConstraintLE, program.row_highs[index])

    def _sum(self, row: Mapping[int, float]) -> Any:
        terms = [(self.variables[index], float(each)) for index, each in row.items()] or [(self.variables[0], 0.0)]
        return pulp.LpAffineExpression.from_list(terms) if _PULP_4 else pulp.LpAffineExpression(terms)

    def _require(self, row: Mapping[int, float], sense: int, limit: float) -> None:
        terms, limit = self._sum(row), float(limit)
        if not _PULP_4:
            self.problem.addConstraint(pulp.LpConstraint(terms, sense, rhs=limit))  # comparing would copy the terms
        elif sense == pulp.LpConstraintEQ:
            self.problem.addConstraint(terms == limit)
        else:
            self.problem.addConstraint(terms >= limit if sense == pulp.LpConstraintGE else terms <= limit)


def load_highs(program: Program) -> Any:
    """A `highspy.Highs` that PuLP has loaded, with the program's own columns and rows.

    It minimises, without the constant. The caller marks the integers, as one run may relax them and the next not.
    """
    stated, solver = PulpProblem(program, every_row=True), pulp.HiGHS(msg=False, mip=False)
    if not _PULP_4:
        solver.createAndConfigureSolver(stated.problem)
    solver.buildSolverModel(stated.problem)
    highs = stated.problem.solverModel
    if _PULP_4:  # PuLP 3 has done this already
        highs.changeObjectiveOffset(0.0)
        if program.maximise:
            highs.changeObjectiveSense(highspy.ObjSense.kMinimize)
            highs.changeColsCost(len(program.costs), np.arange(len(program.costs)), -np.array(program.costs, float))
    if rows := stated.two_sided:  # HiGHS holds both limits in one row, which then has one dual
        highs.deleteRows(len(rows), len(program.rows) + np.arange(len(rows)))
        for row in rows:
            highs.changeRowBounds(row, program.row_lows[row], program.row_highs[row])
    return highs


def write(program: Program, path: Path) -> None:
    """Write the program as .lp or .mps, going by the suffix."""
    problem = PulpProblem(program).problem
    if program.constant:  # PuLP's files leave a constant out, so it becomes the cost of a variable fixed at 1
        problem.setObjective(problem.objective + program.constant * (problem.add_variable("constant", 1, 1) - 1))
    try:
        if path.suffix.lower() == ".lp":
            problem.writeLP(str(path))
        else:  # MPS minimises unless told otherwise, and not every solver reads the section that tells it
            problem.writeMPS(str(path), with_objsense=program.maximise)
    except pulp.PulpError as error:  # how PuLP 4 reports a file that it cannot write
        raise OSError(str(error)) from error


def solve_with(solver: str, program: Program, seconds: float, run: Run) -> Solution:
    """Solve with any solver that PuLP finds. It gives a bound only by finishing."""
    stated, limit = PulpProblem(program), max(1, int(min(_TIME_SHARE * seconds, _LONGEST_LIMIT)))
    problem, started = stated.problem, time.monotonic()
    try:
        command = pulp.getSolver(solver, msg=False, timeLimit=limit)
        command.optionsDict.update(gapRel=0.0, gapAbs=run.gap)
        result = problem.solve(command)
    except Exception as error:  # a missing licence, a crash and a garbled answer each raise something else
        fix = f"Set Solver to {HIGHS}, which comes with tassign, or check that {solver} runs by itself."
        raise SolverError(f"The solver {solver} failed, and gave no answer.", fix) from error
    # CBC has called a solvable problem infeasible on running out of time: trust only a search that ended early.
    finished = time.monotonic() - started < _TIME_SHARE * limit
    if _PULP_4:
        code, found, best = int(result.status), result.has_solution, int(result.status) == 1
    else:
        code, found, best = problem.status, problem.sol_status in (1, 2), problem.sol_status == 1
    values = program.rounded([variable.varValue or 0.0 for variable in stated.variables])
    if not (found and program.allows(values)):  # one that was cut short may hand back the point that it had reached
        return Solution(Status.INFEASIBLE if code == -1 and finished else Status.UNKNOWN)
    objective = program.objective_at(values)
    if best and finished:
        return Solution(Status.OPTIMAL, objective, objective, values)
    return Solution(Status.FEASIBLE, objective, None, values)

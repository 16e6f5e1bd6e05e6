"""HiGHS and CBC as PuLP runs them, with every option but the time limit left alone."""

import math
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import pulp

from benchmarks.baselines.program import Program

Found = Callable[[float, float], None]  # (seconds into the search, objective)
_NUMBER = r"(-?[\d.]+(?:e[+-]?\d+)?)"


class Answer(NamedTuple):
    status: str  # as tassign names them; here `optimal` means within the solver's own default gap
    objective: float | None = None
    bound: float | None = None


def highs(program: Program, time_limit: float, found: Found) -> Answer:
    import highspy

    def sign() -> int:
        """PuLP 3 hands HiGHS a negated objective to minimise."""
        _, sense = program.problem.solverModel.getObjectiveSense()
        return -1 if program.maximise and sense == highspy.ObjSense.kMinimize else 1

    def improved(_kind: int, _message: str, data: Any, *_: Any) -> None:
        found(data.running_time, sign() * data.objective_function_value)

    events = [highspy.cb.HighsCallbackType.kCallbackMipImprovingSolution]
    solver = pulp.HiGHS(msg=False, timeLimit=time_limit, callbackTuple=(improved, None), callbacksToActivate=events)
    program.problem.solve(solver)
    status, info = program.problem.solverModel.getModelStatus(), program.problem.solverModel.getInfo()
    if status == highspy.HighsModelStatus.kInfeasible:
        return Answer("infeasible")
    bound = sign() * info.mip_dual_bound if math.isfinite(info.mip_dual_bound) else None
    if info.primal_solution_status != highspy.kSolutionStatusFeasible:
        return Answer("unknown", None, bound)
    finished = status == highspy.HighsModelStatus.kOptimal
    return Answer("optimal" if finished else "feasible", sign() * info.objective_function_value, bound)


def cbc(program: Program, time_limit: float, found: Found) -> Answer:
    command = getattr(pulp, "PULP_CBC_CMD", pulp.COIN_CMD)  # only PuLP 3 brings its own CBC
    if not command(msg=False).available():
        raise SystemExit("CBC is not installed. Use PuLP 3, which includes it, or leave cbc out of --solvers.")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "cbc.log")
        program.problem.solve(command(msg=False, timeLimit=time_limit, logPath=str(path)))
        return read_cbc_log(path.read_text(), program.maximise, time_limit, found)


def read_cbc_log(log: str, maximise: bool, time_limit: float, found: Found) -> Answer:
    def number(label: str) -> float | None:
        values = re.findall(rf"{label}:\s+{_NUMBER}", log)
        return float(values[-1]) if values else None

    for value, seconds in re.findall(rf"Integer solution of {_NUMBER} found.*\({_NUMBER} seconds\)", log):
        found(float(seconds), -float(value) if maximise else float(value))
    objective = number("Objective value")
    if "Result - Optimal solution found" in log:
        return Answer("optimal", objective, objective)
    if "Result - Stopped" in log:
        return Answer("unknown" if objective is None else "feasible", objective, number("(?:Upper|Lower) bound"))
    # Cut short in preprocessing, CBC calls a problem infeasible whether it is or not.
    finished = (number(r"\(Wallclock seconds\)") or 0) < time_limit
    return Answer("infeasible" if finished and "infeasible" in log else "unknown")


ENGINES = {"highs": highs, "cbc": cbc}

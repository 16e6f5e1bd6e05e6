"""Solve one staffing workbook with CP-SAT. Reports as `tassign solve --json` does, progress included."""

import argparse
import json
import sys
import time
from pathlib import Path
from typing import Any

from ortools.sat.python import cp_model

from benchmarks.baselines.workbook import Workbook, save
from benchmarks.cpsat.department import SHEETS, Department
from benchmarks.cpsat.model import SCALE, Model

_WORKERS = 8  # with fewer, CP-SAT leaves out part of its portfolio, however few cores there are
_SHORTFALL_SHARE = 0.5  # of the time, at most
_FOUND = (cp_model.OPTIMAL, cp_model.FEASIBLE)
_STARTED = time.monotonic()


class Progress(cp_model.CpSolverSolutionCallback):
    def on_solution_callback(self) -> None:
        tell(f"Search: best plan {self.objective_value / SCALE:.6f}")


def tell(news: str) -> None:
    print(f"[{time.monotonic() - _STARTED:.2f} s] {news}", file=sys.stderr, flush=True)


def _solver(seconds: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = _WORKERS
    solver.parameters.max_time_in_seconds = max(0.0, seconds)
    return solver


def solve(model: Model, seconds: float) -> tuple[dict[str, Any], list[list[str]]]:
    """The least shortfall, and then the best score from that plan on. Returns the figures and the plan."""
    deadline, score, shortfall = time.monotonic() + seconds, sum(model.score), sum(model.shortfall)
    best, proved = None, True
    if model.shortfall:
        model.cp.minimize(shortfall)
        status = (best := _solver(_SHORTFALL_SHARE * seconds)).solve(model.cp)
        if status not in _FOUND:
            return {"status": best.status_name(status).lower()}, []
        proved = status == cp_model.OPTIMAL
        model.cp.add(shortfall <= best.value(shortfall))
        for index, value in enumerate(best.response_proto.solution):
            model.cp.add_hint(model.cp.get_int_var_from_proto_index(index), value)
    model.cp.maximize(score)
    status = (solver := _solver(deadline - time.monotonic())).solve(model.cp, Progress())
    if status in _FOUND:
        best = solver
    if best is None:
        return {"status": solver.status_name(status).lower()}, []
    figures = {
        "status": "optimal" if proved and status == cp_model.OPTIMAL else "feasible",
        "objective": best.value(score) / SCALE,
        "bound": solver.best_objective_bound / SCALE if status in _FOUND else None,
        "shortfall": best.value(shortfall) / SCALE,
    }
    return figures, [[piece.id, person.name] for (person, piece), takes in model.takes.items() if best.value(takes)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.cpsat", description=__doc__)
    parser.add_argument("workbook", type=Path)
    parser.add_argument("--time-limit", type=float, default=30, help="for the solver alone, in seconds")
    parser.add_argument("-o", "--out", type=Path, help="a new workbook for the plan")
    options = parser.parse_args()

    book = Workbook(options.workbook)
    if book.settings["Template"] not in SHEETS:
        print(json.dumps({"status": "not modelled"}))
        return
    model = Model(Department(book))
    tell("Model built")
    figures, plan = solve(model, options.time_limit)
    if options.out and plan:
        save(options.out, [["ID", "Person"], *plan], "Assignments")
    print(json.dumps(figures))


if __name__ == "__main__":
    main()

"""Runs HiGHS on a program that PuLP loaded, and keeps it loaded so that the next run starts warm.

Statuses are read from HiGHS itself, because PuLP 3 reports a time limit or an interrupt as optimal.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

import highspy
import numpy as np
from numpy.typing import NDArray

from tassign_core.solving.budget import Budget
from tassign_core.solving.program import Program, Run, Solution, Values
from tassign_core.solving.pulp_bridge import load_highs
from tassign_core.solving.status import Status

_State = highspy.HighsModelStatus
_STRICT = {"mip_feasibility_tolerance": 1e-9, "primal_feasibility_tolerance": 1e-9}


def _packed(vectors: Sequence[Mapping[int, float]]) -> tuple[int, Any, Any, Any]:
    """Sparse rows or columns in the compressed form that HiGHS takes."""
    starts = np.cumsum([0, *map(len, vectors)], dtype=np.int32)
    indexes = np.fromiter((index for vector in vectors for index in vector), np.int32)
    values = np.fromiter((value for vector in vectors for value in vector.values()), np.float64)
    return len(indexes), starts[:-1], indexes, values


class LoadedHighs:
    """HiGHS with one program in it. It hears only of what has changed in the program since PuLP loaded it."""

    def __init__(self, program: Program) -> None:
        self._program = program
        self._highs = load_highs(program)
        self._loaded = self._numbers(is_mip=False)

    def solve(self, budget: Budget, run: Run) -> Solution:
        highs = self._highs
        is_mip = not run.relax and any(self._program.whole)
        self._catch_up(is_mip)
        highs.resetOptions()
        options = {
            "output_flag": False,
            "threads": 1,
            "mip_rel_gap": 0.0,
            "mip_abs_gap": run.gap,
            # The simplex solver's clock runs on from one solve to the next; the integer solver's does not.
            "time_limit": budget.left + (0.0 if is_mip else highs.getRunTime()),
            **({} if run.nodes is None else {"mip_max_nodes": run.nodes}),
            **(_STRICT if self._program.strict else {}),
            **run.options,
        }
        for name, value in options.items():
            highs.setOptionValue(name, value)
        if is_mip:
            self._start_from(run.start)
            self._listen(budget, run)
        try:
            highs.run()
        finally:
            highs.clearCallbacks()
        return self._solution(is_mip)

    def _catch_up(self, is_mip: bool) -> None:
        """Pass on whatever has changed in the program since the last run."""
        highs, program = self._highs, self._program
        loaded_columns, loaded_rows = highs.getNumCol(), highs.getNumRow()
        columns, rows = len(program.costs), len(program.rows)
        if columns > loaded_columns:
            entries = [
                {row: value for row, value in program.columns.get(column, {}).items() if row < loaded_rows}
                for column in range(loaded_columns, columns)
            ]
            zeros = np.zeros(len(entries))
            highs.addCols(len(entries), zeros, zeros, zeros, *_packed(entries))
        if rows > loaded_rows:
            zeros = np.zeros(rows - loaded_rows)
            highs.addRows(len(zeros), zeros, zeros, *_packed(program.rows[loaded_rows:]))
        numbers = self._numbers(is_mip)
        changers = highs.changeColsCost, highs.changeColsBounds, highs.changeColsIntegrality, highs.changeRowsBounds
        for change, new, old in zip(changers, numbers, self._loaded, strict=True):
            if not np.array_equal(new, old):
                change(new.shape[1], np.arange(new.shape[1], dtype=np.int32), *new)
        self._loaded = numbers

    def _numbers(self, is_mip: bool) -> list[NDArray[Any]]:
        """The costs, the bounds, which variables are integers, and the rows' limits."""
        program = self._program
        return [
            program.sign * np.array([program.costs], np.float64),
            np.array([program.lows, program.highs], np.float64),
            np.array([program.whole], np.uint8) * np.uint8(is_mip),
            np.array([program.row_lows, program.row_highs], np.float64),
        ]

    def _start_from(self, start: Mapping[int, float] | Values | None) -> None:
        # Otherwise HiGHS takes the last run's solution as a start, and spends time outside its limit repairing it.
        self._highs.clearSolver()
        if start is not None:
            given = start if isinstance(start, Mapping) else dict(enumerate(start))
            self._highs.setSolution(len(given), np.fromiter(given, np.int32), np.fromiter(given.values(), np.float64))

    def _listen(self, budget: Budget, run: Run) -> None:
        last_bound = None

        def check_in(event: Any) -> None:
            nonlocal last_bound
            event.interrupt(budget.over)
            bound = self._own_sense(event.data_out.mip_dual_bound)
            if run.on_bound and bound is not None and bound != last_bound:
                last_bound = bound
                run.on_bound(bound)

        def report_plan(event: Any) -> None:
            values = self._program.rounded(event.data_out.mip_solution)
            if run.on_plan:
                run.on_plan(self._program.objective_at(values), values)

        def offer_plan(event: Any) -> None:
            if run.feed and (values := run.feed()) is not None:
                event.data_in.setSolution(np.asarray(values, np.float64))

        self._highs.cbMipInterrupt.subscribe(check_in)
        if run.on_plan:
            self._highs.cbMipImprovingSolution.subscribe(report_plan)
        if run.feed:
            self._highs.cbMipUserSolution.subscribe(offer_plan)

    def _own_sense(self, minimised: float) -> float | None:
        return self._program.sign * minimised + self._program.constant if math.isfinite(minimised) else None

    def _solution(self, is_mip: bool) -> Solution:
        highs, program = self._highs, self._program
        state, info = highs.getModelStatus(), highs.getInfo()
        # No model here is unbounded, so "unbounded or infeasible" can only be the latter.
        if state in (_State.kInfeasible, _State.kUnboundedOrInfeasible):
            return Solution(Status.INFEASIBLE)
        finished = state == _State.kOptimal
        if not is_mip:
            if not finished:
                return Solution(Status.UNKNOWN)
            raw = highs.getSolution()
            values = np.array(raw.col_value)
            objective = program.objective_at(values)
            return Solution(Status.OPTIMAL, objective, objective, values, program.sign * np.array(raw.row_dual))
        searched = finished or state in (_State.kTimeLimit, _State.kInterrupt, _State.kSolutionLimit)
        bound = self._own_sense(info.mip_dual_bound) if searched else None
        if info.primal_solution_status != highspy.kSolutionStatusFeasible:
            return Solution(Status.UNKNOWN, bound=bound)
        values = self._program.rounded(highs.getSolution().col_value)
        objective = program.objective_at(values)
        if finished:
            return Solution(Status.OPTIMAL, objective, objective, values)
        return Solution(Status.FEASIBLE, objective, bound, values)

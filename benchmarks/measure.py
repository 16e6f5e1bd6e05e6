"""Run one solver on one workbook, in a process of its own, and watch it from outside."""

import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from benchmarks.solvers import NAMES, TASSIGN, Solver

_AGREEMENT = 1e-4  # between a rival's objective and the audit's
_PROGRESS = re.compile(r"\[([\d.]+) s\](?:.*?best plan (-?\d+(?:\.\d+)?))?")


class Point(NamedTuple):
    seconds: float
    objective: float


@dataclass(frozen=True)
class Run:
    case: str
    solver: str
    time_limit: float
    status: str
    objective: float | None
    bound: float | None
    wall_seconds: float  # from the start of the process, as is the timeline
    peak_megabytes: float | None  # of its largest process; not measured on Windows
    shortfall: float = 0
    first_plan_seconds: float | None = None
    timeline: Sequence[Point] = ()

    @property
    def label(self) -> str:
        return f"{NAMES[self.solver]} ({self.time_limit:g} s)"

    @property
    def is_proved(self) -> bool:
        return self.status in ("optimal", "infeasible")

    @property
    def gap(self) -> float | None:
        if self.objective is None or self.bound is None:
            return None
        return abs(self.bound - self.objective) / max(1, abs(self.objective))


class Watched(NamedTuple):
    answer: dict[str, Any]
    lines: list[tuple[float, str]]  # of progress, each with the moment at which it arrived
    wall_seconds: float
    peak_megabytes: float | None


def measure(case: Path, solver: Solver, time_limit: float, out: Path) -> Run:
    """Leaves the solved workbook at `out`."""
    case, out = case.resolve(), out.resolve()
    out.unlink(missing_ok=True)
    arguments = [*solver.solve_arguments, str(case), f"--time-limit={time_limit}", "-o", str(out)]
    answer, lines, wall, peak = watch(solver, arguments, time_limit)
    objective = answer.get("objective")
    run = Run(case.stem, solver.key, time_limit, answer["status"], objective, answer.get("bound"), wall, peak)
    if objective is None:
        return run
    if solver.key == "cpsat":
        TASSIGN.run(["-m", "benchmarks.cpsat.attach", case, out])
    points = timeline(lines, Point(wall, objective))
    planned = replace(
        run, shortfall=answer.get("shortfall") or 0, first_plan_seconds=points[0].seconds, timeline=points
    )
    if solver.key in ("cpsat", "beside") and not passes_audit(planned, out):
        return replace(run, status="fails the audit", objective=None, bound=None)
    return planned


def passes_audit(run: Run, solved: Path) -> bool:
    """A rival that does not know one of the workbook's rules has solved some other problem."""
    with tempfile.TemporaryDirectory() as folder:
        arguments = ["-m", "tassign", "check", "--json", solved, "-o", Path(folder, "checked.xlsx")]
        audit = json.loads(TASSIGN.run(arguments, check=False))
    if audit["status"] != "feasible" or audit["objective"] is None:
        return False
    return bool(abs(audit["objective"] - run.objective) + abs(audit["shortfall"] - run.shortfall) < _AGREEMENT)


def watch(solver: Solver, arguments: Sequence[str], time_limit: float) -> Watched:
    """Run the solver's Python on a command that prints one JSON object."""
    with tempfile.TemporaryFile("w+") as output:
        started = time.monotonic()
        with subprocess.Popen(
            [solver.python, *arguments],
            cwd=solver.folder,
            env=solver.environment,
            stdout=output,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        ) as process:
            watchdog = threading.Timer(60 + 2 * time_limit, _stop, [process])  # CBC can overrun by minutes
            watchdog.start()
            try:
                lines = [(time.monotonic() - started, line) for line in process.stderr or ()]
                peak = _wait(process)
            except KeyboardInterrupt:
                _stop(process)
                raise
            finally:
                watchdog.cancel()
        wall = time.monotonic() - started
        output.seek(0)
        printed = output.read()
    if printed:
        return Watched(json.loads(printed), lines, wall, peak)
    print(*(line for _, line in lines[-5:]), sep="", file=sys.stderr)
    return Watched({"status": "stopped" if wall > watchdog.interval else "crashed"}, lines, wall, peak)


def timeline(lines: Sequence[tuple[float, str]], last: Point) -> list[Point]:
    """Each better plan in lines of progress, given with the moments at which they arrived.

    A program's own clock starts after its imports, and CBC's lines all come at the end. The promptest line tells how
    late that clock is.
    """
    read = [(arrived, found) for arrived, line in lines if (found := _PROGRESS.match(line))]
    late = max(0.0, min((arrived - float(found[1]) for arrived, found in read), default=0.0))
    points: list[Point] = []
    for point in [*(Point(float(found[1]) + late, float(found[2])) for _, found in read if found[2]), last]:
        # A later stage, such as a tighter course limit, may report a plan that is worse than the best so far.
        if not points or abs(point.objective - last.objective) < abs(points[-1].objective - last.objective) - 1e-4:
            points.append(point)
    return points


def _wait(process: subprocess.Popen[str]) -> float | None:
    """Returns the peak memory in megabytes."""
    if sys.platform == "win32":
        process.wait()
        return None
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    return float(usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6)


def _stop(process: subprocess.Popen[str]) -> None:
    if sys.platform == "win32":
        process.kill()
    else:
        os.killpg(process.pid, signal.SIGKILL)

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
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

ROOT = Path(__file__).parent.parent
SOLVERS = {"tassign": "tassign", "highs": "HiGHS", "cbc": "CBC"}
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
    timeline: Sequence[Point] = ()

    @property
    def label(self) -> str:
        return f"{SOLVERS[self.solver]} ({self.time_limit:g} s)"

    @property
    def first_plan_seconds(self) -> float | None:
        return self.timeline[0].seconds if self.timeline else None

    @property
    def gap(self) -> float | None:
        if self.objective is None or self.bound is None:
            return None
        return abs(self.bound - self.objective) / max(1, abs(self.objective))


def measure(case: Path, solver: str, time_limit: float) -> Run:
    with tempfile.TemporaryDirectory() as folder, Path(folder, "answer.json").open("w+") as output:
        command = [*_command(solver), str(case.resolve()), f"--time-limit={time_limit}", "-o", f"{folder}/out.xlsx"]
        started = time.monotonic()
        with subprocess.Popen(
            command, cwd=ROOT, stdout=output, stderr=subprocess.PIPE, text=True, start_new_session=True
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
    if not printed:
        print(*(line for _, line in lines[-5:]), sep="", file=sys.stderr)
    failure = "stopped" if wall > watchdog.interval else "crashed"
    answer: dict[str, Any] = json.loads(printed) if printed else {"status": failure}
    objective = answer.get("objective")
    points = [] if objective is None else timeline(lines, Point(wall, objective))
    return Run(case.stem, solver, time_limit, answer["status"], objective, answer.get("bound"), wall, peak, points)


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


def _command(solver: str) -> list[str]:
    if solver == "tassign":
        return [sys.executable, "-m", "tassign", "solve", "--json"]
    return [sys.executable, "-m", "benchmarks.baselines", "--solver", solver]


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

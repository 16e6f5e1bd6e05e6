"""Runs as CSV and as Markdown."""

import csv
import os
import platform
from collections.abc import Iterable, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import mean

from benchmarks import verdicts
from benchmarks.measure import Run
from benchmarks.qu_grid import MODELS, SIZES, Instance
from benchmarks.solvers import NAMES
from tassign_core.words import figure

_FIELDS = ("case", "solver", "time_limit", "status", "shortfall", "objective", "bound", "gap")
_COSTS = ("first_plan_seconds", "wall_seconds", "peak_megabytes")
_COST_HEADER = ("First plan (s)", "Wall (s)", "Peak (MB)")
HEADER = ("Case", "Solver", "Status", "Shortfall", "Objective", "Bound", "Gap", *_COST_HEADER)


def write_runs(path: Path, runs: Iterable[Run]) -> None:
    _write_csv(path, (*_FIELDS, *_COSTS), ([getattr(run, name) for name in (*_FIELDS, *_COSTS)] for run in runs))


def write_timelines(path: Path, runs: Iterable[Run]) -> None:
    rows = ([run.case, run.solver, run.time_limit, *point] for run in runs for point in run.timeline)
    _write_csv(path, (*_FIELDS[:3], "seconds", "objective"), rows)


def machine(*other_packages: str) -> str:
    packages = ", ".join([*(f"{name} {version(name)}" for name in ("tassign", "PuLP", "highspy")), *other_packages])
    system = f"{platform.system()} on {platform.machine()} with {os.cpu_count()} cores"
    return f"{system}; Python {platform.python_version()}, {packages}.\n"


def row(run: Run) -> list[str]:
    exact = [
        "" if value is None else figure(round(value, 3)) for value in (run.shortfall or None, run.objective, run.bound)
    ]
    rounded = [
        (run.gap, ".2%"),
        (run.first_plan_seconds, ".1f"),
        (run.wall_seconds, ".1f"),
        (run.peak_megabytes, ".0f"),
    ]
    return [run.case, run.label, run.status, *exact, *("" if v is None else format(v, spec) for v, spec in rounded)]


def case_table(runs: Iterable[Run]) -> str:
    return markdown(HEADER, map(row, runs), text_columns=3)


def verdict_table(runs: Sequence[Run]) -> str:
    """Each run of tassign against each rival. Empty unless both sides ran."""
    judges = verdicts.standing, verdicts.bound_standing, verdicts.wall_ratio
    rows = [
        [run.case, run.label, rival, *(judge(run, theirs) for judge in judges)]
        for run in runs
        if run.solver == "tassign"
        for rival, theirs in verdicts.rivals(run, runs)
    ]
    header = ("Case", "Solver", "Against", "Plan", "Bound", "Wall, over its wall to the same proof")
    return markdown(header, rows, text_columns=5) if rows else ""


def qu_table(grid: Mapping[Instance, Sequence[Run]]) -> str:
    """Mean seconds for the whole command, laid out as the paper's Table 1."""
    solvers = list(dict.fromkeys(run.solver for runs in grid.values() for run in runs))

    def cell(size: tuple[int, int], model: str) -> str:
        runs = [run for instance, group in grid.items() if instance[:3] == (*size, model) for run in group]
        means = (mean(run.wall_seconds for run in runs if run.solver == solver) for solver in solvers if runs)
        return " / ".join(f"{seconds:.2f}" for seconds in means)

    sizes = {instance[:2] for instance in grid}
    rows = ([*map(str, size), *(cell(size, model) for model in MODELS)] for size in SIZES if size in sizes)
    impossible = sum(all(run.status == "infeasible" for run in runs) for runs in grid.values())
    disputed = [instance.name for instance, runs in grid.items() if len({_verdict(run) for run in runs}) > 1]
    verdict = f"differ on {', '.join(disputed)}" if disputed else "agree on every status and objective"
    return (
        f"Mean wall seconds of {' / '.join(NAMES[solver] for solver in solvers)}. "
        f"Instances with no plan: {impossible} of {len(grid)}. The solvers {verdict}.\n\n"
    ) + markdown(("Tutorials", "TAs", *MODELS), rows, text_columns=0)


def _verdict(run: Run) -> tuple[str, float | None]:
    return run.status, None if run.objective is None else round(run.objective, 3)


def markdown(header: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int) -> str:
    rule = ["---" if column < text_columns else "--:" for column in range(len(header))]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (header, rule, *rows))


def _write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows([round(value, 6) if isinstance(value, float) else value for value in cells] for cells in rows)

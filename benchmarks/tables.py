"""Runs as CSV and as Markdown."""

import csv
import os
import platform
from collections.abc import Iterable, Mapping, Sequence
from importlib.metadata import version
from pathlib import Path
from statistics import mean

from benchmarks.measure import SOLVERS, Run
from benchmarks.qu_grid import MODELS, SIZES, Instance
from tassign_core.words import figure

_FIELDS = ("case", "solver", "time_limit", "status", "objective", "bound", "gap")
_COSTS = ("first_plan_seconds", "wall_seconds", "peak_megabytes")
_PROVED = ("optimal", "infeasible")
HEADER = ("Case", "Solver", "Status", "Objective", "Bound", "Gap", "First plan (s)", "Wall (s)", "Peak (MB)")


def write_runs(path: Path, runs: Iterable[Run]) -> None:
    _write_csv(path, (*_FIELDS, *_COSTS), ([getattr(run, name) for name in (*_FIELDS, *_COSTS)] for run in runs))


def write_timelines(path: Path, runs: Iterable[Run]) -> None:
    rows = ([run.case, run.solver, run.time_limit, *point] for run in runs for point in run.timeline)
    _write_csv(path, (*_FIELDS[:3], "seconds", "objective"), rows)


def machine() -> str:
    packages = ", ".join(f"{name} {version(name)}" for name in ("tassign", "PuLP", "highspy"))
    system = f"{platform.system()} on {platform.machine()} with {os.cpu_count()} cores"
    return f"{system}; Python {platform.python_version()}, {packages}.\n"


def row(run: Run) -> list[str]:
    exact = ["" if value is None else figure(round(value, 3)) for value in (run.objective, run.bound)]
    rounded = [
        (run.gap, ".2%"),
        (run.first_plan_seconds, ".1f"),
        (run.wall_seconds, ".1f"),
        (run.peak_megabytes, ".0f"),
    ]
    return [run.case, run.label, run.status, *exact, *("" if v is None else format(v, spec) for v, spec in rounded)]


def case_table(runs: Iterable[Run]) -> str:
    return _markdown(HEADER, map(row, runs), text_columns=3)


def verdict_table(runs: Sequence[Run]) -> str:
    """Each run of tassign against the better of the baselines. Empty unless both sides ran."""
    rows = []
    for run in (run for run in runs if run.solver == "tassign"):
        if others := [other for other in runs if other.case == run.case and other.solver != "tassign"]:
            same = [other.wall_seconds for other in others if other.status == run.status and run.status in _PROVED]
            ratio = f"{run.wall_seconds / min(same):.2f}" if same else ""
            rows.append([run.case, run.label, standing(run, others), ratio])
    header = ("Case", "Solver", "Against the better baseline", "Wall, over its wall to the same proof")
    return _markdown(header, rows, text_columns=3) if rows else ""


def standing(run: Run, baselines: Sequence[Run]) -> str:
    theirs = [other.objective for other in baselines if other.objective is not None]
    bounds = [other.bound for other in (*baselines, run) if other.bound is not None]
    if run.objective is None:
        proofs = run.status == "infeasible", any(other.status == "infeasible" for other in baselines)
        if theirs or proofs == (False, True):
            return "CONTRADICTS its plan" if run.status == "infeasible" else "behind: no answer"
        return "matches" if all(proofs) else "ahead: it has no proof" if any(proofs) else "no answer from either"
    if floors := [other.bound for other in baselines if other.status == "bound" and other.bound is not None]:
        return f"{run.objective / max(floors) - 1:.2%} above its proved bound"
    if not theirs:
        return "CONTRADICTS its proof" if any(o.status == "infeasible" for o in baselines) else "ahead: it has no plan"
    if not bounds:
        return "no bound to judge by"
    # Whichever way the objective runs, the better plan is the one nearer to a bound.
    lead = round(min(abs(bounds[0] - objective) for objective in theirs) - abs(bounds[0] - run.objective), 3)
    return f"{'ahead' if lead > 0 else 'behind'} by {figure(abs(lead))}" if lead else "matches"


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
        f"Mean wall seconds of {' / '.join(SOLVERS[solver] for solver in solvers)}. "
        f"Instances with no plan: {impossible} of {len(grid)}. The solvers {verdict}.\n\n"
    ) + _markdown(("Tutorials", "TAs", *MODELS), rows, text_columns=0)


def _verdict(run: Run) -> tuple[str, float | None]:
    return run.status, None if run.objective is None else round(run.objective, 3)


def _markdown(header: Sequence[str], rows: Iterable[Sequence[str]], text_columns: int) -> str:
    rule = ["---" if column < text_columns else "--:" for column in range(len(header))]
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (header, rule, *rows))


def _write_csv(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        writer.writerow(header)
        writer.writerows([round(value, 6) if isinstance(value, float) else value for value in cells] for cells in rows)

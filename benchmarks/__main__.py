"""Run tassign beside CP-SAT, the papers' models or another checkout, one process at a time, and report on them."""

import argparse
import shutil
import sys
import tempfile
from fnmatch import fnmatch
from importlib.util import find_spec
from pathlib import Path

from benchmarks import qu_grid, tables
from benchmarks.measure import Run, measure
from benchmarks.medians import median_run
from benchmarks.solvers import PAPERS, ROOT, Solver, copy_checkout


def parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "python -m benchmarks", description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    add = parser.add_argument
    add("names", nargs="*", default=["*"], help="cases to run, such as tutorials-120, 'load-*' or 'qu-*'")
    add("--cases", type=Path, default=ROOT / "benchmarks" / "cases", metavar="DIR", help="a folder of workbooks")
    add(
        "--solvers", nargs="+", choices=["tassign", "cpsat", *PAPERS], default=["tassign", *PAPERS], help="which to run"
    )
    add("--beside", type=Path, metavar="DIR", help="another checkout of tassign, to run at the same limits")
    add("--runs", type=int, default=1, metavar="N", help="of each solver at each limit; the tables give medians")
    add("--time-limit", nargs="+", type=float, default=[6.0, 30.0], metavar="S", help="tassign's, one run for each")
    add("--baseline-limit", type=float, default=60.0, metavar="S", help="for the papers' models, the solver alone")
    add("--cpsat-limit", type=float, default=30.0, metavar="S", help="for CP-SAT, the solver alone")
    add("--cpsat-python", default=sys.executable, metavar="PYTHON", help="one that has ortools")
    add("--qu", type=int, default=1, metavar="N", help="instances in each cell of Qu's Table 1; the paper has 10")
    add("--out", type=Path, default=Path("build/benchmarks"), metavar="DIR", help="where the results go")
    options = parser.parse_args(arguments)

    def chosen(name: str) -> bool:
        return any(fnmatch(name, pattern) for pattern in options.names)

    options.workbooks = [path for path in sorted(options.cases.glob("*.xlsx")) if chosen(path.stem)]
    options.instances = [instance for instance in qu_grid.instances(options.qu) if chosen(instance.name)]
    if not options.workbooks and not options.instances:
        parser.error(f"no case in {options.cases} is called {' or '.join(options.names)}")
    if options.runs < 1:
        parser.error("--runs must be 1 or more")
    if options.beside and not (options.beside / "tassign" / "__main__.py").exists():
        parser.error(f"{options.beside} is not a checkout of tassign")
    if not (python := shutil.which(options.cpsat_python)):
        parser.error(f"there is no Python at {options.cpsat_python}")
    options.cpsat_python = str(Path(python).absolute())  # not resolved: a link is what makes a virtual environment
    return options


def time_limits(options: argparse.Namespace, scratch: Path) -> dict[Solver, list[float]]:
    limits = {}
    for key in options.solvers:
        if key == "cpsat":
            limits[Solver(key, python=options.cpsat_python)] = [options.cpsat_limit]
        else:
            limits[Solver(key)] = [options.baseline_limit] if key in PAPERS else sorted(options.time_limit)
    if options.beside:
        limits[copy_checkout(options.beside, scratch)] = sorted(options.time_limit)
    return limits


def compare(case: Path, limits: dict[Solver, list[float]], options: argparse.Namespace, log: list[Run]) -> list[Run]:
    """The median run of each solver at each of its limits. Every single run is added to `log`."""
    medians, waiting = [], limits
    while waiting:
        runs: dict[Solver, list[Run]] = {solver: [] for solver in waiting}
        for number in range(1, options.runs + 1):  # solvers take turns, so that a slow spell falls on all alike
            for solver, (limit, *_) in waiting.items():
                out = options.out / "solved" / f"{case.stem}.{solver.key}-{limit:g}s-{number}.xlsx"
                log.append(run := measure(case, solver, limit, out))
                runs[solver].append(run)
                cells = zip(tables.HEADER, tables.row(run), strict=True)
                print(", ".join(f"{name} {value}" for name, value in cells if value), flush=True)
        medians += map(median_run, runs.values())
        unproved = (solver for solver in waiting if not all(run.is_proved for run in runs[solver]))
        waiting = {solver: longer for solver in unproved if (longer := waiting[solver][1:])}
    return medians


def report(folder: Path, method: str, log: list[Run], runs: list[Run], grid: dict[qu_grid.Instance, list[Run]]) -> None:
    tables.write_runs(folder / "runs.csv", log)
    tables.write_runs(folder / "medians.csv", runs)
    tables.write_timelines(folder / "timelines.csv", runs)
    parts = [tables.case_table(runs), tables.verdict_table(runs)] if runs else []
    parts = [method, *parts, tables.qu_table(grid) if grid else ""]
    (folder / "results.md").write_text("\n".join(filter(None, parts)), encoding="utf-8")
    if find_spec("matplotlib"):
        from benchmarks.plot import plot  # only now: a child's peak memory starts from its parent's

        plot(folder / "quality.png", runs)
    else:
        print('There is no plot without matplotlib: pip install ".[benchmark]"')
    print(f"The results are in {folder}.")


def benchmark(options: argparse.Namespace, scratch: Path) -> None:
    limits = time_limits(options, scratch)
    method = tables.machine(*filter(None, (solver.prepare() for solver in limits)))
    if options.runs > 1:
        method += f"Each figure is the median of {options.runs} runs.\n"
    (options.out / "solved").mkdir(parents=True, exist_ok=True)
    log: list[Run] = []
    runs: list[Run] = []
    grid: dict[qu_grid.Instance, list[Run]] = {}
    try:
        for workbook in options.workbooks:
            runs += compare(workbook, limits, options, log)
        for instance in options.instances:
            grid[instance] = compare(qu_grid.write(instance, scratch), limits, options, log)
    finally:  # Ctrl+C keeps what has been measured
        report(options.out, method, log, runs, grid)


def main(arguments: list[str] | None = None) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        benchmark(parse(arguments), Path(scratch))


if __name__ == "__main__":
    main()

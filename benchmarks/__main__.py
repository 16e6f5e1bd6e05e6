"""Run tassign beside each paper's model on stock HiGHS and CBC, one process at a time, and report on them."""

import argparse
import subprocess
import sys
import tempfile
from fnmatch import fnmatch
from importlib.util import find_spec
from pathlib import Path

from benchmarks import qu_grid, tables
from benchmarks.measure import ROOT, SOLVERS, Run, measure


def parse(arguments: list[str] | None) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        "python -m benchmarks", description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    add = parser.add_argument
    add("names", nargs="*", default=["*"], help="cases to run, such as tutorials-120, 'load-*' or 'qu-*'")
    add("--cases", type=Path, default=ROOT / "benchmarks" / "cases", metavar="DIR", help="a folder of workbooks")
    add("--solvers", nargs="+", choices=SOLVERS, default=list(SOLVERS), help="which to run")
    add("--time-limit", nargs="+", type=float, default=[6.0, 30.0], metavar="S", help="tassign's, one run for each")
    add("--baseline-limit", type=float, default=60.0, metavar="S", help="for the baselines' solver alone")
    add("--qu", type=int, default=1, metavar="N", help="instances in each cell of Qu's Table 1; the paper has 10")
    add("--out", type=Path, default=Path("build/benchmarks"), metavar="DIR", help="where the results go")
    options = parser.parse_args(arguments)

    def chosen(name: str) -> bool:
        return any(fnmatch(name, pattern) for pattern in options.names)

    options.workbooks = [path for path in sorted(options.cases.glob("*.xlsx")) if chosen(path.stem)]
    options.instances = [instance for instance in qu_grid.instances(options.qu) if chosen(instance.name)]
    if not options.workbooks and not options.instances:
        parser.error(f"no case in {options.cases} is called {' or '.join(options.names)}")
    return options


def compare(case: Path, options: argparse.Namespace) -> list[Run]:
    runs = []
    for solver in options.solvers:
        for limit in sorted(options.time_limit) if solver == "tassign" else [options.baseline_limit]:
            runs.append(run := measure(case, solver, limit))
            cells = zip(tables.HEADER, tables.row(run), strict=True)
            print(", ".join(f"{name} {value}" for name, value in cells if value), flush=True)
            if run.status in ("optimal", "infeasible"):
                break  # more time would change nothing
    return runs


def report(folder: Path, runs: list[Run], grid: dict[qu_grid.Instance, list[Run]]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    tables.write_runs(folder / "runs.csv", [*runs, *(run for group in grid.values() for run in group)])
    tables.write_timelines(folder / "timelines.csv", runs)
    parts = [tables.case_table(runs), tables.verdict_table(runs)] if runs else []
    parts = [tables.machine(), *parts, tables.qu_table(grid) if grid else ""]
    (folder / "results.md").write_text("\n".join(filter(None, parts)), encoding="utf-8")
    if find_spec("matplotlib"):
        from benchmarks.plot import plot  # only now: a child's peak memory starts from its parent's

        plot(folder / "quality.png", runs)
    else:
        print('There is no plot without matplotlib: pip install ".[benchmark]"')
    print(f"The results are in {folder}.")


def main(arguments: list[str] | None = None) -> None:
    options = parse(arguments)
    runs: list[Run] = []
    grid: dict[qu_grid.Instance, list[Run]] = {}
    if "tassign" in options.solvers:  # in a process of its own, since a child's peak memory starts from its parent's
        subprocess.run([sys.executable, "-c", "from tassign_core import catalog; catalog.prepare()"], check=True)
    try:
        for workbook in options.workbooks:
            runs += compare(workbook, options)
        with tempfile.TemporaryDirectory() as folder:
            for instance in options.instances:
                grid[instance] = compare(qu_grid.write(instance, Path(folder)), options)
    finally:  # Ctrl+C keeps what has been measured
        report(options.out, runs, grid)


if __name__ == "__main__":
    main()

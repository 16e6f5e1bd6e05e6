"""Time what is asked during the term: who could cover for someone, and which single changes would help most."""

import argparse
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.baselines.workbook import Workbook
from benchmarks.measure import Watched, watch
from benchmarks.solvers import ROOT, TASSIGN
from benchmarks.tables import machine, markdown

HEADER = ("Case", "Command", "Rows", "Wall (s)", "Slowest (s)", "Peak (MB)")
_PEOPLE_COVERED = 5  # the busiest, each in a run of their own


def solved(case: Path, options: argparse.Namespace) -> Path:
    path = options.out / case.name
    TASSIGN.run([*TASSIGN.solve_arguments, case, f"--time-limit={options.solve_limit}", "-o", path])
    return path


def ask(command: str, plan: Path, *arguments: str, time_limit: float) -> Watched:
    out = plan.with_stem(f"{plan.stem}-{command}")
    out.unlink(missing_ok=True)
    watched = watch(TASSIGN, ["-m", "tassign", command, str(plan), *arguments, "--json", f"--out={out}"], time_limit)
    if watched.answer["status"] != "feasible":
        raise SystemExit(f"{command} on {plan.name} gave {watched.answer}")
    return watched


def row(case: Path, command: str, runs: list[Watched], table: str) -> list[str]:
    rows, seconds = median(len(run.answer[table]) for run in runs), [run.wall_seconds for run in runs]
    peak = max(run.peak_megabytes or 0 for run in runs)
    return [
        case.stem,
        command,
        f"{rows:g}",
        f"{median(seconds):.1f}",
        f"{max(seconds):.1f}",
        f"{peak:.0f}" if peak else "",
    ]


def rows(options: argparse.Namespace) -> Iterator[list[str]]:
    limit = options.time_limit
    for case in (options.cases.resolve() / f"{name}.xlsx" for name in options.cover):
        plan = solved(case, options)
        duties = Counter(place["Person"] for place in Workbook(plan)["Assignments"] if "Person" in place)
        runs = [ask("cover", plan, name, time_limit=limit) for name, _ in duties.most_common(_PEOPLE_COVERED)]
        yield row(case, "cover", runs, "cover")
    for case in (options.cases.resolve() / f"{name}.xlsx" for name in options.advise):
        plan = solved(case, options)
        runs = [ask("advise", plan, f"--time-limit={limit}", time_limit=limit) for _ in range(options.runs)]
        yield row(case, f"advise ({limit:g} s)", runs, "advice")


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.term", description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    add = parser.add_argument
    add("--cover", nargs="*", default=["tutorials-600"], metavar="CASE", help="cases for cover")
    add("--advise", nargs="*", default=["tutorials-120", "short-120"], metavar="CASE", help="cases for advise")
    add("--cases", type=Path, default=ROOT / "benchmarks" / "cases", metavar="DIR", help="a folder of workbooks")
    add("--solve-limit", type=float, default=30.0, metavar="S", help="for the plan that is asked about")
    add("--time-limit", type=float, default=30.0, metavar="S", help="for advise")
    add("--runs", type=int, default=1, metavar="N", help="of advise; the table gives medians")
    add("--out", type=Path, default=Path("build/benchmarks/term"), metavar="DIR", help="where the results go")
    options = parser.parse_args(arguments)
    options.out = options.out.resolve()
    options.out.mkdir(parents=True, exist_ok=True)
    TASSIGN.prepare()
    report = f"{machine()}\n{markdown(HEADER, rows(options), text_columns=2)}"
    (options.out / "results.md").write_text(report, encoding="utf-8")
    print(report)


if __name__ == "__main__":
    main()

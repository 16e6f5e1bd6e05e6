"""Solve one workbook with its paper's model. Reports as `tassign solve --json` does, progress included."""

import argparse
import json
import sys
import time
from pathlib import Path

from benchmarks.baselines import al_mofleh, al_yakoob, goksu, qu, zaozerskaya
from benchmarks.baselines.engines import ENGINES, Answer
from benchmarks.baselines.workbook import Workbook, save

MODELS = {
    "tutorials": qu.tutorials,
    "instructors": al_mofleh.instructors,
    "load": zaozerskaya.load,
    "proctors": goksu.proctors,
    "balance": goksu.balance,
    "timetable": al_yakoob.timetable,
}


def beyond_the_paper(book: Workbook) -> bool:
    """Whether the workbook has rules that its paper's model would pass over."""
    timed = any("When" in row for row in book["Units"] + book["Sections"])
    return timed or any(book[sheet] for sheet in ("Limits", "Teams", "Together", "Course wishes"))


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.baselines", description=__doc__)
    parser.add_argument("workbook", type=Path)
    parser.add_argument("--solver", choices=ENGINES, default="highs")
    parser.add_argument("--time-limit", type=float, default=60, help="for the solver alone, in seconds")
    parser.add_argument("-o", "--out", type=Path, help="a new workbook for the plan")
    options = parser.parse_args()

    started = time.monotonic()
    book = Workbook(options.workbook)
    if beyond_the_paper(book):
        print(json.dumps({"status": "not modelled"}))
        return
    program = MODELS[book.settings["Template"]](book)
    built = time.monotonic() - started
    print(f"[{built:.2f} s] Model built", file=sys.stderr, flush=True)

    def found(seconds: float, objective: float) -> None:
        if not program.only_a_bound:
            print(f"[{built + seconds:.2f} s] Search: best plan {objective:.6f}", file=sys.stderr, flush=True)

    answer = ENGINES[options.solver](program, options.time_limit, found)
    if program.only_a_bound and answer.status != "infeasible":
        answer = Answer("bound", None, answer.bound)
    if options.out and answer.objective is not None:
        save(options.out, program.plan())
    print(json.dumps({**answer._asdict(), "seconds": time.monotonic() - started}))


if __name__ == "__main__":
    main()

"""Time what follows a first Solve: explaining a conflict planted in a faculty, and replacing a TA who has left."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import pandas as pd

import tassign
from benchmarks.solvers import ROOT

CASES = ROOT / "benchmarks" / "cases"
Sheets = dict[str, pd.DataFrame]


def save(sheets: Sheets, path: Path) -> Path:
    with pd.ExcelWriter(path) as writer:
        for name, frame in sheets.items():
            frame.to_excel(writer, sheet_name=name, index=False)
    return path


def timed(*arguments: object) -> tuple[float, dict[str, Any]]:
    started = time.monotonic()
    command = [sys.executable, "-m", "tassign", "solve", "--json", *map(str, arguments)]
    printed = subprocess.run(command, capture_output=True, text=True).stdout
    return time.monotonic() - started, json.loads(printed)


def planted(people: int) -> tuple[Sheets, set[tuple[str, int]]]:
    """Only these TAs may take one more two-hour tutorial than there are of them, and each has three hours.

    The hours add up, so no count shows the conflict. Returns the workbook, and the rows that the conflict lies in.
    """
    sheets = tassign.read(CASES / "tutorials-600.xlsx")
    tas, tutorials, grid = sheets["TAs"], sheets["Tutorials"], sheets["Suitability"]
    few = tas.sample(people, random_state=people).index
    work = tutorials[tutorials["Hours"] == 2].drop_duplicates("Course").drop_duplicates("When").iloc[5 : people + 6]
    tas.loc[few, ["Min hours", "Max hours", "Unavailable"]] = [0, 3, None]
    grid.loc[:, list(work["ID"])] = "cannot"
    grid.loc[few, list(work["ID"])] = "can"
    return sheets, {("TAs", row + 2) for row in few} | {("Tutorials", row + 2) for row in work.index}


def conflicts(folder: Path) -> Iterator[str]:
    for people in (2, 5):
        sheets, rows = planted(people)
        seconds, result = timed(save(sheets, folder / "planted.xlsx"))
        named, bends = ([e for e in result["errors"] if e["severity"] == kind] for kind in ("conflict", "broken rule"))
        outside = sum((error["sheet"], int(error["cell"][1:])) not in rows for error in named)
        yield (
            f"tutorials-600, conflict among {people} TAs: {result['status']} in {seconds:.1f} s, "
            f"{len(named)} cells named, {outside} outside it, {len(bends)} bent in the nearest plan"
        )


def departures(folder: Path) -> Iterator[str]:
    sheets = tassign.read(CASES / "tutorials-120.xlsx")
    plan = tassign.solve(sheets, time_limit=6)["Assignments"]
    before = set(zip(plan["ID"], plan["Person"], strict=True))
    for leaver in plan["Person"].drop_duplicates().sample(5, random_state=0):
        rest = {name: sheets[name][sheets[name]["Name"] != leaver] for name in ("TAs", "Suitability")}
        path = save({**sheets, **rest, "Assignments": plan}, folder / "left.xlsx")
        seconds, result = timed(path, "--keep")
        after = tassign.read(path).get("Assignments (tassign)", plan)
        moved = len(set(zip(after["ID"], after["Person"], strict=True)) - before)
        theirs = sum(plan["Person"] == leaver)
        yield f"tutorials-120 without {leaver}, who had {theirs}: {result['status']} in {seconds:.1f} s, {moved} moved"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for experiment in (conflicts, departures):
            for line in experiment(Path(scratch)):
                print(line, flush=True)

"""Time `tassign import` on a survey of 3,000 people by 200 columns, and measure its memory. Not for Windows."""

import csv
import os
import random
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

PEOPLE, COLUMNS = 3_000, 200
MOST_SECONDS, MOST_MEGABYTES = 10, 500
_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")
_WORDS = ("Preferred", "If needed", "Conflict")


def write_files(folder: Path) -> None:
    draw = random.Random(0)
    ends = [f"{8 + quarter // 4:02}:{quarter % 4 * 15:02}" for quarter in range(COLUMNS // len(_DAYS) + 1)]
    slots = [f"{day} {start}-{end}" for day in _DAYS for start, end in pairwise(ends)]
    work = [("ID", "Course", "When"), *((f"L{n}", f"BIO {100 + n % 20}", slot) for n, slot in enumerate(slots))]
    survey = [["Name", "Email", *(f"Which can you take? [{slot}]" for slot in slots)]]
    survey += ([f"TA {n}", f"ta{n}@example.org", *draw.choices(_WORDS, k=COLUMNS)] for n in range(PEOPLE))
    for name, rows in (("work.csv", work), ("survey.csv", survey)):
        with (folder / name).open("w", newline="", encoding="utf-8") as file:
            csv.writer(file).writerows(rows)


def measured(folder: Path, *arguments: str) -> tuple[float, float]:
    """The seconds and megabytes of one whole command, start-up included."""
    started = time.monotonic()
    child = subprocess.Popen([sys.executable, "-m", "tassign", *arguments], cwd=folder, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"tassign {' '.join(arguments)} failed")
    return time.monotonic() - started, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def main(folder: Path) -> bool:
    write_files(folder)
    within = True
    for role in ("preferences", "available"):
        measured(folder, "new", "tutorials", f"{role}.xlsx")
        measured(folder, "import", f"{role}.xlsx", "work.csv", "--as", "work")
        seconds, megabytes = measured(folder, "import", f"{role}.xlsx", "survey.csv", "--as", role)
        print(f"{PEOPLE:,} people by {COLUMNS} columns as {role}: {seconds:.1f} s, {megabytes:.0f} MB")
        within &= seconds <= MOST_SECONDS and megabytes <= MOST_MEGABYTES
    return within


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(0 if main(Path(scratch)) else f"Above {MOST_SECONDS} s or {MOST_MEGABYTES} MB.")

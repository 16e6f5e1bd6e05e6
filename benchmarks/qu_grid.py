"""Random instances for Table 1 of Qu et al. (2017), drawn as its section 5 describes.

Each of M1 to M4 is M0 plus its own rule. The paper does not say on which days M4's tutorials fall, so they are drawn
uniformly from Monday to Friday, at times that never clash. As in the paper, nothing ensures that a plan exists.
"""

import random
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path
from typing import NamedTuple

from benchmarks.generate.workbook import Sheets, save

SIZES = [(20, 10), (20, 15), (20, 20), (25, 15), (25, 20), (25, 25), (30, 20), (30, 25), (30, 30)]
MODELS = ("M0", "M1", "M2", "M3", "M4")
_DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri")


class Instance(NamedTuple):
    tutorials: int
    tas: int
    model: str
    number: int

    @property
    def name(self) -> str:
        """Also its seed."""
        return f"qu-{self.tutorials}x{self.tas}-{self.model}-{self.number}"


def instances(each: int) -> Iterator[Instance]:
    return (Instance(*size, model, n) for size in SIZES for model in MODELS for n in range(1, each + 1))


def sheets(instance: Instance) -> Sheets:
    draw, model = random.Random(instance.name), instance.model
    ids = [f"T{n + 1}" for n in range(instance.tutorials)]
    names = [f"TA {n + 1}" for n in range(instance.tas)]
    courses = [f"C{draw.randint(1, len(ids) // 2)}" for _ in ids]
    times = [
        f"{draw.choice(_DAYS)} {7 + n // 2:02d}:{n % 2 * 3}0-{7 + n // 2:02d}:{n % 2 * 3 + 2}0"
        if model == "M4"
        else None
        for n in range(len(ids))
    ]
    limits = [[draw.randint(1, 3), draw.randint(1, 5), draw.randint(1, 5) if model == "M4" else None] for _ in names]
    book: Sheets = {
        "Settings": [["Setting", "Value"], ["Template", "tutorials"], ["Fairness", "off"]],
        "TAs": [["Name", "Max tutorials", "Max hours", "Max days"]],
        "Tutorials": [["ID", "Course", "When", "Hours"]],
        "Suitability": [["Name", *ids]],
    }
    book["TAs"] += [[name, *own] for name, own in zip(names, limits, strict=True)]
    book["Tutorials"] += [[*row, draw.randint(1, 2)] for row in zip(ids, courses, times, strict=True)]
    book["Suitability"] += [[name, *draw.choices(("cannot", "can", "best"), k=len(ids))] for name in names]
    if model == "M1":
        book["Clashes"] = [["First", "Second"], *map(list, draw.sample(list(combinations(ids, 2)), 5))]
    if model == "M2":
        book["Settings"].append(["Repeat bonus", 0.33])
    if model == "M3":
        book["Courses"] = [["Course", "Max people"], *([course, draw.randint(1, 3)] for course in sorted({*courses}))]
    return book


def write(instance: Instance, folder: Path) -> Path:
    return save(sheets(instance), folder / f"{instance.name}.xlsx")

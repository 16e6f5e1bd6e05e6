"""Generalised assignment: types c and d of Chu and Beasley (1997), and e of Yagiura, Ibaraki and Glover (2004).

Costs are negated into scores. As in the papers, nothing ensures that a plan exists.
"""

import math
import random

from benchmarks.generate.workbook import Sheets, settings

_TIGHTNESS = 0.8  # a person's capacity, over their even share of what all the jobs would take them


def _type_c(draw: random.Random) -> tuple[int, int]:
    return draw.randint(5, 25), draw.randint(10, 50)


def _type_d(draw: random.Random) -> tuple[int, int]:
    hours = draw.randint(1, 100)
    return hours, 111 - hours + draw.randint(-10, 10)


def _type_e(draw: random.Random) -> tuple[int, int]:
    hours = int(1 - 10 * math.log(1 - draw.random()))
    return hours, max(1, int(1000 / hours - 10 * draw.random()))


TYPES = {"c": _type_c, "d": _type_d, "e": _type_e}  # each draws the hours and the cost of one job for one person


def sheets(jobs: int, seed: int, kind: str = "d", people: int = 10) -> Sheets:
    draw, keys = random.Random(seed), [f"U{number + 1}" for number in range(jobs)]
    book: Sheets = {
        "Settings": settings("load", {"Fairness": "off", "Trade-offs": "no"}),
        "Teachers": [["Name", "Max hours"]],
        "Units": [["ID", "Course", "Hours"], *([key, f"Course {n}", 1] for n, key in enumerate(keys, 1))],
        "Preferences": [["Name", *keys]],
        "Hours": [["Name", *keys]],
    }
    for name in (f"Teacher {number + 1}" for number in range(people)):
        hours, costs = zip(*(TYPES[kind](draw) for _ in keys), strict=True)
        capacity = int(_TIGHTNESS * sum(hours) / people)
        book["Teachers"].append([name, max(capacity, *hours) if kind == "e" else capacity])
        book["Preferences"].append([name, *(-cost for cost in costs)])
        book["Hours"].append([name, *hours])
    return book

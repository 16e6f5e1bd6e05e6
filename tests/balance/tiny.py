"""Tiny departments as sheets, and every plan that they allow, found without the product's code."""

import random
from itertools import product


def sheets_of(people, tasks, **settings):
    return {
        "Settings": [["Setting", "Value"], ["Template", "balance"], *map(list, settings.items())],
        "People": [["Name", "Carried over", "Max hours"], *map(list, people)],
        "Tasks": [["Task", "Hours", "Count", "Max per person"], *map(list, tasks)],
    }


def department(seed, tight=0.4):
    """Hours are whole, in quarters, or so finely divided that they share no step."""
    rng = random.Random(seed)
    lengths = rng.choice([[1, 2, 3, 5], [0, 0.75, 1.5, 2.25, 4], [1.3333, 2.71828, 0.5, 3.14159]])
    people = [
        (f"P{n}", round(rng.uniform(-2, 8), rng.choice([0, 0, 1])), rng.randint(2, 9) if rng.random() < tight else None)
        for n in range(rng.randint(2, 4))
    ]
    tasks = [(f"T{n}", rng.choice(lengths), rng.randint(1, 4), rng.choice([None, 1, 2])) for n in range(3)]
    return sheets_of(people, tasks, Target=rng.choice([None, None, 6.5]))


def hours(sheets, row):
    return sum(task[1] * units for task, units in zip(sheets["Tasks"][1:], row, strict=True))


def every_plan(sheets):
    """Each as one tuple of units for each person."""
    people = sheets["People"][1:]
    columns = [
        [shares for shares in product(range((most or count) + 1), repeat=len(people)) if sum(shares) == count]
        for _, _, count, most in sheets["Tasks"][1:]
    ]
    for choice in product(*columns):
        plan = tuple(zip(*choice, strict=True))
        if all(p[2] is None or hours(sheets, row) <= p[2] + 1e-9 for p, row in zip(people, plan, strict=True)):
            yield plan


def solvable(sheets):
    return next(every_plan(sheets), None) is not None


def sse(sheets, plan):
    totals = [person[1] + hours(sheets, row) for person, row in zip(sheets["People"][1:], plan, strict=True)]
    target = dict(sheets["Settings"]).get("Target") or sum(totals) / len(totals)
    return sum((total - target) ** 2 for total in totals)

"""Shift minimisation, after Krishnamoorthy, Ernst and Baatar (2012): cover a day's tasks with the fewest people.

All tasks are one course with a Repeat bonus of 1, so the score is the tasks less the people used. In a hidden plan,
everyone who works is busy at one same minute. No plan can use fewer, so the optimum is known.
"""

import random
from itertools import pairwise

from benchmarks.generate.workbook import Sheets, settings

_DAY = 24 * 60 - 1  # minutes
_TASKS_A_PERSON = 7
_SPARE_PEOPLE = 0.15  # for each one in the hidden plan
_BUSY = 0.9  # the mean share of the day that the hidden plan fills
_LENGTHS = (50, 400, 100)  # minutes: the least, the most and the mode, before they are scaled to fill a day


def optimum(tasks: int) -> int:
    return tasks - _people_needed(tasks)


def _people_needed(tasks: int) -> int:
    return max(1, round(tasks / _TASKS_A_PERSON))


def _day(draw: random.Random, count: int, peak: int) -> list[tuple[int, int]]:
    """One person's tasks, of which one is running at the peak."""
    while True:
        lengths = [draw.triangular(*_LENGTHS) for _ in range(count)]
        scale = _BUSY * _DAY / sum(lengths)
        rests = pairwise([0, *sorted(draw.uniform(0, (1 - _BUSY) * _DAY) for _ in lengths)])
        tasks, now = [], 0.0
        for length, (rested, resting) in zip(lengths, rests, strict=True):
            start = now + resting - rested
            now = start + scale * length
            tasks.append((round(start), round(now)))
        if any(start <= peak < end for start, end in tasks):
            return tasks


def _clock(minute: int) -> str:
    return f"{minute // 60:02d}:{minute % 60:02d}"


def sheets(tasks: int, seed: int, skill: float = 0.33) -> Sheets:
    """`skill` is the chance that a person is qualified for a task that the hidden plan does not give them."""
    draw, needed = random.Random(seed), _people_needed(tasks)
    names = [f"W{number + 1}" for number in range(round(needed * (1 + _SPARE_PEOPLE)))]
    working, peak = draw.sample(names, needed), draw.randint(_DAY // 4, 3 * _DAY // 4)
    # Half of the tasks are dealt in turn and half at random, so that days differ but none is empty.
    owners = [working[n % needed] if n <= tasks // 2 else draw.choice(working) for n in range(tasks)]
    hidden = [(name, *task) for name in working for task in _day(draw, owners.count(name), peak)]
    draw.shuffle(hidden)
    keys = [f"J{number + 1}" for number in range(tasks)]
    times = [f"Mon {_clock(start)}-{_clock(end)}" for _, start, end in hidden]
    return {
        "Settings": settings("tutorials", {"Repeat bonus": 1, "Fairness": "off"}),
        "TAs": [["Name"], *([name] for name in names)],
        "Tutorials": [["ID", "When", "Course", "Hours"], *([*task, "G", 1] for task in zip(keys, times, strict=True))],
        "Suitability": [
            ["Name", *keys],
            *([n, *("can" if n == owner or draw.random() < skill else None for owner, _, _ in hidden)] for n in names),
        ],
    }

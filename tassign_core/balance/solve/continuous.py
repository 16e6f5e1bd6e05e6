"""The fairest plan if units could be split: the paper's quadratic program, solved exactly by levelling.

Any k people can take at most sum(hours * min(count, k * most)) between them, and those are the only limits that the
tasks put on people's hours. So level everyone; if the k busiest then have more than k people can take, they take
exactly that much in the optimum, and the two groups can be levelled apart.
"""

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from tassign_core.arithmetic import TOLERANCE
from tassign_core.balance.problem import Units, Workload

_BISECTIONS = 64  # enough to reach the last digit of a float


def continuous(workload: Workload) -> Units | None:
    """None if the work does not fit even when split."""
    people = len(workload.people)
    if any(task.count > people * task.most for task in workload.tasks):
        return None
    owed = _level_hours(workload)
    if owed is None:
        return None
    columns = []
    for task in workload.tasks:
        # Serving those who are owed most first always leaves the later tasks able to cover the rest.
        shares = raise_lowest([-hours / (task.hours or 1) for hours in owed], [task.most] * people, task.count)
        owed = [hours - share * task.hours for hours, share in zip(owed, shares, strict=True)]
        columns.append(shares)
    return [[column[p] for column in columns] for p in range(people)]


def raise_lowest(levels: Sequence[float], room: Sequence[float], amount: float) -> list[float]:
    """Share `amount` by raising the lowest levels together, each by no more than its room."""
    floors, ceilings = np.array(levels, float), np.array(room, float)
    low, high = floors.min(), floors.max() + amount
    for _ in range(_BISECTIONS):
        level = (low + high) / 2
        shares = np.minimum(np.maximum(level - floors, 0.0), ceilings)
        low, high = (level, high) if shares.sum() < amount else (low, level)
    return [float(share) for share in shares]


def _level_hours(workload: Workload) -> list[float] | None:
    """Each person's new hours in the continuous plan."""
    people = workload.people
    most = [sum(t.hours * min(t.count, k * t.most) for t in workload.tasks) for k in range(len(people) + 1)]
    room = [most[-1] if person.max_hours is None else person.max_hours for person in people]
    hours = [0.0] * len(people)
    groups = [(0, list(range(len(people))))]  # how many busier people stand before each group, and its members
    while groups:
        before, group = groups.pop()
        amount = most[before + len(group)] - most[before]
        if sum(room[p] for p in group) < amount - len(group) * TOLERANCE:
            return None
        shares = raise_lowest([people[p].carried_over for p in group], [room[p] for p in group], amount)
        for p, share in zip(group, shares, strict=True):
            hours[p] = share
        group.sort(key=lambda p: -hours[p])
        taken = accumulate(hours[p] for p in group[:-1])
        excess, k = max(((h - most[before + k] + most[before], k) for k, h in enumerate(taken, 1)), default=(0.0, 0))
        if excess > TOLERANCE / 100:
            groups += [(before, group[:k]), (before + k, group[k:])]
    return hours

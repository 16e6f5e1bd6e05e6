"""The parts of the score."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Any

from tassign_core.assigning.problem import Count, Limit, Measure, Sum, Term
from tassign_core.assigning.rules import quantities
from tassign_core.assigning.workforce import Typed
from tassign_core.sheets.schema import Column
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.problem import Department
from tassign_core.staffing.rules.registry import score
from tassign_core.words import figure


def _weighted(department: Department, column: Column[Any], sign: int, measure: Callable[[], Measure]) -> list[Count]:
    """A measure, at each person's own rate from this column. It is made only if somebody has a rate."""
    sharing = defaultdict(set)
    for position, person in enumerate(department.people):
        if rate := person.get(column):
            sharing[rate].add(position)
    made = measure() if sharing else Measure(())
    return [Count(made, people, sign * rate) for rate, people in sharing.items()]


@score
def preferences(department: Department) -> Iterator[Count]:
    yield Count(Measure.pieces(range(len(department.work)), "score"), range(len(department.people)))


@score
def repeat_bonus(department: Department) -> Iterator[Count]:
    """Every piece of work earns it, and each course taught gives one back."""
    yield from _weighted(department, c.REPEAT_BONUS, 1, lambda: quantities.pieces(department).measure)
    yield from _weighted(department, c.REPEAT_BONUS, -1, lambda: quantities.courses(department).measure)


@score
def day_cost(department: Department) -> list[Count]:
    """A weekday counts once however many weeks it recurs in, and each date counts by itself."""
    work = enumerate(department.work)
    days = ((w, meeting.date or meeting.day) for w, piece in work for meeting in piece.when.meetings)
    return _weighted(department, c.DAY_COST, -1, lambda: Measure(quantities.distinct(days)))


@score
def back_to_back_bonus(department: Department) -> list[Count]:
    return _weighted(department, c.BACK_TO_BACK_BONUS, 1, lambda: Measure(_back_to_back(department)))


def _back_to_back(department: Department) -> Iterator[Term]:
    """A term for each two pieces of work that ever meet back to back, and that one person could both have."""
    takers = [0] * len(department.work)  # one bit for each person
    for person, offers in enumerate(department.offers):
        for work in offers:
            takers[work] |= 1 << person
    pairs = set()
    for day in quantities.periods_of(department, "day"):
        starting = defaultdict(list)
        for work, _, start, _ in day.meetings:
            starting[start].append(work)
        for first, _, _, end in day.meetings:
            following = (
                w for start, work in starting.items() if 0 <= start - end <= department.back_to_back for w in work
            )
            pairs |= {(min(first, w), max(first, w)) for w in following if w != first and takers[first] & takers[w]}
    return (Term(1.0, pair, needs_all=True) for pair in sorted(pairs))


def minimum_score(floor: Typed, whole_score: Sum) -> Limit:
    """The whole score as a limit, which not even the nearest plan may bend."""
    says, fix = f"The plan must score at least {figure(floor.value)}.", "Lower Minimum score, or leave it blank."
    return Limit(whole_score, low=floor.value, cell=floor.cell, heading=floor.heading, says=says, fix=fix)

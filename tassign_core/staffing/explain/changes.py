"""The cells of a department that advice may change, the most promising first."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from tassign_core.assigning.problem import Limit, Pairs
from tassign_core.assigning.shadow_prices import shadow_prices
from tassign_core.assigning.sums import Evaluation
from tassign_core.assigning.workforce import Typed
from tassign_core.findings import Cell
from tassign_core.solving.budget import Budget
from tassign_core.staffing.problem import Department
from tassign_core.staffing.rules import problem_of
from tassign_core.staffing.rules.open_places import shortfall, with_nobodies
from tassign_core.words import figure, listed

_NO_LIMIT = 10_000  # typed in place of a maximum, to learn whether loosening it could help at all
_LAST_PLACE = 1e-4  # the last decimal place of a number in advice


@dataclass(frozen=True)
class Removal:
    """A cell that drops a pin or a Keep apart, if it is given this value."""

    cell: Cell
    to: str | None
    says: str


@dataclass(frozen=True, eq=False)
class Loosening:
    """A number that the user typed, with the limits that come from it."""

    cell: Cell
    called: str  # the cell, in a sentence
    typed: float
    rising: bool  # whether it is loosened by raising it
    limits: Sequence[Limit]

    @property
    def loosest(self) -> float:
        return _NO_LIMIT if self.rising else 0

    @property
    def one_step(self) -> float:
        """Room for one more typical piece of work. A minimum is simply dropped."""
        return self.typed + math.ceil(self.limits[0].step) if self.rising else self.loosest

    def says(self, value: float) -> str:
        was = "all" if self.typed == math.inf else figure(self.typed)
        return f"{'Raise' if self.rising else 'Lower'} {self.called} from {was} to {figure(value)}."

    def just_short_of(self, value: float) -> float | None:
        """The next value on the way back to the typed one, if that is not reached."""
        step = _LAST_PLACE if any(limit.give and limit.give.step for limit in self.limits) else 1
        back = round(value - step if self.rising else value + step, 6)
        return back if (back > self.typed if self.rising else back < self.typed) else None


def needed_value(department: Department, change: Loosening, pairs: Pairs) -> float | None:
    """The least that the cell must be changed to, for this plan to be legal. None if it is legal already."""
    pairs = with_nobodies(department, pairs)
    plan = Evaluation(problem_of(department), pairs)
    edits = (limit.give.edit(excess, pairs) for limit in change.limits if limit.give and (excess := plan.excess(limit)))
    return (max if change.rising else min)((edit.value for edit in edits if edit.value is not None), default=None)


def changes_to_try(department: Department, pairs: Pairs, budget: Budget) -> list[Removal | Loosening]:
    """By shadow price, and then those that the plan is right up against."""
    problem = problem_of(department)
    prices = shadow_prices(problem, [aim for aim in (shortfall(department), problem.score) if aim], budget)
    plan, by_cell = Evaluation(problem, with_nobodies(department, pairs)), defaultdict(list)
    for limit in problem.limits:
        if limit.cell:
            by_cell[limit.cell].append(limit)

    def promise(change: Removal | Loosening) -> tuple[list[float], bool]:
        limits = by_cell[change.cell]
        price = [sum(of_aim) for of_aim in zip(*(prices[limit] for limit in limits), strict=True)]
        return [amount for amount in price if any(price)], not limits or any(map(plan.is_tight, limits))

    return sorted([*_removals(department), *_loosenings(department, by_cell)], key=promise, reverse=True)


def _loosenings(d: Department, by_cell: Mapping[Cell, Sequence[Limit]]) -> Iterator[Loosening]:
    """Every number that is a limit. People needed is not: to need fewer people helps nobody."""
    numbers: list[tuple[Typed | None, bool, str]] = []  # with whether it is a maximum, and what it is called
    for person in d.people:
        for key, number in person.numbers.items():
            whose = f"{person.name}'s " if number.cell and person.cell and number.cell[:2] == person.cell[:2] else ""
            numbers.append((number, key.startswith("Max"), whose + number.heading))
    for course in d.courses:
        numbers += [(t, True, f"{course.name}'s {t.heading}") for t in (course.max_people, course.max_per_person) if t]
    for row in d.limit_rows:
        whose = listed((d.people[person].name for person in row.people), most=3)
        whose = "everyone" if len(row.people) == len(d.people) > 1 else whose
        about = f"{row.what}{row.scope} for {whose}"
        numbers += [(row.least, False, f"the Min on {about}"), (row.most, True, f"the Max on {about}")]
    for team in d.team_rows:
        about = f"people {team.who} on {listed((d.work[work].id for work in team.work), most=3)}"
        numbers += [(team.least, False, f"the least number of {about}"), (team.most, True, f"the most {about}")]
    numbers += [(d.course_limit.limit, True, "Course limit"), (d.travel, False, "Travel minutes")]
    seen = set()
    for typed, rising, called in numbers:
        if typed and typed.cell and typed.cell not in seen and (limits := by_cell.get(typed.cell)):
            seen.add(typed.cell)
            yield Loosening(typed.cell, called, typed.value, rising, limits)


def _removals(d: Department) -> Iterator[Removal]:
    for person, work, cell in d.musts:
        if cell:
            kept = cell in d.keeps
            what = f"{'Keep' if kept else 'pin'} that gives {d.work[work].id} to {d.people[person].name}"
            yield Removal(cell, "no" if kept else "off", f"Drop the {what}.")
    barred = defaultdict(list)
    for person, work, cell in d.nevers:
        barred[cell, d.people[person].name].append(d.work[work].id)
    for (cell, name), ids in barred.items():
        if cell:
            yield Removal(cell, "off", f"Drop the pin that keeps {name} from {listed(ids, most=4)}.")
    for first, second, cell in d.apart:
        if cell:
            yield Removal(cell, None, f"Let {d.people[first].name} and {d.people[second].name} share a course.")

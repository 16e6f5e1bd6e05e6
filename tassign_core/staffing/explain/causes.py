"""Reasons that no plan can exist which plain counting shows. Each is a proof, and can be read as one."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.shapes import shapes_of
from tassign_core.assigning.workforce import Typed
from tassign_core.findings import Cell, Finding, conflict
from tassign_core.staffing.capacity import course_caps
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.problem import Department
from tassign_core.staffing.rules import problem_of
from tassign_core.words import counted, figure, listed

_MOST_NAMED = 6  # of the people who are kept from one piece of work


def _most(limit: Typed | None) -> float:
    return limit.value if limit else math.inf


def _first_cell(limits: Iterable[Typed | None]) -> Cell | None:
    return next((limit.cell for limit in limits if limit and limit.cell), None)


def _people(count: float) -> str:
    return counted(count, "person", "people")


class Counts:
    """The sums and head counts that the causes are made from."""

    def __init__(self, department: Department) -> None:
        self.department = department
        self.caps = course_caps(department)
        self.room = [_most(person[c.MAX_HOURS]) - person.get(c.PERSONAL_HOURS) for person in department.people]
        self.offered: list[list[int]] = [[] for _ in department.work]
        for person, offers in enumerate(department.offers):
            for work in offers:
                self.offered[work].append(person)
        self._days = [len(piece.when.days) if len(department.weeks) == 1 else 0 for piece in department.work]
        self.able = [[p for p in people if not self.too_much(p, w)] for w, people in enumerate(self.offered)]

    def too_much(self, p: int, w: int) -> tuple[Typed, str] | None:
        """The limit that this one piece of work would already break, and what it limits."""
        person, words = self.department.people[p], self.department.words
        for limit, amount, unit in (
            (person[c.MAX_HOURS], self.department.offers[p][w].hours + person.get(c.PERSONAL_HOURS), words.hour),
            (person[c.MAX_COUNT], 1, words.work),
            (person[c.MAX_DAYS], self._days[w], "day"),
            (self.caps[p], 1, "course"),
        ):
            if limit and amount > limit.value + TOLERANCE:
                return limit, unit
        return None

    def hours(self, work: Iterable[int], *, most: bool = False) -> float:
        """The least (or most) hours that this work can come to, since they may differ by person."""
        d, pick = self.department, max if most else min
        return sum(
            (d.work[w].most if most else d.work[w].fewest)
            * pick((d.offers[p][w].hours for p in self.able[w]), default=d.work[w].hours)
            for w in work
        )


def simple_causes(department: Department) -> list[Finding]:
    """Every reason that counting finds for there being no plan. Finding none does not mean that there is one."""
    counts = Counts(department)
    single = [*_unstaffable(counts), *_nobody_for_both(counts), *_limits_out_of_reach(counts), *_pins(department)]
    totals = [*_too_much_work(counts), *_too_little_work(counts)]
    # These count the same people again, so beside a cause above they may only be its echo.
    return [*single, *totals, *_crowded_times(counts), *([] if totals else _crowded_courses(counts))]


def _unstaffable(counts: Counts) -> Iterator[Finding]:
    d = counts.department
    for w, piece in enumerate(d.work):
        able = [d.people[p] for p in counts.able[w]]
        if len(able) < piece.fewest:
            lack = f"needs {_people(piece.fewest)}, but only {listed(p.name for p in able)} can teach it"
            problem = f"{piece.id} {lack if able else 'has nobody who can teach it'}."
            yield conflict(piece.cell, problem, "Let more people take it, or lower its People needed.")
            yield from list(_ruled_out(counts, w))[:_MOST_NAMED]
    for row in d.team_rows:
        if not row.least:
            continue
        for w in row.work:
            piece, found = d.work[w], len(row.people.intersection(counts.able[w]))
            needed = min(row.least.value, piece.fewest)
            if found < needed and len(counts.able[w]) >= piece.fewest:
                problem = f"{piece.id} needs {_people(needed)} {row.who}, but of those who can teach it {found} are."
                yield conflict(row.least.cell, problem, f"Lower {row.least.heading}, or let such a person take it.")


def _nobody_for_both(counts: Counts) -> Iterator[Finding]:
    """Work that goes together, where each piece has enough people but too few of them may take the other."""
    d = counts.department
    for first, second, cell in d.together:
        needed, able = max(d.work[first].fewest, d.work[second].fewest), (counts.able[first], counts.able[second])
        both = sorted(set(able[0]).intersection(able[1]))
        if len(both) < needed <= min(map(len, able)):
            ids = f"{d.work[first].id} and {d.work[second].id}"
            who = f"only {listed(d.people[p].name for p in both)}" if both else "nobody"
            problem = f"{ids} go to the same people and need {_people(needed)}, but {who} can teach both."
            yield conflict(cell, problem, f"Let more people take both, or take {ids} off the Together sheet.")


def _ruled_out(counts: Counts, w: int) -> Iterator[Finding]:
    """The people who are suited to this work, and the one thing that keeps each from it."""
    d = counts.department
    for p, person in enumerate(d.people):
        if w not in d.offers[p]:
            bars = d.suitability.bars(p, w)
            if len(bars) == 1 and not bars[0].unsuited:
                yield conflict(bars[0].cell, bars[0].problem, bars[0].fix)
        elif over := counts.too_much(p, w):
            limit, unit = over
            allowed = counted(limit.value, unit)
            problem = (
                f"{person.name} is suited to {d.work[w].id}, but it would take them over their limit of {allowed}."
            )
            yield conflict(limit.cell, problem, "Raise this limit.")


def _limits_out_of_reach(counts: Counts) -> Iterator[Finding]:
    d, words = counts.department, counts.department.words
    for p, person in enumerate(d.people):
        if (most_hours := person[c.MAX_HOURS]) and counts.room[p] < -TOLERANCE:
            problem = (
                f"{person.name} has {figure(person.get(c.PERSONAL_HOURS))} Personal hours, "
                f"but may have at most {counted(person.get(c.MAX_HOURS), words.hour)} in all."
            )
            yield conflict(most_hours.cell, problem, f"Raise Max {words.hour}s, or lower Personal hours.")
        hours = sorted((offer.hours for w, offer in d.offers[p].items() if d.work[w].most), reverse=True)
        taken = hours[: int(min(len(hours), _most(person[c.MAX_COUNT])))]
        reach = (
            (person[c.MIN_HOURS], words.hour, person.get(c.PERSONAL_HOURS) + sum(taken)),
            (person[c.MIN_COUNT], words.work, len(hours)),
        )
        for limit, unit, most in reach:
            if limit and limit.value > most + TOLERANCE:
                problem = (
                    f"{person.name} must have at least {counted(limit.value, unit)}, but can reach only {figure(most)}."
                )
                yield conflict(limit.cell, problem, f"Lower Min {unit}s, or let {person.name} take more.")


def _pins(d: Department) -> Iterator[Finding]:
    pinned: dict[int, dict[int, Cell | None]] = defaultdict(dict)
    for p, w, cell in d.musts:
        pinned[w][p] = cell
        if w not in d.offers[p]:
            yield conflict(
                cell, f"{d.people[p].name} is pinned to {d.work[w].id}, but may not take it.", "Remove the pin."
            )
            yield from (conflict(bar.cell, bar.problem, bar.fix) for bar in d.suitability.bars(p, w))
    for w, cells in pinned.items():
        if len(cells) > (piece := d.work[w]).most:
            for p, cell in cells.items():
                crowd = f"{piece.id} needs {_people(piece.most)} and has {len(cells)} pinned to it"
                yield conflict(cell, f"{crowd}, including {d.people[p].name}.", "Remove a pin, or raise People needed.")


def _too_much_work(counts: Counts) -> Iterator[Finding]:
    d, words = counts.department, counts.department.words
    staffable = [w for w, piece in enumerate(d.work) if len(counts.able[w]) >= piece.fewest]
    hours, on_offer = counts.hours(staffable), sum(max(0.0, room) for room in counts.room)
    if hours > on_offer + TOLERANCE:
        problem = f"There are {counted(hours, words.hour)} of work, but only {figure(on_offer)} on offer."
        fix = f"Raise Max {words.hour}s by at least {figure(hours - on_offer)} in all, add people, or cut work."
        yield conflict(_first_cell(p[c.MAX_HOURS] for p in d.people), problem, fix)
    places, allowed = sum(d.work[w].fewest for w in staffable), sum(_most(p[c.MAX_COUNT]) for p in d.people)
    if places > allowed:
        problem = (
            f"There are {counted(places, 'place')} to fill, but Max {words.work}s adds up to only {figure(allowed)}."
        )
        fix = f"Raise Max {words.work}s by at least {figure(places - allowed)} in all, add people, or cut work."
        yield conflict(_first_cell(p[c.MAX_COUNT] for p in d.people), problem, fix)


def _too_little_work(counts: Counts) -> Iterator[Finding]:
    d, words = counts.department, counts.department.words
    hours = counts.hours(range(len(d.work)), most=True)
    hours_owed = sum(max(0.0, p.get(c.MIN_HOURS) - p.get(c.PERSONAL_HOURS)) for p in d.people if p[c.MIN_HOURS])
    count_owed = sum(p.get(c.MIN_COUNT) for p in d.people if p[c.MIN_COUNT])
    for unit, owed, there, limits in (
        (words.hour, hours_owed, hours, [p[c.MIN_HOURS] for p in d.people]),
        (words.work, count_owed, sum(piece.most for piece in d.work), [p[c.MIN_COUNT] for p in d.people]),
    ):
        if owed > there + TOLERANCE:
            problem = (
                f"Min {unit}s calls for {counted(owed, unit)} in all, but there are only {figure(there)} to give out."
            )
            yield conflict(
                _first_cell(limits), problem, f"Lower Min {unit}s by at least {figure(owed - there)} in all."
            )


def _crowded_times(counts: Counts) -> Iterator[Finding]:
    d = counts.department
    told: set[int] = set()
    for group in d.cliques:
        work = sorted({d.lead[w]: w for w in group if len(counts.able[w]) >= d.work[w].fewest > 0}.values())
        places, able = sum(d.work[w].fewest for w in work), {p for w in work for p in counts.able[w]}
        if places > len(able) and told.isdisjoint(work):
            told.update(work)
            problem = (
                f"{listed(d.work[w].id for w in work)} overlap in time and need {places} different people, "
                f"but only {listed(d.people[p].name for p in sorted(able))} can take any of them."
            )
            yield conflict(
                d.work[work[-1]].when_cell, problem, "Move one to another time, or let more people take them."
            )


def _crowded_courses(counts: Counts) -> Iterator[Finding]:
    d = counts.department
    needed = 0
    shapes = shapes_of(problem_of(d))
    for position, fewest in shapes.fewest_people.items():
        course, work = d.courses[position], (w for w in shapes.of_course[position] if d.work[w].fewest)
        if fewest > len({p for w in work for p in shapes.takers[w] if p < len(d.people)}):
            continue  # too few people in any case, which the rules that cause it explain better
        needed += fewest
        if course.max_people and fewest > course.max_people.value:
            problem = (
                f"{course.name} takes at least {_people(fewest)}, given its times and what each may have, "
                f"but its Max people is {figure(course.max_people.value)}."
            )
            yield conflict(course.max_people.cell, problem, f"Raise Max people to at least {fewest}.")
    allowed = sum(map(_most, counts.caps))
    if needed > allowed:
        problem = (
            f"Counting the fewest people that each course can be taught by, {needed} places in courses are needed, "
            f"but everyone's limits on courses add up to {figure(allowed)}."
        )
        limit = d.course_limit.limit
        fix = f"Raise {'Course limit' if limit else 'Max courses'}."
        yield conflict(_first_cell([limit, *counts.caps]), problem, fix)

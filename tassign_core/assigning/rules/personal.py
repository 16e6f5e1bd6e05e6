"""Limits on one person: the form that they all take, the Limits sheet, and pins."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cache, partial
from typing import Any

from tassign_core.assigning.problem import Count, Edit, Give, Limit, Measure, Pair
from tassign_core.assigning.rules import quantities
from tassign_core.assigning.rules.quantities import Quantity
from tassign_core.assigning.workforce import LimitRow, Typed, Workforce
from tassign_core.sheets.schema import Column
from tassign_core.words import counted, enough, figure

_COUNTED = {
    "hours": quantities.hours,
    "pieces": quantities.pieces,
    "courses": quantities.courses,
    "days": quantities.days,
    "campuses": quantities.campuses,
}


def retyped(typed: Typed, change: str, value: float) -> Edit:
    """`change` names the cell, as in "Raise TA 1's Max hours"."""
    new = enough(value, below=value < typed.value)
    return Edit(f"{change} from {figure(typed.value)} to {new}.", float(new))


def moving(typed: Typed, change: str, step: float | None = None) -> Give:
    """For a limit that gives way by just as much as its cell is changed."""
    return Give(lambda excess, _: retyped(typed, change, typed.value + excess), step)


def removing(sentence: str) -> Give:
    """For a limit that gives way by the removal of its row."""
    return Give(lambda _excess, _pairs: Edit(sentence))


def cell_of(workforce: Workforce, person: int, typed: Typed) -> str:
    """A limit's cell in words: the person's own, or one that they share with others."""
    own = workforce.people[person]
    shared = typed.cell and own.cell and typed.cell[:2] != own.cell[:2]
    return f"{typed.heading} for {own.name}" if shared else f"{own.name}'s {typed.heading}"


def personal_limit(
    workforce: Workforce, person: int, quantity: Quantity, typed: Typed, *, least: bool = False, fixed: float = 0.0
) -> Iterator[Limit]:
    """At most so much of a quantity, or at `least` so much. `fixed` counts before any work is given out."""
    measure, room = quantity.measure_for_minimum if least else quantity.measure, typed.value - fixed
    if measure is None or (least and room <= 0):
        return
    amount = counted(typed.value, quantity.unit, quantity.units) + quantity.scope
    amount += f", counting {figure(fixed)} Personal hours" if fixed else ""
    change = f"{'Lower' if least else 'Raise'} {cell_of(workforce, person, typed)}"
    limit = Limit(
        (Count(measure, (person,)),),
        each=True,
        cell=typed.cell,
        heading=typed.heading,
        says=f"{workforce.people[person].name} {'must have at least' if least else 'may have at most'} {amount}.",
        fix=f"{change}.",
        give=moving(typed, change, quantity.step),
    )
    yield replace(limit, low=room) if least else replace(limit, high=room)


def column_limits(
    workforce: Workforce, column: Column[Any], quantity: Quantity, least: bool = False
) -> Iterator[Limit]:
    """The limit of everyone who has a number in this column of the people sheet."""
    for position, person in enumerate(workforce.people):
        if typed := person[column]:
            yield from personal_limit(workforce, position, quantity, typed, least=least)


def limit_rows(workforce: Workforce) -> Iterator[Limit]:
    """The Limits sheet: a limit for each Min and Max, and each person that its row names."""
    quantity_for = cache(partial(_quantity, workforce))
    for row in workforce.limit_rows:
        kind = row._replace(people=(), least=None, most=None)
        for person in row.people:
            taught = workforce.people[person].courses_taught if row.what == "new courses" else frozenset()
            for typed, least in (row.least, True), (row.most, False):
                if typed:
                    yield from personal_limit(workforce, person, quantity_for(kind, taught), typed, least=least)


def _quantity(workforce: Workforce, row: LimitRow, taught: Collection[int]) -> Quantity:
    if row.what == "new courses":
        units = "new course", "new courses"
        found = quantities.different(
            workforce, units, lambda piece: None if piece.course in taught else piece.course, row.per, row.work
        )
    else:
        found = _COUNTED[row.what](workforce, row.per, row.work)
    return replace(found, scope=row.scope)


def one_pair(pair: Pair) -> tuple[Count]:
    """The sum that is 1 if the plan has this pair."""
    return (Count(Measure.pieces([pair[1]]), (pair[0],)),)


def pins(workforce: Workforce) -> Iterator[Limit]:
    """The `must` pins. A `never` pin needs no limit, as its pair is not on offer."""
    for person, work, cell in workforce.musts:
        name, piece = workforce.people[person].name, workforce.work[work].id
        fix = f"Free {name} from {piece}: remove this pin or Keep."
        says = f"{name} is pinned to {piece}."
        yield Limit(one_pair((person, work)), low=1, cell=cell, heading="Pin", says=says, fix=fix, give=removing(fix))

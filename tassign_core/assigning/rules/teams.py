"""Rules about who is on one piece of work: Teams, and work that goes together."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from functools import partial

from tassign_core.assigning.problem import Count, Edit, Give, Limit, Measure, Pair, Term
from tassign_core.assigning.rules.personal import moving, removing, retyped
from tassign_core.assigning.workforce import TeamRow, Typed, Workforce
from tassign_core.words import counted


def teams(workforce: Workforce, most_people: Sequence[int]) -> Iterator[Limit]:
    """A Min never asks for more people than the work has, so it binds only once somebody from outside is on it."""
    everyone = frozenset(range(len(workforce.people)))
    outsiders = {row.people: everyone - row.people for row in workforce.team_rows}
    for row in workforce.team_rows:
        for work in row.work:
            piece, name = Measure.pieces([work]), workforce.work[work].id
            if row.least and (least := min(row.least.value, most_people[work])):
                amount = "all its people" if row.least.value == math.inf else f"at least {_people(row.least.value)}"
                outside = Count(piece, outsiders[row.people], -1.0)
                with_enough = Count(piece, row.people), outside._replace(weight=-least, once=True)
                yield Limit(
                    (outside,) if least == most_people[work] else with_enough,
                    low=0,
                    cell=row.least.cell,
                    heading=row.least.heading,
                    says=f"{name} needs {amount} {row.who}.",
                    fix=f"Lower {row.least.heading}, or let another such person take it.",
                    give=Give(partial(_fewer, row, row.least, work, name)),
                )
            if row.most and row.most.value < most_people[work]:
                yield Limit(
                    (Count(piece, row.people),),
                    high=row.most.value,
                    cell=row.most.cell,
                    heading=row.most.heading,
                    says=f"{name} may have at most {_people(row.most.value)} {row.who}.",
                    fix=f"Raise {row.most.heading}.",
                    give=moving(row.most, f"For {name}, raise {row.most.heading}"),
                )


def _people(count: float) -> str:
    return counted(count, "person", "people")


def _fewer(row: TeamRow, least: Typed, work: int, name: str, _: float, pairs: Collection[Pair]) -> Edit:
    inside = sum(piece == work and person in row.people for person, piece in pairs)
    if least.value == math.inf:
        return Edit(f"For {name}, lower {least.heading} from all to {inside}.", inside)
    return retyped(least, f"For {name}, lower {least.heading}", inside)


def together(workforce: Workforce, everyone: Collection[int]) -> Iterator[Limit]:
    """`everyone` includes the nobodies, since a place that is open on one is open on the other."""
    for first, second, cell in workforce.together:
        names = f"{workforce.work[first].id} and {workforce.work[second].id}"
        fix = f"Take {names} off the Together sheet."
        yield Limit(
            (Count(Measure([Term(1.0, (first,)), Term(-1.0, (second,))]), everyone),),
            low=0,
            high=0,
            each=True,
            cell=cell,
            heading="Together",
            says=f"{names} go to the same people.",
            fix=fix,
            # Parting two that meet at once would make them clash, so that is no way out.
            give=None if workforce.work[first].when and workforce.work[second].when else removing(fix),
        )

"""Rules about a piece of work: how many take it, who they are, and what goes or cannot go with it."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import partial

from tassign_core.assigning.problem import Count, Edit, Give, Limit, Measure, Pair
from tassign_core.assigning.rules import teams
from tassign_core.staffing.problem import Department, Work
from tassign_core.staffing.rules.open_places import nobodies
from tassign_core.staffing.rules.registry import rule
from tassign_core.words import Vocabulary, counted, enough, figure, listed

_FEW_PEOPLE = 6  # to be named as the only ones who may take something
_EMPTY_PLACE_PRICE = 1.5  # in the nearest plan: worse than stretching one limit, better than stretching two


@rule
def places(department: Department) -> Iterator[Limit]:
    """Each piece of work has exactly its number of holders, counting a nobody for each open place."""
    able: list[list[str]] = [[] for _ in department.work]
    for person, offers in zip(department.people, department.offers, strict=True):
        for work in offers:
            able[work].append(person.name)
    everyone = range(nobodies(department).stop)
    for work, piece in enumerate(department.work):
        if piece.most:
            few = 0 < len(able[work]) <= min(_FEW_PEOPLE, len(department.people) - 1)
            only = f"; only {listed(able[work])} may take it" if few and piece.fewest else ""
            facts = ", ".join(filter(None, (counted(piece.hours, department.words.hour), str(piece.when))))
            yield Limit(
                (Count(Measure.pieces([work]), everyone),),
                low=piece.most,
                high=piece.most,
                cell=piece.needed.cell or piece.cell,
                heading="People needed",
                says=f"{piece.id} ({facts}) {_needs(piece)}{only}.",
                fix="Let more people take it, or change its People needed.",
                give=Give(partial(_left_empty, piece, department.words), price=_EMPTY_PLACE_PRICE),
            )


def _needs(piece: Work) -> str:
    most = counted(piece.most, "person", "people")
    if piece.fewest == piece.most:
        return f"needs {most}"
    return f"needs from {piece.fewest} to {most}" if piece.fewest else f"has places for at most {most}"


def _left_empty(piece: Work, words: Vocabulary, excess: float, _: Collection[Pair]) -> Edit:
    left = piece.fewest + excess
    change = f"set its People needed to {figure(left)}"
    if piece.shared_by > 1 and left:  # or those who remain would share the hours of the empty places too
        change += f", and its {words.hour.capitalize()}s to {enough(piece.hours * left, below=True)}"
    return Edit(f"Leave {counted(-excess, 'place')} in {piece.id} empty: {change}.", left)


@rule
def team_rows(department: Department) -> Iterator[Limit]:
    return teams.teams(department, [piece.most for piece in department.work])


@rule
def together(department: Department) -> Iterator[Limit]:
    return teams.together(department, range(nobodies(department).stop))


@rule
def listed_clashes(department: Department) -> Iterator[Limit]:
    for first, second, cell in department.clashes:
        says = f"{department.work[first].id} and {department.work[second].id} are listed as clashing"
        yield Limit(
            (Count(Measure.pieces((first, second)), range(len(department.people))),),
            high=1,
            each=True,
            cell=cell,
            heading="Clashes",
            says=f"{says}, so nobody can have both.",
            fix="Remove this row.",
        )

"""Rules about a piece of work: how many take it, who must, who may not, and what cannot go with it."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace

from tassign_core.solving.model import ones
from tassign_core.staffing.problem import Bar, Department, Limit, Pair
from tassign_core.staffing.rules.base import Rule, Sum, edited
from tassign_core.staffing.solve.choices import Choices, offered
from tassign_core.words import counted, figure, listed

_FEW_PEOPLE = 6


@dataclass(frozen=True)
class Places(Rule):
    work: int
    floor = True

    def sums(self, choices: Choices) -> Iterable[Sum]:
        yield ones(choices.of_work[self.work].values())

    def calls_for(self) -> Iterable[Pair]:
        return ((person, self.work) for person in range(len(self.department.people)))

    def says(self) -> tuple[str, str]:
        d, piece = self.department, self.department.work[self.work]
        facts = ", ".join(filter(None, (counted(piece.hours, d.words.hour), str(piece.when))))
        able = [person.name for person, offers in zip(d.people, d.offers, strict=True) if self.work in offers]
        only = (
            f"; only {listed(able)} may take it" if 0 < len(able) <= _FEW_PEOPLE and len(able) < len(d.people) else ""
        )
        problem = f"{piece.id} ({facts}) needs {counted(piece.places, 'person', 'people')}{only}."
        return problem, "Let more people take it, or change its People needed."

    def bent_to(self, value: float) -> str:
        empty = counted(self.limit.value - value, "place")
        return f"Leave {empty} in {self.department.work[self.work].id} empty: set its People needed to {figure(value)}."

    def bent(self, department: Department, value: float) -> Department:
        return replace(department, work=edited(department.work, self.work, {"needed": Limit(value)}))


@dataclass(frozen=True)
class Experienced(Rule):
    work: int
    floor, ceiling = True, False

    def sums(self, choices: Choices) -> Iterable[Sum]:
        people = self.department.people
        yield ones(variable for person, variable in choices.of_work[self.work].items() if people[person].experienced)

    def calls_for(self) -> Iterable[Pair]:
        return ((p, self.work) for p, person in enumerate(self.department.people) if person.experienced)

    def says(self) -> tuple[str, str]:
        needed = counted(self.limit.value, "experienced person", "experienced people")
        fix = "Lower Experienced needed, or let another experienced person take it."
        return f"{self.department.work[self.work].id} needs at least {needed}.", fix

    def bent_to(self, value: float) -> str:
        piece = self.department.work[self.work]
        return f"Lower {piece.id}'s Experienced needed from {figure(self.limit.value)} to {figure(value)}."

    def bent(self, department: Department, value: float) -> Department:
        return replace(department, work=edited(department.work, self.work, {"experienced_needed": Limit(value)}))


@dataclass(frozen=True)
class _OnePair(Rule):
    pair: Pair

    def sums(self, choices: Choices) -> Iterable[Sum]:
        yield ones([choices.takes[self.pair]] if self.pair in choices.takes else [])


@dataclass(frozen=True)
class Must(_OnePair):
    floor, ceiling = True, False

    def calls_for(self) -> Iterable[Pair]:
        return (self.pair,)

    def says(self) -> tuple[str, str]:
        name, piece = self.department.people[self.pair[0]].name, self.department.work[self.pair[1]]
        return f"{name} is pinned to {piece.id}.", f"Free {name} from {piece.id}: remove this pin or Keep."

    def bent(self, department: Department, value: float) -> Department:
        return replace(department, musts=tuple(must for must in department.musts if must[:2] != self.pair))


@dataclass(frozen=True)
class Barred(_OnePair):
    """Only for explanations: elsewhere a barred pair simply has no variable."""

    bar: Bar
    bendable = False

    def says(self) -> tuple[str, str]:
        return self.bar.problem, self.bar.fix


@dataclass(frozen=True)
class Clash(Rule):
    work: tuple[int, ...]  # nobody may have two of these
    timed: bool  # as against listed on the Clashes sheet
    bendable = False

    def sums(self, choices: Choices) -> Iterable[Sum]:
        each: dict[int, Sum] = defaultdict(list)
        for work in self.work:
            for person, variable in choices.of_work[work].items():
                each[person].append((variable, 1.0))
        return each.values()

    def says(self) -> tuple[str, str]:
        pieces = [self.department.work[work] for work in self.work]
        limit = f"so nobody can have {'both' if len(pieces) == 2 else 'two of them'}"
        if not self.timed:
            return f"{listed(piece.id for piece in pieces)} are listed as clashing, {limit}.", "Remove this row."
        names = listed(f"{piece.id} ({piece.when})" for piece in pieces)
        return f"{names} overlap in time, {limit}.", "Move one of them to another time."


@dataclass(frozen=True)
class MinimumScore(Rule):
    floor, ceiling, bendable = True, False, False

    def sums(self, choices: Choices) -> Iterable[Sum]:
        yield choices.score()

    def calls_for(self) -> Iterable[Pair]:
        return offered(self.department)

    def says(self) -> tuple[str, str]:
        return f"The plan must score at least {figure(self.limit.value)}.", "Lower Minimum score, or leave it blank."

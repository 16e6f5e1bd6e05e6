"""The people and the work as the shared rules see them, with the numbers that the user typed."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from tassign_core.assigning.input import sheets
from tassign_core.findings import Cell
from tassign_core.sheets.schema import Column
from tassign_core.solving.overlaps import Overlaps
from tassign_core.times.calendar import TermPart, Week, real_terms, real_weeks
from tassign_core.times.clocks import MIDNIGHT
from tassign_core.times.nights import Spell, spells
from tassign_core.times.when import When
from tassign_core.words import Vocabulary


class Typed(NamedTuple):
    """A number that the user typed, and where."""

    value: float
    cell: Cell | None = None
    heading: str = ""  # what messages call its cell


class Link(NamedTuple):
    """Two positions that one row of the workbook ties together."""

    first: int
    second: int
    cell: Cell | None = None


@dataclass(frozen=True)
class Person:
    """One row of the people sheet. `person[column]` is their number there, with its cell, or None."""

    name: str
    cell: Cell | None = None
    numbers: Mapping[str, Typed] = field(default_factory=dict)  # by column key; a setting stands in for a blank cell
    tags: tuple[str, ...] = ()
    courses_taught: frozenset[int] = frozenset()
    email: str = ""

    def __getitem__(self, column: Column[Any]) -> Typed | None:
        return self.numbers.get(column.key)

    def get(self, column: Column[Any], default: float = 0.0) -> float:
        typed = self[column]
        return typed.value if typed else default


@dataclass(frozen=True, kw_only=True)
class Piece:
    """A piece of work, such as a tutorial or an exam."""

    id: str
    course: int
    hours: float
    when: When = field(default_factory=When)
    cell: Cell | None = None
    when_cell: Cell | None = None
    kind: str = ""
    campus: str = ""
    tags: tuple[str, ...] = ()


class LimitRow(NamedTuple):
    """Each of these people has between `least` and `most` of this work."""

    people: tuple[int, ...]
    work: frozenset[int] | None  # None: all
    what: str  # hours, pieces, courses, new courses, days or campuses
    per: str = ""  # term, week or day
    least: Typed | None = None
    most: Typed | None = None
    of: str = ""  # the Work cell as typed

    @property
    def scope(self) -> str:
        """The words that follow an amount: " of Lab a day"."""
        return (f" of {self.of}" if self.of else "") + (f" a {self.per}" if self.per else "")


class TeamRow(NamedTuple):
    """On each piece of this work, between `least` and `most` of its people are among these."""

    work: tuple[int, ...]
    people: frozenset[int]
    who: str  # the words that follow a number of people: from "senior"
    least: Typed | None = None  # infinite for `all`
    most: Typed | None = None


@dataclass(frozen=True, kw_only=True, eq=False)
class Workforce:
    """Who there is, what there is to do, and the rules that any template may have about the two."""

    people: tuple[Person, ...]
    work: tuple[Piece, ...]
    course_names: tuple[str, ...]
    words: Vocabulary = field(default_factory=Vocabulary)
    limit_rows: tuple[LimitRow, ...] = ()
    team_rows: tuple[TeamRow, ...] = ()
    musts: tuple[Link, ...] = ()  # (person, work): `must` pins, and rows of the last plan marked Keep
    together: tuple[Link, ...] = ()  # (work, work)
    travel: Typed | None = None  # minutes
    back_to_back: float = 15.0  # the longest gap, in minutes

    @cached_property
    def weeks(self) -> list[Week]:
        return real_weeks([piece.when for piece in self.work])

    @cached_property
    def terms(self) -> list[TermPart]:
        return real_terms([piece.when for piece in self.work])

    @cached_property
    def meetings(self) -> list[list[tuple[int, int, int, int]]]:
        """By work: (position in `weeks`, weekday, start, end) of each meeting."""
        found: list[list[tuple[int, int, int, int]]] = [[] for _ in self.work]
        for number, week in enumerate(self.weeks):
            for day, held in week.days.items():
                for work, meeting in held:
                    found[work].append((number, day, meeting.start, meeting.end))
        return found

    @cached_property
    def spells(self) -> list[Spell]:
        """The stretches of time within which meetings may be in a row."""
        return spells(self.weeks, [piece.when for piece in self.work], self.back_to_back)

    @cached_property
    def in_spells(self) -> list[list[tuple[int, int, int]]]:
        """By work: (position in `spells`, start, end) of each meeting."""
        found: list[list[tuple[int, int, int]]] = [[] for _ in self.work]
        for number, spell in enumerate(self.spells):
            for work, start, end in spell:
                found[work].append((number, start, end))
        return found

    @cached_property
    def longest_gap_required(self) -> float:
        """In minutes, by any Min break or by Travel minutes."""
        typed = [self.travel, *(person[sheets.MIN_BREAK] for person in self.people)]
        return max((each.value for each in typed if each), default=0.0)

    @cached_property
    def moments(self) -> list[int]:
        """By work: the minute of the week at which it first meets, or 0."""
        return [min((m.day * MIDNIGHT + m.start for m in piece.when.meetings), default=0) for piece in self.work]

    @cached_property
    def cliques(self) -> list[tuple[int, ...]]:
        """Groups of work that all overlap in time. Every overlapping pair is in one."""
        return Overlaps([piece.when for piece in self.work]).cliques

    @cached_property
    def labels(self) -> list[str]:
        """By work: its ID and its time, for messages."""
        return [f"{piece.id} ({piece.when})" if piece.when else piece.id for piece in self.work]

    @cached_property
    def limit_rows_of(self) -> list[list[LimitRow]]:
        """By person."""
        found: list[list[LimitRow]] = [[] for _ in self.people]
        for row in self.limit_rows:
            for person in row.people:
                found[person].append(row)
        return found

    @cached_property
    def lead(self) -> list[int]:
        """By work: the first of the pieces that go together with it, which is usually itself."""
        return leads(len(self.work), [link[:2] for link in self.together])


def leads(count: int, ties: list[tuple[int, int]]) -> list[int]:
    """By position: the lowest position that a chain of ties joins it to."""
    groups = [[position] for position in range(count)]
    for first, second in ties:
        if groups[first] is not groups[second]:
            joined = groups[first] + groups[second]
            for member in joined:
                groups[member] = joined
    return [min(group) for group in groups]

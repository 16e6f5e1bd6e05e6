"""The people, the work and the offers between them, under any of the three staffing vocabularies."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

from benchmarks.baselines.ranked import ranked_scores
from benchmarks.baselines.workbook import Period, Record, Workbook, collide, periods

SHEETS = {"tutorials": ("TAs", "Tutorials"), "instructors": ("Instructors", "Sections"), "load": ("Teachers", "Units")}
_SUITABILITY = {"best": 1, "can": 0}
_SYNONYMS = {"Credits": "Hours", "Min credits": "Min hours", "Max credits": "Max hours"}
_PERSONAL_SETTINGS = (
    "Repeat bonus",
    "Max hours a day",
    "Max hours in a row",
    "Min break",
    "Back-to-back bonus",
    "Day cost",
)
_COURSE_LIMIT_ROUNDING = 0.5


@dataclass(frozen=True, eq=False)
class Piece:
    """A piece of work."""

    id: str
    course: str
    campus: str | None
    meetings: list[Period]
    labels: set[str]  # the words that choose it under Work
    row: Record

    @property
    def needed(self) -> int:
        return self.row.get("People needed", 1)

    @property
    def wanted(self) -> int:
        return self.row.get("People wanted", self.needed)


@dataclass(frozen=True, eq=False)
class Person:
    name: str
    labels: set[str]  # the words that choose them under Who
    row: Record  # with the settings that it does not override


class Offer(NamedTuple):
    score: float
    hours: float


def words(text: str | None) -> set[str]:
    return {word.strip() for word in text.split(",")} if text else set()


def is_chosen(item: Person | Piece, text: str | None) -> bool:
    """By a cell under Who or Work, where blank means all."""
    return not text or not item.labels.isdisjoint(words(text))


class Department:
    def __init__(self, book: Workbook) -> None:
        self.book, self.settings = book, book.settings
        people, work = ([_renamed(row) for row in book[sheet]] for sheet in SHEETS[book.settings["Template"]])
        self.people = {row["Name"]: self._person(row, people) for row in people}
        self.work = {row["ID"]: _piece(row) for row in work}
        self.offers = self._offers()  # without what is barred

    def pairs(self, sheet: str) -> list[tuple[Any, Any]]:
        return [(row["First"], row["Second"]) for row in self.book[sheet]]

    def pins(self, rule: str) -> set[tuple[str, str]]:
        return {(row["Person"], row["ID"]) for row in self.book["Pins"] if row["Rule"] == rule}

    def _person(self, row: Record, everyone: list[Record]) -> Person:
        row = {name: self.settings[name] for name in _PERSONAL_SETTINGS if name in self.settings} | row
        if limit := self.settings.get("Course limit"):
            share = limit * row["Max hours"] / max(other["Max hours"] for other in everyone)
            allowed = math.floor(round(share + _COURSE_LIMIT_ROUNDING, 9))
            row["Max courses"] = min(allowed, row.get("Max courses", allowed))
        experience = {"experienced"} if row.get("Experienced") == "yes" else set()
        return Person(row["Name"], {row["Name"], *words(row.get("Tags")), *experience}, row)

    def _preferences(self) -> dict[tuple[str, str], float]:
        if self.settings["Template"] == "instructors":
            return dict(ranked_scores(self.book))
        if self.settings["Template"] == "tutorials":
            cells = ((name, *cell) for name, row in self.book.grid("Suitability").items() for cell in row.items())
            return {(name, key): _SUITABILITY[word] for name, key, word in cells if word in _SUITABILITY}
        grid = self.book.grid("Preferences")
        return {
            (name, key): score for name in grid for key in self.work if (score := grid[name].get(key, 0)) != "cannot"
        }

    def _offers(self) -> dict[tuple[Person, Piece], Offer]:
        wishes, own_hours, never = self.book.grid("Course wishes"), self.book.grid("Hours"), self.pins("never")
        away = {name: periods(person.row.get("Unavailable")) for name, person in self.people.items()}
        offers = {}
        for (name, key), preference in self._preferences().items():
            person, piece, wish = self.people[name], self.work[key], wishes.get(name, {}).get(key, 0)
            above_them = person.row.get("Lecturer") == piece.row.get("Higher level") == "yes"
            if wish == "cannot" or above_them or (name, key) in never or collide(piece.meetings, away[name]):
                continue
            hours = own_hours.get(name, {}).get(key, piece.row["Hours"])
            sharing = piece.needed if piece.row.get("Split hours") == "yes" else 1
            offers[person, piece] = Offer(preference * person.row.get("Preference weight", 1) + wish, hours / sharing)
        return offers


def _renamed(row: Record) -> Record:
    return {_SYNONYMS.get(header, header): value for header, value in row.items()}


def _piece(row: Record) -> Piece:
    labels = {row[header] for header in ("ID", "Course", "Kind", "Campus") if header in row} | words(row.get("Tags"))
    return Piece(row["ID"], row["Course"], row.get("Campus"), periods(row.get("When")), labels, row)

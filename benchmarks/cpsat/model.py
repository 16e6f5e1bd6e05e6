"""A Boolean for each offer, clashes as cliques, and an indicator for each of a person's courses, days and campuses."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import combinations
from typing import Any

from ortools.sat.python.cp_model import INT_MAX, CpModel, IntVar, LinearExpr

from benchmarks.baselines.workbook import Period
from benchmarks.cpsat.department import Department, Person, Piece, is_chosen

SCALE = 600  # CP-SAT takes whole numbers only, and this makes both minutes and hundredths whole
_BACK_TO_BACK_MINUTES = 15
_COUNTED: dict[str, Callable[[Piece], Iterable[str]]] = {
    "courses": lambda piece: [piece.course],
    "campuses": lambda piece: [piece.campus] if piece.campus else [],
    "days": lambda piece: dict.fromkeys(meeting.day for meeting in piece.meetings),
}


def scaled(number: float) -> int:
    return round(SCALE * number)


def _minutes_between(earlier: Period, later: Period) -> int:
    return round(60 * (later.start - earlier.end))


def _hours(meetings: Iterable[Period]) -> float:
    return sum(meeting.end - meeting.start for meeting in meetings)


def _grouped(pieces: Iterable[Piece], count: str) -> dict[str, list[Piece]]:
    groups = defaultdict(list)
    for piece in pieces:
        for label in _COUNTED[count](piece):
            groups[label].append(piece)
    return groups


class Model:
    """`score` and `shortfall` are lists of terms, scaled."""

    def __init__(self, department: Department) -> None:
        self.department, self.cp = department, CpModel()
        self.takes = {pair: self.cp.new_bool_var("") for pair in department.offers}
        self.score: list[Any] = [scaled(offer.score) * self.takes[pair] for pair, offer in department.offers.items()]
        self.shortfall: list[Any] = []
        self._options: dict[Person, list[Piece]] = defaultdict(list)
        self._candidates: dict[Piece, list[Person]] = defaultdict(list)
        self._indicators: dict[tuple[Person, frozenset[Piece]], IntVar] = {}
        self._short_gap = department.settings.get("Back-to-back minutes", _BACK_TO_BACK_MINUTES)
        for person, piece in department.offers:
            self._options[person].append(piece)
            self._candidates[piece].append(person)
        for piece in department.work.values():
            self._places(piece)
            self._teams(piece)
        for name, key in sorted(department.pins("must")):
            self.cp.add(self._has(department.people[name], key) == 1)
        self._courses()
        for person in department.people.values():
            self._limits(person)
            self._clashes(person)
            self._neighbours(person)
            self._hours_in_a_row(person)
            self._day_cost(person)

    def _has(self, person: Person, key: str) -> IntVar | int:
        return self.takes.get((person, self.department.work[key]), 0)

    def _has_any(self, person: Person, pieces: list[Piece]) -> IntVar:
        if len(pieces) == 1:
            return self.takes[person, pieces[0]]
        if (key := (person, frozenset(pieces))) not in self._indicators:
            self._indicators[key] = self.cp.new_bool_var("")
            self.cp.add_max_equality(self._indicators[key], [self.takes[person, piece] for piece in pieces])
        return self._indicators[key]

    def _places(self, piece: Piece) -> None:
        least = 0 if self.department.settings.get("Short of staff") == "leave places open" else piece.needed
        open_places = [self.cp.new_bool_var("") for _ in range(piece.wanted - least)]
        self.cp.add(
            sum(self.takes[person, piece] for person in self._candidates[piece]) + sum(open_places) == piece.wanted
        )
        self.shortfall += [scaled(piece.row.get("Priority", 1) * n) * place for n, place in enumerate(open_places, 1)]

    def _teams(self, piece: Piece) -> None:
        rows = [row for row in self.department.book["Teams"] if is_chosen(piece, row.get("Work"))]
        if "Experienced needed" in piece.row:
            rows.append({"Who": "experienced", "Min": piece.row["Experienced needed"]})
        for row in rows:
            members = [person for person in self._candidates[piece] if is_chosen(person, row["Who"])]
            present = sum(self.takes[person, piece] for person in members)
            if "Max" in row:
                self.cp.add(present <= row["Max"])
            # Min never asks for more people than the piece has, so it binds only once someone else is there.
            if least := piece.wanted if row.get("Min") == "all" else row.get("Min"):
                for other in (person for person in self._candidates[piece] if person not in members):
                    self.cp.add(present >= least * self.takes[other, piece])

    def _courses(self) -> None:
        rules = {row["Course"]: row for row in self.department.book["Courses"]}
        apart = self.department.pairs("Keep apart")
        teachers: dict[str, dict[str, IntVar]] = defaultdict(dict)
        for person in self.department.people.values():
            for course, pieces in _grouped(self._options[person], "courses").items():
                rule, bonus = rules.get(course, {}), person.row.get("Repeat bonus", 0)
                self._limit(person, pieces, "pieces", None, rule.get("Max per person"))
                if bonus or apart or "Max people" in rule:
                    teaches = teachers[course][person.name] = self._has_any(person, pieces)
                    self.score.append(scaled(bonus) * (sum(self.takes[person, piece] for piece in pieces) - teaches))
        for course, teaching in teachers.items():
            if (most := rules.get(course, {}).get("Max people")) is not None:
                self.cp.add(sum(teaching.values()) <= most)
            for pair in apart:
                self.cp.add_at_most_one(teaching[name] for name in pair if name in teaching)

    def _limits(self, person: Person) -> None:
        own, options = person.row, self._options[person]
        for count, noun in (("hours", "hours"), ("pieces", "tutorials"), ("courses", "courses"), ("days", "days")):
            self._limit(person, options, count, own.get(f"Min {noun}"), own.get(f"Max {noun}"))
        self._daily_limit(person, options, "hours", own.get("Max hours a day"))
        for row in self.department.book["Limits"]:
            if is_chosen(person, row.get("Who")):
                pieces, count = (
                    [piece for piece in options if is_chosen(piece, row.get("Work"))],
                    row.get("Count", "hours"),
                )
                if row.get("Per") == "day":
                    self._daily_limit(person, pieces, count, row.get("Max"))
                else:
                    self._limit(person, pieces, count, row.get("Min"), row.get("Max"))

    def _limit(self, person: Person, pieces: list[Piece], count: str, low: float | None, high: float | None) -> None:
        if low is None and high is None:
            return
        if count in _COUNTED:
            terms = [(1.0, self._has_any(person, group)) for group in _grouped(pieces, count).values()]
        else:
            offers = self.department.offers
            terms = [(offers[person, p].hours if count == "hours" else 1, self.takes[person, p]) for p in pieces]
        self._between(low, terms, high)

    def _daily_limit(self, person: Person, pieces: list[Piece], count: str, high: float | None) -> None:
        if high is None:
            return
        for day, group in _grouped(pieces, "days").items():
            if count == "hours":
                terms = [(_hours(m for m in p.meetings if m.day == day), self.takes[person, p]) for p in group]
                self._between(None, terms, high)
            else:
                self._limit(person, group, count, None, high)

    def _between(self, low: float | None, terms: list[tuple[float, IntVar]], high: float | None) -> None:
        total = LinearExpr.weighted_sum([variable for _, variable in terms], [scaled(amount) for amount, _ in terms])
        self.cp.add_linear_constraint(total, scaled(low or 0), INT_MAX if high is None else scaled(high))

    def _meetings(self, person: Person) -> Iterator[list[tuple[Period, IntVar]]]:
        """Those that they could have, a day at a time."""
        for day, pieces in _grouped(self._options[person], "days").items():
            yield [(m, self.takes[person, piece]) for piece in pieces for m in piece.meetings if m.day == day]

    def _clashes(self, person: Person) -> None:
        for meetings in self._meetings(person):
            for moment in sorted({meeting.start for meeting, _ in meetings}):
                self.cp.add_at_most_one(takes for meeting, takes in meetings if meeting.start <= moment < meeting.end)
        for first, second in self.department.pairs("Clashes"):
            self.cp.add(self._has(person, first) + self._has(person, second) <= 1)
        for first, second in self.department.pairs("Together"):
            self.cp.add(self._has(person, first) == self._has(person, second))

    def _neighbours(self, person: Person) -> None:
        """Breaks, travel and the bonus for work that is back to back."""
        rest, bonus = person.row.get("Min break", 0), person.row.get("Back-to-back bonus", 0)
        travel = self.department.settings.get("Travel minutes", 0)
        together = {frozenset(pair) for pair in self.department.pairs("Together")}
        for a, b in combinations(self._options[person], 2) if rest or bonus or travel else ():
            gaps = [_minutes_between(*sorted((m, n))) for m in a.meetings for n in b.meetings if m.day == n.day]
            if not gaps or min(gaps) < 0:  # the cliques hold those that overlap
                continue
            both = [self.takes[person, a], self.takes[person, b]]
            travels = a.campus and b.campus and a.campus != b.campus
            if min(gaps) < max(rest, travel if travels else 0) and {a.id, b.id} not in together:
                self.cp.add_at_most_one(both)
            elif bonus and min(gaps) <= self._short_gap:
                self.cp.add_min_equality(has_both := self.cp.new_bool_var(""), both)
                self.score.append(scaled(bonus) * has_both)

    def _hours_in_a_row(self, person: Person) -> None:
        """One clause against each chain of meetings that has just become too long."""
        if (most := person.row.get("Max hours in a row")) is None:
            return

        def extend(chain: list[tuple[Period, IntVar]], day: list[tuple[Period, IntVar]]) -> None:
            for following in day:
                if 0 <= _minutes_between(chain[-1][0], following[0]) <= self._short_gap:
                    longer = [*chain, following]
                    if scaled(_hours(meeting for meeting, _ in longer)) > scaled(most):
                        self.cp.add_bool_or(~takes for _, takes in longer)
                    else:
                        extend(longer, day)

        for day in self._meetings(person):
            for first in day:
                extend([first], day)

    def _day_cost(self, person: Person) -> None:
        if cost := person.row.get("Day cost"):
            days = _grouped(self._options[person], "days").values()
            self.score += [-scaled(cost) * self._has_any(person, pieces) for pieces in days]

"""What each person was told by an export, and what has changed for them since."""

from __future__ import annotations

import datetime as dt
import json
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from tassign_core.exporting.term import Term
from tassign_core.exporting.wording import day_text, parts_of, times_text
from tassign_core.job import Agenda, Duty
from tassign_core.sheets.names import fold
from tassign_core.words import counted, listed

_SAME_START = dt.timedelta(weeks=4)  # a Term start that moves by less has been corrected; by more, it is a new term
_SAME_PERIOD = dt.timedelta(weeks=13)  # the same, for the gap between two plans that have no Term start


class Told(NamedTuple):
    """One duty, as a person was told of it."""

    title: str
    details: str
    dates: tuple[str, ...]  # in ISO form


class Letter(NamedTuple):
    """All that one person was told, and where."""

    person: str
    file: str  # without a suffix
    email: str
    duties: tuple[Told, ...]


@dataclass(frozen=True)
class Record:
    """What an export said. Its index carries this, for the next export to compare with."""

    letters: Mapping[str, Letter]  # by the person's folded name
    start: str = ""  # Term start, in ISO form
    zone: str = ""

    @classmethod
    def of(cls, agendas: Sequence[Agenda], files: Sequence[str], term: Term | None, unit: str) -> Record:
        letters = {
            fold(agenda.person): Letter(
                agenda.person, file, agenda.email, tuple(_told(d, term, unit) for d in agenda.duties)
            )
            for agenda, file in zip(agendas, files, strict=True)
        }
        return cls(letters, str(term.calendar.start or ""), term.zone.key) if term else cls(letters)

    @classmethod
    def from_text(cls, text: str) -> Record | None:
        """None if it is missing or damaged."""
        try:
            start, zone, people = json.loads(text)
            letters = [
                Letter(person, file, email, tuple(Told(title, details, tuple(on)) for title, details, on in told))
                for person, file, email, told in people
            ]
            return cls({fold(letter.person): letter for letter in letters}, start, zone)
        except (ValueError, TypeError):
            return None

    @property
    def text(self) -> str:
        return json.dumps([self.start, self.zone, list(self.letters.values())], separators=(",", ":"))

    @property
    def dates(self) -> list[dt.date]:
        days = {day for letter in self.letters.values() for duty in letter.duties for day in duty.dates}
        return sorted(map(dt.date.fromisoformat, days))

    def follows(self, earlier: Record) -> bool:
        """Whether this is a later plan for the same term, and not the plan of another."""
        if self.start and earlier.start:
            return abs(dt.date.fromisoformat(self.start) - dt.date.fromisoformat(earlier.start)) <= _SAME_START
        mine, theirs = self.dates, earlier.dates
        return not (mine and theirs) or max(mine[0], theirs[0]) - min(mine[-1], theirs[-1]) <= _SAME_PERIOD

    def changes(self, earlier: Record, person: str) -> list[str]:
        """A sentence for each thing that is different for this person."""
        was, now = earlier.letters.get(fold(person)), self.letters[fold(person)].duties
        lines = _differences(was.duties if was else (), now)
        if earlier.zone not in ("", self.zone) and any(duty.dates for duty in now):
            lines.append(f"Changed: times are now in {self.zone}, not {earlier.zone}.")
        return lines


def _told(duty: Duty, term: Term | None, unit: str) -> Told:
    parts = [
        ", ".join(filter(None, (times_text(meetings, duty), *about))) for about, meetings in parts_of(duty).items()
    ]
    details = "; ".join(filter(None, (*parts, counted(duty.hours, unit) if duty.hours else "")))
    dates = {str(date) for meeting in duty.when.meetings for date in term.dates(duty.when, meeting)} if term else ()
    return Told(duty.title, details, tuple(sorted(dates)))


def _differences(was: Sequence[Told], now: Sequence[Told]) -> list[str]:
    gone = list((Counter(was) - Counter(now)).elements())
    lines = []
    for new in (Counter(now) - Counter(was)).elements():
        alike = sorted((old for old in gone if old.title == new.title), key=lambda old: old.details != new.details)
        if alike:
            gone.remove(alike[0])
        lines.append(_change(alike[0], new) if alike else f"New: {_described(new)}.")
    return [*lines, *(f"No longer yours: {_described(old)}." for old in gone)]


def _described(duty: Told) -> str:
    return f"{duty.title}: {duty.details}" if duty.details else duty.title


def _change(old: Told, new: Told) -> str:
    if old.details != new.details:
        now, was = (told.details or "at no fixed time" for told in (new, old))
        return f"Changed: {new.title} is now {now}. It was {was}."
    moves = (("no longer meets", set(old.dates) - set(new.dates)), ("also meets", set(new.dates) - set(old.dates)))
    parts = [
        f"{verb} on {listed(day_text(dt.date.fromisoformat(day)) for day in sorted(days))}"
        for verb, days in moves
        if days
    ]
    return f"Changed: {new.title} {', and '.join(parts)}."

"""A printable page for each person, and an index. Each page stands alone, so that it can be mailed."""

import datetime as dt
import html
import re
from collections.abc import Collection, Iterator, Sequence
from functools import cache
from typing import Any, NamedTuple
from urllib.parse import unquote

from jinja2 import Environment, PackageLoader, StrictUndefined

from tassign_core.exporting.changes import Record
from tassign_core.exporting.term import Term
from tassign_core.exporting.week import colours, timetable
from tassign_core.exporting.wording import day_text, parts_of, times_text
from tassign_core.job import Agenda, Duty
from tassign_core.times.when import Meeting
from tassign_core.words import counted, figure

GENERATOR = '<meta name="generator" content="tassign">'


class Line(NamedTuple):
    """One row of a person's table of duties."""

    title: str  # blank on the further rows of a duty whose meetings differ in dates or room
    when: str
    runs: str
    where: str
    hours: str


class Pages:
    """`unit`: what a duty's hours are counted in, hour or credit."""

    def __init__(self, term: Term | None, unit: str) -> None:
        self._term, self._unit = term, unit
        start, end = (term.calendar.start, term.calendar.end) if term else (None, None)
        self._dates = f"{day_text(start)} to {day_text(end)}" if start and end else ""

    def person(self, agenda: Agenda, file: str) -> bytes:
        return _rendered("person.html", **self._about(agenda), file=file).encode(errors="replace")

    def letter(self, agenda: Agenda, changes: Sequence[str], message: str, has_calendar: bool) -> tuple[str, str]:
        """The page as the body of a mail: in plain text, and in such HTML as mail programs show."""
        about = self._about(agenda) | {"changes": changes, "message": message, "has_calendar": has_calendar}
        return _rendered("letter.txt", **about), _rendered("letter.html", **about)

    def index(self, agendas: Sequence[Agenda], record: Record, drafts: Collection[str], notes: Sequence[str]) -> bytes:
        """`drafts`: the files, without a suffix, of those who have one."""
        people = [
            {"letter": letter, "hours": figure(_load(agenda.duties)) if _load(agenda.duties) else ""}
            for agenda, letter in zip(agendas, record.letters.values(), strict=True)
        ]
        return _rendered(
            "index.html",
            title="Who does what",
            facts=[counted(len(agendas), "person", "people"), self._dates],
            people=people,
            unit=self._unit,
            has_calendars=self._term is not None,
            drafts=drafts,
            notes=notes,
            record=record.text,
        ).encode(errors="replace")

    def _about(self, agenda: Agenda) -> dict[str, Any]:
        duties, load = sorted(agenda.duties, key=_earliest), _load(agenda.duties)
        timed = any(duty.when for duty in duties)
        return {
            "title": agenda.person,
            "facts": [
                counted(len(duties), "duty", "duties"),
                load and f"{counted(load, self._unit)} in all",
                self._dates,
            ],
            "week": timetable(duties),
            "colours": colours(duties),
            "lines": list(_lines(duties, timed)),
            "unit": self._unit,
            "days_off": self._days_off(duties),
            "zone": self._term.zone.key if self._term and timed else "",
        }

    def _days_off(self, duties: Sequence[Duty]) -> list[str]:
        """The holidays that cost this person a meeting."""
        if not (term := self._term):
            return []
        lost = {day for duty in duties for m in duty.when.meetings for day in term.lost_to_holidays(duty.when, m)}
        return [
            " to ".join(map(day_text, dict.fromkeys((first, last)))) + (f" ({name})" if name else "")
            for first, last, name in sorted(term.calendar.holidays)
            if any(first <= day <= last for day in lost)
        ]


def linked_files(index: str) -> set[str]:
    return {unquote(link) for link in re.findall(r'<a href="([^"]+)"', index)}


def record_in(index: str) -> Record | None:
    found = re.search(r'<meta name="tassign-record" content="([^"]*)">', index)
    return Record.from_text(html.unescape(found[1])) if found else None


def _rendered(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(values)


@cache
def _environment() -> Environment:
    return Environment(
        loader=PackageLoader(__package__),
        autoescape=lambda name: name != "letter.txt",
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )


def _lines(duties: Sequence[Duty], timed: bool) -> Iterator[Line]:
    """A dozen office hours in one place are one row, so that a full week fits on one sheet of paper."""
    alike: dict[tuple[str, tuple[tuple[str, str], ...]], list[Duty]] = {}
    for duty in duties:
        alike.setdefault((duty.title, tuple(parts_of(duty))), []).append(duty)
    for (title, parts), group in alike.items():
        hours = "" if group[0].hours is None else figure(_load(group))
        for further, part in enumerate(parts):
            meetings: list[Meeting] = [meeting for duty in group for meeting in parts_of(duty)[part]]
            when = times_text(meetings, group[0]) or ("No fixed time" if timed else "")
            yield Line("" if further else title, when, *part, "" if further else hours)


def _earliest(duty: Duty) -> tuple[dt.date, int, int]:
    """Weekly duties in the order of the week, then dated ones, then those with no time."""
    return min(((m.date or dt.date.min, m.day, m.start) for m in duty.when.meetings), default=(dt.date.max, 0, 0))


def _load(duties: Sequence[Duty]) -> float:
    return sum(duty.hours or 0 for duty in duties)

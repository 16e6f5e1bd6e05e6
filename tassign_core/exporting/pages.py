"""A printable page for each person, and an index. Each page stands alone, so that it can be mailed."""

import datetime as dt
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib.resources import files
from urllib.parse import quote, unquote

from tassign_core.exporting.markup import Markup, tag
from tassign_core.exporting.term import Term
from tassign_core.exporting.week import colours, week
from tassign_core.job import Agenda, Duty
from tassign_core.times.when import When
from tassign_core.words import counted, figure, ranges

GENERATOR = '<meta name="generator" content="tassign">'
_HEAD = Markup(
    f'<meta charset="utf-8">{GENERATOR}<meta name="viewport" content="width=device-width, initial-scale=1">'
    """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">"""
)


def person_page(agenda: Agenda, file_name: str, term: Term | None, unit: str) -> bytes:
    """`unit`: what a duty's hours are counted in, hour or credit."""
    duties, load = sorted(agenda.duties, key=_earliest), _load(agenda.duties)
    facts = [counted(len(duties), "duty", "duties"), f"{counted(load, unit)} in all" if load else "", _dates(term)]
    body = [week(duties), _duty_table(duties, unit)] if duties else [tag("p", "This plan gives you no duties.")]
    if term and any(duty.when for duty in duties):
        calendar = _link(f"{file_name}.ics", f"{file_name}.ics")
        body.append(tag("footer", f"Times are in {term.zone.key}. To add them to your calendar, open ", calendar, "."))
    return _page(agenda.person, facts, body)


def index_page(agendas: Sequence[Agenda], file_names: Sequence[str], term: Term | None, unit: str) -> bytes:
    named = list(zip(agendas, file_names, strict=True))
    table = _table(
        {
            "Person": [_link(agenda.person, f"{name}.html") for agenda, name in named],
            "Email": [agenda.email for agenda in agendas],
            "Duties": [str(len(agenda.duties)) for agenda in agendas],
            f"{unit.capitalize()}s": [figure(load) if (load := _load(agenda.duties)) else "" for agenda in agendas],
            "Calendar": [_link(f"{name}.ics", f"{name}.ics") if term else "" for name in file_names],
        }
    )
    note = Markup() if term else tag("footer", "No duty has a fixed time, so there are no calendars.")
    return _page("Who does what", [counted(len(agendas), "person", "people"), _dates(term)], [table, note])


def linked_files(page: bytes) -> set[str]:
    return {unquote(link) for link in re.findall(r'<a href="([^"]+)"', page.decode(errors="replace"))}


def _page(title: str, facts: Iterable[str], body: Iterable[Markup]) -> bytes:
    head = tag("head", _HEAD, tag("title", title), tag("style", _style()))
    header = tag("header", tag("h1", title), tag("p", " · ".join(filter(None, facts))))
    return f"<!doctype html>\n{tag('html', head, tag('body', header, body), lang='en')}\n".encode(errors="replace")


@cache
def _style() -> Markup:
    return Markup(files(__package__).joinpath("page.css").read_text(encoding="utf-8"))


def _duty_table(duties: Sequence[Duty], unit: str) -> Markup:
    colour, duties = colours(duties), _gathered(duties)
    timed = any(duty.when for duty in duties)
    return _table(
        {
            "Duty": [tag("b", tag("i", style=f"background:{colour[duty.title]}"), duty.title) for duty in duties],
            "When": [(str(duty.when) or "No fixed time") if timed else "" for duty in duties],
            "Runs": [_part_of_year(duty.when) for duty in duties],
            "Where": [duty.place for duty in duties],
            f"{unit.capitalize()}s": ["" if duty.hours is None else figure(duty.hours) for duty in duties],
        }
    )


def _gathered(duties: Sequence[Duty]) -> list[Duty]:
    """A dozen office hours in one place are one row, so that a full week fits on one sheet of paper."""
    alike: dict[tuple[str, str, When], list[Duty]] = {}
    for duty in duties:
        alike.setdefault((duty.title, duty.place, replace(duty.when, meetings=())), []).append(duty)
    return [
        replace(
            group[0],
            when=replace(when, meetings=tuple(meeting for duty in group for meeting in duty.when.meetings)),
            hours=None if group[0].hours is None else _load(group),
        )
        for (_, _, when), group in alike.items()
    ]


def _table(columns: Mapping[str, Sequence[str]]) -> Markup:
    """Columns with nothing in them are left out."""
    used = {header: cells for header, cells in columns.items() if any(cells)}
    classes = ["number" if header in ("Hours", "Credits", "Duties") else "" for header in used]

    def row(kind: str, cells: Iterable[str]) -> Markup:
        return tag("tr", (tag(kind, cell, class_=name) for cell, name in zip(cells, classes, strict=True)))

    rows = (row("td", cells) for cells in zip(*used.values(), strict=True))
    return tag("table", tag("thead", row("th", used)), tag("tbody", rows))


def _link(text: str, file: str) -> Markup:
    return tag("a", text, href=quote(file))


def _earliest(duty: Duty) -> tuple[dt.date, int, int]:
    """Weekly duties in the order of the week, then dated ones, then those with no time."""
    return min(((m.date or dt.date.min, m.day, m.start) for m in duty.when.meetings), default=(dt.date.max, 0, 0))


def _load(duties: Sequence[Duty]) -> float:
    return sum(duty.hours or 0 for duty in duties)


def _dates(term: Term | None) -> str:
    return f"{_day(term.start)} to {_day(term.end)}" if term and term.start and term.end else ""


def _part_of_year(when: When) -> str:
    parts = (
        when.term,
        when.weeks and f"weeks {ranges(when.weeks)}",
        when.first and f"from {_day(when.first)}",
        when.last and f"until {_day(when.last)}",
    )
    return " ".join(part for part in parts if isinstance(part, str))


def _day(date: dt.date) -> str:
    return f"{date.day} {date:%b %Y}"

"""What may follow one meeting's time: its own weeks, its first and last date, and its room."""

from __future__ import annotations

import datetime as dt
import re
from typing import NamedTuple

from tassign_core.findings import BadValue
from tassign_core.times.dates import DATE_PATTERN, Order, date_from, date_range, weeks_from
from tassign_core.times.tokens import Part, tokens_in

_ROOM = re.compile(r"\[\s*room\b:?([^\]]*)\]", re.IGNORECASE)
_ROOM_MARK = re.compile(r"\[room (\d+)\]")
_WEEKS = re.compile(r"\b(?:(?:odd|even) weeks\b|(?:weeks?|wks?)\.? ?\d[-\d,& ]*(?:odd|even)?(?=$|[)\]]))")
_ONE_END = re.compile(rf"(?<=[(,\dm]) ?\b(from|starting|until|till) ({DATE_PATTERN})(?= ?(?:$|[),]))")
_END_OF_OWN = re.compile(
    r"(\((?:weeks?|wks?|odd|even|from|until)[^()]*\)|\([^()]* to [^()]*\d{4}[^()]*\)|\[room \d+\]),"
)


class Season(NamedTuple):
    """The last four fields of a Meeting."""

    weeks: frozenset[int] | None = None
    first: dt.date | None = None
    last: dt.date | None = None
    room: str = ""


def without_rooms(text: str) -> tuple[str, list[str]]:
    """Puts a number in place of each room's name, which may hold any words and keeps its capitals."""
    rooms: list[str] = []

    def numbered(found: re.Match[str]) -> str:
        rooms.append(" ".join(found[1].split()))
        return f"[room {len(rooms) - 1}]"

    return _ROOM.sub(numbered, text), rooms


def lines_of(text: str) -> list[str]:
    """A comma after a meeting's own weeks, dates or room ends that meeting as a semicolon does."""
    return re.split(r"[;|\n]", _END_OF_OWN.sub(r"\1;", text))


def split_season(line: str, rooms: list[str], order: Order | None, busy: bool) -> tuple[str, Season]:
    """The rest of a lower-case line, and what it says of weeks, dates and room."""
    room = ""
    if (found := _ROOM_MARK.search(line)) and int(found[1]) < len(rooms):
        line, room = _cut(line, *found.span()), rooms[int(found[1])]
    line, first, last = _split_dates(line, order, busy)
    weeks = None
    if found := _WEEKS.search(line):
        line, weeks = _cut(line, *found.span()), weeks_from(found[0])
    return line, Season(weeks, first, last, room)


def _split_dates(line: str, order: Order | None, busy: bool) -> tuple[str, dt.date | None, dt.date | None]:
    """Takes the dates out of 'MWF 9-10 2027-01-11 to 2027-04-30' or 'Mon 9-10 (from 2027-03-01)'."""
    tokens = tokens_in(line)
    parts = [token.part for token in tokens]
    if Part.DAYS not in parts or Part.DATE not in parts:
        return line, None, None
    at = parts.index(Part.DATE)
    if parts.count(Part.DATE) == 1 and (found := _ONE_END.search(line)):
        if Part.CLOCK not in parts[:at] and "(" not in line[: found.end()]:
            return line, None, None
        date, opens = date_from(found[2], order), found[1] in ("from", "starting")
        return _cut(line, *found.span()), date if opens else None, None if opens else date
    # Elsewhere in someone's busy times, a range of dates means each of those days.
    if parts.count(Part.DATE) != 2 or (busy and "(" not in line[: tokens[at].start]):
        return line, None, None
    if parts[at : at + 3] != [Part.DATE, Part.TO, Part.DATE]:
        return line, None, None
    dates = date_range(date_from(tokens[at].text, order), date_from(tokens[at + 2].text, order))
    return _cut(line, tokens[at].start, tokens[at + 2].end), dates[0], dates[-1]


def _cut(line: str, start: int, end: int) -> str:
    return re.sub(r"\((?:from|[ ,])*\)", " ", f"{line[:start]} {line[end:]}").strip(" ,")


def check_weeks_are_clear(typed: list[str], seasons: list[Season]) -> None:
    """Weeks that follow the last of several meetings, in no brackets, may be meant for them all."""
    with_weeks = [at for at, season in enumerate(seasons) if season.weeks]
    if len(seasons) > 1 and with_weeks == [len(seasons) - 1] and not re.search(r"[(\[] ?(?:w|odd|even|\d)", typed[-1]):
        raise unclear_weeks()


def unclear_weeks() -> BadValue:
    return BadValue(
        "it is not clear which meetings the weeks belong to",
        "Put weeks that hold for all in a Weeks column, and a meeting's own in brackets: Mon 09:00-10:00 (weeks 1-6).",
    )

"""How a duty's time, place and dates are put in pages, calendars and drafts alike."""

import datetime as dt
from collections.abc import Iterable
from dataclasses import replace

from tassign_core.job import Duty
from tassign_core.times.dates import MONTHS, weeks_text
from tassign_core.times.when import Meeting


def one_line(text: str) -> str:
    """Without line breaks and other control characters, which calendars and mail headers forbid."""
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())


def day_text(date: dt.date) -> str:
    return f"{date.day} {MONTHS[date.month - 1][:3]} {date.year}"


def place_of(duty: Duty, meeting: Meeting | None = None) -> str:
    """The room, which may be the meeting's own, and the campus."""
    return ", ".join(filter(None, ((meeting and meeting.room) or duty.place, duty.campus)))


def season_of(duty: Duty, meeting: Meeting | None = None) -> str:
    """The part of the year in which it runs: 'Fall, odd weeks, until 18 Oct 2027'."""
    own = duty.when.in_full(meeting or Meeting(0, 0, 0))
    parts = (
        duty.when.term,
        weeks_text(own.weeks) if own.weeks else "",
        f"from {day_text(own.first)}" if own.first else "",
        f"until {day_text(own.last)}" if own.last else "",
    )
    return ", ".join(filter(None, parts))


def times_text(meetings: Iterable[Meeting], duty: Duty) -> str:
    """Days and times alone, in the order of the week."""
    bare = sorted({meeting.bare for meeting in meetings}, key=lambda m: (m.date or dt.date.min, *m[:3]))
    return str(replace(duty.when, meetings=tuple(bare)))


def parts_of(duty: Duty) -> dict[tuple[str, str], list[Meeting]]:
    """Its meetings by season and place. Most duties have just one such part."""
    parts: dict[tuple[str, str], list[Meeting]] = {}
    for meeting in sorted(duty.when.meetings, key=lambda m: (m.date or dt.date.min, *m[:3])):
        parts.setdefault((season_of(duty, meeting), place_of(duty, meeting)), []).append(meeting)
    return parts or {(season_of(duty), place_of(duty)): []}

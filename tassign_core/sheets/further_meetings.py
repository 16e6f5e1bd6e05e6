"""Columns that hold a row's second and later meetings: Days 2, Start 2 and End 2, or Second meeting time."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import replace

from tassign_core.sheets.common import DAYS, END, FROM, IN_WEEKS, ON_DATE, START, UNTIL, WHEN_KEY
from tassign_core.sheets.headings import Headings
from tassign_core.sheets.layout import Header, Rows, at
from tassign_core.sheets.schema import TableSpec
from tassign_core.sheets.timing import MEETING_KEYS, ROOM_KEY, by_content, parts_held
from tassign_core.times.tokens import Part

_ORDINALS = {"first": 1, "second": 2, "third": 3, "fourth": 4, "fifth": 5, "other": 2, "extra": 2, "additional": 2}
_NUMBER = re.compile(rf"(?<!\d)(\d)(?:st|nd|rd|th)?(?!\d)|\b({'|'.join(_ORDINALS)})\b")
_MEETING = re.compile(r"\b(?:meeting|session|class|pattern|slot)\b")
_KEYS = (*MEETING_KEYS, IN_WEEKS.key, FROM.key, UNTIL.key, ROOM_KEY)
# What such a column must hold. "Day 2" above ticks or figures is a column of the user's own.
_HOLDS = {
    WHEN_KEY: {Part.CLOCK},
    DAYS.key: {Part.DAYS, Part.DATE},
    ON_DATE.key: {Part.DATE},
    START.key: {Part.CLOCK},
    END.key: {Part.CLOCK},
}


def further_meetings(spec: TableSpec, header: Header, rows: Rows) -> tuple[Header, list[dict[str, int]]]:
    """The header with any "Days 1" placed as Days, and for each further meeting the places of its columns."""
    headings = Headings({c.key: (c.name, *c.aliases) for c in spec.columns if c.key in _KEYS})
    numbered: dict[int, dict[str, int]] = defaultdict(dict)
    for place, text in header.texts.items():
        if place not in (*header.places.values(), *header.rivals) and (found := _numbered(text, headings)):
            numbered[found[0]].setdefault(found[1], place)
    groups = [_timed(replace(header, places=numbered[number]), rows) for number in sorted(numbered)]
    if 1 in numbered and groups[min(numbered) == 0].keys().isdisjoint(header.places):
        header = replace(header, places={**header.places, **groups.pop(min(numbered) == 0)})
    return header, [group for group in groups if not group.keys().isdisjoint(MEETING_KEYS)]


def _numbered(heading: str, headings: Headings) -> tuple[int, str] | None:
    """Which meeting a heading is about, and the key of the column that it is for that meeting."""
    text = heading.casefold().replace("_", " ")
    if not (found := _NUMBER.search(text)):
        return None
    rest = f"{text[: found.start()]} {text[found.end() :]}"
    bare = _MEETING.sub(" ", rest)
    key = (
        headings.key_of(rest)
        or headings.key_of(bare)
        or (WHEN_KEY if rest != bare and not bare.strip(" #()") else None)
    )
    return (int(found[1] or _ORDINALS[found[2]]), key) if key else None


def _timed(group: Header, rows: Rows) -> dict[str, int]:
    """Those of a meeting's columns that hold what their headings say, or nothing."""
    places = {}
    for key, place in by_content(group, rows).places.items():
        held = parts_held(at(row, place) for number, row in rows.items() if number > group.row)
        if key not in _HOLDS or not held or (held & _HOLDS[key] and (key != WHEN_KEY or len(held) > 1)):
            places[key] = place
    return places

"""A person's duties as calendar events, numbered so that a calendar program updates what it already has."""

from __future__ import annotations

import datetime as dt
import json
import uuid
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from typing import NamedTuple

from tassign_core.exporting.term import Term
from tassign_core.exporting.wording import one_line, place_of
from tassign_core.job import Agenda
from tassign_core.sheets.names import fold
from tassign_core.times.term_dates import WEEK
from tassign_core.times.when import Meeting

PRODUCT = "-//tassign//teaching plan//EN"
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, PRODUCT)
_SEQUENCE_EPOCH = dt.datetime(2025, 1, 1, tzinfo=dt.UTC)  # seconds from here fit a SEQUENCE's 31 bits until 2093


class Event(NamedTuple):
    """One meeting of one duty. Its times are local to the zone, so a class keeps its hour when the clocks change."""

    summary: str
    location: str
    start: dt.datetime
    end: dt.datetime
    last: dt.datetime | None  # the start of its last weekly repeat
    skipped: tuple[dt.datetime, ...]
    uid: str
    sequence: int = 0
    cancelled: bool = False

    @property
    def content(self) -> Hashable:
        """All that a calendar shows of it."""
        return self.summary, self.location, self.start, self.end, self.last, self.skipped, self.cancelled


def events_of(agenda: Agenda, term: Term) -> Iterator[Event]:
    """An identifier depends on nothing that a change of time or room alters, and is another one next term."""
    opening = f"{term.calendar.start:%Y-%m}" if term.calendar.start else ""
    for duty in agenda.duties:
        for number, meeting in enumerate(sorted(duty.when.meetings, key=_order)):
            if not (dates := term.dates(duty.when, meeting)):
                continue
            starts = [_at(dates[0] + n * WEEK, meeting.start, term) for n in range((dates[-1] - dates[0]) // WEEK + 1)]
            season = opening or ("" if meeting.date else f"{dates[0]:%Y-%m}")
            identity = json.dumps([fold(agenda.person), fold(duty.course), fold(duty.id), number, season])
            yield Event(
                one_line(duty.title),
                one_line(place_of(duty, meeting)),
                starts[0],
                _at(dates[0], meeting.end, term),
                starts[-1] if len(dates) > 1 else None,
                tuple(start for start in starts if start.date() not in dates),
                f"{uuid.uuid5(_NAMESPACE, identity)}@tassign",
            )


def _order(meeting: Meeting) -> tuple[dt.date, int, int, dt.date, int]:
    """The order in which meetings were typed must not matter."""
    since = meeting.first or dt.date.min
    return meeting.date or dt.date.min, meeting.day, meeting.start, since, min(meeting.weeks or {0})


def _at(date: dt.date, minute: int, term: Term) -> dt.datetime:
    return dt.datetime.combine(date, dt.time(), term.zone) + dt.timedelta(minutes=minute)


def updated(events: Sequence[Event], earlier: Sequence[Event], same_term: bool, now: dt.datetime) -> list[Event]:
    """Each event takes over the identifier of the earlier one that it replaces, and a higher sequence if it differs.

    An earlier event of this term that nothing replaces is cancelled, and stays so for those who miss one update.
    Sequences follow the clock, so that they rise even where the last export went to another folder.
    """
    sequence = max(0, int((now - _SEQUENCE_EPOCH).total_seconds()))
    events = [event._replace(sequence=sequence) for event in events]
    left = {event.uid: event for event in earlier}
    replaces: dict[int, Event] = {}
    # From the surest sign that two events are one to the weakest. Identifiers alone would pair the wrong
    # meetings once one of several has been dropped.
    signs: list[Callable[[Event], Hashable]] = [
        lambda event: event.content,
        lambda event: (event.summary, event.start.weekday(), event.cancelled),
        lambda event: (event.summary, event.cancelled),
        lambda event: event.uid,
    ]
    for sign in signs if same_term else signs[-1:]:
        waiting = defaultdict(list)
        for old in reversed(left.values()):
            waiting[sign(old)].append(old)
        for at, event in enumerate(events):
            if at not in replaces and waiting[sign(event)]:
                replaces[at] = left.pop(waiting[sign(event)].pop().uid)
    taken = {event.uid for event in earlier}
    result = [_after(replaces[at], e) if at in replaces else _unique(e, taken) for at, e in enumerate(events)]
    gone = left.values() if same_term else ()
    return result + [_after(old, old._replace(cancelled=True, sequence=sequence)) for old in gone]


def _after(old: Event, new: Event) -> Event:
    differs = new.content != old.content or str(old.start.tzinfo) != str(new.start.tzinfo)
    return new._replace(uid=old.uid, sequence=max(new.sequence, old.sequence + 1) if differs else old.sequence)


def _unique(event: Event, taken: set[str]) -> Event:
    uid = event.uid
    while uid in taken:
        uid = f"{uuid.uuid5(_NAMESPACE, uid)}@tassign"
    taken.add(uid)
    return event._replace(uid=uid)

"""One person's duties as an iCalendar file."""

import datetime as dt
import json
import uuid
from collections.abc import Sequence

from icalendar import Calendar, Event, Timezone

from tassign_core.exporting.term import WEEK, Term
from tassign_core.job import Agenda, Duty
from tassign_core.sheets.names import fold
from tassign_core.times.when import Meeting

PRODUCT = "-//tassign//teaching plan//EN"
_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, PRODUCT)


class Calendars:
    """Every calendar of one export. They share a time stamp, and a time zone that is slow to describe."""

    def __init__(self, term: Term, duties: Sequence[Duty]) -> None:
        self._term = term
        self._now = dt.datetime.now(dt.UTC).replace(microsecond=0)
        years = [date.year for duty in duties for m in duty.when.meetings for date in term.dates(duty.when, m)]
        self._zone = Timezone.from_tzid(
            term.zone.key, first_date=dt.date(min(years) - 1, 1, 1), last_date=dt.date(max(years) + 2, 1, 1)
        )

    def of(self, agenda: Agenda) -> bytes:
        calendar = Calendar()
        calendar.add("prodid", PRODUCT)
        calendar.add("version", "2.0")
        calendar.add("x-wr-calname", _one_line(f"Duties of {agenda.person}"))
        calendar.add_component(self._zone)
        for duty in agenda.duties:
            for number, meeting in enumerate(duty.when.meetings):
                if dates := self._term.dates(duty.when, meeting):
                    event = self._event(duty, meeting, dates)
                    event.add("uid", _uid(agenda.person, duty, number, self._term.start or dates[0]))
                    calendar.add_component(event)
        written: bytes = calendar.to_ical()
        return written

    def _event(self, duty: Duty, meeting: Meeting, dates: Sequence[dt.date]) -> Event:
        """Times are local to the zone, so that a weekly class keeps its hour when the clocks change."""
        event = Event()
        event.add("dtstamp", self._now)
        event.add("summary", _one_line(duty.title))
        event.add("dtstart", self._at(dates[0], meeting.start))
        event.add("dtend", self._at(dates[0], meeting.end))
        if duty.place:
            event.add("location", _one_line(duty.place))
        if len(dates) > 1:
            event.add("rrule", {"freq": "weekly", "until": self._at(dates[-1], meeting.start).astimezone(dt.UTC)})
            every_week = (dates[0] + n * WEEK for n in range((dates[-1] - dates[0]) // WEEK))
            if skipped := [self._at(date, meeting.start) for date in every_week if date not in dates]:
                event.add("exdate", skipped)
        return event

    def _at(self, date: dt.date, minute: int) -> dt.datetime:
        return dt.datetime.combine(date, dt.time(), self._term.zone) + dt.timedelta(minutes=minute)


def _uid(person: str, duty: Duty, meeting: int, opening: dt.date) -> str:
    """The same after a change of time or room, so that the event is updated; another one next term."""
    return f"{uuid.uuid5(_NAMESPACE, json.dumps([fold(person), duty.id, meeting, f'{opening:%Y-%m}']))}@tassign"


def _one_line(text: str) -> str:
    """The format forbids control characters."""
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())

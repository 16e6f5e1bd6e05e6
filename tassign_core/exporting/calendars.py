"""Writes one person's events as an iCalendar file, and reads back those of an earlier export."""

import datetime as dt
from collections.abc import Iterable, Sequence
from typing import Any
from zoneinfo import ZoneInfo

import icalendar

from tassign_core.exporting.events import PRODUCT, Event
from tassign_core.exporting.wording import one_line
from tassign_core.exporting.zones import described

_CANCELLED = "CANCELLED"


class Calendars:
    """Every calendar of one export. They share a time stamp, and a time zone that is slow to describe."""

    def __init__(self, zone: ZoneInfo, events: Iterable[Event], now: dt.datetime) -> None:
        self._now = now.replace(microsecond=0)
        years: dict[ZoneInfo, set[int]] = {}
        for event in events:
            # A cancelled event keeps the zone that it was written in.
            own = event.start.tzinfo if isinstance(event.start.tzinfo, ZoneInfo) else zone
            years.setdefault(own, set()).update((event.start.year, (event.last or event.end).year))
        years.setdefault(zone, {self._now.year})
        self._zones = [described(own, min(span), max(span)) for own, span in years.items()]

    def of(self, person: str, events: Sequence[Event]) -> bytes:
        calendar = icalendar.Calendar()
        calendar.add("prodid", PRODUCT)
        calendar.add("version", "2.0")
        calendar.add("x-wr-calname", one_line(f"Duties of {person}"))
        for component in (*self._zones, *map(self._component, events)):
            calendar.add_component(component)
        written: bytes = calendar.to_ical()
        return written

    def _component(self, event: Event) -> icalendar.Event:
        component = icalendar.Event()
        component.add("uid", event.uid)
        component.add("dtstamp", self._now)
        component.add("sequence", event.sequence)
        component.add("status", _CANCELLED if event.cancelled else "CONFIRMED")
        component.add("summary", event.summary)
        component.add("dtstart", event.start)
        component.add("dtend", event.end)
        if event.location:
            component.add("location", event.location)
        if event.last:
            component.add("rrule", {"freq": "weekly", "until": event.last.astimezone(dt.UTC)})
        if event.skipped:
            component.add("exdate", list(event.skipped))
        return component


def events_in(content: bytes) -> list[Event]:
    """The events of a calendar that tassign wrote. Empty, if it has been damaged since."""
    try:
        return [_event(component) for component in icalendar.Calendar.from_ical(content).walk("VEVENT")]
    except (ValueError, KeyError, AttributeError):
        return []


def _event(component: Any) -> Event:
    start = component["DTSTART"].dt
    return Event(
        str(component["SUMMARY"]),
        str(component.get("LOCATION", "")),
        start,
        component["DTEND"].dt,
        component["RRULE"]["UNTIL"][0].astimezone(start.tzinfo) if "RRULE" in component else None,
        tuple(date.dt for date in component["EXDATE"].dts) if "EXDATE" in component else (),
        str(component["UID"]),
        int(component.get("SEQUENCE", 0)),
        component.get("STATUS") == _CANCELLED,
    )

"""Small planned workbooks, and their calendars as read by vobject, which shares no code with what wrote them."""

import datetime as dt

import vobject

from tassign_core.sheets.cells import Book

TERM = {"Term start": "2027-03-15", "Term end": "2027-04-09", "Time zone": "Europe/London"}  # clocks change on 28 March


def planned(*work, people=("TA 1",), settings=TERM, more=(), plan=None, emails=None, course="CS 50", **sheets):
    """Each piece of work is its When and then its `more` columns. With no `plan`, each goes to the next person."""
    ids = [f"T{n}" for n in range(len(work))]
    plan = [people[n % len(people)] for n in range(len(work))] if plan is None else plan
    emails = emails or [f"ta{n}@example.org" for n in range(1, len(people) + 1)]
    units = ([i, course, 1, *rest] for i, rest in zip(ids, work, strict=True))
    sheets = {
        "Settings": [["Template", "load"], *settings.items()],
        "Teachers": [["Name", "Email"], *zip(people, emails, strict=True)],
        "Units": [["ID", "Course", "Hours", "When", *more], *units],
        "Preferences": [["Name", course], *([name, 7310 + n] for n, name in enumerate(people))],
        **({"Assignments": [["ID", "Person"], *zip(ids, plan, strict=True)]} if plan else {}),
        **sheets,
    }
    return Book.of(sheets)


def calendar(text):
    """Its times follow the file's own VTIMEZONE, where vobject would otherwise look the zone up by name."""
    for zone in vobject.readOne(text).contents["vtimezone"]:
        vobject.icalendar.registerTzid(zone.tzid.value, zone.gettzinfo())
    return vobject.readOne(text, validate=True)


def events(path):
    return calendar(path.read_text("utf-8")).contents.get("vevent", [])


def occurrences(event):
    return list(event.getrruleset() or [event.dtstart.value])


def starts(event):
    """Every occurrence, in UTC."""
    return [f"{moment.astimezone(dt.UTC):%d %b %H:%M}" for moment in occurrences(event)]

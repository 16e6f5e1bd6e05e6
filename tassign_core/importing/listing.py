"""A registrar's listing as one row for each section, with an ID, a course and all of its meetings."""

from __future__ import annotations

import re
from dataclasses import replace
from itertools import islice

from tassign_core.findings import BadValue, Cell, TassignError
from tassign_core.importing.draft import Draft
from tassign_core.importing.tables import has_columns, read_incoming, relaxed
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.common import DAYS, END, START, TERM, WHEN_KEY
from tassign_core.sheets.kinds import TEXT, text_of
from tassign_core.sheets.layout import HEADER_DEPTH, at, filled_rows
from tassign_core.sheets.names import fold
from tassign_core.sheets.records import is_total
from tassign_core.sheets.schema import Column, TableSpec
from tassign_core.sheets.table import Row
from tassign_core.staffing.input import columns as c
from tassign_core.times.days import days_in
from tassign_core.times.when import DAYS as DAY_NAMES
from tassign_core.times.when import When
from tassign_core.words import quoted

_SUBJECT = Column("Subject", TEXT, "The letters of the course.", ("Subj", "Subject code", "Dept", "Prefix"))
_STATUS = Column("Status", TEXT, "Cancelled sections are skipped.", ("Section status", "Class status", "Class stat"))
_REGISTRAR_WORDS = {
    c.COURSE.key: ("Catalog", "Catalog number", "Catalog nbr", "Crse", "Crse no", "Number", "Code", "Class"),
    c.SECTION.key: ("Sect", "Class section"),
    c.TITLE.key: ("Description", "Descr", "Class title", "Name"),
    c.HOURS.key: ("Units", "Cred", "Cr", "Duration"),
    c.PEOPLE_NEEDED.key: ("Tutors needed", "TAs", "Tutors", "TAs required"),
    WHEN_KEY: ("Meeting pattern", "Meeting patterns", "Meetings", "Meets", "Days/times", "Day/time", "Class time"),
    DAYS.key: ("Pat", "Mtg days", "Class days"),
    START.key: ("Mtg start", "Meeting start", "Starts", "Time start"),
    END.key: ("Mtg end", "Meeting end", "Ends", "Time end"),
}
_SECTION_CODE = re.compile(r"([^\W\d_]{2,}(?:[ &/][^\W\d_]+)?)[ ._*-]*(\d{2,}[^\W\d_]{0,2})(?:[ ._*/:-]+(\w.*))?")
_CANCELLED = re.compile(r"cancell?ed.*|canc|inactive|deleted", re.IGNORECASE)
_FEWEST_DAY_COLUMNS = 4


def read_listing(draft: Draft, sheet: Sheet, work: TableSpec) -> list[Row]:
    spec, sheet = _listing_spec(work), _with_days_column(sheet)
    if not any(has_columns(sheet, spec, column) for column in (c.ID, c.COURSE, c.SECTION)):
        raise TassignError(
            "The file has no column that names the courses or the sections.",
            'Head that column "Course" or "ID".',
            Cell(sheet.name),
        )
    sections: dict[object, Row] = {}
    cancelled, last = [], None
    for row in read_incoming(draft, sheet, spec):
        _identify(row)
        if is_total(row.get(c.COURSE, "")):  # a term's subtotal, whose label is not the first in its row
            continue
        if row[c.COURSE] is None:  # a further meeting of the section above
            if last and row.when:
                _merge(draft, last, row)
            else:
                draft.findings.warn(row.cell(c.ID), "This row names no course, so it is skipped.", "Fill one in.")
            continue
        last = row
        if _CANCELLED.fullmatch(row.get(_STATUS, "")):
            cancelled.append(row.get(c.ID, row.get(c.COURSE, "")))
            continue
        key = (fold(name), fold(row.get(TERM, ""))) if (name := row[c.ID]) else row.number
        if (last := sections.setdefault(key, row)) is not row:
            _merge(draft, last, row)
    draft.tell("Skipped as cancelled", cancelled)
    return list(sections.values())


def _listing_spec(work: TableSpec) -> TableSpec:
    columns = (replace(own, aliases=(*own.aliases, *_REGISTRAR_WORDS.get(own.key, ()))) for own in work.columns)
    return relaxed(replace(work, columns=tuple(columns)), _SUBJECT, _STATUS)


def _identify(row: Row) -> None:
    """STAT + 110 + A, STAT 110 + A and STAT-110-A all give the course STAT 110."""
    name, course, section = row[c.ID], row[c.COURSE], row[c.SECTION]
    if course and (subject := row[_SUBJECT]) and course[0].isdigit():
        course = f"{subject} {course}"
    if section and (not course or _has_section(section) or fold(section).startswith(fold(course))):
        name = name or section
    elif section:
        name = name or f"{course}-{section}"
    elif course and not name and (code := _SECTION_CODE.fullmatch(course)) and re.fullmatch(r"\w{1,3}", code[3] or ""):
        name, course = course, None
    if name and (not course or course.isdigit()):
        code = _SECTION_CODE.fullmatch(section if section and not course else name) or _SECTION_CODE.fullmatch(name)
        course = f"{code[1]} {code[2]}" if code else course or name
    row.values[c.ID.key], row.values[c.COURSE.key] = name, course


def _has_section(text: str) -> bool:
    return bool((code := _SECTION_CODE.fullmatch(text)) and code[3])


def _merge(draft: Draft, section: Row, more: Row) -> None:
    """Many listings give each meeting of a section a row of its own."""
    whens = [_dated(row.when) for row in (section, more) if row.when]
    weekly = [when for when in whens if any(meeting.date is None for meeting in when.meetings)] or whens
    if whens:
        firsts, lasts, weeks = zip(*((when.first, when.last, when.weeks) for when in weekly), strict=True)
        section.values[WHEN_KEY] = When(
            tuple(dict.fromkeys(meeting for when in whens for meeting in when.meetings)),
            frozenset().union(*weeks) if all(weeks) else None,
            min(firsts) if all(firsts) else None,
            max(lasts) if all(lasts) else None,
        )
    if room := more[c.ROOM]:
        rooms = [*section.get(c.ROOM, "").split(" / "), room]
        section.values[c.ROOM.key] = " / ".join(dict.fromkeys(filter(None, rooms)))
    hours = more[c.HOURS]
    if not section[c.HOURS] and hours is not None:
        section.values[c.HOURS.key] = hours
    elif hours and hours != section[c.HOURS]:
        draft.findings.warn(
            more.cell(c.HOURS),
            f"{quoted(section.get(c.ID, ''))} has other hours in row {section.number + 1}, and those are used.",
            "If the rows should add up, type the sum in the workbook.",
        )


def _dated(when: When) -> When:
    """A meeting that runs from and until one date, such as an exam, is not weekly."""
    if when.first and when.first == when.last and when.days == {when.first.weekday()}:
        return When(tuple(meeting._replace(date=when.first) for meeting in when.meetings))
    return when


def _with_days_column(sheet: Sheet) -> Sheet:
    """A listing with a column for each day, marked where the section meets, as one with a Days column."""
    filled = filled_rows(sheet)
    for top in islice(filled, HEADER_DEPTH):
        days = {column: day for column, value in enumerate(filled[top]) if (day := _day(text_of(value)))}
        if len(set(days.values())) >= _FEWEST_DAY_COLUMNS:
            break
    else:
        return sheet
    rows = [list(row) for row in sheet.rows]
    for number in (number for number in filled if number >= top):
        marks = {day: fold(text_of(at(rows[number], column))) for column, day in days.items()}
        met = " ".join(day for day, mark in marks.items() if mark not in ("", "n", "no", "0", "false", "-"))
        rows[number] = [None if column in days else value for column, value in enumerate(rows[number])]
        if met:
            rows[number][min(days)] = DAYS.name if number == top else met
    return replace(sheet, rows=rows)


def _day(heading: str) -> str | None:
    try:
        days = days_in(heading.casefold()) if heading else None
    except BadValue:  # a lone S, which in a row of days is Saturday
        days = (5,) if len(heading) == 1 else None
    return DAY_NAMES[days[0]] if days and len(days) == 1 else None

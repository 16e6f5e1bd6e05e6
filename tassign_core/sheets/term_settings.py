"""Reads what a workbook says of its term: the settings, and the Holidays sheet."""

from __future__ import annotations

import datetime as dt
from collections.abc import Collection

from tassign_core.findings import Cell, Findings
from tassign_core.sheets import common as c
from tassign_core.sheets.cells import Sheet
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.layout import HEADER_DEPTH
from tassign_core.sheets.names import fold
from tassign_core.sheets.schema import Setting
from tassign_core.sheets.settings import Settings
from tassign_core.sheets.table import read_table
from tassign_core.sheets.timing import parts_held
from tassign_core.times.term_dates import Holiday, TermDates
from tassign_core.times.tokens import Part
from tassign_core.words import quoted

_LONGEST_HOLIDAY = dt.timedelta(days=200)  # longer than any summer, so likely to be a slip in the year


def read_term_dates(settings: Settings, holidays: tuple[Holiday, ...], findings: Findings) -> TermDates:
    """A plan can be made without the term's dates, so faulty ones only warn, and count as unknown."""
    start, end = (_date(settings, setting, findings) for setting in (c.TERM_START, c.TERM_END))
    if start and end and end < start:
        problem = f"Term end ({end}) is before Term start ({start}), so neither is used."
        findings.warn(settings.cell(c.TERM_END), problem, "Correct one of the two dates.")
        start = end = None
    return TermDates(start, end, holidays, settings.value(c.WEEK_NUMBERS) == c.TEACHING_WEEKS)


def _date(settings: Settings, setting: Setting[dt.date | None], findings: Findings) -> dt.date | None:
    faults = Findings()
    date = settings.value(setting, faults)
    for fault in faults:
        findings.warn(fault.cell, f"{setting.name} is not used. {fault.problem}", fault.fix)
    return date


def check_unread_holidays(sheet: Sheet, findings: Findings) -> None:
    """For a sheet that is called Holidays but has no From column. If it holds dates, they may be meant to count."""
    for number, cells in enumerate(sheet.rows[:HEADER_DEPTH]):
        for place, value in enumerate(cells):
            if Part.DATE in parts_held([value]):
                findings.warn(
                    Cell(sheet.name, number, place),
                    "This sheet holds dates, but has no From column, so it is not read as holidays and has no effect.",
                    "If these are days off for all, head their first days From and their last days Until.",
                )
                return


def read_holidays(sheet: Sheet, people: Collection[str], findings: Findings) -> tuple[Holiday, ...]:
    """`people`: folded names. A sheet that lists who is away when is not one of days off for everyone."""
    for number, cells in enumerate(sheet.rows):
        for place, text in enumerate(map(text_of, cells)):
            if fold(text) in people:
                findings.warn(
                    Cell(sheet.name, number, place),
                    f"This sheet names {quoted(text)}, so it is not read as holidays for everyone, and has no effect.",
                    "Type each person's own days away under Unavailable, and keep this sheet for days off for all.",
                )
                return ()
    holidays = []
    for row in read_table(sheet, c.HOLIDAYS, findings):
        if not (first := row[c.HOLIDAY_FROM]):
            continue
        last, cell = row.get(c.HOLIDAY_UNTIL, first), row.cell(c.HOLIDAY_UNTIL)
        if last < first:
            findings.error(cell, f"This ends on {last}, before it starts on {first}.", "Correct one of the two dates.")
        elif last - first > _LONGEST_HOLIDAY:
            problem = f"This holiday lasts {(last - first).days + 1} days, and nothing weekly meets in it."
            findings.warn(cell, problem, "Check the year of both dates.")
        holidays.append(Holiday(first, last, row.get(c.HOLIDAY_NAME, "")))
    return tuple(holidays)

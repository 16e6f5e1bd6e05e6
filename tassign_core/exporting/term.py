"""What calendars need of the workbook: a time zone, and the dates on which every duty meets."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from tassign_core.findings import Severity, TassignError
from tassign_core.job import Duty
from tassign_core.sheets.common import TERM_END, TERM_START, TIME_ZONE
from tassign_core.sheets.schema import Setting
from tassign_core.sheets.source import Source
from tassign_core.times.calendar import dates_of
from tassign_core.times.term_dates import TermDates
from tassign_core.times.term_names import term_names
from tassign_core.times.when import DAYS, Meeting, When
from tassign_core.words import listed

_EXAMPLES = {TERM_START.name: "2027-01-18", TERM_END.name: "2027-04-30", TIME_ZONE.name: "Europe/London"}


@dataclass(frozen=True)
class Term:
    """A term whose settings say enough to put every duty on real dates."""

    calendar: TermDates
    zone: ZoneInfo

    def dates(self, when: When, meeting: Meeting) -> list[dt.date]:
        """The dates on which a meeting starts. The settings stand in for those that its own row lacks."""
        own = dates_of(when, meeting)
        return own if own is not None else dates_of(replace(when, term_dates=self.calendar), meeting) or []

    def lost_to_holidays(self, when: When, meeting: Meeting) -> list[dt.date]:
        """The dates on which it would meet, were they not holidays."""
        numbered = self.calendar.teaching_weeks and when.in_full(meeting).weeks
        if not self.calendar.holidays:
            return []
        every = replace(self, calendar=replace(self.calendar, holidays=()))
        held = self.dates(when, meeting)
        when = replace(when, term_dates=replace(when.term_dates, holidays=()))
        if numbered and held:  # the numbers shift without the holidays, so only the dates between its meetings count
            when, meeting = replace(when, weeks=None), meeting._replace(weeks=None, first=held[0], last=held[-1])
        return [date for date in every.dates(when, meeting) if date not in held and self.holiday(date) is not None]

    def holiday(self, date: dt.date) -> str | None:
        """The name, which may be blank, of the holiday that holds this date."""
        return next((name for first, last, name in self.calendar.holidays if first <= date <= last), None)


def read_term(source: Source, duties: Sequence[Duty]) -> Term | None:
    """None if nothing has a fixed time, so that no setting is needed."""
    if not any(duty.when for duty in duties):
        return None
    weekly = [duty for duty in duties if any(meeting.date is None for meeting in duty.when.meetings)]
    _ask_for_missing(source, [duty.when.in_full(m) for duty in weekly for m in duty.when.meetings if not m.date])
    _require_dates_of_each_term(weekly)
    term = Term(source.term_dates, _zone(source))
    start, end = source.setting(TERM_START), source.setting(TERM_END)
    if start and end and end < start:
        problem = f"Term end ({end}) is before Term start ({start})."
        raise TassignError(problem, "Correct one of the two dates.", source.setting_cell(TERM_END))
    for duty in weekly:
        if not any(term.dates(duty.when, m) or term.lost_to_holidays(duty.when, m) for m in duty.when.meetings):
            days = listed([DAYS[day] for day in sorted(duty.when.days)], "or")
            raise TassignError(
                f"{duty.title} would be in nobody's calendar: no {days} falls within both the term and its own dates.",
                "Correct its Weeks (counted from Term start), From or Until, or else Term start and Term end.",
                source.setting_cell(TERM_START),
            )
    return term


def _ask_for_missing(source: Source, weekly: Sequence[Meeting]) -> None:
    needs: list[tuple[Setting[Any], bool]] = [
        (TERM_START, any(meeting.weeks or not meeting.first for meeting in weekly)),
        (TERM_END, any(not meeting.last for meeting in weekly)),
        (TIME_ZONE, True),
    ]
    missing = [setting for setting, needed in needs if needed and not source.setting(setting)]
    for finding in source.findings:  # a setting that could not be read says why itself
        if finding.severity is Severity.ERROR and finding.cell in list(map(source.setting_cell, missing)):
            raise TassignError(finding.problem, finding.fix, finding.cell)
    if missing:
        examples = listed(f"{setting.name} (such as {_EXAMPLES[setting.name]})" for setting in missing)
        raise TassignError(
            f"Calendars need {listed(setting.name for setting in missing)}, which the workbook does not give.",
            f"On the Settings sheet, fill in {examples}.",
            source.setting_cell(missing[0]),
        )


def _require_dates_of_each_term(weekly: Sequence[Duty]) -> None:
    """One pair of settings cannot say when each of several terms, or a half term, runs."""
    everything = frozenset(session for duty in weekly for session in duty.when.covered or ())
    one_term = len({whole for whole, _ in everything}) == 1

    def lacks_dates(when: When) -> bool:
        is_part = when.covered != everything or all(name.half for name in term_names(when.term or ""))
        meetings = [when.in_full(meeting) for meeting in when.meetings]
        return is_part and not all(m.date or m.first or m.last or (m.weeks and one_term) for m in meetings)

    if undated := [duty for duty in weekly if duty.when.term and lacks_dates(duty.when)]:
        terms, titles = dict.fromkeys(str(d.when.term) for d in undated), dict.fromkeys(d.title for d in undated)
        raise TassignError(
            f"Calendars need the dates of {listed(terms)}, which Term start and Term end alone do not give.",
            f"Add From and Until columns beside Term, and fill them in for {listed(titles)}.",
        )


def _zone(source: Source) -> ZoneInfo:
    """The zone of that name in any case, or of that city if only one zone has it."""
    typed = str(source.setting(TIME_ZONE)).strip()
    wanted = typed.casefold().replace(" ", "_")
    known = sorted(available_timezones())
    # A bare EST or GMT is a fixed offset, which would be an hour out after the clocks change.
    places = [name for name in known if "/" in name or name == "UTC"]
    fits = [name for name in places if name.casefold() == wanted]
    fits = fits or [name for name in places if name.casefold().endswith(f"/{wanted}") and not name.startswith("Etc/")]
    if len(fits) == 1:
        return ZoneInfo(fits[0])
    raise TassignError(
        f'The Time zone "{typed}" does not say where you are, and so when your clocks change.',
        f"Write a region and a city, such as {listed(fits or ['Europe/London', 'America/New_York'], 'or')}.",
        source.setting_cell(TIME_ZONE),
    )

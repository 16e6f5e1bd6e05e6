"""The dates on which duties really meet, from the term's settings and each duty's own Weeks, From and Until."""

from __future__ import annotations

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any
from zoneinfo import ZoneInfo, available_timezones

from tassign_core.findings import TassignError
from tassign_core.job import Duty
from tassign_core.sheets.common import TERM_END, TERM_START, TIME_ZONE
from tassign_core.sheets.schema import Setting
from tassign_core.sheets.source import Source
from tassign_core.times.when import DAYS, Meeting, When
from tassign_core.words import listed

WEEK = dt.timedelta(weeks=1)
_SATURDAY = 5
_EXAMPLES = {TERM_START.name: "2027-01-18", TERM_END.name: "2027-04-30", TIME_ZONE.name: "Europe/London"}


@dataclass(frozen=True)
class Term:
    """A date is None only if no duty needs it."""

    start: dt.date | None
    end: dt.date | None
    zone: ZoneInfo

    def dates(self, when: When, meeting: Meeting) -> list[dt.date]:
        if meeting.date:
            return [meeting.date]
        first = max(date for date in (self.start, when.first) if date)
        last = min(date for date in (self.end, when.last) if date)
        first += dt.timedelta((meeting.day - first.weekday()) % 7)
        weekly = [first + n * WEEK for n in range((last - first) // WEEK + 1)]
        return [date for date in weekly if not when.weeks or self.week(date) in when.weeks]

    def week(self, date: dt.date) -> int:
        """Week 1 holds the term's start. Weeks begin on Monday, or with the term where that opens at a weekend."""
        assert self.start
        opening = self.start.weekday()
        week_one = self.start - dt.timedelta(opening if opening < _SATURDAY else 0)
        return (date - week_one) // WEEK + 1


def read_term(source: Source, duties: Sequence[Duty]) -> Term | None:
    """None if nothing has a fixed time, so that no setting is needed."""
    timed = [duty for duty in duties if duty.when]
    if not timed:
        return None
    weekly = [duty for duty in timed if any(meeting.date is None for meeting in duty.when.meetings)]
    _ask_for_missing(source, weekly)
    _require_dates_of_each_term(weekly)
    term = Term(source.setting(TERM_START), source.setting(TERM_END), _zone(source))
    if term.start and term.end and term.end < term.start:
        problem = f"Term end ({term.end}) is before Term start ({term.start})."
        raise TassignError(problem, "Correct one of the two dates.", source.setting_cell(TERM_END))
    for duty in weekly:
        if not any(term.dates(duty.when, meeting) for meeting in duty.when.meetings):
            days = listed([DAYS[day] for day in sorted(duty.when.days)], "or")
            raise TassignError(
                f"{duty.title} would be in nobody's calendar: no {days} falls within both the term and its own dates.",
                "Correct its Weeks (counted from Term start), From or Until, or else Term start and Term end.",
                source.setting_cell(TERM_START),
            )
    return term


def _ask_for_missing(source: Source, weekly: Sequence[Duty]) -> None:
    needs: list[tuple[Setting[Any], bool]] = [
        (TERM_START, any(duty.when.weeks or not duty.when.first for duty in weekly)),
        (TERM_END, any(not duty.when.last for duty in weekly)),
        (TIME_ZONE, True),
    ]
    missing = [setting for setting, needed in needs if needed and not source.setting(setting)]
    for finding in source.findings:  # a setting that could not be read says why itself
        if finding.cell and finding.cell in [source.setting_cell(s) for s in missing] and finding.severity == "error":
            raise TassignError(finding.problem, finding.fix, finding.cell)
    if missing:
        examples = listed(f"{setting.name} (such as {_EXAMPLES[setting.name]})" for setting in missing)
        raise TassignError(
            f"Calendars need {listed(setting.name for setting in missing)}, which the workbook does not give.",
            f"On the Settings sheet, fill in {examples}.",
            source.setting_cell(missing[0]),
        )


def _require_dates_of_each_term(weekly: Sequence[Duty]) -> None:
    """One pair of settings cannot say when each of several terms runs."""
    terms = {duty.when.term.casefold(): duty.when.term for duty in weekly if duty.when.term}
    undated = [duty.title for duty in weekly if duty.when.term and not (duty.when.first or duty.when.last)]
    if len(terms) > 1 and undated:
        raise TassignError(
            f"The plan covers the terms {listed(terms.values())}, and nothing says on which dates each one runs.",
            f"Add From and Until columns beside Term, and fill them in for {listed(dict.fromkeys(undated))}.",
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

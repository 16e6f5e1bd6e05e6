"""Describes a time zone's changes of clock by yearly rules, which is the one form that Outlook keeps."""

from __future__ import annotations

import datetime as dt
from calendar import monthrange
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from icalendar import Timezone, TimezoneDaylight, TimezoneStandard

_WEEKDAYS = ("MO", "TU", "WE", "TH", "FR", "SA", "SU")
_FIRST_YEAR = 1970  # from which a yearly rule is said to hold
_YEARS_AHEAD = 11  # enough for a date to fall on every weekday, which tells the fourth Sunday from the last
_LAST_WEEK = -1
_DAY, _MINUTE = dt.timedelta(days=1), dt.timedelta(minutes=1)


class _Change(NamedTuple):
    at: dt.datetime  # on the clock as it was before
    before: dt.timedelta  # offsets from UTC
    after: dt.timedelta
    name: str


class _Rule(NamedTuple):
    """Each year, the first such weekday on or after this day of the month."""

    month: int
    weekday: int
    earliest: int  # or _LAST_WEEK

    def date_in(self, year: int) -> dt.date:
        day = monthrange(year, self.month)[1] - 6 if self.earliest == _LAST_WEEK else self.earliest
        date = dt.date(year, self.month, day)
        return date + _DAY * ((self.weekday - date.weekday()) % 7)

    @property
    def rrule(self) -> dict[str, Any]:
        rule = {"freq": "yearly", "bymonth": self.month}
        if self.earliest == _LAST_WEEK or self.earliest % 7 == 1:
            nth = -1 if self.earliest == _LAST_WEEK else self.earliest // 7 + 1
            return rule | {"byday": f"{nth}{_WEEKDAYS[self.weekday]}"}
        return rule | {"byday": _WEEKDAYS[self.weekday], "bymonthday": list(range(self.earliest, self.earliest + 7))}


def described(zone: ZoneInfo, first_year: int, last_year: int) -> Timezone:
    """A VTIMEZONE that is right in these years. Where they follow no yearly rule, it lists each change."""
    changes = list(_changes(zone, first_year, min(last_year + _YEARS_AHEAD, dt.MAXYEAR - 1)))
    years = range(first_year, last_year + 1)
    forward = [change for change in changes if change.after > change.before]
    back = [change for change in changes if change.after < change.before]
    timezone = Timezone()
    timezone.add("tzid", zone.key)
    back_rule, forward_rule = _rule(back, years), _rule(forward, years)
    if back_rule and forward_rule:
        for change, rule in ((back[0], back_rule), (forward[0], forward_rule)):
            part = _part(change._replace(at=dt.datetime.combine(rule.date_in(_FIRST_YEAR), change.at.time())))
            part.add("rrule", rule.rrule)
            timezone.add_component(part)
        return timezone
    opening = dt.datetime(first_year, 1, 1, tzinfo=zone)
    offset = opening.utcoffset() or dt.timedelta()
    timezone.add_component(_part(_Change(dt.datetime(_FIRST_YEAR, 1, 1), offset, offset, opening.tzname() or "")))
    for change in changes:
        if change.at.year in years:
            timezone.add_component(_part(change))
    return timezone


def _part(change: _Change) -> TimezoneDaylight | TimezoneStandard:
    part = TimezoneDaylight() if change.after > change.before else TimezoneStandard()
    part.add("dtstart", change.at)
    part.add("tzoffsetfrom", change.before)
    part.add("tzoffsetto", change.after)
    part.add("tzname", change.name)
    return part


def _changes(zone: ZoneInfo, first_year: int, last_year: int) -> Iterator[_Change]:
    def offset(moment: dt.datetime) -> dt.timedelta:
        return moment.astimezone(zone).utcoffset() or dt.timedelta()

    moment = dt.datetime(first_year, 1, 1, tzinfo=zone).astimezone(dt.UTC)
    while moment.year <= last_year:
        before = offset(moment)
        if offset(moment + _DAY) == before:
            moment += _DAY
            continue
        while offset(moment) == before:
            moment += _MINUTE
        yield _Change(
            (moment + before).replace(tzinfo=None), before, offset(moment), moment.astimezone(zone).tzname() or ""
        )


def _rule(changes: Sequence[_Change], years: range) -> _Rule | None:
    """Of the rules that give exactly these changes within `years`, the one that stays right most often after them."""
    within = [change for change in changes if change.at.year in years]
    alike = {(change.at.time(), change.before, change.after) for change in within}
    if len(alike) != 1 or len(within) != len(years):
        return None
    first, dates = within[0].at, {change.at.date() for change in changes}
    latest = monthrange(_FIRST_YEAR, first.month)[1] - 6  # or the week would run into the next month
    simplest_first = sorted(range(1, latest + 1), key=lambda day: day % 7 != 1)
    rules = [_Rule(first.month, first.weekday(), earliest) for earliest in (_LAST_WEEK, *simplest_first)]
    fitting = [rule for rule in rules if all(rule.date_in(year) in dates for year in years)]
    return max(fitting, key=lambda rule: sum(rule.date_in(date.year) == date for date in dates), default=None)

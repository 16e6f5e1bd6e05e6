"""The calendar agrees with plain enumeration, however its terms and times are spelt."""

import datetime as dt
from collections import Counter, defaultdict
from itertools import combinations
from operator import le
from zoneinfo import ZoneInfo

import pytest

from tassign_core import runs
from tassign_core.exporting.run import export
from tassign_core.times.calendar import real_weeks
from tests.exporting.plans import events, occurrences
from tests.times.years import DAY, Year, overlap

APART = range(7)  # a plan that gives each piece of work to another person


@pytest.fixture(params=range(18))
def year(request):
    return Year(request.param)


def held(year):
    return [year.held(meetings) for _, meetings in year.work]


def whens(year, spelling):
    _, agendas = runs.agendas(year.book(APART, spelling))
    return [agenda.duties[0].when for agenda in agendas]


def together(pieces):
    """A plan that gives these to TA 0, and no two of the others to one person."""
    others = iter(range(1, 7))
    return [0 if piece in pieces else next(others) for piece in APART]


def minutes_by_date(meetings):
    totals = Counter()
    for start, end, _ in meetings:
        midnight = min(end, dt.datetime.combine(start.date() + DAY, dt.time()))
        totals[start.date()] += (midnight - start).seconds // 60
        totals[end.date()] += (end - midnight).seconds // 60
    return +totals


def test_clashes(year):
    dated, pairs = held(year), list(combinations(APART, 2))
    clashing = [(a, b) for a, b in pairs if overlap(dated[a], dated[b])]
    for spelling in range(3):
        read = whens(year, spelling)
        assert [(a, b) for a, b in pairs if read[a].clashes(read[b])] == clashing
    for pair in [*clashing[:2], *year.random.sample(pairs, 2)]:
        assert runs.check(year.book(together(pair))).status.has_plan == (pair not in clashing)


def test_absences(year):
    for piece, meetings in enumerate(held(year)):
        dates = minutes_by_date(meetings).keys()
        nearby = year.random.choice(sorted(dates)) + 7 * DAY * year.random.choice([-9, -1, 0, 1, 9])
        report = runs.check(year.book(together([piece]), piece, away=[nearby]))
        assert report.status.has_plan == (nearby not in dates)


def test_the_different_days_and_their_totals(year):
    """Each real day is a day of some week of the calendar. Only where two terms share a week are there lesser days."""
    totals = [minutes_by_date(meetings) for meetings in held(year)]
    real = {(date.weekday(), *(total[date] for total in totals)) for date in set().union(*totals)}
    found = {
        (day, *(sum(m.end - m.start for work, m in meetings if work == piece) for piece in APART))
        for week in real_weeks(whens(year, 0))
        for day, meetings in week.days.items()
    }
    assert real <= found
    for day, *minutes in found - real:
        assert any(day == other and all(map(le, minutes, more)) for other, *more in real)


def test_a_daily_limit_is_passed_just_below_the_longest_day(year):
    dated, pieces = held(year), []
    for piece in APART:
        if not any(overlap(dated[piece], dated[other]) for other in pieces):
            pieces.append(piece)
    longest = max(minutes_by_date([meeting for piece in pieces for meeting in dated[piece]]).values())
    for minutes in (longest, longest - 1):
        report = runs.check(year.book(together(pieces), most_a_day=minutes / 60))
        assert report.status.value == ("feasible" if minutes == longest else "infeasible")


def test_solve_finds_the_most_that_one_person_can_take(year):
    dated = held(year)

    def fits(pieces):
        longest = max(minutes_by_date([meeting for piece in pieces for meeting in dated[piece]]).values())
        return longest <= 630 and not any(overlap(dated[a], dated[b]) for a, b in combinations(pieces, 2))

    most = max(size for size in range(1, 8) if any(map(fits, combinations(APART, size))))
    for spelling in range(2):
        report = runs.solve(year.book(APART, spelling, most_a_day=10.5))
        assert (report.status.value, report.objective) == ("optimal", most)


def test_a_minimum_binds_only_in_weeks_that_happen(year):
    real = defaultdict(set)
    for piece, meetings in enumerate(held(year)):
        for start, _, _ in meetings:
            real[year.opening(start.date())].add(piece)
    whole = [week for week in real_weeks(whens(year, 0)) if week.whole and week.shares]
    assert [week.name for week in whole if set(week.shares) not in real.values()] == []


def test_calendar_events(year, tmp_path):
    zone, identifiers = ZoneInfo(year.zone), []
    for spelling in range(2):
        export(year.book(APART, spelling), tmp_path / str(spelling))
        identifiers.append([])
        for piece, meetings in enumerate(held(year)):
            found = events(tmp_path / str(spelling) / f"TA-{piece}.ics")
            identifiers[-1] += [event.uid.value for event in found]
            assert sorted(
                (start.timestamp(), event.dtend.value - event.dtstart.value, event.location.value)
                for event in found
                for start in occurrences(event)
            ) == [(start.replace(tzinfo=zone).timestamp(), end - start, room) for start, end, room in meetings]
    assert identifiers[0] == identifiers[1] and len(set(identifiers[0])) == len(identifiers[0])

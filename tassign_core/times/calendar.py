"""The real weeks, terms and dates in which work meets. Every limit on a day, a week or a term is built on these.

Where dates are not known, meetings are taken to coincide, just as `When.clashes` takes them.
"""

from __future__ import annotations

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import product
from operator import attrgetter, or_
from typing import NamedTuple

from tassign_core.times.clocks import MIDNIGHT
from tassign_core.times.dates import LAST_WEEK
from tassign_core.times.term_dates import EVERY_WEEK, TermDates, as_bits, bits_in, date_in
from tassign_core.times.when import Held, Meeting, Session, When


@dataclass(frozen=True)
class Week:
    """One real week, which stands for all those in which the same meetings are held."""

    name: str  # for messages: "the week of 2027-09-13", "week 3 of Fall"; "" if all weeks are alike
    days: Mapping[int, Sequence[tuple[int, Meeting]]]  # by weekday: (index of the work, meeting), by start
    shares: Mapping[int, float]  # by index of the work: the part of its Hours that counts in this week
    whole: bool = True  # False if a holiday or the end of term cuts it short, so that no minimum should bind in it


@dataclass(frozen=True)
class TermPart:
    """One whole term, and the work that counts in it: its own, its halves', and work with no term."""

    name: str  # "" if the workbook has one term
    work: Sequence[int]


def real_terms(whens: Sequence[When]) -> list[TermPart]:
    """Each term once, in the order in which the work first names them."""
    terms = [when.covered and {term for term, _ in when.covered} for when in whens]
    names = list(dict.fromkeys(name for own in terms for name in sorted(own or ())))
    if len(names) < 2:
        return [TermPart("", range(len(whens)))]
    return [TermPart(name, [index for index, own in enumerate(terms) if not own or name in own]) for name in names]


def dates_of(when: When, meeting: Meeting) -> list[dt.date] | None:
    """The dates on which a meeting starts. None if the workbook does not say enough to tell."""
    weeks, numbers = when.held(meeting)
    if weeks < 0 or weeks & 1 or numbers != EVERY_WEEK:  # no last date, no first, or no week 1
        return None
    return [date_in(week, meeting.day) for week in bits_in(weeks)]


def real_weeks(whens: Sequence[When]) -> list[Week]:
    """Each different week once. Two meetings are on one day of some Week exactly if they may share a real day.

    A meeting that runs overnight is given as two, one on each side of midnight.
    """
    term_dates = next((when.term_dates for when in whens if when.term_dates.start), None)
    term_dates = term_dates or next((when.term_dates for when in whens if when), TermDates())
    entries = list(_entries(whens, term_dates.first_day))
    by_term = _by_session(entries, whens)
    by_number = _by_number(entries)
    by_week = _by_week(entries, term_dates)
    # A week with no meeting, or with no work of any named term, is one between terms.
    signs_of_term = [_those(entries, [bool(test(when)) for when in whens]) for test in (bool, attrgetter("covered"))]
    placed = as_bits(at for at, entry in enumerate(entries) if _has_own_dates(whens[entry.work], entry))
    found: dict[int, tuple[str, bool]] = {}  # the entries that are held -> a name, and whether the week is whole
    for (term, of_term), (number, of_number), week in product(by_term.items(), by_number.items(), by_week):
        held = of_term & of_number & week.entries
        # Work with dates of its own shows which term a week is in. One that two terms share is whole in neither.
        foreign = placed & week.entries & ~of_term
        if foreign and any(foreign & other and not held & ~other for other in by_term.values()):
            continue
        whole = week.whole and not foreign and all(held & sign for sign in signs_of_term if sign)
        if held and (held not in found or whole > found[held][1]):
            found[held] = _name(term, number, week.name), whole
    for held, name in _across_terms(entries, whens, by_term, by_number, by_week):
        found.setdefault(held, (name, False))
    weeks = [_week(name, whole, [entries[at] for at in bits_in(held)]) for held, (name, whole) in found.items()]
    if len(weeks) > 1:
        return weeks
    return [Week("", weeks[0].days, weeks[0].shares) if weeks else Week("", {}, {})]


class _Entry(NamedTuple):
    """One thing that a week may hold. A set of entries is an integer with one bit for each."""

    work: int
    meeting: Meeting | None  # None for work with no time
    held: Held
    share: float  # of the work's Hours


class _Stretch(NamedTuple):
    """A run of real weeks that are all alike."""

    name: str
    entries: int
    whole: bool


def _entries(whens: Sequence[When], first_day: int) -> Iterator[_Entry]:
    def aligned(day: int, held: Held) -> Held:
        """A week that opens at the weekend takes those days from the end of the calendar week before it."""
        return held._replace(weeks=held.weeks << 1 | held.weeks & 1) if 0 < first_day <= day else held

    untimed: dict[tuple[When, TermDates], Held] = {}
    for work, when in enumerate(whens):
        if not when:
            if (key := (when, when.term_dates)) not in untimed:
                days = [aligned(day, when.held(Meeting(day, 0, MIDNIGHT))) for day in when.term_dates.working_days]
                untimed[key] = Held(reduce(or_, (day.weeks for day in days)), days[0].numbers)
            yield _Entry(work, None, untimed[key], 1.0)
            continue
        meetings_on = Counter(meeting.date for meeting in when.meetings)
        parts = iter(when.by_day)
        for meeting in when.meetings:
            share = 1.0 if None in meetings_on else 1 / len(meetings_on) / meetings_on[meeting.date]
            for after_midnight, (_, (part, held)) in enumerate(zip(meeting.by_day, parts, strict=False)):
                yield _Entry(work, part, aligned(part.day, held), 0.0 if after_midnight else share)


def _those(entries: Sequence[_Entry], chosen_work: Sequence[bool]) -> int:
    return int("0" + "".join("01"[chosen_work[entry.work]] for entry in reversed(entries)), 2)


def _by_session(entries: Sequence[_Entry], whens: Sequence[When]) -> dict[str, int]:
    sessions: list[Session] = list(dict.fromkeys(one for when in whens for one in sorted(when.covered or ())))
    if len(sessions) < 2:
        return {"": (1 << len(entries)) - 1}
    return {
        session[1] or session[0]: _those(entries, [not when.covered or session in when.covered for when in whens])
        for session in sessions
    }


def _across_terms(
    entries: Sequence[_Entry],
    whens: Sequence[When],
    by_term: Mapping[str, int],
    by_number: Mapping[int | None, int],
    by_week: Sequence[_Stretch],
) -> Iterator[tuple[int, str]]:
    """The weeks in which a dated meeting of one term falls among the known dates of another, as a late exam may."""
    dated = as_bits(at for at, entry in enumerate(entries) if _is_dated(entry))
    if not dated or len(by_term) < 2:
        return
    known = as_bits(
        at
        for at, (work, meeting, _, _) in enumerate(entries)
        if not whens[work].covered or (meeting and whens[work].states_dates(meeting))
    )
    for of_term, (number, of_number), week in product(by_term.values(), by_number.items(), by_week):
        held = (dated | of_term & known) & of_number & week.entries
        if all(held & ~other for other in by_term.values()):
            yield held, _name("", number, week.name)


def _grouped(sets: Sequence[int]) -> dict[int, int]:
    """Each different set of weeks, with the entries that have it."""
    groups: dict[int, int] = defaultdict(int)
    for at, weeks in enumerate(sets):
        groups[weeks] |= 1 << at
    return groups


def _in_week(groups: Mapping[int, int], week: int) -> int:
    bit = 1 << week
    return reduce(or_, (entries for weeks, entries in groups.items() if weeks & bit), 0)


def _by_number(entries: Sequence[_Entry]) -> dict[int | None, int]:
    """For week numbers that have no dates: what each holds, from the first that is named to the last."""
    groups = _grouped([entry.held.numbers for entry in entries])
    named = list(bits_in(reduce(or_, (numbers for numbers in groups if numbers > 0), 0)))
    if not named:
        return {None: EVERY_WEEK}
    first_with = {_in_week(groups, number): number for number in range(named[-1], named[0] - 1, -1)}
    return dict(sorted((number, held) for held, number in first_with.items()))


def _by_week(entries: Sequence[_Entry], term_dates: TermDates) -> list[_Stretch]:
    groups = _grouped([entry.held.weeks for entry in entries])
    whole = EVERY_WEEK
    for day in term_dates.working_days:
        whole &= term_dates.open(day) << (0 < term_dates.first_day <= day)
    changes = list(bits_in(reduce(or_, (weeks ^ weeks << 1 for weeks in (*groups, whole))) & ~0b11))
    if not changes:
        return [_Stretch("", EVERY_WEEK, True)]
    # Where some work has both its dates, the term is taken to lie within the dates that are given.
    spans = [e.held.weeks for e in entries if e.held.weeks > 0 and not (e.held.weeks & 1 or _is_dated(e))]
    first, last = min(((weeks & -weeks).bit_length() - 1 for weeks in spans), default=0), max(spans, default=0)
    stretches = []
    for week in (*changes, changes[0] - 1):
        opening = date_in(week - bool(term_dates.first_day), term_dates.first_day)
        within = not spans or bool(term_dates.start and term_dates.end) or first <= week < last.bit_length()
        stretches.append(_Stretch(f"the week of {opening}", _in_week(groups, week), within and bool(whole >> week & 1)))
    return stretches


def _is_dated(entry: _Entry) -> bool:
    return bool(entry.meeting and entry.meeting.date)


def _has_own_dates(when: When, entry: _Entry) -> bool:
    """Whether it is tied to a part of the year, as odd weeks and even weeks are not."""
    own = when.in_full(entry.meeting or Meeting(0, 0, MIDNIGHT))
    numbered = own.weeks and max(own.weeks) < LAST_WEEK - 1 and entry.held.numbers == EVERY_WEEK
    return bool(own.date or own.first or own.last or numbered)


def _name(term: str, number: int | None, week: str) -> str:
    if number is not None:
        return f"week {number}" + (f" of {term}" if term else "") + (f" (if it is {week})" if week else "")
    return f"{week} ({term})" if week and term else week or f"a week of {term}"


def _week(name: str, whole: bool, entries: Sequence[_Entry]) -> Week:
    days: dict[int, list[tuple[int, Meeting]]] = defaultdict(list)
    shares: dict[int, float] = {}
    for work, meeting, _, share in entries:
        if meeting:
            days[meeting.day].append((work, meeting))
        if share:
            shares[work] = min(1.0, shares.get(work, 0.0) + share)
    in_order = {day: sorted(days[day], key=lambda held: (held[1].start, held[1].end)) for day in sorted(days)}
    return Week(name, in_order, shares, whole)

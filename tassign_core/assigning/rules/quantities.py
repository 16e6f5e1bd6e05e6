"""What a limit on one person can count, such as hours or campuses, and in which periods."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from tassign_core.assigning.problem import Measure, Term
from tassign_core.assigning.workforce import Piece, Workforce
from tassign_core.sheets.names import fold
from tassign_core.times.calendar import Week

_LEAST_STEP = 0.01  # hours


@dataclass(frozen=True)
class Period:
    """A day, a week, a term or the whole workbook."""

    shares: dict[int, float]  # by work that counts in it: the part of its hours that does
    meetings: tuple[tuple[int, int, int, int], ...] = ()  # of a day or a week: (work, weekday, start, end)
    whole: bool = True  # False if a holiday cuts it short, so that no minimum binds in it


@dataclass(frozen=True)
class Quantity:
    """Something to count for a person. `terms` gives the terms of one period."""

    unit: str
    units: str
    periods: list[Period]
    terms: Callable[[Period], Iterable[Term]]
    own_hours: bool = False  # each amount is a share of the person's own hours for that work
    step: float | None = None  # of an amount that is not a count: a typical piece of work's worth
    scope: str = ""  # the words that follow an amount: " of Lab", " a day"

    @cached_property
    def measure(self) -> Measure:
        return self._over(self.periods)

    @cached_property
    def measure_for_minimum(self) -> Measure | None:
        """None if there is no period in which a minimum would bind."""
        whole = [period for period in self.periods if period.whole]
        return self.measure if len(whole) == len(self.periods) else self._over(whole) if whole else None

    def _over(self, periods: Iterable[Period]) -> Measure:
        different = dict.fromkeys(tuple(self.terms(period)) for period in periods)
        terms = (term._replace(period=number) for number, own in enumerate(different) for term in own)
        return Measure(terms, "hours" if self.own_hours else None)


def periods_of(workforce: Workforce, per: str = "", work: Collection[int] | None = None) -> list[Period]:
    """The days, weeks or terms in which some of this work (by default, any) is done."""
    chosen = set(range(len(workforce.work)) if work is None else work)
    if per == "day":
        days = (_meetings(week, chosen, day) for week in workforce.weeks for day in week.days)
        periods = [Period({meeting[0]: 1.0 for meeting in day}, day) for day in dict.fromkeys(days)]
    elif per == "week":
        periods = [
            Period({w: share for w, share in week.shares.items() if w in chosen}, _meetings(week, chosen), week.whole)
            for week in workforce.weeks
        ]
    else:
        parts = [term.work for term in workforce.terms] if per == "term" else [range(len(workforce.work))]
        periods = [Period({w: 1.0 for w in part if w in chosen}) for part in parts]
    return [period for period in periods if period.shares]


def _meetings(week: Week, work: Collection[int], only: int | None = None) -> tuple[tuple[int, int, int, int], ...]:
    days = week.days if only is None else [only]
    return tuple((w, day, meeting.start, meeting.end) for day in days for w, meeting in week.days[day] if w in work)


def distinct(labelled: Iterable[tuple[int, Hashable]]) -> list[Term]:
    """One for each label, to whoever has any of the work that bears it."""
    groups: dict[Hashable, set[int]] = defaultdict(set)
    for work, label in labelled:
        groups[label].add(work)
    return [Term(1.0, tuple(sorted(work))) for work in groups.values()]


def hours(workforce: Workforce, per: str = "", work: Collection[int] | None = None) -> Quantity:
    """In a day, the length of the meetings; otherwise, what the work counts for."""
    unit = "hour" if per == "day" else workforce.words.hour

    def counted_for(period: Period) -> Iterator[Term]:
        return (Term(share, (w,)) for w, share in period.shares.items())

    def spent(period: Period) -> Iterator[Term]:
        shared = defaultdict(list)  # work that goes together may share a meeting, which counts once
        for w, _, start, end in period.meetings:
            shared[workforce.lead[w], start, end].append(w)
        return (Term((end - start) / 60, tuple(pieces)) for (_, start, end), pieces in shared.items())

    lengths = [piece.when.hours / len(piece.when.meetings) for piece in workforce.work if piece.when]
    sizes = lengths if per == "day" else [piece.hours for piece in workforce.work]
    step = max(sum(sizes) / max(1, len(sizes)), _LEAST_STEP)
    terms = spent if per == "day" else counted_for
    return Quantity(unit, f"{unit}s", periods_of(workforce, per, work), terms, per != "day", step)


def pieces(workforce: Workforce, per: str = "", work: Collection[int] | None = None) -> Quantity:
    """How many pieces of work a person has, whatever their length."""
    unit, periods = workforce.words.work, periods_of(workforce, per, work)
    return Quantity(unit, f"{unit}s", periods, lambda period: (Term(1.0, (w,)) for w in period.shares))


def different(
    workforce: Workforce,
    units: tuple[str, str],
    label_of: Callable[[Piece], Hashable | None],
    per: str = "",
    work: Collection[int] | None = None,
) -> Quantity:
    """How many different labels a person's work bears. Work labelled None counts for nothing."""
    labels = [label_of(piece) for piece in workforce.work]

    def terms(period: Period) -> list[Term]:
        return distinct((w, labels[w]) for w in period.shares if labels[w] is not None)

    return Quantity(*units, periods_of(workforce, per, work), terms)


def courses(workforce: Workforce, per: str = "", work: Collection[int] | None = None) -> Quantity:
    return different(workforce, ("course", "courses"), lambda piece: piece.course, per, work)


def campuses(workforce: Workforce, per: str = "", work: Collection[int] | None = None) -> Quantity:
    return different(workforce, ("campus", "campuses"), lambda piece: fold(piece.campus) or None, per, work)


def days(workforce: Workforce, per: str = "", work: Collection[int] | None = None) -> Quantity:
    """Days are always counted within one real week. A night shift counts on the day when it starts."""
    starts_on = [piece.when.days for piece in workforce.work]

    def terms(period: Period) -> list[Term]:
        return distinct((w, day) for w, day, _, _ in period.meetings if day in starts_on[w])

    return Quantity("day", "days", periods_of(workforce, "day" if per == "day" else "week", work), terms)

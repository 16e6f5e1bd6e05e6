"""Judges a plan against the shared rules by plain arithmetic, with none of the limits, terms or sums of the model."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from tassign_core.arithmetic import exceeds
from tassign_core.assigning.input import sheets
from tassign_core.assigning.usage import days_of, longest_run, shortest_break, trips
from tassign_core.assigning.workforce import LimitRow, Person, Typed, Workforce
from tassign_core.findings import Finding, broken_rule
from tassign_core.sheets.names import fold
from tassign_core.words import counted, enough, figure, listed

Held = Mapping[int, float]  # one person's work, with the hours that each piece counts for them


class Usage(NamedTuple):
    """How much of something a person has, beside the limit on it. Workloads shows each."""

    amount: float
    unit: str
    limit: Typed | None
    least: bool = False  # the limit is a minimum
    units: str | None = None
    scope: str = ""  # the words that follow the unit: " a day"
    detail: str = ""  # what makes up the amount

    @property
    def title(self) -> str:
        """What is counted, for a heading: hours a day."""
        return f"{self.units or self.unit + 's'}{self.scope}"

    @property
    def is_broken(self) -> bool:
        if self.limit is None:
            return False
        return exceeds(self.limit.value, self.amount) if self.least else exceeds(self.amount, self.limit.value)

    @property
    def in_short(self) -> str:
        """As in "5 hours; Max hours is 4"."""
        assert self.limit
        heading = self.limit.heading.replace("this ", "their ")
        return f"{counted(self.amount, self.unit, self.units)}{self.scope}; {heading} is {figure(self.limit.value)}"

    def finding(self, name: str) -> Finding:
        """The broken rule."""
        assert self.limit
        has = counted(self.amount, self.unit, self.units) + self.scope + (f" ({self.detail})" if self.detail else "")
        demand, change = (
            ("must have at least", "more, or lower") if self.least else ("may have at most", "less, or raise")
        )
        return broken_rule(
            self.limit.cell,
            f"{name} has {has}, but {demand} {figure(self.limit.value)}.",
            f"Give them {change} {self.limit.heading} to allow {enough(self.amount, below=self.least)}.",
        )


def usages(workforce: Workforce, position: int, held: Held) -> Iterator[Usage]:
    """A person's standing under the Limits sheet, Max hours a day and Max hours in a row."""
    person = workforce.people[position]
    for row in workforce.limit_rows_of[position]:
        yield from row_usages(workforce, person, row, held)
    if most := person[sheets.MAX_HOURS_A_DAY]:
        yield from row_usages(workforce, person, LimitRow((), None, "hours", "day", most=most), held)
    if most := person[sheets.MAX_HOURS_IN_A_ROW]:
        run = longest_run(workforce, held)
        yield Usage(run.hours, "hour", most, scope=" in a row", detail=listed(workforce.work[w].id for w in run.work))


def row_usages(workforce: Workforce, person: Person, row: LimitRow, held: Held) -> Iterator[Usage]:
    """The fullest period against the row's Max, and the emptiest against its Min."""
    mine = {work: hours for work, hours in held.items() if row.work is None or work in row.work}
    amounts = list(_by_period(workforce, person, row, mine))
    hour = "hour" if row.per == "day" else workforce.words.hour
    unit = {"hours": hour, "pieces": workforce.words.work, "campuses": "campus"}.get(row.what, row.what[:-1])
    units = "campuses" if unit == "campus" else None
    if row.most:
        amount, name, _ = max(amounts, default=(0.0, "", True))
        yield Usage(amount, unit, row.most, False, units, row.scope, name)
    if row.least and (whole := [period for period in amounts if period[2]]):
        amount, name, _ = min(whole)
        yield Usage(amount, unit, row.least, True, units, row.scope, name)


def _by_period(workforce: Workforce, person: Person, row: LimitRow, mine: Held) -> Iterator[tuple[float, str, bool]]:
    """For each period: the amount, the period's name, and whether a minimum binds in it."""

    def has_such_work(work: Collection[int]) -> bool:
        return bool(row.least) and (bool(work) if row.work is None else not row.work.isdisjoint(work))

    if row.per == "day":
        for name, sessions in days_of(workforce, mine):
            meetings = {(workforce.lead[work], start, end) for start, end, work in sessions}
            spent = sum(end - start for _, start, end in meetings) / 60
            today = dict.fromkeys((session.work for session in sessions), 0.0)
            yield spent if row.what == "hours" else _count(workforce, person, row.what, today), name, False
    elif row.per == "week" or row.what == "days":
        for number, week in enumerate(workforce.weeks):
            if row.what == "days":
                met = ((w, day) for w in mine for n, day, _, _ in workforce.meetings[w] if n == number)
                amount: float = len({day for w, day in met if day in workforce.work[w].when.days})
            else:
                shares = {work: hours * week.shares[work] for work, hours in mine.items() if work in week.shares}
                amount = _count(workforce, person, row.what, shares)
            yield amount, week.name, week.whole and has_such_work(week.shares)
    elif row.per == "term":
        for term in workforce.terms:
            own = {work: hours for work, hours in mine.items() if work in term.work}
            yield _count(workforce, person, row.what, own), term.name, has_such_work(term.work)
    else:
        yield _count(workforce, person, row.what, mine), "", True


def _count(workforce: Workforce, person: Person, what: str, held: Held) -> float:
    pieces = [workforce.work[work] for work in held]
    courses = {piece.course for piece in pieces}
    return {
        "hours": sum(held.values()),
        "pieces": len(pieces),
        "courses": len(courses),
        "new courses": len(courses - person.courses_taught),
        "campuses": len({fold(piece.campus) for piece in pieces} - {""}),
        "days": bool(pieces),  # within one day
    }[what]


def short_breaks(workforce: Workforce, position: int, held: Held) -> Iterator[Finding]:
    """Breaks that are shorter than the person's Min break, or too short to change campus in."""
    person, work = workforce.people[position], workforce.work
    if (least := person[sheets.MIN_BREAK]) and (gap := shortest_break(workforce, held)) and gap.minutes < least.value:
        yield broken_rule(
            least.cell,
            f"{person.name} has {counted(gap.minutes, 'minute')} between {work[gap.first].id} and "
            f"{work[gap.second].id}, but needs {figure(least.value)}.",
            f"Give one of them to somebody else, or lower Min break to {gap.minutes}.",
        )
    for minutes, first, second in trips(workforce, held) if workforce.travel else ():
        if workforce.travel and minutes < workforce.travel.value:
            yield broken_rule(
                workforce.travel.cell,
                f"{person.name} has {counted(minutes, 'minute')} to get from {work[first].id} ({work[first].campus}) "
                f"to {work[second].id} ({work[second].campus}), but needs {figure(workforce.travel.value)}.",
                f"Give one of them to somebody else, or lower Travel minutes to {minutes}.",
            )


def broken_teams(workforce: Workforce, staff: Sequence[Collection[int]]) -> Iterator[Finding]:
    """`staff` holds the people on each piece of work."""
    for row in workforce.team_rows:
        for work in row.work:
            inside, name = sum(person in row.people for person in staff[work]), workforce.work[work].id
            has = f"{name} has {counted(inside, 'person', 'people') if inside else 'nobody'} {row.who}"
            if row.least and inside < (least := min(row.least.value, len(staff[work]))):
                fix = f"Give it to such a person, or lower {row.least.heading} to {inside}."
                yield broken_rule(row.least.cell, f"{has}, but needs {figure(least)}.", fix)
            if row.most and inside > row.most.value:
                fix = f"Give it to somebody else, or raise {row.most.heading} to {inside}."
                yield broken_rule(row.most.cell, f"{has}, but may have at most {figure(row.most.value)}.", fix)

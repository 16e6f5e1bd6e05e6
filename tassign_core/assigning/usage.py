"""What one person's work comes to, by plain arithmetic on the calendar. The audits and Workloads are made from this."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from itertools import combinations
from typing import NamedTuple

from tassign_core.assigning.workforce import Workforce
from tassign_core.sheets.names import fold
from tassign_core.times.nights import gaps_over_midnight
from tassign_core.times.when import DAYS


class Session(NamedTuple):
    """One meeting in somebody's day."""

    start: int
    end: int
    work: int


class Gap(NamedTuple):
    """The minutes between meetings of two pieces of work on one day; negative if they overlap."""

    minutes: int
    first: int
    second: int


class Run(NamedTuple):
    """Meetings that follow back to back."""

    hours: float
    work: tuple[int, ...]


def days_of(workforce: Workforce, held: Collection[int]) -> Iterator[tuple[str, list[Session]]]:
    """Each different day on which any of this work meets: its name, and its meetings by their start."""
    days: dict[tuple[int, int], list[Session]] = {}
    for work in held:
        for week, day, start, end in workforce.meetings[work]:
            days.setdefault((week, day), []).append(Session(start, end, work))
    seen = set()
    for (week, day), sessions in sorted(days.items()):
        if (key := (day, *sorted(sessions))) not in seen:
            seen.add(key)
            name = workforce.weeks[week].name
            yield f"{DAYS[day]} in {name}" if name else DAYS[day], sorted(sessions)


def weekdays(workforce: Workforce, held: Collection[int]) -> list[int]:
    """Those on which this work starts, in its fullest real week."""
    weeks: dict[int, set[int]] = {}
    for work in held:
        for week, day, _, _ in workforce.meetings[work]:
            if day in workforce.work[work].when.days:
                weeks.setdefault(week, set()).add(day)
    return sorted(max(weeks.values(), key=len, default=()))


def gaps(workforce: Workforce, held: Collection[int]) -> set[Gap]:
    """Between every two meetings of different work on any one day."""
    return {
        Gap(later.start - min(earlier.end, later.end), earlier.work, later.work)
        for _, sessions in days_of(workforce, held)
        for earlier, later in combinations(sessions, 2)
        if earlier.work != later.work
    }


def _required_gaps(workforce: Workforce, held: Collection[int]) -> list[Gap]:
    """Those that breaks and travel are about. Work that goes together needs none, and work that overlaps has none."""
    whens = {work: workforce.work[work].when for work in held}
    overnight = map(Gap._make, gaps_over_midnight(whens, workforce.longest_gap_required))
    lead = workforce.lead
    return [g for g in gaps(workforce, held).union(overnight) if g.minutes >= 0 and lead[g.first] != lead[g.second]]


def shortest_break(workforce: Workforce, held: Collection[int]) -> Gap | None:
    return min(_required_gaps(workforce, held), default=None)


def trips(workforce: Workforce, held: Collection[int]) -> list[Gap]:
    """The gaps in which the person changes campus, the shortest first. Work that goes together calls for none."""
    work = workforce.work

    def changes_campus(gap: Gap) -> bool:
        return len({fold(work[gap.first].campus), fold(work[gap.second].campus)} - {""}) == 2

    return sorted(filter(changes_campus, _required_gaps(workforce, held)))


def longest_run(workforce: Workforce, held: Collection[int]) -> Run:
    """The longest of two or more meetings in a row; 0 hours if there is none."""
    longest = Run(0.0, ())
    spells: dict[int, list[Session]] = {}
    for work in held:
        for spell, start, end in workforce.in_spells[work]:
            spells.setdefault(spell, []).append(Session(start, end, work))
    for sessions in map(sorted, spells.values()):
        ending: list[Run] = []  # by session: the longest run that ends with it
        for start, end, work in sessions:
            before = (
                run for run, s in zip(ending, sessions, strict=False) if 0 <= start - s.end <= workforce.back_to_back
            )
            so_far = max(before, default=Run(0.0, ()))
            ending.append(Run(so_far.hours + (end - start) / 60, (*so_far.work, work)))
            longest = max(longest, ending[-1]) if so_far.work else longest
    return longest

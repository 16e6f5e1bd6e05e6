"""The shape of a person's day: clashes, breaks, travel, and how long they may go on."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, partial
from itertools import combinations

from tassign_core.arithmetic import exceeds
from tassign_core.assigning.input import sheets
from tassign_core.assigning.problem import Count, Edit, Give, Limit, Measure, Pair, Term
from tassign_core.assigning.rules import quantities
from tassign_core.assigning.rules.personal import cell_of, column_limits, retyped
from tassign_core.assigning.usage import longest_run, shortest_break, trips
from tassign_core.assigning.workforce import Typed, Workforce
from tassign_core.sheets.names import fold
from tassign_core.solving.overlaps import Overlaps
from tassign_core.times.nights import gaps_over_midnight
from tassign_core.words import counted, listed

Span = tuple[int, int]  # the minutes at which a meeting starts and ends
_MOST_RUNS = 2_000  # of one day. Listing runs gives the solver closer bounds, but short meetings make too many


def at_most_one(
    workforce: Workforce, work: Sequence[int], people: Collection[int], words: Callable[[Sequence[int]], Limit]
) -> Iterator[Limit]:
    """None of these people has two of this work, unless the two go together. `words` describes some of the work."""
    terms = quantities.distinct((piece, workforce.lead[piece]) for piece in work)

    def pairs_among(concerned: Collection[int]) -> Iterator[Limit]:
        for pair in combinations([piece for piece in work if piece in concerned], 2):
            yield from at_most_one(workforce, pair, people, words)

    if len(terms) > 1:
        parts = pairs_among if len(work) > 2 else None
        yield replace(words(work), sum=(Count(Measure(terms), people),), high=1, each=True, parts=parts)


def _named(workforce: Workforce, work: Sequence[int]) -> str:
    return listed(workforce.labels[piece] for piece in work)


def _two_of(work: Sequence[int]) -> str:
    return "both" if len(work) == 2 else "two of them"


def clashes(workforce: Workforce) -> Iterator[Limit]:
    """One limit for each group of work that all overlaps in time (the clique rows of Qu's Proposition 2)."""

    def words(work: Sequence[int]) -> Limit:
        says = f"{_named(workforce, work)} overlap in time, so nobody can have {_two_of(work)}."
        cell = workforce.work[work[-1]].when_cell
        return Limit((), cell=cell, heading="When", says=says, fix="Move one of them to another time.")

    for clique in workforce.cliques:
        yield from at_most_one(workforce, clique, range(len(workforce.people)), words)


def breaks(workforce: Workforce) -> Iterator[Limit]:
    """Meetings leave too short a break exactly if they overlap when each is made longer by it."""
    sharing: dict[Typed, list[int]] = defaultdict(list)
    for position, person in enumerate(workforce.people):
        if (typed := person[sheets.MIN_BREAK]) and typed.value:
            sharing[typed].append(position)

    @cache
    def cliques(minutes: float) -> list[tuple[int, ...]]:
        whens = (piece.when for piece in workforce.work)
        longer = [replace(w, meetings=tuple(m._replace(end=m.end + int(minutes)) for m in w.meetings)) for w in whens]
        return Overlaps(longer).cliques

    for typed, people in sharing.items():
        words = partial(_break_words, workforce, typed, people)
        for clique in cliques(typed.value):
            yield from at_most_one(workforce, clique, frozenset(people), words)


def _break_words(workforce: Workforce, typed: Typed, people: Sequence[int], work: Sequence[int]) -> Limit:
    who = workforce.people[people[0]].name if len(people) == 1 else "Everyone"
    change = f"Lower {cell_of(workforce, people[0], typed) if len(people) == 1 else typed.heading}"

    def edit(_: float, pairs: Collection[Pair]) -> Edit:
        gaps = (shortest_break(workforce, [w for p, w in pairs if p == person]) for person in people)
        return retyped(typed, change, min((gap.minutes for gap in gaps if gap), default=0))

    says = f"{who} needs a break of {counted(typed.value, 'minute')}, so cannot have two of {_named(workforce, work)}."
    return Limit((), cell=typed.cell, heading=typed.heading, says=says, fix=f"{change}.", give=Give(edit))


def travel(workforce: Workforce) -> Iterator[Limit]:
    """Nobody has two meetings that leave less than Travel minutes to change campus."""
    if not (typed := workforce.travel) or not typed.value:
        return

    def edit(_: float, pairs: Collection[Pair]) -> Edit:
        held = ([work for who, work in pairs if who == person] for person in range(len(workforce.people)))
        minutes = (trip.minutes for own in held for trip in trips(workforce, own))
        return retyped(typed, "Lower Travel minutes", min(minutes, default=0))

    def words(work: Sequence[int]) -> Limit:
        says = f"{_named(workforce, work)} leave less than {counted(typed.value, 'minute')} to change campus"
        fix = "Lower Travel minutes, or move one of them."
        says = f"{says}, so nobody can have {_two_of(work)}."
        return Limit((), cell=typed.cell, heading=typed.heading, says=says, fix=fix, give=Give(edit))

    for work in dict.fromkeys(_too_far_apart(workforce, typed.value)):
        yield from at_most_one(workforce, work, range(len(workforce.people)), words)


def _too_far_apart(workforce: Workforce, minutes: float) -> Iterator[tuple[int, ...]]:
    """What is under way on one campus as a meeting ends there, with what is under way elsewhere soon after."""
    campus = [fold(piece.campus) for piece in workforce.work]
    for day in quantities.periods_of(workforce, "day"):
        held = [(work, start, end) for work, _, start, end in day.meetings if campus[work]]
        for here, leaving in sorted({(campus[work], end) for work, _, end in held}):
            before = {work for work, start, end in held if campus[work] == here and start < leaving <= end}
            elsewhere = [meeting for meeting in held if campus[meeting[0]] != here]
            for arriving in sorted({start for _, start, _ in elsewhere if leaving <= start < leaving + minutes}):
                yield tuple(sorted(before.union(work for work, start, end in elsewhere if start <= arriving < end)))
    whens = {work: piece.when for work, piece in enumerate(workforce.work) if campus[work]}
    for _, first, second in gaps_over_midnight(whens, minutes):
        if campus[first] != campus[second]:
            yield min(first, second), max(first, second)


def hours_a_day(workforce: Workforce) -> Iterator[Limit]:
    if any(person[sheets.MAX_HOURS_A_DAY] for person in workforce.people):
        quantity = replace(quantities.hours(workforce, "day"), scope=" a day")
        yield from column_limits(workforce, sheets.MAX_HOURS_A_DAY, quantity)


def hours_in_a_row(workforce: Workforce) -> Iterator[Limit]:
    """Nobody's back-to-back meetings come to more than their Max hours in a row."""
    measures = cache(partial(_runs_longer_than, workforce))
    for position, person in enumerate(workforce.people):
        if typed := person[sheets.MAX_HOURS_IN_A_ROW]:
            change = f"Raise {cell_of(workforce, position, typed)}"
            says = f"{person.name} may have at most {counted(typed.value, 'hour')} in a row."
            give = Give(partial(_longer_runs, workforce, position, typed, change), step=1.0)
            for most, measure in measures(typed.value).items():
                yield Limit(
                    (Count(measure, (position,)),),
                    high=most,
                    each=True,
                    cell=typed.cell,
                    heading=typed.heading,
                    says=says,
                    fix=f"{change}.",
                    give=give,
                )


def _longer_runs(
    workforce: Workforce, person: int, typed: Typed, change: str, _: float, pairs: Collection[Pair]
) -> Edit:
    return retyped(typed, change, longest_run(workforce, [work for who, work in pairs if who == person]).hours)


def _runs_longer_than(workforce: Workforce, hours: float) -> dict[float, Measure]:
    """Measures, by the most that each may come to, which together forbid every run of more than so many hours."""
    sums: dict[float, dict[tuple[Term, ...], None]] = defaultdict(dict)
    for spell in workforce.spells:
        work_at: dict[Span, list[int]] = defaultdict(list)
        for work, start, end in spell:
            work_at[start, end].append(work)
        runs = _shortest_long_runs(sorted(work_at), hours, workforce.back_to_back)
        if runs is None:
            for most, terms in _windows(work_at, hours, workforce.back_to_back):
                sums[most][terms] = None
        for run in runs or ():
            sums[len(run) - 1][tuple(Term(1.0, tuple(work_at[span])) for span in run)] = None
    return {
        most: Measure(term._replace(period=number) for number, terms in enumerate(periods) for term in terms)
        for most, periods in sums.items()
    }


def _length(spans: Iterable[Span]) -> float:
    return sum(end - start for start, end in spans) / 60


def _shortest_long_runs(spans: Sequence[Span], hours: float, gap: float) -> list[tuple[Span, ...]] | None:
    """The runs that are too long, but would not be without their first or their last meeting. None: too many."""
    found, steps = [], 0
    growing: list[tuple[Span, ...]] = [(span,) for span in spans]
    while growing:
        run, steps = growing.pop(), steps + 1
        if steps > _MOST_RUNS:
            return None
        if len(run) == 1 or not exceeds(_length(run), hours):
            growing += [(*run, span) for span in spans if 0 <= span[0] - run[-1][1] <= gap]
        elif len(run) == 2 or not exceeds(_length(run[1:]), hours):
            found.append(run)
    return found


def _windows(work_at: dict[Span, list[int]], hours: float, gap: float) -> Iterator[tuple[float, tuple[Term, ...]]]:
    """For each stretch of the day: its meetings come to no more than `hours`, or there is a break in it.

    Every end of a meeting that is not followed by another within `gap` lifts the limit by more than can be used.
    A single meeting is never too long, so none counts for more than `hours`.
    """
    shortest = min(end - start for start, end in work_at)
    longest = max(end - start for start, end in work_at)
    reach = (60 * hours + 2 * longest) * (1 + gap / shortest)  # of any run that is only just too long
    for opens in sorted({start for start, _ in work_at}):
        for closes in sorted({end for _, end in work_at if 60 * hours < end - opens <= reach}):
            inside = {span: work for span, work in work_at.items() if opens <= span[0] and span[1] <= closes}
            lift = (closes - opens) / 60 - hours
            terms = [Term(min(_length([span]), hours), tuple(work)) for span, work in inside.items()]
            ends = sorted({end for _, end in inside} - {max((end for _, end in inside), default=0)})
            for moment in ends:
                going_on = {
                    w for (start, end), work in inside.items() if start <= moment + gap < end + gap for w in work
                }
                terms.append(Term(lift, tuple(sorted(going_on))))
            if ends and any(start == opens for start, _ in inside) and any(end == closes for _, end in inside):
                yield hours + lift * len(ends), tuple(term for term in terms if term.work)

"""What Summary says of a plan: the parts of its score, who got what they asked for, and how fair it is."""

from collections import Counter
from collections.abc import Iterator

from tassign_core.arithmetic import rounded
from tassign_core.job import Lines
from tassign_core.meanings import UNEVENNESS
from tassign_core.sheets.results import Shown, Tone
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input.preferences import Preferences
from tassign_core.staffing.input.ranked import RANKS
from tassign_core.staffing.totals import Totals
from tassign_core.words import counted, figure, listed

Line = tuple[str, Shown]

_MOST_NAMED = 20  # in one line
_MOST_UNLUCKY = 40  # of those who got none of their choices


def headlines(totals: Totals) -> Lines:
    return [*_parts(totals), *_choices(totals), *_workloads(totals)]


def _parts(totals: Totals) -> Iterator[Line]:
    department = totals.department
    for name, by_person in totals.parts.items():
        if name == "Preference score" or any(
            person.numbers[name].value for person in department.people if name in person.numbers
        ):
            yield name, rounded(sum(by_person))
    if any(person.get(c.REPEAT_BONUS) for person in department.people):
        yield f"{department.words.work.capitalize()}s that repeat a person's course", sum(totals.repeats)
    wanted = sum(work.wanted for work in department.work)
    yield "Places filled", f"{wanted - sum(totals.open)} of {wanted}"
    if department.may_leave_open:
        yield "Places open", sum(totals.open)
        yield "Shortfall", totals.shortfall
        if short := [
            work.id for work, open_ in zip(department.work, totals.open, strict=True) if open_ and work.priority
        ]:
            yield "Short of people", listed(short, most=_MOST_NAMED)


def _choices(totals: Totals) -> Iterator[Line]:
    preferences, people = totals.department.suitability, totals.department.people
    if not isinstance(preferences, Preferences):
        return
    if preferences.are_absent:
        yield "Preferences", "None were found, so this plan takes no account of what anyone would like."
    if preferences.in_words:
        best = [pair for pair in totals.offers if preferences.suits_best(*pair)]
        yield "Places taken by someone marked best", f"{len(best)} of {len(totals.offers)}"
        pleased = {person for person, _ in best}
        without = (i for i in range(len(people)) if totals.held[i] and i not in pleased)
        if others := [people[i].name for i in without if preferences.marked_any_best(i)]:
            yield "Teaching, but nothing marked best", listed(others, most=_MOST_NAMED)
    elif not (preferences.are_absent or preferences.has_answers):
        yield from _top_scores(totals)
    if askers := sorted(preferences.lists.wishes):
        choices = {person: totals.best_choice(person) for person in askers}
        counts = Counter(min(choice, len(RANKS) + 1) for choice in choices.values() if choice)
        for rank, word in enumerate(RANKS, 1):
            yield (
                f"People whose best is their {word} choice" if rank > 1 else "People with their first choice",
                counts[rank],
            )
        if later := counts[len(RANKS) + 1]:
            yield "People whose best is a later choice or a comment", later
        unlucky = [people[person].name for person, choice in choices.items() if not choice]
        yield "People with none of their choices", len(unlucky)
        if unlucky:
            yield "Who got none", listed(unlucky, most=_MOST_UNLUCKY)
        if silent := [person.name for position, person in enumerate(people) if position not in choices]:
            yield "Who listed no choices", listed(silent, most=_MOST_NAMED)


def _top_scores(totals: Totals) -> Iterator[Line]:
    """For a grid of numbers. Someone to whom all work is alike has nothing to be unhappy about."""
    department = totals.department
    top = [pair for pair in totals.offers if totals.tone(*pair) is Tone.GOOD]
    yield "Places at the person's top score", f"{len(top)} of {len(totals.offers)}"
    others = [
        person.name
        for p, (person, offers) in enumerate(zip(department.people, department.offers, strict=True))
        if totals.held[p]
        and max(totals.offers[p, work].score for work in totals.held[p])
        < max((o.score for o in offers.values()), default=0)
    ]
    if others:
        yield "Teaching, but nothing at their top score", listed(others, most=_MOST_NAMED)


def _workloads(totals: Totals) -> Iterator[Line]:
    people, words = totals.department.people, totals.department.words
    if idle := [person.name for person, held in zip(people, totals.held, strict=True) if not held]:
        yield "Given no work", listed(idle, most=_MOST_NAMED)
    yield "Most courses for one person", max(map(len, totals.courses), default=0)
    yield UNEVENNESS, round(sum(error**2 for error in totals.errors), 2)
    error, person = max(zip(totals.errors, people, strict=True), key=lambda e: abs(e[0]), default=(0.0, None))
    if person and figure(round(error, 2)) != "0":
        side = "above" if error > 0 else "below"
        yield "Furthest from a fair share", f"{person.name}, {counted(round(abs(error), 2), words.hour)} {side}"

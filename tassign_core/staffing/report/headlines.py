"""What Summary says of a plan: the parts of its score, who got what they asked for, and how fair it is."""

from collections import Counter
from collections.abc import Iterator

from tassign_core.job import Lines
from tassign_core.sheets.results import Shown
from tassign_core.staffing.input.preferences import Preferences
from tassign_core.staffing.input.ranked import RANKS
from tassign_core.staffing.totals import Totals
from tassign_core.words import counted, figure, listed

Line = tuple[str, Shown]


def headlines(tally: Totals) -> Lines:
    return [*_parts(tally), *_choices(tally), *_workloads(tally)]


def _parts(tally: Totals) -> Iterator[Line]:
    department = tally.department
    yield "Preference score", round(sum(tally.scores), 6)
    if any(person.repeat_bonus for person in department.people):
        yield "Repeat bonus", round(sum(tally.bonuses), 6)
        yield f"{department.words.work.capitalize()}s that repeat a person's course", sum(tally.repeats)
    filled = sum(min(len(staff), work.places) for work, staff in zip(department.work, tally.staff, strict=True))
    yield "Places filled", f"{filled} of {sum(work.places for work in department.work)}"


def _choices(tally: Totals) -> Iterator[Line]:
    preferences, people = tally.department.suitability, tally.department.people
    if not isinstance(preferences, Preferences):
        return
    if preferences.are_absent:
        yield "Preferences", "None were found, so this plan takes no account of what anyone would like."
    if preferences.in_words:
        best = [pair for pair in tally.offers if preferences.suits_best(*pair)]
        yield "Places taken by someone marked best", f"{len(best)} of {len(tally.offers)}"
        pleased = {person for person, _ in best}
        if others := [p.name for i, p in enumerate(people) if tally.held[i] and i not in pleased]:
            yield "Teaching, but nothing marked best", listed(others, most=20)
    if askers := sorted(preferences.lists.wishes):
        choices = {person: tally.best_choice(person) for person in askers}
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
            yield "Who got none", listed(unlucky, most=40)
        if silent := [person.name for position, person in enumerate(people) if position not in choices]:
            yield "Who listed no choices", listed(silent, most=20)


def _workloads(tally: Totals) -> Iterator[Line]:
    people, words = tally.department.people, tally.department.words
    if idle := [person.name for person, held in zip(people, tally.held, strict=True) if not held]:
        yield "Given no work", listed(idle, most=20)
    yield "Most courses for one person", max(map(len, tally.courses), default=0)
    yield "Unevenness of workloads (0 is perfectly fair)", round(sum(error**2 for error in tally.errors), 2)
    error, person = max(zip(tally.errors, people, strict=True), key=lambda e: abs(e[0]), default=(0.0, None))
    if person and figure(round(error, 2)) != "0":
        side = "above" if error > 0 else "below"
        yield "Furthest from a fair share", f"{person.name}, {counted(round(abs(error), 2), words.hour)} {side}"

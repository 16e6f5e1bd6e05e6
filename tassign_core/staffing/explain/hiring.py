"""Whom to hire: what one more person, with the limits of a typical one, could take of the open places."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from dataclasses import replace

from tassign_core.assigning.model import formulate
from tassign_core.assigning.problem import Offer
from tassign_core.assigning.workforce import Person
from tassign_core.job import Hire
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import ones
from tassign_core.staffing.capacity import share_weights
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.problem import Department, StatedSuitability
from tassign_core.staffing.rules import problem_of
from tassign_core.staffing.totals import Totals
from tassign_core.words import counted, listed

_MOST_HIRES = 4  # the best of all, and the best for each of a few single courses
_HIRE_SHARE = 0.3  # of the time left, for each
_NOT_INHERITED = {column.key for column in (c.MIN_HOURS, c.MIN_COUNT, c.PERSONAL_HOURS, c.CARRIED_OVER)}


def hires(totals: Totals, budget: Budget) -> Iterator[Hire]:
    """Each is an alternative, and moves nobody who is in the plan."""
    d = totals.department
    open_work = [work for work, piece in enumerate(d.work) if totals.open[work] and piece.priority]
    if not open_work:
        return
    larger, newcomer = _with_newcomer(totals, open_work), len(d.people)
    problem = problem_of(larger)
    planned = list(totals.offers)
    nobodies = [pair for pair in problem.pairs() if pair[0] > newcomer]
    choices = formulate(problem, [*planned, *nobodies, *((newcomer, work) for work in problem.offers[newcomer])])
    for pair in planned:
        choices.model.limit(choices.takes[pair], 1.0, 1.0)
    if not (takes := choices.index.of_person.get(newcomer)):
        return

    def best_within(courses: Collection[int]) -> list[int]:
        for work, variable in takes.items():
            choices.model.limit(variable, 0.0, float(d.work[d.lead[work]].course in courses))
        choices.model.aim(ones(takes[work] for work in open_work if work in takes), maximise=True)
        found = choices.model.solve(budget.part(_HIRE_SHARE))
        return [work for work, variable in takes.items() if found.status.has_plan and found.values[variable] > 0.5]

    neediest = Counter(d.work[d.lead[work]].course for work in open_work)
    groups = [neediest, *([course] for course, _ in neediest.most_common(2 * _MOST_HIRES))]
    found = dict.fromkeys(_hire(totals, work) for work in map(best_within, groups) if work)
    yield from sorted(found, key=lambda hire: -hire.places)[:_MOST_HIRES]


def _with_newcomer(totals: Totals, open_work: Collection[int]) -> Department:
    """They have the upper limits of the person of middling capacity, and every tag that a team lacks."""
    d = totals.department
    weights, newcomer = share_weights(d.people), len(d.people)
    typical = sorted(range(newcomer), key=weights.__getitem__)[newcomer // 2]
    numbers = {key: typed for key, typed in d.people[typical].numbers.items() if key not in _NOT_INHERITED}
    leads = {d.lead[work] for work in open_work}
    offers = {
        work: Offer(0.0, piece.hours)
        for work, piece in enumerate(d.work)
        if d.lead[work] in leads and not (d.everyone_unavailable and d.everyone_unavailable.clashes(piece.when))
    }
    general = [row for row in d.limit_rows if len(row.people) == newcomer and row.most]
    return replace(
        d,
        people=(*d.people, Person("A newcomer", numbers=numbers)),
        work=tuple(replace(piece, most=max(piece.most, min(piece.wanted, newcomer + 1))) for piece in d.work),
        suitability=StatedSuitability((*d.offers, offers)),
        limit_rows=(*d.limit_rows, *(row._replace(people=(newcomer,), least=None) for row in general)),
        team_rows=tuple(row._replace(people=row.people | {newcomer}) if row.least else row for row in d.team_rows),
        minimum_score=None,
    )


def _hire(totals: Totals, work: Collection[int]) -> Hire:
    d = totals.department
    pieces, lacking = [d.work[piece] for piece in sorted(work)], defaultdict(list)
    for row in d.team_rows:
        for piece in set(row.work).intersection(work) if row.least else ():
            staff = totals.staff[piece]
            if row.least and len(row.people.intersection(staff)) < min(row.least.value, len(staff) + 1):
                lacking[row.who].append(piece)
    courses = listed(dict.fromkeys(d.course_names[piece.course] for piece in pieces))
    times = "; ".join(dict.fromkeys(str(piece.when) for piece in pieces if piece.when))
    who = f"Hire someone{f' {listed(lacking)}' if lacking else ''} for {courses}"
    what = f"{listed(piece.id for piece in pieces)} ({counted(sum(piece.hours for piece in pieces), d.words.hour)})"
    places = sum(bool(totals.open[piece] and d.work[piece].priority) for piece in work)
    return Hire(f"{who}{f', free on {times}' if times else ''}. They could take {what}.", places)

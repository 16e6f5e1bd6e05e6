"""Rows that every plan obeys anyway. They cut off fractional plans, so bounds are closer and proofs shorter."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.model import Choices, formulate
from tassign_core.assigning.problem import Pair, Problem
from tassign_core.assigning.search.arrays import Tables
from tassign_core.solving.model import ones

Part = list[tuple[int, float]]  # one person's offers in one course, as (variable, hours)


def tight_model(problem: Problem, tables: Tables, pairs: Iterable[Pair]) -> Choices:
    """The model over these pairs, with the extra rows."""
    choices = formulate(problem, pairs)
    _tighten_indicators(choices, tables)
    leads, counted = tables.work["lead"].tolist(), _courses_counted(tables)
    teams: dict[int, dict[int, Part]] = defaultdict(lambda: defaultdict(list))
    for (person, work), variable in choices.takes.items():
        if person < problem.people and leads[work] == work and counted[course := problem.course_of[work]]:
            teams[course][person].append((variable, float(tables.offers["hours"][tables.offer_of[work, person]])))
    for course, team in teams.items():
        _tighten_course(choices, tables, course, team)
    return choices


def _courses_counted(t: Tables) -> list[bool]:
    """By course: whether anything hangs on how many people share it."""
    anywhere = bool(t.people["bonus"].any() or (t.people["max_courses"] < len(t.courses)).any())
    return [anywhere or most < len(t.people) for most in t.courses["max_people"].tolist()]


def _tighten_course(choices: Choices, t: Tables, course: int, team: dict[int, Part]) -> None:
    model, limits = choices.model, t.courses[course]
    of_course = set((t.work["course"] == course).nonzero()[0].tolist())

    def teaches(person: int) -> int:
        return choices.any_of(v for work, v in choices.index.of_person[person].items() if work in of_course)

    if limits["min_people"] > 1:
        model.require(ones(map(teaches, team)), low=float(limits["min_people"]))
    for person, part in team.items():
        if len(part) > 1:
            # Someone who is half in a course may have only half of what would fit them.
            room, sizes = float(t.people[person]["max_hours"]), sorted(hours for _, hours in part)
            fitting = bisect_right(list(accumulate(sizes)), room + TOLERANCE)
            most = float(min(fitting, t.people[person]["max_count"], limits["max_per_person"]))
            if most < len(part):
                model.require([*ones(variable for variable, _ in part), (teaches(person), -most)], high=0.0)
            if fitting < len(part) and sizes[0] < sizes[-1]:
                model.require([*part, (teaches(person), -room)], high=0.0)


def _tighten_indicators(choices: Choices, t: Tables) -> None:
    """Of work that all clashes, a person has at most one piece, so its variables can be added up.

    An indicator of any such work is at least their sum. Indicators of one piece with each of them add up to no more
    than that piece's variable.
    """
    times = t.work["time"].tolist()
    people = int(t.people["is_person"].sum())
    timed = {v: (person, times[work]) for (person, work), v in choices.takes.items() if person < people}
    with_others: dict[int, dict[int, int]] = defaultdict(dict)  # by variable, and then by the other: the indicator

    def cliques(variables: Sequence[int]) -> Iterator[list[int]]:
        groups: list[list[int]] = []
        for variable in (v for v in variables if v in timed and timed[v][1]):
            person, time = timed[variable]
            clashing = (g for g in groups if all(timed[v][0] == person and t.clash[time, timed[v][1]] for v in g))
            if (group := next(clashing, None)) is None:
                groups.append([variable])
            else:
                group.append(variable)
        return (group for group in groups if len(group) > 1)

    for (members, needs_all), indicator in choices.indicators.items():
        if not needs_all:
            for clique in cliques(members):
                choices.model.require([*ones(clique), (indicator, -1.0)], high=0.0)
        elif len(members) == 2:
            with_others[members[0]][members[1]] = with_others[members[1]][members[0]] = indicator
    for variable, indicators in with_others.items():
        for clique in cliques(list(indicators)):
            choices.model.require([*ones(indicators[other] for other in clique), (variable, -1.0)], high=0.0)

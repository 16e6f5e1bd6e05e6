"""Seeded tiny departments against the list of all their legal plans."""

from dataclasses import replace
from functools import cache

import pytest

from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.timetable.audit import audit
from tassign_core.timetable.explain.causes import simple_causes
from tassign_core.timetable.job import JOB
from tassign_core.timetable.problem import sections_in
from tassign_core.timetable.solve.goal import Goal, TimetableBoard
from tassign_core.timetable.solve.search.generation import Generation
from tassign_core.words import counted
from tests.timetable.departments import department_of, legal_plans, tiny

SEEDS = [4, 7, 8, 10]


@cache
def enumerated(seed):
    department = department_of(tiny(seed))
    return department, [(audit(department, plan), plan) for plan in legal_plans(department)]


def unevenness(values):
    return round(sum(value**2 for value in values) - sum(values) ** 2 / len(values), 6)


def figures(department, plan):
    """(hours at work, unevenness of weekly hours, unevenness of spans), worked out afresh."""
    hours = [sum(department.courses[c].total_hours * n for c, n in sections_in(week).items()) for week in plan.weeks]
    spans = []
    for week in plan.weeks:
        days = [[m for post in week for m in post.when.meetings if m.day == day] for day in range(7)]
        spans.append(sum(max(m.end for m in day) - min(m.start for m in day) for day in days if day) / 60)
    return sum(spans), unevenness(hours), unevenness(spans)


def new_duties(old, new):
    return sum(len(set(after) - set(before)) for before, after in zip(old.weeks, new.weeks, strict=True))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(("fairness", "order"), [("off", [0]), ("after score", [0, 1, 2]), ("before score", [1, 2, 0])])
def test_the_plan_is_the_best_of_all(seed, fairness, order):
    department, plans = enumerated(seed)
    outcome = JOB.solve(replace(department, fairness=fairness), Budget(120), None, keep=False)

    def rank(plan):
        return [figures(department, plan)[place] for place in order]

    assert outcome.status is Status.OPTIMAL
    assert not audit(department, outcome.plan).broken
    assert rank(outcome.plan) == min(rank(plan) for _, plan in plans)
    assert not simple_causes(department)


@pytest.mark.parametrize("seed", SEEDS)
def test_column_generation_alone_finds_the_best_plan_and_never_overstates_the_bound(seed):
    department, plans = enumerated(seed)
    best = min(found.objective for found, _ in plans)
    board = TimetableBoard(department, Goal(), Budget())
    generation = Generation(board)
    contact_hours = board.bound
    while not generation.prover.finished:
        generation.prover.step(board.budget)
    for _ in range(30):
        if board.found().objective != best:
            generation.attempt(board.budget)
    assert board.found().objective == best
    assert 0 < contact_hours <= generation.prover.bound / 60 <= best


@pytest.mark.parametrize("seed", SEEDS)
def test_keep_changes_least_and_then_scores_best(seed):
    department, plans = enumerated(seed)
    old = max(plans, key=lambda pair: pair[0].objective)[1]
    person, lost = next((p, week[-1].when) for p, week in enumerate(old.weeks) if week)
    assistants = list(department.assistants)
    busy = assistants[person].unavailable
    assistants[person] = replace(assistants[person], unavailable=replace(busy, meetings=busy.meetings + lost.meetings))
    left = [pair for pair in plans if not any(post.when.clashes(lost) for post in pair[1].weeks[person])]
    outcome = JOB.solve(replace(department, assistants=tuple(assistants)), Budget(120), old, keep=True)
    assert outcome.status is Status.OPTIMAL
    found = new_duties(old, outcome.plan), audit(department, outcome.plan).objective
    assert found == min((new_duties(old, plan), judged.objective) for judged, plan in left)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("course", [0, 1])
def test_why_gives_the_cost_of_the_best_alternative(seed, course):
    department, plans = enumerated(seed)
    plan = min(plans, key=lambda pair: pair[0].objective)[1]
    has = course in sections_in(plan.weeks[0])
    others = [judged.objective for judged, other in plans if (course in sections_in(other.weeks[0])) != has]
    answer = " ".join(JOB.why(department, plan, "TA 1", "AB"[course], Budget(120)))
    assert (f"has {counted(min(others), 'hour')} at work in all" if others else "No plan can") in answer

"""Solve against brute force on tiny departments."""

from dataclasses import replace
from itertools import islice

import pytest

from tassign_core.assigning.sums import Evaluation
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.capacity import errors, with_course_limit
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.problem import Plan
from tassign_core.staffing.rules import problem_of
from tassign_core.staffing.rules.open_places import with_nobodies
from tassign_core.staffing.solve import fairness, tradeoffs
from tassign_core.staffing.solve.run import solve
from tests.staffing import tiny


def agrees(d):
    """Returns the best score, or None if there is no plan."""
    plans, found = tiny.least_short(d, tiny.legal_plans(d)), solve(d, Budget(60), None, keep=False)
    if not plans:
        assert found.status is Status.INFEASIBLE
        return None
    assert not simple_causes(d)
    assert found.status is Status.OPTIMAL
    assert plans[frozenset(found.plan.pairs)] == max(plans.values()) == pytest.approx(found.bound)
    return max(plans.values())


def alone(rule, seeds):
    return [tiny.department(seed, [rule, *tiny.COMPANIONS.get(rule, ())], chance=0.8, work=4) for seed in seeds]


@pytest.mark.parametrize("rule", tiny.RULES)
def test_each_rule_alone(rule):
    assert {agrees(d) for d in alone(rule, range(6))} - {None}


@pytest.mark.parametrize("rule", tiny.RULES)
def test_each_rule_alone_through_the_annealer_and_prices(rule, hard):
    assert {agrees(d) for d in alone(rule, range(6, 10))} - {None}


def test_all_rules_together():
    scores = [agrees(tiny.department(seed, chance=0.13, work=4)) for seed in range(80)]
    assert 15 < scores.count(None) < 65


def test_all_rules_together_through_the_annealer_and_prices(hard):
    scores = [agrees(tiny.department(seed, chance=0.13, work=4)) for seed in range(80, 120)]
    assert 5 < scores.count(None) < 35


def test_the_limits_and_the_audit_judge_every_plan_alike():
    verdicts = set()
    for d in (tiny.department(seed, chance=0.15, work=4) for seed in range(80)):
        problem = problem_of(d)
        for pairs in islice(tiny.staffings(d), 0, 600, 3):
            plan, score = Evaluation(problem, with_nobodies(d, pairs)), tiny.score(d, pairs)
            assert (round(plan.score(problem.score), 6) if plan.is_legal else None) == score
            verdicts.add(plan.is_legal)
    assert verdicts == {True, False}


def unfairness(d, pairs):
    return round(sum(error**2 for error in errors(d.people, tiny.hours(d, pairs))), 6)


def solved(d, current=None):
    outcome = solve(d, Budget(20), current, keep=current is not None)
    assert outcome.status is Status.OPTIMAL
    return frozenset(outcome.plan.pairs)


def test_fairness_after_score_picks_the_fairest_of_the_best():
    # With scores of 0 or 1 there are ties to break.
    for d, plans in tiny.solvable(12, rules=["Max hours", "Carried over", "Hours"], work=4, scores=(0, 1)):
        pairs = solved(replace(d, fairness="after score"))
        assert (-plans[pairs], unfairness(d, pairs)) == min((-score, unfairness(d, p)) for p, score in plans.items())


def test_fairness_before_score_picks_the_best_of_the_fairest():
    for d, plans in tiny.solvable(12, chance=0.13, work=4, Fairness="before score"):
        pairs, plans = solved(d), tiny.least_short(d, plans)
        assert (unfairness(d, pairs), -plans[pairs]) == min((unfairness(d, p), -score) for p, score in plans.items())


def test_a_large_department_is_evened_out_a_few_people_at_a_time():
    d = tiny.department(0, rules=[], people=20, work=40)
    lopsided = frozenset((w % 4, w) for w in range(40))
    fairer = fairness.evened(d, problem_of(d), lopsided, Budget(20), hold_score=False)
    assert tiny.score(d, fairer) is not None
    assert unfairness(d, fairer) < unfairness(d, lopsided) / 10


def test_keep_makes_the_fewest_changes_and_then_the_best_score():
    for seed, (d, plans) in enumerate(tiny.solvable(25, rules=tiny.without(*tiny.OPEN_PLACES), chance=0.13)):
        current = {((seed + w * w) % 3, w) for w in range(4)}  # it may break any rule, and the last unit is new
        pairs = solved(d, Plan(tuple(current)))
        assert (len(pairs & current), plans[pairs]) == max((len(p & current), score) for p, score in plans.items())


@pytest.mark.parametrize("rule", ["proportional", "equal"])
def test_the_trade_off_curve_holds_exactly_the_points_that_nothing_beats(rule):
    lengths = set()
    for d, _ in tiny.solvable(8, rules=["Max hours", "cannot", "Min hours"], chance=0.6, Course_limit_rule=rule):
        expected = {}
        for y in range(1, 7):
            best = max(tiny.legal_plans(with_course_limit(d, y)).values(), default=None)
            if best is not None and best not in expected.values():
                expected[y] = best
        curve = tradeoffs.Curve(d)
        curve.trace(Budget(20))
        points = curve.points()
        assert {y: tiny.score(with_course_limit(d, y), point.plan) for y, point in points.items()} == expected
        assert all(point.status is Status.OPTIMAL and point.bound == point.objective for point in points.values())
        lengths.add(len(points))
    assert max(lengths) > 1

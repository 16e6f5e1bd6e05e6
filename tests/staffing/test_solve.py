"""Solve against brute force on tiny departments."""

from dataclasses import replace

import pytest

from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.capacity import errors, with_course_limit
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.problem import Plan
from tassign_core.staffing.solve import fairness, tradeoffs
from tassign_core.staffing.solve.run import solve
from tassign_core.staffing.solve.search.parallel import best_plan
from tests.staffing import tiny


def agrees(d):
    """Returns the best score, or None if there is no plan."""
    plans, found = tiny.legal_plans(d), best_plan(d, Budget(20))
    if not plans:
        assert found.status is Status.INFEASIBLE
        return None
    assert not simple_causes(d)
    assert found.status is Status.OPTIMAL
    assert plans[found.pairs] == max(plans.values()) == pytest.approx(found.score) == pytest.approx(found.bound)
    return plans[found.pairs]


@pytest.mark.parametrize("rule", tiny.RULES)
def test_each_rule_alone(rule):
    rules = [rule, "Max hours"] if rule in ("Hours", "Personal hours") else [rule]
    scores = [agrees(tiny.department(seed, rules, chance=0.8, work=4)) for seed in range(8)]
    assert any(score is not None for score in scores)


def test_all_rules_together():
    scores = [agrees(tiny.department(seed, chance=0.13)) for seed in range(80)]
    assert 15 < scores.count(None) < 65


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
    for d, plans in tiny.solvable(12, chance=0.13, Fairness="before score"):
        pairs = solved(d)
        assert (unfairness(d, pairs), -plans[pairs]) == min((unfairness(d, p), -score) for p, score in plans.items())


def test_a_large_department_is_evened_out_a_few_people_at_a_time():
    d = tiny.department(0, rules=[], people=20, work=40)
    lopsided = frozenset((w % 4, w) for w in range(40))
    fairer = fairness.evened(d, lopsided, Budget(20))
    assert tiny.score(d, fairer) is not None
    assert unfairness(d, fairer) < unfairness(d, lopsided) / 10


def test_keep_makes_the_fewest_changes_and_then_the_best_score():
    for seed, (d, plans) in enumerate(tiny.solvable(25, chance=0.13)):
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
        assert {y: tiny.score(with_course_limit(d, y), point.pairs) for y, point in points.items()} == expected
        assert all(point.status is Status.OPTIMAL and point.bound == point.score for point in points.values())
        lengths.add(len(points))
    assert max(lengths) > 1

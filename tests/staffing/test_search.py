"""The search as a whole: what it returns, when it stops, and what it leaves unloaded."""

import subprocess
import sys
from dataclasses import replace

import pytest

from benchmarks.generate import university
from tassign_core.assigning.problem import Offer
from tassign_core.assigning.search import parallel
from tassign_core.assigning.search.annealing import Annealer
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.shapes import Shapes
from tassign_core.assigning.workforce import Link, Typed
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.problem import StatedSuitability
from tassign_core.staffing.rules import problem_of
from tests.staffing import tiny
from tests.support import ROOT


def best_plan(department, budget, **options):
    return parallel.best_plan(problem_of(department), budget, **options)


@pytest.fixture(scope="module")
def faculty():
    return tiny.read(university.sheets(tutorials=400))


def test_stopping_returns_the_plan_that_was_announced(hard, faculty):
    told = []

    def listen(progress):
        told.append(progress)
        if progress.best is not None:
            budget.stop()

    budget = Budget(listener=listen)
    found = best_plan(faculty, budget)
    assert found.status is Status.FEASIBLE
    assert told[-1].best <= tiny.score(faculty, found.plan) == pytest.approx(found.objective)
    assert found.objective < found.bound <= told[-1].bound


def test_with_no_scores_the_first_plan_is_the_best(hard, faculty):
    offers = tuple({work: Offer(0.0, offer.hours) for work, offer in own.items()} for own in faculty.offers)
    people = tuple(
        replace(person, numbers={**person.numbers, c.REPEAT_BONUS.key: Typed(0)}) for person in faculty.people
    )
    found = best_plan(replace(faculty, people=people, suitability=StatedSuitability(offers)), Budget(60))
    assert (found.status, found.objective, found.bound) == (Status.OPTIMAL, 0, 0)


@pytest.fixture(scope="module")
def small():
    d = tiny.department(1, rules=["Max units"], chance=1.0)
    plans = tiny.legal_plans(d)
    return d, min(plans, key=plans.get), max(plans, key=plans.get), max(plans.values())


def test_without_time_a_legal_start_is_kept_and_an_illegal_one_is_not(small):
    d, worst, _, top = small
    kept = best_plan(d, Budget(0), start=worst)
    assert (kept.status, kept.plan) == (Status.FEASIBLE, worst)
    assert kept.bound >= top
    overloaded = best_plan(d, Budget(0), start=[(0, work) for work in range(len(d.work))])
    assert (overloaded.status, overloaded.plan) == (Status.UNKNOWN, None)


def test_a_start_that_meets_a_given_bound_needs_no_search(small):
    d, _, best, top = small
    assert best_plan(d, Budget(0), start=best, bound=top).status is Status.OPTIMAL


def test_a_plan_under_minimum_score_is_never_returned(small):
    d, worst, _, top = small
    reachable = replace(d, minimum_score=Typed(top))
    assert best_plan(reachable, Budget(0), start=worst).plan is None
    assert best_plan(reachable, Budget(60), start=worst).objective == top
    assert best_plan(replace(d, minimum_score=Typed(top + 0.01)), Budget(60)).status is Status.INFEASIBLE


def test_more_pins_than_places_is_impossible(small):
    assert best_plan(replace(small[0], musts=(Link(0, 0), Link(1, 0))), Budget(0)).status is Status.INFEASIBLE


def test_a_department_with_no_places_has_the_empty_plan_unless_someone_must_teach(small):
    d = replace(small[0], work=tuple(replace(piece, wanted=0, fewest=0, most=0) for piece in small[0].work))
    assert best_plan(d, Budget(60)).plan == frozenset()
    eager = replace(d, people=(replace(d.people[0], numbers={c.MIN_COUNT.key: Typed(1)}), *d.people[1:]))
    assert best_plan(eager, Budget(60)).status is Status.INFEASIBLE


def test_an_easy_book_loads_no_numba_and_gives_the_same_plan_each_time():
    script = (
        "import sys; from tests.staffing import tiny; from tassign_core.solving.budget import Budget;"
        "from tassign_core.assigning.search.parallel import best_plan;"
        "from tassign_core.staffing.rules import problem_of;"
        "d = tiny.department(0, ['Max units'], 0.5, people=12, work=20, scores=(0, 1));"
        "print(len({best_plan(problem_of(d), Budget(60)).plan for _ in range(3)} - {None}), 'numba' in sys.modules)"
    )
    ran = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert ran.stdout.split() == ["1", "False"]


def test_the_solver_repairs_a_plan_that_breaks_one_rule(faculty, hard):
    budget = Budget()
    legal = best_plan(faculty, budget.until_a_plan()).plan
    board = SearchBoard(Shapes(problem_of(faculty)), budget)
    moved = (
        (legal - {(p, w)}) | {(q, w)}
        for p, w in sorted(legal)
        for q in board.tables.offers["person"][:50].tolist()
        if w in faculty.offers[q] and (q, w) not in legal
    )
    broken = next(plan for plan in moved if tiny.score(faculty, plan) is None)
    annealer = Annealer(board.tables)
    annealer.seat(broken)
    assert annealer.repair(board, budget)
    assert tiny.score(faculty, board.plan) == pytest.approx(board.score)

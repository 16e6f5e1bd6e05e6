"""What PuLP holds is the true model: in files, in HiGHS, and in other solvers."""

import itertools
import os
import random
import sys

import highspy
import pulp
import pytest

from tassign_core import runs
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import INF, Model
from tassign_core.solving.pulp_bridge import solver_named
from tassign_core.solving.status import SolverError
from tests.balance.tiny import sheets_of
from tests.reruns import said
from tests.solving.stock import stock_objective
from tests.timetable.departments import book, pair


def seeded(seed):
    """A model with every kind of row and bound, and its best objective by enumeration."""
    rng, model = random.Random(seed), Model()
    ranges = [(0, 1), (-2, 2), (0, 3), (1, 1)]
    variables = [model.integer(*limits) for limits in ranges]
    model.binary()  # in no row, and with no cost
    free = model.real(-INF)
    model.require([(free, 1), (variables[1], -1)], 0, 0)
    inside = [rng.randint(*limits) for limits in ranges]
    rows = []
    for below, above in [(INF, 1), (1, INF), (1, 2), (INF, INF)]:
        weights = [rng.randint(-3, 3) / 3 for _ in ranges]
        middle = sum(w * x for w, x in zip(weights, inside, strict=True))
        rows.append((weights, middle - below, middle + above))
        model.require(zip(variables, weights, strict=True), *rows[-1][1:])
    model.require([], high=1)
    costs, maximise, constant = [rng.randint(-9, 9) for _ in ranges], bool(seed % 2), rng.choice([0, 7.5, -1e6])
    model.aim(zip(variables, costs, strict=True), maximise=maximise, constant=constant)

    def total(weights, point):
        return sum(w * x for w, x in zip(weights, point, strict=True))

    points = itertools.product(*(range(low, high + 1) for low, high in ranges))
    legal = [p for p in points if all(low - 1e-9 <= total(weights, p) <= high + 1e-9 for weights, low, high in rows)]
    return model, (max if maximise else min)(total(costs, point) for point in legal) + constant


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("seed", range(8))
def test_a_stock_solver_reaches_the_same_objective_from_the_file(tmp_path, seed, suffix):
    model, best = seeded(seed)
    model.write(path := tmp_path / f"model{suffix}")
    assert stock_objective(path) == pytest.approx(best, abs=1e-6)
    assert model.solve(Budget()).objective == pytest.approx(best, abs=1e-6)
    assert list(tmp_path.iterdir()) == [path]


def test_highs_solves_the_numbers_that_pulp_gave_it(monkeypatch):
    for overwrite in ("changeColsCost", "changeColsBounds", "changeRowsBounds"):
        monkeypatch.setattr(highspy.Highs, overwrite, lambda *_: pytest.fail("PuLP's numbers were overwritten"))
    model, best = seeded(2)
    assert model.solve(Budget()).objective == pytest.approx(best)


@pytest.mark.parametrize(("name", "words"), [("model.txt", ".lp or .mps"), ("missing/model.lp", "folder that exists")])
def test_a_file_that_cannot_be_written_gets_a_sentence(tmp_path, name, words):
    with pytest.raises(TassignError, match=words):
        seeded(0)[0].write(tmp_path / name)


def test_missing_cbc_says_how_to_add_it(monkeypatch):
    monkeypatch.setattr(pulp, "listSolvers", lambda **_: ["HiGHS"])
    with pytest.raises(SolverError, match=r'Set Solver to HiGHS, or add CBC with: pip install "pulp\[cbc\]"'):
        solver_named("cbc")


@pytest.fixture(params=["exit 1", "exit 0", "kill -9 $$"])
def failing_glpk(request, tmp_path, monkeypatch):
    if sys.platform == "win32":
        pytest.skip("the failing solver is a shell script")
    (tmp_path / "glpsol").write_text(f"#!/bin/sh\n{request.param}\n")
    (tmp_path / "glpsol").chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.setenv("TMPDIR", str(tmp_path))


WORKBOOKS = {
    "balance": lambda solver: Book.of(sheets_of([("A", 0, 3), ("B", 1, 3)], [("Marking", 1, 5, None)], Solver=solver)),
    "timetable": lambda solver: book(pair(Settings={"Solver": solver})),
}


@pytest.mark.usefixtures("failing_glpk")
@pytest.mark.parametrize(("template", "cell"), [("balance", "Settings!B3"), ("timetable", "Settings!B6")])
@pytest.mark.parametrize(("solver", "words"), [("glpk", "failed"), ("Abacus", "is not installed")])
def test_a_solver_that_fails_or_is_missing_is_named_by_its_cell(template, cell, solver, words):
    report = runs.solve(WORKBOOKS[template](solver))
    ((named, sentence),) = said(report, "error")
    assert (report.status, named) == ("invalid", cell)
    assert words in sentence and "Set Solver to" in sentence and "HiGHS" in sentence


@pytest.mark.usefixtures("failing_glpk")
def test_a_solver_that_was_not_needed_is_said_to_be_unused():
    report = runs.solve(Book.of(sheets_of([("A", 0, None)], [("Marking", 1, 5, None)], Solver="glpk")))
    ((cell, sentence),) = said(report, "warning")
    assert (report.status, cell) == ("optimal", "Settings!B3") and "was not used" in sentence

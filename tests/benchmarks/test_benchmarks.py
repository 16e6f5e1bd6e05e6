import csv
import os
from dataclasses import replace

import pytest

from benchmarks import qu_grid, term
from benchmarks.__main__ import main
from benchmarks.baselines.engines import Answer, read_cbc_log
from benchmarks.baselines.workbook import Workbook
from benchmarks.measure import Point, Run, measure, passes_audit, timeline
from benchmarks.medians import median_run
from benchmarks.solvers import TASSIGN, Solver
from benchmarks.verdicts import bound_standing, rivals, standing
from tests.support import ROOT, need

CASES = ROOT / "benchmarks" / "cases"


@pytest.mark.parametrize(("case", "optimum"), [("proctors-paper", 21), ("instructors-60", 4770)])
def test_a_baseline_reaches_the_known_optimum(case, optimum, tmp_path):
    run = measure(CASES / f"{case}.xlsx", Solver("highs"), 60, tmp_path / "plan.xlsx")
    assert (run.status, run.objective) == ("optimal", pytest.approx(optimum))
    assert run.timeline[-1].objective == pytest.approx(optimum)


def test_the_command_compares_tassign_with_the_printed_model(tmp_path):
    main(["qu-20x20-M2-1", "balance-paper", "--solvers", "tassign", "highs", "--time-limit=60", f"--out={tmp_path}"])
    rows = list(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))
    assert [(row["solver"], row["status"]) for row in rows] == [("tassign", "optimal"), ("highs", "optimal")] * 2
    assert float(rows[0]["objective"]) == float(rows[1]["objective"]) == pytest.approx(367.24)
    assert 0 < float(rows[0]["first_plan_seconds"]) <= float(rows[0]["wall_seconds"])
    assert "agree on every status and objective" in (tmp_path / "results.md").read_text()


@pytest.mark.parametrize("case", ["rules-40", "school-750"])
def test_a_papers_model_refuses_rules_that_it_would_pass_over(case, tmp_path):
    assert measure(CASES / f"{case}.xlsx", Solver("highs"), 60, tmp_path / "plan.xlsx").status == "not modelled"


def test_another_checkout_takes_turns_and_every_solved_workbook_is_kept(tmp_path, monkeypatch):
    monkeypatch.setattr(Solver, "prepare", lambda _: "")  # this case needs nothing compiled
    main(["instructors-60", "--solvers", "tassign", f"--beside={ROOT}", "--runs=2", f"--out={tmp_path}"])
    rows = list(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))
    assert [(row["solver"], row["objective"]) for row in rows] == [("tassign", "4770.0"), ("beside", "4770.0")] * 2
    assert len(list(tmp_path.glob("solved/instructors-60.*-6s-[12].xlsx"))) == 4
    assert "| tassign (6 s) | other checkout (6 s) | matches | matches |" in (tmp_path / "results.md").read_text()


def test_a_rival_that_claims_another_objective_fails_the_audit(tmp_path):
    run = measure(CASES / "instructors-60.xlsx", TASSIGN, 60, solved := tmp_path / "plan.xlsx")
    assert passes_audit(run, solved)
    assert not passes_audit(replace(run, objective=4780), solved)


@pytest.mark.parametrize(
    ("case", "status", "optimum"),
    [
        ("tutorials-30", "optimal", 25.3),
        ("instructors-60", "optimal", 4770),
        ("rules-40", "optimal", 63.85),
        ("rules-40-infeasible", "infeasible", None),
        ("balance-30", "not modelled", None),
    ],
)
def test_cp_sat_reaches_the_known_optimum_with_a_plan_that_passes_the_audit(case, status, optimum, tmp_path):
    need(python := os.environ.get("TASSIGN_CPSAT_PYTHON"), "TASSIGN_CPSAT_PYTHON to name a Python with ortools")
    run = measure(CASES / f"{case}.xlsx", Solver("cpsat", python=python), 120, tmp_path / "plan.xlsx")
    assert (run.status, run.objective, run.bound) == (status, pytest.approx(optimum), pytest.approx(optimum))


def test_cover_and_advise_are_measured(tmp_path, monkeypatch):
    monkeypatch.setattr(term, "_PEOPLE_COVERED", 1)
    term.main(["--cover=instructors-60", "--advise=instructors-60", "--time-limit=2", f"--out={tmp_path}"])
    cover, advise = (line.split(" | ") for line in (tmp_path / "results.md").read_text().splitlines()[-2:])
    assert (cover[1], advise[1]) == ("cover", "advise (2 s)")
    assert int(cover[2]) == len(Workbook(tmp_path / "instructors-60-cover.xlsx")["Cover"]) > 0


def made(solver="tassign", limit=6, objective=9, bound=10, wall=1, shortfall=0):
    return Run("case", solver, limit, "feasible" if objective else "unknown", objective, bound, wall, 1, shortfall)


@pytest.mark.parametrize(
    ("runs", "middle"),
    [
        ([(7, 12, 5, 0), (9, 11, 2, 0), (8, 10, 1, 0)], (8, 11, 2, 0)),
        ([(7, 12, 1, 0), (9, 11, 3, 0)], (7, 12, 2, 0)),
        ([(7, 5, 1, 0), (9, 4, 3, 0)], (9, 4, 2, 0)),
        ([(None, 12, 1, 0), (9, 11, 1, 0), (8, 10, 1, 0)], (8, 11, 1, 0)),
        ([(5, 6, 1, 1), (9, 11, 1, 3), (2, 4, 1, 2)], (2, 4, 1, 2)),
    ],
)
def test_the_median_is_the_middle_plan_and_of_two_the_worse(runs, middle):
    assert median_run([made("tassign", 6, *figures) for figures in runs]) == made("tassign", 6, *middle)


def test_the_shortfall_is_judged_before_the_score_and_bounds_only_at_the_same_shortfall():
    ours = made(objective=5, bound=6, shortfall=2)
    assert standing(ours, [shorter := made("cpsat", shortfall=3)]) == "ahead by 1 in shortfall"
    assert standing(ours, [alike := made("cpsat", shortfall=2)]) == "behind by 4"
    assert (bound_standing(ours, [shorter]), bound_standing(ours, [alike])) == ("", "tighter by 4")


def test_another_checkout_is_compared_at_the_same_limit():
    runs = [made(limit=30), made("beside", 6), made("beside", 30), made("cpsat", 30)]
    assert [name for name, _ in rivals(runs[0], runs)] == ["CP-SAT (30 s)", "other checkout (30 s)"]


def test_a_timeline_counts_from_the_start_of_the_process():
    # The first line shows that the program's clock is 0.5 s late; the other two were held back.
    lines = [(0.5, "[0.0 s] Reading"), (9, "[1.0 s] Search: best plan -12.5, bound 14"), (9, "[2.0 s] A: best plan 3")]
    assert timeline(lines, Point(10, 3)) == [Point(1.5, -12.5), Point(2.5, 3)]


def test_a_timeline_holds_only_improvements():
    lines = [(n, f"[{n}.0 s] Stage: best plan {score}") for n, score in enumerate([5, 9, 7, 9])]
    assert timeline(lines, Point(10, 9)) == [Point(0, 5), Point(1, 9)]


@pytest.mark.parametrize(
    ("ours", "theirs", "verdict"),
    [
        (("feasible", 9, 10), ("feasible", 7, 12), "ahead by 2"),
        (("feasible", 9, 5), ("feasible", 7, 6), "behind by 2"),
        (("optimal", 9, 9), ("feasible", 9, 12), "matches"),
        (("feasible", 9, 10), ("unknown", None, 12), "ahead: it has no plan"),
        (("unknown", None, 10), ("feasible", 7, 12), "behind: no answer"),
        (("infeasible", None, None), ("feasible", 7, 12), "CONTRADICTS its plan"),
        (("feasible", 110, 105), ("bound", None, 100), "10.00% above its proved bound"),
    ],
)
def test_the_verdict_holds_whichever_way_the_objective_runs(ours, theirs, verdict):
    assert standing(Run("case", "tassign", 6, *ours, 1, 1), [Run("case", "highs", 60, *theirs, 1, 1)]) == verdict


@pytest.mark.parametrize(("seconds", "status"), [(0.4, "infeasible"), (30.2, "unknown")])
def test_cbc_proves_nothing_once_its_time_is_up(seconds, status):
    log = f"Pre-processing says infeasible or unbounded\nTotal time (Wallclock seconds):   {seconds}"
    assert read_cbc_log(log, True, 30, print) == Answer(status)


def test_the_grid_is_the_papers_and_is_seeded():
    instances = list(qu_grid.instances(10))
    assert len(instances) == 450
    assert qu_grid.sheets(instances[0]) == qu_grid.sheets(instances[0]) != qu_grid.sheets(instances[1])
    clashing = qu_grid.sheets(qu_grid.Instance(25, 15, "M1", 1))
    assert [len(clashing[name]) - 1 for name in ("Tutorials", "TAs", "Clashes")] == [25, 15, 5]

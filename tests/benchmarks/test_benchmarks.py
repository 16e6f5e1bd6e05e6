import csv

import pytest

from benchmarks import qu_grid
from benchmarks.__main__ import main
from benchmarks.baselines.engines import Answer, read_cbc_log
from benchmarks.measure import Point, Run, measure, timeline
from benchmarks.tables import standing
from tests.support import ROOT

CASES = ROOT / "benchmarks" / "cases"


@pytest.mark.parametrize(("case", "optimum"), [("proctors-paper", 21), ("instructors-60", 4770)])
def test_a_baseline_reaches_the_known_optimum(case, optimum):
    run = measure(CASES / f"{case}.xlsx", "highs", 60)
    assert (run.status, run.objective) == ("optimal", pytest.approx(optimum))
    assert run.timeline[-1].objective == pytest.approx(optimum)


def test_the_command_compares_tassign_with_the_printed_model(tmp_path):
    main(["qu-20x20-M2-1", "balance-paper", "--solvers", "tassign", "highs", "--time-limit=60", f"--out={tmp_path}"])
    rows = list(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))
    assert [(row["solver"], row["status"]) for row in rows] == [("tassign", "optimal"), ("highs", "optimal")] * 2
    assert float(rows[0]["objective"]) == float(rows[1]["objective"]) == pytest.approx(367.24)
    assert 0 < float(rows[0]["first_plan_seconds"]) <= float(rows[0]["wall_seconds"])
    assert "agree on every status and objective" in (tmp_path / "results.md").read_text()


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

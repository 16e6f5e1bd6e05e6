import csv

import pytest

from benchmarks import qu_grid
from benchmarks.__main__ import main
from benchmarks.baselines.engines import Answer, read_cbc_log
from benchmarks.measure import Point, measure, timeline
from tests.support import ROOT

CASES = ROOT / "benchmarks" / "cases"


@pytest.mark.parametrize(
    ("case", "optimum"), [("proctors-paper", 21), ("balance-paper", 367.24), ("instructors-60", 4770)]
)
def test_a_baseline_reaches_the_known_optimum(case, optimum):
    run = measure(CASES / f"{case}.xlsx", "highs", 60)
    assert (run.status, run.objective) == ("optimal", pytest.approx(optimum))
    assert run.timeline[-1].objective == pytest.approx(optimum)


def test_the_command_compares_tassign_with_the_printed_model(tmp_path):
    main(["qu-20x20-M2-1", "proctors-paper", "--solvers", "tassign", "highs", "--time-limit=60", f"--out={tmp_path}"])
    rows = list(csv.DictReader((tmp_path / "runs.csv").read_text().splitlines()))
    assert [(row["solver"], row["status"]) for row in rows] == [("tassign", "optimal"), ("highs", "optimal")] * 2
    assert "agree on every status and objective" in (tmp_path / "results.md").read_text()


def test_a_timeline_counts_from_the_start_of_the_process():
    # The first line shows that the program's clock is 0.5 s late; the other two were held back.
    lines = [(0.5, "[0.0 s] Reading"), (9, "[1.0 s] Search: best plan -12.5, bound 14"), (9, "[2.0 s] A: best plan 3")]
    assert timeline(lines, Point(10, 3)) == [Point(1.5, -12.5), Point(2.5, 3)]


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

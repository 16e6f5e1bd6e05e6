"""The file that `solve --model` writes states the whole problem."""

import json
import subprocess
import sys

import pytest

from tests.solving.stock import stock_objective
from tests.support import ROOT


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize(("case", "optimum"), [("tutorials-30", 25.3), ("instructors-60", 4770)])
def test_a_stock_solver_reaches_the_same_objective(case, optimum, suffix, tmp_path):
    model, workbook = tmp_path / f"model{suffix}", ROOT / "benchmarks" / "cases" / f"{case}.xlsx"
    arguments = ["solve", workbook, "-o", tmp_path / "out.xlsx", "--model", model, "--json"]
    done = subprocess.run([sys.executable, "-m", "tassign", *arguments], capture_output=True, check=True)
    assert stock_objective(model) == pytest.approx(optimum) == json.loads(done.stdout)["objective"]

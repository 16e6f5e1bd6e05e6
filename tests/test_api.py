import numpy as np
import pandas as pd
import pytest

import tassign
from tassign_core import catalog
from tests.support import ROOT


def frames():
    return {
        "TAs": pd.DataFrame({"Name": ["007", "NA"], "Max hours": [2, np.nan]}),
        "Tutorials": pd.DataFrame({"ID": ["T1", "T2"], "Course": "ART", "Hours": pd.array([2, 2], dtype="Int64")}),
        "Suitability": pd.DataFrame([["best", "can"], ["can", "best"]], index=["007", "NA"], columns=["T1", "T2"]),
        "Settings": {"Fairness": "off"},
    }


def test_frames_in_and_out():
    result = tassign.solve(frames())
    assert (result.status, result.objective, result.bound, result.gap) == ("optimal", 2, 2, 0)
    assert result["Assignments"][["ID", "Person"]].to_numpy().tolist() == [["T1", "007"], ["T2", "NA"]]
    assert result["Assignments"]["Hours"].sum() == 4
    assert result.errors.empty


def test_results_go_back_in_to_be_checked_kept_and_questioned():
    solved = frames() | tassign.solve(frames()).sheets
    assert tassign.why(solved, "NA", "T1").startswith("NA could take T1")
    solved["Assignments"]["Person"] = "NA"
    assert tassign.check(solved).objective == 1
    assert tassign.solve(solved, keep=True).objective == 1
    assert tassign.solve(solved).objective == 2


def test_bad_input_is_a_result_that_names_the_cell():
    sheets = frames()
    sheets["TAs"]["Max hours"] = [2, "plenty"]
    result = tassign.solve(sheets)
    assert (result.status, result.errors[["Sheet", "Cell"]].to_numpy().tolist()) == ("invalid", [["TAs", "B3"]])
    with pytest.raises(KeyError, match="invalid result has no Assignments"):
        result["Assignments"]


def test_a_file_is_written_only_when_asked(tmp_path):
    template = ROOT / "benchmarks" / "cases" / "balance-paper.xlsx"
    before = template.read_bytes()
    result = tassign.solve(template, out=tmp_path / "out.xlsx")
    assert template.read_bytes() == before
    assert tassign.check(tassign.read(tmp_path / "out.xlsx")).objective == result.objective == pytest.approx(367.24)


@pytest.mark.parametrize(
    "mistake",
    [
        lambda: tassign.solve("absent.xlsx"),
        lambda: tassign.solve("absent.xlsx", out="out.xlsx"),
        lambda: tassign.solve(frames(), out="out.xlsx"),
        lambda: tassign.solve(frames(), time_limit=0),
        lambda: tassign.solve({"TAs": [["Name"]]}),
        lambda: tassign.solve(pd.DataFrame()),
        lambda: tassign.example("rota"),
    ],
)
def test_a_mistaken_call_raises_one_kind_of_error(mistake):
    with pytest.raises(tassign.TassignError):
        mistake()


@pytest.mark.parametrize("template", catalog.TEMPLATE_NAMES)
def test_every_example_is_sound_input(template):
    result = tassign.check(tassign.example(template))
    assert (result.status, len(result.errors)) == ("feasible", 0)

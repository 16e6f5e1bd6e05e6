"""The two promises: what version 1.0.0 stored still opens whole, and a program written against it still runs.

Add to these tests, and never change one to suit the code. The add-in's part is in addin/test_released.py.
"""

import json
import shutil
import subprocess
import sys

import openpyxl
import pandas as pd
import pytest

import tassign
from tests.support import FORMAT_1

EXPECTED = json.loads((FORMAT_1 / "expected.json").read_text())
TEMPLATES = ["tutorials", "instructors", "load", "proctors", "balance", "timetable"]


def cells(path):
    return {sheet.title: list(sheet.values) for sheet in openpyxl.load_workbook(path)}


@pytest.mark.parametrize("name", EXPECTED)
def test_a_stored_workbook_gives_its_stored_results(name, tmp_path):
    path, expected = shutil.copyfile(FORMAT_1 / name, tmp_path / name), EXPECTED[name]
    before = cells(path)
    result = tassign.solve(path, time_limit=300, out=path)
    assert (result.status, result.objective) == (expected["status"], pytest.approx(expected["objective"]))
    after = cells(path)
    assert [sheet for sheet in after if sheet in before] == list(before)
    assert not [sheet for sheet in after if sheet.endswith("(tassign)")]
    for sheet, columns in expected["sheets"].items():
        assert [column for column in after[sheet][0] if column in columns] == columns, sheet
        assert set(columns) <= set(result[sheet].columns), sheet
    inputs = before.keys() - expected["sheets"].keys()
    assert "Settings" in inputs
    assert {sheet: after[sheet] for sheet in inputs} == {sheet: before[sheet] for sheet in inputs}


@pytest.fixture
def stored(tmp_path):
    return shutil.copyfile(FORMAT_1 / "tutorials.xlsx", tmp_path / "plan.xlsx")


BEST = EXPECTED["tutorials.xlsx"]["objective"]

# Python


def test_every_name_is_still_public():
    assert {"Result", "TassignError", "check", "example", "export", "read", "solve", "why"} <= set(tassign.__all__)


@pytest.mark.parametrize("template", TEMPLATES)
def test_example(template):
    sheets = tassign.example(template=template)
    assert ["Template", template] in sheets["Settings"][["Setting", "Value"]].to_numpy().tolist()
    assert tassign.check(sheets).status == "feasible"


def test_solve_and_its_result(stored, tmp_path):
    result = tassign.solve(workbook=str(stored), time_limit=60, keep=True, out=str(tmp_path / "out.xlsx"))
    assert isinstance(result, tassign.Result)
    assert (result.status, result.objective, result.bound, result.gap) == ("optimal", BEST, BEST, 0)
    assert result.seconds > 0
    assert result.message.startswith("Every rule holds")
    assert list(result.errors.columns) == ["Severity", "Sheet", "Cell", "Problem", "Fix"]
    assert result["Assignments"] is result.sheets["Assignments"]
    assert list(result["Assignments"]["Person"]) == list(
        tassign.read(file=tmp_path / "out.xlsx")["Assignments"]["Person"]
    )
    with pytest.raises(KeyError):
        result["Seating"]


def test_a_result_can_be_made_by_position_or_by_name():
    fields = {"status": "optimal", "objective": 1, "bound": 1, "gap": 0, "seconds": 2, "message": "", "sheets": {}}
    assert tassign.Result(*fields.values()) == tassign.Result(**fields)


def test_frames_and_a_dict_of_settings():
    sheets = {
        "TAs": pd.DataFrame({"Name": ["TA 1", "TA 2"], "Max hours": [2, 4]}),
        "Tutorials": pd.DataFrame({"ID": ["T1", "T2"], "Course": "MATH 101", "Hours": 2}),
        "Suitability": pd.DataFrame({"T1": ["best", "can"], "T2": ["best", "best"]}, index=["TA 1", "TA 2"]),
        "Settings": {"Template": "tutorials"},
    }
    solved = sheets | tassign.solve(sheets).sheets
    assert tassign.check(solved).objective == 2
    assert "TA 2" in tassign.why(workbook=solved, person="TA 2", work="T1")


def test_check_and_export(stored, tmp_path):
    result = tassign.check(workbook=stored, out=tmp_path / "out.xlsx")
    assert (result.status, result.objective, result.bound, result.gap) == ("feasible", BEST, None, None)
    assert "Errors" in cells(tmp_path / "out.xlsx")
    files = tassign.export(workbook=tassign.read(stored), to=str(tmp_path / "pages"))
    assert isinstance(files, list)
    assert tmp_path / "pages" / "index.html" in files
    assert {".html", ".ics"} <= {file.suffix for file in files if file.is_file()}


def test_the_error_and_its_attributes(stored, tmp_path):
    with pytest.raises(tassign.TassignError) as caught:
        tassign.read(tmp_path / "missing.xlsx")
    assert str(caught.value) == f"{caught.value.problem} {caught.value.fix}"
    sheets = tassign.read(stored)
    sheets["TAs"].loc[0, "Max hours"] = "many"
    with pytest.raises(tassign.TassignError) as caught:
        tassign.export(sheets, tmp_path / "pages")
    cell = caught.value.cell
    assert (cell.sheet, cell.row, cell.column) == ("TAs", 1, list(sheets["TAs"]).index("Max hours"))
    assert str(cell) == f"TAs!{cell.address}"
    made = tassign.TassignError(problem="Wrong.", fix="Mend it.", cell=cell)
    assert (made.finding.problem, made.finding.fix, made.finding.cell) == ("Wrong.", "Mend it.", cell)


# Commands


def run(*arguments, code=0, **options):
    command = [sys.executable, "-m", "tassign", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == code, done.stdout + done.stderr
    return done.stdout


def test_version_and_help():
    assert run("--version").startswith("tassign ")
    assert run("-h") == run("--help")


def test_new(tmp_path):
    run("new", "load", tmp_path / "blank.xlsx")
    run("new", "load", tmp_path / "filled.xlsx", "--example")
    assert (
        len(tassign.read(tmp_path / "blank.xlsx")["Units"]) == 0 < len(tassign.read(tmp_path / "filled.xlsx")["Units"])
    )


@pytest.mark.parametrize("out", ["-o", "--out"])
@pytest.mark.parametrize(("command", "status"), [("solve --time-limit 60 --keep", "optimal"), ("check", "feasible")])
def test_solve_and_check(command, status, out, stored, tmp_path):
    record = json.loads(run(*command.split(), stored, out, tmp_path / "out.xlsx", "--json"))
    assert record.keys() >= {"status", "objective", "bound", "gap", "seconds", "errors"}
    assert (record["status"], record["objective"]) == (status, BEST)
    assert "Assignments" in cells(tmp_path / "out.xlsx")
    assert stored.read_bytes() == (FORMAT_1 / "tutorials.xlsx").read_bytes()


def test_exit_codes_and_errors_as_json(tmp_path):
    record = json.loads(run("solve", FORMAT_1 / "impossible.xlsx", "-o", tmp_path / "out.xlsx", "--json", code=1))
    assert record["errors"][0].keys() >= {"severity", "sheet", "cell", "problem", "fix"}
    assert "conflict" in {error["severity"] for error in record["errors"]}
    assert json.loads(run("check", tmp_path / "missing.xlsx", "--json", code=2))["status"] == "invalid"


def test_why_and_export(stored, tmp_path):
    place = tassign.read(stored)["Assignments"].iloc[0]
    assert place["Person"] in run("why", stored, place["Person"], place["ID"])
    run("export", stored, "--to", tmp_path / "pages")
    assert (tmp_path / "pages" / "index.html").exists()


@pytest.mark.parametrize(
    ("role", "source", "sheet", "cell"),
    [
        ("people", "Name,Max hours\n{person},17", "TAs", 17),
        ("work", "ID,Course,Hours\nNEW-1,NEW 100,2", "Tutorials", "NEW-1"),
        ("preferences", "Name,{work},{other}\n{person},cannot,best", "Suitability", "cannot"),
        ("unavailable", "Name,When\n{person},Sat 09:00-10:00", "TAs", "Sat 09:00-10:00"),
        ("available", "Name,When\n{person},Mon 09:00-10:00", "TAs", "Mon 10:00-"),
    ],
)
def test_import(role, source, sheet, cell, stored, tmp_path):
    plan, before = tassign.read(stored)["Assignments"], cells(stored)[sheet]
    (tmp_path / "source.csv").write_text(
        source.format(person=plan["Person"][0], work=plan["ID"][0], other=plan["ID"][1])
    )
    run("import", stored, tmp_path / "source.csv", "--as", role, "--replace")
    assert str(cells(stored)[sheet]).count(str(cell)) > str(before).count(str(cell))


def test_the_add_ins_commands(tmp_path):
    for out, file in (("-o", "a.xlam"), ("--out", "b.xlam")):
        run("addin", "build", out, tmp_path / file)
        assert (tmp_path / file).read_bytes().startswith(b"PK")
    for command in ("addin install", "addin remove", "doctor"):  # only asked for help, as they act on the real Excel
        assert f"tassign {command} [OPTIONS]\n" in run(*command.split(), "--help")

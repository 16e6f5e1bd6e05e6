"""The commands, as a user types them."""

import json
import shutil
import signal
import subprocess
import sys

import openpyxl
import pytest

from tassign_core import catalog
from tests.support import ROOT, shared

CASES = ROOT / "benchmarks" / "cases"


def tassign(*arguments):
    return subprocess.run([sys.executable, "-m", "tassign", *map(str, arguments)], capture_output=True, text=True)


def record(*arguments):
    done = tassign(*arguments, "--json")
    assert "Traceback" not in done.stderr
    return done.returncode, json.loads(done.stdout)


def edit(path, sheet, **values):
    book = openpyxl.load_workbook(path)
    for address, value in values.items():
        book[sheet][address] = value
    book.save(path)


def rows(path, sheet):
    return list(openpyxl.load_workbook(path)[sheet].values)


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    path = tmp_path_factory.mktemp("cli") / "solved.xlsx"
    assert tassign("new", "tutorials", path, "--example").returncode == 0
    assert tassign("solve", path).returncode == 0
    return path


@pytest.fixture
def solved(original, tmp_path):
    return shutil.copyfile(original, tmp_path / "plan é.xlsx")


def test_json_is_one_object_and_a_copy_leaves_the_file_alone(solved, tmp_path):
    before = solved.read_bytes()
    code, result = record("solve", solved, "-o", tmp_path / "out.xlsx")
    assert list(result) == ["status", "objective", "bound", "gap", "shortfall", "seconds", "errors"]
    assert (code, result["status"], result["gap"], result["errors"]) == (0, "optimal", 0, [])
    assert solved.read_bytes() == before
    assert [row[:2] for row in rows(tmp_path / "out.xlsx", "Summary")[1:3]] == [
        ("Status", "optimal"),
        ("Objective", result["objective"]),
    ]


def test_bad_input_is_all_reported_and_the_plan_stays(solved):
    plan = rows(solved, "Assignments")
    edit(solved, "TAs", B2="lots", B3=99)
    code, result = record("solve", solved)
    assert (code, result["status"]) == (2, "invalid")
    assert [(error["sheet"], error["cell"][1:]) for error in result["errors"]] == [("TAs", "2"), ("TAs", "3")]
    assert rows(solved, "Assignments") == plan


def test_check_finds_what_a_hand_edit_broke(solved):
    assert record("check", solved)[0] == 0
    edit(solved, "Assignments", D2=None)
    code, result = record("check", solved)
    assert (code, result["status"], result["bound"]) == (1, "infeasible", None)
    assert {error["severity"] for error in result["errors"]} == {"broken rule"}


def test_new_never_overwrites(solved):
    before = solved.read_bytes()
    assert tassign("new", "tutorials", solved).returncode == 2
    assert solved.read_bytes() == before


def test_a_missing_file_is_a_sentence(tmp_path):
    code, result = record("solve", tmp_path / "absent.xlsx")
    assert (code, result["status"]) == (2, "invalid")
    assert "absent.xlsx" in result["errors"][0]["problem"]


def test_an_unknown_template_lists_the_real_ones(tmp_path):
    done = tassign("new", "rota", tmp_path / "rota.xlsx")
    assert done.returncode == 2
    assert all(name in done.stderr for name in catalog.TEMPLATE_NAMES)


def test_control_codes_in_a_name_never_reach_the_terminal(solved):
    done = tassign("why", solved, "[red]\x1b[2J", "T1")
    assert done.returncode == 2
    assert "[red]" in done.stderr
    assert "\x1b" not in done.stderr


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_writes_the_best_plan_so_far(tmp_path):
    arguments = ["solve", CASES / "load-s2-loose.xlsx", "-o", tmp_path / "out.xlsx", "--time-limit", "3000", "--json"]
    with subprocess.Popen(
        [sys.executable, "-m", "tassign", *arguments],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        try:
            next(line for line in running.stderr if "best plan" in line)
            running.send_signal(signal.SIGINT)
            result = json.loads(running.communicate(timeout=120)[0])
        finally:
            running.kill()
    assert result["status"] == "feasible"
    assert rows(tmp_path / "out.xlsx", "Summary")[2][:2] == ("Objective", result["objective"])


def test_an_easy_workbook_loads_nothing_slow(solved):
    code = (
        "import sys, pathlib; from tassign_core import cli, commands, solving;"
        "commands.solve_file(pathlib.Path(sys.argv[1]), None, solving.budget.Budget());"
        "print(sorted({'numba', 'pandas', 'xlwings'} & set(sys.modules)))"
    )
    assert subprocess.check_output([sys.executable, "-c", code, solved], text=True).strip() == "[]"


@pytest.mark.parametrize(
    ("case", "best"),
    [
        ("tutorials-real-labs", 41),
        ("tutorials-30", 25.3),
        ("instructors-60", 4770),
        ("proctors-paper", 21),
        ("balance-paper", 367.24),
    ],
)
def test_the_referee_accepts_the_proved_optimum(case, best, tmp_path):
    out = tmp_path / f"{case}.xlsx"
    _, result = record("solve", shared(f"cases/{case}.xlsx"), "-o", out)
    assert (result["status"], result["objective"]) == ("optimal", pytest.approx(best))
    assert subprocess.run([sys.executable, shared("referee.py"), out], capture_output=True).returncode == 0

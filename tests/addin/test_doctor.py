"""Doctor's checks and its advice."""

import json
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from tassign_addin import buttons, doctor, installer, policy, repair, trial
from tassign_addin.doctor import Health
from tassign_addin.places import Places
from tassign_core import catalog
from tassign_core.files.template import write_template
from tassign_core.findings import TassignError
from tests.addin.engine import App

DEFENDER = r"HKEY_LOCAL_MACHINE\Software\Policies\Microsoft\Windows Defender"
RULE = (rf"{DEFENDER}\Windows Defender Exploit Guard\ASR\Rules", "d4f940ab-401b-4efc-aadc-ad5f3c50688a")
POLICY = r"HKEY_CURRENT_USER\Software\Policies\Microsoft\Office\16.0\Excel\Security"
CHOICE = r"HKEY_CURRENT_USER\Software\Microsoft\Office\16.0\Excel\Security"


@pytest.mark.parametrize(
    ("harm", "fault"),
    [
        (lambda places: places.addin.unlink(), "not installed"),
        (lambda places: places.addin.write_bytes(b"PK"), "damaged"),
        (lambda places: installer.install(places, "/old/python"), "another Python, /old/python"),
        (lambda places: places.script.unlink(), "missing or out of date"),
    ],
)
def test_doctor_sees_what_is_wrong_with_the_add_in(home, harm, fault):
    installer.install(places := Places.here("darwin"))
    harm(places)
    with pytest.raises(TassignError, match=fault):
        doctor.installed_addin(places)


def test_doctor_passes_without_excel_where_there_can_be_none():
    assert [(part, verdict.health) for part, verdict in doctor.examine("linux")] == [
        *((part, Health.OK) for part in ("Python", "Solver", "Compiled search", "xlwings")),
        ("Excel and the add-in", Health.SKIPPED),
    ]


def test_doctor_names_the_fix_for_each_fault(home, monkeypatch):
    for module in ("tassign_core.runs", "numba"):
        monkeypatch.setitem(sys.modules, module, None)
    monkeypatch.delattr("tassign_core.runs", raising=False)
    verdicts = dict(doctor.examine("win32"))
    fixes = {"Solver": repair.reinstall(), "Compiled search": "Visual C++", "Add-in": repair.reinstall_addin()}
    for part, fix in fixes.items():
        assert verdicts[part].health is Health.FAULT
        assert fix in verdicts[part].text
    assert verdicts["Solve in Excel"].health is Health.SKIPPED


@pytest.mark.parametrize(
    ("registry", "named"),
    [
        ({}, None),
        ({RULE: "1"}, "child processes"),
        ({RULE: "2"}, None),  # audit only
        ({(rf"{DEFENDER}\Policy Manager", "ASRRules"): f"other=2|{RULE[1].upper()}=1"}, "child processes"),
        ({(CHOICE, "RequireAddinSig"): 1}, "signed"),
        ({(CHOICE, "DisableAllAddins"): 1, (POLICY, "DisableAllAddins"): 0}, None),
        ({(POLICY, "VBAWarnings"): 4}, None),  # the start-up folder is still trusted
        (
            {(POLICY, "VBAWarnings"): 4, (rf"{POLICY}\Trusted Locations", "AllLocationsDisabled"): 1},
            "Trusted Locations",
        ),
    ],
)
def test_settings_that_block_the_add_in_are_named(registry, named):
    found = list(policy.blocking_settings(lambda key, name: registry.get((key, name))))
    assert [named in setting for setting in found] == [True] * bool(named)


@pytest.fixture
def installed_from(monkeypatch, tmp_path):
    def pretend(origin, by="pip"):
        records = {"direct_url.json": origin and json.dumps(origin), "INSTALLER": f"{by}\n"}
        monkeypatch.setattr(repair, "distribution", lambda name: SimpleNamespace(read_text=records.get))
        monkeypatch.setattr(sys, "prefix", str(tmp_path / "python"))

    return pretend


def test_repair_advice_names_the_place_that_tassign_came_from(installed_from, tmp_path):
    (folder := tmp_path / "Zoë's downloads").mkdir()
    installed_from({"url": folder.as_uri(), "dir_info": {}})
    assert repair.reinstall_command() == [sys.executable, "-m", "pip", "install", "--force-reinstall", str(folder)]
    installed_from({"url": "https://example.org/t.git", "vcs_info": {"vcs": "git", "commit_id": "abc"}}, by="uv")
    assert repair.reinstall_command()[:3] == ["uv", "pip", "install"]
    assert repair.reinstall_command()[-1] == "git+https://example.org/t.git@abc"
    for origin in (None, {"url": (tmp_path / "deleted").as_uri()}):
        installed_from(origin)
        assert repair.reinstall().startswith("Download tassign again")
    (tmp_path / "uninstall.exe").touch()
    assert repair.reinstall() == repair.reinstall_addin() == "Close Excel and run tassign-setup.exe again."


def test_the_trial_ends_when_excel_never_answers_and_leaves_excel_alone(monkeypatch, tmp_path):
    started, start = [], subprocess.Popen
    monkeypatch.setattr(subprocess, "Popen", lambda *given, **how: started.append(start(*given, **how)) or started[-1])
    waiting = [sys.executable, "-c", "import time; time.sleep(60)"]
    monkeypatch.setattr(trial, "_child_command", lambda workbook, pid: waiting)
    monkeypatch.setattr(trial, "PATIENCE", 0.2)
    try:
        with pytest.raises(TassignError, match="Answer any dialog"):
            trial.solve_in_excel(waiting)
        excel, child = started
        assert Path(excel.args[-1]).suffix == ".xlsx"
        assert (excel.poll() is None, child.poll() is None) == (True, False)
    finally:
        for process in started:
            process.kill()
            process.wait()


@pytest.mark.parametrize("started_it", [True, False])
@pytest.mark.parametrize("loaded", [True, False])
def test_the_trial_presses_solve_and_closes_only_what_it_opened(app, tmp_path, monkeypatch, loaded, started_it):
    write_template(catalog.template(trial.EXAMPLE), path := tmp_path / "trial.xlsx", True)
    app.books.open(path).set_mock_caller()
    macros, quits = {"'tassign.xlam'!Press": buttons.press} if loaded else {}, []
    for name, value in {
        "run": lambda _, macro, given: macros[macro](*given),
        "Quit": lambda _: quits.append(1),
    }.items():
        monkeypatch.setattr(App, name, value, raising=False)
    monkeypatch.setattr(App, "version", "16.0", raising=False)
    if loaded:
        assert trial.press_solve(path.name, app.pid * started_it) == "Excel 16.0 solved the proctors example: optimal."
    else:
        with pytest.raises(TassignError, match="did not load the add-in"):
            trial.press_solve(path.name, app.pid * started_it)
    assert (len(app.books), len(quits)) == (0, started_it)

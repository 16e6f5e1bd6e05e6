"""The installer's life under Wine, from a new account to uninstalling. .ci/windows builds it and runs these.

The tests share one account, and each begins where the one before it ended.
"""

import json
import os
import re
import shutil
import sys
import time
import tomllib
from pathlib import Path

import openpyxl
import pytest

from tassign_core.catalog import TEMPLATE_NAMES
from tests.support import ROOT, SHARED
from tests.windows.wine import Windows

SETUP = Path(os.environ.get("TASSIGN_INSTALLER", ""))
pytestmark = pytest.mark.skipif(not SETUP.name, reason="needs Wine and a built installer: run .ci/windows")

PROGRAMS = Path(__file__).with_name("programs.py")
APPS_KEY = r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\tassign"
INSTALLED = "AppData/Local/Programs/tassign"
ADDIN = "AppData/Roaming/Microsoft/Excel/XLSTART/tassign.xlam"
SEND_TO = "AppData/Roaming/Microsoft/Windows/SendTo/Solve with tassign.lnk"
MENU = "AppData/Roaming/Microsoft/Windows/Start Menu/Programs/tassign"
LIBRARIES = f"{INSTALLED}/python/Lib/site-packages"
LOG = "Temp/tassign-setup.log"
STILL_IN_USE = 3

# What a user had before: an add-in of their own, and another Python's library that would break ours.
THEIRS = (
    "AppData/Roaming/Microsoft/Excel/XLSTART/PERSONAL.XLSB",
    "AppData/Roaming/Python/Python312/site-packages/click.py",
)
# The tests of files, paths, locks and encodings. Wine is slow, so those that any system answers alike are left out.
ON_WINDOWS = (
    *(f"tests/files/test_{name}.py" for name in ("delimited", "disk", "faults", "read", "write")),
    *(f"tests/exporting/test_{name}.py" for name in ("drafts", "export", "folder")),
    "--deselect=tests/exporting/test_folder.py::test_a_fault_at_each_step",  # an export for every step
    *("tests/test_cli.py", "tests/windows/test_send_to.py"),
    *("tests/addin/test_installer.py", "tests/addin/test_windows.py"),
)


@pytest.fixture(scope="module")
def windows(tmp_path_factory):
    windows = Windows(tmp_path_factory.mktemp("windows"))
    try:
        windows.boot()
        for path in (windows.home / name for name in THEIRS):
            path.parent.mkdir(parents=True)
            path.write_text("raise SystemExit('This belongs to another Python.')")
        windows.files_before = files(windows.home)
        yield windows
    finally:
        windows.shut_down()
        shutil.rmtree(windows.folder)


def files(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def python(windows):
    return windows.home / INSTALLED / "python/python.exe"


def tassign(windows, *arguments, **options):
    return windows.run(python(windows), "-m", "tassign", *arguments, cwd=windows.home / "Documents", **options)


def shell(windows, line, **options):
    return windows.run(python(windows), PROGRAMS, "shell", line, **options)


def shortcut(windows, name):
    return json.loads(windows.run(python(windows), PROGRAMS, "shortcut", windows.home / name))


def listed_in_apps(windows):
    return dict(re.findall(r"^ +(\w+) +REG_\w+ +(.*)$", windows.run("reg", "query", APPS_KEY), re.MULTILINE))


def log(windows):
    return (windows.home / LOG).read_text("utf-16", errors="replace") if (windows.home / LOG).exists() else ""


def test_it_installs_silently_and_is_listed_in_apps(windows, build_script):
    assert SETUP.stat().st_size <= build_script("build").MOST_BYTES
    windows.run(SETUP, "/S")
    assert log(windows).endswith("tassign is ready.\n")
    assert windows.name_of(windows.home / ADDIN) in log(windows)
    assert listed_in_apps(windows)["DisplayVersion"] == build_script("build").project_version()
    added = files(windows.home) - windows.files_before
    elsewhere = {name for name in added if not name.startswith((INSTALLED, "Temp/"))}
    assert elsewhere == {ADDIN, SEND_TO, f"{MENU}/tassign doctor.lnk", f"{MENU}/tassign command prompt.lnk"}


def test_it_holds_every_file_of_tassign_with_bytecode_and_licences(windows, build_script):
    libraries = windows.home / LIBRARIES
    for package in (ROOT / "tassign", ROOT / "tassign_core", ROOT / "addin/tassign_addin"):
        assert {name for name in files(package) if "__pycache__" not in name} <= files(libraries / package.name)
    sources = libraries.rglob("*.py")
    assert [path for path in sources if not (path.parent / f"__pycache__/{path.stem}.cpython-312.pyc").exists()] == []
    pins = build_script("pins")
    licensed = {pins.canonicalize_name(name.split("/")[0]) for name in files(windows.home / INSTALLED / "licences")}
    assert licensed >= {"python", "vc14-runtime", *pins.read_pins(build_script("payload").REQUIREMENTS)}


def test_another_python_has_no_effect_on_it(windows):
    theirs = windows.name_of((windows.home / THEIRS[1]).parent)
    assert tassign(windows, "--version", PYTHONPATH=theirs, PYTHONHOME=theirs).startswith("tassign ")


def test_the_searches_were_compiled_and_are_kept(windows):
    prepare = "from tassign_core import catalog; catalog.prepare()"
    printed = windows.run(python(windows), "-c", prepare, NUMBA_DEBUG_CACHE="1")
    assert "data loaded" in printed
    assert "data saved" not in printed


@pytest.mark.parametrize("name", TEMPLATE_NAMES)
def test_each_example_is_solved(windows, name):
    tassign(windows, "new", name, f"{name} Łódź.xlsx", "--example")
    printed = tassign(windows, "solve", f"{name} Łódź.xlsx", "--time-limit", "900", NUMBA_DEBUG_CACHE="1")
    assert re.search(r"^optimal, objective", printed, re.MULTILINE)
    assert "data saved" not in printed  # nothing was left to compile
    assert name != "timetable" or "data loaded" in printed  # the one example that is not proved without a search
    assert f"{name} Łódź.xlsx" in printed


def test_send_to_solves_a_workbook_and_opens_it(windows):
    workbook, opened = windows.home / "Documents/Q&A 100% 李明.xlsx", windows.home / "Documents/opened.xlsx"
    shutil.copy(ROOT / "workbook_templates/balance-example.xlsx", workbook)
    copier = f'"{windows.name_of(python(windows))}" -c "import shutil, sys; shutil.copy(*sys.argv[1:])"'
    windows.run("reg", "add", r"HKCR\.xlsx", "/d", "Sheet", "/f")
    windows.run("reg", "add", r"HKCR\Sheet\shell\open\command", "/d", f'{copier} "%1" "{windows.name_of(opened)}"')
    line = f'{shortcut(windows, SEND_TO)} "{windows.name_of(workbook)}"'

    (lock := workbook.with_name(f"~${workbook.name}")).touch()
    refusal = shell(windows, line, code=1)
    assert f"{workbook.name} is open in Excel" in refusal
    assert refusal.endswith("Press Enter to close this window.\n")

    lock.unlink()
    assert "Press Enter" not in shell(windows, line)
    windows.wait_for_every_program()
    assert "Summary" in openpyxl.load_workbook(opened).sheetnames


def test_doctor_misses_only_excel(windows):
    printed = shell(windows, shortcut(windows, f"{MENU}/tassign doctor.lnk").replace("/K", "/C"), code=1)
    assert re.findall(r"^FAULT +(.*?):", printed, re.MULTILINE) == ["Excel"]
    assert {"Solver", "Compiled search", "xlwings", "Add-in"} <= {*re.findall(r"^ok +(.*?):", printed, re.MULTILINE)}


def test_the_command_prompt_knows_tassign(windows):
    line = shortcut(windows, f"{MENU}/tassign command prompt.lnk").replace("/K", "/C")
    assert shell(windows, f"{line} & tassign --version").startswith("tassign ")


def test_the_command_line_of_the_vba_reaches_the_buttons_python(windows):
    from tests.addin.macros import command_line

    temp = windows.folder / "prefix/drive_c/temp é"
    temp.mkdir()
    line = command_line(windows.home / ADDIN, "solve", temp=windows.name_of(temp))
    assert line.startswith("cmd.exe /C ")
    shell(windows, line, code=1)
    [errors] = temp.iterdir()
    assert b"tassign could not reach the workbook" in errors.read_bytes()  # for want of an Excel


def test_files_paths_locks_and_encodings_on_windows_python(windows, build_script):
    """On a copy of the tests with no source beside it, so that they import what was installed."""
    project = windows.folder / "project"
    for folder in ("tests", "workbook_templates", "docs", "benchmarks"):
        shutil.copytree(ROOT / folder, project / folder, ignore=shutil.ignore_patterns("node_modules", "__pycache__"))
    shutil.copy(ROOT / "pyproject.toml", project)
    (windows.folder / "shared").mkdir()
    for samples in filter(Path.exists, (SHARED / "excel-files", SHARED / "inputs")):  # its cases only test solving
        (windows.folder / "shared" / samples.name).symlink_to(samples)
    for_tests = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["optional-dependencies"]["test"]
    build_script("payload").pip_install(sys.executable, libraries := windows.folder / "pytest", *for_tests, "colorama")
    printed = windows.run(python(windows), PROGRAMS, "pytest", libraries, "-q", "-rfEs", *ON_WINDOWS, cwd=project)
    print(printed)
    assert re.search(r"^\d+ passed", printed, re.MULTILINE)


def test_nothing_is_changed_while_tassign_is_running(windows):
    folder, before = windows.name_of(windows.home / INSTALLED), files(windows.home)
    for line in (f'"{windows.name_of(SETUP)}" /S /WAIT=0', rf'"{folder}\uninstall.exe" /S /WAIT=0 _?={folder}'):
        shell(windows, line, code=STILL_IN_USE)  # `shell` is itself run by the installed Python
        assert log(windows).endswith("Nothing was changed.\n")
    assert files(windows.home) >= before


def test_a_newer_one_waits_for_excel_and_upgrades(windows, build_script):
    folder, newer = windows.folder / "newer", windows.folder / "tassign-setup.exe"
    shutil.copytree(windows.home / INSTALLED, folder)  # with its compiled searches, which saves compiling them again
    for name in ("uninstall.exe", "tassign.ico"):
        (folder / name).unlink()
    (folder / "python/Lib/this.py").rename(folder / "python/Lib/that.py")
    build_script("build").pack(folder, "99.0", newer, compress=False)

    with windows.start(folder / "python/python.exe", PROGRAMS, "excel") as excel:
        assert excel.stdout.readline() == "ready\n"
        (windows.home / LOG).unlink()
        upgrade = windows.start(newer, "/S", "/WAIT=100000")
        while "Waiting: Excel is open" not in log(windows):
            assert upgrade.poll() is None
            time.sleep(0.1)
        assert listed_in_apps(windows)["DisplayVersion"] != "99.0"
        assert excel.poll() is None
    upgrade.wait()

    assert (upgrade.returncode, listed_in_apps(windows)["DisplayVersion"]) == (0, "99.0")
    assert {"this.py", "that.py"} & files(windows.home / INSTALLED / "python/Lib") == {"that.py"}
    assert (windows.home / ADDIN).exists()
    assert "optimal" in tassign(windows, "solve", "timetable Łódź.xlsx", "--time-limit", "900")


def test_uninstalling_leaves_only_the_users_files(windows):
    stray = f"{INSTALLED}/python/saved here by mistake.xlsx"
    (windows.home / stray).touch()
    documents = {f"Documents/{name}" for name in files(windows.home / "Documents")}
    windows.run(windows.home / INSTALLED / "uninstall.exe", "/S")
    windows.wait_for_every_program()  # it carries on from a copy of itself, in the temporary folder

    left = {name for name in files(windows.home) if not name.startswith("Temp/")}
    assert left == {*windows.files_before, *documents, stray}
    assert [path.name for path in (windows.home / INSTALLED).rglob("*")] == ["python", Path(stray).name]
    assert not (windows.home / MENU).exists()
    windows.run("reg", "query", APPS_KEY, code=1)

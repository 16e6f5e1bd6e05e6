"""The built add-in: its package, its ribbon and its VBA."""

import re
import shlex
import sys
import zipfile
from inspect import signature
from xml.etree import ElementTree

import pytest
from pyvbaanalysis import analyze_office_file
from pyvbaanalysis.conditional import ConditionalCompilationEnvironment

from tassign_addin import buttons, functions, places, policy, vba, xlam
from tassign_addin.udf import FUNCTIONS
from tassign_core import catalog
from tassign_core.cli.importing import ROLES
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import Book
from tassign_core.sheets.options import plan_addition, wishes
from tests.addin.books import SMALL
from tests.addin.macros import excel_with, modules
from tests.files.validator import faults

PYTHON = r"C:\Users\Zoë & Co\my env\Scripts\python.exe"


def built(folder, python):
    path = folder / "tassign.xlam"
    path.write_bytes(xlam.build(python))
    return path


@pytest.fixture(scope="module")
def addin(tmp_path_factory):
    return built(tmp_path_factory.mktemp("addin"), PYTHON)


@pytest.fixture(scope="module")
def ribbon(addin):
    with zipfile.ZipFile(addin) as package:
        return ElementTree.fromstring(package.read("customUI/customUI.xml"))


def test_the_same_python_gives_the_same_bytes(addin):
    xlam._with_our_vba.cache_clear()
    assert xlam.build(PYTHON) == addin.read_bytes()
    assert xlam.settings_in(addin)["INTERPRETER_WIN"] == PYTHON


def test_the_package_and_the_ribbon_are_valid_open_xml(addin):
    assert faults(addin) == [set()]


def test_the_ribbon_has_every_command_with_an_icon_and_a_tip(ribbon):
    controls = ribbon.findall(".//{*}group/*")
    labels = ["New", "Import", "Add a rule", "Check", "Solve", "Re-solve keeping the plan", "Restore plan", "Stop"]
    labels += ["Why?", "Cover", "Advise", "Export", "Mail drafts", "Help"]
    assert [control.get("label") for control in controls] == labels
    assert all(control.get("imageMso") and control.get("screentip") and control.get("supertip") for control in controls)
    ids = [element.get("id") for element in ribbon.iter() if element.get("id")]
    assert len(ids) == len(set(ids))


@pytest.mark.parametrize("mac", [False, True])
def test_the_vba_passes_the_linter(addin, mac):
    system = ConditionalCompilationEnvironment(compiler_constants={"Mac": mac})
    found = analyze_office_file(addin, conditional_compilation=system)
    assert {"xlwings", "Launcher", "Buttons", "Functions", "ThisWorkbook"} <= found.keys()
    for module, problems in found.items():
        tolerated = ("information", "warning") if module == "xlwings" else ("information",)
        assert [(module, each.message) for each in problems if each.severity.value not in tolerated] == []
    assert all(source.isascii() for source in modules(addin).values())


@pytest.mark.parametrize("mac", [False, True])
def test_every_button_reaches_its_python_function(addin, ribbon, mac, monkeypatch):
    pressed = []
    monkeypatch.setattr(buttons, "press", lambda words: pressed.append(tuple(words.split())))
    excel = excel_with(addin, mac)
    rules = ribbon.findall(".//{*}menu[@id='add']//{*}button")
    for button in (each for each in ribbon.iterfind(".//{*}button") if each not in rules[1:]):
        excel.run("Click", button.get("onAction"), button.get("tag", ""))
        command = excel.console.pop()
        exec(command.split("|")[3] if mac else re.search(r' -c "(.*?)" ', command)[1], {})
    assert sorted(pressed) == sorted(
        [
            *[
                (word,)
                for word in ("check", "solve", "resolve", "restore", "stop", "why", "cover", "advise", "export", "help")
            ],
            *[("new", name, content) for name in catalog.TEMPLATE_NAMES for content in ("blank", "example")],
            *[("import", role) for role in ROLES],
            *[("mail", whom) for whom in ("everyone", "changed")],
            ("add", *rules[0].get("tag").split()),
        ]
    )
    assert {button for button, *_ in pressed} == buttons.BUTTONS.keys()
    for button, *choices in pressed:
        signature(buttons.BUTTONS[button]).bind("workbook", "status bar", *choices)


@pytest.mark.parametrize("name", catalog.TEMPLATE_NAMES)
def test_each_wish_is_on_the_menu_and_adds_what_its_name_does(ribbon, name):
    template, book = catalog.template(name), Book.of(SMALL[name])
    items = ribbon.findall(f".//{{*}}menu[@id='add_{name}']/*")
    for item, (rule, wish) in zip(items, wishes(template).items(), strict=True):
        assert (item.get("label"), bool(re.fullmatch("[a-z ]+", item.get("tag")))) == (wish, True)
        assert plan_addition(book, template, item.get("tag")).message == plan_addition(book, template, rule).message


def test_a_workbook_has_no_say_in_what_runs(addin):
    excel = excel_with(addin)
    excel.run("Press", "solve")
    excel.add_module(
        """
        Sub AddSheets()
            ActiveWorkbook.Sheets.Add.Name = "script.py"
            For Each name In Array("tassign.conf", "xlwings.conf")
                With ActiveWorkbook.Sheets.Add
                    .Name = name
                    .Range("A1:B1").Value = Array("INTERPRETER_WIN", "C:\\other.exe")
                    .Range("A2:B2").Value = Array("PYTHONPATH", "C:\\other")
                    .Range("A3:B3").Value = Array("ADD_WORKBOOK_TO_PYTHONPATH", "'true")
                End With
            Next
        End Sub""",
        name="Mailed",
    )
    excel.run("AddSheets")
    excel.run("Press", "solve")
    plain, mailed = (command.partition(" 2> ")[0] for command in excel.console)
    assert mailed == plain
    assert f'"{PYTHON}" -B -P -c "from tassign_addin.buttons import press;' in mailed
    assert f'"{PYTHON}" -B -P -c "import sys, os;from tassign_addin.excel import xw;' in excel.run("XLPyCommand")


def test_xlwings_adds_no_folder_to_the_path_when_told_false(monkeypatch):
    from xlwings.utils import prepare_sys_path

    monkeypatch.setattr(sys, "path", [])
    for as_on_windows_and_mac in ("false", "false;"):
        prepare_sys_path(as_on_windows_and_mac)
    assert sys.path == []


def test_only_a_button_starts_a_program(addin):
    windows, mac = excel_with(addin), excel_with(addin, mac=True)
    windows.run("Press", "solve'); print('")
    windows.run("ExecuteWindows", False, "print()", PYTHON)
    mac.run("ExecuteMac", "print()", "python")
    assert windows.console == mac.console == []
    assert not re.search(r"(Sub|Function) Run(Frozen)?Python", modules(addin)["xlwings"])


@pytest.mark.parametrize(("name", "starts"), [("Zoë's plan (50%)", True), ("Budget in $", False), ("a=b", False)])
def test_a_name_that_a_shell_would_misread_is_refused_in_words(addin, tmp_path, name, starts):
    excel = excel_with(addin)
    excel.save(path := tmp_path / f"{name}.xlsx")
    excel.workbook.vba_get("Close", [False])
    excel.open_workbook(path)
    excel.run("Press", "solve")
    assert [f'--wb="{path.name}"' in command for command in excel.console] == [True] * starts
    assert ["Save this workbook under a name" in text for _, text, *_ in excel.dialogs] == [True] * (not starts)


def test_excel_is_restored_after_a_python_that_was_killed(addin):
    excel = excel_with(addin)
    excel.run("Press", "solve")
    assert excel.evaluate("Application.EnableEvents And Application.Calculation = xlCalculationAutomatic") is True


def test_escape_is_left_to_python_while_it_runs(addin):
    excel = excel_with(addin)
    excel.run("Press", "solve")
    assert excel.evaluate("CancelKeyWhileRunning = xlDisabled And CancelKey = xlInterrupt") is True


@pytest.mark.parametrize(("number", "names_the_rule"), [(70, True), (-2147024891, True), (429, False)])
def test_a_blocked_start_names_the_cause_and_the_way_round(addin, number, names_the_rule):
    excel = excel_with(addin)
    excel.run("RefuseWith", number)
    excel.run("Press", "solve")
    ((_, text, *_),) = excel.dialogs
    assert (policy.CHILD_PROCESS_RULE in text) == names_the_rule
    assert 'Send to > "Solve with tassign"' in text
    assert excel.evaluate("Application.StatusBar") is False


def test_a_python_that_has_gone_names_the_fix(tmp_path):
    excel = excel_with(built(tmp_path, r"C:\gone\python.exe"))
    excel.run("Press", "solve")
    assert excel.console == []
    assert "Install tassign again" in excel.dialogs[0][1]


def test_a_mac_interpreter_may_have_spaces_and_accents_in_its_path(tmp_path):
    python = "/Users/Zoë O'Hara/my env/bin/python"
    excel = excel_with(built(tmp_path, python), mac=True)
    excel.run("Press", "solve")
    script, _, interpreter, *_ = excel.console[0].split("|")
    assert (script, shlex.split(interpreter)) == (places.APPLESCRIPT, [python, "-P"])


@pytest.mark.parametrize("function", FUNCTIONS, ids=lambda function: function.name)
def test_each_worksheet_function_has_a_wrapper_and_help(addin, function):
    required = [1] * (len(function.arguments) - len(function.optional))
    called = f"tassign_addin.functions.{function.name}/{len(function.arguments)} for tassign.xlam"
    assert excel_with(addin).run(function.name, *required) == called
    error, reason = excel_with(addin, mac=True).run(function.name, *required)
    assert str(error) == "Error 2015"  # #VALUE!
    assert "need Excel for Windows" in reason
    assert list(signature(getattr(functions, function.name)).parameters) == list(function.arguments)
    source = modules(addin)["Functions"]
    assert "Volatile" not in source
    for text in (function.help, *function.arguments.values()):
        assert f'"{text}"' in source
        assert len(text) <= 255  # Excel's limit


def test_any_error_from_python_becomes_one_that_a_cell_can_show(addin):
    excel = excel_with(addin)
    excel.add_module(
        """
        Function Outcomes()
            Dim table(0 To 1, 0 To 0), row, mended
            table(0, 0) = "reason"
            table(1, 0) = CVErr(448)
            mended = WithCellErrors(table)
            row = WithCellErrors(Array(CVErr(448), 3))
            Outcomes = Array(mended(0, 0), mended(1, 0), row(0), row(1), WithCellErrors(7))
        End Function""",
        name="Caller",
    )
    assert list(map(str, excel.run("Outcomes"))) == ["reason", "Error 2015", "Error 2015", "3", "7"]


def test_an_xlwings_that_has_changed_is_refused():
    stock = (xlam.XLWINGS_FOLDER / "xlwings_custom_addin.bas").read_text(encoding="utf-8")
    assert "MayLaunch" in vba.confined(stock)
    with pytest.raises(TassignError, match="not a version"):
        vba.confined(stock.replace(" -B -c ", " -c "))

"""An add-in built by version 1.0.0 goes on working. These are the calls that its VBA makes."""

import sys
from inspect import signature

import pytest

from tassign_addin import buttons, dialogs
from tests.addin.live import set_term, values

BUTTON_CODE = (
    'import xlwings.utils;xlwings.utils.prepare_sys_path("false"); '
    "from tassign_addin.buttons import press; press('{words}')"
)
TEMPLATES = ("tutorials", "instructors", "load", "proctors", "balance", "timetable")
WORDS = [
    *(f"new {name} {content}" for name in TEMPLATES for content in ("example", "blank")),
    *(f"import {role}" for role in ("people", "work", "preferences", "unavailable", "available")),
    *("check", "solve", "resolve", "why", "export", "help"),
]
LEFT_OUT = -2147352572  # how VBA passes an optional argument that was not given
# The wrappers pass every argument, by position, to a function of tassign_addin.functions.
FUNCTION_CALLS = [
    ("TASSIGN_ASSIGN", (((9.0, 8.0), (1.0, 6.0)), 1.0, LEFT_OUT), [[1, 1], [0, 0]]),
    ("TASSIGN_ASSIGN", (((9.0, 8.0), (1.0, 6.0)), 1.0, 1.0), [[1, 0], [0, 1]]),
    ("TASSIGN_PROCTORS", (100.0, 90.0, LEFT_OUT), [[90, 3]]),
    ("TASSIGN_PROCTORS", (100.0, 90.0, 45.0), [[90, 2]]),
    ("TASSIGN_BALANCE", (((4.0,), (0.0,)), ((2.0, 5.0),), ((3.0, 2.0),), LEFT_OUT), [[3, 0], [0, 2]]),
    ("TASSIGN_BALANCE", (((4.0,), (0.0,)), ((2.0, 5.0),), ((3.0, 2.0),), 10.0), [[3, 0], [0, 2]]),
    ("TASSIGN_SSE", (((1.0, 3.0),), LEFT_OUT), [[2]]),
    ("TASSIGN_SSE", (((1.0, 3.0),), 0.0), [[10]]),
    ("TASSIGN_CLASH", ("Mon Wed 09:00-10:30", "Wed 10:00-11:00"), [[True]]),
    ("TASSIGN_HOURS", ("Mon Wed 09:00-10:30",), [[3]]),
]


def test_every_released_button_names_a_function_that_takes_its_words():
    for button, *choices in map(str.split, WORDS):
        signature(buttons.BUTTONS[button]).bind("workbook", "status bar", *choices)


def test_the_released_buttons_do_their_work(tutorials, survey, tmp_path, monkeypatch):
    def press(words):
        tutorials.activate()
        tutorials.app.impl.alerts.clear()
        exec(BUTTON_CODE.format(words=words), {})
        return "\n".join(tutorials.app.impl.alerts)

    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(dialogs, "choose_folder", lambda app, prompt: tmp_path / "out")
    tutorials.set_mock_caller()
    survey.write_text("Name,Max hours\nTA 9,3\n", encoding="utf-8")
    press("import people")
    assert values(tutorials, "TAs")[-1] == ["TA 9", 3]
    for words, says in {"solve": "no better plan", "check": "It was checked", "resolve": "so few changes"}.items():
        assert press(words) == ""
        assert says in str(values(tutorials, "Summary"))
    tutorials.sheets["Pins"].activate()
    tutorials.sheets["Pins"]["A2"].select()
    assert "pinned" in press("why")
    set_term(tutorials)
    press("export")
    assert (tmp_path / "out" / "index.html").exists()
    assert "Solve" in press("help")
    assert press("new load example") == ""
    assert "Teachers" in tutorials.app.books.active.sheet_names


@pytest.mark.filterwarnings("ignore:.*found in sys.modules")
def test_the_released_worksheet_functions_give_their_results(tutorials, call_udf):
    assert [call_udf(name, *arguments) for name, arguments, _ in FUNCTION_CALLS] == [call[2] for call in FUNCTION_CALLS]

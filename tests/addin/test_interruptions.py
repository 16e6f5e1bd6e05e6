"""What can happen while a button works: an edit, a second press, a request to stop, a fault."""

import subprocess
import threading

import pytest

from tassign_addin import charts, dialogs, native, reading
from tassign_addin.lock import RunLock
from tassign_addin.window import StatusBar, held_still
from tassign_core import runs
from tests.addin.child import python_running
from tests.addin.live import press, settings_of, values
from tests.support import ROOT


@pytest.fixture
def meanwhile(monkeypatch):
    """Has the user do something after the workbook is read and before the results are written."""

    def arrange(action):
        during = StatusBar.during
        monkeypatch.setattr(StatusBar, "during", lambda self, work: (during(self, work), action())[0])

    return arrange


def typed(sheet, address, value):
    return lambda live: setattr(live.sheets[sheet][address], "value", value)


@pytest.mark.parametrize(
    ("edit", "sheet"),
    [
        (typed("TAs", "B2", 0), "TAs"),
        (typed("Assignments", "J2", "yes"), "Assignments"),
        (lambda live: live.sheets["Pins"].delete(), "Pins"),
        (lambda live: live.sheets.add("Keep apart", after=live.sheets[-1]), "Keep apart"),
    ],
    ids=["input", "plan", "sheet deleted", "sheet added"],
)
def test_nothing_is_written_over_an_edit_made_during_solve(tutorials, meanwhile, edit, sheet):
    press(tutorials, "solve")
    edited = []
    meanwhile(lambda: (edit(tutorials), edited.append(reading.read_book(tutorials))))
    assert press(tutorials, "solve").startswith(f'"{sheet}" changed while tassign was working, so nothing was written.')
    assert [reading.read_book(tutorials)] == edited


def test_work_on_a_sheet_that_is_not_input_does_not_cost_the_plan(tutorials, meanwhile):
    meanwhile(lambda: setattr(tutorials.sheets.add("Budget", after=tutorials.sheets[-1])["A1"], "value", 5))
    assert press(tutorials, "solve") == ""
    assert values(tutorials, "Summary")[1][:2] == ["Status", "optimal"]


def test_nothing_is_imported_over_an_edit_made_while_its_question_was_open(tutorials, survey, monkeypatch):
    survey.write_text("Name,Max hours\nTA 9,3\n", encoding="utf-8")
    monkeypatch.setattr(dialogs, "confirm", lambda *_, **__: typed("TAs", "A4", "TA 3")(tutorials) or True)
    assert "changed while tassign was working" in press(tutorials, "import people")
    assert values(tutorials, "TAs")[3:] == [["TA 3"]]


@pytest.mark.parametrize("answer", ["yes", "no"])
def test_a_second_press_is_refused_and_leaves_excel_to_the_first(tutorials, answer):
    app, lock = tutorials.app, RunLock(tutorials.app.pid)
    app.impl.answer, before = answer, settings_of(app)
    with lock.taken(), held_still(app):
        held = settings_of(app)
        assert "still at work" in press(tutorials, "solve")
        assert (settings_of(app), lock.stop_was_asked()) == (held, answer == "yes")
    assert "Summary" not in tutorials.sheet_names
    assert press(tutorials, "solve") == ""  # and the request to stop is not taken for this run's
    assert (settings_of(app), lock.stop_was_asked()) == (before, False)


def test_stop_asks_nothing_and_says_when_nothing_is_running(tutorials):
    with (lock := RunLock(tutorials.app.pid)).taken():
        assert (press(tutorials, "stop"), lock.stop_was_asked()) == ("", True)
    assert "Nothing is running" in press(tutorials, "stop")


@pytest.mark.parametrize("by", ["Esc", "Stop"])
def test_a_search_that_is_stopped_keeps_its_best_plan(app, monkeypatch, by):
    live, found, solve = app.books.open(ROOT / "benchmarks/cases/load-s2-loose.xlsx"), threading.Event(), runs.solve
    note, budgets = StatusBar._note, []

    def watch(self, progress):
        note(self, progress)
        budgets.append(self.budget)
        if progress.best is not None:
            found.set() if by == "Esc" else RunLock(self._excel_pid).ask_to_stop()

    monkeypatch.setattr(StatusBar, "_note", watch)
    monkeypatch.setattr(native, "escape_is_down", lambda pid: found.is_set())
    monkeypatch.setattr(runs, "solve", lambda book, budget: solve(book, budget=budget, time_limit=300))
    assert press(live, "solve") == ""
    assert budgets[0].stopped
    assert values(live, "Summary")[1][:2] == ["Status", "feasible"]
    assert "meets every rule" in runs.check(reading.read_book(live)).message


def test_the_lock_of_a_process_that_was_killed_is_free():
    hold = "from tassign_addin.lock import RunLock\nwith RunLock(0).taken() as held: print(held, flush=True); input()"
    with subprocess.Popen(python_running(hold), stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        assert holder.stdout.readline().strip() == b"True"
        with RunLock(0).taken() as held:
            assert not held
        holder.kill()
    with RunLock(0).taken() as held:
        assert held


@pytest.mark.parametrize("failing", ["draw", "redraw"])
def test_a_chart_that_fails_only_warns(tutorials, monkeypatch, failing):
    press(tutorials, "solve")
    tutorials.sheets["TAs"]["B2"].value = 3
    monkeypatch.setattr(charts, failing, lambda *_: 1 / 0)
    assert press(tutorials, "solve").startswith('The results are complete, but a chart on "')
    assert (tutorials.sheets.active.name, values(tutorials, "Summary")[1][:2]) == ("Summary", ["Status", "optimal"])
    assert 3 in values(tutorials, "Workloads")[1]

"""Send to > "Solve with tassign", on any system. Only the opening of the result and the keyboard are replaced."""

import builtins

import openpyxl
import pytest

from tassign_addin import send_to
from tassign_core import catalog, commands
from tassign_core.files.template import write_template

WAITS = "Press Enter to close this window."


@pytest.fixture
def events(monkeypatch):
    """Each file that is opened, and "waited" if the window stays."""
    events = []
    monkeypatch.setattr(send_to, "open_in_spreadsheet", events.append)
    monkeypatch.setattr(builtins, "input", lambda: events.append("waited"))
    return events


@pytest.fixture
def workbook(tmp_path):
    write_template(catalog.template("balance"), path := tmp_path / "Łucja's plan.xlsx", True)
    return path


def test_a_solved_workbook_opens_and_the_window_closes(workbook, events):
    assert send_to.main([str(workbook)]) == 0
    assert events == [workbook]
    assert "Summary" in openpyxl.load_workbook(workbook).sheetnames


def test_a_workbook_that_is_open_is_left_and_the_reason_stays(workbook, events, capsys):
    before = workbook.read_bytes()
    workbook.with_name(f"~${workbook.name}").touch()
    assert send_to.main([str(workbook)]) == 1
    assert (events, workbook.read_bytes()) == (["waited"], before)
    assert "is open in Excel" in capsys.readouterr().out


def test_bad_input_opens_on_its_errors_and_the_window_stays(tmp_path, events):
    write_template(catalog.template("balance"), blank := tmp_path / "blank.xlsx", False)
    assert send_to.main([str(blank)]) == 1
    assert events == [blank, "waited"]
    assert "Errors" in openpyxl.load_workbook(blank).sheetnames


def test_a_list_that_was_sent_by_mistake_is_left_as_it_is(tmp_path, events, capsys):
    staff = openpyxl.Workbook()
    staff.active.append(["Name", "Hired for"])
    staff.save(path := tmp_path / "staff.xlsx")
    before = path.read_bytes()
    assert send_to.main([str(path)]) == 1
    assert (events, path.read_bytes()) == (["waited"], before)
    assert "staff.xlsx was not changed." in capsys.readouterr().out


def test_a_file_that_is_no_workbook_does_not_stop_the_next(workbook, events, capsys):
    (letter := workbook.with_name("letter.pdf")).write_bytes(b"%PDF-1.7")
    assert send_to.main([str(letter), str(workbook)]) == 1
    assert events == [workbook, "waited"]
    assert capsys.readouterr().out.endswith(f"{WAITS}\n")


@pytest.mark.parametrize(("fault", "said"), [(MemoryError(), "could not finish"), (KeyboardInterrupt(), "Stopped.")])
def test_a_crash_is_a_sentence(workbook, events, monkeypatch, capsys, fault, said):
    def crash(*_):
        raise fault

    monkeypatch.setattr(commands, "solve_file", crash)
    assert (send_to.main([str(workbook)]), events) == (1, ["waited"])
    assert said in capsys.readouterr().out


def test_with_no_spreadsheet_program_it_says_where_the_results_are(workbook, events, monkeypatch, capsys):
    def refuse(_):
        raise OSError

    monkeypatch.setattr(send_to, "open_in_spreadsheet", refuse)
    assert (send_to.main([str(workbook)]), events) == (1, ["waited"])
    assert f"{workbook.name}.\nWindows has no program" in capsys.readouterr().out


def test_with_no_file_it_says_how_it_is_used(events, capsys):
    assert (send_to.main([]), events) == (1, ["waited"])
    assert capsys.readouterr().out.startswith("Right-click a workbook")

"""The buttons that neither solve nor import, pressed on workbooks that are open in LibreOffice."""

import re

import openpyxl
import pytest

from tassign_addin import buttons, dialogs, native, reading
from tassign_addin.vba import office_text
from tassign_core import commands, runs
from tassign_core.files.read import read_book
from tests.addin.live import press, results, set_term, trimmed, values


@pytest.mark.parametrize(("content", "people"), [("blank", 0), ("example", 14)])
def test_new_opens_a_template(tutorials, content, people):
    assert press(tutorials, f"new balance {content}") == ""
    assert len(values(tutorials.app.books.active, "People")) == 1 + people


def test_new_on_a_mac_asks_where_and_never_overwrites(tutorials, tmp_path, monkeypatch):
    monkeypatch.setattr(native, "MAC", True)
    monkeypatch.setattr(dialogs, "choose_new_file_on_mac", lambda prompt, name: tmp_path / "Term 2.1")
    assert press(tutorials, "new proctors example") == ""
    assert tutorials.app.books.active.name == "Term 2.1.xlsx"
    assert "Term 2.1.xlsx" in press(tutorials, "new balance blank")
    assert "Rooms" in [sheet.name for sheet in read_book(tmp_path / "Term 2.1.xlsx").sheets]


def test_why_explains_the_selected_cell(tutorials):
    tutorials.sheets["Pins"].activate()
    tutorials.sheets["Pins"]["C2"].select()
    assert "Solve it first" in press(tutorials, "why")
    press(tutorials, "solve")
    tutorials.sheets["Workloads"].activate()
    tutorials.sheets["Workloads"]["B2"].select()
    assert press(tutorials, "why").startswith("Workloads!B2 is not about one person and one piece of work. Select")
    matrix = values(tutorials, "Matrix")
    tutorials.sheets["Matrix"].activate()
    tutorials.sheets["Matrix"][1, matrix[0].index("T1")].select()
    answer = press(tutorials, "why")
    assert answer.splitlines() == runs.why(reading.read_book(tutorials), "TA 1", "T1")
    assert "pinned" in answer


def test_cover_takes_the_selected_person_or_row_and_leaves_the_plan(tutorials):
    def covered(sheet, address):
        tutorials.sheets[sheet].activate()
        tutorials.sheets[sheet][address].select()
        return press(tutorials, "cover")

    tutorials.sheets["TAs"]["B3"].value = 3
    assert "Solve it first" in covered("TAs", "A2")
    press(tutorials, "solve")
    before = results(reading.read_book(tutorials))
    assert covered("Assignments", "B2").startswith("Cover for 2 duties of TA 1.")
    assert tutorials.sheets.active.name == "Cover"
    assert values(tutorials, "Cover")[1][0] == "T1"
    assert covered("TAs", "A3").startswith("Cover for 1 duty of TA 2.")
    assert {row[0] for row in values(tutorials, "Cover")[1:]} == {"T3"}
    assert covered("TAs", "F9") == "TAs!F9 is not about a person. Select a name, or a row of the plan."
    assert before.items() < results(reading.read_book(tutorials)).items()


def test_advise_names_the_change_that_helps_most_and_leaves_the_plan(tutorials):
    press(tutorials, "solve")
    before = results(reading.read_book(tutorials))
    assert press(tutorials, "advise").startswith(runs.advise(reading.read_book(tutorials)).message)
    header, first, *_ = values(tutorials, "Advice")
    assert (tutorials.sheets.active.name, first[header.index("Sheet")]) == ("Advice", "Pins")
    assert before.items() < results(reading.read_book(tutorials)).items()


def test_export_writes_a_page_and_a_calendar_for_each_person(tutorials, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "choose_folder", lambda app, prompt: tmp_path / "out")
    assert "Solve it first" in press(tutorials, "export")
    set_term(tutorials)
    press(tutorials, "solve")
    assert press(tutorials, "export").startswith("Wrote 5 files")  # two for each person, and the index
    assert len(list((tmp_path / "out").glob("*.ics"))) == 2


def test_mail_drafts_go_to_everyone_and_then_only_to_those_affected(tutorials, tmp_path, monkeypatch):
    folders = [tmp_path / "out"]
    monkeypatch.setattr(dialogs, "choose_folder", lambda app, prompt: folders.pop())  # asked for only once
    set_term(tutorials)
    tutorials.sheets["TAs"]["C1"].value = [["Email"], ["one@example.org"], ["two@example.org"]]
    press(tutorials, "solve")
    assert "Wrote 2 drafts" in press(tutorials, "mail everyone")
    assert "Nobody's duties have changed" in press(tutorials, "mail changed")
    tutorials.sheets["Tutorials"]["D2"].value = "Fri 09:00-10:00"
    assert "Wrote 1 draft " in press(tutorials, "mail changed")
    (draft,) = (tmp_path / "out").glob("*.eml")
    assert b"one@example.org" in draft.read_bytes()


def test_add_a_rule_gives_what_the_command_gives(tutorials, tmp_path):
    press(tutorials, "new tutorials example")
    live = tutorials.app.books.active
    live.impl.save(by_command := tmp_path / "by command.xlsx")
    for name in ("holidays", "weeks", "week numbers"):
        assert press(live, f"add {name}").startswith("Added the ")
        commands.add_file(by_command, name)
    assert live.selection.offset(0, -1).value == "Week numbers"
    before = reading.read_book(live)
    assert press(live, "add weeks").startswith("The workbook already has")
    assert reading.read_book(live) == before
    live.impl.save(by_button := tmp_path / "by button.xlsx")

    def contents(path):
        return [
            (
                sheet.title,
                trimmed(sheet.values),
                {cell.coordinate: cell.comment.text for cell in sheet[1] if cell.comment},
                {area.bounds[:2] for rule in sheet.data_validations.dataValidation for area in rule.sqref},
            )
            for sheet in openpyxl.load_workbook(path)
        ]

    assert contents(by_button) == contents(by_command)


def test_cancel_does_nothing(tutorials, monkeypatch):
    press(tutorials, "solve")
    for dialog, button in {"choose_file": "import people", "choose_folder": "export"}.items():
        monkeypatch.setattr(dialogs, dialog, lambda app, prompt: None)
        assert press(tutorials, button) == ""


def test_help_names_every_button(tutorials):
    said = press(tutorials, "help")
    assert all(
        label in said
        for label in re.findall(r'label="([^"]+)" size', office_text("ribbon.xml"))
        if label not in ("Stop", "Help")
    )


def test_an_excel_that_does_not_answer_gives_a_sentence(monkeypatch):
    monkeypatch.setattr("xlwings.Book.caller", lambda: 1 / 0)
    with pytest.raises(SystemExit, match="could not reach the workbook"):
        buttons.press("solve")

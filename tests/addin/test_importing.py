"""Import, pressed on workbooks that are open in LibreOffice."""

import re

import pytest

from tassign_addin import dialogs, reading
from tassign_addin.editing import enter
from tassign_core.sheets.cells import SheetEdit
from tassign_core.sheets.rewriting import REMARKS
from tests.addin.live import open_new, press, values


def test_import_asks_first_and_adds_people_as_text(tutorials, survey):
    survey.write_text("Name,Max hours\n007,3\n=1+1,2\n", encoding="utf-8")
    before = values(tutorials, "TAs")
    tutorials.app.impl.answer = "no"
    assert "Make these changes?" in press(tutorials, "import people")
    assert values(tutorials, "TAs") == before
    tutorials.app.impl.answer = "yes"
    press(tutorials, "import people")
    assert values(tutorials, "TAs") == [*before, ["007", 3], ["=1+1", 2]]
    assert tutorials.sheets.active.name == "TAs"


@pytest.mark.parametrize(("answer", "hours"), [("no", 2), ("yes", 7)])
def test_import_asks_before_it_replaces_a_value(tutorials, survey, answer, hours):
    survey.write_text("Name,Max hours\nTA 1,7\n", encoding="utf-8")
    tutorials.app.impl.answer = answer
    said = press(tutorials, "import people")
    assert "Take the file's values?" in said
    assert "--replace" not in said
    assert tutorials.sheets["TAs"]["B2"].value == hours


@pytest.mark.parametrize("content", ["Colour,Shade\nred,dark\n", ""], ids=["about something else", "empty"])
def test_import_of_the_wrong_file_changes_no_input(tutorials, survey, content):
    survey.write_text(content, encoding="utf-8")
    before = reading.read_book(tutorials).sheets
    assert re.search("Nothing was imported|empty", press(tutorials, "import work"))
    assert [sheet for sheet in reading.read_book(tutorials).sheets if sheet.name != "Mapping"] == before


def test_edits_leave_the_cells_between_them_alone(app, tmp_path):
    live = open_new(app, tmp_path / "open.xlsx", {"TAs": [["a", "b"], ["=1+1", None], ["c", '=""'], [None, "d"]]})
    edits = [SheetEdit("TAs", {(0, 0): "1-2", (3, 0): 4, (0, 1): None, (3, 1): "e"}), SheetEdit("New", {(1, 1): "007"})]
    enter(live, reading.read_book(live), {edit.sheet: edit.values for edit in edits})
    assert values(live, "TAs") == [["1-2"], [2], ["c"], [4, "e"]]
    assert reading.read_book(live).sheets[0].formulas == {(1, 0), (2, 1)}
    assert live.sheets["New"]["B2"].value == "007"


def test_a_column_that_was_empty_widens_to_its_text(app, tmp_path):
    live = open_new(app, tmp_path / "open.xlsx", {"TAs": [["Name", "Email"], ["TA 1", None]]})
    long, before = "a text of some thirty letters or so", live.sheets["TAs"]["A1"].column_width
    enter(live, reading.read_book(live), {"TAs": {(2, 0): long, (1, 1): long}})
    assert live.sheets["TAs"]["A1"].column_width == before < 30 < live.sheets["TAs"]["B1"].column_width


def test_import_waits_until_no_rows_are_filtered_out(tutorials, survey):
    survey.write_text("Name\nTA 9\n", encoding="utf-8")
    tutorials.sheets["TAs"].impl.calc.Rows[1].IsVisible = False
    assert 'A filter hides rows of "TAs"' in press(tutorials, "import people")


UNCLEAR = "Full name,Hired for\nTA 8,10\nTA 9,5\n"


def test_import_lands_on_the_first_question_and_the_next_press_takes_the_answer(tutorials, survey, monkeypatch):
    survey.write_text(UNCLEAR, encoding="utf-8")
    before = values(tutorials, "TAs")
    said = press(tutorials, "import people")
    assert ("press the same Import button again" in said, "--map" in said) == (True, False)
    question = tutorials.selection
    assert (question.sheet.name, question.value, values(tutorials, "TAs")) == ("Mapping", "?", before)
    assert question.impl.calc.Validation.Type.value == "LIST"
    monkeypatch.delattr(dialogs, "choose_file")
    assert "Go on with this file?" in press(tutorials, "import people")  # not yet answered
    question.value = "Max hours"
    assert "Make these changes?" in press(tutorials, "import people")
    assert values(tutorials, "TAs") == [*before, ["TA 8", 10], ["TA 9", 5]]
    assert ["Max hours", "yours"] in [row[5:7] for row in values(tutorials, "Mapping")]
    assert REMARKS not in tutorials.sheet_names

    next_term = survey.with_name("next term.csv")
    next_term.write_text("Full name,Hired for\nTA 7,20\n", encoding="utf-8")
    monkeypatch.setattr(dialogs, "choose_file", lambda app, prompt: next_term, raising=False)
    press(tutorials, "import people")
    assert values(tutorials, "TAs")[-1] == ["TA 7", 20]


@pytest.mark.parametrize("reason", ["given up", "moved", "another role"])
def test_a_waiting_import_does_not_stand_in_the_way_of_another_file(tutorials, survey, monkeypatch, reason):
    survey.write_text(UNCLEAR, encoding="utf-8")
    press(tutorials, "import people")
    asked = []
    monkeypatch.setattr(dialogs, "choose_file", lambda app, prompt: asked.append(prompt))
    if reason == "given up":
        tutorials.app.impl.answer = "no"
        press(tutorials, "import people")
    elif reason == "moved":
        survey.unlink()
    assert press(tutorials, "import work" if reason == "another role" else "import people") == ""
    assert len(asked) == 1

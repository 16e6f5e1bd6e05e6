"""New, Why?, Import, Export and Help, pressed on workbooks that are open in LibreOffice."""

import pytest

from tassign_addin import buttons, dialogs, native, reading
from tassign_addin.editing import enter
from tassign_core import runs
from tassign_core.files.read import read_book
from tassign_core.sheets.cells import SheetEdit
from tests.addin.live import open_new, press, set_term, values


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


def test_import_of_the_wrong_file_changes_nothing(tutorials, survey):
    survey.write_text("Colour,Shade\nred,dark\n", encoding="utf-8")
    before = reading.read_book(tutorials)
    assert press(tutorials, "import work").startswith("Nothing was imported from staff.csv.")
    assert reading.read_book(tutorials) == before


def test_edits_leave_the_cells_between_them_alone(app, tmp_path):
    live = open_new(app, tmp_path / "open.xlsx", {"TAs": [["a", "b"], ["=1+1", None], ["c", '=""'], [None, "d"]]})
    edits = [SheetEdit("TAs", {(0, 0): "1-2", (3, 0): 4, (0, 1): None, (3, 1): "e"}), SheetEdit("New", {(1, 1): "007"})]
    enter(live, reading.read_book(live), {edit.sheet: edit.values for edit in edits})
    assert values(live, "TAs") == [["1-2"], [2], ["c"], [4, "e"]]
    assert reading.read_book(live).sheets[0].formulas == {(1, 0), (2, 1)}
    assert live.sheets["New"]["B2"].value == "007"


def test_import_waits_until_no_rows_are_filtered_out(tutorials, survey):
    survey.write_text("Name\nTA 9\n", encoding="utf-8")
    tutorials.sheets["TAs"].impl.calc.Rows[1].IsVisible = False
    assert 'A filter hides rows of "TAs"' in press(tutorials, "import people")


def test_export_writes_a_page_and_a_calendar_for_each_person(tutorials, tmp_path, monkeypatch):
    monkeypatch.setattr(dialogs, "choose_folder", lambda app, prompt: tmp_path / "out")
    assert "Solve it first" in press(tutorials, "export")
    set_term(tutorials)
    press(tutorials, "solve")
    assert press(tutorials, "export").startswith("Wrote 5 files")  # two for each person, and the index
    assert len(list((tmp_path / "out").glob("*.ics"))) == 2


def test_cancel_does_nothing(tutorials, monkeypatch):
    press(tutorials, "solve")
    for dialog, button in {"choose_file": "import people", "choose_folder": "export"}.items():
        monkeypatch.setattr(dialogs, dialog, lambda app, prompt: None)
        assert press(tutorials, button) == ""


def test_help_names_every_button(tutorials):
    said = press(tutorials, "help")
    assert all(label in said for label in ("New", "Import", "Check", "Solve", "Re-solve", "Why?", "Export"))


def test_an_excel_that_does_not_answer_gives_a_sentence(monkeypatch):
    monkeypatch.setattr("xlwings.Book.caller", lambda: 1 / 0)
    with pytest.raises(SystemExit, match="could not reach the workbook"):
        buttons.press("solve")

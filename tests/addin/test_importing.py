"""Import, pressed on workbooks that are open in LibreOffice."""

import pytest

from tassign_addin import reading
from tassign_addin.editing import enter
from tassign_core.sheets.cells import SheetEdit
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


def test_import_of_the_wrong_file_changes_nothing(tutorials, survey):
    survey.write_text("Colour,Shade\nred,dark\n", encoding="utf-8")
    before = reading.read_book(tutorials)
    assert press(tutorials, "import work").startswith("Nothing was imported from staff.csv yet.")
    assert [sheet for sheet in reading.read_book(tutorials).sheets if not sheet.ours] == list(before.sheets)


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

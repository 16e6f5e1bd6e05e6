"""Real Excel, on a Windows or Mac computer where "tassign addin install" has been run: pytest -m excel."""

import sys
import time
from pathlib import Path

import pytest

from tassign_addin import native, reading, trial
from tassign_addin.excel import xw
from tassign_addin.places import Places
from tassign_core import catalog
from tassign_core.commands import solve_file
from tassign_core.files.read import read_book
from tassign_core.files.template import write_template
from tassign_core.solving.budget import Budget
from tests.addin.live import results

pytestmark = [
    pytest.mark.excel,
    pytest.mark.skipif(
        sys.platform not in ("win32", "darwin") or not Places.here().addin.exists(),
        reason="needs Excel with the add-in installed",
    ),
]


@pytest.fixture
def excel():
    with xw.App(visible=True) as app:
        if not native.MAC:
            app.books.open(Places.here().addin)
        yield app


def test_doctor_solves_an_example_through_excel():
    assert trial.solve_in_excel(trial.excel_command(sys.platform)).endswith("optimal.")


@pytest.mark.parametrize("name", ["tutorials", "instructors", "proctors", "balance"])
def test_solve_twice_gives_the_cells_of_the_headless_mode(excel, name):
    with native.scratch_folder() as folder:
        for file in ("open", "headless"):
            write_template(catalog.template(name), path := Path(folder, f"{file}.xlsx"), True)
        live = excel.books.open(Path(folder, "open.xlsx"))
        for _ in range(2):
            excel.macro("'tassign.xlam'!Press")("solve")
            while str(excel.status_bar).startswith("tassign"):  # on a Mac, the button returns before Python ends
                time.sleep(0.5)
            solve_file(path, None, Budget())
            assert results(reading.read_book(live)) == results(read_book(path))
            assert live.sheets.active.name == "Summary"
        live.close()


@pytest.mark.skipif(native.MAC, reason="worksheet functions are Windows-only")
def test_a_worksheet_function_spills(excel):
    sheet = excel.books.add().sheets[0]
    sheet["A1"].value = [[9, 8], [1, 6]]
    sheet["D1"].formula2 = "=TASSIGN_ASSIGN(A1:B2, 1, 1)"
    assert sheet["D1:E2"].value == [[1, 0], [0, 1]]

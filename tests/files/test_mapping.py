"""The sheet that Import writes beside its edits: its dropdowns, and its life through later runs."""

import openpyxl
import pytest

from tassign_core.files.read import read_book
from tassign_core.files.write import write_edits
from tassign_core.findings import TassignError
from tassign_core.sheets.cells import SheetEdit
from tassign_core.sheets.results import MAPPING, NEAREST_PLAN, ResultSheet, Styled
from tests.files.making import SUMMARY, cells, saved, write
from tests.files.validator import faults

LONG, COMMAS, SHORT = [f"Column {n}" for n in range(900)], ["Last, first", '"Quoted"', "=1+1"], ["yes", "no"]
READINGS = ResultSheet(MAPPING, ("Item", "Read as"), [("a", Styled("?", choices=c)) for c in (LONG, COMMAS, SHORT)])


@pytest.fixture
def path(tmp_path):
    path = write(saved(tmp_path / "a.xlsx"), SUMMARY, ResultSheet(NEAREST_PLAN, ("ID",), ()))
    write_edits(path, read_book(path), [SheetEdit("TAs", {(2, 0): "TA 2"})], [READINGS])
    return path


def test_each_cell_offers_its_own_list(path):
    sheet = openpyxl.load_workbook(path)[MAPPING]
    sources = {str(rule.sqref): rule.formula1 for rule in sheet.data_validations.dataValidation}
    assert [[cell.value for cell in sheet[sources[at]][0]] for at in ("B2", "B3")] == [LONG, COMMAS]
    assert sources["B4"] == '"yes,no"'
    assert cells(path)[MAPPING] == [["Item", "Read as"], *[["a", "?"]] * 3]


def test_the_file_is_valid(path):
    assert not {fault for fault in faults(path)[0] if "worksheets" in str(fault[0])}


def test_an_import_and_a_solve_leave_each_others_sheets(path):
    assert (list(cells(path)), cells(path)["TAs"][2]) == (["TAs", "Summary", NEAREST_PLAN, MAPPING], ["TA 2"])
    assert list(cells(write(path))) == ["TAs", "Summary", MAPPING]


@pytest.mark.parametrize("text", ["x" * 32_768, "\N{GRINNING FACE}" * 16_384], ids=["letters", "emoji"])
def test_no_cell_passes_excels_limit(path, text):
    before = path.read_bytes()
    with pytest.raises(TassignError, match=r"Away!C2 would hold more than Excel's 32,767"):
        write_edits(path, read_book(path), [SheetEdit("Away", {(1, 2): text})])
    assert path.read_bytes() == before

"""Workbooks that Excel wrote, full of what other libraries lose, given input sheets and solved twice."""

import shutil

import pytest
from lxml import etree

from tassign_core import commands
from tassign_core.files.read import read_book
from tassign_core.files.write import write_edits
from tassign_core.sheets.cells import SheetEdit
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tests.files.making import cells, parts
from tests.files.validator import faults
from tests.support import shared

NAMES = [
    *("ChartsheetAndPivotTable.xlsx", "CommentAndButton.xlsx", "FormControls.xlsx", "ImageShapeZOrder.xlsx"),
    *("PivotSubtotalsCF.xlsx", "PreserveCharts.xlsx", "Sparklines.xlsx", "TableHeadersWithLineBreaks.xlsx"),
    *("ValidationWithSheetReference.xlsx", "button07.xlsm", "pictures_in_cell_and_over_cell.xlsx", "pivots.xlsx"),
]
LISTS = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}
INPUT = {
    "TAs": [("Name", "Max hours"), ("TA 1", 2), ("TA 2", 2)],
    "Tutorials": [("ID", "Course", "Hours", "When"), ("A", "MATH", 2, "Mon 09:00-11:00"), ("B", "STAT", 2, None)],
    "Suitability": [("Name", "A", "B"), ("TA 1", "best", "can"), ("TA 2", "can", "best")],
}


def solved(path):
    report, _ = commands.solve_file(path, None, Budget())
    assert (report.status, report.objective) == (Status.OPTIMAL, 2)
    return parts(path)


@pytest.fixture(scope="module", params=NAMES)
def case(request, tmp_path_factory):
    original = shared(f"excel-files/{request.param}")
    path = shutil.copyfile(original, tmp_path_factory.mktemp("excel") / request.param)
    edits = [
        SheetEdit(name, {(r, c): value for r, row in enumerate(rows) for c, value in enumerate(row)})
        for name, rows in INPUT.items()
    ]
    write_edits(path, read_book(path), edits)
    return original, path, solved(path), solved(path)


def test_every_other_part_keeps_its_bytes(case):
    original, path, _, second = case
    assert {name for name, content in parts(original).items() if second.get(name) != content} <= LISTS
    assert cells(original).items() <= cells(path).items()


def test_the_lists_only_grow(case):
    def entries(xml):
        return [(element.tag, dict(element.attrib)) for element in etree.fromstring(xml).iter() if not len(element)]

    original, _, _, second = case
    for name in LISTS:
        remaining = iter(entries(second[name]))
        for tag, attributes in entries(parts(original)[name]):
            if not tag.endswith(("}workbookView", "}calcPr", "}definedNames")):
                assert (tag, attributes) in remaining


def test_the_second_solve_adds_no_part_or_style(case):
    _, _, first, second = case
    assert first.keys() == second.keys()
    assert first["xl/styles.xml"] == second["xl/styles.xml"]


def test_the_validator_finds_nothing_new(case):
    original, path, _, _ = case
    [found] = faults(path)
    assert not found or found <= faults(original)[0]

"""New workbooks, and the copies of them and of their reference page that are kept in the repository."""

import io

import openpyxl
import pytest

from tassign_core import catalog, runs
from tassign_core.files.read import read_book
from tassign_core.files.template import template_bytes, write_template
from tassign_core.findings import TassignError
from tassign_core.solving.status import Status
from tests.files.making import parts
from tests.files.validator import faults
from workbook_templates.rebuild import REFERENCE, workbook_path
from workbook_templates.reference import reference_page

STALE = "Run: python -m workbook_templates.rebuild"
every_template = pytest.mark.parametrize("name", catalog.TEMPLATE_NAMES)


@every_template
@pytest.mark.parametrize("example", [False, True])
def test_the_kept_workbooks_are_in_step_with_the_schema(name, example):
    built, kept = (
        parts(io.BytesIO(template_bytes(catalog.template(name), example))),
        parts(workbook_path(name, example)),
    )
    assert not [part for part in built | kept if built.get(part) != kept.get(part)], STALE


def test_the_reference_page_is_in_step_with_the_schema():
    assert REFERENCE.read_text(encoding="utf-8") == reference_page(), STALE


@every_template
def test_an_example_reads_without_a_warning(name):
    report = runs.check(read_book(workbook_path(name, example=True)))
    assert (report.status, report.findings) == (Status.FEASIBLE, [])


@every_template
def test_a_blank_workbook_asks_to_be_filled(name):
    book = read_book(workbook_path(name, example=False))
    assert runs.open_source(book).template.name == name
    assert runs.check(book).status is Status.INVALID


@every_template
def test_every_sheet_is_introduced_and_every_header_has_help(name):
    start, *sheets = openpyxl.load_workbook(workbook_path(name, example=False))
    assert start.title == "Start here"
    assert [cell.value for cell in start["B"] if cell.hyperlink] == [sheet.title for sheet in sheets]
    for sheet in sheets:
        assert sheet.freeze_panes in ("A2", "B2")
        assert all(cell.comment.text for cell in sheet[1] if cell.value)


def test_dropdowns_colours_and_columns_that_keep_text():
    workbook = openpyxl.load_workbook(workbook_path("tutorials", example=False))

    def offered(sheet, cell):
        return next(rule.formula1 for rule in workbook[sheet].data_validations.dataValidation if cell in rule)

    assert (offered("Suitability", "C7"), offered("Pins", "C7")) == ('"best,can,cannot"', '"must,never,off"')
    assert "'TAs'!$A:$A" in offered("Pins", "A7")
    [area] = workbook["Suitability"].conditional_formatting
    assert len({rule.dxf.fill.bgColor.rgb for rule in area.rules}) == 3
    assert workbook["Tutorials"].column_dimensions["A"].number_format == "@"


@pytest.mark.parametrize("name", ["load", "timetable"])  # between them, every kind of sheet and rule
def test_the_validator_finds_nothing(name):
    assert faults(workbook_path(name, example=True)) == [set()]


def test_a_file_is_never_overwritten(tmp_path):
    path = tmp_path / "a.xlsx"
    write_template(catalog.template("balance"), path, example=True)
    first = path.read_bytes()
    with pytest.raises(TassignError, match="already exists"):
        write_template(catalog.template("balance"), path, example=False)
    assert path.read_bytes() == first


def test_a_new_workbook_needs_the_right_ending(tmp_path):
    with pytest.raises(TassignError, match=r"Call it a\.xlsx"):
        write_template(catalog.template("balance"), tmp_path / "a.xls", example=False)

"""Workbooks for tests, and ways to look inside them."""

import zipfile

import openpyxl

from tassign_core.files.read import read_book
from tassign_core.files.write import destination, write_results
from tassign_core.sheets.results import ResultSheet

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
FIRST_SHEET = "xl/worksheets/sheet1.xml"
SUMMARY = ResultSheet("Summary", ("Item", "Value"), [("Status", "optimal")])


def saved(path, **sheets):
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, rows in (sheets or {"TAs": [["Name", "Hours"], ["TA 1", 2]]}).items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    workbook.save(path)
    return path


def changed(path, change):
    workbook = openpyxl.load_workbook(path)
    change(workbook)
    workbook.save(path)
    return path


def parts(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def with_part(path, name, content):
    return zipped(path, parts(path) | {name: content})


def with_rows(path, rows, after=""):
    """A workbook whose one sheet, TAs, has this XML for its rows."""
    xml = f'<worksheet xmlns="{MAIN}"><sheetData>{rows}</sheetData>{after}</worksheet>'
    return with_part(saved(path), FIRST_SHEET, xml)


def strict(path):
    def renamed(content):
        content = content.replace(MAIN.encode(), b"http://purl.oclc.org/ooxml/spreadsheetml/main")
        transitional = b"http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        return content.replace(transitional, b"http://purl.oclc.org/ooxml/officeDocument/relationships")

    return zipped(path, {name: renamed(content) for name, content in parts(path).items()})


def cells(path):
    return {sheet.name: [list(row) for row in sheet.rows] for sheet in read_book(path).sheets}


def write(path, *results, out=None, keep_others=False):
    target = destination(path, out)
    write_results(path, target, read_book(path), results or [SUMMARY], keep_others)
    return target

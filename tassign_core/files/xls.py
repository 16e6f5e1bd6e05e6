"""Reads Excel 97-2003 workbooks."""

import io
from functools import cache
from typing import Any

import xlrd

from tassign_core.cell_values import ErrorValue, Value
from tassign_core.files import values
from tassign_core.files.collect import Collector
from tassign_core.sheets.cells import Book


class Encrypted(Exception):
    """The file needs a password."""


def read_xls(content: bytes) -> Book:
    try:
        workbook = xlrd.open_workbook(
            file_contents=content, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
        return _read(workbook)
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError, AssertionError) as error:
        raise (Encrypted if "encrypted" in str(error) else ValueError)(error) from error


def _read(workbook: Any) -> Book:
    @cache
    def meaning(style: int) -> values.Meaning | None:
        key = workbook.xf_list[style].format_key
        code = workbook.format_map[key].format_str if key in workbook.format_map else None
        return values.meaning(code or values.builtin_format(key), values.epoch(workbook.datemode == 1))

    def value(cell: Any) -> Value:
        if cell.ctype == xlrd.XL_CELL_TEXT:
            return str(cell.value)
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return bool(cell.value)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return ErrorValue(xlrd.error_text_from_code.get(cell.value, "#N/A"))
        meant = meaning(cell.xf_index)
        return meant(values.number(cell.value)) if meant else values.number(cell.value)

    collector = Collector()
    for index in range(workbook.nsheets):
        sheet = workbook.sheet_by_index(index)
        builder = collector.foreign_sheet(sheet.name)
        for row in range(sheet.nrows):
            builder.add(row, {column: value(cell) for column, cell in enumerate(sheet.row(row)) if cell.value != ""})
        builder.merged += [(top, left, bottom - 1, right - 1) for top, bottom, left, right in sheet.merged_cells]
        workbook.unload_sheet(index)
    return collector.book()

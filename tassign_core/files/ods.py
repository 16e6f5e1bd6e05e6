"""Reads OpenDocument spreadsheets.

The libraries for this format either read an error cell as blank or unroll a million repeated blank rows.
"""

import datetime as dt
import re
from collections.abc import Iterator
from typing import IO

from lxml import etree

from tassign_core.cell_values import ErrorValue, UnsavedFormula, Value
from tassign_core.files import values
from tassign_core.files.batches import blocks
from tassign_core.files.collect import Collector, SheetBuilder, SizeCounter
from tassign_core.files.package import Element, Package, refuse_entities
from tassign_core.sheets import limits
from tassign_core.sheets.cells import Book

_OFFICE, _TABLE, _TEXT = (f"{{urn:oasis:names:tc:opendocument:xmlns:{n}:1.0}}" for n in ("office", "table", "text"))
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_REPEATED = re.compile(rb'number-columns-repeated="(\d+)"')
_DURATION = re.compile(r"(-?)P(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?")


def read_ods(package: Package) -> Book:
    _count(package)
    collector = Collector()
    with package.open("content.xml") as stream:
        for name, rows in _tables(stream):
            builder, index = collector.foreign_sheet(name), 0
            for row in rows:
                repeats = int(row.get(f"{_TABLE}number-rows-repeated", 1))
                if cells := _cells(row, index, builder):
                    builder.expect(repeats, repeats * len(cells))
                    for repeat in range(repeats):
                        builder.add(index + repeat, cells)
                index += repeats
    return collector.book()


def _count(package: Package) -> None:
    counter, sheet, filled = SizeCounter(), "", b"office:value-type="
    for block in blocks(package, "content.xml"):
        refuse_entities(block)
        for index, piece in enumerate(block.split(b"<table:table ")):
            if index and (name := re.search(rb'table:name="([^"]*)"', piece)):
                sheet = name[1].decode(errors="replace")
            ended = (row.rpartition(b"<table:table-row")[2] for row in piece.split(b"</table:table-row>")[:-1])
            rows = [row[:end] for row in ended if (end := row.rfind(filled)) >= 0]
            before = b"".join(rows)  # the cells up to each row's last filled one
            span = before.count(b"<table:table-cell") + sum(int(number) - 1 for number in _REPEATED.findall(before))
            counter.add(sheet, len(rows), piece.count(filled), span)


def _tables(stream: IO[bytes]) -> Iterator[tuple[str, Iterator[Element]]]:
    tags = (f"{_TABLE}table", f"{_TABLE}table-row")
    events = etree.iterparse(stream, ("start", "end"), tag=tags, resolve_entities=False, remove_comments=True)

    def rows(table: Element) -> Iterator[Element]:
        for event, element in events:
            if element is table:
                return
            if event == "end" and element.tag == tags[1]:
                yield element
                element.clear()
                while element.getprevious() is not None:
                    del element.getparent()[0]

    for _, table in events:
        yield table.get(f"{_TABLE}name", ""), rows(table)


def _cells(row: Element, index: int, builder: SheetBuilder) -> dict[int, Value]:
    found: dict[int, Value] = {}
    column = 0
    for cell in row:
        repeats = int(cell.get(f"{_TABLE}number-columns-repeated", 1))
        down, across = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
        if down * across > 1:
            builder.merged.append((index, column, index + down - 1, column + across - 1))
        if cell.tag == f"{_TABLE}table-cell" and (value := _value(cell)) not in (None, ""):
            found.update(dict.fromkeys(range(column, column + repeats)[: limits.MAX_COLUMNS + 1], value))
        column += repeats
        if len(found) > limits.MAX_COLUMNS:
            break  # the builder refuses the row
    return found


def _value(cell: Element) -> Value:
    text = "\n".join(map(_text, cell.iterchildren(f"{_TEXT}p")))
    if cell.get(_CALC_TYPE) == "error":
        return ErrorValue(text)
    match cell.get(f"{_OFFICE}value-type"):
        case "float" if re.fullmatch(r"0\d+", text):  # 7 shown as 007
            return text
        case "float" | "percentage" | "currency":
            return values.number(cell.attrib[f"{_OFFICE}value"])
        case "boolean":
            return bool(cell.get(f"{_OFFICE}boolean-value") == "true")
        case "date":
            return dt.datetime.fromisoformat(cell.attrib[f"{_OFFICE}date-value"]).replace(tzinfo=None)
        case "time":
            return _time(cell.attrib[f"{_OFFICE}time-value"])
        case None if cell.get(f"{_TABLE}formula") and not len(cell):
            return UnsavedFormula()
    return str(cell.get(f"{_OFFICE}string-value") or text)


def _text(element: Element) -> str:
    if element.tag == f"{_TEXT}s":
        return " " * min(int(element.get(f"{_TEXT}c", 1)), 1_000)
    spacing = {f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}.get(element.tag, "")
    return spacing + (element.text or "") + "".join(_text(inner) + (inner.tail or "") for inner in element)


def _time(duration: str) -> dt.time | dt.timedelta:
    if not (found := _DURATION.fullmatch(duration)):
        raise ValueError(duration)
    days, hours, minutes, seconds = (float(part or 0) for part in found.groups()[1:])
    length = dt.timedelta(days, round(seconds), hours=hours, minutes=minutes) * (-1 if found[1] else 1)
    return (dt.datetime.min + length).time() if length.days == 0 else length

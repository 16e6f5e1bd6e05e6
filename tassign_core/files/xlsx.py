"""Reads .xlsx, .xlsm and Strict Open XML.

openpyxl needs one pass for values and another for formulas, finds no sheets in a Strict file, and visits every cell
that is merely formatted. This reads each sheet once, and skips its blank stretches unparsed.
"""

import datetime as dt
import re
from collections.abc import Iterator
from functools import cache
from itertools import product
from xml.etree.ElementTree import Element

from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import from_ISO8601

from tassign_core.cell_values import ErrorValue, UnsavedFormula, Value
from tassign_core.files import notes, values
from tassign_core.files.batches import Batches
from tassign_core.files.collect import Collector, SheetBuilder, SizeCounter, check_lengths, check_sheet_count
from tassign_core.files.package import RELATIONS, parse
from tassign_core.files.workbook import Tab, Workbook
from tassign_core.sheets import limits
from tassign_core.sheets.cells import Book, Place
from tassign_core.sheets.placement import RECORD
from tassign_core.sheets.references import area_of, copied

_WORTH_COUNTING = 4 * limits.MEGABYTE
_ADDRESS = re.compile(rb""" r=["']([A-Z]{1,3})\d""")
_MERGED = re.compile(rb"""<(?:[\w.-]+:)?mergeCell\s[^>]*?ref=["']([A-Z]+\d+:[A-Z]+\d+)""")


def read_xlsx(workbook: Workbook) -> Book:
    tabs = workbook.tabs()
    check_sheet_count(len(tabs))
    sheets = [tab for tab in tabs if tab.kind == "worksheet"]
    is_large = sum(workbook.package.size(tab.part) for tab in sheets) >= _WORTH_COUNTING
    may_be_too_long = is_large and _count(workbook, sheets)
    reader, collector = _Reader(workbook), Collector()
    if may_be_too_long or (is_large and reader.too_long):
        for tab in sheets:
            reader.check_long_texts(rows_of(workbook, tab), tab.name)
    for tab in tabs:
        builder = collector.sheet(tab.name, tab.ours)
        if tab.kind == "worksheet":  # a chart sheet has no cells, but its name is taken
            reader.read(batches := rows_of(workbook, tab), builder)
            if tab.ours:
                _read_additions(workbook, tab, batches, builder)
    return collector.book()


def rows_of(workbook: Workbook, tab: Tab) -> Batches:
    return Batches(workbook.package, tab.part, "sheetData", "row")


class FormulaReader:
    """Puts a sheet's formulas into `texts`. Excel spells out only the first of those that were filled down."""

    def __init__(self, texts: dict[Place, str]) -> None:
        self._texts = texts
        self._shared: dict[str | None, Place] = {}

    def read(self, formula: Element, place: Place) -> None:
        if formula.text:
            self._texts[place] = f"={formula.text}"
            self._shared[formula.get("si")] = place
        elif formula.get("t") == "shared" and (first := self._shared.get(formula.get("si"))):
            self._texts[place] = copied(self._texts[first], place[0] - first[0], place[1] - first[1])


def _read_additions(workbook: Workbook, tab: Tab, batches: Batches, builder: SheetBuilder) -> None:
    """What the user may have put on a result sheet, besides cells."""
    package = workbook.package
    builder.record = workbook.names_on(tab.name).get(RECORD, ("",))[0]
    builder.notes.update(notes.read(package, tab.part))
    if addresses := package.addresses(tab.part):
        for link in parse(batches.head + batches.tail).iterfind("{*}hyperlinks/{*}hyperlink"):
            if address := addresses.get(link.get(f"{{{RELATIONS}}}id")):
                place = area_of(link.get("ref"))[:2]
                builder.notes[place] = f"{builder.notes.get(place, '')}\n{address}".strip()
    for part in (link.part for link in package.links(tab.part) if link.kind in ("table", "pivotTable")):
        root = package.xml(part)
        builder.blocks.append(area_of(root.get("ref") or root.find("{*}location").get("ref")))


@cache
def column_of(letters: str) -> int:
    return int(column_index_from_string(letters)) - 1


def _count(workbook: Workbook, sheets: list[Tab]) -> bool:
    """Refuses too many rows or cells without parsing any. Says whether a text may be too long."""
    counter, long_text = SizeCounter(), False
    for tab in sheets:
        batches = rows_of(workbook, tab)
        value, text = batches.closing("v"), batches.closing("is")
        for batch in batches:
            if cells := batch.count(value) + batch.count(text):
                ends = ((row, max(row.rfind(value), row.rfind(text))) for row in batch.split(batches.closing("row")))
                widths = [_width(row, end) for row, end in ends if end >= 0]
                counter.add(tab.name, len(widths), cells, sum(widths))
                long_text = long_text or _may_hold_long_text(batch)
    return long_text


def _width(row: bytes, end: int) -> int:
    """The columns up to the cell that ends at `end`; 0 if it bears no address."""
    address = _ADDRESS.match(row, max(row.rfind(b" r=", 0, end), 0))
    return column_of(address[1].decode()) + 1 if address else 0


def _may_hold_long_text(xml: bytes) -> bool:
    """A text over the limit fills at least one whole stretch of half that length, which then has no tag."""
    step = limits.MAX_TEXT // 2
    return any(xml.find(b"<", start, start + step) < 0 for start in range(0, len(xml) - step + 1, step))


def _text(item: Element) -> str:
    """Plain or rich text, without the phonetic hints that Japanese Excel adds."""
    if len(item) == 1 and item[0].tag.endswith("}t"):
        return values.unescaped(item[0].text or "")
    return values.unescaped("".join(t.text or "" for t in (*item.findall("{*}t"), *item.findall("{*}r/{*}t"))))


def _shared_texts(workbook: Workbook) -> Iterator[str]:
    if not (part := workbook.shared_part("sharedStrings")):
        return
    if workbook.package.size(part) > _WORTH_COUNTING:
        counter, batches = SizeCounter(), Batches(workbook.package, part, "sst", "si")
        for batch in batches:
            counter.add("", 0, batch.count(b"<" + batches.prefix + b"si"))
    batches = Batches(workbook.package, part, "sst", "si")
    for batch in batches:
        yield from map(_text, batches.parse(batch))


def _meanings(workbook: Workbook) -> dict[str | None, values.Meaning]:
    """By style number, for the styles that make a number stand for something else."""
    if not (part := workbook.shared_part("styles")):
        return {}
    styles, start = workbook.package.xml(part), workbook.epoch
    codes = {code.get("numFmtId"): code.get("formatCode", "") for code in styles.iterfind("{*}numFmts/{*}numFmt")}
    used = [style.get("numFmtId", "0") for style in styles.iterfind("{*}cellXfs/{*}xf")]
    meant = {key: values.meaning(codes.get(key) or values.builtin_format(int(key)), start) for key in set(used)}
    return {str(index): meaning for index, key in enumerate(used) if (meaning := meant[key])}


class _Reader:
    def __init__(self, workbook: Workbook) -> None:
        self._texts = list(_shared_texts(workbook))
        self._meanings = _meanings(workbook)
        self.too_long = [number for number, text in enumerate(self._texts) if len(text) > limits.MAX_TEXT]

    def check_long_texts(self, batches: Batches, sheet: str) -> None:
        """Parses only the batches that may hold one, so that its refusal does not wait for all the rows above."""
        used = [b">%d%s" % (number, batches.closing("v")) for number in self.too_long]
        builder = Collector().sheet(sheet)
        for batch in batches:
            if _may_hold_long_text(batch) or any(number in batch for number in used):
                for row in batches.parse(batch):
                    if number := int(row.get("r", 0)):
                        check_lengths(sheet, number - 1, self._cells(row, number - 1, builder).items())

    def read(self, batches: Batches, builder: SheetBuilder) -> None:
        self._formulas = FormulaReader(builder.formula_texts)
        # Only a cell with content has a child, and only one with a child needs a closing tag.
        content = [b"<" + batches.prefix + tag for tag in (b"v", b"is", b"f")]
        opening, index = b"<" + batches.prefix + b"row", -1
        for batch in batches:
            if batches.closing("c") not in batch or not any(tag in batch for tag in content):
                index += batch.count(opening)
                continue
            for row in batches.parse(batch):
                index = int(row.get("r", index + 2)) - 1
                builder.add(index, self._cells(row, index, builder))
        builder.merged += [area_of(reference.decode()) for reference in _MERGED.findall(batches.tail)]

    def _cells(self, row: Element, index: int, builder: SheetBuilder) -> dict[int, Value]:
        found: dict[int, Value] = {}
        column = -1
        for cell in row:
            address = cell.get("r")
            column = column_of(address.rstrip("0123456789")) if address else column + 1
            value: Value = None
            for part in cell:
                tag = part.tag[-2:]
                if tag == "}v" and part.text:
                    value = self._value(cell, part.text)
                elif tag == "is":
                    value = _text(part)
                elif tag == "}f":
                    builder.formulas.update(_computed(part, index, column))
                    if builder.ours:
                        self._formulas.read(part, (index, column))
                        builder.blocks += [area_of(part.attrib["ref"])] if _is_array(part) else []
                    # A formula that gives "" is saved with an empty value, as text.
                    saved = cell.get("t") == "str" and cell.find("{*}v") is not None
                    value = None if saved else UnsavedFormula()
            if value is not None and value != "":
                found[column] = value
        return found

    def _value(self, cell: Element, text: str) -> Value:
        match cell.get("t"):
            case "s":
                return self._texts[int(text)]
            case "str" | "inlineStr":
                return values.unescaped(text)
            case "b":
                return text in ("1", "true")
            case "e":
                return ErrorValue(text)
            case "d":
                moment: Value = from_ISO8601(text)
                timeless = isinstance(moment, dt.datetime) and moment.year < 1900  # a time, on Excel's day zero
                return moment.time() if isinstance(moment, dt.datetime) and timeless else moment
        meaning = self._meanings.get(cell.get("s", "0"))
        return meaning(values.number(text)) if meaning else values.number(text)


def _is_array(formula: Element) -> bool:
    """Whether it fills several cells."""
    return formula.get("t") in ("array", "dataTable") and ":" in formula.get("ref", "")


def _computed(formula: Element, row: int, column: int) -> Iterator[tuple[int, int]]:
    """The cells that a formula fills: its own, or the whole range of an array."""
    if _is_array(formula):
        top, left, bottom, right = area_of(formula.attrib["ref"])
        if (bottom - top + 1) * (right - left + 1) <= limits.MAX_ROWS:
            return product(range(top, bottom + 1), range(left, right + 1))
    return iter([(row, column)])

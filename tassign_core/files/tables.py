"""Excel tables: fitted to a new result, or grown by what an import adds beside and under them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lxml import etree

from tassign_core.files import values
from tassign_core.files.package import MAIN, Element, serialised
from tassign_core.files.sheet_xml import SheetXml
from tassign_core.sheets.carrying import Carried
from tassign_core.sheets.cells import Area
from tassign_core.sheets.references import Moves, address_of, area_of
from tassign_core.sheets.written import Written


class Table:
    """One table's part. Excel calls a file damaged unless a table names its columns exactly as their cells do."""

    def __init__(self, sheet: SheetXml, part: str) -> None:
        self._package, self._part = sheet.workbook.package, part
        self._root = self._package.xml(part)
        self._before = serialised(self._root)
        self.name = str(self._root.get("displayName"))
        self.area = area_of(self._root.get("ref"))
        self.has_header = self._root.get("headerRowCount") != "0"
        self.totals = int(self._root.get("totalsRowCount", 0))  # rows, at its foot
        self.columns: dict[int, Element] = dict(enumerate(self._root.iterfind("{*}tableColumns/*"), self.area[1]))

    def formula(self, column: int) -> str | None:
        """That of a calculated column, as it reads in the table's first row."""
        found: str | None = (
            self.columns[column].findtext("{*}calculatedColumnFormula") if column in self.columns else None
        )
        return found or None

    def heading(self, column: int) -> str:
        return values.unescaped(self.columns[column].get("name"))

    def set_heading(self, column: int, heading: str) -> None:
        """Adds the column if it is new."""
        if column not in self.columns:
            number = max((int(other.get("id")) for other in self.columns.values()), default=0) + 1
            self.columns[column] = etree.Element(f"{{{MAIN}}}tableColumn", id=str(number))
        self.columns[column].set("name", values.escaped(heading).replace("\n", "_x000a_"))

    def clear_filter(self) -> None:
        for element in [*self._root.findall("{*}autoFilter/*"), *self._root.findall("{*}sortState")]:
            element.getparent().remove(element)

    def save(self, area: Area) -> None:
        top, left, bottom, right = area
        self._root.set("ref", address_of(area))
        for element in self._root.iterfind("{*}autoFilter"):
            element.set("ref", address_of((top, left, bottom - self.totals, right)))
        columns = self._root.find("{*}tableColumns")
        columns[:] = [self.columns[column] for column in range(left, right + 1)]
        columns.set("count", str(len(columns)))
        if serialised(self._root) != self._before:
            self._package.put(self._part, serialised(self._root))


def tables_on(sheet: SheetXml) -> Iterator[Table]:
    return (Table(sheet, link.part) for link in sheet.workbook.package.links(sheet.tab.part, "table"))


def fit(sheet: SheetXml, carried: Carried, moves: Moves, written: Written) -> bool:
    """Fits each table and pivot table to where its cells have gone. Says whether a table holds the result."""
    package, holds_result = sheet.workbook.package, False
    for link in package.links(sheet.tab.part, "pivotTable"):
        location = (pivot := package.xml(link.part)).find("{*}location")
        if (area := moves.area(old := area_of(location.get("ref")))) and area != old:
            location.set("ref", address_of(area))
            package.put(link.part, serialised(pivot))
    for table in tables_on(sheet):
        top, left, _, right = table.area
        area = moves.area(table.area)
        table.columns = {to: c for old, c in table.columns.items() if (to := moves.column(old)) is not None}
        if top <= moves.old_last and (ours := [column for column in written.columns if left <= column <= right]):
            holds_result = True
            area = _around_result(table, carried.result.header, moves, len(ours) == len(written.columns))
            for column in range(area[1], area[3] + 1):
                users = carried.cells.get((0, column))
                heading = str(users.value) if users else next(iter(carried.result.header[column : column + 1]), "")
                if heading and (table.has_header or column not in table.columns):
                    table.set_heading(column, heading)
        for formula in (f for column in table.columns.values() for f in column if f.text):
            formula.text = moves.formula(formula.text, down=0)
        if (area and area != table.area) or holds_result:
            table.clear_filter()
        table.save(area or table.area)
    return holds_result


def _around_result(table: Table, header: Sequence[str], moves: Moves, had_all_columns: bool) -> Area:
    columns = [*table.columns, *(column for column, title in enumerate(header) if title and had_all_columns)] or [0]
    return int(not table.has_header), min(columns), moves.new_last + table.totals, max(columns)

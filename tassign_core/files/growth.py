"""What Excel does by itself when cells are typed beside or under a list: tables, filters and formulas extend."""

from __future__ import annotations

from tassign_core.cell_values import Plain
from tassign_core.files import ranges
from tassign_core.files.house_style import quoted_sheet
from tassign_core.files.sheet_xml import SheetXml
from tassign_core.files.tables import Table, tables_on
from tassign_core.files.workbook import FILTER
from tassign_core.files.xlsx import FormulaReader
from tassign_core.findings import Cell, TassignError
from tassign_core.sheets.cells import Area, Place, Sheet
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.placement import Changes
from tassign_core.sheets.references import Corner, address_of, area_of, copied

_PATTERN = 3  # last rows of a plain list that must share a formula for it to be extended; two, if it has no more


class Growth:
    """Extends the sheet's tables and filter, and says what must go into its cells."""

    def __init__(self, xml: SheetXml, sheet: Sheet, changes: Changes) -> None:
        self._xml, self._sheet = xml, sheet
        self.values: dict[Place, Plain] = dict(changes)
        self.formulas: dict[Place, str] = {}
        self.styles: dict[Place, str] = {}  # for cells that do not exist yet
        self._typed = {place for place, value in changes.items() if value is not None}
        self._old_formulas: dict[Place, str] = {}
        if sheet.formulas:
            reader = FormulaReader(self._old_formulas)
            for row, _, cells in xml.rows(lambda piece: b"<f" in piece or b":f" in piece):
                for column, cell in cells.items():
                    if (formula := cell.find("{*}f")) is not None and formula.get("t") != "array":
                        reader.read(formula, (row, column))
        tables = list(tables_on(xml))
        for table in tables:
            self._grow_table(table, [other.area for other in tables if other is not table])
        self._grow_filter()
        self._extend_list()

    def _grown(self, area: Area, others: list[Area]) -> Area:
        top, left, bottom, right = area
        while (top, right + 1) in self._typed and not any(other[1] == right + 1 for other in others):
            right += 1
        rows = {row for row, column in self._typed if left <= column <= right}
        while bottom + 1 in rows:
            bottom += 1
        return top, left, bottom, right

    def _grow_table(self, table: Table, others: list[Area]) -> None:
        _, _, old_bottom, old_right = table.area
        top, left, bottom, right = self._grown(table.area, others)
        if table.totals and bottom > old_bottom:
            problem = f'The new rows would go under the Total Row of the table "{table.name}", and so stay outside it.'
            fix = "Click in the table, untick Total Row under Table Design, and import again. Then tick it again."
            raise TassignError(problem, fix, Cell(self._sheet.name, old_bottom, left))
        for column in range(left, right + 1):
            if table.has_header and (top, column) in self._typed:
                heading = text_of(self.values[top, column])
                if heading.casefold() in {table.heading(c).casefold() for c in table.columns if c != column}:
                    right = max(column - 1, old_right)  # a table's headings must differ
                    break
                self.values[top, column] = heading  # and be text
                table.set_heading(column, heading)
            elif column > old_right:
                table.set_heading(column, f"Column{column + 1}")
        table.save((top, left, bottom, right))
        if bottom == old_bottom:
            return
        last = next((cells for row, _, cells in self._xml.rows() if row == old_bottom), {})
        for column in range(left, old_right + 1):
            for row in range(old_bottom + 1, bottom + 1):
                if formula := table.formula(column):
                    self._fill((row, column), copied(formula, row - top - table.has_header))
                if column in last and old_bottom > top:
                    self.styles[row, column] = last[column].get("s", "0")
        self._extend_rules(table.area, bottom)

    def _extend_rules(self, table: Area, new_bottom: int) -> None:
        """Dropdowns and colours that reached the table's last row reach its new one."""
        _, left, bottom, right = table
        rules = list(self._xml.frame.iter("{*}dataValidation", "{*}conditionalFormatting"))
        for rule in rules:
            areas = ranges.areas_of(rule)
            grown = [(*a[:2], new_bottom, a[3]) if a[2] == bottom and left <= a[1] <= right else a for a in areas]
            others = [
                area
                for other in rules
                if other is not rule and other.tag == rule.tag
                for area in ranges.areas_of(other)
            ]
            if grown != areas and not any(bottom < a[0] <= new_bottom and left <= a[1] <= right for a in others):
                ranges.set_areas(rule, grown)

    def _grow_filter(self) -> None:
        for element in self._xml.frame.iterfind("{*}autoFilter[@ref]"):
            if (area := self._grown(old := area_of(element.get("ref")), [])) != old:
                element.set("ref", address_of(area))
                cells = f"{Corner(*area[:2], True, True)}:{Corner(*area[2:], True, True)}"
                self._xml.workbook.define(self._sheet.name, FILTER, f"{quoted_sheet(self._sheet.name)}!{cells}", True)

    def _extend_list(self) -> None:
        """A formula that was filled down to the end of a list goes on into the new rows, table or no table."""
        rows = {row for row, _ in self._typed if row >= len(self._sheet.rows) or not any(self._sheet.rows[row])}
        for row in sorted(rows):
            if row - 1 not in rows:
                last = row - 1
                patterns = {c: text for (r, c), text in self._old_formulas.items() if r == last and self._repeats(r, c)}
            for column, formula in patterns.items():
                self._fill((row, column), copied(formula, row - last))

    def _repeats(self, last: int, column: int) -> bool:
        formula, first = (
            self._old_formulas[last, column],
            next(at for at, row in enumerate(self._sheet.rows) if row) + 1,
        )
        above = range(max(last - _PATTERN + 1, first), last)
        return bool(above) and all(self._old_formulas.get((r, column)) == copied(formula, r - last) for r in above)

    def _fill(self, place: Place, formula: str) -> None:
        """A value that was typed there, or is there already, wins."""
        if place not in self._typed and place not in self._sheet.formulas and self._sheet.value(*place) is None:
            self.formulas.setdefault(place, formula)

"""The LibreOffice engine's ranges, which hand over values as Excel does."""

import datetime as dt
import re
from functools import cached_property

EPOCH = dt.datetime(1899, 12, 30)
DATE_OR_TIME = 2  # com.sun.star.sheet.CellFlags.DATETIME
DATE_FORMAT = 2  # com.sun.star.util.NumberFormat.DATE
DIGIT = 196  # its width, in hundredths of a millimetre
ALL_BUT_DRAWINGS = 1023 - 128  # every one of those flags but OBJECTS
NO_FILL = -4142  # xlColorIndexNone


class Counted:
    """Counts every use of an engine object. In Excel, each would be a call between processes."""

    calls = 0

    def __getattribute__(self, name):
        Counted.calls += 1
        return super().__getattribute__(name)


class Collection(Counted):
    """What xlwings expects of a collection: found by name or by position from 1."""

    def __init__(self, items):
        self.items = list(items)

    def __iter__(self):
        return iter(self.items)

    def __len__(self):
        return len(self.items)

    def __call__(self, key):
        return self.items[key - 1] if isinstance(key, int) else {item.name: item for item in self.items}[key]


class Range(Counted):
    max_cells_per_read = max_cells_per_write = None

    def __init__(self, sheet, row, column, height, width):
        self.sheet, self.row, self.column, self.shape = sheet, row, column, (height, width)

    @classmethod
    def of(cls, sheet, calc):
        at = calc.getRangeAddress()
        top, left = at.StartRow, at.StartColumn
        return cls(sheet, top + 1, left + 1, at.EndRow - top + 1, at.EndColumn - left + 1)

    @cached_property
    def calc(self):
        """Fetched only when needed, as each new UNO object takes milliseconds to inspect."""
        top, left, (height, width) = self.row - 1, self.column - 1, self.shape
        return self.sheet.calc.getCellRangeByPosition(left, top, left + width - 1, top + height - 1)

    api = Font = Interior = property(lambda self: self)
    formula = property(lambda self: self._squeezed([list(map(as_in_excel, row)) for row in self.calc.FormulaArray]))

    def __len__(self):
        return self.shape[0] * self.shape[1]

    def __call__(self, row, column):
        return self.sheet.range((self.row + row - 1, self.column + column - 1))

    def _squeezed(self, rows):
        return rows[0][0] if len(self) == 1 else rows

    @property
    def raw_value(self):
        """Dates come as dates, and times of day as bare numbers."""
        rows = [list(row) for row in self.calc.getDataArray()]
        for r, c in _places(self.calc.queryContentCells(DATE_OR_TIME), self):
            if self(r + 1, c + 1).format.Type & DATE_FORMAT:
                rows[r][c] = EPOCH + dt.timedelta(seconds=round(rows[r][c] * 86400))
        for r, row in enumerate(rows):
            for c in (c for c, value in enumerate(row) if value is None):  # an error
                row[c] = self.calc.getCellByPosition(c, r).String
        return self._squeezed(rows)

    @raw_value.setter
    def raw_value(self, rows):
        """As if typed: 007 becomes a number and =1+1 a formula, unless an apostrophe comes first."""
        for r, row in enumerate(rows if isinstance(rows, list) else [[rows]]):
            for c, value in enumerate(row):
                cell, typed = self.calc.getCellByPosition(c, r), str(value).removesuffix(" 00:00:00")
                if typed.startswith("'"):
                    cell.String = typed[1:]
                else:
                    cell.FormulaLocal = typed

    @property
    def number_format(self):
        """None where the cells differ."""
        if self.calc.getPropertyState("NumberFormat").value == "AMBIGUOUS_VALUE":
            return None
        return self.format.FormatString

    format = property(lambda self: self.sheet.book.document.NumberFormats.getByKey(self.calc.NumberFormat))

    @property
    def merge_cells(self):
        """None where some cells are merged and some are not."""
        return False if not self.calc.getIsMerged() else True if len(self) == 1 else None

    @property
    def merge_area(self):
        cursor = self.sheet.calc.createCursorByRange(self.calc)
        cursor.collapseToMergedArea()
        return Range.of(self.sheet, cursor)

    def select(self):
        self.sheet.book.document.CurrentController.select(self.calc)

    def copy(self, destination):
        """Calc copies ranges only within a workbook, so the sheet pays any other workbook a visit."""
        target, source = destination.impl, self.calc.RangeAddress
        if visits := target.sheet.book is not self.sheet.book:
            sheets = target.sheet.book.calc
            source.Sheet = sheets.importSheet(self.sheet.book.document, self.sheet.name, sheets.Count)
        target.sheet.calc.copyRange(target.corner, source)
        if visits:
            sheets.removeByName(sheets.ElementNames[-1])

    def move(self, destination):
        self.sheet.calc.moveRange(destination.impl.corner, self.calc.RangeAddress)

    corner = property(lambda self: self.calc.getCellByPosition(0, 0).CellAddress)

    def clear(self):
        self.calc.clearContents(ALL_BUT_DRAWINGS)

    column_width = property(
        lambda self: self.calc.Columns.Width / DIGIT,
        lambda self, to: setattr(self.calc.Columns, "Width", round(to * DIGIT)),
    )
    row_height = property(lambda self: self.calc.Rows.Height, lambda self, to: setattr(self.calc.Rows, "Height", to))

    def unmerge(self):
        self.calc.merge(False)

    def autofit(self, axis):
        self.calc.Rows.OptimalHeight = True

    @property
    def formula2(self):
        return self.formula

    @formula2.setter
    def formula2(self, rows):
        self.calc.FormulaArray = rows

    def _shared(self, name, convert):
        """None where the cells differ."""
        differs = self.calc.getPropertyState(name).value == "AMBIGUOUS_VALUE"
        return None if differs else convert(getattr(self.calc, name))

    ColorIndex = property(lambda self: self._shared("CellBackColor", lambda colour: NO_FILL if colour < 0 else 1))
    Color = property(lambda self: self._shared("CharColor", lambda colour: max(colour, 0)))
    Italic = property(lambda self: self._shared("CharPosture", lambda posture: posture.value != "NONE"))
    Strikethrough = property(lambda self: self._shared("CharStrikeout", bool))

    @property
    def color(self):
        return tuple(self.calc.CellBackColor.to_bytes(3))

    @color.setter
    def color(self, colour):
        self.calc.CellBackColor = int.from_bytes(bytes(colour))

    @property
    def note(self):
        return next((note for note in self.sheet.notes if note.calc.Position == self.corner), None)

    def add_note(self, text):
        self.sheet.calc.Annotations.insertNew(self.corner, text)

    @property
    def conditional_formats(self):
        rules = self.sheet.calc.ConditionalFormats.ConditionalFormats
        return [rule for rule in rules if rule.Range.queryIntersection(self.calc.RangeAddress).Count]

    def AutoFilter(self, Field):
        self.sheet.book.filters.setByTable(self.calc.RangeAddress)
        self.sheet.AutoFilterMode = True


def _places(blocks, origin):
    for block in blocks.RangeAddresses:
        for row in range(block.StartRow, block.EndRow + 1):
            for column in range(block.StartColumn, block.EndColumn + 1):
                yield row + 1 - origin.row, column + 1 - origin.column


def as_in_excel(formula):
    """$Week.A1 -> Week!A1."""
    return re.sub(r"\$('[^']+'|\w+)\.", r"\1!", formula)

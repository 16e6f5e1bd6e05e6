"""The LibreOffice engine's notes and tables."""

from tests.addin.engine_ranges import Counted, Range


class Note(Counted):
    def __init__(self, sheet, calc):
        self.sheet, self.calc = sheet, calc

    text = property(lambda self: self.calc.String, lambda self, text: setattr(self.calc, "String", text))
    location = property(lambda self: Range(self.sheet, self.calc.Position.Row + 1, self.calc.Position.Column + 1, 1, 1))


class Table(Counted):
    """Calc calls it a database range."""

    def __init__(self, sheet, calc):
        self.sheet, self.calc = sheet, calc

    range = property(lambda self: Range.of(self.sheet, self.calc.ReferredCells))

    def resize(self, cells):
        self.calc.DataArea = cells.api.calc.RangeAddress

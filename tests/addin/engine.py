"""An xlwings engine whose spreadsheet program is LibreOffice: applications, workbooks and sheets.

xlwings' own Book, Sheet and Range run on top of it, and every cell lives in Calc. Headless Calc has no status bar or
message box, so what is shown in those is recorded. Each `api` answers to the few names of Excel for Windows that the
add-in uses.
"""

import os
import sys
import threading
from pathlib import Path

from tests.addin.engine_charts import Charts
from tests.addin.engine_furnishings import Note, Table
from tests.addin.engine_ranges import ALL_BUT_DRAWINGS, Collection, Counted, Range, as_in_excel
from tests.addin.office import properties, struct


class Engine:
    name, type = "libreoffice", "desktop"

    def __init__(self, desktop):
        self.apps = Collection([App(self, desktop)])

    @staticmethod
    def prepare_xl_data_element(value, options):
        return "" if value is None else value

    @staticmethod
    def clean_value_data(rows, dates, empty, numbers, err_to_str):
        return [[empty if value == "" else value for value in row] for row in rows]


class App(Counted):
    pid = os.getpid()  # so that tests that run side by side do not share a lock

    def __init__(self, engine, desktop):
        self.engine, self.desktop, self.books = engine, desktop, Books(self)
        self.screen_updating = self.enable_events = self.display_alerts = self.CopyObjectsWithCells = True
        self.calculation = "automatic"
        self.alerts, self.statuses, self.answer = [], [], "yes"

    api = Workbooks = WorksheetFunction = property(lambda self: self)

    def Add(self, template):
        self.books.open(template)

    def CountA(self, cells):
        return cells.calc.computeFunction(sys.modules["uno"].Enum("com.sun.star.sheet.GeneralFunction", "COUNT"))

    @property
    def status_bar(self):
        return self.statuses[-1] if self.statuses else False

    @status_bar.setter
    def status_bar(self, text):
        assert threading.current_thread() is threading.main_thread(), "COM works on the calling thread only"
        self.statuses.append(text)

    @property
    def selection(self):
        book = self.books.active
        return Range.of(book.sheets.active, book.document.CurrentSelection)

    def activate(self, steal_focus):
        pass

    def alert(self, prompt, title, buttons, mode, callback):
        self.alerts.append(prompt)
        return self.answer


class Books(Collection):
    def __init__(self, app):
        super().__init__([])
        self.app = app

    @property
    def active(self):
        return self.items[-1]

    def open(self, path, *options):
        document = self.app.desktop.loadComponentFromURL(Path(path).as_uri(), "_blank", 0, properties(Hidden=True))
        self.items.append(Book(self.app, document, Path(path)))
        return self.active


class Book(Counted):
    def __init__(self, app, document, path):
        self.app, self.document, self.name = app, document, path.name
        self.calc, self.known = document.Sheets, {}

    api = property(lambda self: self)
    names = property(lambda self: Names(self.document.NamedRanges, ""))
    ProtectStructure = property(lambda self: self.document.isProtected())
    filters = property(lambda self: self.document.getPropertyValue("UnnamedDatabaseRanges"))
    Charts = ()  # Calc has no chart sheets

    @property
    def fullname(self):
        raise AssertionError("on OneDrive and SharePoint this is a URL, so nothing may rely on it")

    @property
    def sheets(self):
        return Sheets(self)

    def activate(self):
        self.app.books.items.sort(key=lambda book: book is self)

    def save(self, path, password=None):
        self.document.storeToURL(Path(path).as_uri(), properties(FilterName="Calc MS Excel 2007 XML"))

    def close(self):
        self.app.books.items.remove(self)
        self.document.close(True)


class Sheets(Counted):
    def __init__(self, book):
        self.book, self.calc = book, book.calc

    def __iter__(self):
        return map(self, self.calc.ElementNames)

    def __len__(self):
        return self.calc.Count

    def __call__(self, key):
        name = self.calc.ElementNames[key - 1] if isinstance(key, int) else key
        if name not in self.book.known:
            self.book.known[name] = Sheet(self.book, self.calc[name])
        return self.book.known[name]

    @property
    def active(self):
        return Sheet(self.book, self.book.document.CurrentController.ActiveSheet)

    def add(self, before, after, name):
        self.calc.insertNewByName(name, before.index - 1 if before else after.index)
        return self(name)


class Sheet(Counted):
    def __init__(self, book, calc):
        self.book, self.calc, self.cursor = book, calc, calc.createCursor()

    visible = property(lambda self: self.calc.IsVisible, lambda self, show: setattr(self.calc, "IsVisible", show))
    index = property(lambda self: self.calc.RangeAddress.Sheet + 1)
    cells = property(lambda self: Range.of(self, self.calc))
    names = property(lambda self: Names(self.calc.NamedRanges, f"'{self.name}'!"))
    charts = property(lambda self: Charts(self))
    notes = property(lambda self: [Note(self, note) for note in self.calc.Annotations])
    comments = pivot_tables = shapes = ()  # no test has any
    api = property(lambda self: self)
    ProtectContents = property(lambda self: self.calc.isProtected())
    FilterMode = property(lambda self: len(self.calc.queryVisibleCells().RangeAddresses) > 1)

    @property
    def name(self):
        return self.calc.Name

    @name.setter
    def name(self, name):
        self.book.known.clear()
        self.calc.Name = name

    @property
    def tables(self):
        ranges = self.book.document.DatabaseRanges
        return [
            Table(self, ranges[name]) for name in ranges.ElementNames if ranges[name].DataArea.Sheet == self.index - 1
        ]

    @property
    def used_range(self):
        self.cursor.gotoStartOfUsedArea(False)
        self.cursor.gotoEndOfUsedArea(True)
        return Range.of(self, self.cursor)

    def range(self, first, last=None):
        if isinstance(first, str):
            return Range.of(self, self.calc.getCellRangeByName(first))
        if isinstance(first, Range):
            first, last = (first.row, first.column), (last.row, last.column)
        if len(first) == 4:
            return Range(self, *first)
        (top, left), (bottom, right) = first, last or first
        return Range(self, top, left, bottom - top + 1, right - left + 1)

    def activate(self):
        self.book.document.CurrentController.setActiveSheet(self.calc)

    def clear(self):
        self.calc.clearContents(ALL_BUT_DRAWINGS)

    def delete(self):
        """Calc also drops the tables of the sheet in front, so those are put back."""
        ranges = self.book.document.DatabaseRanges
        areas = {name: ranges[name].DataArea for name in ranges.ElementNames}
        in_front = {name: area for name, area in areas.items() if area.Sheet < self.index - 1}
        self.book.known.clear()
        self.book.calc.removeByName(self.name)
        for name in in_front.keys() - set(ranges.ElementNames):
            ranges.addNewByName(name, in_front[name])

    def copy(self, before, after):
        """Excel copies a sheet's names and its filter with it. Calc has to be asked."""
        if after.book is self.book:
            return self.book.calc.copyByName(self.name, f"{self.name} (2)", after.index)
        copied = after.book.sheets(after.book.calc.importSheet(self.book.document, self.name, after.index) + 1)
        for name in set(self.calc.NamedRanges.ElementNames) - set(copied.calc.NamedRanges.ElementNames):
            copied.names.add(name, self.calc.NamedRanges[name].Content)
        if self.AutoFilterMode:
            copied.used_range.AutoFilter(Field=1)
        return None

    @property
    def AutoFilterMode(self):
        ranges = self.book.filters
        return ranges.hasByTable(self.index - 1) and ranges.getByTable(self.index - 1).AutoFilter

    @AutoFilterMode.setter
    def AutoFilterMode(self, on):
        if on or self.AutoFilterMode:
            self.book.filters.getByTable(self.index - 1).AutoFilter = on


class Names(Counted):
    def __init__(self, calc, scope):
        self.calc, self.scope = calc, scope

    def snapshot(self):
        return [(self.scope + name, Name(self, name)) for name in self.calc.ElementNames]

    def add(self, name, refers_to):
        name = name.removeprefix(self.scope)
        self.calc.addNewByName(name, refers_to.removeprefix("="), struct("table.CellAddress"), 0)
        return Name(self, name)


class Name(Counted):
    def __init__(self, names, key):
        self.names, self.key, self.name = names, key, names.scope + key

    api = property(lambda self: self)
    refers_to = property(lambda self: f"={as_in_excel(self.names.calc[self.key].Content)}")

    def delete(self):
        self.names.calc.removeByName(self.key)

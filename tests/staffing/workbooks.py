"""Small workbooks typed as text, a line to a row, and read as the product reads them."""

from textwrap import dedent

from tassign_core import catalog
from tassign_core.findings import Severity
from tassign_core.sheets.cells import Book, Sheet
from tassign_core.sheets.source import Source
from tassign_core.staffing.input.plan import read_plan
from tassign_core.staffing.input.read import read_department

SHEET_NAMES = {
    "tutorials": {"people": "TAs", "work": "Tutorials", "grid": "Suitability"},
    "instructors": {"people": "Instructors", "work": "Sections", "grid": "Suitability"},
    "load": {"people": "Teachers", "work": "Units", "grid": "Preferences"},
}
USUAL = {"people": "Name\nAnn\nBob", "work": "ID|Course|Hours\nT1|MATH 101|1\nT2|MATH 101|2\nT3|STAT 200|3"}
ALL_CAN = "Name|MATH 101|STAT 200\nAnn|can|can\nBob|can|can"


def _value(text):
    try:
        return text if text[:1] == "0" and text[1:].isdigit() else float(text)
    except ValueError:
        return text or None


def rows_of(table):
    if not isinstance(table, str):
        return table
    return [[_value(cell.strip()) for cell in line.split("|")] for line in dedent(table).strip().splitlines()]


class Workbook:
    """Ann, Bob and three pieces of work, unless told otherwise. A sheet given as None is left out."""

    def __init__(self, template="tutorials", **tables):
        tables = USUAL | ({"grid": ALL_CAN} if template == "tutorials" else {}) | tables
        self.book = Book(
            [
                Sheet(SHEET_NAMES[template].get(role, role.replace("_", " ")), rows_of(table))
                for role, table in tables.items()
                if table is not None
            ]
        )
        self.source = Source(self.book, catalog.template(template))
        self.department = read_department(self.source)

    @property
    def plan(self):
        return read_plan(self.source, self.department)

    @property
    def scores(self):
        """{person: {ID: score}}, without what is barred."""
        assert not self.errors
        d = self.department
        return {
            person.name: {d.work[work].id: offer.score for work, offer in offers.items()}
            for person, offers in zip(d.people, d.offers, strict=True)
        }

    @property
    def errors(self):
        return self._said(Severity.ERROR)

    @property
    def warnings(self):
        return self._said(Severity.WARNING)

    def _said(self, severity):
        return {str(f.cell): f"{f.problem} {f.fix}" for f in self.source.findings if f.severity is severity}


def settings(**values):
    return [("Setting", "Value"), *((name.replace("_", " "), value) for name, value in values.items())]

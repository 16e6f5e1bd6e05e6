"""The workbook's people sheet, on which someone is found by name or by email address."""

from __future__ import annotations

from tassign_core.importing.draft import Draft
from tassign_core.importing.mapping import readings as r
from tassign_core.importing.workbook.tables import TableDraft
from tassign_core.sheets.names import fold
from tassign_core.sheets.schema import TableSpec, Template
from tassign_core.sheets.table import Row


def people_spec(template: Template) -> TableSpec:
    """In every template, the people are the one table that has an Email column."""
    tables = (spec for spec in template.sheets if isinstance(spec, TableSpec))
    return next(spec for spec in tables if any(column.key == r.EMAIL for column in spec.columns))


class People:
    def __init__(self, draft: Draft) -> None:
        self.table = TableDraft(draft, people_spec(draft.template))
        self.name, self.email = (c for key in (r.NAME, r.EMAIL) for c in self.table.spec.columns if c.key == key)
        self.listed = [row for row in self.table.rows if row[self.name]]  # before this import
        self._by_name = {fold(self.name_of(row)): row for row in reversed(self.listed)}
        self._by_email = {fold(email): row for row in reversed(self.listed) if (email := row[self.email])}

    def name_of(self, row: Row) -> str:
        return str(row[self.name])

    def named(self, name: str) -> Row | None:
        return self._by_name.get(fold(name))

    def mailed(self, email: str) -> Row | None:
        return self._by_email.get(fold(email))

    def add(self, name: str) -> Row:
        row = self._by_name[fold(name)] = self.table.add_row()
        self.table.put(row, self.name, name)
        return row

    def give_email(self, row: Row, email: str) -> None:
        """Unless it is someone else's."""
        if email and self._by_email.setdefault(fold(email), row) is row:
            self.table.put(row, self.email, email)

"""Who answered: each person once, matched to the people sheet or added to it."""

from __future__ import annotations

import datetime as dt
import re
from collections.abc import Sequence

from tassign_core.cell_values import Value
from tassign_core.findings import BadValue
from tassign_core.importing.draft import Draft
from tassign_core.importing.survey import Response
from tassign_core.importing.tables import TableDraft
from tassign_core.sheets.kinds import text_of
from tassign_core.sheets.names import Speller, fold
from tassign_core.sheets.schema import TableSpec, Template
from tassign_core.sheets.table import Row
from tassign_core.times.cells import parse_date
from tassign_core.times.dates import Order
from tassign_core.words import quoted

_STAMP = re.compile(r"(.+?)[ ,T]+(\d\d?)[:.](\d\d)(?:[:.](\d\d))?(?:\.\d+)? ?([ap]\.?m)?.*", re.IGNORECASE)


def people_spec(template: Template) -> TableSpec:
    """In every template, the people are the one table that has an Email column."""
    tables = (spec for spec in template.sheets if isinstance(spec, TableSpec))
    return next(spec for spec in tables if any(column.key == "Email" for column in spec.columns))


class People:
    """The workbook's people sheet, found by name or by email address."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self.table = TableDraft(draft, people_spec(draft.template))
        self.name, self.email = (c for key in ("Name", "Email") for c in self.table.spec.columns if c.key == key)
        self.listed = [row for row in self.table.rows if row[self.name]]
        self._by_name = {fold(self.name_of(row)): row for row in reversed(self.listed)}
        self._by_email = {fold(email): row for row in reversed(self.listed) if (email := row[self.email])}

    def name_of(self, row: Row) -> str:
        return str(row[self.name])

    def named(self, name: str) -> Row | None:
        return self._by_name.get(fold(name))

    def match(self, responses: Sequence[Response], *, strict: bool = True) -> list[Row]:
        """The row of each response's person, added if new.

        `strict`: a new name that looks like someone who did not answer is an error, lest their answers go astray.
        """
        found = [self._find(response) for response in responses]
        present = {row.number for row in found if row}
        absent = Speller(self.name_of(row) for row in self.listed if row.number not in present and not all(found))
        rows, added = [], []
        for response in responses:
            if (row := self._find(response)) is None:
                self._check_spelling(response, absent.nearest(response.name) if response.name else None, strict)
                row = self._by_name[fold(response.name or response.email)] = self.table.add_row()
                self.table.put(row, self.name, response.name or response.email)
                added.append(self.name_of(row))
            elif response.name and fold(response.name) != fold(self.name_of(row)):
                problem = f"{quoted(response.name)} is taken to be {quoted(self.name_of(row))}, who has the same email."
                self._draft.findings.warn(response.cell, problem, "If they are two people, correct the email.")
            if response.email and self._by_email.setdefault(fold(response.email), row) is row:
                self.table.put(row, self.email, response.email)
            rows.append(row)
        self._draft.tell(f"People matched ({len(present)})", (self.name_of(row) for row in found if row))
        self._draft.tell(f"People added to {self.table.cells.sheet.name} ({len(added)})", added)
        return rows

    def latest(self, responses: Sequence[Response], *, strict: bool = True) -> list[tuple[Row, Response]]:
        """Each person once, with the last of their responses."""
        own: dict[int, tuple[Row, list[Response]]] = {}
        for row, response in zip(self.match(responses, strict=strict), responses, strict=True):
            own.setdefault(row.number, (row, []))[1].append(response)
        chosen = [(row, _latest(given)) for row, given in own.values()]
        for (row, response), (_, given) in zip(chosen, own.values(), strict=True):
            if len(given) > 1:
                times = "twice" if len(given) == 2 else f"{len(given)} times"
                later = f"The later answer, at {response.cell.address}, is used."
                self._draft.lines.append(f"{self.name_of(row)} answered {times}. {later}")
        return chosen

    def _find(self, response: Response) -> Row | None:
        named, mailed = self.named(response.name or response.email), self._by_email.get(fold(response.email))
        if named and mailed and named is not mailed:
            self._draft.findings.warn(
                response.cell,
                f"{quoted(response.name)} gave the email of {quoted(self.name_of(mailed))}. The name is followed.",
                "Correct the name if it is the one that is wrong.",
            )
        return named or mailed

    def _check_spelling(self, response: Response, meant: str | None, strict: bool) -> None:
        other = self.named(meant) if meant else None
        if not (meant and other) or (response.email and other[self.email]):  # two addresses, so two people
            return
        sheet = self.table.cells.sheet.name
        problem = f"{quoted(response.name)} is not on {sheet}, but looks like {quoted(meant)}, who is not in the file."
        if strict:
            fix = f"If they are one person, spell both alike. If not, add {quoted(response.name)} to {sheet} first."
            self._draft.findings.error(response.cell, problem, fix)
        else:
            self._draft.findings.warn(response.cell, problem, "If they are one person, delete the row that was added.")


def _latest(responses: Sequence[Response]) -> Response:
    """By the time stamps, where they agree however day and month are read; otherwise the lowest in the file."""
    winners = set()
    for order in Order:
        try:
            winners.add(max((_moment(r.stamp, order), place) for place, r in enumerate(responses))[1])
        except BadValue:
            continue
    return responses[winners.pop() if len(winners) == 1 else -1]


def _moment(stamp: Value, order: Order) -> dt.datetime:
    if isinstance(stamp, dt.datetime):
        return stamp.replace(tzinfo=None)
    found = _STAMP.fullmatch(text_of(stamp))
    midnight = dt.datetime.combine(parse_date(found[1] if found else text_of(stamp), order), dt.time())
    if not found:
        return midnight
    hour = int(found[2]) % 12 + 12 * (found[5][0] in "pP") if found[5] else int(found[2])
    return midnight + dt.timedelta(hours=hour, minutes=int(found[3]), seconds=int(found[4] or 0))

"""Whom each record of the file is about."""

from __future__ import annotations

import re
from typing import NamedTuple

from tassign_core.findings import Cell
from tassign_core.importing.mapping import readings as r
from tassign_core.importing.mapping.view import View

_VERDICTS = (r.ONE_PERSON, r.TWO_PEOPLE, r.NEW_PERSON)


class Response(NamedTuple):
    name: str  # empty if the form took only an email address
    email: str
    stamp: str
    line: int
    cell: Cell

    @property
    def who(self) -> str:
        return self.name or self.email


def responses_in(view: View) -> list[Response]:
    """A record that names nobody has one too, with no name or email."""
    table, mapping = view.table, view.mapping
    at = {reading: view.having(reading) for reading in (r.NAME, r.FIRST_NAME, r.LAST_NAME, r.EMAIL, r.STAMP, r.NAMES)}
    side = next(iter([*at[r.NAME], *at[r.NAMES], *at[r.FIRST_NAME], *at[r.LAST_NAME], *at[r.EMAIL]]), 0)

    def said(line: int, reading: str) -> str:
        """The last of several such fields: a form's own question follows the ones that its maker adds."""
        texts = reversed(table.texts(line, at[reading]))
        return next((text for text in texts if reading != r.EMAIL or "@" in text), "")

    responses: list[Response] = []
    runs_on = bool(view.having(r.DAYS, r.DATE)) and not at[r.NAMES]  # a name may stand once for all of someone's days
    for line in view.records:
        first, last, email = said(line, r.FIRST_NAME), said(line, r.LAST_NAME), said(line, r.EMAIL)
        whole = f"{first} {last}" if first and last else " ".join(filter(None, (said(line, r.NAME) or first, last)))
        names = [name.strip() for text in table.texts(line, at[r.NAMES]) for name in re.split("[,;|]", text)]
        email = "" if mapping.means(email, r.IGNORE) else email
        if runs_on and responses and not (whole or email):
            responses.append(responses[-1]._replace(line=line, cell=table.cell(line, side)))
            continue
        for name in filter(None, names) if at[r.NAMES] else [whole]:
            meant = mapping.meaning(name) if name else None
            if meant == r.TWO_PEOPLE:
                name = f"{name} ({email})" if email else name
            if meant != r.IGNORE:
                name = meant if meant and meant not in _VERDICTS else name
                responses.append(Response(name, email, said(line, r.STAMP), line, table.cell(line, side)))
    return responses

"""The work now in the workbook, and which of it a survey's wording names."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from tassign_core.findings import Cell
from tassign_core.importing.draft import Draft
from tassign_core.sheets.course_codes import CourseCodes, spelling
from tassign_core.sheets.names import Roster, fold
from tassign_core.sheets.work_list import list_work
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input.sheets import LAYOUTS
from tassign_core.times.covering import time_columns_for
from tassign_core.times.dates import Order
from tassign_core.times.parse import find_when
from tassign_core.times.when import When

CODE = re.compile(r"[^\W\d_]{2,}[ ._-]?\d{2,}[^\W\d_]?(?![^\W_])")
_TITLE = re.compile(r"[\s:,(–-]+[^\W\d_]{3}")  # after a code: words, and not the mark of a section


@dataclass(frozen=True)
class Meaning:
    """At most one of these is filled, but for several `courses`, which means that the wording is ambiguous."""

    work: tuple[int, ...] = ()
    courses: tuple[int, ...] = ()
    when: When = field(default_factory=When)

    def __bool__(self) -> bool:
        return bool(self.work or self.courses or self.when)


class Piece(NamedTuple):
    id: str
    course: int
    title: str
    when: When
    cell: Cell


class Offered:
    def __init__(self, draft: Draft) -> None:
        source = draft.source()
        layout = LAYOUTS[source.template.name]
        listed, self.courses = list_work(
            source.table(layout.work), c.NAMING, Roster(layout.words.work, source.findings)
        )
        self.work = [
            Piece(name, course, row.get(c.TITLE, ""), row.when, row.cell(c.ID)) for row, name, course in listed
        ]
        self.codes = CourseCodes(self.courses, {(piece.course, piece.title) for piece in self.work if piece.title})
        self.pieces = defaultdict[int, list[int]](list)
        self._ids: dict[object, int] = {}
        for position, piece in enumerate(self.work):
            self.pieces[piece.course].append(position)
            self._ids.setdefault(spelling(piece.id), position)
            self._ids[fold(piece.id)] = position

    def with_id(self, text: str) -> int | None:
        return self._ids.get(fold(text), self._ids.get(spelling(text)))

    def meaning(self, text: str, order: Order | None = None) -> Meaning:
        """By ID, course or time, alone or with other words: 'STAT 220 Regression', 'Monday 12pm-2pm LAB1'."""
        if exact := self._exactly(text):
            return exact
        if not (found := find_when(text, order)):
            return self._loosely(text)
        when, rest = found
        named = (self._exactly(rest) or self._loosely(rest)) if rest else Meaning()
        if len(named.courses) == 1:
            then = (w for w in self.pieces[named.courses[0]] if time_columns_for(self.work[w].when, {0: when}))
            return Meaning(work=tuple(then))
        return named or Meaning(when=When() if re.match(r"[^\W\d_]{3,}[ ._-]?\d{3}", rest) else when)

    def _exactly(self, text: str) -> Meaning:
        work = self.with_id(text)
        return Meaning(courses=tuple(self.codes.named(text))) if work is None else Meaning(work=(work,))

    def _loosely(self, text: str) -> Meaning:
        """An ID or a course at the start, followed by a title, or in brackets at the end."""
        ends = [gap.start() for gap in re.finditer(r"[\s:,(]+", text) if _TITLE.match(text, gap.start())]
        parts = [*(text[:end].rstrip(" -–") for end in reversed(ends[:6])), *re.findall(r"\(([^()]+)\)$", text)]
        meanings = [meaning for part in parts if (meaning := self._exactly(part))]
        return next((meaning for meaning in meanings if meaning.work), meanings[0] if meanings else Meaning())

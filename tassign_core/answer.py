"""The report of a question about the plan, such as who could cover. It leaves the plan and its Summary alone."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from tassign_core.sheets.results import ResultSheet, shown
from tassign_core.summary import Report


@dataclass(frozen=True)
class Answer(Report):
    """`results` is the one sheet to write, and `details` are sentences for those who do not see it."""

    details: Sequence[str] = ()
    tables: dict[str, ResultSheet] = field(default_factory=dict)  # by their key in the JSON

    @property
    def sheets(self) -> list[ResultSheet]:
        return list(self.results)

    def record(self) -> dict[str, object]:
        rows = {
            key: [dict(zip(map(_key, table.header), map(shown, row), strict=True)) for row in table.rows]
            for key, table in self.tables.items()
        }
        return {**super().record(), "message": self.message, **rows}


def _key(heading: str) -> str:
    return heading.lower().replace(" ", "_")

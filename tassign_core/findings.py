"""What tassign has to tell the user about their workbook, and the cell that it is about."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple


def column_letters(column: int) -> str:
    """0 -> A, 26 -> AA."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


class Cell(NamedTuple):
    """A place in the workbook. Rows and columns count from 0."""

    sheet: str
    row: int = 0
    column: int = 0

    @property
    def address(self) -> str:
        return f"{column_letters(self.column)}{self.row + 1}"

    def __str__(self) -> str:
        return f"{self.sheet}!{self.address}"


class Severity(StrEnum):
    """The kinds of finding, in the order in which Errors lists them."""

    ERROR = "error"
    QUESTION = "question"  # an import needs an answer before it can go on
    CONFLICT = "conflict"
    BROKEN_RULE = "broken rule"
    WARNING = "warning"


@dataclass(frozen=True)
class Finding:
    """One row of the Errors sheet. `problem` and `fix` are whole sentences in the user's words."""

    severity: Severity
    cell: Cell | None
    problem: str
    fix: str

    def record(self) -> dict[str, str | None]:
        """The object that `--json` prints."""
        return {
            "severity": self.severity.value,
            "sheet": self.cell.sheet if self.cell else None,
            "cell": self.cell.address if self.cell else None,
            "problem": self.problem,
            "fix": self.fix,
        }


def conflict(cell: Cell | None, problem: str, fix: str) -> Finding:
    """One of several cells that no plan can satisfy together."""
    return Finding(Severity.CONFLICT, cell, problem, fix)


def broken_rule(cell: Cell | None, problem: str, fix: str) -> Finding:
    """A rule that one particular plan breaks."""
    return Finding(Severity.BROKEN_RULE, cell, problem, fix)


class Findings:
    """Collects problems instead of raising them, so that one run reports them all, each once."""

    def __init__(self) -> None:
        self._found: dict[Finding, None] = {}

    def add(self, *findings: Finding) -> None:
        self._found.update(dict.fromkeys(findings))

    def error(self, cell: Cell | None, problem: str, fix: str) -> None:
        self.add(Finding(Severity.ERROR, cell, problem, fix))

    def warn(self, cell: Cell | None, problem: str, fix: str) -> None:
        self.add(Finding(Severity.WARNING, cell, problem, fix))

    @property
    def has_errors(self) -> bool:
        return any(found.severity is Severity.ERROR for found in self._found)

    def __iter__(self) -> Iterator[Finding]:
        return iter(self._found)


class BadValue(ValueError):
    """A cell that cannot be read as its kind. The reader adds the cell's address."""

    def __init__(self, problem: str, fix: str) -> None:
        super().__init__(problem)
        self.problem, self.fix = problem, fix


class TassignError(Exception):
    """Something that stops the work and that the user can put right. Never shown as a traceback."""

    def __init__(self, problem: str, fix: str = "", cell: Cell | None = None) -> None:
        super().__init__(f"{problem} {fix}".strip())
        self.problem, self.fix, self.cell = problem, fix, cell

    @property
    def finding(self) -> Finding:
        return Finding(Severity.ERROR, self.cell, self.problem, self.fix)

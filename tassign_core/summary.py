"""What a run has to say for itself: its figures, its verdict in words, and the Summary and Errors sheets."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from tassign_core.findings import Finding, Severity
from tassign_core.job import Lines
from tassign_core.sheets.results import ResultSheet, Shown, Styled, Tone
from tassign_core.solving.status import Status, gap
from tassign_core.words import counted

_ORDER = list(Severity)


@dataclass(frozen=True)
class Report:
    status: Status
    message: str
    seconds: float
    objective: float | None = None
    bound: float | None = None
    findings: Sequence[Finding] = ()
    lines: Lines = ()
    results: Sequence[ResultSheet] = ()
    keeps_plan: bool = True  # leave tassign's other result sheets where they are
    shortfall: float = 0.0  # of the places that the plan leaves open

    def __post_init__(self) -> None:
        ordered = sorted(dict.fromkeys(self.findings), key=lambda finding: _ORDER.index(finding.severity))
        object.__setattr__(self, "findings", ordered)

    @property
    def gap(self) -> float | None:
        return gap(self.objective, self.bound)

    @property
    def sheets(self) -> list[ResultSheet]:
        """Every sheet to write, starting with the one that the user should see first."""
        if self.status.has_plan:
            return [self._summary(), *self.results, self._errors()]
        if self.status is Status.UNKNOWN:
            return [self._summary(), self._errors(), *self.results]
        return [self._errors(), self._summary(), *self.results]

    def record(self) -> dict[str, object]:
        """The object that `--json` prints."""
        return {
            "status": self.status.value,
            "objective": self.objective,
            "bound": self.bound,
            "gap": self.gap,
            "shortfall": self.shortfall,
            "seconds": round(self.seconds, 2),
            "errors": [finding.record() for finding in self.findings],
        }

    def _summary(self) -> ResultSheet:
        tone = Tone.GOOD if self.status.has_plan else Tone.FAIR if self.status is Status.UNKNOWN else Tone.BAD
        rows: list[Sequence[Shown | Styled]] = [
            ("Status", Styled(self.status.value, tone, bold=True)),
            ("Objective", self.objective),
            ("Bound", self.bound),
            ("Gap", Styled(self.gap, number_format="0.00%")),
            ("Seconds", round(self.seconds, 2)),
            ("What this means", self.message),
            *self.lines,
        ]
        if warnings := sum(finding.severity is Severity.WARNING for finding in self.findings):
            rows.append(("Warnings", Styled(f"{counted(warnings, 'warning')}: see Errors.", Tone.FAIR)))
        return ResultSheet("Summary", ("Item", "Value"), rows)

    def _errors(self) -> ResultSheet:
        rows = [
            (
                Styled(found.severity.value, Tone.FAIR if found.severity is Severity.WARNING else Tone.BAD),
                found.cell.sheet if found.cell else None,
                Styled(found.cell.address, link=found.cell) if found.cell else None,
                found.problem,
                found.fix,
            )
            for found in self.findings
        ]
        return ResultSheet("Errors", ("Severity", "Sheet", "Cell", "Problem", "Fix"), rows)

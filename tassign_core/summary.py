"""What a run has to say for itself: its figures, its verdict in words, and the Summary and Errors sheets."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from tassign_core.findings import Finding, Severity
from tassign_core.job import Lines
from tassign_core.meanings import NOBODY_NAMED, OBJECTIVE_IS, Topic, meaning_of
from tassign_core.sheets.results import ResultSheet, Shown, Styled, Tone
from tassign_core.solving.status import Status, gap
from tassign_core.words import counted

Row = Sequence[Shown | Styled]

_ORDER = list(Severity)


@dataclass(frozen=True)
class Report:
    """All that one run has to say, whether to the sheets, a terminal or a program."""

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
        """Programs and users' formulas find the first five items in rows 2 to 6, so they stay there, in small type."""
        verdict, tone, step = self._verdict()
        figures = (
            (
                "Objective",
                self.objective,
                dict(self.lines).get(OBJECTIVE_IS, "How good the plan is, once there is one."),
            ),
            ("Bound", self.bound, "No plan can have a better objective than this."),
            ("Gap", self.gap, "The most that a better plan could gain."),
            ("Seconds", round(self.seconds, 2), "How long this took."),
        )
        rows: list[Row] = [
            [Styled(text, tone, True, emphasis="large") for text in ("Status", self.status.value, verdict)]
        ]
        for item, value, text in figures:
            figure = Styled(value, number_format="0.00%" if item == "Gap" else None, emphasis="quiet")
            rows.append((Styled(item, emphasis="quiet"), figure, Styled(text, emphasis="quiet")))
        rows.append(("What this means", self.message, None))
        rows.append((Styled("What to do next", bold=True), Styled(step, bold=True), None))
        if warnings := sum(finding.severity is Severity.WARNING for finding in self.findings):
            said = Styled(f"{counted(warnings, 'warning')}: see Errors.", Tone.FAIR)
            rows.append(("Warnings", said, "Each says what was assumed, skipped or cut short."))
        return ResultSheet("Summary", ("Item", "Value", "Meaning"), [*rows, *_by_topic(self.lines)], is_report=True)

    def _verdict(self) -> tuple[str, Tone, str]:
        """Whether there is a plan, the colour of that news, and what to do next."""
        if self.status is Status.INVALID:
            return "The input needs correcting.", Tone.BAD, "On Errors, click each cell and correct it. Then try again."
        if self.status is Status.UNKNOWN:
            return "No plan was found yet.", Tone.FAIR, "Raise Time limit on Settings, and press Solve."
        if self.status is Status.INFEASIBLE and self.objective is not None:
            return "This plan breaks the rules.", Tone.BAD, "Mend each broken rule on Errors, or press Re-solve."
        if self.status is Status.INFEASIBLE:
            bends = any(finding.severity is Severity.BROKEN_RULE for finding in self.findings)
            step = "Make the change in every broken rule row of Errors" if bends else "Loosen the conflicts on Errors"
            return "No plan is possible.", Tone.BAD, f"{step}, and press Solve."
        if self.objective is None:
            return (
                "There is no plan yet.",
                Tone.FAIR,
                "Read Errors, and press Solve." if self.findings else "Press Solve.",
            )
        if self.shortfall:
            step = "Find more people or raise some limits, and press Solve. Or press Export to publish it as it is."
            return "You have a plan, with places open.", Tone.FAIR, step
        step = "Look the plan over. Press Check after any change by hand"
        step += "." if NOBODY_NAMED in dict(self.lines) else ", and Export to publish it."
        if self.gap:
            step += " A longer Time limit may find a better one."
        return "You have a plan" + (", the best possible." if self.status is Status.OPTIMAL else "."), Tone.GOOD, step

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


def _by_topic(lines: Lines) -> Iterator[Row]:
    """Each line with its meaning, under the heading of its topic."""
    explained = [(item, value, meaning_of(item)) for item, value in lines]
    for topic in Topic:
        own = [line for line in explained if line[2].topic is topic]
        if own and topic.value:
            yield [Styled(text, Tone.HEADING, bold=True) for text in (topic.value, None, None)]
        for item, value, meaning in own:
            yield item, Styled(value, Tone.FAIR, bold=True) if meaning.is_concern and value else value, meaning.text

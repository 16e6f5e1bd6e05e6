"""What makes one plan better than another, and the board on which the searches keep the best."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from statistics import fmean

from tassign_core.sheets.common import AFTER_SCORE, BEFORE_SCORE
from tassign_core.solving.board import Board
from tassign_core.solving.budget import Budget
from tassign_core.timetable.audit import audit
from tassign_core.timetable.problem import MINUTES_A_WEEK, Department, Plan, sections_in
from tassign_core.timetable.totals import totals_of


class Aim(Enum):
    """Each is minimised."""

    FEW_CHANGES = auto()  # duties that are new to their holder
    SHORT_WEEKS = auto()  # the objective
    EVEN_HOURS = auto()
    EVEN_SPANS = auto()


_FAIR = (Aim.EVEN_HOURS, Aim.EVEN_SPANS)


def _squares(values: list[float]) -> float:
    mean = fmean(values or [0])
    return sum((value - mean) ** 2 for value in values)


@dataclass(frozen=True)
class Goal:
    """Aims in order: a later one only breaks the ties of those before it."""

    aims: tuple[Aim, ...] = (Aim.SHORT_WEEKS,)
    old: Plan | None = None  # what changes are counted from

    @classmethod
    def of(cls, department: Department, kept: Plan | None = None) -> Goal:
        """The order that Fairness asks for, after the fewest changes if there is a plan to keep."""
        orders = {AFTER_SCORE: (Aim.SHORT_WEEKS, *_FAIR), BEFORE_SCORE: (*_FAIR, Aim.SHORT_WEEKS)}
        aims = orders.get(department.fairness, (Aim.SHORT_WEEKS,))
        return cls((Aim.FEW_CHANGES, *aims), kept) if kept else cls(aims)

    @property
    def objective(self) -> int:
        """Its place among the aims. Those up to it must be proved for a plan to be optimal."""
        return self.aims.index(Aim.SHORT_WEEKS)

    def figures(self, department: Department, plan: Plan) -> list[float]:
        """One for each aim."""
        weeks, old = totals_of(department, plan), self.old or plan
        figures = {
            Aim.FEW_CHANGES: sum(len({*new} - {*was}) for new, was in zip(plan.weeks, old.weeks, strict=True)),
            Aim.SHORT_WEEKS: sum(week.span for week in weeks),
            Aim.EVEN_HOURS: _squares([week.weekly for week in weeks]),
            Aim.EVEN_SPANS: _squares([week.span for week in weeks]),
        }
        return [figures[aim] for aim in self.aims]


class TimetableBoard(Board[Plan]):
    """Takes a plan only if it passes the audit, has every kept row, and suits the what-if of `why`."""

    def __init__(self, department: Department, goal: Goal, budget: Budget) -> None:
        self.department, self.goal = department, goal
        longest, grain = len(department.assistants) * MINUTES_A_WEEK / 60, department.span_grain / 60
        super().__init__(self._figures, budget, objective=goal.objective, grain=grain, worst=longest, stage="Searching")

    def _figures(self, plan: Plan) -> list[float] | None:
        as_asked = all(
            all(post in week for post, _ in assistant.pins)
            and (assistant.must is None or assistant.must in sections_in(week))
            and assistant.never not in sections_in(week)
            for assistant, week in zip(self.department.assistants, plan.weeks, strict=True)
        )
        is_legal = as_asked and not audit(self.department, plan).broken
        return self.goal.figures(self.department, plan) if is_legal else None

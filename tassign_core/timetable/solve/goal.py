"""What makes one plan better than another."""

from __future__ import annotations

from dataclasses import dataclass
from enum import Enum, auto
from statistics import fmean
from typing import NamedTuple

from tassign_core.sheets.common import AFTER_SCORE, BEFORE_SCORE
from tassign_core.solving.status import Status
from tassign_core.timetable.problem import Department, Plan
from tassign_core.timetable.totals import totals_of


class Aim(Enum):
    FEW_CHANGES = auto()  # duties that are new to their holder
    SHORT_WEEKS = auto()  # the objective
    EVEN_HOURS = auto()
    EVEN_SPANS = auto()


_FAIR = (Aim.EVEN_HOURS, Aim.EVEN_SPANS)
Score = tuple[float, ...]  # one figure for each aim; lower is better


class Found(NamedTuple):
    status: Status  # optimal: proved as far as the objective; the aims after it are best effort
    plan: Plan | None = None
    bound: float | None = None  # in hours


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
        orders = {AFTER_SCORE: (Aim.SHORT_WEEKS, *_FAIR), BEFORE_SCORE: (*_FAIR, Aim.SHORT_WEEKS)}
        aims = orders.get(department.fairness, (Aim.SHORT_WEEKS,))
        return cls((Aim.FEW_CHANGES, *aims), kept) if kept else cls(aims)

    @property
    def firm(self) -> tuple[Aim, ...]:
        """The aims up to the objective."""
        return self.aims[: self.aims.index(Aim.SHORT_WEEKS) + 1]

    def score(self, department: Department, plan: Plan) -> Score:
        weeks, old = totals_of(department, plan), self.old or plan
        figures = {
            Aim.FEW_CHANGES: sum(len({*new} - {*was}) for new, was in zip(plan.weeks, old.weeks, strict=True)),
            Aim.SHORT_WEEKS: sum(week.span for week in weeks),
            Aim.EVEN_HOURS: _squares([week.weekly for week in weeks]),
            Aim.EVEN_SPANS: _squares([week.span for week in weeks]),
        }
        return tuple(round(figures[aim], 6) for aim in self.aims)

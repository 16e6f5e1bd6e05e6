"""How a run ended."""

from enum import StrEnum

from tassign_core.findings import TassignError


class Status(StrEnum):
    """UNKNOWN: time ran out with no plan and no proof. INVALID: the input has errors."""

    OPTIMAL = "optimal"  # proved: no better plan exists
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"  # proved: no plan exists
    UNKNOWN = "unknown"
    INVALID = "invalid"

    @property
    def has_plan(self) -> bool:
        return self in (Status.OPTIMAL, Status.FEASIBLE)

    @property
    def exit_code(self) -> int:
        return 0 if self.has_plan else 2 if self is Status.INVALID else 1


class SolverError(TassignError):
    """The solver named in Settings is missing, or failed. Whoever catches this adds that setting's cell."""


def gap(objective: float | None, bound: float | None) -> float | None:
    """The distance from a plan's objective to the bound, as a share of the objective."""
    if objective is None or bound is None:
        return None
    return abs(bound - objective) / max(1.0, abs(objective))

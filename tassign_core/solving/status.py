"""How a run ended."""

from enum import StrEnum


class Status(StrEnum):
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


def gap(objective: float | None, bound: float | None) -> float | None:
    if objective is None or bound is None:
        return None
    return abs(bound - objective) / max(1.0, abs(objective))

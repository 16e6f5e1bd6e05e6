"""What every rule can do: add itself to a model, say itself in words, and say how it would have to bend."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, TypeVar

from tassign_core.solving.model import INF
from tassign_core.staffing.problem import Course, Department, Limit, Pair, Person, Work
from tassign_core.staffing.solve.choices import Choices

Sum = list[tuple[int, float]]
Row = TypeVar("Row", Person, Work, Course)


def edited(rows: tuple[Row, ...], position: int, changes: dict[str, Any]) -> tuple[Row, ...]:
    return tuple(replace(row, **changes) if index == position else row for index, row in enumerate(rows))


@dataclass(frozen=True)
class Rule(ABC):
    """One cell's demand that some sums of choices stay on one side of a limit."""

    department: Department = field(compare=False, repr=False)
    limit: Limit

    floor: ClassVar[bool] = False
    ceiling: ClassVar[bool] = True
    bendable: ClassVar[bool] = True  # the nearest plan may break it

    @abstractmethod
    def sums(self, choices: Choices) -> Iterable[Sum]: ...

    @abstractmethod
    def says(self) -> tuple[str, str]:
        """The rule, and how to loosen it, as sentences."""

    def bent_to(self, value: float) -> str:
        """The edit that would allow a plan whose sum comes to `value`."""
        return self.says()[1]

    def bent(self, department: Department, value: float) -> Department:
        """`department` with that edit made. Every bendable rule has this."""
        raise NotImplementedError

    def calls_for(self) -> Iterable[Pair]:
        """The pairs that could help to reach a floor, whether or not they are on offer."""
        return ()

    @property
    def head_start(self) -> float:
        """What counts towards the limit before any work is given out."""
        return 0.0

    @property
    def span(self) -> tuple[float, float]:
        room = self.limit.value - self.head_start
        return room if self.floor else -INF, room if self.ceiling else INF

    def impose(self, choices: Choices) -> list[int]:
        """Returns the rows added. A ceiling that is out of reach adds none."""
        low, high = self.span
        return [
            choices.model.require(terms, low, high)
            for terms in self.sums(choices)
            if self.floor or sum(coefficient for _, coefficient in terms) > high
        ]

"""A PuLP problem that remembers what its decision variables stand for."""

from collections.abc import Iterable
from itertools import count
from typing import Any

import pulp


class Program:
    def __init__(self, maximise: bool, only_a_bound: bool = False) -> None:
        self.problem = pulp.LpProblem("baseline", pulp.LpMaximize if maximise else pulp.LpMinimize)
        self.maximise = maximise
        self.only_a_bound = only_a_bound  # a relaxation, whose solution is not a plan
        self._decisions: dict[tuple[str, ...], Any] = {}
        self._numbers = count()

    def integer(self, *meaning: str, most: float | None = None) -> Any:
        variable = self.problem.add_variable(f"v{next(self._numbers)}", 0, most, pulp.LpInteger)
        if meaning:
            self._decisions[meaning] = variable
        return variable

    def binary(self, *meaning: str) -> Any:
        return self.integer(*meaning, most=1)

    def continuous(self) -> Any:
        return self.problem.add_variable(f"v{next(self._numbers)}", 0)

    def require(self, *constraints: Any) -> None:
        for constraint in constraints:
            self.problem += constraint

    def between(self, least: float | None, terms: Iterable[Any], most: float | None) -> None:
        total = pulp.lpSum(terms)
        if least:
            self.require(total >= least)
        if most is not None:
            self.require(total <= most)

    def optimise(self, terms: Iterable[Any]) -> None:
        self.problem += pulp.lpSum(terms)

    def plan(self) -> list[list[Any]]:
        amounts = {meaning: round(variable.value() or 0) for meaning, variable in self._decisions.items()}
        return [[*meaning, amount] for meaning, amount in amounts.items() if amount]

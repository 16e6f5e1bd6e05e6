"""Rows that belong to rules of the user's, so that one model can solve, name a conflict, and bend."""

from collections.abc import Collection, Hashable, Sequence
from typing import Generic, NamedTuple, TypeVar

from tassign_core.findings import Finding, Severity
from tassign_core.solving.budget import Budget
from tassign_core.solving.conflict import Conflict, minimal_conflict
from tassign_core.solving.model import INF, Model, Terms
from tassign_core.solving.status import Status

Rule = TypeVar("Rule", bound=Hashable)

NOT_NEAREST = Finding(
    Severity.WARNING,
    None,
    "Nearest plan is the nearest that a short search found. One that bends the rules less may exist.",
    "Put right the conflicts listed here, and solve again.",
)


class _Row(NamedTuple):
    row: int
    low: float = -INF
    high: float = INF


class Rules(Generic[Rule]):
    def __init__(self, model: Model) -> None:
        self.model = model
        self.rows: dict[Rule, list[_Row]] = {}

    def require(self, rule: Rule, terms: Terms, low: float = -INF, high: float = INF) -> None:
        """Each side is a row of its own, so that it can be bent on its own."""
        terms, rows = list(terms), self.rows.setdefault(rule, [])
        if low > -INF:
            rows.append(_Row(self.model.require(terms, low=low), low=low))
        if high < INF:
            rows.append(_Row(self.model.require(terms, high=high), high=high))

    def conflict(self, suspects: Sequence[Rule], budget: Budget) -> Conflict[Rule]:
        """Narrow down the suspects of a model that has no solution. Every other rule is held throughout."""

        def test(held: Sequence[Rule]) -> Status:
            self._switch(suspects, set(held))
            return self.model.solve(budget.part(0.5)).status

        self.model.aim((), maximise=False)
        found = minimal_conflict(suspects, test, budget)
        self._switch(suspects, set(suspects))
        return found

    def bend(self, rule: Rule, price: float, *, as_one: bool = False) -> list[tuple[int, float]]:
        """Let a rule give way; returns the terms of what that costs. `as_one`: one payment moves all of its rows."""
        entries = [(row.row, 1.0 if row.low > -INF else -1.0) for row in self.rows[rule]]
        return [(self.model.real(rows=some), price) for some in ([entries] if as_one else [[e] for e in entries])]

    def _switch(self, rules: Sequence[Rule], on: Collection[Rule]) -> None:
        for rule in rules:
            for row in self.rows[rule]:
                self.model.limit_row(*(row if rule in on else _Row(row.row)))

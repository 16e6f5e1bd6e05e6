"""Rows that belong to rules of the user's, so that one model can solve, name a conflict, and bend."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from typing import Generic, NamedTuple, TypeVar

from tassign_core.arithmetic import TOLERANCE
from tassign_core.findings import Finding, Severity
from tassign_core.solving.aims import Linear, OrderedAims, Squares
from tassign_core.solving.budget import Budget
from tassign_core.solving.conflict import Conflict, minimal_conflict
from tassign_core.solving.model import INF, Model, Run, Terms
from tassign_core.solving.status import Status

Rule = TypeVar("Rule", bound=Hashable)

NOT_NEAREST = Finding(
    Severity.WARNING,
    None,
    "Nearest plan is the nearest that a short search found. One that bends the rules less may exist.",
    "Put right the conflicts listed here, and solve again.",
)

_PART_STEP_PRICE = 0.01  # of a step's price: among bends of as many whole steps, the smallest wins
_SAME_COST = 1e-4  # costs that are closer than this differ only by a solver's rounding
_LEAST_SHARE, _EVEN_SHARE = 0.7, 0.5  # of the time left: for bending least, and then for evenness
_EVEN_SECONDS, _EVEN_NODES, _EVEN_ROUNDS = 3.0, 200, 8  # evenness only breaks ties, and the user is waiting
_TEST_SHARE = 0.5  # of the time left, for one test of a conflict, so that a hard one leaves time for the rest
_HALVINGS = 7  # of the largest bend, at each of which the squares get a first cut


class Bend(NamedTuple):
    """How a rule may give way in the nearest plan."""

    price: float = 1.0  # of one step
    step: float = 1.0
    whole_steps: bool = False  # part of a step costs as much as all of it
    as_one: bool = False  # one payment moves all of the rule's rows, as raising its one cell would
    floor_only: bool = False  # its upper limit stays firm


class _Row(NamedTuple):
    row: int
    low: float = -INF
    high: float = INF


class Rules(Generic[Rule]):
    """A model's rows, by the rule that asks for them. A rule is any hashable name; other rows always hold."""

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

    def switch(self, rules: Iterable[Rule], *, on: bool) -> None:
        """Drop these rules from the model, or bring them back."""
        for rule in rules:
            for row in self.rows[rule]:
                self.model.limit_row(*(row if on else _Row(row.row)))

    def conflict(self, suspects: Sequence[Rule], budget: Budget, *, relax: bool = False) -> Conflict[Rule]:
        """Narrow down the suspects of a model that has no solution. Every other rule is held throughout.

        With `relax`, for a model that has none even in fractions, each test is far quicker; but a rule is then kept if
        fractions need it, though whole numbers might not.
        """

        def test(held: Sequence[Rule]) -> Status:
            self.switch(suspects, on=False)
            self.switch(held, on=True)
            return self.model.solve(budget.part(_TEST_SHARE), Run(relax=relax)).status

        self.model.aim((), maximise=False)
        found = minimal_conflict(suspects, test, budget)
        self.switch(suspects, on=True)
        return found

    def soften(self, bend_of: Callable[[Rule], Bend | None]) -> Bends:
        """Let each rule give way as `bend_of` says. None keeps it firm."""
        model, bends = self.model, Bends([], [])
        for rule, rows in self.rows.items():
            if (bend := bend_of(rule)) is None:
                continue
            entries = [(row, 1.0 if low > -INF else -1.0) for row, low, _ in rows if low > -INF or not bend.floor_only]
            for moved in [entries] if bend.as_one and entries else [[entry] for entry in entries]:
                amount = model.real(rows=moved)
                bends.steps.append((amount, 1 / bend.step))
                if bend.whole_steps:
                    steps = model.integer()
                    model.require([(amount, 1.0), (steps, -bend.step)], high=0.0)
                    bends.cost.append((steps, bend.price))
                bends.cost.append((amount, bend.price / bend.step * (_PART_STEP_PRICE if bend.whole_steps else 1.0)))
        return bends

    def nearest(
        self, bend_of: Callable[[Rule], Bend | None], budget: Budget, start: Mapping[int, float] | None = None
    ) -> OrderedAims:
        """Bend the rules least, and then most evenly. The caller may go on to settle aims of its own.

        The result's `status(1)` is OPTIMAL if no plan bends less. Some of the budget is left over.
        """
        bends, order = self.soften(bend_of), OrderedAims(self.model, start)
        order.settle(bends.least, budget.part(_LEAST_SHARE))
        bends.even_out(order, budget.part(_EVEN_SHARE))
        return order


class Bends(NamedTuple):
    """The variables by which softened rules give way."""

    cost: list[tuple[int, float]]
    steps: list[tuple[int, float]]  # each bend's amount, and the steps in one unit of it

    @property
    def least(self) -> Linear:
        """The aim of bending least."""
        return Linear(self.cost, grain=_SAME_COST)

    def even_out(self, order: OrderedAims, budget: Budget) -> None:
        """Settle the least sum of squared bends, so that equals share what must be borne."""
        if (values := order.values) is None:
            return
        largest = max((values[amount] * per_unit for amount, per_unit in self.steps), default=0.0)
        if largest > TOLERANCE:
            errors = [largest / 2**halvings for halvings in range(_HALVINGS)]
            squares = Squares([[term] for term in self.steps], [0.0] * len(self.steps), errors)
            order.settle(squares, budget.part(at_most=_EVEN_SECONDS), nodes=_EVEN_NODES, rounds=_EVEN_ROUNDS)

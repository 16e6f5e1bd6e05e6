"""Limits and scores as the rows and the objective of an integer programme."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping

import numpy as np

from tassign_core.assigning.problem import Limit, Offer, Pair, Pairs, Problem, Sum
from tassign_core.assigning.sums import Group, PairIndex, Row
from tassign_core.solving.model import Model, Values, ones
from tassign_core.solving.rules import Rules
from tassign_core.solving.whole_rows import as_audited, has_round_numbers

Terms = list[tuple[int, float]]  # (variable, coefficient)


class Choices:
    """Who takes what, as yes-or-no variables of a model that may hold much else. Any other pair is not taken."""

    def __init__(self, model: Model, takes: Mapping[Pair, int], offer: Callable[[int, int], Offer]) -> None:
        self.model, self.takes = model, takes
        self.index = PairIndex(takes, offer)
        self.indicators: dict[tuple[tuple[int, ...], bool], int] = {}  # by (members, needs_all)

    @classmethod
    def among(cls, problem: Problem, pairs: Iterable[Pair]) -> Choices:
        """A model of its own, with a variable for each of these pairs and no rule yet."""
        model = Model(maximise=True, solver=problem.solver)
        return cls(model, {pair: model.binary() for pair in dict.fromkeys(pairs)}, problem.offer)

    def sums(self, limit: Limit) -> list[Terms]:
        """Those of the limit's sums that some choice of pairs could break."""
        return [self._terms(row) for _, row in self.index.rows(limit) if row.can_break(limit)]

    def impose(self, limits: Iterable[Limit]) -> None:
        """Add the limits as rows that must hold."""
        for limit in limits:
            for terms in self.sums(limit):
                self.model.require(terms, *self._range(limit, terms))

    def rules(self, limits: Iterable[Limit]) -> Rules[Limit]:
        """Impose the limits so that they can be dropped or bent. One that nothing could break is left out."""
        rules = Rules[Limit](self.model)
        for limit in limits:
            for terms in self.sums(limit):
                rules.require(limit, terms, *self._range(limit, terms))
        return rules

    def terms(self, score: Sum) -> Terms:
        """The score as coefficients of the model's variables."""
        return self._terms(self.index.row(score))

    def any_of(self, variables: Iterable[int]) -> int:
        """A variable that is 1 exactly when one of these is."""
        return self._indicator(Group(1.0, tuple(sorted(variables)), needs_all=False))

    def pairs_in(self, values: Values) -> Pairs:
        """The plan that a solution of the model stands for."""
        return frozenset(pair for pair, variable in self.takes.items() if values[variable] > 0.5)

    def values_of(self, pairs: Collection[Pair]) -> Values:
        """A plan as a solution of the model. Variables that others have added are left at 0."""
        values = np.zeros(self.model.size)
        taken = {self.takes[pair] for pair in pairs if pair in self.takes}
        values[list(taken)] = 1.0
        for (members, needs_all), variable in self.indicators.items():
            values[variable] = taken.issuperset(members) if needs_all else not taken.isdisjoint(members)
        return values

    def _range(self, limit: Limit, terms: Terms) -> tuple[float, float]:
        if has_round_numbers(terms, limit.low, limit.high):
            return limit.low, limit.high
        return as_audited(self.model, terms, limit.low, limit.high)

    def _terms(self, row: Row) -> Terms:
        return row.singles + [(self._indicator(group), group.amount) for group in row.groups]

    def _indicator(self, group: Group) -> int:
        _, members, needs_all = group
        if len(members) == 1:
            return members[0]
        if (members, needs_all) not in self.indicators:
            counts = self.indicators[members, needs_all] = self.model.binary()
            sign = -1.0 if needs_all else 1.0
            for variable in members:
                self.model.require([(variable, sign), (counts, -sign)], high=0.0)
            if needs_all:
                self.model.require([*ones(members), (counts, -1.0)], high=len(members) - 1)
            else:
                self.model.require([*ones(members), (counts, -1.0)], low=0.0)
        return self.indicators[members, needs_all]


def formulate(problem: Problem, pairs: Iterable[Pair] | None = None) -> Choices:
    """Every limit, and the score to maximise. `pairs` narrows the choice to some of those on offer."""
    choices = Choices.among(problem, problem.pairs() if pairs is None else pairs)
    choices.impose(problem.limits)
    choices.model.aim(choices.terms(problem.score), maximise=True)
    return choices

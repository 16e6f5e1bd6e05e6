"""Solves a small department outright, one aim after another."""

from __future__ import annotations

from collections.abc import Sequence

from tassign_core.arithmetic import grain_of
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import INF, Model, Run, Solution, Values, ones
from tassign_core.solving.status import Status
from tassign_core.timetable.problem import Plan
from tassign_core.timetable.solve.goal import Aim
from tassign_core.timetable.solve.model import Sum, TimetableModel
from tassign_core.timetable.solve.search.board import Board

_ROUNDING = 1e-4
_TIE_SECONDS = 5.0


class _Spread:
    """The sum of squared differences from the mean. Each square is held up by tangents, added as needed."""

    def __init__(self, model: Model, sums: Sequence[Sum]) -> None:
        self.model, mean = model, model.real()
        model.require([*(term for terms in sums for term in terms), (mean, -len(sums))], 0, 0)
        self.pairs = [(model.real(-INF), model.real()) for _ in sums]  # difference, square
        for terms, (difference, _) in zip(sums, self.pairs, strict=True):
            model.require([*terms, (mean, -1.0), (difference, -1.0)], 0, 0)
        for size in (0.25, 0.5, 1, 2, 4, 8):
            self._touch(size)
        self.terms = ones(square for _, square in self.pairs)

    def _touch(self, size: float) -> None:
        for difference, square in self.pairs:
            for at in (size, -size):
                self.model.require([(square, 1.0), (difference, -2 * at)], low=-at * at)

    def understates(self, values: Values) -> bool:
        """If so, it will not do so there again."""
        sizes = {
            round(abs(values[d]), 7) for d, square in self.pairs if values[d] ** 2 > values[square] + _ROUNDING / 10
        }
        for size in sizes:
            self._touch(size)
        return bool(sizes)


class Exact:
    def __init__(self, board: Board) -> None:
        self.board, self.draft = board, TimetableModel(board.department)
        self.objective = self.draft.add_spans()
        self.spreads: list[_Spread] = []

    def _terms(self, aim: Aim) -> Sum:
        draft, old = self.draft, self.board.goal.old
        if aim is Aim.SHORT_WEEKS:
            return self.objective
        if aim is Aim.FEW_CHANGES and old:
            return [term for p, week in enumerate(old.weeks) for term in draft.total(p, lambda post: post not in week)]  # noqa: B023
        sums = [draft.weekly(person) if aim is Aim.EVEN_HOURS else draft.spans[person] for person in draft.people]
        self.spreads.append(_Spread(draft.model, sums))
        return self.spreads[-1].terms

    def _least(self, aim: Aim, budget: Budget) -> Solution:
        board, draft = self.board, self.draft
        terms = self._terms(aim)
        draft.model.aim(terms, maximise=False)
        step = 0.0 if aim in (Aim.EVEN_HOURS, Aim.EVEN_SPANS) else grain_of(each for _, each in terms)
        while True:
            run = Run(
                start=draft.start(board.plan) if board.plan else None,
                gap=max(0.9 * step, _ROUNDING),
                on_plan=lambda _, values: self._offer(values),
            )
            solution = draft.model.solve(budget, run)
            if solution.status.has_plan:
                self._offer(solution.values)
            if solution.status is not Status.OPTIMAL:
                return solution
            if not sum(spread.understates(solution.values) for spread in self.spreads):
                draft.model.require(terms, high=(solution.objective or 0) + max(step / 2, 10 * _ROUNDING))
                return solution

    def _offer(self, values: Values) -> None:
        self.board.offer(Plan(tuple(self.draft.weeks(values))))

    def run(self) -> None:
        board, goal = self.board, self.board.goal
        for aim in goal.firm:
            solution = self._least(aim, board.open)
            if solution.status is Status.INFEASIBLE and not board.plan:
                board.settle(Status.INFEASIBLE)
            if solution.bound is not None and goal.firm == (Aim.SHORT_WEEKS,):
                board.prove(solution.bound)
            if solution.status is not Status.OPTIMAL:
                return
        board.settle(Status.OPTIMAL)
        budget = board.budget.part(at_most=_TIE_SECONDS)
        for aim in goal.aims[len(goal.firm) :]:
            if self._least(aim, budget).status is not Status.OPTIMAL:
                return

"""Solves a department as one integer program, one aim after another."""

from __future__ import annotations

from tassign_core.solving.aims import Linear, OrderedAims, Squares
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.timetable.problem import Plan
from tassign_core.timetable.solve.goal import Aim, TimetableBoard
from tassign_core.timetable.solve.model import TimetableModel

_TIE_SECONDS = 5.0  # for the aims after the objective, which are best effort
_ROUNDING = 1e-4  # by which the solver's figure for a plan may fall short of the board's
_LIKELY_ERRORS = [side * hours for hours in (0.25, 0.5, 1, 2, 4, 8) for side in (1, -1)]  # of a span from the mean


def solve_outright(board: TimetableBoard, budget: Budget) -> None:
    """`budget` is for the aims up to the objective."""
    stated = TimetableModel(board.department)
    stated.add_spans()
    aims = [_stated_aim(stated, board, aim) for aim in board.goal.aims]
    start = stated.start(board.plan) if board.plan else None
    order = OrderedAims(stated.model, start, lambda values: board.offer(Plan(tuple(stated.weeks(values)))))
    for place, aim in enumerate(aims[: board.goal.objective + 1]):
        status, _, bound = order.settle(aim, budget)
        if status is Status.INFEASIBLE and not board.plan:
            board.exhausted()
        if bound is not None:
            board.prove(bound + _ROUNDING * (status is Status.OPTIMAL), place)
        if status is not Status.OPTIMAL:
            return
    ties = board.budget.part(at_most=_TIE_SECONDS)
    for aim in aims[board.goal.objective + 1 :]:
        if order.settle(aim, ties).status is not Status.OPTIMAL:
            return


def _stated_aim(stated: TimetableModel, board: TimetableBoard, aim: Aim) -> Linear | Squares:
    people, spans = stated.people, [term for terms in stated.spans.values() for term in terms]
    match aim:
        case Aim.SHORT_WEEKS:
            return Linear(spans, grain=board.grain)
        case Aim.FEW_CHANGES:
            weeks = board.goal.old.weeks if board.goal.old else ()
            return Linear([term for person, week in enumerate(weeks) for term in stated.new_posts(person, week)])
        case Aim.EVEN_HOURS:
            return Squares([stated.weekly(p) for p in people], [board.department.all_hours / len(people)] * len(people))
    mean = stated.model.real()
    stated.model.require([*spans, (mean, -len(people))], 0, 0)
    return Squares([[*stated.spans[p], (mean, -1.0)] for p in people], [0.0] * len(people), _LIKELY_ERRORS)

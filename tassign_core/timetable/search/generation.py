"""Shares the time between making plans and raising the bound."""

from __future__ import annotations

import time

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.timetable.goal import Aim
from tassign_core.timetable.problem import MINUTES_A_WEEK, Plan
from tassign_core.timetable.search.board import Board
from tassign_core.timetable.search.layout import Layout, Seat, Week
from tassign_core.timetable.search.planner import Planner, Ties
from tassign_core.timetable.search.prover import Prover
from tassign_core.timetable.search.workshop import Workshop

_FIRST_STUDY = 0.5  # seconds spent on studying loads before the first plan; it grows with each plan
_FAIR_SHARE, _FAIR_ROUNDS = 0.12, 3
_LEANING = 0.001
_KEEP_ROUNDS = 6  # without a better plan, before --keep stops looking


class Generation:
    def __init__(self, board: Board) -> None:
        self.board, department, goal = board, board.department, board.goal
        self.layout = layout = Layout(department)
        self.shop = shop = Workshop(layout)
        held = goal.old.weeks if goal.old and goal.aims[0] is Aim.FEW_CHANGES else [None] * len(department.assistants)
        self.profiles = [layout.profile(*pair) for pair in zip(department.assistants, held, strict=True)]
        self.keeping, self.evening = goal.aims[0] is Aim.FEW_CHANGES, goal.aims[0] is Aim.EVEN_HOURS
        self.planners = [
            Planner(shop, self.profiles, lab, evening=self.evening) for lab in shop.labs_in_order(goal.old)
        ]
        self.cost = np.inf  # of the best plan, as planners reckon it
        self.study_for, self.fruitless = _FIRST_STUDY, 0

    def first_bound(self) -> None:
        self.prover = Prover(self.shop, [profile._replace(held=None) for profile in self.profiles], self.board.open)
        self._post_bound()

    def _post_bound(self) -> None:
        if self.prover.bound > MINUTES_A_WEEK * len(self.profiles):
            self.board.settle(Status.INFEASIBLE)
        else:
            self.board.prove(self.prover.bound / 60)

    def run(self) -> None:
        board = self.board
        ties_later = board.goal.aims[-1] is Aim.EVEN_SPANS and not self.evening
        budget = board.open.part(1 - ties_later * _FAIR_SHARE)
        while not (budget if board.plan else board.open).over and not self._kept_well():
            started = time.monotonic()
            self.attempt(budget if board.plan else board.open)
            share = 0.0 if self.keeping and board.plan else 0.2 if self.evening or not board.plan else 0.7
            turn = budget.part(at_most=share * (time.monotonic() - started) * (1 + min(self.fruitless, 3)))
            while not turn.over and not self.prover.spent:
                self.prover.step(budget)
                self._post_bound()
        if ties_later and board.plan:
            self._even_out(board.plan, board.budget.part(at_most=max(2.0, _FAIR_SHARE * board.budget.seconds)))

    def _kept_well(self) -> bool:
        return self.keeping and self.board.plan is not None and self.fruitless >= _KEEP_ROUNDS

    def _next_planner(self) -> Planner:
        """The number of lab hours that promises most, leaning to the first in order and away from the much tried."""
        if not self.board.plan:
            return min(self.planners, key=lambda planner: planner.rounds // 2)

        def promise(planner: Planner) -> float:
            cost = max(planner.kinds.bound, self.prover.bound_with(planner.lab))
            if planner.kinds.bound == 0:
                cost = max(cost, min((other.kinds.bound for other in self.planners if other.kinds.bound), default=0))
            leaning = 0.0 if planner.settled else _LEANING * self.prover.bound * self.planners.index(planner)
            return cost + leaning + planner.rounds * max(self.layout.grain, 30) / 4

        return min(self.planners, key=promise)

    def attempt(self, budget: Budget) -> None:
        planner, study = self._next_planner(), budget.part(at_most=self.study_for)
        planner.refine(budget)
        while not planner.settled and not study.over:
            planner.refine(budget)
        self.fruitless += 1
        if self.board.plan:
            self.study_for = min(4 * self.study_for, 5.0)
            if planner is not self._next_planner():
                return
        self._offer(planner.plan(budget))

    def _offer(self, weeks: list[Week] | None) -> None:
        if weeks is not None and self.board.offer(self.layout.plan(weeks)):
            self.fruitless = 0
            self.cost = np.inf if self.evening else sum(map(self.layout.cost, self.profiles, weeks))

    def _even_out(self, plan: Plan, budget: Budget) -> None:
        """Look among the splits that are as good as the plan's for one with more even hours, then spans."""
        layout, weeks = self.layout, [self.layout.week(week) for week in plan.weeks]
        planner = next(planner for planner in self.planners if planner.lab == layout.lab_minutes(weeks[0]))
        planner.friction.clear()
        planner.refine(budget)
        for _ in range(_FAIR_ROUNDS):
            self._offer(planner.plan(budget, self._ties(weeks)))

    def _ties(self, weeks: list[Week]) -> Ties:
        """Scaled so that all the unevenness of these weeks is worth less than the least step of the objective."""
        layout = self.layout
        hours, spans = [layout.hours @ layout.load(week) for week in weeks], [layout.span(week) for week in weeks]
        per_hour = 0.8 * layout.grain / max(np.var(hours) * len(weeks), 1)
        per_span = 0.02 * layout.grain / max(np.var(spans) * len(weeks), 3600)
        mean_hours, mean_span = np.mean(hours), np.mean(spans)

        def ties(seat: Seat, cost: float) -> float:
            span = cost % layout.change
            return float(per_hour * (layout.hours @ seat[1] - mean_hours) ** 2 + per_span * (span - mean_span) ** 2)

        return ties

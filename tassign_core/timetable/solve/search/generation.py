"""Shares the time between making plans and raising the bound."""

from __future__ import annotations

import time

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.timetable.problem import MINUTES_A_WEEK, Plan
from tassign_core.timetable.solve.goal import Aim
from tassign_core.timetable.solve.search.board import Board
from tassign_core.timetable.solve.search.layout import Layout, Seat, Week
from tassign_core.timetable.solve.search.planner import Planner, Ties
from tassign_core.timetable.solve.search.pricers import Pricers
from tassign_core.timetable.solve.search.prover import Prover

_FIRST_STUDY = 0.5  # seconds spent on studying loads before the first plan; it grows with each plan
_FAIR_SHARE, _FAIR_ROUNDS = 0.12, 3
_LONGEST_STEP = 3.0  # seconds
_ROOT_SHARE = 0.35
_LASTING = 0.3  # of the loss in an audition: what is left once other loads are chosen to suit
_KEEP_ROUNDS = 3  # without a better plan, before --keep stops looking


class Generation:
    def __init__(self, board: Board) -> None:
        self.board, department, goal = board, board.department, board.goal
        self.layout = layout = Layout(department)
        self.shop = shop = Pricers(layout)
        held = goal.old.weeks if goal.old and goal.aims[0] is Aim.FEW_CHANGES else [None] * len(department.assistants)
        self.profiles = [layout.profile(*pair) for pair in zip(department.assistants, held, strict=True)]
        self.keeping, self.even_first = goal.aims[0] is Aim.FEW_CHANGES, goal.aims[0] is Aim.EVEN_HOURS
        self.planners = [
            Planner(shop, self.profiles, lab, even_first=self.even_first) for lab in shop.labs_in_order(goal.old)
        ]
        self.losses: dict[Planner, float] = {}
        if self.keeping:  # any other number of lab hours changes everybody's week
            self.losses = {planner: len(held) * layout.change * bool(n) for n, planner in enumerate(self.planners)}
        self.owed = 0.0  # seconds, to the bound
        self.study_for, self.fruitless = _FIRST_STUDY, 0
        self.prover = Prover(self.shop, [profile._replace(held=None) for profile in self.profiles], self.board.open)
        self._post_bound()

    def _post_bound(self) -> None:
        if self.prover.bound > MINUTES_A_WEEK * len(self.profiles):
            self.board.settle(Status.INFEASIBLE)
        elif self.prover.bound:
            self.board.prove(self.prover.bound / 60)

    def run(self) -> None:
        board = self.board
        ties_later = board.goal.aims[-1] is Aim.EVEN_SPANS and not self.even_first
        budget = board.open.part(1 - ties_later * _FAIR_SHARE)
        while not board.planless.over:
            self._turn(board.open, proving=0.2)
        if not (self.keeping or self.even_first):
            self._rank_labs(budget)
        while not budget.over and not self._kept_well():
            self._turn(
                budget, proving=0.0 if self.keeping else 0.2 if self.even_first else 0.25 * (1 + min(self.fruitless, 3))
            )
        if ties_later and board.plan:
            self._even_out(board.plan, board.budget.part(at_most=max(2.0, _FAIR_SHARE * board.budget.seconds)))

    def _turn(self, budget: Budget, proving: float) -> None:
        """An attempt at a plan, and then so many times as long on the bound, unless some split already meets it."""
        started = time.monotonic()
        self.attempt(budget)
        if self.prover.spent or min(planner.best_split for planner in self.planners) <= self.prover.bound:
            return
        self.owed += proving * (time.monotonic() - started)
        while self.owed > 0 and not budget.over and not self.prover.spent:
            started = time.monotonic()
            self.prover.step(budget.part(at_most=max(self.owed, _LONGEST_STEP)))
            self._post_bound()
            self.owed -= time.monotonic() - started

    def _rank_labs(self, budget: Budget) -> None:
        """Work on the bound shows which loads are good, and those show which number of lab hours is."""
        turn = budget.part(_ROOT_SHARE)
        while not turn.over and not self.prover.rooted:
            self.prover.step(turn)
            self._post_bound()
        turn = budget.part(0.2)
        for planner in self.planners:
            if turn.over or 0 in self.losses.values():
                break
            self.losses[planner] = planner.audition(self.prover.shares, turn)

    def _kept_well(self) -> bool:
        return self.keeping and self.board.plan is not None and self.fruitless >= _KEEP_ROUNDS

    def _next_planner(self) -> Planner:
        """The number of lab hours that promises most, leaning away from those that have been tried often."""
        if not self.board.plan:
            return min(self.planners, key=lambda planner: planner.rounds - 2 * (self.losses.get(planner) == 0))
        lowest = min((planner.hopes.cost for planner in self.planners if planner.hopes.cost), default=0)

        def promise(planner: Planner) -> float:
            cost = max(planner.hopes.cost or lowest, self.prover.bound_with(planner.lab))
            if not planner.settled:
                cost = max(cost, lowest + _LASTING * self.losses.get(planner, 0.01 * self.prover.bound))
            return cost + planner.rounds * max(self.layout.grain, 30) / 2

        return min(self.planners, key=promise)

    def attempt(self, budget: Budget) -> None:
        planner, study = self._next_planner(), budget.part(at_most=self.study_for)
        if self.board.plan:
            planner.refine(budget)
        while not planner.settled and not study.over:
            planner.refine(budget if self.board.plan else study)
        self.fruitless += 1
        if self.board.plan:
            self.study_for = min(4 * self.study_for, 5.0)
            if not planner.settled and planner is not self._next_planner():
                return
        self._offer(planner.plan(budget))

    def _offer(self, weeks: list[Week] | None) -> None:
        if weeks is not None and self.board.offer(self.layout.plan(weeks)):
            self.fruitless = 0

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

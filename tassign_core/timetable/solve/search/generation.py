"""Column generation as a whole: shares the time between making plans and raising the bound."""

from __future__ import annotations

import time

import numpy as np

from tassign_core.solving.budget import Budget
from tassign_core.timetable.problem import Plan
from tassign_core.timetable.solve.goal import Aim, TimetableBoard
from tassign_core.timetable.solve.search.layout import Allotment, Layout, Week
from tassign_core.timetable.solve.search.planner import Planner, Ties
from tassign_core.timetable.solve.search.pricers import Pricers
from tassign_core.timetable.solve.search.prover import Prover

# Seconds spent on pricing loads before each attempt at a plan. Short gives a first plan early; long, a better one.
_FIRST_REFINING, _REFINING_GROWTH, _LONGEST_REFINING = 0.5, 4, 5.0
# Time on the bound for each second on plans. It rises with each attempt that gains nothing, up to _FRUITLESS of them.
_EARLY_PROVING, _PROVING = 0.2, 0.25
_FRUITLESS = 3  # also the attempts after which --keep stops looking
_LONGEST_STEP = 3.0  # seconds on the bound before plans get another turn
_ROOT_SHARE, _RANKING_SHARE = 0.35, 0.2  # of the time, to choose the lab hours before searching in earnest
_FAIR_SHARE, _FAIR_SECONDS, _FAIR_ROUNDS = 0.12, 2.0, 3  # taken from the objective for fairness after it
_LASTING_LOSS = 0.3  # of `Planner.loss_on`: what is left once other loads are chosen to suit the lab hours
_UNRANKED_LOSS = 0.01  # of the bound: assumed for lab hours that there was no time to rank
_LEAST_ROUND_COST = 15  # minutes; lab hours look this much worse for each attempt, so that others get a turn
_HOURS_WEIGHT, _SPANS_WEIGHT = 0.8, 0.02  # of the objective's least step, for all the unevenness of each


class Generation:
    """There is one planner for each number of lab minutes that everyone might serve."""

    def __init__(self, board: TimetableBoard) -> None:
        self.board, department, goal = board, board.department, board.goal
        self.layout = layout = Layout(department)
        pricers = Pricers(layout)
        self.keeping, self.even_first = goal.aims[0] is Aim.FEW_CHANGES, goal.aims[0] is Aim.EVEN_HOURS
        held = goal.old.weeks if goal.old and self.keeping else [None] * len(department.assistants)
        profiles = [layout.profile(*pair) for pair in zip(department.assistants, held, strict=True)]
        labs = pricers.labs_in_order(goal.old)
        self.planners = [Planner(pricers, profiles, lab, even_first=self.even_first) for lab in labs]
        self.losses: dict[Planner, float] = {}  # minutes that each number of lab hours is expected to cost
        if self.keeping:  # any other number of lab hours changes everybody's week
            self.losses = {planner: len(held) * layout.change * bool(n) for n, planner in enumerate(self.planners)}
        self.proving_due, self.refining, self.fruitless = 0.0, _FIRST_REFINING, 0
        self.prover = Prover(pricers, [profile._replace(held=None) for profile in profiles], board.until_proved)
        board.prove(self.prover.bound / 60)

    def run(self) -> None:
        board = self.board
        ties_later = board.goal.aims[-1] is Aim.EVEN_SPANS and not self.even_first
        budget = board.until_proved.part(1 - ties_later * _FAIR_SHARE)
        while not board.until_a_plan.over:
            self._turn(board.until_proved, _EARLY_PROVING)
        if not (self.keeping or self.even_first):
            self._rank_labs(budget)
        while not budget.over and not (self.keeping and board.plan and self.fruitless >= _FRUITLESS):
            proving = _EARLY_PROVING if self.even_first else _PROVING * (1 + min(self.fruitless, _FRUITLESS))
            self._turn(budget, 0.0 if self.keeping else proving)
        if ties_later and board.plan:
            seconds = max(_FAIR_SECONDS, _FAIR_SHARE * board.budget.seconds)
            self._even_out(board.plan, board.budget.part(at_most=seconds))

    def _turn(self, budget: Budget, proving: float) -> None:
        """An attempt at a plan, and then `proving` times as long on the bound, unless some split already meets it."""
        started = time.monotonic()
        self.attempt(budget)
        if self.prover.finished or min(planner.best_split for planner in self.planners) <= self.prover.bound:
            return
        self.proving_due += proving * (time.monotonic() - started)
        while self.proving_due > 0 and not budget.over and not self.prover.finished:
            started = time.monotonic()
            self._raise_bound(budget.part(at_most=max(self.proving_due, _LONGEST_STEP)))
            self.proving_due -= time.monotonic() - started

    def _raise_bound(self, budget: Budget) -> None:
        self.prover.step(budget)
        self.board.prove(self.prover.bound / 60)

    def _rank_labs(self, budget: Budget) -> None:
        """Work on the bound shows which loads are good, and those show which number of lab hours is."""
        turn = budget.part(_ROOT_SHARE)
        while not turn.over and not self.prover.root_finished:
            self._raise_bound(turn)
        turn = budget.part(_RANKING_SHARE)
        for planner in self.planners:
            if turn.over or 0 in self.losses.values():
                break
            self.losses[planner] = planner.loss_on(self.prover.shares, turn)

    def _next_planner(self) -> Planner:
        """The number of lab hours that promises most, leaning away from those that have been tried often."""
        if not self.board.plan:
            return min(self.planners, key=lambda planner: planner.rounds - 2 * (self.losses.get(planner) == 0))
        lowest = min((planner.optimistic.cost for planner in self.planners if planner.optimistic.cost), default=0)

        def expected_cost(planner: Planner) -> float:
            cost = max(planner.optimistic.cost or lowest, self.prover.bound_with(planner.lab))
            if not planner.converged:
                cost = max(cost, lowest + _LASTING_LOSS * self.losses.get(planner, _UNRANKED_LOSS * self.prover.bound))
            return cost + planner.rounds * max(self.layout.grain / 2, _LEAST_ROUND_COST)

        return min(self.planners, key=expected_cost)

    def attempt(self, budget: Budget) -> None:
        """Price some more loads for the most promising lab hours and, if they still are that, make a plan."""
        planner, refining = self._next_planner(), budget.part(at_most=self.refining)
        if self.board.plan:
            planner.refine(budget)
        while not planner.converged and not refining.over:
            planner.refine(budget if self.board.plan else refining)
        self.fruitless += 1
        if self.board.plan:
            self.refining = min(_REFINING_GROWTH * self.refining, _LONGEST_REFINING)
            if not planner.converged and planner is not self._next_planner():
                return
        self._offer(planner.plan(budget))

    def _offer(self, weeks: list[Week] | None) -> None:
        if weeks is not None and self.board.offer(self.layout.plan(weeks)):
            self.fruitless = 0

    def _even_out(self, plan: Plan, budget: Budget) -> None:
        """Look among the splits that are as good as the plan's for one with more even hours, then spans."""
        layout, weeks = self.layout, [self.layout.week(week) for week in plan.weeks]
        planner = next(planner for planner in self.planners if planner.lab == layout.lab_minutes(weeks[0]))
        planner.crowding.clear()
        planner.refine(budget)
        for _ in range(_FAIR_ROUNDS):
            self._offer(planner.plan(budget, self._ties(weeks)))

    def _ties(self, weeks: list[Week]) -> Ties:
        """Scaled so that all the unevenness of these weeks is worth less than the least step of the objective."""
        layout = self.layout
        hours, spans = [layout.hours @ layout.load(week) for week in weeks], [layout.span(week) for week in weeks]
        per_hour = _HOURS_WEIGHT * layout.grain / max(np.var(hours) * len(weeks), 1)
        per_span = _SPANS_WEIGHT * layout.grain / max(np.var(spans) * len(weeks), 60**2)
        mean_hours, mean_span = np.mean(hours), np.mean(spans)

        def ties(allotment: Allotment, cost: float) -> float:
            weekly, span = layout.hours @ allotment[1], cost % layout.change  # the rest is what --keep charges
            return float(per_hour * (weekly - mean_hours) ** 2 + per_span * (span - mean_span) ** 2)

        return ties

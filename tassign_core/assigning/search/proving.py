"""The solver's side of the search: bounds, proofs, and better plans among the most promising pairs."""

from __future__ import annotations

import math
import threading
from collections.abc import Callable

import numpy as np

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.search.arrays import Array
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.compiled_code import PRICES
from tassign_core.assigning.search.cuts import tight_model
from tassign_core.assigning.search.neighbourhoods import Draw, Neighbourhood, neighbourhoods_for
from tassign_core.assigning.search.relaxation import Guide, relax
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Run, Values
from tassign_core.solving.status import Status

_SMALL = 8_000  # offers and links of a department that goes to the solver whole, before anything else is tried
_LARGEST = 40_000  # pairs of any integer model: beyond that the solver takes gigabytes, and minutes for its first bound
_LARGEST_RELAXED = 150_000  # pairs of a relaxation, which is about half a gigabyte
_PAIRS_A_SECOND = 2_500  # building a model cannot be interrupted, so there must be ample time for it
_RELAXED_PAIRS_A_SECOND = 15_000
_USUAL_SECONDS = 30  # of a search; with longer, the proof gets the extra
_LOADING_SECONDS = 3.0  # compiled code that takes longer to arrive is being compiled, so the solver starts alone
_PRICE_STEPS = 250  # about what it takes for prices to settle
_SLOWEST_PRICES = 3.0  # seconds for those steps, beyond which the solver bounds a small department as well
_FIRST_REACH = 0.05  # in units of score a seat: how far below the bound prices aim while there is no plan
_TRIAL_SHARE = 0.3  # of the proof's time, after which it must be on course
_ON_COURSE = 0.6  # of the fall in the bound that would meet the plan just in time
_VISITS_WEIGHT, _REGRET_WEIGHT = 0.25, 0.05  # in an offer's promise, beside its usage in the bound's solution


class Prover:
    """Each stage runs for as long as it is seen to gain: bounds, then neighbourhoods, then the proof."""

    def __init__(self, board: SearchBoard) -> None:
        self.board, self._tables = board, board.tables
        # Until this is set the solver hears nothing of other threads, so the same book gives the same plan.
        self.hard = threading.Event()
        self._has_bound = self._improved = False  # by the solver's present run
        self._every = np.arange(len(board.tables.offers))
        self._ceilings = np.full(len(self._every), math.inf)  # by offer: no plan that has it scores more
        self._usage = np.zeros(len(self._every))  # by offer: its part in the solution of the closest bound
        self._random = np.random.default_rng(0)
        self.is_small = len(board.tables.offers) + len(board.tables.links) <= _SMALL

    def run(self, budget: Budget) -> None:
        """Returns early once the time would be better spent annealing."""
        board = self.board
        if self.is_small:  # a solver other than HiGHS cannot be interrupted, so this run is all it gets
            self._solve(self._every, budget, until=self._others_can_help)
        elif self._relaxes_quickly(budget):
            self._follow(relax(board, budget.part(0.6)))
            if self._usage.any():
                self._solve(self._favoured(), budget.part(0.25))
        elif not self._wait_for_prices(budget.part(at_most=_LOADING_SECONDS)):
            self._solve(self._every, budget, until=lambda: PRICES.ended)
        if not board.proved and self._wait_for_prices(budget):
            self._price(budget)
        if not self.is_small:  # building models would only slow the annealer on its way to a first plan
            budget.part(0.25).wait(lambda: board.plan is not None)
        span = min(budget.left, _USUAL_SECONDS)
        neighbourhoods = neighbourhoods_for(self._tables, span)
        self._polish(budget.part(0.6), neighbourhoods, patience=span / 4)
        if not board.proved:
            self._prove(budget.part())
        if self._usage.any():  # with a bound to pick them, neighbourhoods do better than a second annealer
            self._polish(budget.part(), neighbourhoods, patience=budget.left)

    def _relaxes_quickly(self, budget: Budget) -> bool:
        """Indicators, of a course or a day, make a relaxation both slow and loose. Prices do far better there."""
        t = self._tables
        indicators = t.people["bonus"].any() or len(t.links) > len(t.terms) or t.courses["min_people"].any()
        return not indicators and len(self._every) <= min(_LARGEST_RELAXED, budget.left * _RELAXED_PAIRS_A_SECOND)

    def _follow(self, guide: Guide | None) -> None:
        if guide:
            self._ceilings, self._usage = np.minimum(self._ceilings, guide.ceilings), guide.usage

    def _favoured(self) -> Array:
        """What the bound's solution uses, and as many again of the offers that would cost it least."""
        order = np.lexsort((-self._ceilings, self._usage <= TOLERANCE))
        return np.union1d(order[: 2 * np.count_nonzero(self._usage)], self._tables.find(self.board.plan or ()))

    def _prove(self, budget: Budget) -> None:
        """Solve for every pair that is left, unless the bound falls too slowly to meet the best plan in time."""
        board, first_bound = self.board, self.board.bound

        def hopeless() -> bool:
            spent = budget.elapsed / max(budget.seconds, TOLERANCE)
            if not (board.plan and self._has_bound and spent > _TRIAL_SHARE):
                return False
            return first_bound - board.bound < _ON_COURSE * spent * (first_bound - board.wanted)

        self._solve(self._alive(), budget, until=hopeless)

    def _others_can_help(self) -> bool:
        return self.hard.is_set() and self._has_bound and self.board.plan is not None and PRICES.ended

    def _wait_for_prices(self, budget: Budget) -> bool:
        return budget.wait(lambda: self.hard.is_set() and PRICES.ended) and PRICES.loaded and not budget.over

    def _price(self, budget: Budget) -> None:
        from tassign_core.assigning.search.prices import Prices

        board, has_bound = self.board, self._has_bound or self._usage.any()
        prices, pricing, steps = Prices(self._tables), budget.part(0.25 if has_bound else 0.95), 0
        reach = _FIRST_REACH * self._tables.unit() * self._tables.seats
        while not (prices.settled or board.proved or pricing.over):
            prices.improve(min(board.wanted, prices.bound - reach / 20) if board.plan else prices.bound - reach)
            board.prove(prices.bound)
            steps += 1
            if (
                steps == 5
                and has_bound
                and pricing.elapsed / steps * _PRICE_STEPS > min(pricing.seconds, _SLOWEST_PRICES)
            ):
                return
        board.prove(prices.bound)
        if not (board.proved or budget.over):
            self._follow(Guide(prices.ceilings(), prices.usage))

    def _alive(self) -> Array:
        """The offers of the best plan, and all that could be in a better one."""
        alive = self._ceilings >= self.board.wanted - 10 * TOLERANCE
        alive[self._tables.find(self.board.plan or ())] = True
        return np.flatnonzero(alive)

    def _polish(self, budget: Budget, neighbourhoods: list[Neighbourhood], patience: float) -> None:
        """Solve for neighbourhoods, the most successful most often, until so many seconds pass with nothing gained."""
        board, t, gained_at = self.board, self._tables, 0.0
        while board.plan and budget.elapsed < gained_at + patience and not (board.proved or budget.over):
            neighbourhood = min(neighbourhoods, key=lambda neighbourhood: neighbourhood.spent)
            plan, before = t.find(board.plan), board.score
            others = np.setdiff1d(self._alive(), plan)
            if neighbourhood.size >= len(others):
                return
            regrets = np.minimum(self._ceilings.max() - self._ceilings, 1e9) if self._usage.any() else 0.0
            promise = self._usage + _VISITS_WEIGHT * board.visits
            promise -= _REGRET_WEIGHT * regrets / max(board.bound - before, TOLERANCE)
            offers = neighbourhood.pick(
                Draw(t, plan, others[np.argsort(-promise[others], kind="stable")], self._random)
            )
            attempt, self._improved = budget.part(at_most=neighbourhood.seconds), False
            if not self._solve(offers, attempt):
                return
            neighbourhood.learn(attempt.elapsed, self._improved)
            if self._improved:
                gained_at = budget.elapsed

    def _solve(self, offers: Array, budget: Budget, until: Callable[[], bool] = lambda: False) -> bool:
        """Give the solver these offers to choose from. Returns False if they are too many for the time."""
        board, budget = self.board, budget.part()
        if len(offers) > max(_SMALL, min(_LARGEST, budget.left * _PAIRS_A_SECOND)) or budget.over:
            return False
        elsewhere = float(np.delete(self._ceilings, offers).max(initial=-math.inf))
        choices = tight_model(board.problem, self._tables, sorted(self._tables.pairs(offers)))
        known, self._has_bound = -math.inf, False

        def feed() -> Values | None:
            nonlocal known
            if until():
                budget.stop()
            score, pairs = board.score, board.plan
            if not pairs or score <= known + TOLERANCE or not pairs <= choices.takes.keys():
                return None
            known = score
            return choices.values_of(pairs)

        def on_plan(score: float, values: Values) -> None:
            nonlocal known
            known = max(known, score)
            if score > board.score + TOLERANCE:
                self._improved |= board.offer(choices.pairs_in(values))

        def on_bound(bound: float) -> None:
            self._has_bound = True
            board.prove(max(bound, elsewhere))
            if until():
                budget.stop()

        run = Run(
            start=feed(),
            gap=max(0.9 * board.grain, TOLERANCE),
            on_plan=on_plan,
            on_bound=on_bound,
            feed=lambda: feed() if self.hard.is_set() else None,
        )
        solution = choices.model.solve(budget, run)
        if solution.status.has_plan:
            self._improved |= board.offer(choices.pairs_in(solution.values))
        if solution.status is Status.INFEASIBLE:
            board.prove(elsewhere)
        elif solution.bound is not None:
            board.prove(max(solution.bound, elsewhere))
        return True

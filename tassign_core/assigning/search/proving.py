"""The solver's side of the search: bounds, then better plans among the most promising offers, then the proof."""

from __future__ import annotations

import numpy as np

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.search.arrays import Array
from tassign_core.assigning.search.board import SearchBoard
from tassign_core.assigning.search.compiled_code import PRICES
from tassign_core.assigning.search.polishing import Polisher
from tassign_core.assigning.search.relaxation import relax, relaxes_quickly
from tassign_core.assigning.search.submodel import Submodel, fits
from tassign_core.solving.budget import Budget

_SMALL = 8_000  # offers and links of a department that goes to the solver whole, before anything else is tried
_LOADING_SECONDS = 3.0  # compiled code that takes longer to arrive is being compiled, so the solver starts alone
_PRICE_STEPS, _TIMED_STEPS = 250, 5  # about what it takes for prices to settle, and to know how long that will be
_SLOWEST_PRICES = 3.0  # seconds to settle, beyond which a bound that the solver has already is left to stand
_FIRST_REACH = 0.05  # in units of score a seat: how far below the bound prices aim while there is no plan
_LEAST_REACH = 0.05  # of that, once there is one
_PATIENCE_SHARE, _MOST_PATIENCE = 0.12, 4.0  # of the time, and in seconds: polishing with no gain, before the proof
_WAIT_A_SEAT = 0.002  # seconds for a first plan, after which the solver may as well try to show that there is none
_TRIAL_SHARE = 0.3  # of the proof's time, after which it must be on course
_ON_COURSE = 0.6  # of the fall in the bound that would meet the plan just in time
# The most of the time left that a stage may take. Each ends sooner when it stops gaining.
_RELAXING, _ROUNDING, _FIRST_BOUND, _SECOND_BOUND, _WAITING, _POLISHING = 0.6, 0.25, 0.95, 0.25, 0.25, 0.8


class Prover:
    """Runs on one thread, beside the annealer."""

    def __init__(self, board: SearchBoard) -> None:
        self.board, self._every = board, np.arange(len(board.tables.offers))
        self.is_small = len(self._every) + len(board.tables.links) <= _SMALL

    def run(self, budget: Budget) -> None:
        """Returns early if the time would be better spent annealing."""
        board, polisher = self.board, Polisher(self.board, seed=0)
        has_bound = self._first_bound(budget)
        if not board.proved and self._wait_for_prices(budget):
            self._price(budget, has_bound)
        if not self.is_small:  # building models would only slow the annealer on its way to a first plan
            budget.part(_WAITING, at_most=_WAIT_A_SEAT * board.tables.seats).wait(lambda: board.plan is not None)
        polisher.run(budget.part(_POLISHING), min(_PATIENCE_SHARE * budget.left, _MOST_PATIENCE))
        if not board.proved:
            self._prove(budget.part())
        if board.is_guided:  # neighbourhoods then do better than a second annealer
            polisher.run(budget, budget.left)

    def _first_bound(self, budget: Budget) -> bool:
        """What the solver can do while compiled code is loading. Returns whether that gave a bound."""
        board = self.board
        if not self.is_small and relaxes_quickly(board.tables, budget):
            relax(board, budget.part(_RELAXING))
            if board.is_guided and not board.proved and fits(favoured := self._favoured(), budget):
                Submodel(board, favoured).solve(budget.part(_ROUNDING))
            return board.is_guided
        if not self.is_small and (
            self._wait_for_prices(budget.part(at_most=_LOADING_SECONDS)) or not fits(self._every, budget)
        ):
            return False
        whole = Submodel(board, self._every)

        def others_can_help() -> bool:
            started = whole.has_bound and board.plan is not None and board.is_hard.is_set()
            return PRICES.ended and (started or not self.is_small)

        whole.solve(budget, until=others_can_help)  # a solver other than HiGHS cannot be interrupted
        return whole.has_bound

    def _favoured(self) -> Array:
        """What the bound's solution uses, and as many again of the offers that would cost it least."""
        board = self.board
        order = np.lexsort((-board.ceilings, board.usage <= TOLERANCE))
        return np.union1d(order[: 2 * np.count_nonzero(board.usage)], board.tables.find(board.plan or ()))

    def _wait_for_prices(self, budget: Budget) -> bool:
        return budget.wait(lambda: self.board.is_hard.is_set() and PRICES.ended) and PRICES.loaded and not budget.over

    def _price(self, budget: Budget, has_bound: bool) -> None:
        from tassign_core.assigning.search.prices import Prices

        board, t = self.board, self.board.tables
        prices, pricing, steps = Prices(t), budget.part(_SECOND_BOUND if has_bound else _FIRST_BOUND), 0
        reach = _FIRST_REACH * t.unit() * t.seats
        while not (prices.settled or board.proved or pricing.over):
            prices.improve(
                min(board.wanted, prices.bound - _LEAST_REACH * reach) if board.plan else prices.bound - reach
            )
            board.prove(prices.bound)
            steps += 1
            too_slow = pricing.elapsed / steps * _PRICE_STEPS > min(pricing.seconds, _SLOWEST_PRICES)
            if steps == _TIMED_STEPS and has_bound and too_slow:
                return
        board.prove(prices.bound)
        if not (board.proved or budget.over):
            board.guide(prices.ceilings(), prices.usage)

    def _prove(self, budget: Budget) -> None:
        """Solve for every offer that is left. Give up if the bound falls too slowly while better plans still come."""
        board, first_bound, first_score = self.board, self.board.bound, self.board.score
        if not fits(alive := board.alive(), budget):
            return
        rest = Submodel(board, alive)

        def hopeless() -> bool:
            spent = budget.elapsed / max(budget.seconds, TOLERANCE)
            if not (board.plan and rest.has_bound and spent > _TRIAL_SHARE and board.score > first_score):
                return False
            return first_bound - board.bound < _ON_COURSE * spent * (first_bound - board.wanted)

        rest.solve(budget, until=hopeless)

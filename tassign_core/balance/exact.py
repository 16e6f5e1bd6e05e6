"""The least sum of squared errors, proved."""

from collections.abc import Collection
from dataclasses import replace
from statistics import median

from tassign_core.balance.continuous import continuous
from tassign_core.balance.exchange import even_out
from tassign_core.balance.methods import sort_and_distribute
from tassign_core.balance.model import Sharing
from tassign_core.balance.problem import Units, Workload
from tassign_core.job import Outcome
from tassign_core.solving.budget import Budget
from tassign_core.solving.fairness import SumOfSquares
from tassign_core.solving.model import Run, Solution, Values, ones
from tassign_core.solving.status import TOLERANCE, Status


class Search:
    """Minimises the sum of squared errors over whatever the model of `sharing` allows."""

    def __init__(self, sharing: Sharing) -> None:
        self.sharing, self.model = sharing, sharing.model
        workload = sharing.workload
        split = continuous(workload)
        self._floor = workload.sse(split) if split else 0.0
        # The total is fixed, so another target only adds a constant. The first cuts are laid around the target,
        # and do most good at the level that those who get new work will reach.
        level = _level(workload, split) if split else workload.target
        self._offset = workload.sse(split) - replace(workload, set_target=level).sse(split) if split else 0.0
        self._squares = SumOfSquares(self.model, sharing.hours, [level - p.carried_over for p in workload.people])
        self._best = Solution(Status.UNKNOWN)

    def fairest(self, budget: Budget, frozen: Collection[tuple[int, int]] = ()) -> Outcome[Units]:
        """`frozen`: the (person, task) pairs on which the caller has put limits of its own."""
        sharing, workload = self.sharing, self.sharing.workload
        kept = sharing.current.kept if sharing.current else ()
        frozen = {*frozen, *((p, t) for p in kept for t in range(len(workload.tasks)))}
        longest_first = sorted(range(len(workload.tasks)), key=lambda t: -workload.tasks[t].hours)
        units = None if frozen else sort_and_distribute(workload, budget, longest_first)
        if units is None:
            self.model.aim((), maximise=False)
            legal = self.model.solve(budget)
            if not legal.status.has_plan:
                return Outcome(legal.status)
            units = sharing.read(legal.values)
        units = even_out(workload, units, frozen, budget.part(0.3))
        budget.tell("Evening out the hours", workload.sse(units), self._floor)
        return self._minimise(sharing.with_units(units), budget)

    def fairest_near(self, old: Units, budget: Budget) -> Outcome[Units]:
        """The fewest units moved, and then the fairest plan."""
        losses = self.sharing.losses(old)
        self.model.aim(losses, maximise=False)
        nearest = self.model.solve(budget.part(0.7))
        if nearest.objective is None:
            return Outcome(nearest.status)
        self.model.require(losses, high=nearest.objective + TOLERANCE)
        found = self._minimise(nearest.values, budget)
        return found if nearest.status is Status.OPTIMAL else Outcome(Status.FEASIBLE, found.plan, self._floor)

    def as_fair_but_near(self, old: Units, budget: Budget) -> Units:
        """Of the plans as fair as the one just found, the one that moves the fewest units."""
        best, sharing = self._best, self.sharing
        assert best.objective is not None
        self.model.require(ones(self._squares.squares), high=best.objective + TOLERANCE)
        losses = sharing.losses(old)
        while True:
            self.model.aim(losses, maximise=False)
            found = self.model.solve(budget, Run(start=dict(enumerate(best.values)), nodes=200))
            if not found.status.has_plan:
                return sharing.read(best.values)
            # With no rounds to run, this only prices the plan truly and cuts where the model flattered it.
            priced = self._squares.minimise(budget, found.values, rounds=0)
            if priced.objective is not None and priced.objective <= best.objective + 1e-4:
                return sharing.read(found.values)

    def _minimise(self, start: Values, budget: Budget) -> Outcome[Units]:
        found = self._best = self._squares.minimise(budget, start)
        units = self.sharing.read(found.values)
        sse, bound = self.sharing.workload.sse(units), max(self._floor, (found.bound or 0.0) + self._offset)
        if found.status is Status.OPTIMAL or sse <= bound + TOLERANCE:
            return Outcome(Status.OPTIMAL, units, sse)
        return Outcome(Status.FEASIBLE, units, bound)


def _level(workload: Workload, split: Units) -> float:
    loads = [(person.carried_over, workload.hours(row)) for person, row in zip(workload.people, split, strict=True)]
    return median([before + new for before, new in loads if new > TOLERANCE] or [workload.target])

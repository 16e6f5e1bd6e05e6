"""Seats and rota put together, and solved for one aim after another."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from tassign_core.proctors.problem import Period, Plan, Sitting
from tassign_core.proctors.rules import Kind, Rule
from tassign_core.proctors.solve.overlaps import Overlaps
from tassign_core.proctors.solve.rota import Rota
from tassign_core.proctors.solve.seats import Seats
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model, Run, Solution, Values, ones
from tassign_core.solving.rules import Rules
from tassign_core.solving.status import Status

_SECONDS_PER_SHARE = 1e-3  # for one exam in one room
_TIE_NODES = 200  # the search nodes spent on an aim that only chooses among equally good plans
_TIE_GAP = 5e-3

Aim = Sequence[tuple[int, float]]


class Result(NamedTuple):
    status: Status  # of the leading aims
    plan: Plan | None = None
    bound: float | None = None  # on the last leading aim
    settled: bool = True  # whether the ties were all proved too


class ExamModel:
    """A model without an objective. Built on, it has seats, a rota or both."""

    def __init__(self, period: Period, overlaps: Overlaps, held: Plan) -> None:
        self.period, self.overlaps, self.held = period, overlaps, held
        self.model = Model(solver=period.solver)
        self.rules: Rules[Rule] = Rules(self.model)
        self._seats: Seats | None = None
        self._rota: Rota | None = None
        self._sittings: tuple[Sitting, ...] = ()

    def seats(self, sessions: Sequence[Sequence[int]], apart: bool = False) -> Seats:
        self._seats = Seats(self.rules, self.period, self.overlaps, sessions, self.held, apart)
        return self._seats

    def rota(self, sittings: Sequence[Sitting] = ()) -> Rota:
        """For the seats of this model or, if it has none, for `sittings` as they stand."""
        if self._seats:
            self._sittings = self.period.allotted
            demand = {e: self._seats.proctors_of(e) for e in self._seats.shares}
            for sitting in self._sittings:
                demand[sitting.exam] = ones([self.model.real(0, sitting.proctors)])
                self.rules.require(Rule(Kind.STUDENTS, sitting.exam), demand[sitting.exam], low=sitting.proctors)
        else:
            self._sittings = tuple(sitting._replace(cell=None) for sitting in sittings)
            counts: Counter[int] = Counter()
            for sitting in sittings:
                counts[sitting.exam] += sitting.proctors
            demand = {e: ones([self.model.real(counts[e], counts[e])]) for e in self.overlaps.neighbours}
        self._rota = Rota(self.rules, self.period, self.overlaps, demand, self.held)
        return self._rota

    def least_rota(self) -> Rota:
        """For as few proctors as any seating could need. If this cannot be staffed, nothing can."""
        demand = {e: ones([self.model.real()]) for e in self.overlaps.neighbours}
        for e, proctors in demand.items():
            self.rules.require(
                Rule(Kind.STUDENTS, e),
                proctors,
                low=self.period.least_for(e)
                if self.period.exams[e].allotted
                else self.period.needed(self.period.exams[e].students),
            )
        return Rota(self.rules, self.period, self.overlaps, demand, self.held)

    def solve(
        self,
        leading: Sequence[Aim],
        ties: Sequence[Aim],
        budget: Budget,
        start: Plan | None = None,
        old: Plan | None = None,
    ) -> Result:
        """Minimise each aim in turn, giving up nothing on those before. People keep their rooms of `old`."""
        begin: Mapping[int, float] | Values | None = self._start(start) if start else None
        best, bound, proved = Solution(Status.UNKNOWN), None, []
        for n, aim in enumerate([*leading, *ties]):
            leads = n < len(leading)
            self.model.aim(aim, maximise=False)
            run = Run(start=begin) if leads else Run(start=begin, gap=_TIE_GAP, nodes=_TIE_NODES)
            found = self.model.solve(budget.part(0.85 if leads else 0.5), run)
            if n == 0 and found.status is Status.UNKNOWN:  # with no plan, there is nothing to save time for
                found = self.model.solve(budget, Run(start=begin))
            bound = found.bound if leads else bound
            best = found if found.status.has_plan else best
            if not best.status.has_plan:
                return Result(found.status, bound=bound if len(leading) == 1 else None)
            proved.append(found.status is Status.OPTIMAL)
            begin = best.values
            self.model.require(aim, high=sum(c * best[v] for v, c in aim) + 1e-4)
        status = Status.OPTIMAL if all(proved[: len(leading)]) else Status.FEASIBLE
        return Result(status, self._read(best.values, old or self.held), bound, all(proved))

    def _start(self, plan: Plan) -> dict[int, float]:
        start = self._seats.start(plan.sittings) if self._seats else {}
        return start | (self._rota.start(plan.posts) if self._rota else {})

    def _read(self, values: Values, old: Plan) -> Plan:
        sittings = (*(self._seats.read(values) if self._seats else ()), *self._sittings)
        return Plan(sittings, tuple(self._rota.read(values, sittings, old)) if self._rota else ())


def affordable(period: Period, budget: Budget) -> bool:
    """Whether there is time to load a model of the whole period, which cannot be interrupted, and to search it."""
    return sum(exam.to_seat for exam in period.exams) * len(period.rooms) * _SECONDS_PER_SHARE < budget.left


def held_part(period: Period, current: Plan | None, everything: bool = False) -> Plan:
    """The rows of the plan that a run must heed: those marked Keep, or all. An exam with no students has none."""
    if current is None:
        return Plan(())
    return Plan(
        tuple(s for s in current.sittings if (s.keep or everything) and period.exams[s.exam].to_seat),
        tuple(p for p in current.posts if (p.keep or everything) and period.exams[p.exam].is_held),
        displaced=tuple((p, e) for p, e in current.displaced if everything and period.exams[e].is_held),
    )

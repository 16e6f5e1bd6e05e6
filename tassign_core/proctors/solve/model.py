"""Seats and rota put together, and solved for one aim after another."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import NamedTuple

from tassign_core.assigning.problem import Limit
from tassign_core.proctors.problem import Plan, Sitting
from tassign_core.proctors.rules import ExamRules, Kind, Rule
from tassign_core.proctors.solve import aims
from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.rota import Rota
from tassign_core.proctors.solve.seats import Seats
from tassign_core.proctors.solve.teams import Places
from tassign_core.sheets.common import OFF
from tassign_core.solving.aims import Aim, Linear, OrderedAims, settle
from tassign_core.solving.budget import Budget
from tassign_core.solving.model import Model, Sum, Values, ones
from tassign_core.solving.rules import Bend, Rules
from tassign_core.solving.status import Status

_SECONDS_PER_SHARE = 1e-3  # to load and begin to search one exam in one room
_TIE_NODES = 200  # spent on an aim that only chooses among equally good plans: more proves more, and takes longer
_TIE_SHARE = 0.5  # of the time left, for each aim that chooses among the nearest plans


class Result(NamedTuple):
    """What one step of the search found."""

    status: Status  # of the leading aims
    plan: Plan | None = None
    bound: float | None = None  # on the last leading aim
    settled: bool = True  # whether the ties were all proved too


class ExamModel:
    """A model without an objective. Make one with `of_rooms`, `of_rota`, `of_least_rota` or `whole`."""

    seats: Seats | None = None
    rota: Rota | None = None

    def __init__(self, case: Case) -> None:
        self.case = case
        self.model = Model(solver=case.period.solver)
        self.rules: ExamRules = Rules(self.model)
        self._places: dict[int, list[Places]] = defaultdict(list)
        self._given: list[tuple[Sitting, int]] = []  # rooms that are not for the model to choose, and their proctors
        self._is_fixed = False  # whether the number of people on each exam is known beforehand

    @classmethod
    def of_rooms(cls, case: Case, session: Sequence[int], *, apart: bool = False) -> ExamModel:
        """The seating of one session, with no names."""
        made = cls(case)
        made._add_seats([session], apart, with_teams=False)
        return made

    @classmethod
    def of_rota(cls, case: Case, sittings: Sequence[Sitting], *, spare: bool = True) -> ExamModel:
        """Names for a seating as it stands. With `spare`, a room may gain proctors where a rule could call for that."""
        made, period = cls(case), case.period
        most_spare = period.most_spare_proctors if spare else 0
        for sitting in sittings:
            is_settled = sitting.keep or period.exams[sitting.exam].allotted
            most = sitting.proctors if is_settled else max(sitting.proctors, most_spare)
            made._add_given(sitting, made.model.integer(sitting.proctors, most), most)
        made._is_fixed = not (most_spare and case.clashes.sessions) and not period.leaves_places_open
        made._add_rota()
        return made

    @classmethod
    def of_least_rota(cls, case: Case) -> ExamModel:
        """Names for as few proctors as any seating could need. No real plan does better, so it gives bounds only."""
        made, period = cls(case), case.period
        made._add_allotted()
        for e in case.clashes.neighbours:
            if period.exams[e].to_seat:
                least = period.least_for(e)
                most = least + len(period.proctors)
                place = Places(None, made.model.integer(0, most), made.model.integer(0, 0), 0, most)
                made.rules.require(Rule(Kind.DEMAND, e), ones([place.proctors]), low=least)
                made._places[e].append(place)
        made._add_rota()
        return made

    @classmethod
    def whole(cls, case: Case, *, apart: bool = False) -> ExamModel:
        """Rooms and names chosen together."""
        made = cls(case)
        made._add_allotted()
        made._add_seats(case.clashes.sessions, apart, with_teams=True)
        if case.period.proctors:
            made._add_rota()
        return made

    def _add_seats(self, sessions: Sequence[Sequence[int]], apart: bool, with_teams: bool) -> None:
        self.seats = Seats(self.rules, self.case, sessions, apart=apart, with_teams=with_teams)
        self._places |= {e: [share.places for share in shares] for e, shares in self.seats.shares.items()}

    def _add_allotted(self) -> None:
        for sitting in self.case.period.allotted:
            most = sitting.proctors + len(self.case.period.proctors)  # reached only while its rule is switched off
            proctors = self.model.integer(0, most)
            self.rules.require(Rule(Kind.DEMAND, sitting.exam), ones([proctors]), sitting.proctors, sitting.proctors)
            self._add_given(sitting, proctors, most)

    def _add_given(self, sitting: Sitting, proctors: int, most: int) -> None:
        is_used = self.model.binary()
        self.model.require([(proctors, 1), (is_used, -max(1, most))], high=0)
        self.model.require([(proctors, 1), (is_used, -1)], low=0)
        least = 1 if self.case.period.exams[sitting.exam].allotted else sitting.proctors
        self._places[sitting.exam].append(Places(sitting.room, proctors, is_used, least, most))
        self._given.append((sitting._replace(cell=None), proctors))

    def _add_rota(self) -> None:
        self.rota = Rota(self.rules, self.case, {e: self._places[e] for e in self.case.clashes.neighbours})

    def force(self, p: int, exams: Sequence[int], wanted: bool) -> ExamModel:
        """Hold a person on one of these exams, or off them all."""
        assert self.rota
        self.rota.force(p, exams, wanted)
        return self

    def proctors(self) -> Sum:
        return ones(place.proctors for places in self._places.values() for place in places)

    def rooms(self) -> Sum:
        """The rooms that the model chooses."""
        return self.seats.rooms() if self.seats else []

    def leading_aims(self) -> list[Aim]:
        """The aims that `optimal` speaks of. The last is the number of proctors."""
        leading = aims.shortfall(self.rota) if self.rota else []
        if self.case.keep:
            changes = self.seats.changes() if self.seats else self._proctors_added()
            leading.append(Linear([*changes, *(self.rota.changes(self.case.held) if self.rota else ())]))
        return [*leading, Linear(self.proctors())]

    def _proctors_added(self) -> Sum:
        seated = {sitting.exam for sitting in self.case.held.sittings}
        return ones(proctors for sitting, proctors in self._given if sitting.exam in seated)

    def ties(self, *, even_hours: bool = False) -> list[Aim]:
        """The aims that choose among equally good plans. `even_hours` adds the last and slowest of them."""
        period, rota = self.case.period, self.rota
        rooms: list[Aim] = [Linear(self.rooms())] if self.seats else []
        if rota is None:
            return rooms
        people = aims.gaps(rota) if period.leaves_places_open else []
        last: list[Aim] = [Linear(ones(rota.stays), maximise=True)] if self.case.keep and rota.stays else []
        if period.fairness != OFF:
            demand = Counter({e: period.least_for(e) for e in rota.places if self.seats and e in self.seats.shares})
            for sitting, _ in self._given:
                demand[sitting.exam] += sitting.proctors
            people.append(aims.unevenness(rota, demand, self._is_fixed, by_hours=period.shares_hours, carried=True))
            if even_hours:
                last.append(aims.unevenness(rota, demand, self._is_fixed, by_hours=True, carried=False))
        return [*aims.in_order(period, rooms, people), *last]

    def is_impossible(self, budget: Budget) -> bool:
        """Whether it is proved to have no solution."""
        return self.model.solve(budget).status is Status.INFEASIBLE

    def solve(
        self,
        leading: Sequence[Aim],
        ties: Sequence[Aim],
        budget: Budget,
        start: Plan | None = None,
        old: Plan | None = None,
    ) -> Result:
        """Settle each aim in turn. People keep the rooms that they had in `old`."""
        order = settle(self.model, leading, budget, ties=ties, tie_nodes=_TIE_NODES, start=self._start(start))
        bound = order.settled[len(leading) - 1].bound if leading and len(order.settled) >= len(leading) else None
        return self._result(order, len(leading), bound, old)

    def nearest(
        self, bend_of: Callable[[Rule | Limit], Bend | None], budget: Budget, start: Plan | None = None
    ) -> Result:
        """Bend least and most evenly, and then pursue the usual aims. The bound is on the cost of the bends."""
        later = [*self.leading_aims(), *self.ties()]
        if self.rota and not self.case.period.leaves_places_open:
            later.insert(1, aims.gaps(self.rota)[0])
        order = self.rules.nearest(bend_of, budget, self._start(start))
        for aim in later:
            order.settle(aim, budget.part(_TIE_SHARE), nodes=_TIE_NODES)
        return self._result(order, 1, order.settled[0].bound, None)

    def _result(self, order: OrderedAims, leading: int, bound: float | None, old: Plan | None) -> Result:
        plan = None if order.values is None else self._read(order.values, old or self.case.held)
        return Result(order.status(leading), plan, bound, order.status() is Status.OPTIMAL)

    def _start(self, plan: Plan | None) -> dict[int, float] | None:
        if plan is None:
            return None
        return (self.seats.start(plan.sittings) if self.seats else {}) | (self.rota.start(plan) if self.rota else {})

    def _read(self, values: Values, old: Plan) -> Plan:
        given = (sitting._replace(proctors=round(values[proctors])) for sitting, proctors in self._given)
        sittings = (*given, *(self.seats.read(values) if self.seats else ()))
        return Plan(sittings, tuple(self.rota.read(values, sittings, old)) if self.rota else ())


def affordable(case: Case, budget: Budget) -> bool:
    """Whether there is time to load a model of the whole period, which cannot be interrupted, and to search it."""
    period = case.period
    return sum(exam.to_seat for exam in period.exams) * len(period.rooms) * _SECONDS_PER_SHARE < budget.left

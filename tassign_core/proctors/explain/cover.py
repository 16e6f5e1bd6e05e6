"""Who could take each duty of somebody who is away.

The seating stays as it is, so the rota is a plain assignment problem whose pieces of work are the rooms in use.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from tassign_core.assigning.audit import Usage, usages
from tassign_core.assigning.handover import Handover, Step
from tassign_core.assigning.input.sheets import MIN_BREAK
from tassign_core.assigning.problem import Count, Limit, Measure, Offer, Problem, Suitability
from tassign_core.assigning.rules import quantities, shared_limits
from tassign_core.assigning.rules.days import at_most_one
from tassign_core.assigning.rules.personal import personal_limit
from tassign_core.assigning.rules.teams import teams
from tassign_core.assigning.usage import shortest_break
from tassign_core.assigning.workforce import Link, Workforce
from tassign_core.job import Cover, Duty, StandIn, Swap
from tassign_core.proctors import totals
from tassign_core.proctors.problem import Period, Plan
from tassign_core.proctors.report.plan import posts_by_id
from tassign_core.proctors.solve.clashes import Clashes
from tassign_core.solving.budget import Budget


def cover(period: Period, plan: Plan, absent: int, duties: Sequence[Duty], budget: Budget) -> Iterator[Cover]:
    """Each duty is judged by itself, as if the person kept their others."""
    rota, posts = _SeatedRota(period, plan), posts_by_id(period, plan)[absent]
    handover = Handover(rota.problem(), rota.pairs, absent, rota.workforce.lead)
    held, errors = totals.held_by(period, plan), totals.errors_of(totals.totals_of(period, plan))

    def stand_ins(place: int, e: int) -> Iterator[StandIn]:
        for p in handover.takers(place):
            broken = [limit for limit, _ in handover.breaches([Step(place, absent, p)])]
            if all(limit.give for limit in broken):  # what cannot give way is a clash
                words = _in_words(period, p, held[p] | {e: period.exams[e].when.hours}, broken) if broken else []
                yield StandIn(period.proctors[p].name, None, -errors[p], words, period.proctors[p].email)

    def swap(step: Step) -> Swap:
        taker = period.proctors[step.taker]
        return Swap(taker.name, rota.workforce.work[step.work].id, taker.email)

    for done, duty in enumerate(duties):
        post = posts[duty.id]
        place = rota.position_of[post.exam, post.room]
        found = Cover(duty, list(stand_ins(place, post.exam)))
        chain = [] if found.is_simple else handover.shortest_chain(place, budget.part(1 / (len(duties) - done)))
        yield found._replace(swaps=[swap(step) for step in chain])


def _in_words(period: Period, p: int, held: dict[int, float], broken: Sequence[Limit]) -> list[str]:
    """A person's own limits are given beside what the person would then have."""
    workforce = period.workforce
    own = [*usages(workforce, p, held), Usage(len(held), "duty", period.proctors[p].duty_limit, units="duties")]
    if gap := shortest_break(workforce, held):
        own.append(Usage(gap.minutes, "minute", workforce.people[p][MIN_BREAK], least=True, scope=" between duties"))
    by_cell = {usage.limit.cell: usage.in_short for usage in own if usage.limit}
    return list(dict.fromkeys(by_cell.get(limit.cell) or limit.says.rstrip(".") for limit in broken))


class _SeatedRota:
    """A place is one room for one exam, and is known by its position."""

    def __init__(self, period: Period, plan: Plan) -> None:
        self._period = period
        self._places = sorted({(post.exam, post.room) for post in plan.posts})
        self.position_of = {place: n for n, place in enumerate(self._places)}
        self.pairs = [(post.person, self.position_of[post.exam, post.room]) for post in plan.posts]
        kept = (Link(*pair, post.cell) for pair, post in zip(self.pairs, plan.posts, strict=True) if post.keep)
        self.workforce = replace(self._by_place(period.workforce), musts=tuple(kept))

    def _places_of(self, exams: Collection[int]) -> tuple[int, ...]:
        return tuple(n for n, (e, _) in enumerate(self._places) if e in exams)

    def _by_place(self, by_exam: Workforce) -> Workforce:
        work, rooms = by_exam.work, self._period.rooms
        return replace(
            by_exam,
            work=tuple(replace(work[e], id=f"{work[e].id} in {rooms[r].name}") for e, r in self._places),
            limit_rows=tuple(
                row if row.work is None else row._replace(work=frozenset(self._places_of(row.work)))
                for row in by_exam.limit_rows
            ),
            team_rows=tuple(row._replace(work=self._places_of(set(row.work))) for row in by_exam.team_rows),
        )

    def problem(self) -> Problem:
        """Every rule about people. A handover leaves each room's number as it is, so no limit states that."""
        period, work = self._period, self.workforce.work
        offers = [
            {n: Offer(0.0, work[n].hours) for n, (e, _) in enumerate(self._places) if period.may_proctor(p, e)}
            for p in range(len(period.proctors))
        ]
        courses = [piece.course for piece in work]
        return Problem(len(offers), courses, offers, Suitability(offers), list(self._limits()), score=())

    def _limits(self) -> Iterator[Limit]:
        period, workforce = self._period, self.workforce
        yield from shared_limits(workforce)
        crew_sizes = Counter(place for _, place in self.pairs)
        yield from teams(workforce, [crew_sizes[n] for n in range(len(self._places))])
        for clique in Clashes(period.exams).cliques({e for e, _ in self._places}):
            yield from at_most_one(workforce, self._places_of(clique), range(len(period.proctors)), lambda _: Limit(()))
        duties = quantities.pieces(workforce)
        for p, person in enumerate(period.proctors):
            if person.duty_limit:
                yield from personal_limit(workforce, p, duties, person.duty_limit)
        for pin in period.pins:
            if pin.must:
                yield Limit((Count(Measure.pieces(self._places_of(pin.exams)), (pin.person,)),), low=1, each=True)

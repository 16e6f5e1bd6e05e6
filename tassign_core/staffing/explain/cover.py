"""Who could take each duty of somebody who is away."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from tassign_core.assigning.audit import Usage
from tassign_core.assigning.handover import Handover, Step
from tassign_core.assigning.input.sheets import MIN_BREAK
from tassign_core.assigning.problem import Limit
from tassign_core.assigning.usage import shortest_break
from tassign_core.job import Cover, Duty, StandIn, Swap
from tassign_core.solving.budget import Budget
from tassign_core.staffing.audit import usages_of
from tassign_core.staffing.capacity import course_caps
from tassign_core.staffing.problem import Department, Plan
from tassign_core.staffing.rules import problem_of
from tassign_core.staffing.rules.open_places import with_nobodies
from tassign_core.staffing.totals import Totals
from tassign_core.words import listed


def cover(department: Department, plan: Plan, absent: int, duties: Sequence[Duty], budget: Budget) -> Iterator[Cover]:
    """Each duty is judged by itself, as if the person kept their others."""
    d, problem, totals = department, problem_of(department), Totals(department, plan)
    handover, caps = Handover(problem, with_nobodies(d, plan.pairs), absent, d.lead), course_caps(d)
    position_of = {piece.id: work for work, piece in enumerate(d.work)}

    def in_words(limits: Sequence[Limit], person: int, work: int) -> list[str]:
        held = totals.held[person] | {piece: d.offers[person][piece].hours for piece in handover.tied_to(work)}
        usages = usages_of(d, person, held, caps[person])
        if gap := shortest_break(d, held):
            usages.append(
                Usage(gap.minutes, "minute", d.people[person][MIN_BREAK], least=True, scope=" between duties")
            )
        personal = {usage.limit.cell: usage.in_short for usage in usages if usage.limit and usage.is_broken}
        return list(dict.fromkeys(personal.get(limit.cell) or limit.says.rstrip(".") for limit in limits))

    def stand_ins(work: int) -> Iterator[StandIn]:
        for person in handover.takers(work):
            broken = [limit for limit, _ in handover.breaches([Step(work, absent, person)])]
            # What cannot give way is a clash, unless it is the Minimum score.
            if all(limit.give or limit.sum == problem.score for limit in broken):
                someone, score = d.people[person], d.offers[person][work].score
                words = in_words(broken, person, work) if broken else []
                yield StandIn(someone.name, score, -totals.errors[person], words, someone.email)

    def swap(step: Step) -> Swap:
        taker = d.people[step.taker]
        return Swap(taker.name, listed(d.work[piece].id for piece in handover.tied_to(step.work)), taker.email)

    for done, duty in enumerate(duties):
        found = Cover(duty, list(stand_ins(work := position_of[duty.id])))
        chain = [] if found.is_simple else handover.shortest_chain(work, budget.part(1 / (len(duties) - done)))
        yield found._replace(swaps=[swap(step) for step in chain])

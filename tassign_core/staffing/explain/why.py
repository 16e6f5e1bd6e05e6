"""Why a person has a piece of work, or does not: answered by solving the department the other way."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from tassign_core.arithmetic import TOLERANCE
from tassign_core.findings import Cell, Finding, Severity
from tassign_core.job import WHY_SECONDS, WHY_TIMED_OUT
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.audit import audit
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.problem import Bar, Department, Limit, Link, Offer, Pair, Plan, Suitability
from tassign_core.staffing.solve.fewest_changes import fewest_changes
from tassign_core.staffing.solve.run import conflicts
from tassign_core.staffing.solve.search.parallel import Found, best_plan
from tassign_core.words import counted, figure, listed

_MOST_MOVES = 12


class _Without(Suitability):
    def __init__(self, whole: Suitability, pair: Pair, bar: Bar) -> None:
        person, work = pair
        theirs = {w: offer for w, offer in whole.offers[person].items() if w != work}
        super().__init__((*whole.offers[:person], theirs, *whole.offers[person + 1 :]))
        self._whole, self._pair, self._bar = whole, pair, bar

    def bars(self, person: int, work: int) -> list[Bar]:
        return [self._bar] if (person, work) == self._pair else self._whole.bars(person, work)

    def offer_if_allowed(self, person: int, work: int) -> Offer | None:
        return self._whole.offer_if_allowed(person, work)


def other_way(department: Department, pair: Pair, has_it: bool) -> Department:
    """The department with this pair forbidden if the plan has it, and pinned if not."""
    if not has_it:
        return replace(department, musts=(*department.musts, Link(*pair)))
    bar = Bar(None, "This is the pair in question.", "", unsuited=True)
    return replace(department, suitability=_Without(department.suitability, pair, bar))


def why(department: Department, plan: Plan, pair: Pair, budget: Budget) -> list[str]:
    name, piece = department.people[pair[0]].name, department.work[pair[1]]
    has_it = pair in plan.pairs
    if bars := department.suitability.bars(*pair):
        opening = f"{name} has {piece.id} in the plan, but may not:" if has_it else f"{name} may not take {piece.id}:"
        return [opening, *(_located(Finding(Severity.CONFLICT, *bar[:3]), with_fix=True) for bar in bars)]
    if not piece.places:
        return [f"{piece.id} needs nobody: its People needed is 0."]
    if has_it and (pin := next((must for must in department.musts if must[:2] == pair), None)):
        return [f"{name} has {piece.id} because it is pinned there{f' ({pin.cell})' if pin.cell else ''}."]
    pinned = {must.first: must.cell for must in department.musts if must.second == pair[1]}
    if not has_it and len(pinned) >= piece.places and pair[0] not in pinned:
        return [f"{name} cannot have {piece.id}:", *(_pinned(department, p, pair[1], at) for p, at in pinned.items())]

    budget = budget.part(at_most=WHY_SECONDS, quiet=True)
    changed = other_way(department, pair, has_it)
    causes = simple_causes(changed)
    best = Found(Status.INFEASIBLE) if causes else best_plan(changed, budget.part(0.5), start=plan.pairs)
    if best.status is Status.INFEASIBLE:
        opening = (
            f"{name} has {piece.id} because no plan works otherwise" if has_it else f"{name} cannot have {piece.id}"
        )
        reasons = causes or conflicts(changed, budget)
        asked = f"{name} is pinned to {piece.id}."
        return [f"{opening}:", *(_located(reason) for reason in reasons if reason.problem != asked)]
    if best.pairs is None or best.score is None:
        return [WHY_TIMED_OUT]

    before = audit(department, plan).objective
    # Of all the plans with that score, show the one closest to the user's.
    closest = fewest_changes(
        replace(changed, minimum_score=Limit(best.score - TOLERANCE)), plan.pairs, budget.part(0.6)
    )
    gentlest = fewest_changes(changed, plan.pairs, budget)
    choice = _Alternative(department, plan, before, best if closest.pairs is None else closest)
    other = _Alternative(department, plan, before, gentlest)
    verdict = "The best plan" if best.status is Status.OPTIMAL else "The best plan found"
    opening = (
        f"{name} has {piece.id}. {verdict} without that"
        if has_it
        else f"{name} could take {piece.id}. {verdict} with that"
    )
    answer = [f"{opening} {choice.cost}:", *choice.moves()]
    if gentlest.pairs is not None and len(other.gained) < len(choice.gained):
        answer += [f"The plan with the fewest changes {other.cost}:", *other.moves()]
    if department.fairness == "before score":
        answer.append("This compares scores alone. Solve puts even hours first, because Fairness is before score.")
    return answer


def _pinned(department: Department, person: int, work: int, cell: Cell | None) -> str:
    problem = f"{department.people[person].name} is pinned to {department.work[work].id}."
    return _located(Finding(Severity.CONFLICT, cell, problem, ""))


def _located(finding: Finding, *, with_fix: bool = False) -> str:
    where = f" ({finding.cell})" if finding.cell else ""
    return f"- {finding.problem}{where}" + (f" {finding.fix}" if with_fix else "")


@dataclass(frozen=True)
class _Alternative:
    department: Department
    plan: Plan
    before: float
    found: Found

    @property
    def gained(self) -> frozenset[Pair]:
        return (self.found.pairs or frozenset()) - set(self.plan.pairs)

    @property
    def cost(self) -> str:
        score = self.found.score or 0.0
        loss = round(self.before - score, 6)
        against = f"{figure(abs(loss))} {'less' if loss > 0 else 'more'} than now" if loss else "the same as now"
        return f"scores {figure(score)}, {against}, and changes {counted(len(self.gained), 'place')}"

    def moves(self) -> Iterator[str]:
        d, lost = self.department, set(self.plan.pairs) - (self.found.pairs or frozenset())
        moved = sorted({work for _, work in self.gained | lost})
        for work in moved[:_MOST_MOVES]:
            old, new = (listed(d.people[p].name for p, w in sorted(side) if w == work) for side in (lost, self.gained))
            yield f"- {d.work[work].id} goes from {old or 'nobody'} to {new or 'nobody'}."
        if len(moved) > _MOST_MOVES:
            yield f"- and {len(moved) - _MOST_MOVES} more."

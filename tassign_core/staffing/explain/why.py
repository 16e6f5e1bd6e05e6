"""Why a person has a piece of work, or does not: answered by solving the department the other way."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from tassign_core.assigning.aims import fewest_changes
from tassign_core.assigning.problem import Bar, Limit, Offer, Pair
from tassign_core.assigning.search.parallel import best_plan
from tassign_core.assigning.workforce import Link
from tassign_core.findings import Cell, Finding, Severity
from tassign_core.job import WHY_SECONDS, WHY_TIMED_OUT
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.explain.causes import simple_causes
from tassign_core.staffing.explain.impossible import conflicts
from tassign_core.staffing.problem import Department, Plan, StatedSuitability
from tassign_core.staffing.rules.open_places import plan_of, with_nobodies
from tassign_core.staffing.solve.run import least_shortfall
from tassign_core.staffing.totals import Totals
from tassign_core.words import counted, figure, listed

_MOST_MOVES = 12  # that an answer lists
_BEST_SHARE, _CLOSEST_SHARE = 0.5, 0.6  # of the time left: for the best score, and then the closest plan that has it


class _Without(StatedSuitability):
    """The same suitability, with one more pair barred."""

    def __init__(self, whole: StatedSuitability, pair: Pair, bar: Bar) -> None:
        person, work = pair
        theirs = {w: offer for w, offer in whole.offers[person].items() if w != work}
        super().__init__((*whole.offers[:person], theirs, *whole.offers[person + 1 :]))
        self._whole, self._pair, self._bar = whole, pair, bar

    def bars(self, person: int, work: int) -> list[Bar]:
        return [self._bar] if (person, work) == self._pair else self._whole.bars(person, work)

    def offer_if_allowed(self, person: int, work: int) -> Offer:
        return self._whole.offer_if_allowed(person, work)


def other_way(department: Department, pair: Pair, has_it: bool) -> Department:
    """The department with this pair forbidden if the plan has it, and pinned if not."""
    if not has_it:
        return replace(department, musts=(*department.musts, Link(*pair)))
    bar = Bar(None, "This is the pair in question.", "", unsuited=True)
    return replace(department, suitability=_Without(department.suitability, pair, bar))


def why(department: Department, plan: Plan, pair: Pair, budget: Budget) -> list[str]:
    """Sentences that name the rules in the way of the opposite choice, or say what it would cost."""
    name, piece = department.people[pair[0]].name, department.work[pair[1]]
    has_it = pair in plan.pairs
    if bars := department.suitability.bars(*pair):
        opening = f"{name} has {piece.id} in the plan, but may not:" if has_it else f"{name} may not take {piece.id}:"
        return [opening, *(_located(Finding(Severity.CONFLICT, *bar[:3]), with_fix=True) for bar in bars)]
    if not piece.most:
        return [f"{piece.id} needs nobody: its People needed is 0."]
    if has_it and (pin := next((must for must in department.musts if must[:2] == pair), None)):
        return [f"{name} has {piece.id} because it is pinned there{f' ({pin.cell})' if pin.cell else ''}."]
    pinned = {must.first: must.cell for must in department.musts if must.second == pair[1]}
    if not has_it and len(pinned) >= piece.most and pair[0] not in pinned:
        return [f"{name} cannot have {piece.id}:", *(_pinned(department, p, pair[1], at) for p, at in pinned.items())]

    budget = budget.part(at_most=WHY_SECONDS, quiet=True)
    changed = other_way(department, pair, has_it)
    now, causes = with_nobodies(department, plan.pairs), simple_causes(changed)
    held = None if causes else least_shortfall(changed, budget, now)
    best = held and held.found
    if held and held.found.status.has_plan:
        best = held.then(best_plan(held.problem, budget.part(_BEST_SHARE), start=held.found.plan or now))
    if not held or not best or best.status is Status.INFEASIBLE:
        opening = (
            f"{name} has {piece.id} because no plan works otherwise" if has_it else f"{name} cannot have {piece.id}"
        )
        if has_it and causes:  # they are counted as if the person were barred
            opening += f". If {name} could not take it"
        reasons = causes or conflicts(changed, budget)
        asked = f"{name} is pinned to {piece.id}."
        return [f"{opening}:", *(_located(reason) for reason in reasons if reason.problem != asked)]
    if best.plan is None or best.objective is None:
        return [WHY_TIMED_OUT]

    # Of all the plans with that score, show the one closest to the user's.
    as_good = held.problem.with_limits(Limit(held.problem.score, low=best.objective))
    closest = fewest_changes(as_good, now, budget.part(_CLOSEST_SHARE), best.plan).plan or best.plan
    gentlest = fewest_changes(held.problem, now, budget, closest).plan or closest
    before = Totals(department, plan)
    choice, other = (_Alternative(before, Totals(department, plan_of(department, p))) for p in (closest, gentlest))
    verdict = "The best plan" if best.status is Status.OPTIMAL else "The best plan found"
    opening = (
        f"{name} has {piece.id}. {verdict} without that"
        if has_it
        else f"{name} could take {piece.id}. {verdict} with that"
    )
    answer = [f"{opening} {choice.cost}:", *choice.moves()]
    if other.changes < choice.changes:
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
    before: Totals
    after: Totals

    def _moved(self) -> Iterator[tuple[int, set[int], set[int]]]:
        """Each piece of work whose people change, with those who lose it and those who gain it."""
        for work, (old, new) in enumerate(zip(self.before.staff, self.after.staff, strict=True)):
            if old != new:
                yield work, set(old) - set(new), set(new) - set(old)

    @property
    def changes(self) -> int:
        return sum(max(len(lost), len(gained)) for _, lost, gained in self._moved())

    @property
    def cost(self) -> str:
        before, after = self.before, self.after
        loss = round(before.objective - after.objective, 6)
        against = f"{figure(abs(loss))} {'less' if loss > 0 else 'more'} than now" if loss else "the same as now"
        cost = f"scores {figure(after.objective)}, {against}, and changes {counted(self.changes, 'place')}"
        if after.shortfall == before.shortfall or not before.department.may_leave_open:
            return cost
        return f"has a shortfall of {figure(after.shortfall)}, against {figure(before.shortfall)} now. It {cost}"

    def moves(self) -> Iterator[str]:
        d, moved = self.before.department, list(self._moved())
        for work, *sides in moved[:_MOST_MOVES]:
            old, new = (listed(d.people[person].name for person in sorted(side)) or "nobody" for side in sides)
            yield f"- {d.work[work].id} goes from {old} to {new}."
        if len(moved) > _MOST_MOVES:
            yield f"- and {len(moved) - _MOST_MOVES} more."

"""The single changes that would help most. Each is typed into a copy of the workbook, which is then solved."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from tassign_core.arithmetic import rounded
from tassign_core.assigning.problem import Pairs
from tassign_core.assigning.search.parallel import best_plan
from tassign_core.job import Advice, Change, Reread
from tassign_core.solving.board import ranks_before
from tassign_core.solving.budget import Budget
from tassign_core.solving.status import Status
from tassign_core.staffing.audit import broken_rules
from tassign_core.staffing.explain.changes import Loosening, Removal, changes_to_try, needed_value
from tassign_core.staffing.explain.hiring import hires
from tassign_core.staffing.problem import Department, Plan
from tassign_core.staffing.rules.open_places import plan_of, with_nobodies
from tassign_core.staffing.solve.run import least_shortfall
from tassign_core.staffing.totals import Totals
from tassign_core.words import counted, figure

_UNCHANGED_SHARE, _PRICES_SHARE, _HIRES_SHARE = 0.2, 0.15, 0.1  # of the time left
_FEWEST_TRIALS = 20  # that there must be time for. More trials are shorter, and miss gains that are hard to find
_REFINING_SHARE = 0.5  # of a trial's time, to see whether less of a change would do
_MOST_CHANGES = 20


class _Trial(NamedTuple):
    """The best plan that was found, and whether it is proved to be the best."""

    totals: Totals
    proved: bool

    @property
    def pairs(self) -> Pairs:
        return frozenset(self.totals.offers)

    def beats(self, other: _Trial) -> bool:
        return ranks_before(*([trial.totals.shortfall, -trial.totals.objective] for trial in (self, other)))


class _Adviser:
    def __init__(self, department: Department, plan: Plan, reread: Reread[Department], budget: Budget) -> None:
        self._department, self._reread, self._budget = department, reread, budget
        self.present = self.unchanged = _Trial(Totals(department, plan), proved=False)
        budget.tell("Seeing whether the plan can be bettered as things are")
        self.unchanged = self._solved(department, budget.part(_UNCHANGED_SHARE, quiet=True)) or self.present
        self._seconds = budget.left / _FEWEST_TRIALS
        self.found: dict[Removal | Loosening, tuple[float | None, _Trial]] = {}
        self.unsettled: list[Removal | Loosening] = []  # a longer search might show these to help

    def _solved(self, department: Department | None, budget: Budget) -> _Trial | None:
        """Only a plan that passes the audit counts."""
        if department is None:
            return None
        start = with_nobodies(department, self.unchanged.pairs)
        held = least_shortfall(department, budget, start)
        found = held.then(best_plan(held.problem, budget, start=held.found.plan or start))
        if found.plan is None or broken_rules(totals := Totals(department, plan_of(department, found.plan))):
            return None
        return _Trial(totals, found.status is Status.OPTIMAL)

    def _helps(self, change: Removal | Loosening, value: float | str | None) -> _Trial | None:
        """A plan that this value allows, and that is better than any found without a change."""
        if self._budget.over:
            self.unsettled.append(change)
            return None
        share = _REFINING_SHARE if change in self.found else 1.0
        budget = self._budget.part(at_most=share * self._seconds, quiet=True)
        trial = self._solved(self._reread(change.cell, value), budget)
        if trial and trial.beats(self.unchanged):
            as_things_are = Totals(self._department, trial.totals.plan)
            if broken_rules(as_things_are):
                return trial
            self.unchanged = _Trial(as_things_are, proved=False)
        if budget.over:
            self.unsettled.append(change)
        return None

    def attempt(self, change: Removal | Loosening, *, boldly: bool = False) -> None:
        """Loosen by one step or, `boldly`, altogether. If that helps, go back for as long as it still does."""
        self._budget.tell(f"Trying {change.cell}")
        if isinstance(change, Removal):
            if trial := self._helps(change, change.to):
                self.found[change] = None, trial
            return
        value: float | None = change.loosest if boldly else change.one_step
        while value is not None and (trial := self._helps(change, value)):
            needed = needed_value(self._department, change, trial.pairs)
            # A new Max hours also shifts the shares of a Course limit, so the value is tried for itself.
            if needed is None or not self._allows(change, needed, trial):
                if value != change.loosest or not change.rising:
                    self.found[change] = value, trial
                return
            self.found[change], value = (needed, trial), change.just_short_of(needed)

    def _allows(self, change: Loosening, value: float, trial: _Trial) -> bool:
        changed = self._reread(change.cell, value)
        return changed is not None and not broken_rules(Totals(changed, trial.totals.plan))

    def changes(self) -> list[Change]:
        """The best first."""
        useful = [(change, *found) for change, found in self.found.items() if found[1].beats(self.unchanged)]
        useful.sort(key=lambda entry: (entry[2].totals.shortfall, -entry[2].totals.objective))
        return [self._described(*entry) for entry in useful[:_MOST_CHANGES]]

    def _described(self, change: Removal | Loosening, value: float | None, trial: _Trial) -> Change:
        before, after = self.present.totals, trial.totals
        to: float | str | None
        if isinstance(change, Removal):
            says, to = change.says, change.to
        else:
            says, to = change.says(value or 0), value if value and value % 1 else int(value or 0)
        places = _open(self.present) - _open(trial)
        if after.shortfall == before.shortfall:  # Solve then goes by score, and need not fill more places
            places = min(places, 0)
        elif after.shortfall != before.shortfall - places:
            says += f" The shortfall falls from {figure(before.shortfall)} to {figure(after.shortfall)}."
        return Change(says, change.cell, to, places, rounded(after.objective - before.objective))


def _open(trial: _Trial) -> int:
    """Places at Priority 0 are not asked for."""
    pieces = trial.totals.department.work
    return sum(count for piece, count in zip(pieces, trial.totals.open, strict=True) if piece.priority)


def advise(department: Department, plan: Plan, reread: Reread[Department], budget: Budget) -> Advice:
    """`plan` has passed the audit."""
    whom = list(hires(Totals(department, plan), budget.part(_HIRES_SHARE)))
    adviser = _Adviser(department, plan, reread, budget)
    candidates = changes_to_try(department, adviser.unchanged.pairs, budget.part(_PRICES_SHARE))
    for change in candidates:
        adviser.attempt(change)
    for change in candidates:
        if isinstance(change, Loosening) and change not in adviser.found and change.one_step != change.loosest:
            adviser.attempt(change, boldly=True)
    return Advice(adviser.changes(), whom, list(_notes(department, adviser, len(candidates))))


def _notes(department: Department, adviser: _Adviser, candidates: int) -> Iterator[str]:
    present, unchanged = adviser.present, adviser.unchanged
    yield "Each gain is for one change by itself, and was reached by a plan that meets every other rule."
    if unchanged.beats(present):
        filled, gain = _open(present) - _open(unchanged), unchanged.totals.objective - present.totals.objective
        better = f"fills {counted(filled, 'more place')} and " if filled > 0 else ""
        yield (
            f"The plan in the sheets is not the best. With no change at all, one was found that {better}scores "
            f"{figure(abs(gain))} {'less' if gain < 0 else 'more'}, and each gain here includes that. Solve again."
        )
    elif unchanged.proved:
        yield "The plan in the sheets is proved to be the best that the rules allow."
    else:
        yield "The plan in the sheets is not proved to be the best, so part of a gain may need no change."
    if unsettled := len(set(adviser.unsettled) - adviser.found.keys()):
        yield f"Time ran out on {unsettled} of the {candidates} cells that could be changed. More time may help."
    if department.fairness == "before score":
        yield "Solve puts even hours before score in this workbook, so it may not take all of a gain."

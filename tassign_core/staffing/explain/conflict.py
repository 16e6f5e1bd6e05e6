"""One set of rules that cannot all hold, and from which none can be dropped."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations

from tassign_core.arithmetic import TOLERANCE
from tassign_core.findings import Finding, conflict
from tassign_core.solving.budget import Budget
from tassign_core.solving.conflict import Conflict, minimal_conflict
from tassign_core.solving.model import Run
from tassign_core.solving.status import Status
from tassign_core.staffing.problem import Department, Limit, Pair
from tassign_core.staffing.rules import rules_of
from tassign_core.staffing.rules.base import Rule
from tassign_core.staffing.rules.people import PersonalLimit
from tassign_core.staffing.rules.work import Barred, Clash, Experienced, Places
from tassign_core.staffing.solve.choices import Choices

_FEW_FLOORS = 30  # beyond this many, a conflict is too wide for a list of who else might have helped to be of use
_QUICK_TRIALS, _SLOW_TRIALS = (8, 32), (64, 128, 256, 512, 1024)  # numbers of floors
_LARGE = 3000  # pairs


def fails_where_scarce(department: Department, budget: Budget) -> bool:
    """A quick proof that a large department is impossible. A model of the whole takes far longer to notice."""
    if sum(map(len, department.offers)) < _LARGE:
        return False
    return bool(_Trials(department, budget).scarcest_core(list(rules_of(department)), _QUICK_TRIALS[-1:]))


def explain(department: Department, budget: Budget) -> list[Finding]:
    """The department must have been proved impossible."""
    found = find_conflict(department, budget)
    rows = [conflict(rule.limit.cell, *rule.says()) for rule in found.rules]
    return [*rows, *found.caveats]


def find_conflict(department: Department, budget: Budget) -> Conflict[Rule]:
    budget.tell("No plan exists; finding out why")
    trials = _Trials(department, budget)
    rules = list(rules_of(department))
    suspects = (
        trials.scarcest_core(rules, _QUICK_TRIALS)
        or trials.fractional_core(rules)
        or trials.scarcest_core(rules, _SLOW_TRIALS)
        or rules
    )
    coarse = minimal_conflict(suspects, trials.test, budget)
    if not coarse.minimal:
        return coarse
    # Say it cell by cell: groups of clashing work become pairs, and what keeps suitable people away is named.
    settled = [rule for rule in coarse.rules if not isinstance(rule, Clash)]
    bars = list(trials.bars(settled))
    details = [*trials.clashing_pairs(coarse.rules), *bars]
    unbarred = [rule.pair for rule in bars]
    fine = minimal_conflict(details, lambda some: trials.test([*settled, *some], unbarred), budget)
    return Conflict([*settled, *fine.rules], fine.minimal)


class _Trials:
    """Small models of a few rules at a time.

    Giving out no work at all meets every ceiling, so a model needs only the pairs that one of its floors calls for.
    """

    def __init__(self, department: Department, budget: Budget) -> None:
        self._department, self._budget = department, budget
        self._takers = Counter(work for offers in department.offers for work in offers)
        self._wanted_by: Callable[[Rule], list[Pair]] = cache(
            lambda rule: [(p, w) for p, w in rule.calls_for() if w in department.offers[p]]
        )

    def _wanted(self, rules: Sequence[Rule]) -> list[Pair]:
        return list(dict.fromkeys(pair for rule in rules for pair in self._wanted_by(rule)))

    def _state(self, rules: Sequence[Rule], also: Sequence[Pair] = ()) -> tuple[Choices, dict[Rule, list[int]]]:
        choices = Choices(self._department, dict.fromkeys([*self._wanted(rules), *also]))
        return choices, {rule: rows for rule in rules if (rows := rule.impose(choices))}

    def test(self, rules: Sequence[Rule], also: Sequence[Pair] = ()) -> Status:
        return self._state(rules, also)[0].model.solve(self._budget.part(0.2)).status

    def fractional_core(self, rules: Sequence[Rule]) -> list[Rule]:
        """If the rules conflict even when work may be split, the duals of the shortfall point straight at them."""
        choices, rows = self._state(rules)
        for rule in rows:
            if rule.floor:
                choices.model.real(cost=-1.0, rows=[(row, 1.0) for row in rows[rule]])
        short = choices.model.solve(self._budget.part(0.3), Run(relax=True))
        if short.objective is None or short.objective > -100 * TOLERANCE:
            return []
        core = [rule for rule in rows if any(abs(short.duals[row]) > 1e-9 for row in rows[rule])]
        return core if self.test(core) is Status.INFEASIBLE else []

    def scarcest_core(self, rules: Sequence[Rule], sizes: Sequence[int]) -> list[Rule]:
        """Conflicts gather where there is least choice, so try so many of the scarcest floors on their own."""
        floors = sorted((rule for rule in rules if rule.floor), key=self._choice)
        ceilings = [rule for rule in rules if not rule.floor]
        for size in sizes:
            if size >= len(floors) or self._budget.over:
                break
            choices, rows = self._state([*floors[:size], *ceilings])
            if choices.model.solve(self._budget.part(0.1)).status is Status.INFEASIBLE:
                return [rule for rule in rules if rule in rows]
        return []

    def _choice(self, floor: Rule) -> float:
        """The pairs that could help to reach a floor, for each one that it needs."""
        if isinstance(floor, Places | Experienced):
            return self._takers[floor.work] / floor.limit.value
        return (
            len(self._department.offers[floor.person])
            if isinstance(floor, PersonalLimit)
            else len(self._wanted_by(floor))
        )

    def clashing_pairs(self, rules: Sequence[Rule]) -> Iterator[Clash]:
        d, concerned = self._department, {work for _, work in self._wanted(rules)}
        for rule in rules:
            if isinstance(rule, Clash):
                for pair in combinations([work for work in rule.work if work in concerned], 2):
                    limit = Limit(1, d.work[pair[1]].when_cell) if rule.timed else rule.limit
                    yield Clash(d, limit, pair, rule.timed)

    def bars(self, rules: Sequence[Rule]) -> Iterator[Barred]:
        d, floors = self._department, [rule for rule in rules if rule.floor]
        if len(floors) > _FEW_FLOORS:
            return
        for p, w in dict.fromkeys(pair for rule in floors for pair in rule.calls_for()):
            bars = d.suitability.bars(p, w) if w not in d.offers[p] else []
            if not any(bar.unsuited for bar in bars):
                yield from (Barred(d, Limit(0, bar.cell), (p, w), bar) for bar in bars)

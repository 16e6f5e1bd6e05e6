"""One set of limits that cannot all hold, and from which none can be dropped."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from operator import attrgetter

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.model import Choices
from tassign_core.assigning.problem import Count, Limit, Measure, Pair, Problem
from tassign_core.assigning.shapes import shapes_of
from tassign_core.assigning.sums import PairIndex
from tassign_core.findings import Finding, conflict
from tassign_core.solving.budget import Budget
from tassign_core.solving.conflict import Conflict, minimal_conflict
from tassign_core.solving.model import Run
from tassign_core.solving.rules import Bend
from tassign_core.solving.status import Status

_FEW_NEEDS = 30  # beyond this many, a conflict is too wide for a list of who else might have helped to be of use
_QUICK_TRIALS, _SLOW_TRIALS = (8, 32), (64, 128, 256, 512, 1024)  # how many needs each trial takes
_FEW_OF_A_CELL = 12  # limits that come from one cell, beyond which they are named as one
_LARGE = 3000  # pairs on offer
_TEST_SHARE, _FRACTIONAL_SHARE, _SCARCE_SHARE = 0.2, 0.3, 0.1  # of the time left, for one model of each kind
_LEAST_SHORTFALL, _LEAST_DUAL = 100 * TOLERANCE, 1e-9  # anything less may be the solver's rounding


def fails_where_scarce(problem: Problem, budget: Budget) -> bool:
    """A quick proof that a large problem is impossible. A model of the whole takes far longer to notice."""
    return _is_large(problem) and bool(Trials(problem, budget).scarcest_core(_QUICK_TRIALS[-1:]))


def _is_large(problem: Problem) -> bool:
    return sum(map(len, problem.offers)) >= _LARGE


def explain(problem: Problem, budget: Budget) -> list[Finding]:
    """One conflict, cell by cell, of a problem that has been proved impossible."""
    found = find_conflict(problem, budget)
    findings = []
    for first, *others in _grouped(attrgetter("cell"), [limit for limit in found.rules if limit.says]):
        if len(others) >= _FEW_OF_A_CELL:
            findings.append(conflict(first.cell, f"{first.says} This cell asks the like of others.", first.fix))
        else:
            findings += (conflict(limit.cell, limit.says, limit.fix) for limit in (first, *others))
    return [*findings, *found.caveats]


def _grouped(key: Callable[[Limit], Hashable], limits: Iterable[Limit]) -> list[list[Limit]]:
    groups = defaultdict(list)
    for limit in limits:
        groups[key(limit)].append(limit)
    return list(groups.values())


def _narrowed(suspects: Sequence[Limit], trials: Trials, budget: Budget) -> Conflict[Limit]:
    """Whole columns are dropped first, which makes every later test smaller. A cell with many limits stays as one."""

    def among(groups: list[list[Limit]], held: Sequence[Limit] = ()) -> Conflict[Limit]:
        found = minimal_conflict(groups, lambda some: trials.test([*held, *chain.from_iterable(some)]), budget)
        return Conflict([*held, *chain.from_iterable(found.rules)], found.minimal)

    columns = among(_grouped(lambda limit: limit.cell and (limit.cell.sheet, limit.cell.column), suspects))
    cells = among(_grouped(attrgetter("cell"), columns.rules))
    few = {
        limit for own in _grouped(attrgetter("cell"), cells.rules) if 1 < len(own) <= _FEW_OF_A_CELL for limit in own
    }
    singly = among([[limit] for limit in cells.rules if limit in few], [x for x in cells.rules if x not in few])
    needed = set(singly.rules)
    return Conflict([limit for limit in suspects if limit in needed], cells.minimal and singly.minimal)


def find_conflict(problem: Problem, budget: Budget) -> Conflict[Limit]:
    """Find a small set of limits that is impossible by itself, and drop from it all that can be spared."""
    budget.tell("No plan exists; finding out why")
    trials = Trials(problem, budget)
    suspects = (
        trials.scarcest_core(_QUICK_TRIALS if _is_large(problem) else _QUICK_TRIALS[:1])
        or trials.fractional_core()
        or trials.scarcest_core(_SLOW_TRIALS)
        or problem.limits
    )
    coarse = _narrowed(suspects, trials, budget)
    if not coarse.minimal:
        return coarse
    # Say it cell by cell: a limit that stands for several is split, and what keeps suitable people away is named.
    settled, concerned = [limit for limit in coarse.rules if not limit.parts], trials.work_in(coarse.rules)
    bars = dict(trials.bars(settled))
    details = [*(part for limit in coarse.rules if limit.parts for part in limit.parts(concerned)), *bars]
    fine = minimal_conflict(details, lambda some: trials.test([*settled, *some], list(bars.values())), budget)
    return Conflict([*settled, *fine.rules], fine.minimal)


def _helping(limit: Limit) -> Iterator[tuple[Count, int]]:
    """Each count, and piece of work in it, whose taking could bring the limit nearer to holding."""
    for count in limit.sum:
        for term in count.measure.terms:
            bound = limit.low if count.weight * term.amount > 0 else limit.high
            if math.isfinite(bound) or count.measure.times == "score":  # a score may have either sign
                yield from ((count, work) for work in term.work)


class Trials:
    """Small models of a few limits at a time.

    Giving out no work at all meets every limit but the *needs*, which call for some.
    A model can therefore do with the pairs that its needs call for, and those that other limits then call for.
    """

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._offered = PairIndex(dict.fromkeys(problem.pairs(), 0), problem.offer)
        self._called_for: Callable[[Limit], list[Pair]] = cache(lambda limit: list(self._offered_for(limit)))
        self._calls_for_more: Callable[[Limit], bool] = cache(_has_negative_part)

    def _offered_for(self, limit: Limit) -> Iterator[Pair]:
        takers = self._offered.of_work
        for count, work in _helping(limit):
            if len(count.people) == 1:
                yield from ((person, work) for person in count.people if person in takers.get(work, ()))
            else:
                yield from ((person, work) for person in takers.get(work, ()) if person in count.people)

    def wanted(self, limits: Iterable[Limit], also: Iterable[Pair] = ()) -> list[Pair]:
        """The pairs that a model of these limits cannot do without."""
        wanted, waiting = dict.fromkeys(also), defaultdict(list)
        for limit in limits:
            if limit.is_need:
                wanted.update(dict.fromkeys(self._called_for(limit)))
            elif self._calls_for_more(limit):
                for work in limit.work:
                    waiting[work].append(limit)
        reached = {work for _, work in wanted} & waiting.keys()
        while reached:
            more = [pair for limit in waiting.pop(reached.pop()) for pair in self._called_for(limit)]
            wanted.update(dict.fromkeys(more))
            reached |= {work for _, work in more} & waiting.keys()
        return list(wanted)

    def work_in(self, limits: Iterable[Limit]) -> set[int]:
        """The work that a model of these limits would give out."""
        return {work for _, work in self.wanted(limits)}

    def choices(self, limits: Sequence[Limit], also: Iterable[Pair] = ()) -> Choices:
        """The variables for a model of these limits, with none of them imposed yet."""
        return Choices.among(self._problem, self.wanted(limits, also))

    def test(self, limits: Sequence[Limit], also: Sequence[Pair] = ()) -> Status:
        """Whether these limits can all hold. `also` are further pairs that may be taken."""
        choices = self.choices(limits, also)
        choices.impose(limits)
        return choices.model.solve(self._budget.part(_TEST_SHARE)).status

    def fractional_core(self) -> list[Limit]:
        """If the limits conflict even when work may be split, the duals of the shortfall point straight at them."""
        choices = self.choices(self._problem.limits)
        rules = choices.rules(self._problem.limits)
        bends = rules.soften(lambda limit: Bend(floor_only=True) if limit.is_need else None)
        choices.model.aim(bends.cost, maximise=False)
        short = choices.model.solve(self._budget.part(_FRACTIONAL_SHARE), Run(relax=True))
        if short.objective is None or short.objective < _LEAST_SHORTFALL:
            return []
        binding = abs(short.duals) > _LEAST_DUAL
        core = [limit for limit, rows in rules.rows.items() if any(binding[row.row] for row in rows)]
        return core if self.test(core) is Status.INFEASIBLE else []

    def scarcest_core(self, sizes: Sequence[int]) -> list[Limit]:
        """Conflicts gather where there is least choice, so try so many of the scarcest needs on their own."""
        limits = self._problem.limits
        needs = sorted((limit for limit in limits if limit.is_need), key=self._options)
        others = [limit for limit in limits if not limit.is_need]
        for size in sizes:
            if size >= len(needs) or self._budget.over:
                break
            tried = [*needs[:size], *others]
            choices = self.choices(tried)
            stated = choices.rules(tried).rows
            if choices.model.solve(self._budget.part(_SCARCE_SHARE)).status is Status.INFEASIBLE:
                return [limit for limit in limits if limit in stated]
        return []

    def _options(self, need: Limit) -> float:
        """About how many pairs could help to meet a need, for each one that it takes."""
        count = need.sum[0]
        if len(count.measure.by_work) > 1:
            return sum(len(self._offered.of_person.get(person, ())) for person in count.people)
        return len(self._called_for(need)) / need.low

    def bars(self, limits: Sequence[Limit]) -> Iterator[tuple[Limit, Pair]]:
        """For each suitable pair that could have helped, the limits that stand for what bars it."""
        problem = self._problem
        if sum(limit.is_need for limit in limits) > _FEW_NEEDS:
            return
        callers = (limit for limit in limits if limit.is_need or self._calls_for_more(limit))
        pairs = ((person, work) for limit in callers for count, work in _helping(limit) for person in count.people)
        for person, work in dict.fromkeys(pairs):
            if person < problem.people and work not in problem.offers[person] and shapes_of(problem).places[work]:
                bars = problem.suitability.bars(person, work)
                if not any(bar.unsuited for bar in bars):
                    alone = (Count(Measure.pieces([work]), (person,)),)
                    for bar in bars:
                        yield Limit(alone, high=0, cell=bar.cell, says=bar.problem, fix=bar.fix), (person, work)


def _has_negative_part(limit: Limit) -> bool:
    """Whether taking some work can call for more, as when an outsider on a team calls for an insider."""
    return any(
        count.measure.times == "score" or count.weight * amount < 0
        for count in limit.sum
        for amount in count.measure.amounts
    )

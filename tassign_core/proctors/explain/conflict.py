"""When no plan exists: the rules that conflict."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from itertools import chain

from tassign_core.assigning.input.read import places_could_stay_open
from tassign_core.assigning.problem import Limit
from tassign_core.assigning.rules.quantities import periods_of
from tassign_core.findings import Cell, Finding
from tassign_core.job import Outcome
from tassign_core.proctors.explain.causes import allotment_faults
from tassign_core.proctors.explain.nearest import bends, nearest
from tassign_core.proctors.explain.wording import limits_in_words, rule_in_words
from tassign_core.proctors.problem import Plan
from tassign_core.proctors.report.plan import nearest_sheet
from tassign_core.proctors.rules import Kind, Rule
from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.model import ExamModel, Result, affordable
from tassign_core.proctors.solve.sessions import combined, seat_all
from tassign_core.solving.budget import Budget
from tassign_core.solving.conflict import Conflict, minimal_conflict
from tassign_core.solving.model import Run
from tassign_core.solving.rules import NOT_NEAREST
from tassign_core.solving.status import Status

_NEAREST_SECONDS = 10.0  # someone is waiting to learn what is wrong
# Shares of the time left. The nearest plan comes last, and has what the steps before it leave.
_SEATING_SHARE, _HINT_SHARE, _CONFLICT_SHARE = 0.3, 0.15, 0.75
_TRIAL_SHARE = 0.3  # for trying whether smaller models of one sort have no solution either
_ROUGH_SHARE = 0.65  # for narrowing down in a quicker, looser model first
_TEST_SHARE = 0.5  # for one test: a hard one is given up, so that the others can still shorten the list

Key = Rule | Cell | None  # of one cell: a rule of this template, or the cell of some shared limits


def explain(case: Case, causes: Sequence[Finding], budget: Budget) -> Outcome[Plan]:
    """`causes` are those that counting found. If there are none, a conflict is searched for."""
    budget.tell("Finding the rules that conflict")
    seated = seat_all(case, budget.part(_SEATING_SHARE, at_most=_NEAREST_SECONDS))
    advice = _short_of_staff(case, combined(case, seated).plan, budget.part(_HINT_SHARE))
    findings = [*(causes or _smallest_conflict(case, seated, budget.part(_CONFLICT_SHARE))), *advice]
    budget.tell("Finding the nearest plan")
    status, plan, *_ = nearest(case, seated, budget.part(at_most=_NEAREST_SECONDS))
    if plan is None:
        return Outcome(Status.INFEASIBLE, findings=findings)
    findings += [*([] if status is Status.OPTIMAL else [NOT_NEAREST]), *bends(case, plan)]
    return Outcome(Status.INFEASIBLE, findings=findings, sheets=[nearest_sheet(case.period, plan)])


def _short_of_staff(case: Case, seating: Plan | None, budget: Budget) -> list[Finding]:
    """Points to the setting, if it is all that stands between this workbook and a plan."""
    period = case.period
    if seating is None or not period.proctors or period.leaves_places_open or any(allotment_faults(period)):
        return []
    asks_for_duties = period.has_minimums or case.held.posts or any(pin.must for pin in period.pins)
    if asks_for_duties:  # otherwise, leaving every place open would do
        model = ExamModel.of_rota(Case(replace(period, leaves_places_open=True), case.held), seating.sittings)
        if not model.model.solve(budget).status.has_plan:
            return []
    return [places_could_stay_open(period.short_of_staff_cell)]


def _smallest_conflict(case: Case, seated: Sequence[Result], budget: Budget) -> list[Finding]:
    """Searches the smallest model that has no solution: one session's rooms, one day, the rota, or everything."""
    for session, found in zip(case.clashes.sessions, seated, strict=True):
        if found.status is Status.INFEASIBLE:
            return conflicts(ExamModel.of_rooms(case, session, apart=True), budget)
    if case.period.proctors:
        days = [case.only(day.shares) for day in periods_of(case.period.workforce, "day")]
        for part in (*days, case):
            least = ExamModel.of_least_rota(part)
            if least.is_impossible(budget.part(_TRIAL_SHARE / (1 if part is case else len(days)))):
                return _conflict_in_rota(least, budget)
        for day in days:
            whole = ExamModel.whole(day, apart=True) if affordable(day, budget) else None
            if whole and whole.is_impossible(budget.part(_TRIAL_SHARE / len(days))):
                return conflicts(whole, budget)
    return conflicts(ExamModel.whole(case, apart=True), budget)


def _conflict_in_rota(least: ExamModel, budget: Budget) -> list[Finding]:
    """The rota alone is far quicker to narrow down. With the real rooms, still fewer of its cells may be enough."""
    case, suspects = least.case, _Cells(least).narrowed(budget.part(_ROUGH_SHARE)).rules
    if not case.period.has_minimums:
        exams = {key.of for key in suspects if isinstance(key, Rule) and key.kind is Kind.DEMAND}
        case = case.only(exams.union(*(pin.exams for pin in case.period.pins if pin.must)))
    return conflicts(ExamModel.whole(case, apart=True) if affordable(case, budget) else least, budget, suspects)


def conflicts(model: ExamModel, budget: Budget, suspects: Collection[Key] | None = None) -> list[Finding]:
    """One row for each cell of a conflict from which none can be dropped.

    The model must have no solution, and if `suspects` are given, none with only those and Min proctors.
    """
    cells = _Cells(model, suspects)
    found = cells.narrowed(budget)
    rules = cells.hold_only(found.rules)
    own = [rule for rule in rules if isinstance(rule, Rule)]
    exams = [rule.of for rule in own if rule.kind is Kind.DEMAND]
    needs_names = model.rota is not None and not model.case.period.leaves_places_open
    # One cell may limit many people, so find which of them matter.
    limits = model.rules.conflict([rule for rule in rules if isinstance(rule, Limit)], budget.part(_TEST_SHARE)).rules
    return [
        *(rule_in_words(model.case, rule, exams, needs_names) for rule in own),
        *limits_in_words([limit for limit in limits if isinstance(limit, Limit)]),
        *found.caveats,
    ]


class _Cells:
    """A model's rules, grouped by the cell that states them, so that a cell's are all held or all dropped."""

    def __init__(self, model: ExamModel, suspects: Collection[Key] | None = None) -> None:
        self._model = model
        self._rules: dict[Key, list[Rule | Limit]] = {}
        for rule in sorted(model.rules.rows, key=_kind_of):
            if _kind_of(rule) is not Kind.STAFFED:
                self._rules.setdefault(rule if isinstance(rule, Rule) else rule.cell, []).append(rule)
        self._suspects = [
            key
            for key, (first, *_) in self._rules.items()
            if suspects is None or key in suspects or _kind_of(first) is Kind.MIN_PROCTORS
        ]

    def hold_only(self, keys: Sequence[Key]) -> list[Rule | Limit]:
        """Returns the rules that are now held."""
        held = [rule for key in keys for rule in self._rules[key]]
        self._model.rules.switch(chain(*self._rules.values()), on=False)
        self._model.rules.switch(held, on=True)
        return held

    def narrowed(self, budget: Budget) -> Conflict[Key]:
        """Most conflicts hold even in fractions, where each test takes a moment, so that is tried first."""

        def test(keys: Sequence[Key], relax: bool = False) -> Status:
            self.hold_only(keys)
            return self._model.model.solve(budget.part(_TEST_SHARE), Run(relax=relax)).status

        suspects = self._suspects
        if test(suspects, relax=True) is Status.INFEASIBLE:
            suspects = list(minimal_conflict(suspects, partial(test, relax=True), budget.part(_ROUGH_SHARE)).rules)
        return minimal_conflict(suspects, test, budget)


def _kind_of(rule: Rule | Limit) -> Kind:
    return rule.kind if isinstance(rule, Rule) else Kind.SHARED

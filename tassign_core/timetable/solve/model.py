"""The whole timetable as one integer program, with every row named after its rule.

It proves small departments optimal, and finds conflicts and nearest plans. A large one is beyond it, unless it leaves
out the clock and only counts the duties of each kind and day, or looks at one assistant alone.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from tassign_core.sheets.common import BEFORE_SCORE
from tassign_core.solving.model import INF, Model, Terms, Values, ones
from tassign_core.solving.rules import Rules
from tassign_core.solving.whole_rows import as_audited
from tassign_core.times.when import When
from tassign_core.timetable.problem import Activity, Department, Plan, Post, length
from tassign_core.timetable.rules import Kind, Rule, limit_of
from tassign_core.timetable.solve.time_rows import TimeRows

TEACHING, LAB, OFFICE = Activity
Sum = list[tuple[int, float]]
_IN_HOURS = (Kind.WEEKLY, Kind.LAB, Kind.OFFICE, Kind.OFFICE_DAYS, Kind.HOURS, Kind.TEACHING)  # the rest are counts


class LimitedSum(NamedTuple):
    """Something that a rule limits."""

    kind: Kind
    of: int
    terms: Sum
    constant: float


def _without_clock(post: Post) -> Hashable:
    """What a post is, apart from its times of day."""
    return post._replace(when=When()), tuple(sorted((m.day, m.end - m.start) for m in post.when.meetings))


class TimetableModel:
    """`takes[person][b]` counts their posts from `bundles[b]`. If it is `timed`, each bundle is a single post."""

    def __init__(self, department: Department, *, timed: bool = True, alone: int | None = None) -> None:
        self.department, self.timed = department, timed
        self.model = model = Model(solver=department.solver)
        self.rules: Rules[Rule] = Rules(model)
        self.limited_sums: list[LimitedSum] = []
        bundles: dict[Hashable, list[Post]] = defaultdict(list)
        for post in department.posts:
            bundles[post if timed else _without_clock(post)].append(post)
        self.bundles = list(bundles.values())
        self.people: Sequence[int] = range(len(department.assistants)) if alone is None else [alone]
        self.takes = {person: [model.integer(0, len(posts)) for posts in self.bundles] for person in self.people}
        self.lab = model.real()  # everyone's hours
        self._limit(Kind.LAB, 0, [(self.lab, 1.0)])
        self.time_rows = TimeRows(department, self.rules, self._limit)
        self.spans: dict[int, Sum] = {}  # in hours; filled by `add_spans`
        for person in self.people:
            self._help(person, self._load(person))
            self._days(person)
            self._own_times(person)
            if timed:
                self.time_rows.keep_apart(self.takes[person])
        self._staff_posts(everyone=alone is None)

    def total(self, person: int, amount: Callable[[Post], float]) -> Sum:
        """The sum of `amount` over the person's posts."""
        pairs = zip(self.takes[person], self.bundles, strict=True)
        return [(takes, float(each)) for takes, posts in pairs if (each := amount(posts[0]))]

    def weekly(self, person: int) -> Sum:
        courses = self.department.courses
        return self.total(person, lambda post: 0 if post.course is None else courses[post.course].total_hours)

    def new_posts(self, person: int, old_week: Sequence[Post]) -> Sum:
        return self.total(person, lambda post: post not in old_week)

    def _limit(self, kind: Kind, of: int, terms: Terms, constant: float = 0.0, *, floor: bool = True) -> None:
        """Hold the terms plus `constant` to the user's limit of this kind; only to its maximum, without `floor`."""
        allowed, terms = limit_of(self.department, kind, of), list(terms)
        self.limited_sums.append(LimitedSum(kind, of, terms, constant))
        low, high = allowed.low - constant, allowed.high - constant
        if kind in _IN_HOURS:
            low, high = as_audited(self.model, terms, low, high, grain=None if kind is Kind.WEEKLY else 1 / 60)
        if floor and allowed.low > constant:
            self.rules.require(self._named(kind, of, False), terms, low=low)
        if allowed.high < INF:
            self.rules.require(self._named(kind, of, True), terms, high=high)

    def _named(self, kind: Kind, of: int, upper: bool) -> Rule:
        """One rule for each cell."""
        if kind is Kind.WEEKLY:
            limits = [assistant.weekly.side(upper) for assistant in self.department.assistants]
            of = limits.index(limits[of])
        return Rule(kind, of, upper and kind is not Kind.SECTIONS)

    def _any(self, terms: Sum) -> int:
        """A variable that is 1 exactly when one of these is positive."""
        model, flag = self.model, self.model.binary()
        model.require([*terms, (flag, -1.0)], low=0)
        for variable, _ in terms:
            model.require([(variable, 1.0), (flag, -model.program.highs[variable])], high=0)
        return flag

    def _load(self, person: int) -> dict[int, tuple[Sum, int]]:
        """Returns each class's sections, and whether there are any."""
        department, assistant = self.department, self.department.assistants[person]
        classes: dict[int, tuple[Sum, int]] = {}
        subjects: dict[str, list[int]] = defaultdict(list)
        for course in dict.fromkeys(demand.course for demand in department.demands):
            sections = self.total(person, lambda post: post.course == course)  # noqa: B023
            classes[course] = sections, self._any(sections)
            subjects[department.courses[course].subject].append(course)
        self._limit(Kind.WEEKLY, person, self.weekly(person))
        flags = [self._any(ones(classes[course][1] for course in same)) for same in subjects.values()]
        self._limit(Kind.SUBJECTS, 0, ones(flags))
        for same in subjects.values():
            self._limit(Kind.PER_SUBJECT, 0, [term for course in same for term in classes[course][0]])
        tutorials = {index for index, course in enumerate(department.courses) if course.tutorial}
        new = [flag for course, (_, flag) in classes.items() if course in tutorials - assistant.taught]
        self._limit(Kind.TUTORIALS, 0, ones(new), len(tutorials & assistant.taught))
        for course, (_, flag) in classes.items():
            self.model.limit(flag, course == assistant.must, course != assistant.never)
        return classes

    def _hours(self, person: int, activities: Sequence[Activity], days: Sequence[int] = range(7)) -> Sum:
        def hours(post: Post) -> float:
            return sum(m.hours for m in post.when.meetings if m.day in days) if post.activity in activities else 0

        return self.total(person, hours)

    def _help(self, person: int, classes: dict[int, tuple[Sum, int]]) -> None:
        """Lab and office hours: what the person's classes owe at each campus, and the limits on each kind."""
        department = self.department
        for campus in department.campuses:
            balance = self.total(person, lambda p: length(p.when) * (p.course is None and p.campus == campus))  # noqa: B023
            for course, (sections, flag) in classes.items():
                # n sections owe one + (n - 1) * (two - one), and none owe nothing.
                one, two = (department.owed({course: n})[campus] for n in (1, 2))
                balance += [(flag, two - 2 * one), *((variable, one - two) for variable, _ in sections)]
            self.model.require(balance, 0, 0)
        self.model.require([*self._hours(person, [LAB]), (self.lab, -1.0)], 0, 0)
        self._limit(Kind.OFFICE, 0, self._hours(person, [OFFICE]))
        for row, limit in enumerate(department.office_limits):
            self._limit(Kind.OFFICE_DAYS, row, self._hours(person, [OFFICE], limit.days))

    def _days(self, person: int) -> None:
        for day in self.department.days:
            self._limit(Kind.HOURS, day, self._hours(person, list(Activity), [day]))
            self._limit(Kind.TEACHING, day, self._hours(person, [TEACHING], [day]))

    def _own_times(self, person: int) -> None:
        assistant = self.department.assistants[person]
        bundles = list(zip(self.takes[person], self.bundles, strict=True))
        for takes, posts in bundles:
            if assistant.unavailable and (busy := sum(assistant.unavailable.clashes(post.when) for post in posts)):
                self.rules.require(Rule(Kind.AWAY, person), [(takes, 1.0)], high=len(posts) - busy)
        for place, (pinned, _) in enumerate(assistant.pins):
            among = ones(takes for takes, posts in bundles if pinned in posts)
            self.rules.require(Rule(Kind.PIN, person, pin=place), among, low=1)

    def _staff_posts(self, everyone: bool) -> None:
        """Sections, Max per slot and the lab's staffing. One assistant alone is held only to the upper limits."""
        department, model = self.department, self.model
        rows = {(demand.course, demand.group): row for row, demand in enumerate(department.demands)}
        slots = {slot.when: place for place, slot in enumerate(department.help_slots)}
        taught: dict[int, Sum] = defaultdict(list)
        for place, posts in enumerate(self.bundles):
            if posts[0].activity is OFFICE:
                continue
            holders = ones(self.takes[person][place] for person in self.people)
            shares = [holders]
            if len(posts) > 1:
                shares = [[(model.integer(0, len(self.people)), 1.0)] for _ in posts]
                model.require([*holders, *((share[0][0], -1.0) for share in shares)], 0, 0)
            for post, share in zip(posts, shares, strict=True):
                if post.course is None:
                    self._limit(Kind.STAFF, slots[post.when], share, floor=everyone)
                else:
                    self._limit(Kind.PER_SLOT, rows[post.course, post.group], share)
                    taught[rows[post.course, post.group]] += share
        for row, terms in taught.items():
            self._limit(Kind.SECTIONS, row, terms, floor=everyone)

    def add_spans(self) -> Sum:
        """Add each person's weekly span to the model. Returns their sum, which is the objective."""
        self.spans = {person: self.time_rows.span(self.takes[person]) for person in self.people}
        return [term for terms in self.spans.values() for term in terms]

    def weeks(self, values: Values) -> list[tuple[Post, ...]]:
        """Each person's posts in a solution of a timed model."""
        posts = self.department.posts
        return [
            tuple(post for post, takes in zip(posts, self.takes[person], strict=True) if values[takes] > 0.5)
            for person in self.people
        ]

    def start(self, plan: Plan) -> dict[int, float]:
        """A plan as a hint for the solver."""
        return {
            takes: float(post in week)
            for person, week in enumerate(map(set, plan.weeks))
            for post, takes in zip(self.department.posts, self.takes[person], strict=True)
        }


def whole_model(department: Department) -> Model | str:
    """One model whose objective is the plan's, or why there is none."""
    if department.fairness == BEFORE_SCORE:
        return "With Fairness before score, several aims are settled in turn, and no one model states them all."
    stated = TimetableModel(department)
    stated.model.aim(stated.add_spans(), maximise=False)
    return stated.model

"""The half of the model that names the proctors. It says who is on duty in each slot; their rooms follow afterwards."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence

from tassign_core.assigning.model import Choices
from tassign_core.proctors.problem import Plan, Post, Sitting
from tassign_core.proctors.rules import ExamRules, Kind, Rule
from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.posts import place_by_class, spread_people
from tassign_core.proctors.solve.teams import Places, RoomTeams
from tassign_core.solving.model import Sum, Values, ones


class Rota:
    """`places` has the variables that count each exam's proctors.

    A person is tied to one exam of a slot only where that matters: for a row marked Keep, for counting changes, and
    for `why`.
    """

    def __init__(self, rules: ExamRules, case: Case, places: Mapping[int, Sequence[Places]]) -> None:
        self.rules, self.model, self.case, self.places = rules, rules.model, case, places
        self.on_duty = [{slot: self.model.binary() for slot in case.slots} for _ in case.period.proctors]
        self.open = {e: self.model.integer() for e in places}  # how many of its places nobody has
        self._ties: dict[tuple[int, int], int] = {}  # by (person, exam)
        self._one_exam: dict[tuple[int, int], int] = {}  # rows, by (person, slot)
        self._room_for_ties = {e: self.model.require(_negated(self.staffed(e)), high=0) for e in places}  # rows
        self._staff_every_slot()
        self._book_people_once()
        self._respect_absences()
        self._respect_limits()
        self._respect_pins()
        self.teams = {
            e: RoomTeams(rules, teams, [own[e] for own in self.on_duty], places[e])
            for e in places
            if (teams := case.period.teams_of(e))
        }
        self.stays: list[int] = []  # for each held duty under a team: whether it is still in the same room
        self._hold_kept_rows()

    def staffed(self, e: int) -> Sum:
        """The number of people that an exam has."""
        return [*ones(place.proctors for place in self.places[e]), (self.open[e], -1.0)]

    def _staff_every_slot(self) -> None:
        for slot, exams in self.case.slots.items():
            places = [term for e in exams for term in self.staffed(e)]
            self.model.require([*ones(own[slot] for own in self.on_duty), *_negated(places)], 0, 0)
        if not self.case.period.leaves_places_open:
            for e, unfilled in self.open.items():
                self.rules.require(Rule(Kind.STAFFED, e), ones([unfilled]), high=0)

    def _book_people_once(self) -> None:
        for clique in self.case.clashes.cliques(self.case.slots):
            if len(clique) > 1:
                for own in self.on_duty:
                    self.model.require(ones(own[slot] for slot in clique), high=1)

    def _respect_absences(self) -> None:
        period = self.case.period
        for slot in self.case.slots:
            when = period.exams[slot].when
            if period.everyone_unavailable.clashes(when):
                self.rules.require(Rule(Kind.EVERYONE_AWAY), ones(own[slot] for own in self.on_duty), high=0)
        for p, (person, own) in enumerate(zip(period.proctors, self.on_duty, strict=True)):
            if away := [duty for slot, duty in own.items() if person.unavailable.clashes(period.exams[slot].when)]:
                self.rules.require(Rule(Kind.AWAY, p), ones(away), high=0)

    def _respect_limits(self) -> None:
        for p, (person, own) in enumerate(zip(self.case.period.proctors, self.on_duty, strict=True)):
            if person.max_duties is not None:
                self.rules.require(Rule(Kind.MAX_DUTIES, p), ones(own.values()), high=person.max_duties)
        takes = {(p, slot): duty for p, own in enumerate(self.on_duty) for slot, duty in own.items()}
        choices = Choices(self.model, takes, self.case.offer)
        for limit in self.case.limits:
            for terms in choices.sums(limit):
                self.rules.require(limit, terms, limit.low, limit.high)

    def _respect_pins(self) -> None:
        for n, pin in enumerate(self.case.period.pins):
            duties = ones(self.on_duty[pin.person][e] for e in pin.exams if e in self.places)
            if pin.must:
                self.rules.require(Rule(Kind.PIN, n), duties, low=1)
            else:
                self.rules.require(Rule(Kind.PIN, n), duties, high=0)

    def _hold_kept_rows(self) -> None:
        for n, post in enumerate(self.case.held.posts):
            stays = self.teams[post.exam].stays(post) if post.exam in self.teams else None
            self.stays += [] if stays is None else [stays]
            if post.keep:
                is_possible = any(place.room in (post.room, None) for place in self.places[post.exam])
                there = self.tie(post.person, post.exam) if stays is None else stays
                self.rules.require(Rule(Kind.KEPT_POST, n), ones([there] if is_possible else []), low=1)

    def tie(self, p: int, e: int) -> int:
        """The variable that puts a person on this very exam."""
        slot = self.case.slot_of[e]
        if len(self.case.slots[slot]) == 1:
            return self.on_duty[p][slot]
        if (p, slot) not in self._one_exam:
            self._one_exam[p, slot] = self.model.require([(self.on_duty[p][slot], -1)], high=0)
        if (p, e) not in self._ties:
            self._ties[p, e] = self.model.binary(rows=[(self._one_exam[p, slot], 1), (self._room_for_ties[e], 1)])
        return self._ties[p, e]

    def force(self, p: int, exams: Sequence[int], wanted: bool) -> None:
        """Hold a person on one of these exams, or off them all."""
        for slot in {self.case.slot_of[e] for e in exams}:
            for other in self.case.slots[slot]:
                self.tie(p, other)
            if (p, slot) in self._one_exam:
                self.model.limit_row(self._one_exam[p, slot], 0, 0)
        self.model.require(ones(self.tie(p, e) for e in exams), int(wanted), len(exams) * wanted)

    def changes(self, old: Plan) -> Sum:
        """The number of duties taken from those who had them, less a constant."""
        return [(self.tie(p, e), -1.0) for p, e in old.pairs if e in self.places]

    def start(self, plan: Plan) -> dict[int, float]:
        """A plan as values for the solver to start from."""
        pairs, posts = {(post.person, post.exam) for post in plan.posts}, _by_exam(plan.posts)
        on = {(p, self.case.slot_of.get(e)) for p, e in pairs}
        start = {duty: float((p, slot) in on) for p, own in enumerate(self.on_duty) for slot, duty in own.items()}
        for e, teams in self.teams.items():
            start |= teams.start(posts[e])
        return start | {tie: float(pair in pairs) for pair, tie in self._ties.items()}

    def read(self, values: Values, sittings: Sequence[Sitting], old: Plan) -> Iterator[Post]:
        """People stay with the exam and room that they had in `old` while it has a place for them, kept rows first."""
        rooms: dict[int, Counter[int]] = defaultdict(Counter)
        for sitting in sittings:
            rooms[sitting.exam][sitting.room] += sitting.proctors
        before = _by_exam(old.posts)
        for e, people in self._crews(values, old).items():
            if teams := self.teams.get(e):
                yield from place_by_class(e, people, teams.read(values), teams.class_of, before[e])
            else:
                yield from spread_people(e, people, rooms[e], before[e])

    def _crews(self, values: Values, old: Plan) -> dict[int, list[int]]:
        """Shares out each slot's people among its exams: first those who are tied, then those who had the exam."""
        sizes = {e: round(sum(sign * values[variable] for variable, sign in self.staffed(e))) for e in self.places}
        waiting = {(p, slot) for p, own in enumerate(self.on_duty) for slot, duty in own.items() if values[duty]}
        wishes = [pair for pair, tie in self._ties.items() if values[tie]]
        wishes += [(p, e) for p, e in old.pairs if e in sizes]
        wishes += [(p, e) for p, slot in sorted(waiting) for e in self.case.slots[slot]]
        crews: dict[int, list[int]] = {e: [] for e in sizes}
        for p, e in wishes:
            if len(crews[e]) < sizes[e] and (p, self.case.slot_of[e]) in waiting:
                waiting.remove((p, self.case.slot_of[e]))
                crews[e].append(p)
        return crews


def _by_exam(posts: Sequence[Post]) -> defaultdict[int, list[Post]]:
    by_exam = defaultdict(list)
    for post in posts:
        by_exam[post.exam].append(post)
    return by_exam


def _negated(terms: Sum) -> Sum:
    return [(variable, -coefficient) for variable, coefficient in terms]

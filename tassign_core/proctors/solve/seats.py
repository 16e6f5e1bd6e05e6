"""The half of the model that seats exams. Like rooms are counted, not told apart, until the plan is read off."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from tassign_core.proctors.problem import Sitting
from tassign_core.proctors.rules import ExamRules, Kind, Rule
from tassign_core.proctors.solve.case import Case
from tassign_core.proctors.solve.like_rooms import Group, hand_out, like_rooms
from tassign_core.proctors.solve.students import spread_students
from tassign_core.proctors.solve.teams import Places
from tassign_core.solving.model import Sum, Values, ones


class Share(NamedTuple):
    """The variables for what one exam takes of one group of like rooms."""

    group: Group
    rooms: int
    proctors: int
    students: int
    most: int  # proctors, in each room

    @property
    def places(self) -> Places:
        room = self.group[0] if len(self.group) == 1 else None
        return Places(room, self.proctors, self.rooms, 1, self.most * len(self.group))


class Seats:
    """`apart` tells apart the rooms that a rule singles out, so that each such rule can be blamed or bent alone.

    `with_teams` is for a model that also names people: Teams need every room told apart, and may need spare proctors.
    """

    def __init__(
        self, rules: ExamRules, case: Case, sessions: Sequence[Sequence[int]], *, apart: bool, with_teams: bool
    ) -> None:
        self.rules, self.model = rules, rules.model
        self.period, self.clashes, self.held = case.period, case.clashes, case.held
        self.shares: dict[int, list[Share]] = {}  # by exam, in the order in which exams can take rooms
        self._spare = self.period.most_spare_proctors if with_teams else 0
        self._held_proctors = Counter((post.exam, post.room) for post in self.held.posts)
        self._held_proctors |= Counter({(s.exam, s.room): s.proctors for s in self.held.sittings})
        self._first_with = {room.min_proctors_cell: r for r, room in reversed(list(enumerate(self.period.rooms)))}
        for session in sessions:
            groups = like_rooms(case, session, apart=apart)
            if with_teams and any(map(self.period.teams_of, session)):
                groups = [[r] for group in groups for r in group]
            for e in session:
                self.shares[e] = [self._share(e, group) for group in groups]
                self._seat_everyone(e)
                self._use_open_rooms(e)
            self._book_rooms_once(session, groups)
        self._hold_kept_rows()

    def _share(self, e: int, group: Group) -> Share:
        model, per, room = self.model, self.period.per_proctor, self.period.rooms[group[0]]
        capacity = min(room.capacity, self.period.exams[e].students)
        most = max(self.period.needed_in(group[0], capacity), self._held_proctors[e, group[0]], self._spare)
        rooms, proctors, students = model.integer(0, len(group)), model.integer(0, most * len(group)), model.real()
        model.require([(proctors, 1), (rooms, -most)], high=0)
        for each in (proctors, students):
            model.require([(each, 1), (rooms, -1)], low=0)
        if room.min_proctors > 1:
            rule = Rule(Kind.MIN_PROCTORS, self._first_with[room.min_proctors_cell])
            self.rules.require(rule, [(proctors, 1), (rooms, -room.min_proctors)], low=0)
        model.require([(students, 1), (rooms, -capacity)], high=0)
        model.require([(students, 1), (proctors, -per)], high=0)
        # Implied, but tighter in fractions: a room of 76 gives two proctors 30 students each, and a third only 16.
        full, rest = divmod(capacity, per)
        if full and rest:
            model.require([(students, 1), (proctors, -rest), (rooms, -(per - rest) * full)], high=0)
        return Share(group, rooms, proctors, students, most)

    def _seat_everyone(self, e: int) -> None:
        students, seated = self.period.exams[e].students, ones(share.students for share in self.shares[e])
        self.model.require(seated, high=students)
        self.rules.require(Rule(Kind.DEMAND, e), seated, low=students)
        proctors = ones(share.proctors for share in self.shares[e])
        self.rules.require(Rule(Kind.DEMAND, e), proctors, low=self.period.needed(students))

    def _use_open_rooms(self, e: int) -> None:
        exam = self.period.exams[e]
        for share in self.shares[e]:
            r = share.group[0]
            if not exam.allows(r):
                self.rules.require(Rule(Kind.ALLOWED, e), ones([share.rooms]), high=0)
            if self.period.rooms[r].unavailable.clashes(exam.when):
                self.rules.require(Rule(Kind.CLOSED, r), ones([share.rooms]), high=0)
            for other in self.period.occupants(e, r):
                self.rules.require(Rule(Kind.DEMAND, other), ones([share.rooms]), high=0)

    def _book_rooms_once(self, session: Sequence[int], groups: Sequence[Group]) -> None:
        for clique in self.clashes.cliques(session):
            for g, group in enumerate(groups):
                self.model.require(ones(self.shares[e][g].rooms for e in clique), high=len(group))

    def _hold_kept_rows(self) -> None:
        for n, sitting in enumerate(self.held.sittings):
            if sitting.keep and (share := self._share_in(sitting.exam, sitting.room)):
                for variable, value in ((share.students, sitting.students), (share.proctors, sitting.proctors)):
                    self.rules.require(Rule(Kind.KEPT_SITTING, n), ones([variable]), value, value)
        present: dict[int, list[int]] = defaultdict(list)
        for n, post in enumerate(self.held.posts):
            if post.keep and (share := self._share_in(post.exam, post.room)):
                present[share.proctors].append(self.model.real(0, 1))
                self.rules.require(Rule(Kind.KEPT_POST, n), ones(present[share.proctors][-1:]), low=1)
        for proctors, people in present.items():
            self.model.require([*ones(people), (proctors, -1)], high=0)

    def _share_in(self, e: int, r: int) -> Share | None:
        return next((share for share in self.shares.get(e, ()) if r in share.group), None)

    def rooms(self) -> Sum:
        return ones(share.rooms for shares in self.shares.values() for share in shares)

    def changes(self) -> Sum:
        """Counts the proctors added to or taken from a room. An exam that is new to the plan costs nothing."""
        had = {(sitting.exam, sitting.room): sitting.proctors for sitting in self.held.sittings}
        changes = []
        for e in sorted({e for e, _ in had} & self.shares.keys()):
            for share in self.shares[e]:
                added, taken, old = self.model.integer(), self.model.integer(), had.get((e, share.group[0]), 0)
                self.model.require([(share.proctors, 1), (added, -1), (taken, 1)], old, old)
                changes += [added, taken]
        return ones(changes)

    def start(self, sittings: Sequence[Sitting]) -> dict[int, float]:
        """A seating as values for the solver to start from."""
        every = (share for shares in self.shares.values() for share in shares)
        start = {variable: 0.0 for share in every for variable in (share.rooms, share.proctors, share.students)}
        for sitting in sittings:
            if share := self._share_in(sitting.exam, sitting.room):
                start[share.rooms] += 1
                start[share.proctors] += sitting.proctors
                start[share.students] += sitting.students
        return start

    def read(self, values: Values) -> Iterator[Sitting]:
        wants: dict[int, list[tuple[Group, int]]] = {e: [] for e in self.shares}
        for e, shares in self.shares.items():
            for share in shares:
                rooms, proctors = int(values[share.rooms]), int(values[share.proctors])
                wants[e] += [(share.group, (proctors + n) // rooms) for n in reversed(range(rooms))]
        for e, own in hand_out(self.clashes, wants):
            students = round(sum(values[share.students] for share in self.shares[e]))
            yield from spread_students(self.period, e, students, own, self.held)

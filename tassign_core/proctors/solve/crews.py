"""A rota that is being made by hand, one duty at a time, and that knows which changes the rules allow."""

from collections import defaultdict
from collections.abc import Sequence

from tassign_core.arithmetic import exceeds
from tassign_core.assigning.sums import PairIndex, Row
from tassign_core.proctors.problem import Plan, Post, Sitting
from tassign_core.proctors.solve.case import Case

Handover = tuple[int, int, int]  # (room, the person who has the duty, the person who is to have it)


class _LimitedSums:
    """The sums that one person's limits hold, written out over slots."""

    def __init__(self, case: Case, p: int) -> None:
        self._maximums: dict[int, list[tuple[Row, float]]] = defaultdict(list)  # by each slot that counts in the sum
        self._minimums: list[tuple[Row, float]] = []
        limits = [limit for limit in case.limits if p in limit.sum[0].people]
        index = PairIndex({(p, slot): slot for slot in (case.slots if limits else ())}, case.offer)
        for limit in limits:
            for row in (row for _, row in index.rows(limit) if row.can_break(limit)):
                if limit.is_need:
                    self._minimums.append((row, limit.low))
                for slot in {slot for slot, _ in row.singles}.union(*(group.members for group in row.groups)):
                    self._maximums[slot].append((row, limit.high))

    def allow(self, slots: set[int], added: int) -> bool:
        """Whether these slots pass no maximum in which the one just added counts."""
        return not any(exceeds(_value(row, slots), most) for row, most in self._maximums.get(added, ()))

    def meet_minimums(self, slots: set[int]) -> bool:
        return not any(exceeds(least, _value(row, slots)) for row, least in self._minimums)


def _value(row: Row, slots: set[int]) -> float:
    groups = (
        g for g in row.groups if (slots.issuperset(g.members) if g.needs_all else not slots.isdisjoint(g.members))
    )
    return sum(amount for slot, amount in row.singles if slot in slots) + sum(group.amount for group in groups)


class Crews:
    """A room is known here by its position among `sittings`."""

    def __init__(self, case: Case, sittings: Sequence[Sitting]) -> None:
        period = case.period
        self.case, self.sittings = case, sittings
        self.position_of = {(sitting.exam, sitting.room): n for n, sitting in enumerate(sittings)}
        self.lengths = [period.exams[sitting.exam].when.hours for sitting in sittings]
        self.people: list[list[int]] = [[] for _ in sittings]  # by room
        self.rooms_of: list[list[int]] = [[] for _ in period.proctors]  # by person
        self._slots = [case.slot_of[sitting.exam] for sitting in sittings]
        self._teams = [list(period.teams_of(sitting.exam).values()) for sitting in sittings]
        self._candidates = {slot: set(people) for slot, people in case.candidates.items()}
        self._exams_of: list[set[int]] = [set() for _ in period.proctors]
        self._hours = [0.0] * len(period.proctors)
        self._loads = [self.load(p) for p in range(len(period.proctors))]
        self._sums_of = [_LimitedSums(case, p) for p in range(len(period.proctors))]
        musts = {(pin.person, e) for pin in period.pins if pin.must for e in pin.exams}
        self._unmovable = musts | set(case.held.pairs)

    def load(self, p: int, without: int | None = None) -> tuple[float, float]:
        """What a person has, or would have without one of their duties: their total, and the hours that break ties."""
        period = self.case.period
        hours = self._hours[p] - (0.0 if without is None else self.lengths[without])
        duties = len(self.rooms_of[p]) - (without is not None)
        total = period.proctors[p].carried_over + (hours if period.shares_hours else duties)
        return round(total, 6), 0.0 if period.shares_hours else round(hours, 6)

    def hours_to_even(self, p: int) -> float:
        """The figure that a swap can change."""
        return self._loads[p][0 if self.case.period.shares_hours else 1]

    def least_loaded_for(self, n: int) -> list[int]:
        return sorted(self.case.candidates[self._slots[n]], key=self._loads.__getitem__)

    def is_movable(self, n: int, p: int) -> bool:
        """Whether a duty is free to go: neither pinned nor held, and long enough to matter."""
        matters = bool(self.lengths[n]) or not self.case.period.shares_hours
        return matters and (p, self.sittings[n].exam) not in self._unmovable

    def add(self, n: int, p: int) -> None:
        self.people[n].append(p)
        self.rooms_of[p].append(n)
        self._exams_of[p].add(self.sittings[n].exam)
        self._hours[p] += self.lengths[n]
        self._loads[p] = self.load(p)

    def _remove(self, n: int, p: int) -> None:
        self.people[n].remove(p)
        self.rooms_of[p].remove(n)
        self._exams_of[p].remove(self.sittings[n].exam)
        self._hours[p] -= self.lengths[n]
        self._loads[p] = self.load(p)

    def add_if_allowed(self, n: int, p: int) -> bool:
        """Give someone a duty, unless that passes a limit or leaves the room too few places for its teams."""
        e, exams = self.sittings[n].exam, self._exams_of[p]
        places_left = self.sittings[n].proctors - len(self.people[n]) - 1
        if places_left < 0 or p not in self._candidates[self._slots[n]]:
            return False
        if e in exams or not self.case.clashes.neighbours[e].isdisjoint(exams):
            return False
        if len(exams) == self.case.period.proctors[p].max_duties:
            return False
        if not self._sums_of[p].allow({*self._slots_of(p), self._slots[n]}, self._slots[n]):
            return False
        self.add(n, p)
        if self._teams_hold(n, 0 if self.case.period.leaves_places_open else places_left):
            return True
        self._remove(n, p)
        return False

    def exchange(self, handovers: Sequence[Handover]) -> bool:
        """Make these handovers together if the rota is then still legal. Returns whether it did."""
        if any((p, self.sittings[n].exam) in self._unmovable for n, p, _ in handovers):
            return False
        for n, p, _ in handovers:
            self._remove(n, p)
        made = [(n, q) for n, _, q in handovers if self.add_if_allowed(n, q)]
        if len(made) == len(handovers) and all(self._has_enough(p) for _, p, _ in handovers):
            return True
        for n, q in made:
            self._remove(n, q)
        for n, p, _ in handovers:
            self.add(n, p)
        return False

    def _teams_hold(self, n: int, still_to_come: int) -> bool:
        for team in self._teams[n]:
            inside = sum(p in team.people for p in self.people[n])
            if team.most and inside > team.most.value:
                return False
            if team.least and inside < len(self.people[n]) and inside + still_to_come < team.least.value:
                return False
        return True

    def is_legal(self) -> bool:
        """Whether the rules hold that adding one duty at a time cannot vouch for."""
        teams_hold = all(self._teams_hold(n, 0) for n in range(len(self.sittings)))
        return teams_hold and all(map(self._has_enough, range(len(self.rooms_of))))

    def _has_enough(self, p: int) -> bool:
        return self._sums_of[p].meet_minimums(self._slots_of(p))

    def _slots_of(self, p: int) -> set[int]:
        return {self._slots[n] for n in self.rooms_of[p]}

    def plan(self) -> Plan:
        kept = {post[:3] for post in self.case.held.posts if post.keep}
        places = ((s.exam, s.room, p) for s, people in zip(self.sittings, self.people, strict=True) for p in people)
        return Plan(tuple(self.sittings), tuple(Post(*place, keep=place in kept) for place in places))

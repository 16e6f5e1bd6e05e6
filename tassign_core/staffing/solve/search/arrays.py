"""A department as flat arrays, which compiled code can read. A missing limit is an infinite one."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tassign_core.arithmetic import TOLERANCE
from tassign_core.staffing.capacity import course_caps
from tassign_core.staffing.explain.causes import Counts
from tassign_core.staffing.problem import Department, Limit, Pair
from tassign_core.times.when import When

Array = NDArray[Any]


def record(*, real: str = "", whole: str = "") -> np.dtype[np.void]:
    """A row type with these fields."""
    fields = [(name, "f8") for name in real.split()] + [(name, "i4") for name in whole.split()]
    return np.dtype(fields, align=True)


# Each `first`, `end` couple is a range of rows in another table.
PERSON = record(
    real="min_hours max_hours min_count max_count max_days max_courses bonus",
    whole="experienced first end first_partner end_partner",  # ranges in `by_person` and `partners`
)
WORK = record(whole="course places experienced days time first end")  # days: one bit each; the range is in `offers`
COURSE = record(real="min_people max_people max_per_person")  # min_people follows from the other rules
OFFER = record(real="score hours", whole="person work course must")


class Tables(NamedTuple):
    people: Array
    work: Array
    courses: Array
    offers: Array  # by work, the best score first
    by_person: Array  # offers again: by person, and then by course
    offer_of: Array  # [work, person] -> offer, or -1
    clash: Array  # [time, time] -> whether one person cannot have both; time 0 clashes with nothing
    partners: Array  # those from whom each person is kept apart

    def pairs(self, offers: Array) -> frozenset[Pair]:
        chosen = self.offers[offers]
        return frozenset(zip(chosen["person"].tolist(), chosen["work"].tolist(), strict=True))

    def find(self, pairs: Iterable[Pair]) -> Array:
        """The offers that these pairs stand for, in order. Barred pairs are left out."""
        found = np.array([self.offer_of[work, person] for person, work in pairs], dtype=np.int32)
        return np.unique(found[found >= 0])

    @property
    def seats(self) -> int:
        return int(self.work["places"].sum())

    def ranks(self) -> Array:
        """By offer: how many offers of the same work come before it."""
        ranks: Array = np.arange(len(self.offers)) - self.work["first"][self.offers["work"]]
        return ranks

    def unit(self) -> float:
        """How much score typically hangs on who gets a piece of work."""
        work, score = self.offers["work"], self.offers["score"]
        means = np.bincount(work, score) / np.maximum(np.bincount(work), 1)
        spread = float(np.abs(score - means[work]).mean() + np.abs(self.people["bonus"]).mean() / 2)
        return spread if spread > TOLERANCE else 1.0


def can_be_seated(department: Department) -> bool:
    """Whether every place can be given a holder, the pinned ones theirs. The search relies on it."""
    pins = {(person, work) for person, work, _ in department.musts}
    pinned = Counter(work for _, work in pins)
    offered = Counter(work for offers in department.offers for work in offers)
    return all(work in department.offers[person] for person, work in pins) and all(
        pinned[w] <= piece.places <= offered[w] for w, piece in enumerate(department.work)
    )


def tabulate(department: Department) -> Tables:
    offers = _offers(department)
    offer_of = np.full((len(department.work), len(department.people)), -1, dtype=np.int32)
    offer_of[offers["work"], offers["person"]] = np.arange(len(offers))
    for person, piece, _ in department.musts:
        if offer_of[piece, person] >= 0:
            offers["must"][offer_of[piece, person]] = 1

    people, work, counts = _people(department), _work(department), Counts(department)
    work["first"], work["end"] = _ranges(offers["work"], len(work))
    work["time"], clash = _times(department, counts.groups)
    by_person = np.lexsort((offers["course"], offers["person"])).astype(np.int32)
    people["first"], people["end"] = _ranges(offers["person"], len(people))

    couples = {(a, b) for first, second, _ in department.apart for a, b in ((first, second), (second, first))}
    apart = np.array(sorted(couples), dtype=np.int32).reshape(-1, 2)
    people["first_partner"], people["end_partner"] = _ranges(apart[:, 0], len(people))
    return Tables(
        people,
        work,
        _courses(department, counts.fewest_people()),
        offers,
        by_person,
        offer_of,
        clash,
        apart[:, 1].copy(),
    )


def _most(limit: Limit | None) -> float:
    return limit.value if limit else np.inf


def _least(limit: Limit | None) -> float:
    return limit.value if limit else 0


def _ranges(owners: Array, count: int) -> tuple[Array, Array]:
    sizes = np.bincount(owners, minlength=count)
    return np.cumsum(sizes) - sizes, np.cumsum(sizes)


def _offers(department: Department) -> Array:
    work = department.work
    rows = [
        (offer.score, offer.hours, person, piece, work[piece].course, 0)
        for person, own in enumerate(department.offers)
        for piece, offer in own.items()
        if work[piece].places
    ]
    offers = np.array(rows, dtype=OFFER)
    return offers[np.lexsort((-offers["score"], offers["work"]))]


def _people(department: Department) -> Array:
    given = department.people
    people = np.zeros(len(given), dtype=PERSON)
    people["min_hours"] = [_least(p.min_hours) - p.personal_hours for p in given]
    people["max_hours"] = [_most(p.max_hours) - p.personal_hours for p in given]
    people["min_count"] = [_least(p.min_count) for p in given]
    people["max_count"] = [_most(p.max_count) for p in given]
    people["max_days"] = [_most(p.max_days) for p in given]
    people["max_courses"] = [_most(cap) for cap in course_caps(department)]
    people["bonus"] = [p.repeat_bonus for p in given]
    people["experienced"] = [p.experienced for p in given]
    return people


def _work(department: Department) -> Array:
    given = department.work
    work = np.zeros(len(given), dtype=WORK)
    work["course"] = [w.course for w in given]
    work["places"] = [w.places for w in given]
    work["experienced"] = [_least(w.experienced_needed) for w in given]
    work["days"] = [sum(1 << day for day in w.when.days) for w in given]
    return work


def _courses(department: Department, fewest: dict[int, int]) -> Array:
    rows = [(fewest.get(c, 0), _most(x.max_people), _most(x.max_per_person)) for c, x in enumerate(department.courses)]
    return np.array(rows, dtype=COURSE)


def _times(department: Department, simultaneous: list[tuple[int, ...]]) -> tuple[list[int], Array]:
    """Number the distinct times, and tell which clash. Work with a listed clash has a time of its own."""
    listed = {piece for link in department.clashes for piece in link[:2]}
    numbers: dict[tuple[When, int | None], int] = {(When(), None): 0}
    times = [
        numbers.setdefault((work.when, piece if piece in listed else None), len(numbers))
        for piece, work in enumerate(department.work)
    ]
    clash = np.zeros((len(numbers), len(numbers)), dtype=np.bool_)
    for group in simultaneous:
        together = list({times[piece] for piece in group})
        clash[np.ix_(together, together)] = True
    for first, second, _ in department.clashes:
        if first != second:
            clash[times[first], times[second]] = clash[times[second], times[first]] = True
    return times, clash

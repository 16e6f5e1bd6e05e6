"""A problem as flat arrays, which compiled code can read. A missing limit is an infinite one.

Hours, counts, courses and clashes have columns of their own. Every other limit is a row of `sums`, and every other
part of the score a row of `terms`, so nothing that a problem states can be unknown to the annealer or the bound.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from tassign_core.arithmetic import TOLERANCE
from tassign_core.assigning.problem import Pair, Pairs
from tassign_core.assigning.shapes import COURSES, HOURS, PIECES, Shapes
from tassign_core.assigning.sums import EVERYONE, Group, PairIndex

Array = NDArray[Any]
SCORE = -1  # in place of a sum, for a term of the score


def record(*, real: str = "", whole: str = "") -> np.dtype[np.void]:
    """A row type with these fields."""
    fields = [(name, "f8") for name in real.split()] + [(name, "i4") for name in whole.split()]
    return np.dtype(fields, align=True)


# Each `first`, `end` couple is a range of rows in another table.
PERSON = record(
    real="min_hours max_hours min_count max_count max_courses bonus",  # bonus: for each piece after a course's first
    whole="is_person first end first_sum end_sum",  # the ranges are in `by_person` and `sums`
)
WORK = record(whole="course places time moment lead first end")  # the range is in `offers`; only leads have any
COURSE = record(real="min_people max_people max_per_person")  # min_people follows from the other limits
# `best_case` is the most that an offer can add through `terms`. Its `links` to its person's own terms come last.
OFFER = record(real="score hours best_case", whole="person work course must first_link first_own end_link")
SUM = record(real="low high scale", whole="person")  # scale: makes a typical term 1. EVERYONE: not one person's own
TERM = record(real="amount", whole="sum needs")  # it counts when so many of its offers are taken


class Tables(NamedTuple):
    """All that the search knows of a problem. A seat is one place on a piece of work that leads."""

    people: Array
    work: Array
    courses: Array
    offers: Array  # by work, the best score first
    by_person: Array  # offers again: by person, by course if courses count, and by time
    offer_of: Array  # [lead, person] -> offer, or -1
    clash: Array  # [time, time] -> whether one person cannot have both; time 0 clashes with nothing
    sums: Array  # by person, with those of EVERYONE first
    terms: Array
    links: Array  # by offer: the terms in which it has a part

    def pairs(self, offers: Array) -> Pairs:
        """The pairs that these offers stand for, with the work that is tied to theirs."""
        chosen = self.offers[offers]
        pairs = set(zip(chosen["person"].tolist(), chosen["work"].tolist(), strict=True))
        for follower in np.flatnonzero(self.work["lead"] != np.arange(len(self.work))).tolist():
            holders = chosen["person"][chosen["work"] == self.work["lead"][follower]]
            pairs.update((person, follower) for person in holders.tolist())
        return frozenset(pairs)

    def find(self, pairs: Iterable[Pair]) -> Array:
        """The offers that these pairs stand for, in order. Barred pairs are left out."""
        people, work = np.array(list(pairs), dtype=np.int32).reshape(-1, 2).T
        found = self.offer_of[self.work["lead"][work], people]
        return np.unique(found[found >= 0])

    @property
    def seats(self) -> int:
        return int(self.work["places"].sum())

    def ranks(self) -> Array:
        """By offer: how many offers of the same work come before it."""
        ranks: Array = np.arange(len(self.offers)) - self.work["first"][self.offers["work"]]
        return ranks

    def link_offers(self) -> Array:
        """By link: its offer."""
        return np.repeat(np.arange(len(self.offers)), self.offers["end_link"] - self.offers["first_link"])

    def score_amounts(self) -> Array:
        amounts: Array = self.terms["amount"][self.terms["sum"] == SCORE]
        return amounts

    def unit(self) -> float:
        """How much score typically hangs on who gets a piece of work."""
        work, score = self.offers["work"], self.offers["score"]
        means = np.bincount(work, score) / np.maximum(np.bincount(work), 1)
        spread = float(np.abs(score - means[work]).mean() + np.abs(self.people["bonus"]).mean() / 2)
        spread += float(np.abs(self.score_amounts()).mean()) / 2 if len(self.score_amounts()) else 0.0
        return spread if spread > TOLERANCE else 1.0


def tabulate(shapes: Shapes) -> Tables:
    """Only for shapes that can be seated."""
    problem, people, work = shapes.problem, _people(shapes), _work(shapes)
    offers, index = _offers(shapes)
    score = index.row(shapes.score)
    np.add.at(offers["score"], [number for number, _ in score.singles], [amount for _, amount in score.singles])
    offers["score"] -= people["bonus"][offers["person"]]
    sums, terms = _sums(shapes, index)
    terms += [(SCORE, group) for group in score.groups]

    order = np.lexsort((-offers["score"], offers["work"]))
    offers, position = offers[order], np.argsort(order)
    offer_of = np.full((len(work), len(people)), -1, dtype=np.int32)
    offer_of[offers["work"], offers["person"]] = np.arange(len(offers))
    offers["must"][[offer_of[shapes.lead[piece], person] for person, piece in shapes.pins]] = 1
    work["first"], work["end"] = _ranges(offers["work"], len(work))
    work["time"], clash = _times(shapes)
    people["first"], people["end"] = _ranges(offers["person"], len(people))
    people["first_sum"], people["end_sum"] = (bounds[1:] for bounds in _ranges(sums["person"] + 1, len(people) + 1))
    # In order of time, work that clashes lies side by side, so pricing can step over it.
    by_course = offers["course"] * shapes.courses_count
    by_person = np.lexsort((work["moment"][offers["work"]], by_course, offers["person"])).astype(np.int32)
    # An offer counts only in its lead's course, so a course that work is tied into would seem short of people.
    countable = shapes.courses_count and shapes.ties_keep_to_courses
    fewest = shapes.fewest_people if countable else dict.fromkeys(shapes.of_course, 0)
    limits = fewest, shapes.max_people, shapes.max_per_person
    courses = [
        tuple(limit[course] if course in shapes.of_course else 0 for limit in limits)
        for course in range(max(problem.course_of, default=0) + 1)
    ]
    linked = _link(offers, sums, terms, position)
    tables = Tables(people, work, np.array(courses, COURSE), offers, by_person, offer_of, clash, sums, *linked)
    _fill_best_cases(tables, [(group.amount, position[list(group.members)], group.needs_all) for group in score.groups])
    return tables


def _ranges(owners: Array, count: int) -> tuple[Array, Array]:
    sizes = np.bincount(owners, minlength=count)
    return np.cumsum(sizes) - sizes, np.cumsum(sizes)


def _people(shapes: Shapes) -> Array:
    people = np.zeros(len(shapes.problem.offers), dtype=PERSON)
    people["min_hours"], people["max_hours"] = shapes.least[HOURS], shapes.most[HOURS]
    people["min_count"], people["max_count"] = shapes.least[PIECES], shapes.most[PIECES]
    people["max_courses"] = shapes.most[COURSES]
    people["bonus"] -= shapes.entry_score
    people["is_person"][: shapes.problem.people] = 1
    return people


def _work(shapes: Shapes) -> Array:
    work = np.zeros(len(shapes.lead), dtype=WORK)
    work["course"], work["lead"] = shapes.problem.course_of, shapes.lead
    work["moment"] = shapes.problem.moments or 0
    work["places"] = np.where(work["lead"] == np.arange(len(work)), shapes.places, 0)
    return work


def _offers(shapes: Shapes) -> tuple[Array, PairIndex]:
    """The offers, not yet scored, and the number of each pair's. Tied pieces share their lead's offer."""
    problem, numbers = shapes.problem, dict[Pair, int]()
    rows: list[tuple[int, int, int]] = []
    hours: list[float] = []
    for work, (lead, course) in enumerate(zip(shapes.lead, problem.course_of, strict=True)):
        for person in sorted(shapes.takers[work]):
            if work == lead:
                numbers[person, work] = len(rows)
                rows.append((person, work, course))
                hours.append(problem.offers[person][work].hours)
            else:
                numbers[person, work] = numbers[person, lead]
                hours[numbers[person, work]] += problem.offers[person][work].hours
    offers = np.zeros(len(rows), dtype=OFFER)
    offers["person"], offers["work"], offers["course"] = np.array(rows, dtype=np.int32).reshape(-1, 3).T
    offers["hours"] = hours
    return offers, PairIndex(numbers, problem.offer)


def _times(shapes: Shapes) -> tuple[list[int], Array]:
    """Work that is in the very same cliques has one time. Numbers the times, and tells which clash."""
    cliques_of = defaultdict(list)
    for number, clique in enumerate(shapes.cliques):
        for work in clique:
            cliques_of[work].append(number)
    numbers: dict[tuple[int, ...], int] = {(): 0}
    times = [numbers.setdefault(tuple(cliques_of[work]), len(numbers)) for work in range(len(shapes.lead))]
    clash = np.zeros((len(numbers), len(numbers)), dtype=np.bool_)
    for clique in shapes.cliques:
        together = list({times[work] for work in clique})
        clash[np.ix_(together, together)] = True
    return times, clash


def _sums(shapes: Shapes, index: PairIndex) -> tuple[Array, list[tuple[int, Group]]]:
    """The limits that have no fast path, and their terms. A sum is a person's own only if more work never lowers it."""
    found = []
    for limit in shapes.limits:
        for person, row in index.rows(limit):
            if row.can_break(limit):
                amounts = row.amounts() or [1.0]
                owner = person if min(amounts) >= 0 else EVERYONE
                found.append(((limit.low, limit.high, len(amounts) / sum(map(abs, amounts)), owner), row))
    found.sort(key=lambda entry: entry[0][-1])
    terms = []
    for number, (_, row) in enumerate(found):
        terms += [(number, Group(amount, (offer,), False)) for offer, amount in row.singles]
        terms += [(number, group) for group in row.groups]
    return np.array([limits for limits, _ in found], dtype=SUM), terms


def _link(offers: Array, sums: Array, terms: list[tuple[int, Group]], position: Array) -> tuple[Array, Array]:
    """The tables of terms and links. Fills in each offer's range of links."""
    table = np.array([(g.amount, number, len(g.members) if g.needs_all else 1) for number, g in terms], dtype=TERM)
    links = np.repeat(np.arange(len(terms), dtype=np.int32), [len(group.members) for _, group in terms])
    offer = position[np.fromiter((member for _, group in terms for member in group.members), np.intp)]
    # A term of the score is one person's own if every offer in it has the same person as an arbitrary one of them.
    person, anyone = offers["person"][offer], np.zeros(len(terms), np.int32)
    anyone[links] = person
    own = np.bincount(links, person != anyone[links], len(terms)) == 0
    own[table["sum"] != SCORE] = sums["person"][table["sum"][table["sum"] != SCORE]] != EVERYONE
    offers["first_link"], offers["end_link"] = _ranges(offer, len(offers))
    offers["first_own"] = offers["end_link"] - np.bincount(offer, own[links], len(offers))
    return table, links[np.lexsort((own[links], offer))]


def _fill_best_cases(t: Tables, groups: list[tuple[float, Array, bool]]) -> None:
    """Whatever a plan gains through terms, it gains no more than the best cases of its offers.

    A term that needs all its offers is credited to the last of them in `by_person`. Of such terms whose other offers
    clash with one another, only the largest can count.
    """
    order, times = np.argsort(t.by_person), t.work["time"][t.offers["work"]]
    rivals: dict[int, list[list[int]]] = defaultdict(list)  # by offer: sets of times that all clash
    for amount, members, needs_all in sorted((group for group in groups if group[0] > 0), key=lambda group: -group[0]):
        if not needs_all:
            t.offers["best_case"][members] += amount
            continue
        other, last = sorted(members.tolist(), key=order.__getitem__)[-2:]
        clashing = (some for some in rivals[last] if t.clash[times[other], some].all())
        if len(members) == 2 and (some := next(clashing, None)) is not None:
            some.append(times[other])
        else:
            rivals[last] += [[times[other]]] if len(members) == 2 else []
            t.offers["best_case"][last] += amount

"""Sorts a problem's limits and scores by their form, so that the search can give the commonest ones a fast path.

Whatever fits no form is left in `limits` and `score`, which the search handles term by term.
"""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache, cached_property, lru_cache
from itertools import accumulate

from tassign_core.arithmetic import exceeds
from tassign_core.assigning.problem import Count, Limit, Measure, Pair, Problem
from tassign_core.assigning.workforce import leads

HOURS, PIECES, COURSES = "hours", "pieces", "courses"


class Shapes:
    """A problem's limits and scores, sorted by form. Work that is tied to other work is one piece, its `lead`.

    Each `_absorb` method records its argument in these fields if it has the right form, and says whether it did.
    """

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        everyone, work = range(len(problem.offers)), range(len(problem.course_of))
        self.takers: list[set[int]] = [set() for _ in work]  # those who are offered it, and whom no limit rules out
        for person, offers in enumerate(problem.offers):
            for piece in offers:
                self.takers[piece].add(person)
        self.of_course: dict[int, list[int]] = defaultdict(list)
        for piece, course in enumerate(problem.course_of):
            self.of_course[course].append(piece)
        self.places = [0] * len(work)
        self.pins: set[Pair] = set()
        self.least = {load: [0.0 for _ in everyone] for load in (HOURS, PIECES)}  # by person
        self.most = {load: [math.inf for _ in everyone] for load in (HOURS, PIECES, COURSES)}
        self.max_people: dict[int, float] = defaultdict(lambda: math.inf)  # by course
        self.max_per_person: dict[int, float] = defaultdict(lambda: math.inf)
        self.cliques: list[set[int]] = []  # of leads, of which one person has at most one
        self.least_score = -math.inf
        self.entry_score = [0.0 for _ in everyone]  # by person: for each course in which they have work
        self._load = cache(self._load_measured)

        ties = {limit: pair for limit in problem.limits if (pair := self._tie(limit))}
        self.lead = leads(len(work), list(ties.values()))
        self._tied_courses = {problem.course_of[piece] for pair in ties.values() for piece in pair}
        rest = [limit for limit in problem.limits if not self._absorb_floor(limit)]
        others = [limit for limit in rest if not self._absorb_places(limit)]
        simpler = {limit: list(self._simplified(limit)) for limit in others}
        # The same plans are legal under this, if the score is held to `least_score` and the pairs to `takers`.
        self.problem = replace(problem, limits=[part for limit in rest for part in simpler.get(limit, [limit])])
        parts = (part for limit in others if limit not in ties for part in simpler[limit])
        self.limits = [part for part in parts if not self._absorb(part)]
        self.score = tuple(count for count in problem.score if not self._absorb_score(count))
        self._rule_out_too_much()

    def _is_everyone(self, count: Count) -> bool:
        return len(count.people) == self._problem.people and max(count.people, default=0) < self._problem.people

    def _tie(self, limit: Limit) -> tuple[int, int] | None:
        """Two pieces of work that each person, and each nobody, has both or neither of."""
        if limit.each and limit.low == limit.high == 0 and len(limit.sum[0].people) == len(self._problem.offers):
            match limit.sum[0].measure.terms:
                case [(1.0, (first,), 0, _), (-1.0, (second,), 0, _)]:
                    return first, second
        return None

    def _absorb_floor(self, limit: Limit) -> bool:
        if is_floor := limit.sum == self._problem.score and limit.high == math.inf and not limit.each:
            self.least_score = max(self.least_score, limit.low)
        return is_floor

    def _absorb_places(self, limit: Limit) -> bool:
        work = _only_piece(limit.sum[0]) if len(limit.sum) == 1 and limit.low == limit.high and not limit.each else None
        if work is None or self.places[work] or len(limit.sum[0].people) < len(self._problem.offers):
            return False
        self.places[work] = round(limit.low)
        return True

    def _simplified(self, limit: Limit) -> Iterator[Limit]:
        """A floor that binds once an outsider is on a piece of work is plainer when its places are known."""
        if len(limit.sum) != 2 or not limit.sum[1].once or (work := _only_piece(limit.sum[0])) is None or limit.low:
            yield limit
            return
        inside, outside = limit.sum[0], limit.sum[1]._replace(weight=1.0, once=False)
        least, places = -limit.sum[1].weight, self.places[work]
        if least <= self.fewest(work):
            yield replace(limit, sum=(inside,), low=least)
        else:
            yield replace(limit, sum=(inside._replace(weight=places - least), outside._replace(weight=-least)))
            if least > 1:
                yield limit

    def fewest(self, work: int) -> int:
        """The places of this work that cannot stay open."""
        nobodies = range(self._problem.people, len(self._problem.offers))
        return max(0, self.places[work] - sum(nobody in self.takers[work] for nobody in nobodies))

    def _absorb(self, limit: Limit) -> bool:
        """Whether the limit has a fast path, which now holds it."""
        if self._absorb_bar(limit):
            return True
        count = limit.sum[0] if len(limit.sum) == 1 else None
        if count is None or count.weight != 1 or count.once or len(count.measure.periods) > 1:
            return False
        load, terms = self._load(count.measure), count.measure.terms
        if limit.each and load and (load in self.least or limit.low <= 0):
            for person in count.people:
                self.most[load][person] = min(self.most[load][person], limit.high)
                if load in self.least:
                    self.least[load][person] = max(self.least[load][person], limit.low)
            return True
        if len(count.people) == 1 and limit.low == 1 <= limit.high and (work := _only_piece(count)) is not None:
            self.pins.add((min(count.people), work))
            return True
        plain = count.measure.amounts == {1.0} and not count.measure.times and not any(t.needs_all for t in terms)
        return plain and limit.low <= 0 and self._is_everyone(count) and self._absorb_ceiling(limit, count.measure)

    def _absorb_ceiling(self, limit: Limit, measure: Measure) -> bool:
        """For a plain count that applies to everyone."""
        work = sorted(measure.by_work)
        course = self._problem.course_of[work[0]]
        by_lead = [{self.lead[piece] for piece in term.work} for term in measure.terms]
        one_term_each = sum(map(len, by_lead)) == len(by_lead) == len(set().union(*by_lead))
        if limit.each and 1 <= limit.high < 2 and one_term_each:
            self.cliques.append(set().union(*by_lead))
            if work == self.of_course[course]:
                self.max_per_person[course] = 1
        elif work != self.of_course[course]:
            return False
        elif limit.each and one_term_each and course not in self._tied_courses:
            self.max_per_person[course] = min(self.max_per_person[course], limit.high)
        elif not limit.each and len(by_lead) == 1 and self.ties_keep_to_courses:
            self.max_people[course] = min(self.max_people[course], limit.high)
        else:
            return False
        return True

    def _absorb_bar(self, limit: Limit) -> bool:
        """A limit that leaves no room at all simply bars its pairs."""
        sign = 1 if limit.high == 0 >= limit.low else -1 if limit.low == 0 <= limit.high else 0
        for count in limit.sum:
            if not sign or count.measure.times or any(sign * count.weight * a <= 0 for a in count.measure.amounts):
                return False
            if any(term.needs_all for term in count.measure.terms):
                return False
        for count in limit.sum:
            for work in count.measure.by_work:
                self.takers[work] = {person for person in self.takers[work] if person not in count.people}
        return bool(sign)

    def _absorb_score(self, count: Count) -> bool:
        if count.once or self._load(count.measure) != COURSES:
            return False
        for person in count.people:
            self.entry_score[person] += count.weight
        return True

    @cached_property
    def ties_keep_to_courses(self) -> bool:
        course_of = self._problem.course_of
        return all(course_of[piece] == course_of[lead] for piece, lead in enumerate(self.lead))

    def _load_measured(self, measure: Measure) -> str | None:
        """Whether a measure is all of a person's hours, pieces of work or courses."""
        terms, pieces = measure.terms, len(self.lead)
        if len(measure.by_work) < pieces or measure.amounts != {1.0} or len(measure.periods) > 1:
            return None
        if measure.times:
            return HOURS if measure.times == "hours" and len(terms) == pieces else None
        if len(terms) == pieces and all(len(term.work) == 1 for term in terms) and not self._tied_courses:
            return PIECES
        by_course = sorted(sorted(term.work) for term in terms if not term.needs_all) == sorted(self.of_course.values())
        return COURSES if by_course and len(terms) == len(self.of_course) and self.ties_keep_to_courses else None

    def _rule_out_too_much(self) -> None:
        """Nobody takes what is too much for them by itself, or only a part of what is tied."""
        offers, most_hours = self._problem.offers, self.most[HOURS]
        idle = {person for load in (PIECES, COURSES) for person, most in enumerate(self.most[load]) if most < 1}
        for work, lead in enumerate(self.lead):
            fitting = {p for p in self.takers[work] - idle if not exceeds(offers[p][work].hours, most_hours[p])}
            self.takers[lead] &= fitting if self.places[work] else set()
        self.takers = [self.takers[lead] for lead in self.lead]

    @property
    def courses_count(self) -> bool:
        """Whether any limit or score that has a fast path depends on who is in which course."""
        limits = *self.most[COURSES], *self.max_people.values(), *self.max_per_person.values()
        return any(self.entry_score) or any(map(math.isfinite, limits))

    @property
    def can_be_seated(self) -> bool:
        """Whether every place can be given a holder, the pinned ones theirs. The search relies on it."""
        pinned = Counter(lead for _, lead in {(person, self.lead[work]) for person, work in self.pins})
        return all(person in self.takers[work] for person, work in self.pins) and all(
            pinned[work] <= places == self.places[self.lead[work]] <= len(self.takers[work])
            for work, places in enumerate(self.places)
        )

    @cached_property
    def fewest_people(self) -> dict[int, int]:
        """For each course, a lower bound on the number of people who share it."""
        problem, needed = self._problem, [self.fewest(work) for work in range(len(self.lead))]
        at_once: Counter[int] = Counter()
        for clique in self.cliques:
            places: Counter[int] = Counter()
            for piece in clique:
                places[problem.course_of[piece]] += needed[piece]
            at_once |= places
        fewest = {}
        for course, work in self.of_course.items():
            able = {w: [p for p in self.takers[w] if p < problem.people] for w in work if needed[w]}
            team = {person for people in able.values() for person in people}
            hours = sum(needed[w] * min((problem.offers[p][w].hours for p in able[w]), default=0.0) for w in able)
            each = math.inf if course in self._tied_courses else self.max_per_person[course]
            by_hours = _fewest((self.most[HOURS][p] for p in team), hours)
            by_count = _fewest((min(each, self.most[PIECES][p]) for p in team), sum(needed[w] for w in work))
            fewest[course] = max(by_hours, by_count, at_once[course], *(needed[w] for w in work))
        return fewest


@lru_cache(maxsize=2)
def shapes_of(problem: Problem) -> Shapes:
    """Remembered, since the simple causes and then the search both ask for the same problem's."""
    return Shapes(problem)


def _only_piece(count: Count) -> int | None:
    """The piece of work, if the count is simply of the people on one."""
    terms: Sequence[tuple[float, tuple[int, ...], int, bool]] = count.measure.terms
    plain = len(terms) == 1 and terms[0][0] == count.weight == 1 and not (count.once or count.measure.times)
    return terms[0][1][0] if plain and len(terms[0][1]) == 1 else None


def _fewest(sizes: Iterable[float], total: float) -> int:
    """How many of the largest sizes it takes to reach the total; one more than there are, if all fall short."""
    return sum(exceeds(total, reached) for reached in accumulate(sorted(sizes, reverse=True), initial=0.0))

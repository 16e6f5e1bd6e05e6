"""Places that may stay open. The k-th open place of a piece of work is held by the k-th nobody."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace

from tassign_core.assigning.problem import Count, Measure, Offer, Pair, Pairs, Sum, Term
from tassign_core.staffing.problem import Department, Plan


def nobodies(department: Department) -> range:
    """Their positions, which follow those of the people."""
    most_open = max((piece.most - piece.fewest for piece in department.work), default=0)
    return range(len(department.people), len(department.people) + most_open)


def _open_to(department: Department, nobody: int) -> list[int]:
    k = nobody - len(department.people)
    return [work for work, piece in enumerate(department.work) if k < piece.most - piece.fewest]


def offers_with_nobodies(department: Department) -> list[Mapping[int, Offer]]:
    """Work that can have nobody on it is not on offer at all."""
    offers = list(department.offers)
    if unstaffed := {work for work, piece in enumerate(department.work) if not piece.most}:
        offers = [{work: offer for work, offer in own.items() if work not in unstaffed} for own in offers]
    return offers + [dict.fromkeys(_open_to(department, nobody), Offer(0.0, 0.0)) for nobody in nobodies(department)]


def shortfall(department: Department) -> Sum:
    """The shortfall, negated so that higher is better, without the places that no plan could fill."""
    counts = []
    for k, nobody in enumerate(nobodies(department), 1):
        pieces = ((work, department.work[work]) for work in _open_to(department, nobody))
        terms = [Term(p.priority * (p.wanted - p.most + k), (work,)) for work, p in pieces if p.priority]
        counts += [Count(Measure(terms), (nobody,), weight=-1.0)] if terms else []
    return tuple(counts)


def with_nobodies(department: Department, pairs: Collection[Pair]) -> Pairs:
    """A plan in which each place that may stay open, and is open, has its nobody."""
    staffed, first = Counter(work for _, work in set(pairs)), len(department.people)
    empty = (range(piece.most - max(staffed[work], piece.fewest)) for work, piece in enumerate(department.work))
    return frozenset(pairs).union((first + k, work) for work, open_ in enumerate(empty) for k in open_)


def plan_of(department: Department, pairs: Collection[Pair], kept: Pairs = frozenset()) -> Plan:
    """Without the nobodies."""
    return Plan(tuple(sorted(pair for pair in pairs if pair[0] < len(department.people))), kept=kept)


def leaving_places_open(department: Department) -> Department:
    """The department as it would be if Short of staff left places open."""
    return replace(department, work=tuple(replace(piece, fewest=0) for piece in department.work), short_of_staff=None)

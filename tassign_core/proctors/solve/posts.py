"""Gives the people who are on duty for an exam their rooms."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence

from tassign_core.proctors.problem import Post
from tassign_core.proctors.solve.teams import Membership


def spread_people(e: int, people: Collection[int], places: Mapping[int, int], old: Sequence[Post]) -> Iterator[Post]:
    """`places` has each room's proctors. People stay where they were in `old`, unless a room would then have nobody.

    If people are short, the open places fall where they leave the largest part of a room's proctors.
    """
    waiting, filled = set(people), Counter[int]()
    for _, r, p, keep, _ in sorted(old, key=lambda post: not post.keep):
        empty_elsewhere = sum(bool(count) and not filled[other] for other, count in places.items() if other != r)
        can_be_spared = keep or not filled[r] or len(waiting) > empty_elsewhere
        if p in waiting and filled[r] < places.get(r, 0) and can_be_spared:
            waiting.remove(p)
            filled[r] += 1
            yield Post(e, r, p, keep)
    for p in sorted(waiting):
        r = min((r for r in places if filled[r] < places[r]), key=lambda r: (filled[r] / places[r], -places[r]))
        filled[r] += 1
        yield Post(e, r, p)


def place_by_class(
    e: int,
    people: Collection[int],
    places: Mapping[tuple[int, Membership], int],
    class_of: Sequence[Membership],
    old: Sequence[Post],
) -> Iterator[Post]:
    """`places` says how many of each class each room has. People stay where they were in `old` if it allows that."""
    waiting, left = set(people), Counter(places)
    for _, r, p, keep, _ in sorted(old, key=lambda post: not post.keep):
        if p in waiting and left[r, class_of[p]]:
            waiting.remove(p)
            left[r, class_of[p]] -= 1
            yield Post(e, r, p, keep)
    for p in sorted(waiting):
        place = next(place for place, count in left.items() if count and place[1] == class_of[p])
        left[place] -= 1
        yield Post(e, place[0], p)

"""Groups of work of which one person can have at most one (the clique rows of Qu's Proposition 2)."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from tassign_core.staffing.problem import Work
from tassign_core.times.when import When


def simultaneous(work: Sequence[Work]) -> list[tuple[int, ...]]:
    """Groups whose members all clash in time. Every clashing pair is in at least one."""
    at: dict[When, list[int]] = defaultdict(list)
    for index, piece in enumerate(work):
        if piece.places and piece.when.clashes(piece.when):
            at[piece.when].append(index)
    groups = (
        tuple(sorted(index for when in clique for index in at[when]))
        for crowd in _crowds(list(at))
        for clique in _cliques(crowd)
    )
    return [group for group in dict.fromkeys(groups) if len(group) > 1]


def _crowds(times: Sequence[When]) -> Iterator[list[When]]:
    """The times under way at each busiest moment of the week: just before one ends, if any has started since."""
    events = sorted(
        (meeting.day, minute, starts, index)
        for index, when in enumerate(times)
        for meeting in when.meetings
        for minute, starts in ((meeting.start, True), (meeting.end, False))
    )
    under_way: Counter[int] = Counter()
    rising = False
    for _, _, starts, index in events:
        if rising and not starts:
            yield [times[other] for other in +under_way]
        under_way[index] += 1 if starts else -1
        rising = starts


def _cliques(crowd: list[When]) -> Iterator[list[When]]:
    """Times that share an hour of the week may yet differ in date, weeks or term: cover those that do clash."""
    members = range(len(crowd))
    edges = {pair for pair in combinations(members, 2) if crowd[pair[0]].clashes(crowd[pair[1]])}
    uncovered = {(a, a) for a in members} | edges
    for seed in [*sorted(edges), *((a, a) for a in members)]:
        if seed in uncovered:
            clique = set(seed)
            for other in members:
                if all((min(other, member), max(other, member)) in edges for member in clique):
                    clique.add(other)
            uncovered -= {(a, b) for a in clique for b in clique}
            yield [crowd[member] for member in clique]

"""Which row of a new result is which row of the old one."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from tassign_core.sheets.results import KEEP, ResultSheet

Rows = Mapping[int, Mapping[str, str]]  # by row number, each row's filled cells by heading

_PERSON = "Person"
_IDENTIFYING = (
    *("ID", "Exam", "Room", "Name", _PERSON, "Activity", "Class", "Group", "Task", "Item", "Method", "Change"),
    *("Course limit", "Time", "Problem"),
)


def key_of(result: ResultSheet) -> list[str]:
    """The columns that identify a row: those that the result names, or the usual ones, or else its first."""
    if result.key:
        return list(result.key)
    header = [title for title in result.header if title]
    if result.grid:  # its other headings are the user's words, and may be anything
        return header[:1]
    timed = () if {"ID", "Exam"} & set(header) else ("When",)
    return [title for title in header if title in (*_IDENTIFYING, *timed)] or header[:1]


@dataclass(frozen=True)
class Matching:
    """Old row numbers, paired with new ones."""

    rows: dict[int, int]
    handed_on: set[int]  # old rows whose work is still there, but with another person


def match_rows(old: Rows, new: Rows, header: Sequence[str], key: Sequence[str]) -> Matching:
    """Rows that are alike throughout are paired first, then those with the same key.

    On a plan, work that one person had and another now has is still the same row. Among several people on the same
    work there is no telling who took whose place.
    """
    pairs: dict[int, int] = {}
    for columns in (header, key):
        taken = set(pairs.values())
        waiting = _grouped(new, columns, taken)
        for values, rows in _grouped(old, columns, pairs).items():
            pairs.update(zip(rows, waiting.get(values, ()), strict=False))
    handed_on = {}
    if KEEP in header and _PERSON in key and (work := [title for title in key if title != _PERSON]):
        after, taken = _grouped(new, work), set(pairs.values())
        for values, before in _grouped(old, work).items():
            now = after.get(values, [])
            if len(before) == len(now) == 1 and before[0] not in pairs and now[0] not in taken:
                handed_on[before[0]] = now[0]
    return Matching(pairs | handed_on, set(handed_on))


def _grouped(rows: Rows, columns: Sequence[str], skipping: Collection[int] = ()) -> dict[frozenset[object], list[int]]:
    groups, wanted = defaultdict(list), set(columns)
    for number, cells in rows.items():
        values: frozenset[object] = frozenset(cell for cell in cells.items() if cell[0] in wanted)
        if values and number not in skipping:
            groups[values].append(number)
    return groups

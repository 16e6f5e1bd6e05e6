"""Running numbers shift when a row of work is added, removed or moved. The last plan follows its times instead."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from tassign_core.findings import Cell
from tassign_core.sheets.names import fold
from tassign_core.sheets.source import Source
from tassign_core.staffing.input import columns as c
from tassign_core.staffing.input.sheets import PLAN
from tassign_core.staffing.problem import Department
from tassign_core.words import listed

TIMED_PLAN = replace(PLAN, columns=(c.PLANNED_WORK, c.PLANNED_WHEN))

Slot = tuple[str, str]  # (course, time)


def renumbered(source: Source, department: Department) -> dict[str, int | None]:
    """The plan's IDs that now name other work, each with the position of its own, or None if that has gone."""
    numbered = {piece.id: w for w, piece in enumerate(department.work) if piece.numbered}
    if not numbered:
        return {}
    now: dict[Slot, list[str]] = defaultdict(list)
    for name, w in numbered.items():
        if department.work[w].wanted:
            now[_course(name), str(department.work[w].when)].append(name)
    then, cells = _planned(source, {piece.id for piece in department.work if not piece.numbered})
    _doubt_untimed(source, department, then, now, cells)
    matches = {old: new for slot, olds in then.items() for old, new in _matched(olds, now.get(slot, [])).items()}
    moved = {old: new for old, new in matches.items() if old != new}
    # An ID with no match whose number nobody else took is the same work at a new time.
    gone = [new for new in moved.values() if new in cells and new not in matches]
    if moved:
        shifts = [
            *(f"the former {old} has gone" for old in gone),
            *(f"{old} is now {new}" for old, new in moved.items()),
        ]
        source.findings.warn(
            cells[next(iter(moved))],
            f"Running numbers have shifted since this plan was made, so its {department.words.work}s were matched "
            f"by their times: {listed(shifts)}.",
            f"Type an ID for each {department.words.work}, so that it stays the same.",
        )
    return {**{old: numbered[new] for old, new in moved.items()}, **dict.fromkeys(gone)}


def _doubt_untimed(
    source: Source,
    department: Department,
    then: Mapping[Slot, list[str]],
    now: Mapping[Slot, list[str]],
    cells: Mapping[str, Cell],
) -> None:
    """Where a course's rows share a time, or have none, nothing tells which of them has come or gone."""
    pieces, what = {piece.id: piece for piece in department.work}, department.words.work
    for slot, olds in then.items():
        news = [pieces[name] for name in now.get(slot, ())]
        alike = len({(piece.hours, piece.title, piece.kind, piece.campus, piece.room) for piece in news}) == 1
        if news and len(olds) != len(news) and not (slot[1] and alike):
            source.findings.warn(
                cells[olds[0]],
                f"{department.course_names[news[0].course]} has gained or lost a {what} since this plan was made, so "
                f"its running numbers may now name other {what}s.",
                f"Type an ID for each {what}, and see that the plan has the right ones.",
            )


def _course(numbered_id: str) -> str:
    return fold(numbered_id.rpartition("-")[0])


def _planned(source: Source, typed: set[str]) -> tuple[Mapping[Slot, list[str]], Mapping[str, Cell]]:
    """The plan's running numbers by course and time, and where each first stands."""
    table = Source(source.book, source.template).plan(TIMED_PLAN)  # its faults are reported where it is read in full
    slots: dict[Slot, list[str]] = defaultdict(list)
    cells: dict[str, Cell] = {}
    for row in table if table and table.has(c.PLANNED_WHEN) else ():
        name = row.get(c.PLANNED_WORK, "")
        if name not in cells and name not in typed and name.rpartition("-")[2].isdigit():
            cells[name] = row.cell(c.PLANNED_WORK)
            slots[_course(name), row.get(c.PLANNED_WHEN, "")].append(name)
    return slots, cells


def _matched(olds: list[str], news: list[str]) -> dict[str, str]:
    """Sections of one course at one time keep their order or, if one has come or gone, their numbers."""
    olds = sorted(olds, key=lambda name: (len(name), name))
    same = set(olds) & set(news) if len(olds) != len(news) else set()
    rest = zip((old for old in olds if old not in same), (new for new in news if new not in same), strict=False)
    return {**dict(rest), **{name: name for name in same}}

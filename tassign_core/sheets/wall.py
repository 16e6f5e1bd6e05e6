"""Meetings as a wall timetable: time runs evenly down, and each meeting is a block as long as it lasts."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from tassign_core.sheets.results import Shown, Styled, Tone, Wall
from tassign_core.times.when import clock

Row = list[Shown | Styled]

_HOUR = 60
_STEPS = (_HOUR, 30, 15)  # minutes to a row. Other times are drawn to the nearest quarter of an hour


class Block(NamedTuple):
    """A meeting within one day. Its times are minutes after midnight."""

    start: int
    end: int
    cell: Styled


@dataclass(frozen=True)
class Scale:
    """The hours that a timetable shows, and the minutes to each of its rows."""

    start: int
    end: int
    step: int

    @classmethod
    def of(cls, blocks: Collection[Block]) -> Scale:
        """Whole hours from the first block to the last, in the longest rows that fit them all."""
        times = {time for block in blocks for time in block[:2]}
        step = next((step for step in _STEPS if not any(time % step for time in times)), _STEPS[-1])
        first, last = min(times, default=0), max(times, default=0)
        return cls(first - first % _HOUR, last + -last % _HOUR, step)

    @staticmethod
    def fits(start: int, end: int) -> bool:
        """Whether a block of these times is drawn exactly."""
        return not (start % _STEPS[-1] or end % _STEPS[-1])

    @property
    def times(self) -> range:
        return range(self.start, self.end, self.step)

    def rows(self, block: Block) -> range:
        """At least one, however short the block."""
        top, bottom = ((time - self.start + self.step // 2) // self.step for time in block[:2])
        top = min(top, len(self.times) - 1)
        return range(top, max(bottom, top + 1))

    def lanes(self, blocks: Iterable[Block]) -> list[list[Block]]:
        """The fewest columns, and at least one, in which no two of these blocks share a row."""
        lanes: list[list[Block]] = []
        for block in sorted(blocks, key=lambda block: (block.start, -block.end)):
            top = self.rows(block).start
            if free := next((lane for lane in lanes if self.rows(lane[-1]).stop <= top), None):
                free.append(block)
            else:
                lanes.append([block])
        return lanes or [[]]


def lane_titles(title: str, count: int) -> list[str]:
    """('Mon', 3) -> 'Mon', 'Mon 2', 'Mon 3'."""
    return [title, *(f"{title} {number}" for number in range(2, count + 1))]


class WallRows:
    """The rows of a timetable sheet, built from the top. The first column has the times, and `width` more follow."""

    def __init__(self, width: int) -> None:
        self.rows: list[Row] = []
        self.headings: list[int] = []
        self._width = width
        self._minutes: dict[int, int] = {}

    def add(self, first: Shown | Styled, cells: Sequence[Shown | Styled]) -> None:
        self.rows.append([first, *cells, *[None] * (self._width - len(cells))])

    def add_heading(self, first: str, texts: Sequence[str] = ()) -> None:
        self.headings.append(len(self.rows))
        padded = [first, *texts, *[None] * (self._width - len(texts))]
        self.rows.append([Styled(text or None, Tone.HEADING, bold=True) for text in padded])

    def add_hours(self, scale: Scale, lanes: Sequence[Sequence[Block]]) -> None:
        top = len(self.rows)
        for time in scale.times:
            self._minutes[len(self.rows)] = time
            self.add(Styled(clock(time), emphasis="quiet") if time % _HOUR else Styled(clock(time), bold=True), ())
        for column, lane in enumerate(lanes, 1):
            for block in lane:
                rows = scale.rows(block)
                self.rows[top + rows.start][column] = replace(block.cell, rows=len(rows))

    def wall(self, days: Collection[str]) -> Wall:
        return Wall(self._minutes, days)

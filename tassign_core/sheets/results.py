"""Result sheets described without a file format, so that a file and an open Excel window show the same thing."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import Literal

from tassign_core.cell_values import Value
from tassign_core.findings import Cell

NEAREST_PLAN = "Nearest plan"
KEEP = "Keep"  # the column that only a plan has
ANSWER = "Their answer"  # on a plan: what the person said of the work
PREVIOUS = "Previous "  # in front of the name of a plan sheet that a Solve replaced
MAPPING = "Mapping"  # written by Import; Solve and Check leave it alone
LISTS_HEADING = "Dropdown lists (tassign)"  # in row 1, this hidden cell and those after it hold long dropdowns' items


class Tone(Enum):
    """A background colour, by what it means. Each is pale enough for black text."""

    GOOD = "C6E9CE"
    FAIR = "FFF2C2"
    BAD = "F8CFCB"
    MUTED = "EEF0F3"
    HEADING = "D5E0EE"
    BLUE = "CFE2F7"
    TEAL = "C8ECE8"
    PURPLE = "E2D7F3"
    ORANGE = "FDDFC2"
    PINK = "F8D9EA"


Shown = str | int | float | None


@dataclass(frozen=True)
class Styled:
    """A cell of a result with more to it than its value."""

    value: Shown
    tone: Tone | None = None
    bold: bool = False
    link: Cell | None = None
    number_format: str | None = None
    choices: Sequence[str] = ()  # a dropdown for this cell alone
    emphasis: Literal["quiet", "large"] | None = None
    rows: int = 1  # on a wall timetable, how far down it reaches


@dataclass(frozen=True)
class Chart:
    """A native chart of whole columns of its sheet, named by header, placed clear of the table."""

    kind: Literal["bar", "line"]
    title: str
    labels: str
    series: tuple[str, ...]
    x_title: str = ""
    y_title: str = ""


@dataclass(frozen=True)
class Wall:
    """What makes a sheet a wall timetable; see wall.py."""

    minutes: Mapping[int, int]  # the time at which each row begins, by its index. These rows are equally tall
    days: Collection[str]  # the headings that begin a day. The columns after each are that day's too


@dataclass(frozen=True)
class ResultSheet:
    """A plain table with its header in row 1. Text is always written as text, never as a formula.

    A column with no heading is room for one of the user's, and nothing is written in it.
    """

    name: str
    header: Sequence[str]
    rows: Sequence[Sequence[Shown | Styled]]
    charts: Sequence[Chart] = ()
    choices: Mapping[str, Sequence[str]] = field(default_factory=dict)  # dropdowns by header, for columns users edit
    grid: bool = False  # a wall chart and not a list: boxed cells of equal width, wrapped text, no filter
    page_breaks: Sequence[int] = ()  # indexes into `rows` that start a printed page
    key: Sequence[str] = ()  # the columns that identify a row, for the user's remarks to follow; see row_matching.py
    hidden: bool = False
    hidden_columns: Sequence[str] = ()  # by header
    wall: Wall | None = None  # for a grid that is a timetable
    is_report: bool = False  # read from the top like a page, so it has no filter and narrower columns


def shown(cell: Shown | Styled) -> Shown:
    """The value that a cell shows."""
    return cell.value if isinstance(cell, Styled) else cell


def without_lists(rows: Sequence[Sequence[Value]]) -> Sequence[Sequence[Value]]:
    """A result sheet's rows as read, less the hidden cells that feed its dropdowns."""
    if not rows or LISTS_HEADING not in rows[0]:
        return rows
    header = list(rows[0][: rows[0].index(LISTS_HEADING)])
    while header and header[-1] is None:
        header.pop()
    return [header, *rows[1:]]

"""Numbers and lists as they read in a sentence."""

import math
from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple


class Vocabulary(NamedTuple):
    """What a template calls things, in the singular, so that messages use the words on the user's sheets."""

    template: str = "tutorials"
    person: str = "TA"
    work: str = "tutorial"
    hour: str = "hour"


def figure(number: float) -> str:
    """4.0 -> '4', 1.6700000001 -> '1.67'."""
    return f"{round(number, 4) + 0.0:.4f}".rstrip("0").rstrip(".")


def enough(number: float, *, below: bool = False) -> str:
    """A limit to advise. It is rounded outwards, since 12.3333 would not allow twelve hours and twenty minutes."""
    steps = round(number * 10_000, 3)
    return figure((math.floor(steps) if below else math.ceil(steps)) / 10_000)


def counted(number: float, one: str, many: str | None = None) -> str:
    """(1, 'hour') -> '1 hour', (2, 'person', 'people') -> '2 people'."""
    text = figure(number)
    return f"{text} {one if text == '1' else many or one + 's'}"


def listed(items: Iterable[str], joint: str = "and", most: int = 8) -> str:
    """'A, B and C'. A long list ends in a count of the rest."""
    names = list(items)
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1} more"]
    return f"{', '.join(names[:-1])} {joint} {names[-1]}" if len(names) > 1 else "".join(names)


def quoted(text: str, most: int = 60) -> str:
    """What a user typed, in quotation marks, on one line and cut short if it is long."""
    line = " ".join(text.split())
    return f'"{line if len(line) <= most else line[: most - 3] + "..."}"'


def ranges(numbers: Iterable[int]) -> str:
    """{1, 2, 3, 8} -> '1-3, 8'."""
    runs = ([n for _, n in run] for _, run in groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0]))
    return ", ".join(f"{run[0]}-{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)

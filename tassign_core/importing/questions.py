"""The heading of a survey's column: the question that was asked, and the item of it that this column answers."""

from __future__ import annotations

import datetime as dt
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from tassign_core.cell_values import Value
from tassign_core.findings import BadValue, Cell
from tassign_core.sheets.kinds import BUSY, text_of
from tassign_core.sheets.layout import at
from tassign_core.times.dates import MONTHS
from tassign_core.times.days import NAMES
from tassign_core.times.tokens import Part, parts_in

_BRACKETED = re.compile(r"(.*?)\[([^\[\]]+)\]\W*")
_AFTER_QUESTION = re.compile(r"(.*\?)[-–:. ]*([^(\s].*)")
_AFTER_SENTENCE = re.compile(r"((?:[^\W\d_]+\W+){1,40}?[^\W\d_]+\W*?)(?: [-–] |: )(.+)")
_MONTH_AND_YEAR = re.compile(rf"(?:{'|'.join(month[:3] for month in MONTHS)})[a-z]*\.?[- ]\d{{4}}", re.IGNORECASE)
_DAY_OF_MONTH = re.compile(r"(?:[^\W\d_]+\W+)?\d\d?(?:st|nd|rd|th)?")
_DAY_NAME = re.compile(rf"\b(?:{'|'.join(NAMES)})s?\b", re.IGNORECASE)
_HOURS = re.compile(r"\b\d\d?(?:[:.]\d\d)? ?(?:[ap]m)? ?(?:[-–]|to) ?\d", re.IGNORECASE)
FILLER = re.compile(r"(?:open-ended )?response", re.IGNORECASE)  # SurveyMonkey's second row, under plain questions
_NEGATIVE = re.compile(
    r"\b(?:not|cannot|can['’]?t|never|unavailab\w+|unable|busy|conflicts?|avoid|won['’]t|don['’]t)\b", re.IGNORECASE
)


@dataclass(frozen=True, eq=False)
class Question:
    column: int
    cell: Cell
    stem: str  # "Which of these can you take?"; empty under a plain heading
    item: str  # "Tue 8:00-9:50 AM"

    @property
    def text(self) -> str:
        return f"{self.stem} {self.item}".strip()

    @property
    def is_negative(self) -> bool:
        """Whether it asks what someone cannot do."""
        return bool(_NEGATIVE.search(self.stem or self.item))


def headings_of(rows: Sequence[Sequence[Value]], start: int) -> dict[int, list[str]]:
    """Each column's heading, top row first. From `start` on, a heading in an upper row runs on to the next one."""
    parts: dict[int, list[str]] = {}
    running = [""] * len(rows)
    for column in range(max(map(len, rows))):
        own = [_heading(at(row, column), depth < len(rows) - 2) for depth, row in enumerate(rows)]
        if not any(own):
            continue
        top = next(depth for depth, text in enumerate(own) if text)
        running = [*(running[:top] if column > start else [""] * top), *own[top:]]
        parts[column] = [text for text in running if text and not FILLER.fullmatch(text)]
    return {column: texts for column, texts in parts.items() if texts}


def _heading(value: Value, may_be_month: bool) -> str:
    """Excel turns a poll's 'January 2027' into the first of that month."""
    if may_be_month and isinstance(value, dt.date) and value.day == 1:
        return f"{MONTHS[value.month - 1]} {value.year}"
    return text_of(value)


def split(headings: Mapping[int, Sequence[str]]) -> dict[int, tuple[str, str]]:
    """The stem and the item of each heading."""
    openings = Counter(found[1] for parts in headings.values() if (found := _AFTER_SENTENCE.fullmatch(parts[-1])))
    halves = {}
    for column, (*above, last) in headings.items():
        sentence = _AFTER_SENTENCE.fullmatch(last)
        shared = sentence if sentence and openings[sentence[1]] > 1 else None
        found = _BRACKETED.fullmatch(last) or _AFTER_QUESTION.fullmatch(last) or shared
        stems, item = ([*above, found[1].strip()], found[2].strip()) if found else (above, last)
        halves[column] = _with_its_day([stem for stem in stems if stem], item)
    return halves


def _with_its_day(stems: list[str], item: str) -> tuple[str, str]:
    """A day or date that stands over several columns belongs to each of their items."""
    for place, stem in enumerate(stems):
        if _MONTH_AND_YEAR.fullmatch(stem):
            day, *rest = [*stems[place + 1 :], item]
            if _DAY_OF_MONTH.fullmatch(day):
                return " ".join(stems[:place]), " ".join([day, stem, *rest])
    if stems and not names_days(item) and (_HOURS.search(item) or Part.OTHER not in parts_in(item)):
        if names_days(stems[-1]):
            return " ".join(stems[:-1]), f"{stems[-1]} {item}"
        if len(named := _DAY_NAME.findall(stems[-1])) == 1 and not _DAY_NAME.search(item):
            return " ".join(stems), f"{named[0]} {item}"
    return " ".join(stems), item


def names_days(text: str) -> bool:
    """Whether the text is days or dates, with or without times."""
    try:
        return len(text) > 1 and bool(BUSY.parse(text))
    except BadValue:
        return False

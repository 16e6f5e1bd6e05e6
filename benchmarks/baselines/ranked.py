"""The scores that the Khalifa University report gives to ranked lists of courses."""

import re

from benchmarks.baselines.workbook import Record, Workbook

_RANKS, _COMMENT, _OTHER_CAMPUS, _PUBLICATION = (100, 90, 80), 80, 20, 10


def ranked_scores(book: Workbook) -> dict[tuple[str, str], int]:
    """By instructor and section."""
    wishes = book.groups("Preferences", "Faculty")
    published = {(row["Faculty"], _digits(row["Course code"])) for row in book["Publications"]}
    return {
        (name, section["ID"]): _wish(wishes.get(name, []), section)
        + _PUBLICATION * ((name, _digits(section["Course"])) in published)
        for name in book.grid("Instructors")
        for section in book["Sections"]
    }


def _wish(rows: list[Record], section: Record) -> int:
    best, course = 0, _digits(section["Course"])
    for place, row in enumerate(rows):
        named = _RANKS[min(place, len(_RANKS) - 1)] if _digits(row["Course code"]) == course else 0
        mentioned = _COMMENT if course in re.findall(r"\d+", row.get("Comments", "")) else 0
        elsewhere = len({row.get("Campus"), section.get("Campus")} - {None}) > 1
        best = max(best, max(named, mentioned) - _OTHER_CAMPUS * elsewhere)
    return best


def _digits(code: str) -> str:
    return re.sub(r"\D", "", code)
